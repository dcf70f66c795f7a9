//! Tries the cases of a large disjunction one by one, for a share of the search.
//!
//! Left alone, the search may falsify all cases at once by the same few variables, resolve the cases' own
//! literals away, and then refute every combination of their insides. With one case as the first decision
//! it learns that case's negation instead. A case that is refuted in time lets the next follow at once.

use super::{Lit, Solver};

/// Conflicts granted to the first case. Each one that outlasts its grant raises the next by an eighth.
const FIRST_GRANT: u64 = 128;

/// After such a failure, ordinary search runs for this many grants.
const GRANTS_PER_REST: u64 = 4;

#[derive(Clone, Default)]
pub struct Cases {
    literals: Vec<Lit>,
    next: usize,
    current: Option<Lit>,
    /// The conflict count at which the current case, or the rest, ends.
    deadline: u64,
    extra_grant: u64,
}

impl Cases {
    pub fn current(&self) -> Option<Lit> {
        self.current
    }

    /// Passes over a part of the cases: none, a half, a quarter and so on for the numbers from 0.
    pub fn skip(&mut self, number: u32) {
        self.next += ((self.literals.len() as u64 * u64::from(number.reverse_bits())) >> u32::BITS) as usize;
    }

    fn rest(&mut self, conflicts: u64) {
        (self.current, self.deadline) =
            (None, conflicts + GRANTS_PER_REST * (FIRST_GRANT + self.extra_grant));
    }
}

impl Solver {
    /// Offers a required literal as a case, until it is released.
    pub fn add_case(&mut self, lit: Lit) {
        let cases = &mut self.cases;
        while cases.literals.pop_if(|case| !self.assignment.is_required(*case)).is_some() {}
        cases.literals.push(lit);
        cases.extra_grant = 0;
        cases.rest(self.statistics.conflicts);
    }

    fn is_settled(&self, lit: Lit) -> bool {
        !self.assignment.is_required(lit)
            || (!self.assignment.is_open(lit) && self.assignment.level_of(lit) <= self.root_level())
    }

    /// Moves on to another case if it is time; true if the search must then start again from the root.
    pub(super) fn turn_to_next_case(&mut self) -> bool {
        let conflicts = self.statistics.conflicts;
        if self.cases.literals.is_empty() {
            return false;
        }
        if !self.cases.current.is_some_and(|case| self.is_settled(case)) {
            if conflicts < self.cases.deadline {
                return false;
            }
            if self.cases.current.is_some() {
                self.cases.extra_grant += (FIRST_GRANT + self.cases.extra_grant) / 8;
                self.cases.rest(conflicts);
                return true;
            }
        }
        let count = self.cases.literals.len();
        let mut positions = (0..count).map(|step| (self.cases.next + step) % count);
        let Some(position) = positions.find(|&position| !self.is_settled(self.cases.literals[position]))
        else {
            self.cases.rest(conflicts);
            return false;
        };
        let cases = &mut self.cases;
        (cases.current, cases.next) = (Some(cases.literals[position]), position + 1);
        cases.deadline = conflicts + FIRST_GRANT + cases.extra_grant;
        true
    }
}
