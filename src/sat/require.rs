//! Which literals the current problem depends on.
//!
//! A literal is *required* while it occurs in a clause that must hold, or is assumed. A variable
//! with a required literal is *live*; only live variables are decided. A theory may ignore a true
//! literal that is not required (pure-literal filtering), unless it is a fact. Requirements are
//! released in stack order, so that what a closed scope brought costs no more decisions.

use super::{Lit, Solver};

/// A height of the stack of requirements.
#[derive(Clone, Copy, Debug)]
pub struct Mark(usize);

impl Solver {
    /// Returns whether the requirement is new. It may backtrack.
    pub fn require(&mut self, lit: Lit) -> bool {
        if std::mem::replace(&mut self.assignment.required[lit], true) {
            return false;
        }
        self.requirements.push(lit);
        self.decider.set_live(lit.var(), true);
        if self.assignment.is_true(lit) && self.assignment.level_of(lit) > 0 {
            // The theory may have passed it over, and must be shown it again.
            self.backtrack(self.assignment.level_of(lit) - 1);
        }
        true
    }

    #[cfg(test)]
    pub fn require_both(&mut self, var: super::Var) {
        self.require(var.lit(true));
        self.require(var.lit(false));
    }

    pub fn mark(&self) -> Mark {
        Mark(self.requirements.len())
    }

    /// Drops the requirements made since `mark`.
    pub fn release(&mut self, mark: Mark) {
        self.give_back_borrowed();
        for lit in self.requirements.drain(mark.0..) {
            self.assignment.required[lit] = false;
            self.decider.set_live(lit.var(), self.assignment.required[!lit]);
        }
    }

    pub fn live_count(&self) -> usize {
        self.decider.live_count()
    }
}
