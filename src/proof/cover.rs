//! An interpolant of two formulas of any theory, as a union of cubes.
//!
//! Each round takes a model of one side that no cube holds yet, projects the side around it onto the
//! shared symbols, and keeps no more of that cube than excludes the other side. The sides take turns,
//! since either may need far fewer cubes. The oracle confirms both implications on the way, so a poor
//! projection can cost rounds but not soundness.

use super::formula::Formulas;
use super::oracle::Oracle;
use super::project::{Effort, project};
use super::vocabulary::Vocabulary;
use super::{Work, bits};
use crate::error::{Error, ErrorKind, Result};
use crate::sat::Monitor;
use crate::term::{Op, Term, post_order};

/// What a side may spend on cubes.
const BUDGET: usize = 1000;

/// Cubes that fix a distance or a value may never run out, so few of them are allowed.
fn price(effort: Effort) -> usize {
    match effort {
        Effort::Loose | Effort::Exact | Effort::Touching => 1,
        Effort::Offset => 16,
        Effort::Fixed => 50,
    }
}

/// Where bits are an alternative: a longer union is no better to read than they are.
const WORD_LEVEL_BUDGET: usize = 40;

/// Shortening gives up after this many cubes of a side, or polls of the monitor in all, and skips larger formulas.
const SHORTENING_BUDGET: usize = 48;
const SHORTENING_POLLS: u64 = 20_000;
const MOST_SHORTENED_ATOMS: usize = 100;
const LARGEST_SHORTENED: usize = 20_000;

/// Also stops after so many polls. Those count the work of searches that meet few conflicts as well.
struct Brief<'a>(u64, &'a mut dyn Monitor);

impl Monitor for Brief<'_> {
    fn should_stop(&mut self) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.1.should_stop() || self.0 == 0
    }
}

struct Side {
    formula: Term,
    oracle: Oracle,
    cubes: Vec<Term>,
    /// None is left once one of its models has no cube.
    budget: usize,
}

impl Side {
    fn new(formula: Term, budget: usize, work: &mut Work<'_>) -> Result<Self> {
        Ok(Self { formula, oracle: Oracle::new(&[formula], work)?, cubes: Vec::new(), budget })
    }

    /// Once the cubes cover the side, the union of no more of them than that takes.
    fn union(&mut self, work: &mut Work<'_>) -> Result<Option<Term>> {
        let store = work.store;
        // Later cubes tend to be wider, since they were found outside the earlier ones.
        let outside = self.cubes.iter().rev().map(|&cube| store.not(cube)).collect::<Result<Vec<Term>>>()?;
        let add = |union: Term, outside: Term| store.or(union, store.not(outside)?);
        self.oracle
            .minimal_core(&outside, work)?
            .map(|core| core.into_iter().try_fold(store.truth(false), add))
            .transpose()
    }

    /// Adds a cube, if it can and needs to; gives the union if that covers the side.
    fn grow(
        &mut self,
        other: &mut Self,
        shared: &mut Vocabulary,
        work: &mut Work<'_>,
    ) -> Result<Option<Term>> {
        if self.budget == 0 {
            return Ok(None);
        }
        if let Some(union) = self.union(work)? {
            return Ok(Some(union));
        }
        let model = self.oracle.model();
        let mut tried: Option<Vec<Term>> = None;
        for effort in Effort::ALL {
            let cube = project(self.formula, &model, shared, effort, work.store)?;
            if tried.as_ref() == Some(&cube) {
                continue;
            }
            if let Some(core) = other.oracle.minimal_core(&cube, work)? {
                self.cubes.push(work.store.and_all(core)?);
                self.budget = self.budget.saturating_sub(price(effort));
                return if self.budget == 0 { self.union(work) } else { Ok(None) };
            }
            tried = Some(cube);
        }
        self.budget = 0;
        Ok(None)
    }
}

fn cover(left: Term, right: Term, budget: usize, work: &mut Work<'_>) -> Result<Option<Term>> {
    let mut shared = Vocabulary::shared_by(left, right);
    let (mut a, mut b) = (Side::new(left, budget, work)?, Side::new(right, budget, work)?);
    while a.budget + b.budget > 0 {
        if let Some(union) = a.grow(&mut b, &mut shared, work)? {
            return Ok(Some(union));
        }
        if let Some(union) = b.grow(&mut a, &mut shared, work)? {
            return work.store.not(union).map(Some);
        }
    }
    Ok(None)
}

/// `left` and `right` must conflict.
pub fn interpolate(left: Term, right: Term, work: &mut Work<'_>) -> Result<Term> {
    let terms = post_order(&[left, right]);
    let has_bits = bits::can_interpolate(&terms);
    if let Some(interpolant) = cover(left, right, if has_bits { WORD_LEVEL_BUDGET } else { BUDGET }, work)? {
        return Ok(interpolant);
    }
    if has_bits {
        return bits::interpolate(left, right, work);
    }
    // Clients compare these messages word for word.
    let has_arrays = terms.iter().any(|term| term.sort().as_array().is_some());
    let message =
        if has_arrays { "uncolorable Array proof" } else { "splitting of AB-mixed terms not supported" };
    Err(Error::new(ErrorKind::Unsupported, message))
}

/// An equivalent formula: an interpolant between it and its negation, if a smaller one is quickly found.
pub fn shorten(formula: Term, work: &mut Work<'_>) -> Result<Term> {
    let terms = post_order(&[formula]);
    let atoms = terms.iter().filter(|term| term.is_atom()).count();
    let junctions = terms.iter().filter(|term| matches!(term.op(), Op::And | Op::Or)).count();
    // With each atom read once, there is little to gain.
    if junctions < atoms.max(1) || atoms > MOST_SHORTENED_ATOMS || terms.len() > LARGEST_SHORTENED {
        return Ok(formula);
    }
    let (store, options) = (work.store, work.options);
    let mut brief = Work { store, options, monitor: &mut Brief(SHORTENING_POLLS, work.monitor) };
    let Ok(Some(union)) = cover(formula, store.not(formula)?, SHORTENING_BUDGET.min(junctions), &mut brief)
    else {
        return work.poll().map(|()| formula);
    };
    let mut formulas = Formulas::new();
    let union = formulas.import(union);
    let union = formulas.to_term(union, store)?;
    Ok(if post_order(&[union]).len() < terms.len() { union } else { formula })
}
