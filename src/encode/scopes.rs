//! Scopes, as guard literals.
//!
//! A scope's clauses hold while its guard is assumed. Closing the scope stops assuming the guard and
//! releases what was required in it. Everything learnt stays true.

use super::Engine;
use super::circuit::Signal;
use crate::sat::{Lit, Mark};

/// Closed guards are made false, which frees their clauses, in batches of this many: it takes a
/// return to level 0, after which the open scopes must be propagated again.
const RETIREMENT_BATCH: usize = 64;

#[derive(Clone, Default)]
pub struct Scopes {
    guards: Vec<Lit>,
    marks: Vec<Mark>,
    closed: Vec<Lit>,
}

impl Engine {
    pub fn depth(&self) -> usize {
        self.scopes.guards.len()
    }

    /// The guard of the innermost scope.
    pub fn guard(&self) -> Option<Lit> {
        self.scopes.guards.last().copied()
    }

    pub fn push(&mut self) {
        let guard = self.sat.new_var().lit(true);
        if let Some(outer) = self.guard() {
            self.sat.add_clause(&[!guard, outer]);
        }
        self.scopes.guards.push(guard);
        self.scopes.marks.push(self.sat.mark());
        self.assume(&[]);
    }

    /// Closes scopes until `depth` are left.
    pub fn pop_to(&mut self, depth: usize) {
        let Some(&mark) = self.scopes.marks.get(depth) else { return };
        self.scopes.marks.truncate(depth);
        self.scopes.closed.extend(self.scopes.guards.drain(depth..));
        self.assume(&[]);
        self.sat.release(mark);
        self.forget_scoped_words();
        self.forget_scoped_structure();
        if depth == 0 || self.scopes.closed.len() >= RETIREMENT_BATCH {
            self.scopes.closed.drain(..).for_each(|guard| self.sat.add_clause(&[!guard]));
        }
    }

    /// Makes the open scopes, and these required literals, the assumptions of the next search.
    pub fn assume(&mut self, assumptions: &[Lit]) {
        self.sat.assume(&self.scopes.guards, assumptions);
    }

    /// Adds a clause of required literals to the innermost scope.
    pub fn add_clause(&mut self, lits: &[Lit]) {
        let clause: Vec<Lit> =
            self.guard().map(|guard| !guard).into_iter().chain(lits.iter().copied()).collect();
        self.sat.add_clause(&clause);
    }

    /// Asserts, in the innermost scope, that one of these small signals holds.
    pub fn assert_any(&mut self, signals: &[Signal]) {
        let possible = signals.iter().filter(|&&signal| signal != Signal::FALSE);
        let lits: Vec<Lit> = possible.map(|&signal| self.literal(signal)).collect();
        self.add_clause(&lits);
    }
}
