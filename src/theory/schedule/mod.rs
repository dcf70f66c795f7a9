//! Counting that clauses do badly: intervals that must not overlap need room for the sum of their sizes.
//!
//! A [`Gap`] is a pair of atoms on one difference, "i before j" and "j before i". Where one of the two
//! always holds, cliques of gaps are [machines](machine). Where that depends on the search, an *apart*
//! literal says that one holds, and the gaps form an [axis](axis). Explanations leave the order of the
//! tasks open, so one lemma covers all their permutations.
//!
//! All lengths are the matrix's weights. That is exact: a set of literals has a solution in those weights
//! if it has a real one. What was found at the root holds under a guard, which every explanation names.

mod axis;
mod layout;
mod machine;
mod tasks;
#[cfg(test)]
mod tests;
mod tour;

pub use layout::{Gap, Layout};

use axis::Axis;
use machine::Machine;
use tasks::{Crowd, Tasks};

use super::difference::Dense;
use crate::index::IdVec;
use crate::sat::{Assignment, Lit, Token, Var};

/// Marks the tokens of literals that a schedule implied.
pub const OWNER: u8 = 2;

#[derive(Clone, Copy, Default)]
pub struct Counters {
    pub apart_literals: u64,
    pub cliques: u64,
    pub overloads: u64,
    pub edges_found: u64,
    pub path_bounds: u64,
}

impl Counters {
    pub fn named(&self) -> [(&'static str, u64); 5] {
        [
            ("apart_literals", self.apart_literals),
            ("overfull_cliques", self.cliques),
            ("machine_overloads", self.overloads),
            ("edges_found", self.edges_found),
            ("path_bounds", self.path_bounds),
        ]
    }
}

#[derive(Clone, Copy)]
enum Resource {
    Axis(usize),
    Machine(usize),
}

/// Where a resource reports the crowds that it finds.
struct Findings<'a> {
    resource: Resource,
    assignment: &'a mut Assignment,
    reasons: &'a mut Vec<(Resource, Crowd)>,
}

impl Findings<'_> {
    /// The crowd cannot be, and it would be there if `lit` were true. False if that is no news.
    fn rule_out(&mut self, lit: Lit, crowd: impl FnOnce() -> Crowd) -> bool {
        let is_news = self.assignment.is_open(lit);
        if is_news {
            self.assignment.imply(!lit, Token { owner: OWNER, data: self.reasons.len() as u32 });
            self.reasons.push((self.resource, crowd()));
        }
        is_news
    }
}

#[derive(Clone, Default)]
pub struct Schedule {
    guard: Option<Lit>,
    axes: Vec<Axis>,
    machines: Vec<Machine>,
    /// For an apart variable, its axis and its two tasks.
    pairs: IdVec<Var, Option<[u8; 3]>>,
    /// The apart literals that the axes have been told.
    trail: Vec<Lit>,
    /// How many of those have been searched for cliques.
    searched: usize,
    reasons: Vec<(Resource, Crowd)>,
    /// The lengths of `trail` and `reasons` when each level opened.
    level_starts: Vec<(usize, usize)>,
}

impl Schedule {
    /// Takes in a literal of any theory.
    #[inline]
    pub fn note(&mut self, lit: Lit) {
        if let Some(&Some([axis, i, j])) = self.pairs.get(lit.var()) {
            self.axes[usize::from(axis)].toggle(i, j, lit.is_positive());
            self.trail.push(lit);
        }
    }

    fn is_in_force(&self, assignment: &Assignment) -> bool {
        self.guard.is_none_or(|guard| assignment.is_true(guard))
    }

    /// Looks for the cliques that new apart literals complete, or nearly. False on a conflict.
    #[inline]
    pub fn search_axes(
        &mut self,
        matrices: &mut [Dense],
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
        counters: &mut Counters,
    ) -> bool {
        let from = std::mem::replace(&mut self.searched, self.trail.len());
        if !self.is_in_force(assignment) {
            return true;
        }
        for position in from..self.trail.len() {
            let lit = self.trail[position];
            let (Some([axis, i, j]), true) = (self.pairs[lit.var()], lit.is_positive()) else { continue };
            let (index, resource) = (usize::from(axis), Resource::Axis(axis.into()));
            let mut findings = Findings { resource, assignment, reasons: &mut self.reasons };
            if let Err(crowd) = self.axes[index].search_pair(i, j, &mut findings, &mut counters.cliques) {
                self.explain_crowd(resource, crowd, None, matrices, conflict);
                return false;
            }
        }
        true
    }

    /// Compares the tasks with the room that the matrices now leave them. False on a conflict.
    pub fn check(
        &mut self,
        matrices: &mut [Dense],
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
        counters: &mut Counters,
    ) -> bool {
        if !self.is_in_force(assignment) {
            return true;
        }
        let axes = (0..self.axes.len()).map(Resource::Axis);
        for resource in axes.chain((0..self.machines.len()).map(Resource::Machine)) {
            let mut findings = Findings { resource, assignment, reasons: &mut self.reasons };
            let result = match resource {
                Resource::Axis(index) => {
                    self.axes[index].narrow(matrices, &mut findings, &mut counters.cliques)
                }
                Resource::Machine(index) => self.machines[index].check(matrices, &mut findings, counters),
            };
            if let Err(crowd) = result {
                self.explain_crowd(resource, crowd, None, matrices, conflict);
                return false;
            }
        }
        true
    }

    pub fn explain(&self, lit: Lit, token: Token, matrices: &mut [Dense], reason: &mut Vec<Lit>) {
        let (resource, crowd) = self.reasons[token.data as usize];
        self.explain_crowd(resource, crowd, Some(!lit), matrices, reason);
    }

    fn explain_crowd(
        &self,
        resource: Resource,
        crowd: Crowd,
        ruled_out: Option<Lit>,
        matrices: &mut [Dense],
        reason: &mut Vec<Lit>,
    ) {
        reason.extend(self.guard);
        let tasks: &Tasks = match resource {
            Resource::Axis(index) => {
                reason
                    .extend(self.axes[index].literals(crowd.released).filter(|&lit| Some(lit) != ruled_out));
                &self.axes[index].tasks
            }
            Resource::Machine(index) => &self.machines[index].tasks,
        };
        tasks.explain(crowd, matrices, reason);
    }

    pub fn open_level(&mut self) {
        self.level_starts.push((self.trail.len(), self.reasons.len()));
    }

    pub fn backtrack(&mut self, level: u32) {
        let Some(&(trail, reasons)) = self.level_starts.get(level as usize) else { return };
        self.level_starts.truncate(level as usize);
        self.reasons.truncate(reasons);
        for lit in self.trail.drain(trail..) {
            if let Some([axis, i, j]) = self.pairs[lit.var()] {
                self.axes[usize::from(axis)].toggle(i, j, lit.is_positive());
            }
        }
        self.searched = self.searched.min(trail);
        self.axes.iter_mut().for_each(|axis| axis.backtrack(level));
    }
}
