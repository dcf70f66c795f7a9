//! Objectives as callers give them, and as plain terms with side conditions.

use super::Sense;
use crate::error::{Error, ErrorKind, Result};
use crate::num::Rational;
use crate::term::{Op, Sort, Store, Term};

#[derive(Clone, Debug)]
pub(crate) enum Goal {
    Term(Term),
    Largest(Vec<Term>),
    Smallest(Vec<Term>),
}

#[derive(Clone, Debug)]
pub(crate) struct Objective {
    pub(crate) goal: Goal,
    /// A constant that equals the goal while the objective is in scope.
    pub(crate) name: Option<Term>,
    pub(crate) sense: Sense,
    /// Orders bit-vectors in two's complement.
    pub(crate) signed: bool,
    /// Minimizing searches `lower <= goal < upper`, and maximizing `lower < goal <= upper`.
    pub(crate) lower: Option<Rational>,
    pub(crate) upper: Option<Rational>,
}

/// An objective's goal as one term.
pub(super) struct Stated {
    pub term: Term,
    /// What makes `term` the largest or smallest of several.
    pub condition: Option<Term>,
}

pub(super) fn expect_own(store: &Store, term: Term) -> Result<()> {
    if store.owns(term) {
        Ok(())
    } else {
        Err(Error::new(ErrorKind::Argument, "the term belongs to another term store"))
    }
}

impl Objective {
    pub(crate) fn new(sense: Sense, term: Term) -> Self {
        Self { goal: Goal::Term(term), name: None, sense, signed: false, lower: None, upper: None }
    }

    pub(crate) fn terms(&self) -> &[Term] {
        match &self.goal {
            Goal::Term(term) => std::slice::from_ref(term),
            Goal::Largest(terms) | Goal::Smallest(terms) => terms,
        }
    }

    /// Gives the sort of the goal.
    pub(crate) fn validate(&self, store: &Store) -> Result<Sort> {
        let Some(first) = self.terms().first() else {
            return Err(Error::new(ErrorKind::Argument, "minmax and maxmin need at least one term"));
        };
        for &term in self.terms().iter().chain(&self.name) {
            expect_own(store, term)?;
            let sort = term.sort();
            if !sort.is_arithmetic() && sort.bv_width().is_none() && sort.float_format().is_none() {
                let message = format!("an objective must be a number, not of sort {}", sort.describe());
                return Err(Error::new(ErrorKind::Sort, message));
            }
            if sort != first.sort() && !(sort.is_arithmetic() && first.sort().is_arithmetic()) {
                let message =
                    format!("an objective mixes {} with {}", first.sort().describe(), sort.describe());
                return Err(Error::new(ErrorKind::Sort, message));
            }
        }
        match self.name {
            Some(name) if !name.is_constant() => {
                Err(Error::new(ErrorKind::Argument, "an objective's name must be a constant"))
            }
            _ => Ok(self
                .terms()
                .iter()
                .map(|term| term.sort())
                .find(|sort| !sort.is_int())
                .unwrap_or(first.sort())),
        }
    }

    /// The largest of several terms is a new constant that is at least each and at most one of them.
    /// Unlike nested `ite`s, the first half of that is convex, and bounds the cost from the start.
    pub(super) fn state(&self, store: &Store) -> Result<Stated> {
        let sort = self.validate(store)?;
        let (terms, largest) = match &self.goal {
            Goal::Term(term) => return Ok(Stated { term: *term, condition: None }),
            Goal::Largest(terms) => (terms, true),
            Goal::Smallest(terms) => (terms, false),
        };
        let extreme = store.fresh_constant("extreme", sort);
        let (mut bounds_all, mut meets_one) = (store.truth(true), store.truth(false));
        for &term in terms {
            let (inner, outer) = if largest { (term, extreme) } else { (extreme, term) };
            bounds_all = store.and(bounds_all, self.at_most(store, inner, outer)?)?;
            meets_one = store.or(meets_one, self.at_most(store, outer, inner)?)?;
        }
        Ok(Stated { term: extreme, condition: Some(store.and(bounds_all, meets_one)?) })
    }

    fn at_most(&self, store: &Store, a: Term, b: Term) -> Result<Term> {
        match a.sort().bv_width() {
            _ if a.sort().is_arithmetic() => store.leq(a, b),
            Some(_) => store.apply(if self.signed { Op::BvSle } else { Op::BvUle }, &[a, b]),
            None => store.apply(Op::FpLe, &[a, b]),
        }
    }
}
