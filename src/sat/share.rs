//! Lemmas for and from copies of this solver.
//!
//! The variables that existed when the copies were made are *common*: they mean the same in each. A lemma over
//! those holds in every copy, provided that the guards which it names still mean the same too.

use super::{Lit, Solver};
use crate::index::Id;

const LONGEST_SHARED: usize = 100;

/// Clauses, each after its length and its glue.
#[derive(Clone, Default)]
pub struct Lemmas(Vec<Lit>);

impl Lemmas {
    fn push(&mut self, lits: &[Lit], glue: u32) {
        self.0.extend([Lit(lits.len() as u32), Lit(glue)].iter().chain(lits));
    }

    fn iter(&self) -> impl Iterator<Item = (&[Lit], u32)> {
        let mut rest = &self.0[..];
        std::iter::from_fn(move || {
            let ([length, glue], tail) = rest.split_first_chunk()?;
            let lits;
            (lits, rest) = tail.split_at(length.0 as usize);
            Some((lits, glue.0))
        })
    }

    pub fn append(&mut self, others: &Self) {
        self.0.extend(&others.0);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

#[derive(Clone, Copy)]
pub struct Sharing {
    /// How many variables are common.
    pub common: usize,
    pub largest_glue: u32,
    /// Conflicts from one [`Event::Exchange`](super::Event::Exchange) to the next.
    pub period: u64,
}

#[derive(Clone)]
pub struct Outbox {
    sharing: Sharing,
    lemmas: Lemmas,
    /// In conflicts.
    due: u64,
}

impl Sharing {
    pub fn is_common(&self, lit: Lit) -> bool {
        lit.var().index() < self.common
    }
}

impl Outbox {
    pub fn offer(&mut self, lits: &[Lit], glue: u32) {
        let sharing = &self.sharing;
        let is_short = glue <= sharing.largest_glue && lits.len() <= LONGEST_SHARED;
        if (is_short || glue <= 1) && lits.iter().all(|&lit| sharing.is_common(lit)) {
            self.lemmas.push(lits, glue);
        }
    }

    pub fn is_due(&self, conflicts: u64) -> bool {
        self.due <= conflicts
    }
}

impl Solver {
    pub fn start_sharing(&mut self, sharing: Sharing) {
        debug_assert!(self.log.is_none(), "another solver's lemma has no derivation here");
        self.outbox = Some(Outbox { sharing, lemmas: Lemmas::default(), due: 0 });
    }

    /// It leaves the assignment as it is.
    pub fn stop_sharing(&mut self) {
        self.outbox = None;
        self.cube = super::cube::Cube::default();
        self.follow_target(true);
    }

    /// Brings the next exchange forward to the next fixpoint.
    pub fn hasten_exchange(&mut self) {
        self.outbox.iter_mut().for_each(|outbox| outbox.due = 0);
    }

    /// The lemmas for others since the last call, from which the next period counts.
    pub fn export(&mut self) -> Lemmas {
        let Some(outbox) = &mut self.outbox else { return Lemmas::default() };
        outbox.due = self.statistics.conflicts + outbox.sharing.period;
        std::mem::take(&mut outbox.lemmas)
    }

    /// Gives their number. It may backtrack.
    pub fn import(&mut self, lemmas: &Lemmas) -> u64 {
        lemmas.iter().fold(0, |count, (lits, glue)| {
            self.insert(lits, glue);
            count + 1
        })
    }

    /// Keeps and exports that these literals conflict.
    pub fn rule_out(&mut self, lits: &[Lit]) {
        let clause: Vec<Lit> = lits.iter().map(|&lit| !lit).collect();
        self.outbox.iter_mut().for_each(|outbox| outbox.offer(&clause, 1));
        self.insert(&clause, 1);
    }

    /// A copy has found that these assumptions conflict.
    pub fn accept_failure(&mut self, assumptions: Vec<Lit>) {
        self.rule_out(&assumptions);
        self.failed_assumptions = assumptions;
    }
}
