//! Sequences of calls to a session, as data that can be replayed, shrunk and printed.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use crate::format::print_term;
use crate::num::Rational;
use crate::solver::{Goal, Objective, Sense};
use crate::term::{SortKind, Store, Term, post_order};

#[derive(Clone)]
pub enum Step {
    Assert(Term),
    Soft {
        formula: Term,
        weight: Rational,
        group: Term,
    },
    Optimize(Objective),
    Prefer(Term, Option<bool>),
    Push,
    /// Does nothing outside all scopes, so that any step can be left out.
    Pop,
    Set(&'static str, String),
    /// A check under assumptions.
    Check(Vec<Term>),
    /// A check that is stopped at this poll, if it gets that far.
    Interrupt(Vec<Term>, u64),
    /// Checks until the answer is unsat, which walks the whole Pareto front.
    Exhaust(Vec<Term>),
}

#[derive(Clone)]
pub struct Script {
    pub steps: Vec<Step>,
    /// The first steps bound the integers, which the oracle needs, so shrinking keeps this many.
    pub fixed: usize,
    pub store: Arc<Store>,
}

impl Step {
    pub fn terms(&self) -> Vec<Term> {
        match self {
            Self::Assert(formula) | Self::Prefer(formula, _) => vec![*formula],
            Self::Soft { formula, .. } => vec![*formula],
            Self::Optimize(Objective { goal: Goal::Term(term), .. }) => vec![*term],
            Self::Optimize(Objective { goal: Goal::Largest(terms) | Goal::Smallest(terms), .. })
            | Self::Check(terms)
            | Self::Interrupt(terms, _)
            | Self::Exhaust(terms) => terms.clone(),
            Self::Push | Self::Pop | Self::Set(..) => Vec::new(),
        }
    }
}

pub fn text(terms: &[Term]) -> String {
    terms
        .iter()
        .map(|&term| String::from_utf8_lossy(&print_term(term)).into_owned())
        .collect::<Vec<_>>()
        .join(" ")
}

impl Script {
    fn declarations(&self) -> BTreeSet<String> {
        let name = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let mut lines = BTreeSet::new();
        for term in post_order(&self.steps.iter().flat_map(Step::terms).collect::<Vec<_>>()) {
            // These sort before the functions that use them.
            lines.extend(match term.sort().kind() {
                SortKind::Uninterpreted { name: sort } => Some(format!(" (declare-sort {} 0)", name(sort))),
                SortKind::Enum { name: sort, values } => {
                    let values: String = values.iter().map(|value| format!("({})", name(value))).collect();
                    Some(format!(" (declare-datatype {} ({values}))", name(sort)))
                }
                _ => None,
            });
            lines.extend(term.symbol().map(|symbol| {
                let params: Vec<String> = symbol.params().iter().map(|sort| sort.describe()).collect();
                format!(
                    "(declare-fun {} ({}) {})",
                    name(symbol.name()),
                    params.join(" "),
                    symbol.result().describe()
                )
            }));
        }
        lines
    }

    fn command(&self, step: &Step) -> String {
        let terms = text(&step.terms());
        let number = |value: &Rational| text(&[self.store.number(value.clone())]);
        match step {
            Step::Assert(_) => format!("(assert {terms})"),
            Step::Soft { weight, group, .. } => {
                format!("(assert-soft {terms} :weight {} :id {group})", number(weight))
            }
            Step::Optimize(Objective { goal, sense, name, lower, upper, .. }) => {
                let command = match (goal, sense) {
                    (Goal::Term(_), Sense::Minimize) => "minimize",
                    (Goal::Term(_), Sense::Maximize) => "maximize",
                    (Goal::Largest(_), _) => "minmax",
                    (Goal::Smallest(_), _) => "maxmin",
                };
                let attributes = [
                    name.map(|name| format!(" :id {name}")),
                    lower.as_ref().map(|bound| format!(" :lower {}", number(bound))),
                    upper.as_ref().map(|bound| format!(" :upper {}", number(bound))),
                ];
                format!("({command} {terms}{})", attributes.into_iter().flatten().collect::<String>())
            }
            Step::Prefer(_, value) => format!("; decide {terms} first, as {value:?}"),
            Step::Push => "(push 1)".to_owned(),
            Step::Pop => "(pop 1)".to_owned(),
            Step::Set(name, value) => format!("(set-option :{name} {value})"),
            Step::Check(_) => format!("(check-sat-assuming ({terms}))"),
            Step::Interrupt(_, poll) => {
                format!("(check-sat-assuming ({terms})) ; interrupted at poll {poll}")
            }
            Step::Exhaust(_) => format!("(check-sat-assuming ({terms})) ; repeated until unsat"),
        }
    }
}

impl fmt::Display for Script {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.declarations().iter().try_for_each(|line| writeln!(out, "{}", line.trim_start()))?;
        self.steps.iter().try_for_each(|step| writeln!(out, "{}", self.command(step)))
    }
}
