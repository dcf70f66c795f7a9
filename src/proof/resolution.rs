//! A resolution proof, and its interpolants by McMillan's rules (2003).
//!
//! A variable is *local* if every input clause of the proof that holds it is in A. An input clause of A gives
//! the disjunction of its other literals, and one of B gives true. A step on a local pivot is a
//! disjunction, and any other a conjunction. As A grows, the results form an inductive sequence if
//! those of each lemma do.

use smallvec::SmallVec;

use super::Work;
use super::formula::{Formula, Formulas};
use crate::error::{Error, ErrorKind, Result};
use crate::index::IdVec;
use crate::sat::{Entry, EntryId, Lit, Log, Source, Var};

pub struct Resolution {
    pub entries: IdVec<EntryId, Entry>,
    /// The entries that the empty clause rests on, ascending, and so ending with it. Empty if there is none.
    pub used: Vec<EntryId>,
    /// The tags of the used input clauses that hold each variable.
    tags: IdVec<Var, SmallVec<[u32; 2]>>,
}

/// What interpolation needs to know besides the proof.
pub trait Cut {
    fn is_in_a(&self, tag: u32) -> bool;

    /// For a variable that only lemmas hold: a tag whose vocabulary covers it.
    fn home(&self, var: Var) -> u32;

    /// A literal that is not local.
    fn literal(&mut self, lit: Lit, formulas: &mut Formulas, work: &mut Work<'_>) -> Result<Formula>;

    /// Between the negations of the lemma's local literals and those of its others.
    fn lemma(
        &mut self,
        id: EntryId,
        is_local: &[bool],
        formulas: &mut Formulas,
        work: &mut Work<'_>,
    ) -> Result<Formula>;
}

impl Resolution {
    pub fn new(log: Log, root: Option<EntryId>) -> Self {
        let entries = log.entries;
        let mut is_used: IdVec<EntryId, bool> = IdVec::filled(false, entries.len());
        root.into_iter().for_each(|root| is_used[root] = true);
        let (mut used, mut tags) = (Vec::new(), IdVec::<Var, SmallVec<[u32; 2]>>::default());
        for (id, entry) in entries.enumerate().rev() {
            if !is_used[id] {
                continue;
            }
            used.push(id);
            match &entry.source {
                Source::Input(tag) => {
                    for lit in entry.lits.iter() {
                        let known = tags.grow_to(lit.var());
                        if known.last() != Some(tag) {
                            known.push(*tag);
                        }
                    }
                }
                Source::Lemma => {}
                Source::Chain(first, steps) => {
                    is_used[*first] = true;
                    steps.iter().for_each(|step| is_used[step.1] = true);
                }
            }
        }
        used.reverse();
        Self { entries, used, tags }
    }

    pub fn root(&self) -> Result<EntryId> {
        let message =
            "there is no refutation: the assertions have a model, and only the objectives rule it out";
        self.used.last().copied().ok_or_else(|| Error::new(ErrorKind::State, message))
    }

    fn is_local(&self, var: Var, cut: &impl Cut) -> bool {
        match self.tags.get(var).filter(|tags| !tags.is_empty()) {
            Some(tags) => tags.iter().all(|&tag| cut.is_in_a(tag)),
            None => cut.is_in_a(cut.home(var)),
        }
    }

    pub fn interpolate(
        &self,
        cut: &mut impl Cut,
        formulas: &mut Formulas,
        work: &mut Work<'_>,
    ) -> Result<Formula> {
        let root = self.root()?;
        let mut partial: IdVec<EntryId, Formula> = IdVec::filled(Formula::TRUE, self.entries.len());
        for &id in &self.used {
            work.poll()?;
            let entry = &self.entries[id];
            partial[id] = match &entry.source {
                Source::Input(tag) if cut.is_in_a(*tag) => {
                    let mut others: Vec<Formula> = Vec::new();
                    for &lit in entry.lits.iter() {
                        if !self.is_local(lit.var(), cut) {
                            others.push(cut.literal(lit, formulas, work)?);
                        }
                    }
                    formulas.junction(false, others)
                }
                Source::Input(_) => Formula::TRUE,
                Source::Lemma => {
                    let is_local: Vec<bool> =
                        entry.lits.iter().map(|lit| self.is_local(lit.var(), cut)).collect();
                    cut.lemma(id, &is_local, formulas, work)?
                }
                Source::Chain(first, steps) => {
                    let (mut operands, mut is_conjunction) = (vec![partial[*first]], true);
                    for &(pivot, other) in steps {
                        let conjoins = !self.is_local(pivot.var(), cut);
                        if partial[other] == Formula::constant(conjoins) {
                            continue;
                        }
                        if conjoins != is_conjunction {
                            operands = vec![formulas.junction(is_conjunction, operands)];
                            is_conjunction = conjoins;
                        }
                        operands.push(partial[other]);
                    }
                    formulas.junction(is_conjunction, operands)
                }
            };
        }
        Ok(partial[root])
    }
}
