//! Counts the steps that explanations take, to find those worth atoms of their own (dynamic
//! Ackermannization: de Moura and Bjørner, 2008).
//!
//! Clauses over the input's atoms alone can need exponentially many conflicts, as on a chain of
//! diamonds. An atom for an intermediate equality lets one clause cover every way of deriving it.

use rustc_hash::FxHashMap;

use super::Node;

/// A step is ripe once it has been taken this often.
const TRANSITIVITY_THRESHOLD: u32 = 8;
const CONGRUENCE_THRESHOLD: u32 = 64;

/// So many shortcuts are granted at once, and one more for each `STEPS_PER_SHORTCUT` steps counted.
const FREE_SHORTCUTS: u64 = 1000;
const STEPS_PER_SHORTCUT: u64 = 1000;

/// Counting starts afresh when this many different steps have been seen.
const CAPACITY: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shortcut {
    /// The two nodes were equal by way of a third.
    Transitivity(Node, Node),
    /// The two applications were equal because their arguments were.
    Congruence(Node, Node),
}

#[derive(Clone)]
pub struct Usage {
    is_enabled: bool,
    counts: FxHashMap<Shortcut, u32>,
    steps: u64,
    granted: u64,
    pub ripe: Vec<Shortcut>,
}

impl Usage {
    pub fn new(is_enabled: bool) -> Self {
        Self { is_enabled, counts: FxHashMap::default(), steps: 0, granted: 0, ripe: Vec::new() }
    }

    #[inline]
    pub fn count(&mut self, step: Shortcut) {
        self.steps += 1;
        if !self.is_enabled || self.granted >= FREE_SHORTCUTS + self.steps / STEPS_PER_SHORTCUT {
            return;
        }
        if self.counts.len() >= CAPACITY {
            self.counts.clear();
        }
        let threshold = match step {
            Shortcut::Transitivity(..) => TRANSITIVITY_THRESHOLD,
            Shortcut::Congruence(..) => CONGRUENCE_THRESHOLD,
        };
        let count = self.counts.entry(step).or_default();
        *count = count.saturating_add(1);
        if *count == threshold {
            self.granted += 1;
            self.ripe.push(step);
        }
    }
}
