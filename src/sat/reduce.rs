//! Forgets learnt clauses that have not been useful, drops satisfied ones, and compacts the arena.

use super::Solver;
use super::assignment::Reason;
use super::clauses::{ClauseRef, Usage};
use crate::index::Id;

/// Learnt clauses of at most this glue are kept for good.
pub const PERMANENT_GLUE: u32 = 2;

/// Each level of glue counts like this many conflicts of disuse.
const CONFLICTS_PER_GLUE: u64 = 500;

/// Conflicts between reductions.
const FIRST_INTERVAL: u64 = 2000;
const INTERVAL_GROWTH: u64 = 100;

#[derive(Clone, Default)]
pub struct ReduceSchedule {
    rounds: u64,
    last: u64,
}

impl ReduceSchedule {
    pub fn is_due(&self, conflicts: u64) -> bool {
        conflicts - self.last >= FIRST_INTERVAL + INTERVAL_GROWTH * self.rounds
    }
}

impl Solver {
    /// Needs a propagation fixpoint without conflict.
    pub(super) fn reduce(&mut self) {
        self.reductions =
            ReduceSchedule { rounds: self.reductions.rounds + 1, last: self.statistics.conflicts };
        let now = self.statistics.conflicts as u32;
        let staleness = |usage: Usage| {
            let age = u64::from(now.wrapping_sub(usage.last_used));
            (usage.glue > PERMANENT_GLUE).then(|| age + u64::from(usage.glue) * CONFLICTS_PER_GLUE)
        };
        let arena = std::mem::take(&mut self.clauses.arena);
        let mut scores: Vec<u64> = arena.iter().filter_map(|clause| staleness(arena.usage(clause))).collect();
        let middle = scores.len() / 2;
        let cutoff = if scores.is_empty() { 0 } else { *scores.select_nth_unstable(middle).1 };

        self.drop_long_and_satisfied_watches();
        for clause in arena.iter() {
            let (lits, usage) = (arena.lits(clause), arena.usage(clause));
            let first = lits[0];
            let is_reason = self.assignment.is_true(first)
                && self.assignment.origins[first.var()].reason == Reason::Clause(clause);
            let satisfied = lits.iter().any(|&lit| self.assignment.is_fact(lit));
            let stale = staleness(usage).is_some_and(|score| score > cutoff);
            if is_reason {
                // Clauses only move down, so no later clause can be mistaken for this one.
                self.assignment.origins[first.var()].reason =
                    Reason::Clause(self.clauses.attach(lits, usage));
            } else if !satisfied && !stale {
                self.clauses.attach(lits, usage);
            }
        }
    }

    fn drop_long_and_satisfied_watches(&mut self) {
        for (index, watches) in self.clauses.watches.iter_mut().enumerate() {
            if self.assignment.is_fact(Id::from_index(index)) {
                *watches = Vec::new();
            }
            watches
                .retain(|watch| watch.clause == ClauseRef::BINARY && !self.assignment.is_fact(watch.blocker));
        }
    }
}
