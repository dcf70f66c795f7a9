//! Splits the problem into cubes for others to solve.
//!
//! The cubes are the leaves of a tree in which each node has a formula and its negation below it. So they cover
//! everything and do not overlap, however the formulas were chosen. A short search in each leaf tells whether it is
//! worth splitting, and on what. Most splits are lopsided, so the leaf that settles the fewest literals goes next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::Engine;
use crate::error::Result;
use crate::sat::{Allowance, Event, Lit, Monitor, Var};
use crate::term::{Op, Store, Term, post_order};
use crate::theory::linear::Side;

/// What a variable of the search stands for, in the user's symbols.
#[derive(Clone, Copy)]
enum Reading {
    /// And the literal that goes with it.
    Formula(Term, Lit),
    /// That this bit of a constant is 1.
    Bit(Term, u32, Lit),
    /// A bound on a constant that no formula states, such as a branch.
    Bound(Term),
    Either([Lit; 2]),
}

impl Engine {
    /// At most `parts` conjunctions over the symbols of `roots`. Each leaf is searched for `effort` conflicts, under
    /// the assumptions of the latest search. If the monitor stops it, there are just fewer.
    pub fn cubes(
        &mut self,
        store: &Store,
        roots: &[Term],
        parts: usize,
        effort: u64,
        monitor: &mut dyn Monitor,
    ) -> Result<Vec<Term>> {
        let readings = self.readings(store, roots)?;
        let (mut unseen, mut hard, mut leaves) = (vec![Vec::new()], BinaryHeap::new(), Vec::new());
        while unseen.len() + hard.len() + leaves.len() < parts && !monitor.should_stop() {
            if let Some(cube) = unseen.pop() {
                let is_hard = self.outlasts(&cube, effort, monitor);
                match is_hard.then(|| self.sat.best_split(|var| readings.contains_key(&var))).flatten() {
                    Some(var) => hard.push((Reverse(self.sat.cube_reach()), cube, var)),
                    None => leaves.push(cube),
                }
            } else if let Some((_, cube, var)) = hard.pop() {
                unseen.extend([true, false].map(|value| [&cube[..], &[var.lit(value)]].concat()));
            } else {
                break;
            }
        }
        self.sat.confine(&[]);
        let conjunction = |cube: Vec<Lit>| {
            store.and_all(
                cube.into_iter()
                    .map(|lit| self.formula_of(lit, &readings, store))
                    .collect::<Result<Vec<Term>>>()?,
            )
        };
        // The hardest first, so that it is not the last to start.
        let hard = hard.into_sorted_vec().into_iter().rev().map(|(_, cube, _)| cube);
        unseen.into_iter().chain(hard).chain(leaves).map(conjunction).collect()
    }

    /// Whether a short search leaves the cube unrefuted.
    fn outlasts(&mut self, cube: &[Lit], conflicts: u64, monitor: &mut dyn Monitor) -> bool {
        self.sat.confine(cube);
        let mut allowance = Allowance { conflicts, outer: monitor };
        loop {
            match self.search(&mut allowance) {
                Event::Root | Event::PivotConflict => {}
                Event::Complete | Event::Interrupted => return true,
                Event::Unsat | Event::Exchange => return false,
            }
        }
    }

    fn readings(&self, store: &Store, roots: &[Term]) -> Result<FxHashMap<Var, Reading>> {
        let (mut readings, arithmetic) = (FxHashMap::default(), &self.theories.arithmetic);
        for term in post_order(roots) {
            if let Some(lit) = self.known_signal(term).and_then(|signal| self.emitted(signal)) {
                readings.entry(lit.var()).or_insert(Reading::Formula(term, lit));
            }
            for (&bit, position) in self.bits_of_constant(term).iter().zip(0..) {
                readings.extend(self.emitted(bit).map(|lit| (lit.var(), Reading::Bit(term, position, lit))));
            }
        }
        for &(symbol, variable) in &self.unknowns.symbols {
            let constant = store.call(symbol, &[])?;
            for lit in arithmetic.upper_bounds(variable) {
                readings.entry(lit.var()).or_insert(Reading::Bound(constant));
            }
        }
        for (&orders, apart) in arithmetic.apart_literals() {
            if orders.iter().all(|lit| readings.contains_key(&lit.var())) {
                readings.insert(apart.var(), Reading::Either(orders));
            }
        }
        Ok(readings)
    }

    /// The two literals of a variable give a formula and its negation.
    fn formula_of(&self, lit: Lit, readings: &FxHashMap<Var, Reading>, store: &Store) -> Result<Term> {
        let positive = lit.var().lit(true);
        let (formula, own) = match readings[&lit.var()] {
            Reading::Formula(formula, own) => (formula, own),
            Reading::Bit(constant, position, own) => {
                let bit = store.apply(Op::BvExtract { high: position, low: position }, &[constant])?;
                (store.eq(bit, store.bv_number(BigUint::from(1u8), 1)?)?, own)
            }
            Reading::Bound(constant) => {
                let (_, side, bound) = self.theories.arithmetic.bound_of(positive).expect("an atom");
                debug_assert_eq!(side, Side::Upper);
                let compare = if bound.epsilon.is_zero() { Store::leq } else { Store::less };
                (compare(store, constant, store.number(bound.real.clone()))?, positive)
            }
            Reading::Either([a, b]) => (
                store.or(self.formula_of(a, readings, store)?, self.formula_of(b, readings, store)?)?,
                positive,
            ),
        };
        if lit == own { Ok(formula) } else { store.not(formula) }
    }
}
