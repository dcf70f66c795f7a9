//! What the search asks of a theory, and of whoever may stop it.

use super::{Assignment, Lit, Token, Var};

/// Why a theory stopped short of a fixpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The conflict buffer holds true literals that cannot hold together.
    Conflict,
    /// The monitor asked for it. The theory is intact, and the same call may be made again.
    Interrupted,
}

pub trait Monitor {
    /// Polled often by every loop that may run long.
    fn should_stop(&mut self) -> bool;

    fn count_conflict(&mut self) {}
}

/// Never stops.
impl Monitor for () {
    fn should_stop(&mut self) -> bool {
        false
    }
}

/// Stops after some conflicts, or when the real monitor does.
pub struct Allowance<'a> {
    pub conflicts: u64,
    pub outer: &'a mut dyn Monitor,
}

impl Monitor for Allowance<'_> {
    fn should_stop(&mut self) -> bool {
        self.outer.should_stop() || self.conflicts == 0
    }

    fn count_conflict(&mut self) {
        self.conflicts = self.conflicts.saturating_sub(1);
        self.outer.count_conflict();
    }
}

pub trait Theory {
    /// Takes in the literals of the trail from position `from` to its present end. It may
    /// [imply](Assignment::imply) more, which it is shown in a later call. Never interrupted.
    fn assert(
        &mut self,
        assignment: &mut Assignment,
        from: usize,
        conflict: &mut Vec<Lit>,
    ) -> Result<(), Halt>;

    /// The costlier test, run when nothing is left to propagate and before each decision.
    fn check(
        &mut self,
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
        monitor: &mut dyn Monitor,
    ) -> Result<(), Halt>;

    /// Appends literals that imply `lit` and were true before it.
    fn explain(&mut self, lit: Lit, token: Token, reason: &mut Vec<Lit>);

    fn open_level(&mut self);

    /// Undoes all levels above `level`.
    fn backtrack(&mut self, level: u32);

    /// The value that `var` has in the theory's current solution, if that should guide decisions.
    fn phase(&mut self, var: Var) -> Option<bool>;

    /// An open literal that the theory would have decided next.
    fn decision(&mut self, _: &Assignment) -> Option<Lit> {
        None
    }
}
