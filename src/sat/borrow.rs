//! Literals that a theory uses for its own reasoning, such as branches and cuts.
//!
//! A *borrowed* literal is shown to the theory while it is true, like a required one. But the problem
//! does not depend on it: a model may falsify it, and it may be given back at any time.

use super::{Lit, Solver};

impl Solver {
    /// It may backtrack.
    pub fn borrow(&mut self, lit: Lit) {
        let was_shown = self.assignment.is_shown(lit);
        if !std::mem::replace(&mut self.assignment.borrowed[lit], true) {
            self.borrowings.push(lit);
        }
        if !was_shown && self.assignment.is_true(lit) && self.assignment.level_of(lit) > 0 {
            self.backtrack(self.assignment.level_of(lit) - 1);
        }
    }

    /// Borrows both signs of `lit` and decides it next. A `recurring` split is decided again whenever
    /// it is open, until it is given back.
    pub fn split(&mut self, lit: Lit, recurring: bool) {
        self.borrow(lit);
        self.borrow(!lit);
        self.decider.next_split = Some(lit);
        if recurring {
            self.decider.set_recurring(lit.var(), true);
        }
    }

    pub fn give_back_borrowed(&mut self) {
        self.decider.next_split = None;
        for lit in self.borrowings.drain(..) {
            self.assignment.borrowed[lit] = false;
            self.decider.set_recurring(lit.var(), false);
        }
    }
}
