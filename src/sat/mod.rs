//! Incremental conflict-driven clause learning, modulo a [`Theory`].
//!
//! The search is a coroutine: [`Solver::search`] returns at a full assignment (and at a few other
//! [`Event`]s) without backtracking. The caller may then add variables and clauses at any level and
//! call it again to go on. Final checks of theories and inline optimization are built on that.
//!
//! The first assumptions may be *guards*: literals of which each implies all before it. Whatever
//! holds at their levels is as good as a root fact, so a learnt clause names one guard in its stead.

mod analyze;
mod assignment;
mod borrow;
mod cases;
mod clauses;
mod cube;
mod decide;
mod insert;
mod literal;
mod log;
mod order;
mod probe;
mod propagate;
mod reduce;
mod require;
mod restart;
mod scout;
mod search;
mod share;
#[cfg(test)]
mod tests;
mod theory;

pub use assignment::{Assignment, Token};
pub use literal::{Lit, Var};
pub use log::{Entry, EntryId, Log, Source};
pub use probe::Probe;
pub use require::Mark;
pub use search::Event;
pub use share::{Lemmas, Sharing};
pub use theory::{Allowance, Halt, Monitor, Theory};

use analyze::Analyzer;
use clauses::Clauses;
use decide::Decider;
use reduce::ReduceSchedule;
use restart::RestartSchedule;

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub conflicts: u64,
    pub theory_conflicts: u64,
    pub decisions: u64,
    pub propagations: u64,
    pub restarts: u64,
    /// Those that have come back.
    pub scouts: u64,
}

impl Statistics {
    pub fn named(&self) -> [(&'static str, u64); 6] {
        [
            ("conflicts", self.conflicts),
            ("theory_conflicts", self.theory_conflicts),
            ("decisions", self.decisions),
            ("propagations", self.propagations),
            ("restarts", self.restarts),
            ("scouts", self.scouts),
        ]
    }
}

#[derive(Clone, Default)]
pub struct Solver {
    assignment: Assignment,
    clauses: Clauses,
    decider: Decider,
    cases: cases::Cases,
    analyzer: Analyzer,
    restarts: RestartSchedule,
    reductions: ReduceSchedule,
    scouts: scout::Scouts,
    /// The clauses alone are unsatisfiable.
    refuted: bool,
    /// How much of the trail unit propagation has seen.
    propagated: usize,
    /// How much of the trail the theory has seen.
    shown_to_theory: usize,
    /// The level to which the theory has yet to return; it is told when the search goes on.
    theory_backlog: Option<u32>,
    /// The required literals, oldest first.
    requirements: Vec<Lit>,
    borrowings: Vec<Lit>,
    /// Assumption `i` is the decision of level `i + 1`.
    assumptions: Vec<Lit>,
    guards: u32,
    failed_assumptions: Vec<Lit>,
    /// True literals that cannot hold together.
    conflict: Vec<Lit>,
    /// `conflict` was reported by [`Event::PivotConflict`] and is still to be analyzed.
    conflict_pending: bool,
    steering: search::Steering,
    alarm: search::Alarm,
    cube: cube::Cube,
    outbox: Option<share::Outbox>,
    scratch: Vec<Lit>,
    log: Option<Box<Log>>,
    pub statistics: Statistics,
}

impl Solver {
    /// A variable that is not decided until one of its literals is [required](Self::require).
    pub fn new_var(&mut self) -> Var {
        self.clauses.add_var();
        self.decider.add_var();
        self.analyzer.add_var();
        self.assignment.add_var()
    }

    pub fn var_count(&self) -> usize {
        self.assignment.var_count()
    }

    pub fn assignment(&self) -> &Assignment {
        &self.assignment
    }

    /// Sets the assumptions of the searches that follow: guards, then others. Levels that the old
    /// assumptions share with the new ones are kept.
    pub fn assume(&mut self, guards: &[Lit], others: &[Lit]) {
        let all = guards.iter().chain(others);
        let shared = self.assumptions.iter().zip(all.clone()).take_while(|(old, new)| old == new).count();
        self.backtrack(shared as u32);
        self.assumptions.truncate(shared);
        self.assumptions.extend(all.skip(shared));
        self.guards = guards.len() as u32;
        self.steering = search::Steering::default();
    }

    /// After [`Event::Unsat`]: assumptions that conflict. A guard stands for those before it too.
    pub fn failed_assumptions(&self) -> &[Lit] {
        &self.failed_assumptions
    }

    /// The level at which all assumptions, and no other decisions, are made.
    pub fn root_level(&self) -> u32 {
        self.assumptions.len() as u32
    }

    /// Undoes all levels above `level`.
    pub fn backtrack(&mut self, level: u32) {
        // A reported conflict leaves its level half propagated, so that level cannot stay.
        let pending = std::mem::take(&mut self.conflict_pending);
        let level = level.min(self.assignment.level() - u32::from(pending));
        if level == self.assignment.level() {
            return;
        }
        self.assignment.undo_to(level, |lit| self.decider.unassign(lit));
        let kept = self.assignment.trail().len();
        self.propagated = self.propagated.min(kept);
        self.shown_to_theory = self.shown_to_theory.min(kept);
        self.theory_backlog = Some(level);
        self.cube.next = 0;
    }

    /// Makes this copy's search differ from the original's, and from that of a copy with another number.
    pub fn diverge(&mut self, number: u32) {
        if number % 2 == 1 {
            self.restarts.change_mode();
        }
        self.scouts.reseed(number.into());
        self.cases.skip(number);
    }

    /// Tells the theory of any backtracking since it last ran.
    #[inline]
    pub fn synchronize(&mut self, theory: &mut impl Theory) {
        if let Some(level) = self.theory_backlog.take() {
            theory.backtrack(level);
        }
    }
}
