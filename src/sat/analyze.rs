//! Conflict analysis: the first unique implication point, recursive minimization, and the
//! assumptions behind a failure. Theories are asked for a reason only when analysis reaches it.

use super::assignment::Reason;
use super::clauses::Usage;
use super::{Lit, Solver, Theory, Token, Var};
use crate::index::IdVec;

/// Explanations are forgotten once they fill this many words.
const EXPLANATION_CAPACITY: usize = 1 << 18;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Clear,
    /// In the learnt clause, resolved away, or implied by the clause's literals.
    Covered,
    /// Known not to be implied by the clause's literals.
    Needed,
}

#[derive(Clone, Default)]
pub struct Analyzer {
    marks: IdVec<Var, Mark>,
    marked: Vec<Var>,
    /// The asserting literal first, then the one falsified last.
    learnt: Vec<Lit>,
    /// The highest guard level that the learnt clause depends on, or 0.
    guard_level: u32,
    /// `level_stamps[level] == stamp` for the levels counted last.
    level_stamps: Vec<u64>,
    stamp: u64,
    /// Theory reasons as false literals, each after its length.
    explanations: Vec<Lit>,
    /// The path of the minimization's depth-first search: a variable, and its next antecedent.
    path: Vec<(Var, u32)>,
}

impl Analyzer {
    pub fn add_var(&mut self) {
        self.marks.push(Mark::Clear);
    }

    #[inline]
    fn mark(&mut self, var: Var, mark: Mark) {
        self.marks[var] = mark;
        self.marked.push(var);
    }

    fn clear_marks(&mut self) {
        for var in self.marked.drain(..) {
            self.marks[var] = Mark::Clear;
        }
    }

    /// Stamps `level`; true if that was new.
    #[inline]
    fn stamp_level(&mut self, level: u32) -> bool {
        std::mem::replace(&mut self.level_stamps[level as usize], self.stamp) != self.stamp
    }
}

impl Solver {
    /// Learns from the conflict, which involves the current level, and jumps back. Returns the glue.
    pub(super) fn learn(&mut self, theory: &mut impl Theory) -> u32 {
        self.forget_stale_explanations();
        let levels = self.assignment.level() as usize + 1;
        if self.analyzer.level_stamps.len() < levels {
            self.analyzer.level_stamps.resize(levels, 0);
        }
        self.resolve_to_first_uip(theory);
        self.minimize(theory);
        self.analyzer.clear_marks();
        self.decider.decay();

        let mut learnt = std::mem::take(&mut self.analyzer.learnt);
        if self.log.is_some() {
            self.log_learnt(&learnt, theory);
        }
        self.analyzer.stamp += 1;
        let glue =
            learnt.iter().filter(|&&lit| self.analyzer.stamp_level(self.assignment.level_of(lit))).count();
        if let Some(guard) = self.analyzer.guard_level.checked_sub(1) {
            learnt.push(!self.assumptions[guard as usize]);
        }
        let latest = (1..learnt.len()).max_by_key(|&index| self.assignment.level_of(learnt[index]));
        if let Some(index) = latest {
            learnt.swap(1, index);
        }
        self.backtrack(latest.map_or(0, |_| self.assignment.level_of(learnt[1])));
        self.attach_asserting(&learnt, glue as u32);
        self.outbox.iter_mut().for_each(|outbox| outbox.offer(&learnt, glue as u32));
        self.analyzer.learnt = learnt;
        glue as u32
    }

    fn resolve_to_first_uip(&mut self, theory: &mut impl Theory) {
        self.analyzer.learnt.clear();
        self.analyzer.learnt.push(self.conflict[0]);
        self.analyzer.guard_level = 0;
        let mut unresolved = 0;
        for index in 0..self.conflict.len() {
            unresolved += self.meet(!self.conflict[index]);
        }
        let mut position = self.assignment.trail().len();
        loop {
            position -= 1;
            let lit = self.assignment.trail()[position];
            if self.analyzer.marks[lit.var()] == Mark::Clear {
                continue;
            }
            unresolved -= 1;
            if unresolved == 0 {
                self.analyzer.learnt[0] = !lit;
                return;
            }
            self.refresh_reason(lit.var());
            self.fetch_explanation(lit.var(), theory);
            for index in 0..self.antecedents(lit.var()).len() {
                unresolved += self.meet(self.antecedents(lit.var())[index]);
            }
        }
    }

    /// Takes a false literal into the resolvent; 1 if it is new and of the current level.
    #[inline]
    fn meet(&mut self, lit: Lit) -> u32 {
        let level = self.assignment.level_of(lit);
        if level <= self.guards {
            self.analyzer.guard_level = self.analyzer.guard_level.max(level);
        } else if self.analyzer.marks[lit.var()] == Mark::Clear {
            self.analyzer.mark(lit.var(), Mark::Covered);
            self.decider.bump(lit.var());
            if level == self.assignment.level() {
                return 1;
            }
            self.analyzer.learnt.push(lit);
        }
        0
    }

    /// Notes that the clause which implied `var` was useful, and lowers its glue if it has shrunk.
    fn refresh_reason(&mut self, var: Var) {
        let Reason::Clause(clause) = self.assignment.origins[var].reason else { return };
        let mut glue = self.clauses.arena.usage(clause).glue;
        if glue > super::reduce::PERMANENT_GLUE {
            self.analyzer.stamp += 1;
            let levels = self.clauses.arena.lits(clause).iter().map(|&lit| self.assignment.level_of(lit));
            let spanned =
                levels.filter(|&level| level > self.guards && self.analyzer.stamp_level(level)).count();
            glue = glue.min(spanned.max(1) as u32);
        }
        self.clauses.arena.set_usage(clause, Usage { glue, last_used: self.statistics.conflicts as u32 });
    }

    #[inline]
    pub(super) fn fetch_explanation(&mut self, var: Var, theory: &mut impl Theory) {
        let origin = self.assignment.origins[var];
        if let (Reason::Theory { owner, data }, 0) = (origin.reason, origin.explanation) {
            let lit = var.lit(self.assignment.is_true(var.lit(true)));
            let words = &mut self.analyzer.explanations;
            words.push(lit);
            let start = words.len();
            theory.explain(lit, Token { owner, data }, words);
            debug_assert!(words[start..].iter().all(|&cause| self.assignment.is_true(cause)));
            words[start..].iter_mut().for_each(|cause| *cause = !*cause);
            words[start - 1] = Lit((words.len() - start) as u32);
            self.assignment.origins[var].explanation = start as u32;
        }
    }

    /// The false literals that forced `var`. A theory's must have been fetched.
    #[inline]
    pub(super) fn antecedents(&self, var: Var) -> &[Lit] {
        let origin = &self.assignment.origins[var];
        match &origin.reason {
            Reason::Decision => &[],
            Reason::Binary(other) => std::slice::from_ref(other),
            Reason::Clause(clause) => &self.clauses.arena.lits(*clause)[1..],
            Reason::Theory { .. } => {
                let (before, after) = self.analyzer.explanations.split_at(origin.explanation as usize);
                &after[..before[before.len() - 1].0 as usize]
            }
        }
    }

    fn forget_stale_explanations(&mut self) {
        if self.analyzer.explanations.len() > EXPLANATION_CAPACITY.max(self.assignment.trail().len()) {
            self.analyzer.explanations.clear();
            for position in 0..self.assignment.trail().len() {
                let var = self.assignment.trail()[position].var();
                self.assignment.origins[var].explanation = 0;
            }
        }
    }

    fn minimize(&mut self, theory: &mut impl Theory) {
        let mut learnt = std::mem::take(&mut self.analyzer.learnt);
        self.analyzer.stamp += 1;
        for &lit in &learnt[1..] {
            self.analyzer.stamp_level(self.assignment.level_of(lit));
        }
        let asserting = learnt[0];
        learnt.retain(|&lit| lit == asserting || !self.is_implied_by_clause(lit.var(), theory));
        self.analyzer.learnt = learnt;
    }

    /// Whether every chain of reasons from `start` ends in other literals of the learnt clause.
    fn is_implied_by_clause(&mut self, start: Var, theory: &mut impl Theory) -> bool {
        if self.assignment.origins[start].reason == Reason::Decision {
            return false;
        }
        self.fetch_explanation(start, theory);
        let (mut var, mut next) = (start, 0);
        loop {
            let Some(&cause) = self.antecedents(var).get(next as usize) else {
                let Some(parent) = self.analyzer.path.pop() else { return true };
                self.analyzer.mark(var, Mark::Covered);
                (var, next) = parent;
                continue;
            };
            next += 1;
            let (origin, mark) = (self.assignment.origins[cause.var()], self.analyzer.marks[cause.var()]);
            if mark == Mark::Covered || origin.level <= self.analyzer.guard_level {
                continue;
            }
            self.analyzer.path.push((var, next));
            let level_is_in_clause = self.analyzer.level_stamps[origin.level as usize] == self.analyzer.stamp;
            if mark == Mark::Needed || origin.reason == Reason::Decision || !level_is_in_clause {
                while let Some((var, _)) = self.analyzer.path.pop() {
                    if var != start {
                        self.analyzer.mark(var, Mark::Needed);
                    }
                }
                return false;
            }
            (var, next) = (cause.var(), 0);
            self.fetch_explanation(var, theory);
        }
    }

    /// The levels above `root` whose decisions led to the conflict, if only clauses propagated there.
    pub(super) fn decision_levels_behind(&mut self, root: u32) -> Vec<u32> {
        let (mut levels, mut causes) = (Vec::new(), self.conflict.clone());
        while let Some(lit) = causes.pop() {
            let origin = self.assignment.origins[lit.var()];
            if origin.level > root && self.analyzer.marks[lit.var()] == Mark::Clear {
                self.analyzer.mark(lit.var(), Mark::Covered);
                levels.extend((origin.reason == Reason::Decision).then_some(origin.level));
                causes.extend(self.antecedents(lit.var()));
            }
        }
        self.analyzer.clear_marks();
        levels.sort_unstable();
        levels.dedup();
        levels
    }

    /// Finds the decisions that, with `assumption`, imply its negation.
    pub(super) fn trace_failed_assumption(&mut self, assumption: Lit, theory: &mut impl Theory) {
        self.failed_assumptions.push(assumption);
        let mut guard_level = 0;
        self.analyzer.mark(assumption.var(), Mark::Covered);
        let mut next = 0;
        while let Some(&var) = self.analyzer.marked.get(next) {
            next += 1;
            let origin = self.assignment.origins[var];
            if origin.level <= self.guards {
                guard_level = guard_level.max(origin.level);
            } else if origin.reason == Reason::Decision {
                self.failed_assumptions.push(var.lit(self.assignment.is_true(var.lit(true))));
            } else {
                self.fetch_explanation(var, theory);
                for index in 0..self.antecedents(var).len() {
                    let cause = self.antecedents(var)[index].var();
                    if self.analyzer.marks[cause] == Mark::Clear {
                        self.analyzer.mark(cause, Mark::Covered);
                    }
                }
            }
        }
        self.failed_assumptions
            .extend(guard_level.checked_sub(1).map(|guard| self.assumptions[guard as usize]));
        self.analyzer.clear_marks();
    }
}
