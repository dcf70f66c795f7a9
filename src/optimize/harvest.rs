//! Gets the most out of a complete assignment: the paper's `Minimize`, for every eligible objective.
//!
//! The cost is minimized first and the theories are asked afterwards. So the point that they accept
//! is the very one whose cost is recorded, and a split that they ask for instead (on an integer, or on
//! an interface equality) is made before any minimum counts.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Extended, Interrupted, Search};
use crate::sat::{Event, Lit};
use crate::theory::Verdict;
use crate::theory::arithmetic::{Region, Solution};
use crate::theory::linear::{Extreme, Ray, Values};

/// These true literals keep an objective from falling below `floor`.
pub struct Blockade {
    pub objective: usize,
    pub floor: Extended,
    pub literals: Vec<Lit>,
}

/// Where the relaxation puts one objective. It is empty if arithmetic cannot move the cost.
#[derive(Default)]
struct Minimum {
    values: Option<Values>,
    ray: Ray,
    blockade: Option<Blockade>,
}

impl Search<'_, '_> {
    /// Searches under the engine's assumptions until a model has been harvested; false if there is none.
    pub(super) fn solve_and_minimize(&mut self, focus: usize) -> Result<bool, Interrupted> {
        let ending = self.together(|search| {
            loop {
                match search.engine.search(search.control) {
                    Event::Complete if search.harvest(focus)?.is_some() => {
                        search.engine.sat.target_assignment();
                        return Ok(Some(()));
                    }
                    Event::Unsat => return Ok(None),
                    Event::Interrupted => return Err(Interrupted),
                    Event::Exchange => drop(search.confer(false)),
                    _ => {}
                }
            }
        });
        Ok(ending?.is_some())
    }

    /// At a complete assignment, finds the least cost of `focus`, and of the other eligible objectives
    /// where that takes no further search. `None` if the theories refined the assignment instead.
    pub(super) fn harvest(&mut self, focus: usize) -> Result<Option<Vec<Blockade>>, Interrupted> {
        let mut region = Region::default();
        let mut minimum = self.minimize(focus, &mut region)?;
        let mut blockades = Vec::from_iter(minimum.blockade.take());
        let mut solution = self.solution_at(minimum);
        let (engine, direction) = (&mut *self.engine, self.records[focus].cost.direction());
        if engine.theories.needs_final_check() {
            match engine.theories.final_check(&mut engine.sat, &mut solution, direction, self.control) {
                Verdict::Accepted => self.offer(focus, &solution),
                Verdict::Refined => return Ok(None),
                Verdict::Interrupted => return Err(Interrupted),
            }
        } else {
            self.offer(focus, &solution);
        }
        for position in 0..self.eligible.len() {
            let (other, record) = (self.eligible[position], &self.records[self.eligible[position]]);
            // The cost of penalties takes a whole model to tell, which is worth it only once.
            if other == focus
                || !record.is_open()
                || (record.cost.penalties.is_some() && record.model.is_some())
            {
                continue;
            }
            let mut minimum = self.minimize(other, &mut region)?;
            let may_improve =
                minimum.blockade.as_ref().is_none_or(|blockade| blockade.floor < self.records[other].best);
            blockades.extend(minimum.blockade.take());
            if may_improve {
                let solution = self.solution_at(minimum);
                if self.engine.theories.accepts(self.engine.sat.assignment(), &solution) {
                    self.offer(other, &solution);
                }
            }
        }
        Ok(Some(blockades))
    }

    fn minimize(&mut self, objective: usize, region: &mut Region) -> Result<Minimum, Interrupted> {
        let (engine, cost) = (&mut *self.engine, &self.records[objective].cost);
        let Some(direction) = cost.direction() else { return Ok(Minimum::default()) };
        let optimized =
            engine.theories.arithmetic.optimize(direction, region, engine.sat.assignment(), self.control);
        Ok(match optimized.ok_or(Interrupted)? {
            (values, Extreme::Unbounded(ray)) => Minimum { values: Some(values), ray, blockade: None },
            (values, Extreme::Reached(value, literals)) => {
                let blockade = Blockade { objective, floor: cost.at_extreme(engine, &value), literals };
                Minimum { values: Some(values), ray: Ray::new(), blockade: Some(blockade) }
            }
        })
    }

    fn solution_at(&self, minimum: Minimum) -> Solution {
        let Some(values) = minimum.values else { return self.engine.solution() };
        let mut solution = self.engine.theories.arithmetic.complete(values, self.engine.sat.assignment());
        solution.set_ray(&minimum.ray);
        solution
    }

    /// Records a solution that the theories have just accepted, if it is better.
    fn offer(&mut self, objective: usize, solution: &Solution) {
        let record = &mut self.records[objective];
        let known = record.cost.of_solution(solution);
        if known.as_ref().is_none_or(|value| record.would_improve(value)) {
            let mut solution = Cow::Borrowed(solution);
            if let (Some(ceiling), Some(_)) = (record.range[1].finite(), &known) {
                solution.to_mut().keep_below(&record.cost.sum, ceiling);
            }
            let model = self.engine.model(&solution, &record.cost.sum);
            let value = known.or_else(|| record.cost.of_model(&model).map(Extended::from));
            if let Some(value) = value.filter(|value| record.would_improve(value)) {
                record.improve(value, Arc::new(model), self.options, self.control);
            }
        }
    }

    /// At the root level, where all true literals are consequences: raises the lower bound to the
    /// least cost that they allow.
    pub(super) fn relax(&mut self, objective: usize, region: &mut Region) -> Result<(), Interrupted> {
        if let Some(blockade) = self.minimize(objective, region)?.blockade {
            self.records[objective].raise_lower(blockade.floor, self.options, self.control);
        }
        Ok(())
    }
}
