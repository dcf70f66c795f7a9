//! Adds clauses at any level, backtracking no further than the watch invariant needs.

use super::assignment::Reason;
use super::clauses::{ClauseRef, Usage};
use super::{Lit, Solver};

const LONGEST_KEPT_CONFLICT: usize = 8;

impl Solver {
    /// Adds a clause for good.
    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.insert(lits, 0);
    }

    /// Adds a clause that follows from the others and the theory, and may be forgotten.
    pub fn add_lemma(&mut self, lits: &[Lit]) {
        self.insert(lits, lits.len() as u32);
    }

    pub(super) fn insert(&mut self, lits: &[Lit], glue: u32) {
        self.backtrack(u32::MAX);
        if self.refuted || lits.iter().any(|&lit| self.assignment.is_fact(lit)) {
            return;
        }
        if self.log.is_some() {
            self.log_added(lits);
        }
        let mut clause = std::mem::take(&mut self.scratch);
        clause.clear();
        clause.extend(lits.iter().filter(|&&lit| !self.assignment.is_fact(!lit)));
        clause.sort_unstable();
        clause.dedup();
        if clause.windows(2).all(|pair| pair[0] != !pair[1]) {
            self.insert_simplified(&mut clause, glue);
        }
        self.scratch = clause;
    }

    fn insert_simplified(&mut self, clause: &mut [Lit], glue: u32) {
        if clause.len() < 2 {
            self.backtrack(0);
            match clause.first() {
                Some(&unit) => self.assignment.assign(unit, Reason::Decision),
                None => self.refuted = true,
            }
            return;
        }
        self.choose_watches(clause);
        let (first, second) = (clause[0], clause[1]);
        if self.assignment.is_false(second) {
            let (first_level, level) = (self.assignment.level_of(first), self.assignment.level_of(second));
            if self.assignment.is_false(first) && first_level == level {
                self.backtrack(level - 1);
            } else if !self.assignment.is_true(first) || first_level > level {
                self.backtrack(level);
                return self.attach_asserting(clause, glue);
            }
        }
        self.attach(clause, glue);
    }

    /// Stores a short theory conflict as a clause, so that the theory need not find it again. If only
    /// one of its literals is of the latest level, analysis learns it anyway.
    pub(super) fn keep_theory_conflict(&mut self) {
        if self.conflict.len() > LONGEST_KEPT_CONFLICT {
            return;
        }
        if self.log.is_some() {
            self.log_added(&self.conflict.iter().map(|&lit| !lit).collect::<Vec<Lit>>());
        }
        let mut clause = std::mem::take(&mut self.scratch);
        clause.clear();
        clause.extend(self.conflict.iter().filter(|&&lit| !self.assignment.is_fact(lit)).map(|&lit| !lit));
        clause.sort_unstable_by_key(|&lit| (std::cmp::Reverse(self.assignment.level_of(lit)), lit));
        clause.dedup();
        if let [first, second, ..] = clause[..]
            && self.assignment.level_of(first) == self.assignment.level_of(second)
        {
            self.attach(&clause, clause.len() as u32);
        }
        self.scratch = clause;
    }

    /// Moves to the front the two literals that stay unfalsified longest when backtracking.
    fn choose_watches(&self, clause: &mut [Lit]) {
        let rank = |lit: Lit| match self.assignment.level_of(lit) {
            level if self.assignment.is_true(lit) => (2, u32::MAX - level),
            level if self.assignment.is_false(lit) => (0, level),
            _ => (1, 0),
        };
        for position in 0..2 {
            let best = (position..clause.len()).rev().max_by_key(|&index| rank(clause[index]));
            clause.swap(position, best.unwrap_or(position));
        }
    }

    fn attach(&mut self, clause: &[Lit], glue: u32) -> ClauseRef {
        self.clauses.attach(clause, Usage { glue, last_used: self.statistics.conflicts as u32 })
    }

    /// Stores a clause whose first literal is open and whose second was falsified last, and implies
    /// the first.
    pub(super) fn attach_asserting(&mut self, clause: &[Lit], glue: u32) {
        let reason = match *clause {
            [_] => Reason::Decision,
            [_, other] => {
                self.attach(clause, glue);
                Reason::Binary(other)
            }
            _ => Reason::Clause(self.attach(clause, glue)),
        };
        self.assignment.assign(clause[0], reason);
    }
}
