//! Keeps an engine in step with the problem.
//!
//! The engine has one scope for each of the user's scopes that holds an assertion, and may have more
//! on top that belong to the latest check. It is only a cache: dropping it loses what was learnt, and
//! nothing else.

use std::collections::BTreeMap;

use super::check::Unfinished;
use super::problem::Problem;
use crate::encode::{Encoded, Engine};
use crate::optimize::ParetoFront;
use crate::options::{ArithmeticEngine, Options};
use crate::sat::{Lit, Monitor};
use crate::term::Term;

/// The options that an engine is built with.
type Blueprint = (ArithmeticEngine, [bool; 22]);

fn blueprint(options: &Options) -> Blueprint {
    let switches = [
        options.unsat_cores,
        options.pure_literal_filtering,
        options.theory_propagation,
        options.theory_phases,
        options.scouts,
        options.merge_intervals,
        options.substitution,
        options.lift_ite,
        options.switches,
        options.eager_survey,
        options.frames,
        options.extrema,
        options.hull_relaxation,
        options.apart_literals,
        options.overload_check,
        options.edge_finding,
        options.path_bound,
        options.integer_cuts,
        options.integer_equations,
        options.integer_cubes,
        options.euf_propagation,
        options.dynamic_ackermann,
    ];
    (options.arithmetic_engine, switches)
}

/// An engine, and how much of the problem it has been given.
pub struct Loaded {
    pub engine: Engine,
    blueprint: Blueprint,
    assertions: usize,
    /// For each scope of the engine that stands for one of the user's, the depth of that.
    depths: Vec<usize>,
    /// With unsat cores, assertions are assumed rather than asserted; these are their literals.
    pub selectors: Vec<Lit>,
}

/// What the checks have been charged for and have left behind, since the engine was last dropped for good.
#[derive(Default)]
pub struct Footprint {
    pub bytes: i64,
    after_first_check: Option<i64>,
}

#[derive(Default)]
pub struct Backend {
    pub footprint: Footprint,
    pub loaded: Option<Box<Loaded>>,
    /// An interrupted optimization, whose scopes are still open.
    pub unfinished: Option<Unfinished>,
    /// The Pareto points found under these assumptions.
    pub front: (Vec<Term>, ParetoFront),
    /// The counters of engines that were dropped, and of teams.
    totals: BTreeMap<&'static str, u64>,
}

impl Loaded {
    /// Closes the scopes of the latest check.
    pub fn unwind(&mut self) {
        self.engine.pop_to(self.depths.len());
        self.engine.sat.clear_target();
    }

    fn catch_up(&mut self, problem: &Problem, with_cores: bool, monitor: &mut dyn Monitor) -> Encoded<()> {
        self.unwind();
        while self.assertions < problem.assertions.len() {
            let (depth, end) = problem.scope_of(self.assertions);
            if depth > self.depths.last().copied().unwrap_or(0) {
                self.engine.push();
                self.depths.push(depth);
            }
            // Clauses are cheapest to add, and simplify most, with no decision made.
            self.engine.assume(&[]);
            let batch = &problem.assertions[self.assertions..end];
            if with_cores {
                for &assertion in batch {
                    self.selectors.push(self.engine.encode_formula(assertion, monitor)?);
                }
            } else {
                self.engine.assert(batch, monitor)?;
            }
            self.assertions = end;
        }
        Ok(())
    }

    fn counters(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.engine.statistics()
    }
}

impl Backend {
    /// The problem is about to change.
    pub fn forget_progress(&mut self) {
        self.unfinished = None;
        self.front.1.clear();
    }

    /// After a pop.
    pub fn retract(&mut self, problem: &Problem) {
        if let Some(loaded) = &mut self.loaded {
            loaded.depths.truncate(loaded.depths.partition_point(|&depth| depth <= problem.depth()));
            loaded.assertions = loaded.assertions.min(problem.assertions.len());
            loaded.selectors.truncate(loaded.assertions);
            loaded.unwind();
        }
    }

    pub fn drop_engine(&mut self) {
        self.unfinished = None;
        let loaded = self.loaded.take();
        self.count(loaded.iter().flat_map(|loaded| loaded.counters()));
    }

    pub fn count(&mut self, counters: impl Iterator<Item = (&'static str, u64)>) {
        counters.for_each(|(name, count)| *self.totals.entry(name).or_default() += count);
    }

    /// Drops an engine that was built with other options, or that has used up half of the room that the
    /// memory limit left it when it was new. So the leftovers of earlier checks do not starve a later one.
    pub fn respect(&mut self, options: &Options) {
        let Footprint { bytes, after_first_check } = self.footprint;
        let is_bloated = options.memory_limit.zip(after_first_check).is_some_and(|(limit, first)| {
            self.unfinished.is_none() && u64::try_from(2 * bytes - first).is_ok_and(|used| used > limit)
        });
        if is_bloated || self.loaded.as_ref().is_some_and(|loaded| loaded.blueprint != blueprint(options)) {
            self.drop_engine();
            self.footprint = Footprint::default();
        }
    }

    /// After each check.
    pub fn note_growth(&mut self, bytes: i64) {
        if self.loaded.is_none() {
            self.footprint = Footprint::default();
            return;
        }
        self.footprint.bytes = (self.footprint.bytes + bytes).max(0);
        self.footprint.after_first_check.get_or_insert(self.footprint.bytes);
    }

    /// Gives the engine all assertions, with no other scope open.
    pub fn load(
        &mut self,
        problem: &Problem,
        options: &Options,
        monitor: &mut dyn Monitor,
    ) -> Encoded<&mut Loaded> {
        if let Some(loaded) = &mut self.loaded {
            loaded.catch_up(problem, options.unsat_cores, monitor)?;
            if loaded.engine.is_cluttered() {
                self.drop_engine();
            }
        }
        let loaded = self.loaded.get_or_insert_with(|| {
            let (mut engine, blueprint) = (Engine::new(options), blueprint(options));
            engine.sat.seed(options.seed);
            Box::new(Loaded { engine, blueprint, assertions: 0, depths: Vec::new(), selectors: Vec::new() })
        });
        loaded.catch_up(problem, options.unsat_cores, monitor)?;
        Ok(loaded)
    }

    pub fn statistics(&self) -> Vec<(&'static str, String)> {
        let mut totals = self.totals.clone();
        for (name, count) in self.loaded.iter().flat_map(|loaded| loaded.counters()) {
            *totals.entry(name).or_default() += count;
        }
        let engine =
            self.loaded.as_ref().map_or("none", |loaded| loaded.engine.theories.arithmetic.engine_name());
        let counters = totals.into_iter().map(|(name, count)| (name, count.to_string()));
        [("arithmetic_engine", engine.to_owned())].into_iter().chain(counters).collect()
    }
}
