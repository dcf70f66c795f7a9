//! Reads what a solver printed, in the forms of OptiMathSAT and of Z3.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

/// Splits SMT-LIB into parentheses and words, without comments.
pub fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            text = text.trim_start();
            let length = match text.chars().next()? {
                '(' | ')' => Some(1),
                ';' => text.find('\n'),
                quote @ ('|' | '"') => text[1..].find(quote).map(|end| end + 2),
                _ => text.find(|next: char| next.is_whitespace() || "();".contains(next)),
            };
            let token;
            (token, text) = text.split_at(length.unwrap_or(text.len()));
            if !token.starts_with(';') {
                return Some(token);
            }
        }
    })
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Optimum {
    /// -1, 0 or 1. Where it is not 0, the other parts are.
    pub infinity: i8,
    pub value: BigRational,
    /// 1 if `value` is approached from above, -1 if from below.
    pub epsilon: i8,
}

impl Optimum {
    fn parse(word: &str) -> Option<Self> {
        let (whole, fraction) = word.split_once('.').unwrap_or((word, ""));
        Some(match word {
            "oo" => Self { infinity: 1, ..Self::default() },
            "epsilon" => Self { epsilon: 1, ..Self::default() },
            _ => {
                let digits: BigInt = format!("{whole}{fraction}").parse().ok()?;
                Self {
                    value: BigRational::new(digits, BigInt::from(10).pow(fraction.len() as u32)),
                    ..Self::default()
                }
            }
        })
    }

    fn times(&self, factor: &BigRational) -> Self {
        let sign = factor.cmp(&BigRational::zero()) as i8;
        Self { infinity: self.infinity * sign, value: &self.value * factor, epsilon: self.epsilon * sign }
    }

    pub fn negated(&self) -> Self {
        self.times(&BigInt::from(-1).into())
    }

    fn plus(&self, other: &Self) -> Self {
        let (infinity, epsilon) = (self.infinity + other.infinity, self.epsilon + other.epsilon);
        Self { infinity, value: &self.value + &other.value, epsilon }
    }

    fn apply(operator: &str, operands: &[Option<Self>]) -> Option<Self> {
        match (operator, operands) {
            ("to_real", [a]) => a.clone(),
            ("-", [Some(a)]) => Some(a.negated()),
            ("-", [Some(a), Some(b)]) => Some(a.plus(&b.negated())),
            ("+", [Some(a), Some(b)]) => Some(a.plus(b)),
            ("*", [Some(a), Some(b)]) => Some(b.times(&a.value)),
            ("/", [Some(a), Some(b)]) if !b.value.is_zero() => Some(a.times(&b.value.recip())),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// With the optima that `get-objectives` printed next; `None` for one that is not a number.
    Sat(Vec<Option<Optimum>>),
    Unsat,
    Unknown,
}

/// The answer to each check.
pub fn answers(output: &str) -> Vec<Answer> {
    let mut answers = Vec::new();
    // Each open list: its first word, and the values of the rest.
    let mut lists: Vec<(Option<&str>, Vec<Option<Optimum>>)> = Vec::new();
    for token in tokens(output) {
        match (token, lists.last_mut()) {
            ("(", _) => lists.push((None, Vec::new())),
            (")", _) => {
                let Some((head, mut values)) = lists.pop() else { continue };
                match (&mut lists[..], answers.last_mut()) {
                    ([], Some(Answer::Sat(optima))) if head == Some("objectives") => *optima = values,
                    // An entry is a label, which Z3 may leave out, and a value.
                    ([block], _) => {
                        block.1.push(values.pop().unwrap_or_else(|| head.and_then(Optimum::parse)))
                    }
                    ([.., parent], _) => parent.1.push(head.and_then(|head| Optimum::apply(head, &values))),
                    ([], _) => {}
                }
            }
            (_, Some((head @ None, values))) if values.is_empty() => *head = Some(token),
            (_, Some((_, values))) => values.push(Optimum::parse(token)),
            ("sat", None) => answers.push(Answer::Sat(Vec::new())),
            ("unsat", None) => answers.push(Answer::Unsat),
            ("unknown", None) => answers.push(Answer::Unknown),
            _ => {}
        }
    }
    answers
}
