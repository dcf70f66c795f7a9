//! When to look for structure in the clauses.
//!
//! Looking costs time in proportion to the problem, so it waits until the search has spent about as much.
//! Small checks never pay for it. What is found belongs to the innermost scope, and goes when that closes.

use super::Engine;
use crate::sat::Monitor;
use crate::theory::linear::{Side, Variable};

const FIRST_CONFLICTS: u64 = 10;
const VARIABLES_PER_CONFLICT: u64 = 30;

#[derive(Clone, Default)]
pub struct Structure {
    /// The one objective that the search now moves, its direction, and the depth of its scope.
    aim: Option<((Variable, Side), usize)>,
    /// The depth at which something was found.
    depth: Option<usize>,
}

impl Engine {
    /// Names the objective of the searches in the innermost scope.
    pub fn aim_at(&mut self, direction: Option<(Variable, Side)>) {
        self.structure.aim = direction.map(|direction| (direction, self.depth()));
        self.plan_survey();
    }

    /// The problem has changed.
    pub(super) fn plan_survey(&mut self) {
        let delay = FIRST_CONFLICTS + self.sat.var_count() as u64 / VARIABLES_PER_CONFLICT;
        self.sat.set_alarm(if self.options.eager_survey { 0 } else { delay });
    }

    /// When the alarm has rung.
    pub(super) fn survey(&mut self, monitor: &mut dyn Monitor) {
        let (guard, aim) = (self.guard(), self.structure.aim.map(|aim| aim.0));
        let is_found =
            self.theories.arithmetic.find_structure(&mut self.sat, (guard, aim), &self.options, monitor);
        self.structure.depth = is_found.then_some(self.depth());
    }

    /// After scopes have closed.
    pub(super) fn forget_scoped_structure(&mut self) {
        let depth = self.depth();
        self.structure.aim.take_if(|aim| aim.1 > depth);
        if self.structure.depth.take_if(|found| *found > depth).is_some() {
            self.theories.arithmetic.forget_structure(&mut self.sat);
            self.plan_survey();
        }
    }
}
