//! Core-guided search for a cost that is a sum of penalties (OLL: Morgado, Dodaro and Marques-Silva,
//! 2014), with stratification and hardening.
//!
//! Invariant: in every model, the cost is at least `floor`, plus the weights of the wishes that fail,
//! plus what the cores in `unrelaxed` and the counters' further outputs would add. So a model that
//! grants all wishes while no core is unrelaxed costs exactly `floor`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cost::Penalties;
use super::totalizer::Totalizer;
use super::{Extended, Interrupted, Search};
use crate::encode::{Engine, Signal};
use crate::num::Rational;
use crate::sat::{Allowance, Event, Lit, Monitor};

/// Conflicts to spend on finding out whether one member of a core is needed.
const SHRINKING_CONFLICTS: u64 = 5;

/// Larger cores are left as they are.
const LARGEST_SHRUNK_CORE: usize = 100;

/// A penalty that we would like not to pay.
#[derive(Clone)]
struct Wish {
    penalty: Signal,
    /// Implies that the penalty is not due.
    granted: Lit,
    weight: Rational,
    /// If the penalty is "at least this many in that counter".
    counts: Option<(usize, usize)>,
}

#[derive(Clone)]
pub struct CoreSearch {
    wishes: Vec<Wish>,
    positions: FxHashMap<Lit, usize>,
    counters: Vec<Totalizer>,
    /// Cores whose second failure is not yet a wish, with their weights. Waiting for the next model
    /// keeps the cores found until then disjoint and small.
    unrelaxed: Vec<(Vec<Signal>, Rational)>,
    floor: Rational,
    /// Only wishes of at least this weight are assumed.
    threshold: Option<Rational>,
}

impl CoreSearch {
    fn new(penalties: &Penalties, engine: &mut Engine) -> Self {
        let mut search = Self {
            wishes: Vec::new(),
            positions: FxHashMap::default(),
            counters: Vec::new(),
            unrelaxed: Vec::new(),
            floor: penalties.base.clone(),
            threshold: None,
        };
        penalties.due.iter().for_each(|(penalty, weight)| search.wish(*penalty, weight, None, engine));
        search.lower_threshold();
        search
    }

    fn wish(
        &mut self,
        penalty: Signal,
        weight: &Rational,
        counts: Option<(usize, usize)>,
        engine: &mut Engine,
    ) {
        if penalty == Signal::FALSE {
            return;
        }
        let granted = engine.literal(!penalty);
        match self.positions.get(&granted).filter(|&&position| self.wishes[position].counts == counts) {
            Some(&position) => self.wishes[position].weight += weight,
            None => {
                self.positions.insert(granted, self.wishes.len());
                self.wishes.push(Wish { penalty, granted, weight: weight.clone(), counts });
            }
        }
    }

    fn is_assumed(&self, wish: &Wish) -> bool {
        self.threshold.as_ref().is_some_and(|threshold| wish.weight >= *threshold)
    }

    /// Admits the next stratum: all wishes of at least half the heaviest weight left out. False if
    /// none was left out.
    fn lower_threshold(&mut self) -> bool {
        let left_out = self.wishes.iter().filter(|wish| wish.weight.is_positive() && !self.is_assumed(wish));
        let Some(heaviest) = left_out.map(|wish| &wish.weight).max() else { return false };
        self.threshold = Some(heaviest * Rational::ratio(1, 2));
        true
    }

    /// One of these wishes must fail, so their least weight is paid for certain.
    fn pay(&mut self, core: &[usize], engine: &mut Engine) {
        let Some(weight) = core.iter().map(|&member| self.wishes[member].weight.clone()).min() else {
            return;
        };
        self.floor += &weight;
        for &member in core {
            self.wishes[member].weight -= &weight;
            if let Some((counter, count)) = self.wishes[member].counts {
                self.wish_for_fewer(counter, count + 1, &weight, engine);
            }
        }
        if core.len() > 1 {
            self.unrelaxed.push((core.iter().map(|&member| self.wishes[member].penalty).collect(), weight));
        }
    }

    fn wish_for_fewer(&mut self, counter: usize, count: usize, weight: &Rational, engine: &mut Engine) {
        let penalty = self.counters[counter].at_least(count, engine);
        self.wish(penalty, weight, Some((counter, count)), engine);
    }

    /// False if there was nothing to relax.
    fn relax(&mut self, engine: &mut Engine) -> bool {
        let cores = std::mem::take(&mut self.unrelaxed);
        for (penalties, weight) in &cores {
            self.counters.push(Totalizer::new(penalties));
            self.wish_for_fewer(self.counters.len() - 1, 2, weight, engine);
        }
        !cores.is_empty()
    }

    /// A wish whose failure alone would reach the best cost holds in every better model.
    fn harden(&mut self, best: &Extended, engine: &mut Engine) {
        let Some(gap) = best.finite().map(|best| best - &self.floor) else { return };
        for wish in self.wishes.iter_mut().filter(|wish| wish.weight.is_positive() && wish.weight >= gap) {
            wish.weight = Rational::ZERO;
            engine.add_clause(&[wish.granted]);
        }
    }

    fn assume(&self, members: &[usize], engine: &mut Engine) {
        engine.assume(&members.iter().map(|&member| self.wishes[member].granted).collect::<Vec<Lit>>());
    }

    /// The members that the engine has just blamed, one for each literal.
    fn blamed(&self, members: &[usize], engine: &Engine) -> Vec<usize> {
        let mut failed: FxHashSet<Lit> = engine.sat.failed_assumptions().iter().copied().collect();
        members.iter().copied().filter(|&member| failed.remove(&self.wishes[member].granted)).collect()
    }

    /// Drops members that are not needed, lightest first, as far as a few conflicts can tell.
    fn shrink(&self, mut core: Vec<usize>, engine: &mut Engine, monitor: &mut dyn Monitor) -> Vec<usize> {
        if core.len() > LARGEST_SHRUNK_CORE {
            return core;
        }
        core.sort_by(|&a, &b| self.wishes[b].weight.cmp(&self.wishes[a].weight));
        for candidate in core.clone().into_iter().rev() {
            let rest: Vec<usize> = core.iter().copied().filter(|&member| member != candidate).collect();
            if rest.is_empty() || rest.len() == core.len() {
                continue;
            }
            self.assume(&rest, engine);
            if engine.search(&mut Allowance { conflicts: SHRINKING_CONFLICTS, outer: monitor })
                == Event::Unsat
            {
                core = self.blamed(&rest, engine);
            }
        }
        core
    }
}

impl Search<'_, '_> {
    /// Closes an objective that is a sum of penalties. Its clauses go into the innermost scope.
    pub(super) fn run_core_guided(&mut self, objective: usize) -> Result<(), Interrupted> {
        let record = &mut self.records[objective];
        let penalties = record.cost.penalties.as_ref().expect("a sum of penalties");
        let mut search = record.cores.take().unwrap_or_else(|| CoreSearch::new(penalties, self.engine));
        let result = self.extract_cores(objective, &mut search);
        self.records[objective].cores = result.is_err().then_some(search);
        result
    }

    fn extract_cores(&mut self, objective: usize, search: &mut CoreSearch) -> Result<(), Interrupted> {
        loop {
            let record = &mut self.records[objective];
            record.raise_lower(search.floor.clone().into(), self.options, self.control);
            if !record.is_open() {
                return Ok(());
            }
            search.harden(&record.best, self.engine);
            let members: Vec<usize> =
                (0..search.wishes.len()).filter(|&at| search.is_assumed(&search.wishes[at])).collect();
            // The best model fails some wishes, so its phases would lead the wrong way.
            self.engine.sat.clear_target();
            search.assume(&members, self.engine);
            if self.solve_and_minimize(objective)? {
                let has_more = search.relax(self.engine) || search.lower_threshold();
                assert!(
                    has_more || !self.records[objective].is_open(),
                    "a model that grants every wish is optimal"
                );
                continue;
            }
            let core = search.shrink(search.blamed(&members, self.engine), self.engine, self.control);
            if core.is_empty() {
                self.records[objective].raise_lower(Extended::PlusInfinity, self.options, self.control);
            }
            self.records[objective].counters.cores += 1;
            search.pay(&core, self.engine);
        }
    }
}
