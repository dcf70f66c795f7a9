//! Short searches from a blank start, between stretches of the main one.
//!
//! Activities can hold a search in one hard, unsatisfiable corner of a problem that has easy solutions
//! elsewhere. A *scout* forgets activities and phases for a few hundred conflicts. The main search
//! then gets its own back, since a refutation needs them; the scout's clauses stay.

use super::order::Activities;
use super::{Solver, Statistics};
use crate::num::Random;

/// The conflicts of the first scout, and how many more each later one gets.
const FIRST_LENGTH: u64 = 400;
const LENGTH_GROWTH: u64 = 50;

/// The main search runs this many times as long as the scout that follows it.
const MAIN_SHARE: u64 = 3;

#[derive(Clone, Default)]
pub struct Scouts {
    are_forbidden: bool,
    /// The conflicts so far when the current stretch began.
    started: u64,
    /// While a scout runs: the main search's activities and phases.
    shelved: Option<(Activities, Vec<bool>)>,
    random: Random,
}

impl Scouts {
    pub fn is_turn_over(&self, statistics: &Statistics) -> bool {
        let length = FIRST_LENGTH + LENGTH_GROWTH * statistics.scouts;
        let turn = if self.shelved.is_some() { length } else { MAIN_SHARE * length };
        if self.are_forbidden { self.shelved.is_some() } else { statistics.conflicts - self.started >= turn }
    }

    pub fn reseed(&mut self, seed: u64) {
        self.random = Random::new(seed);
    }
}

impl Solver {
    pub fn allow_scouts(&mut self, allowed: bool) {
        self.scouts.are_forbidden = !allowed;
    }

    /// Sends out a scout, or calls it back. Needs the root level.
    pub(super) fn change_turn(&mut self) {
        let scouts = &mut self.scouts;
        scouts.started = self.statistics.conflicts;
        if let Some((activities, phases)) = scouts.shelved.take() {
            self.statistics.scouts += 1;
            self.decider.exchange(activities, phases);
            return;
        }
        // The order of the input and a random one each find solutions that the other misses.
        let shuffles = !self.statistics.scouts.is_multiple_of(2);
        let count = self.assignment.var_count();
        let noise = (0..count)
            .map(|_| if shuffles { f64::from(scouts.random.next()) / f64::from(u32::MAX) } else { 0.0 });
        scouts.shelved =
            Some(self.decider.exchange(Activities::starting_at(noise.collect()), vec![false; count]));
    }
}
