//! The theories, and their combination into the one theory that the search sees.

pub mod arithmetic;
mod difference;
mod integer;
pub mod linear;
mod simplex;

use arithmetic::{Arithmetic, Solution};
use integer::Integers;
use linear::{Side, Variable};

use crate::options::Options;
use crate::sat::{self, Assignment, Halt, Lit, Monitor, Theory, Token, Var};

/// What a final check made of a complete assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Every theory accepts the solution, and the assignment is untouched.
    Accepted,
    /// New clauses or required literals rule the solution out; the search must go on.
    Refined,
    Interrupted,
}

pub struct Theories {
    pub arithmetic: Arithmetic,
    integers: Integers,
}

impl Theories {
    pub fn new(options: &Options) -> Self {
        Self { arithmetic: Arithmetic::new(options), integers: Integers::new(options) }
    }

    /// Takes in new atoms. It must be called before the search goes on.
    pub fn prepare(&mut self, sat: &mut sat::Solver) {
        self.arithmetic.prepare(sat);
    }

    /// If not, every complete assignment is a model.
    pub fn needs_final_check(&self) -> bool {
        self.arithmetic.variables.has_integers()
    }

    /// Whether a solution of the arithmetic bounds extends to a model of all theories.
    pub fn accepts(&mut self, _assignment: &Assignment, solution: &Solution) -> bool {
        self.integers.accepts(&self.arithmetic, solution)
    }

    /// As [`Self::accepts`], but makes progress where that fails. With an `objective`, the solution
    /// comes in optimal for the relaxation; it may be replaced by another.
    pub fn final_check(
        &mut self,
        sat: &mut sat::Solver,
        solution: &mut Solution,
        objective: Option<(Variable, Side)>,
        monitor: &mut dyn Monitor,
    ) -> Verdict {
        self.integers.final_check(&mut self.arithmetic, sat, solution, objective, monitor)
    }

    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        [("pivots", self.arithmetic.pivots())].into_iter().chain(self.integers.statistics()).collect()
    }
}

impl Theory for Theories {
    fn assert(
        &mut self,
        assignment: &mut Assignment,
        from: usize,
        conflict: &mut Vec<Lit>,
    ) -> Result<(), Halt> {
        self.arithmetic.assert(assignment, from, conflict)
    }

    fn check(
        &mut self,
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
        monitor: &mut dyn Monitor,
    ) -> Result<(), Halt> {
        self.arithmetic.check(assignment, conflict, monitor)
    }

    fn explain(&mut self, lit: Lit, token: Token, reason: &mut Vec<Lit>) {
        self.arithmetic.explain(lit, token, reason);
    }

    fn open_level(&mut self) {
        self.arithmetic.open_level();
    }

    fn backtrack(&mut self, level: u32) {
        self.arithmetic.backtrack(level);
    }

    fn phase(&mut self, var: Var) -> Option<bool> {
        self.arithmetic.phase(var)
    }
}
