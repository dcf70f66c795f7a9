//! The optional proof log: each clause, and the resolution chain behind each learnt one.
//!
//! Clauses are recognised by their literals, so the search keeps no identifiers and pays nothing while
//! the log is off. A clause that the search uses without having added or learnt it must be the theory's,
//! and enters the log as a lemma. So whatever else derives or shortens a clause must tell the log, or be
//! off while there is one. Searches with guards cannot be logged.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Lit, Solver, Theory, Var};
use crate::index::{IdVec, define_id};
use crate::meter::Charge;

define_id! {
    /// Above the ids of the entries that it is derived from.
    pub struct EntryId;
}

#[derive(Clone)]
pub enum Source {
    /// Added under this tag.
    Input(u32),
    /// Added without a tag, or a conflict or explanation of the theory.
    Lemma,
    /// The first clause, resolved in turn with each other on a literal of that other.
    Chain(EntryId, Box<[(Lit, EntryId)]>),
}

#[derive(Clone)]
pub struct Entry {
    /// Ascending.
    pub lits: Arc<[Lit]>,
    pub source: Source,
}

#[derive(Clone, Default)]
pub struct Log {
    pub entries: IdVec<EntryId, Entry>,
    /// Given to the clauses that are added from now on.
    pub tag: Option<u32>,
    /// Keyed as the search holds them: an added clause lacks the literals that were false for good.
    known: FxHashMap<Arc<[Lit]>, EntryId>,
    /// The unit clause of each of the first `fact_count` literals of the trail.
    facts: IdVec<Var, Option<EntryId>>,
    fact_count: usize,
    /// `visits[var] == stamp` once the current chain has dealt with `var`.
    visits: IdVec<Var, u64>,
    stamp: u64,
    scratch: Vec<Lit>,
    charge: Charge,
}

impl Log {
    /// The entry of a clause; `source` is that of a new one.
    fn enter(&mut self, lits: impl IntoIterator<Item = Lit>, source: Source) -> EntryId {
        self.scratch.clear();
        self.scratch.extend(lits);
        self.scratch.sort_unstable();
        self.scratch.dedup();
        if let Some(&id) = self.known.get(&self.scratch[..]) {
            return id;
        }
        let lits: Arc<[Lit]> = self.scratch[..].into();
        // Its chain, its key and its slot in the table take about twice as much again.
        self.charge.add(3 * (size_of_val(&*lits) + size_of::<Arc<[Lit]>>()));
        let id = self.entries.push(Entry { lits: Arc::clone(&lits), source });
        self.known.insert(lits, id);
        id
    }

    fn is_first_visit(&mut self, var: Var) -> bool {
        std::mem::replace(self.visits.grow_to(var), self.stamp) != self.stamp
    }
}

impl Solver {
    /// Must come before the first clause.
    pub fn start_log(&mut self) {
        self.log = Some(Box::default());
    }

    pub fn tag_clauses(&mut self, tag: Option<u32>) {
        self.log.iter_mut().for_each(|log| log.tag = tag);
    }

    /// Ends the log. If the clauses alone are unsatisfiable, it comes with the entry of the empty clause.
    pub fn finish_log(&mut self, theory: &mut impl Theory) -> (Log, Option<EntryId>) {
        let mut log = *self.log.take().unwrap_or_default();
        let root = self.refuted.then(|| {
            self.log_facts(&mut log, theory);
            let added = log.known.get(&[][..]).copied();
            let conflict = self.conflict.iter().map(|&lit| !lit);
            let first = added.unwrap_or_else(|| log.enter(conflict, Source::Lemma));
            self.log_chain(&mut log, first, &[], theory)
        });
        (log, root)
    }

    #[cold]
    pub(super) fn log_added(&mut self, lits: &[Lit]) {
        let Some(log) = &mut self.log else { return };
        let id = log.enter(lits.iter().copied(), log.tag.map_or(Source::Lemma, Source::Input));
        let kept = log.entries[id].lits.iter().copied().filter(|&lit| !self.assignment.is_fact(!lit));
        log.known.entry(kept.collect()).or_insert(id);
    }

    /// Before the jump back, while the reasons behind `learnt` still stand.
    #[cold]
    pub(super) fn log_learnt(&mut self, learnt: &[Lit], theory: &mut impl Theory) {
        let Some(mut log) = self.log.take() else { return };
        self.log_facts(&mut log, theory);
        let first = log.enter(self.conflict.iter().map(|&lit| !lit), Source::Lemma);
        self.log_chain(&mut log, first, learnt, theory);
        self.log = Some(log);
    }

    fn log_facts(&mut self, log: &mut Log, theory: &mut impl Theory) {
        while let Some(&fact) = self.assignment.trail().get(log.fact_count)
            && self.assignment.is_fact(fact)
        {
            let reason = self.log_reason(log, fact, theory);
            *log.facts.grow_to(fact.var()) = Some(self.log_chain(log, reason, &[fact], theory));
            log.fact_count += 1;
        }
    }

    fn log_reason(&mut self, log: &mut Log, lit: Lit, theory: &mut impl Theory) -> EntryId {
        if let Some(&Some(unit)) = log.facts.get(lit.var()) {
            return unit;
        }
        self.fetch_explanation(lit.var(), theory);
        log.enter(self.antecedents(lit.var()).iter().copied().chain([lit]), Source::Lemma)
    }

    /// Resolves `first` with reasons until only literals of `goal` are left.
    fn log_chain(
        &mut self,
        log: &mut Log,
        first: EntryId,
        goal: &[Lit],
        theory: &mut impl Theory,
    ) -> EntryId {
        log.stamp += 1;
        for lit in goal {
            log.is_first_visit(lit.var());
        }
        // A depth-first search leaves each reason after those of its antecedents: the chain, backwards.
        let mut steps: Vec<(Lit, EntryId)> = Vec::new();
        let mut path: Vec<(Option<Lit>, EntryId, usize)> = vec![(None, first, 0)];
        while let Some((pivot, clause, next)) = path.pop() {
            let Some(&lit) = log.entries[clause].lits.get(next) else {
                steps.extend(pivot.map(|pivot| (pivot, clause)));
                continue;
            };
            path.push((pivot, clause, next + 1));
            if log.is_first_visit(lit.var()) {
                path.push((Some(!lit), self.log_reason(log, !lit, theory), 0));
            }
        }
        if steps.is_empty() {
            return first;
        }
        let mut lits = goal.to_vec();
        lits.sort_unstable();
        let lits: Arc<[Lit]> = lits.into();
        let source = Source::Chain(first, steps.into_iter().rev().collect());
        let id = log.entries.push(Entry { lits: Arc::clone(&lits), source });
        log.known.entry(lits).or_insert(id);
        id
    }
}
