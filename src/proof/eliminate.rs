//! Eliminates the local leaves of linear constraints, along a model.
//!
//! Reals go first, by equations or by Fourier and Motzkin. Integer equations go by Euclid's algorithm, and
//! leave congruences on shared leaves. An integer between bounds moves to the nearest one: a quotient
//! of shared terms if it can, or else a remainder that the model chooses (Pugh, 1991; Cooper, 1972).
//! Invariant: `values` satisfies the constraints.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cube::{Cube, number};
use super::linear::{Constraint, Linear, Relation, remainder};
use super::vocabulary::Vocabulary;
use crate::error::Result;
use crate::num::Rational;
use crate::term::{Model, Store, Term};

/// Up to this many pairs of bounds are all combined, which saves splitting on the tightest.
const FEW_PAIRS: usize = 9;

struct Elimination<'a> {
    constraints: Vec<Constraint>,
    congruences: Vec<Term>,
    /// Of the leaves that have moved away from the model.
    values: FxHashMap<Term, Rational>,
    is_exact: bool,
    model: &'a Model,
    shared: &'a mut Vocabulary,
    store: &'a Store,
}

/// Shared constraints and congruences. If `is_exact`, each of their solutions extends to one of the cube's.
pub fn eliminate(
    cube: Cube<'_>,
    shared: &mut Vocabulary,
    is_exact: bool,
) -> Result<(Vec<Constraint>, Vec<Term>)> {
    let Cube { constraints, model, store, .. } = cube;
    let mut state = Elimination {
        constraints,
        congruences: Vec::new(),
        values: FxHashMap::default(),
        is_exact,
        model,
        shared,
        store,
    };
    while state.step(false)? {}
    if is_exact {
        state.separate_reals()?;
    }
    while state.step(true)? {}
    Ok((state.constraints, state.congruences))
}

impl Elimination<'_> {
    fn value(&self, sum: &Linear) -> Result<Rational> {
        sum.terms.iter().try_fold(sum.constant.clone(), |total, (&leaf, factor)| {
            let value = self.values.get(&leaf).cloned().map_or_else(|| number(self.model, leaf), Ok)?;
            Ok(total + value * factor)
        })
    }

    fn substitute(&mut self, leaf: Term, value: &Linear) {
        for constraint in
            self.constraints.iter_mut().filter(|constraint| constraint.sum.terms.contains_key(&leaf))
        {
            constraint.sum.substitute(leaf, value);
            *constraint = Constraint::new(&constraint.sum, constraint.relation);
        }
    }

    fn floor(&self, sum: &Linear) -> Result<Linear> {
        Ok(Linear::of(self.store.floor(sum.to_term(self.store)?)?))
    }

    /// Puts the shared reals that stand beside a local integer under a floor.
    fn separate_reals(&mut self) -> Result<()> {
        for Constraint { sum, relation } in std::mem::take(&mut self.constraints) {
            if sum.has_integer_leaves() || self.shared.locals(&sum).is_empty() {
                self.constraints.push(Constraint { sum, relation });
                continue;
            }
            let (whole, terms) = sum.terms.into_iter().partition(|(leaf, _)| leaf.sort().is_int());
            let mut whole = Linear { terms: whole, constant: Rational::ZERO };
            let factor = whole.content().recip();
            let rest = Linear { terms, constant: sum.constant }.scaled(&factor);
            let rounded = if relation == Relation::AtMost {
                self.floor(&rest.negated())?.negated()
            } else {
                self.floor(&rest)?
            };
            whole = whole.scaled(&factor);
            whole.add_scaled(&rounded, &Rational::ONE);
            self.constraints.push(Constraint::new(&whole, relation));
            if relation == Relation::Equal {
                let mut fraction = rest;
                fraction.add_scaled(&rounded, &-Rational::ONE);
                self.constraints.push(Constraint::inequality(&fraction, false));
            }
        }
        Ok(())
    }

    /// Works on one local integer or real; false if there is none.
    fn step(&mut self, integers: bool) -> Result<bool> {
        let mut seen: FxHashSet<Constraint> = FxHashSet::default();
        self.constraints
            .retain(|constraint| !constraint.sum.terms.is_empty() && seen.insert(constraint.clone()));
        // Equations first, and small coefficients first, which is also what makes Euclid's algorithm end.
        let mut best: Option<((bool, Rational), Term, usize)> = None;
        for (index, constraint) in self.constraints.iter().enumerate() {
            for leaf in self
                .shared
                .locals(&constraint.sum)
                .into_iter()
                .filter(|leaf| leaf.sort().is_int() == integers)
            {
                let rank = (!constraint.is_equation(), constraint.sum.terms[&leaf].abs());
                if best.as_ref().is_none_or(|best| rank < best.0) {
                    best = Some((rank, leaf, index));
                }
            }
        }
        let Some((_, leaf, index)) = best else { return Ok(false) };
        let Constraint { sum, relation } = self.constraints[index].clone();
        match relation {
            Relation::Equal if integers && sum.has_integer_leaves() => {
                self.use_integer_equation(leaf, &sum)?
            }
            Relation::Equal => self.substitute(leaf, &sum.solved_for(leaf)),
            _ => self.use_bounds(leaf, integers && self.is_exact)?,
        }
        Ok(true)
    }

    fn use_integer_equation(&mut self, leaf: Term, sum: &Linear) -> Result<()> {
        let (value, modulus) = (sum.solved_for(leaf), sum.terms[&leaf].abs());
        let locals = self.shared.locals(&value);
        if locals.iter().any(|other| !value.terms[other].is_integer()) {
            // The leaf now stands for what it was less these whole multiples, whose remainders are smaller.
            let mut shift = Linear::default();
            locals
                .into_iter()
                .for_each(|other| shift.add_scaled(&Linear::of(other), &value.terms[&other].floor()));
            let moved = self.value(&Linear::of(leaf))? - self.value(&shift)?;
            shift.add_scaled(&Linear::of(leaf), &Rational::ONE);
            self.substitute(leaf, &shift);
            self.values.insert(leaf, moved);
            return Ok(());
        }
        let mut residue = value.scaled(&modulus);
        residue.terms.values_mut().for_each(|coefficient| *coefficient = remainder(coefficient, &modulus));
        residue.terms.retain(|_, coefficient| !coefficient.is_zero());
        residue.constant = remainder(&residue.constant, &modulus);
        let zero = self.store.number(Rational::ZERO);
        self.congruences.push(self.store.mod_congruence(&modulus, residue.to_term(self.store)?, zero)?);
        self.substitute(leaf, &value);
        Ok(())
    }

    fn use_bounds(&mut self, leaf: Term, must_be_whole: bool) -> Result<()> {
        let side = |sign: i8| -> Vec<Constraint> {
            self.constraints
                .iter()
                .filter(|bound| bound.sum.coefficient(leaf).signum() == sign)
                .cloned()
                .collect()
        };
        let (lower, upper) = (side(-1), side(1));
        let is_unit = |side: &[Constraint]| side.iter().all(|bound| bound.sum.terms[&leaf].abs().is_one());
        let pairs = lower.len() * upper.len();
        let is_dense = !must_be_whole || is_unit(&lower) || is_unit(&upper);
        if is_dense && pairs <= FEW_PAIRS.max(lower.len() + upper.len()) {
            self.constraints.retain(|constraint| !constraint.sum.terms.contains_key(&leaf));
            for (low, high) in lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high))) {
                self.constraints.push(combination(high, low, leaf, low.is_strict() || high.is_strict()));
            }
            return Ok(());
        }
        let (low, high) = (self.nearest(&lower, leaf)?, self.nearest(&upper, leaf)?);
        let mut merit = |bound: &Constraint| {
            (bound.sum.terms[&leaf].abs().is_one(), self.shared.locals(&bound.sum).len() == 1)
        };
        let (chosen, side) = if merit(high) > merit(low) { (high, 1) } else { (low, -1) };
        if must_be_whole {
            return self.move_to(chosen, leaf);
        }
        for bound in self.constraints.iter_mut().filter(|bound| bound.sum.terms.contains_key(&leaf)) {
            let strict = match bound.sum.terms[&leaf].signum() == side {
                true => bound.is_strict() && !chosen.is_strict(),
                false => bound.is_strict() || chosen.is_strict(),
            };
            *bound = combination(bound, chosen, leaf, strict);
        }
        Ok(())
    }

    /// Of bounds on one side, the one that the leaf is nearest to; a strict one if there is a tie.
    fn nearest<'c>(&self, bounds: &'c [Constraint], leaf: Term) -> Result<&'c Constraint> {
        let mut distances = Vec::new();
        for (index, bound) in bounds.iter().enumerate() {
            distances.push((
                -self.value(&bound.sum)? / bound.sum.terms[&leaf].abs(),
                !bound.is_strict(),
                index,
            ));
        }
        Ok(&bounds[distances.into_iter().min().map_or(0, |nearest| nearest.2)])
    }

    /// Makes the integer `leaf` the last whole value within `bound`.
    fn move_to(&mut self, bound: &Constraint, leaf: Term) -> Result<()> {
        let (limit, coefficient) = (bound.sum.solved_for(leaf), &bound.sum.terms[&leaf]);
        let step = coefficient.abs();
        if !step.is_one() && self.shared.locals(&limit).is_empty() {
            let rounding =
                if coefficient.is_negative() { Rational::ONE - step.recip() } else { Rational::ZERO };
            self.substitute(leaf, &self.floor(&limit.shifted(&rounding))?);
            return Ok(());
        }
        let (limit, slack) = (self.value(&limit)?, -self.value(&bound.sum)?);
        self.values.insert(leaf, if coefficient.is_negative() { limit.ceil() } else { limit.floor() });
        self.constraints
            .push(Constraint::new(&bound.sum.clone().shifted(&remainder(&slack, &step)), Relation::Equal));
        Ok(())
    }
}

/// `bound` with the leaf at the limit that `other` gives it.
fn combination(bound: &Constraint, other: &Constraint, leaf: Term, strict: bool) -> Constraint {
    let mut sum = bound.sum.clone();
    sum.substitute(leaf, &other.sum.solved_for(leaf));
    Constraint::inequality(&sum, strict)
}
