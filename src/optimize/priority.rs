//! Runs the objectives of one check: each on its own (box), in order (lex), or to a Pareto point.
//!
//! An interrupted run keeps its scopes open, and a later one goes on inside them, so that every
//! clause learnt under its bounds still counts.

use super::{Control, Event, Extended, Interrupted, Record, Search, Status};
use crate::encode::{Engine, Signal};
use crate::options::{Options, Priority, Schema};
use crate::sat::Lit;
use crate::term::Model;

/// The costs of the Pareto points reported so far.
pub type ParetoFront = Vec<Vec<Extended>>;

pub struct Optimization {
    pub records: Vec<Record>,
    priority: Priority,
    assumptions: Vec<Lit>,
    /// Set once there is a first solution: the depth of the scope that holds for all objectives.
    base: Option<usize>,
    /// Lex and Pareto: the objectives before this one are fixed at their optima.
    stage: usize,
    /// Box: the objectives whose bounds are in the scopes above `base`.
    group: Vec<usize>,
}

impl Optimization {
    /// The engine must have a scope open that the caller closes when it is done with this.
    pub fn new(records: Vec<Record>, priority: Priority, assumptions: Vec<Lit>) -> Self {
        let priority = if records.len() == 1 { Priority::Box } else { priority };
        Self { records, priority, assumptions, base: None, stage: 0, group: Vec::new() }
    }

    /// Whether the assertions and assumptions have a model; if not, the engine has their core.
    pub fn run(
        &mut self,
        engine: &mut Engine,
        front: &ParetoFront,
        options: &Options,
        control: &mut Control<'_>,
    ) -> Result<bool, Interrupted> {
        let mut records = std::mem::take(&mut self.records);
        control.set_patient(control.is_patient() && records.iter().all(|record| record.model.is_none()));
        records
            .iter()
            .filter(|record| record.is_open())
            .for_each(|record| record.report(Event::Start, control));
        // The records outlive an abort: each changes from one true state to the next in a single step.
        let result = control.abortable(|control| {
            self.advance(&mut Search::new(engine, &mut records, options, control), front)
        });
        records.iter_mut().for_each(Record::pause);
        self.records = records;
        result.unwrap_or(Err(Interrupted))
    }

    fn advance(&mut self, search: &mut Search<'_, '_>, front: &ParetoFront) -> Result<bool, Interrupted> {
        let is_box = self.priority == Priority::Box;
        search.eligible = if is_box { (0..search.records.len()).collect() } else { vec![self.stage] };
        if self.base.is_none() && !self.start(search, front)? {
            search.give_up_all();
            return Ok(false);
        }
        let base = *self.base.get_or_insert(search.engine.depth());
        if is_box { self.run_box(search, base) } else { self.run_lex(search, base) }?;
        Ok(true)
    }

    /// Finds a first solution under the real assumptions, so that a failure has a core, and then
    /// opens a scope in which they are facts.
    fn start(&mut self, search: &mut Search<'_, '_>, front: &ParetoFront) -> Result<bool, Interrupted> {
        if self.priority != Priority::Box {
            (0..search.records.len()).for_each(|objective| search.assert_user_bounds(objective));
        }
        for point in front {
            let gains =
                search.records.iter().zip(point).map(|(record, cost)| record.cost.below(search.engine, cost));
            let gains: Vec<Signal> = gains.collect();
            search.engine.assert_any(&gains);
        }
        search.engine.assume(&self.assumptions);
        if !search.solve_and_minimize(0)? {
            return Ok(false);
        }
        search.engine.push();
        self.assumptions.iter().for_each(|&assumption| search.engine.add_clause(&[assumption]));
        if let (Priority::Pareto, Some(model)) = (self.priority, search.records[0].model.clone()) {
            // The best point in lex order among those that dominate a model is on the front.
            (1..search.records.len()).for_each(|objective| search.hold(objective, &model));
        }
        Ok(true)
    }

    fn run_box(&mut self, search: &mut Search<'_, '_>, base: usize) -> Result<(), Interrupted> {
        // Unfiltered, the bound of an objective that does not improve would cap the others, and two
        // unbounded ones could take turns for ever.
        let may_share = search.options.schema == Schema::Inline && search.options.pure_literal_filtering;
        let (together, apart): (Vec<usize>, Vec<usize>) = (0..search.records.len()).partition(|&objective| {
            let record = &search.records[objective];
            may_share
                && !record.has_user_bounds()
                && record.cost.penalties.is_none()
                && record.cost.bits.is_none()
        });
        for group in [&together[..]].into_iter().chain(apart.chunks(1)) {
            if group.iter().all(|&objective| !search.records[objective].is_open()) {
                continue;
            }
            if self.group != group {
                search.engine.pop_to(base);
                self.group.iter().for_each(|&objective| search.records[objective].cores = None);
                self.group = group.to_vec();
            }
            search.optimize(group)?;
        }
        Ok(())
    }

    fn run_lex(&mut self, search: &mut Search<'_, '_>, base: usize) -> Result<(), Interrupted> {
        while self.stage < search.records.len() {
            search.eligible = vec![self.stage];
            search.optimize(&[self.stage])?;
            let model = search.records[self.stage].model.clone();
            search.engine.pop_to(base);
            let Some(model) = model else {
                search.give_up_all();
                break;
            };
            if self.stage + 1 == search.records.len() {
                search.records[..self.stage].iter_mut().for_each(|earlier| earlier.catch_up_with(&model));
            }
            search.hold(self.stage, &model);
            self.stage += 1;
            if let Some(next) = search.records.get_mut(self.stage)
                && let Some(cost) = next.cost.of_model(&model)
            {
                next.improve(cost.into(), model, search.options, search.control);
            }
        }
        Ok(())
    }
}

impl Search<'_, '_> {
    /// Closes a group of objectives, inside new scopes that the caller pops.
    fn optimize(&mut self, group: &[usize]) -> Result<(), Interrupted> {
        self.engine.push();
        group.iter().for_each(|&objective| self.assert_user_bounds(objective));
        self.engine.aim_at(self.records[group[0]].cost.direction().filter(|_| group.len() == 1));
        match self.options.schema {
            _ if self.records[group[0]].cost.penalties.is_some() => self.run_core_guided(group[0]),
            _ if self.records[group[0]].cost.bits.is_some() => self.run_bitwise(group[0]),
            Schema::Inline => self.together(|search| search.run_inline(group).map(Some)).map(drop),
            Schema::Offline => group.iter().try_for_each(|&objective| self.run_offline(objective)),
        }
    }

    fn assert_user_bounds(&mut self, objective: usize) {
        let record = &self.records[objective];
        if record.has_user_bounds() {
            let [too_low, low_enough] =
                record.range.each_ref().map(|end| record.cost.below(self.engine, end));
            self.engine.assert_any(&[!too_low]);
            self.engine.assert_any(&[low_enough]);
        }
    }

    /// Keeps an objective from getting worse than it is in `model`. For an optimum that is only
    /// approached, or unbounded, that is the model's stand-in.
    fn hold(&mut self, objective: usize, model: &Model) {
        let record = &self.records[objective];
        if let Some(cost) = record.cost.of_model(model) {
            let holds = record.cost.at_most(self.engine, cost);
            self.engine.assert_any(&[holds]);
        }
    }

    fn give_up_all(&mut self) {
        for record in self.records.iter_mut() {
            record.raise_lower(Extended::PlusInfinity, self.options, self.control);
            debug_assert_eq!(record.result, Some(Status::Unsat));
        }
    }
}
