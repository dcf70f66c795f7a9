//! The state of one objective during a search.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::cores::CoreSearch;
use super::{Control, Cost, Event, Extended, Outcome, Progress, Sense, Status};
use crate::num::Rational;
use crate::options::Options;
use crate::term::Model;

#[derive(Clone, Default)]
pub struct Counters {
    pub models: u64,
    pub linear_steps: u64,
    pub binary_steps: u64,
    pub tightenings: u64,
    pub cores: u64,
    /// The paper's split of the time: until the first model, until the last, and after it.
    first_solution: Duration,
    improvement: Duration,
    proof: Duration,
}

/// All values are costs. Invariant: `model` reaches or approaches `best`, and nothing is below `lower`.
#[derive(Clone)]
pub struct Record {
    index: usize,
    pub cost: Cost,
    /// The user's bounds: the cost is at least the first and below the second.
    pub range: [Extended; 2],
    pub best: Extended,
    pub model: Option<Arc<Model>>,
    pub lower: Extended,
    /// Set once the search for this objective is over.
    pub result: Option<Status>,
    /// Where an interrupted core-guided search stands.
    pub cores: Option<CoreSearch>,
    pub counters: Counters,
    /// Time up to here has been counted.
    clock: Instant,
}

impl Record {
    /// `bounds` are the user's lower and upper bound on the term. The better of the two is weak.
    pub fn new(index: usize, cost: Cost, bounds: [Option<Rational>; 2], started: Instant) -> Self {
        let [lower, upper] = bounds.map(|bound| bound.map(|bound| cost.oriented(&bound.into())));
        let (least, greatest) = if cost.sense == Sense::Minimize { (lower, upper) } else { (upper, lower) };
        let range = [least.unwrap_or(Extended::MinusInfinity), greatest.unwrap_or(Extended::PlusInfinity)];
        let (lower, best, counters) = (range[0].clone(), Extended::PlusInfinity, Counters::default());
        Self {
            index,
            cost,
            range,
            best,
            model: None,
            lower,
            result: None,
            cores: None,
            counters,
            clock: started,
        }
    }

    pub fn is_open(&self) -> bool {
        self.result.is_none()
    }

    pub fn has_user_bounds(&self) -> bool {
        self.range != [Extended::MinusInfinity, Extended::PlusInfinity]
    }

    pub fn would_improve(&self, value: &Extended) -> bool {
        self.is_open() && *value < self.best && self.range[0] <= *value && *value < self.range[1]
    }

    /// Counts the time since the last model as proof, until another model shows that it was not.
    pub fn pause(&mut self) {
        if self.is_open() {
            self.counters.proof += std::mem::replace(&mut self.clock, Instant::now()).elapsed();
        }
    }

    pub fn resume(&mut self) {
        self.clock = Instant::now();
    }

    pub fn improve(
        &mut self,
        value: Extended,
        model: Arc<Model>,
        options: &Options,
        control: &mut Control<'_>,
    ) {
        self.pause();
        let spent = std::mem::take(&mut self.counters.proof);
        *if self.model.is_none() {
            &mut self.counters.first_solution
        } else {
            &mut self.counters.improvement
        } += spent;
        self.counters.models += 1;
        (self.best, self.model) = (value, Some(model));
        control.set_patient(false);
        self.report(Event::Improved, control);
        self.close_if_done(options, control);
    }

    /// An approximate result is only held as a bound, so the model of the last objective may beat it.
    pub fn catch_up_with(&mut self, model: &Arc<Model>) {
        if self.result == Some(Status::Approximate)
            && let Some(cost) = self.cost.of_model(model).map(Extended::from).filter(|cost| *cost < self.best)
        {
            (self.best, self.model) = (cost, Some(Arc::clone(model)));
        }
    }

    /// Notes that no model is both better than the best and below `bound`.
    pub fn raise_lower(&mut self, bound: Extended, options: &Options, control: &mut Control<'_>) {
        let bound = bound.min(self.best.clone());
        if self.is_open() && bound > self.lower {
            self.lower = bound;
            self.report(Event::LowerRaised, control);
            self.close_if_done(options, control);
        }
    }

    fn close_if_done(&mut self, options: &Options, control: &mut Control<'_>) {
        let is_near = self.best.finite().zip(self.lower.finite()).is_some_and(|(best, lower)| {
            let gap = best - lower;
            gap < options.abort_interval || gap < &options.abort_tolerance * best.abs()
        });
        let status = match self.model {
            None if self.lower >= self.range[1] => Status::Unsat,
            Some(_) if self.lower >= self.best => Status::Optimal,
            Some(_) if is_near => Status::Approximate,
            _ => return,
        };
        self.pause();
        self.result = Some(status);
        self.report(Event::End(status), control);
    }

    /// The lower and upper bound on the user's term.
    fn bounds(&self) -> (Extended, Extended) {
        let worst =
            if self.result == Some(Status::Unsat) { &self.best } else { (&self.best).min(&self.range[1]) };
        let (proved, reached) = (self.cost.oriented(&self.lower), self.cost.oriented(worst));
        if self.cost.sense == Sense::Minimize { (proved, reached) } else { (reached, proved) }
    }

    pub fn report(&self, event: Event, control: &mut Control<'_>) {
        let ((lower, upper), best) = (self.bounds(), self.cost.oriented(&self.best));
        let mut progress =
            Progress { objective: self.index, event, best, lower, upper, model: self.model.clone() };
        control.report(&mut progress);
    }

    pub fn outcome(&self) -> Outcome {
        let unfinished = if self.model.is_some() { Status::Partial } else { Status::Unknown };
        let Counters {
            models,
            linear_steps,
            binary_steps,
            tightenings,
            cores,
            first_solution,
            improvement,
            proof,
        } = self.counters;
        // Without a model, all the time went into looking for the first.
        let (first_solution, proof) =
            if self.model.is_some() { (first_solution, proof) } else { (proof, Duration::ZERO) };
        let counts = [
            ("models", models),
            ("linear_steps", linear_steps),
            ("binary_steps", binary_steps),
            ("tightenings", tightenings),
            ("cores", cores),
        ];
        let times = [
            ("first_solution_seconds", first_solution),
            ("improvement_seconds", improvement),
            ("proof_seconds", proof),
        ];
        let counts = counts.map(|(name, count)| (name, count.to_string()));
        let times = times.map(|(name, time)| (name, format!("{:.6}", time.as_secs_f64())));
        let (lower, upper) = self.bounds();
        Outcome {
            status: self.result.unwrap_or(unfinished),
            best: self.cost.oriented(&self.best),
            lower,
            upper,
            model: self.model.clone(),
            statistics: counts.into_iter().chain(times).collect(),
        }
    }
}
