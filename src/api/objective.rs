//! What to optimize, and what came of it.

use std::fmt;

use num_rational::BigRational;

use super::{Context, Term, exact};
use crate::error::{Error, ErrorKind, Result};
use crate::num::Rational;
use crate::solver::{self, Extended, Goal, Outcome, Sense, Status};
use crate::term::Sort;

/// A quantity to minimize or maximize: an Int, Real or bit-vector term.
#[derive(Clone)]
pub struct Objective {
    pub(crate) raw: solver::Objective,
    pub(crate) sort: Sort,
    pub(crate) context: Context,
}

impl Objective {
    /// Make `term` least.
    pub fn minimize(term: &Term) -> Result<Self> {
        Self::new(&term.context, Sense::Minimize, Goal::Term(term.raw))
    }

    /// Make `term` greatest.
    pub fn maximize(term: &Term) -> Result<Self> {
        Self::new(&term.context, Sense::Maximize, Goal::Term(term.raw))
    }

    /// Make the largest of `terms` least.
    pub fn minmax(terms: &[&Term]) -> Result<Self> {
        let context = &terms.first().ok_or_else(no_terms)?.context;
        Self::new(context, Sense::Minimize, Goal::Largest(terms.iter().map(|term| term.raw).collect()))
    }

    /// Make the smallest of `terms` greatest.
    pub fn maxmin(terms: &[&Term]) -> Result<Self> {
        let context = &terms.first().ok_or_else(no_terms)?.context;
        Self::new(context, Sense::Maximize, Goal::Smallest(terms.iter().map(|term| term.raw).collect()))
    }

    /// Orders bit-vectors as two's complement numbers, not as unsigned ones.
    #[must_use]
    pub fn signed(mut self) -> Self {
        self.raw.signed = true;
        self
    }

    /// Searches only between the bounds. The one at the better end is included and the other is not:
    /// minimizing looks at `lower <= value < upper`, and maximizing at `lower < value <= upper`.
    pub fn within(mut self, lower: Option<&BigRational>, upper: Option<&BigRational>) -> Result<Self> {
        self.raw.lower = lower.map(exact).transpose()?;
        self.raw.upper = upper.map(exact).transpose()?;
        Ok(self)
    }

    pub(crate) fn new(context: &Context, sense: Sense, goal: Goal) -> Result<Self> {
        let raw = solver::Objective { goal, name: None, sense, signed: false, lower: None, upper: None };
        Ok(Self { sort: raw.validate(&context.store)?, raw, context: context.clone() })
    }
}

impl fmt::Debug for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.raw.fmt(f)
    }
}

fn no_terms() -> Error {
    Error::new(ErrorKind::Argument, "minmax and maxmin need at least one term")
}

/// What a check found out about one objective.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimum {
    /// The objective's model has this value, and no model is better.
    Attained(BigRational),
    /// Models come arbitrarily close to this value, but none reaches it.
    Approached(BigRational),
    /// For every value there is a better model.
    Unbounded,
    /// There is no model.
    Infeasible,
    /// The bounds came as close as `opt.abort_interval` or `opt.abort_tolerance` asks.
    Approximate(Bounds),
    /// The search ended early. The objective has a model if one was found by then.
    Stopped(Bounds),
}

/// An interval, ends included, that holds the infimum or supremum of an objective.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// `None` when no finite lower bound is known.
    pub lower: Option<BigRational>,
    /// `None` when no finite upper bound is known.
    pub upper: Option<BigRational>,
}

impl Bounds {
    pub(super) fn new(lower: &Extended, upper: &Extended) -> Self {
        Self { lower: lower.finite().map(Rational::to_big), upper: upper.finite().map(Rational::to_big) }
    }
}

impl Optimum {
    pub(super) fn new(outcome: &Outcome) -> Self {
        let bounds = || Bounds::new(&outcome.lower, &outcome.upper);
        match (outcome.status, &outcome.best) {
            (Status::Optimal, Extended::Finite { value, epsilon: 0 }) => Self::Attained(value.to_big()),
            (Status::Optimal, Extended::Finite { value, .. }) => Self::Approached(value.to_big()),
            (Status::Optimal, _) => Self::Unbounded,
            (Status::Unsat, _) => Self::Infeasible,
            (Status::Approximate, _) => Self::Approximate(bounds()),
            (Status::Partial | Status::Unknown, _) => Self::Stopped(bounds()),
        }
    }
}
