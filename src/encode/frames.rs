//! Disjunctions whose cases agree on most things, such as "one process moves and the others keep still".
//!
//! Written case by case, each frame condition follows from *which* case holds, and so every lemma names a
//! case that has nothing to do with it. Here exactly one case is selected, and a conjunct that most cases
//! have holds unless one of the few others is selected. Lemmas then say "this process does not move".
//!
//! The selectors are new, so they can always single out one of the cases that hold.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Engine;
use super::circuit::{Gate, Signal};
use super::cnf::Prefix;
use crate::sat::Lit;

const FEWEST_CASES: usize = 4;

/// A conjunct is common if at most one case in this many lacks it.
const CASES_PER_EXCEPTION: usize = 4;

/// Shared conjunctions are read again for each reader, in all at most this many steps for each gate.
const STEPS_PER_GATE: usize = 30;

#[derive(Clone)]
pub struct Frame {
    selectors: Vec<Lit>,
    /// Conjuncts that a selector implies, with whether other clauses may need them too.
    own: Vec<(Lit, Signal, bool)>,
    /// Conjuncts with the selectors of the cases that lack them.
    common: Vec<(Signal, SmallVec<[Lit; 2]>)>,
}

#[derive(Clone, Default)]
pub struct Frames {
    known: FxHashMap<Signal, Arc<Frame>>,
    steps: usize,
}

/// The cases that have a conjunct, ascending, and whether it has other readers.
#[derive(Default)]
struct Holders {
    cases: Vec<usize>,
    is_shared: bool,
}

impl Frames {
    pub fn count(&self) -> u64 {
        self.known.len() as u64
    }

    pub fn contains(&self, disjunction: Signal) -> bool {
        self.known.contains_key(&disjunction)
    }
}

impl Engine {
    fn cases_of(&self, disjunction: Signal) -> Vec<Signal> {
        let (mut cases, mut pending) = (Vec::new(), vec![disjunction]);
        while let Some(signal) = pending.pop() {
            match self.circuit.gate(signal) {
                Gate::And(a, b)
                    if signal == disjunction
                        || signal.is_negated()
                            && self.is_dissolvable(signal)
                            && !self.frames.contains(signal) =>
                {
                    pending.extend([!b, !a])
                }
                _ => cases.push(signal),
            }
        }
        cases
    }

    /// In order of appearance. `None` once too much has been read.
    fn conjuncts_of(&mut self, cases: &[Signal]) -> Option<Vec<(Signal, Holders)>> {
        let (mut conjuncts, mut positions) = (Vec::<(Signal, Holders)>::new(), FxHashMap::default());
        for (case, &root) in cases.iter().enumerate() {
            let mut pending = vec![(root, false)];
            while let Some((signal, is_shared)) = pending.pop() {
                self.frames.steps += 1;
                (self.frames.steps <= STEPS_PER_GATE * self.circuit.len()).then_some(())?;
                let is_shared = is_shared || self.circuit.is_shared(signal);
                if let (Gate::And(a, b), false) = (self.circuit.gate(signal), signal.is_negated()) {
                    pending.extend([(b, is_shared), (a, is_shared)]);
                    continue;
                }
                let position = *positions.entry(signal).or_insert_with(|| {
                    conjuncts.push((signal, Holders::default()));
                    conjuncts.len() - 1
                });
                let holders = &mut conjuncts[position].1;
                holders.cases.extend((holders.cases.last() != Some(&case)).then_some(case));
                holders.is_shared |= is_shared;
            }
        }
        Some(conjuncts)
    }

    /// Gives the disjunction a frame if that saves more clauses than it takes to keep its selectors apart.
    pub(super) fn look_for_frame(&mut self, disjunction: Signal) -> Option<()> {
        let cases = self.cases_of(disjunction);
        let is_conjunction =
            |case: &&Signal| matches!(self.circuit.gate(**case), Gate::And(..)) && !case.is_negated();
        let count =
            Some(cases.len()).filter(|_| cases.iter().filter(is_conjunction).count() >= FEWEST_CASES)?;
        let is_common =
            |entry: &(Signal, Holders)| (count - entry.1.cases.len()) * CASES_PER_EXCEPTION <= count;
        let (common, own): (Vec<_>, Vec<_>) = self.conjuncts_of(&cases)?.into_iter().partition(is_common);
        let saved: usize = common.iter().map(|entry| entry.1.cases.len()).filter(|&held| held < count).sum();
        (2 * saved >= count * count).then_some(())?;

        let selectors: Vec<Lit> = (0..count).map(|_| self.sat.new_var().lit(true)).collect();
        for (position, &selector) in selectors.iter().enumerate() {
            selectors[..position].iter().for_each(|&other| self.sat.add_clause(&[!selector, !other]));
        }
        let own = own.iter().flat_map(|(conjunct, holders)| {
            holders.cases.iter().map(|&case| (selectors[case], *conjunct, holders.is_shared))
        });
        let common = common.iter().map(|(conjunct, holders)| {
            let lacking = (0..count).filter(|case| holders.cases.binary_search(case).is_err());
            (*conjunct, lacking.map(|case| selectors[case]).collect())
        });
        let (own, common) = (own.collect(), common.collect());
        self.frames.known.insert(disjunction, Arc::new(Frame { selectors, own, common }));
        Some(())
    }

    /// The step of [`Self::expand`] for a disjunction that has a frame.
    pub(super) fn expand_frame(&mut self, prefix: &Prefix, disjunction: Signal, write: bool) {
        let frame = Arc::clone(&self.frames.known[&disjunction]);
        frame.selectors.iter().for_each(|&selector| _ = self.sat.require(selector));
        self.write_clause(prefix, &frame.selectors, write);
        for (conjunct, exceptions) in &frame.common {
            let clause: Prefix = exceptions.iter().copied().chain([self.require(*conjunct)]).collect();
            self.write_clause(prefix, &clause, write);
        }
        for &(selector, conjunct, is_shared) in frame.own.iter().rev() {
            if is_shared {
                self.require(conjunct);
            }
            self.emission.tasks.push((smallvec![!selector], conjunct));
        }
    }
}
