//! Interpolants of one theory lemma, for any cuts in any order.
//!
//! Invariant: if one cut lies within another, its interpolant and the literals between them imply the
//! other's. Farkas sums have that by nature. Otherwise each new interpolant is made to fit between those
//! of the cuts answered so far.

use super::formula::{Formula, Formulas};
use super::linear::Constraint;
use super::oracle::Oracle;
use super::{Work, cover, farkas, internal};
use crate::error::Result;
use crate::num::Rational;
use crate::term::Term;

/// A subset of a lemma's literals.
type Part = Vec<bool>;

pub enum Lemma {
    /// Inequalities, by their position among the literals, with their multipliers.
    Linear(Vec<(usize, Constraint, Rational)>),
    General {
        /// Those that conflict, with their positions.
        literals: Vec<(usize, Term)>,
        answers: Vec<(Part, Term)>,
    },
}

fn is_within(inner: &Part, outer: &Part) -> bool {
    inner.iter().zip(outer).all(|(&inner, &outer)| outer || !inner)
}

impl Lemma {
    /// Checks that the literals conflict.
    pub fn new(literals: &[Term], work: &mut Work<'_>) -> Result<Self> {
        let numbered = || literals.iter().copied().enumerate();
        let (positions, rows): (Vec<usize>, Vec<Constraint>) = numbered()
            .filter_map(|(position, literal)| Some((position, Constraint::of_literal(literal)?)))
            .unzip();
        if let Some(multipliers) = farkas::multipliers(&rows, work.monitor) {
            let rows = positions.into_iter().zip(rows).zip(multipliers);
            return Ok(Self::Linear(rows.map(|((position, row), factor)| (position, row, factor)).collect()));
        }
        let core =
            Oracle::new(&[], work)?.core(literals, work)?.ok_or_else(|| internal("a lemma is not valid"))?;
        let literals: Vec<(usize, Term)> = numbered().filter(|(_, literal)| core.contains(literal)).collect();
        let answers = [false, true].map(|all| (vec![all; literals.len()], work.store.truth(!all))).into();
        Ok(Self::General { literals, answers })
    }

    pub fn interpolate(
        &mut self,
        is_in_a: &[bool],
        formulas: &mut Formulas,
        work: &mut Work<'_>,
    ) -> Result<Formula> {
        match self {
            Self::Linear(rows) => {
                let rows = rows.iter().filter(|row| is_in_a[row.0]);
                Ok(formulas.inequality(farkas::combine(rows.map(|(_, row, multiplier)| (row, multiplier)))))
            }
            Self::General { literals, answers } => {
                let part: Part = literals.iter().map(|&(position, _)| is_in_a[position]).collect();
                if let Some((_, known)) = answers.iter().find(|answer| answer.0 == part) {
                    return Ok(formulas.import(*known));
                }
                let left = neighbours(literals, answers, &part, true, work)?;
                let right = neighbours(literals, answers, &part, false, work)?;
                let interpolant = cover::interpolate(left, right, work)?;
                answers.push((part, interpolant));
                Ok(formulas.import(interpolant))
            }
        }
    }
}

/// What the nearest cuts below `part` imply at it, or what those above it must exclude.
fn neighbours(
    literals: &[(usize, Term)],
    answers: &[(Part, Term)],
    part: &Part,
    below: bool,
    work: &Work<'_>,
) -> Result<Term> {
    let store = work.store;
    let precedes = |a: &Part, b: &Part| a != b && if below { is_within(a, b) } else { is_within(b, a) };
    let candidates = || answers.iter().filter(|answer| precedes(&answer.0, part));
    let mut cases = store.truth(false);
    for (other, interpolant) in
        candidates().filter(|answer| !candidates().any(|next| precedes(&answer.0, &next.0)))
    {
        let between =
            (0..part.len()).filter(|&index| other[index] != part[index]).map(|index| literals[index].1);
        let start = if below { *interpolant } else { store.not(*interpolant)? };
        cases = store.or(cases, store.and_all(between.chain([start]))?)?;
    }
    Ok(cases)
}
