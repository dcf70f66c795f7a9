//! A cube confines the search for a while: its literals are the first decisions after the assumptions.
//!
//! It only steers. When it fails, the search says which of its literals conflict, and is free again. So no answer
//! rests on whether some cubes cover the problem.

use super::{Lit, Solver, Theory, Var};
use crate::index::IdVec;

#[derive(Clone, Default)]
pub struct Cube {
    lits: Vec<Lit>,
    /// Those before this position are true.
    pub next: usize,
    failure: Option<Vec<Lit>>,
    /// The length of the trail when all were first true.
    reach: Option<usize>,
}

pub(super) enum Step {
    Decide(Lit),
    Holds,
    Failed,
}

impl Solver {
    /// Starts again from the root.
    pub fn confine(&mut self, lits: &[Lit]) {
        self.backtrack(self.root_level());
        self.cube = Cube { lits: lits.to_vec(), ..Cube::default() };
    }

    /// If the cube has failed: literals of it, and assumptions, that conflict.
    pub fn take_cube_failure(&mut self) -> Option<Vec<Lit>> {
        self.cube.failure.take()
    }

    /// How many literals follow from the assumptions and the cube, once the search has got that far.
    pub fn cube_reach(&self) -> Option<usize> {
        self.cube.reach
    }

    #[inline]
    pub(super) fn follow_cube(&mut self, theory: &mut impl Theory) -> Step {
        while let Some(&lit) = self.cube.lits.get(self.cube.next) {
            if self.assignment.is_open(lit) {
                return Step::Decide(lit);
            }
            if self.assignment.is_false(lit) {
                self.trace_failed_assumption(lit, theory);
                let failure = Some(std::mem::take(&mut self.failed_assumptions));
                self.cube = Cube { failure, ..Cube::default() };
                return Step::Failed;
            }
            self.cube.next += 1;
        }
        self.cube.reach.get_or_insert(self.assignment.trail().len());
        Step::Holds
    }

    /// The open variable on which the learnt clauses turn most, in both its signs, among the eligible ones.
    /// What the assumptions and the cube have settled does not count.
    pub fn best_split(&self, is_eligible: impl Fn(Var) -> bool) -> Option<Var> {
        let assignment = &self.assignment;
        let decided = self.cube.lits.iter().filter(|&&lit| assignment.is_true(lit));
        let height = decided.map(|&lit| assignment.level_of(lit)).fold(self.root_level(), u32::max);
        let is_settled = |lit: Lit| !assignment.is_open(lit) && assignment.level_of(lit) <= height;
        let mut weights: IdVec<Lit, f32> = IdVec::filled(0.0, 2 * self.var_count());
        let arena = &self.clauses.arena;
        for lits in
            arena.iter().filter(|&clause| arena.usage(clause).glue > 0).map(|clause| arena.lits(clause))
        {
            if !lits.iter().any(|&lit| is_settled(lit) && assignment.is_true(lit)) {
                let length = lits.iter().filter(|&&lit| !is_settled(lit)).count() as f32;
                lits.iter().for_each(|&lit| weights[lit] += (length * length).recip());
            }
        }
        let score = |var: Var| {
            let [yes, no] = [true, false].map(|value| f64::from(weights[var.lit(value)]));
            (yes * no, self.decider.activity(var))
        };
        let matters = |lit: Lit| assignment.is_shown(lit) || weights[lit] > 0.0;
        let is_new =
            |var: Var| !is_settled(var.lit(true)) && self.cube.lits.iter().all(|lit| lit.var() != var);
        let candidates = assignment.origins.ids().filter(|&var| {
            (matters(var.lit(true)) || matters(var.lit(false))) && is_new(var) && is_eligible(var)
        });
        candidates.max_by(|&a, &b| score(a).partial_cmp(&score(b)).expect("scores are numbers"))
    }
}
