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
use crate::theory::arithmetic::Solution;
use crate::theory::linear::Extreme;

/// These true literals keep an objective from falling below `floor`.
pub struct Blockade {
    pub objective: usize,
    pub floor: Extended,
    pub literals: Vec<Lit>,
}

impl Search<'_, '_> {
    /// Searches under the engine's assumptions until a model has been harvested; false if there is none.
    pub(super) fn solve_and_minimize(&mut self, focus: usize) -> Result<bool, Interrupted> {
        loop {
            match self.engine.search(self.control) {
                Event::Complete if self.harvest(focus)?.is_some() => {
                    self.engine.sat.target_assignment();
                    return Ok(true);
                }
                Event::Unsat => return Ok(false),
                Event::Interrupted => return Err(Interrupted),
                _ => {}
            }
        }
    }

    /// At a complete assignment, finds the least cost of `focus`, and of the other eligible objectives
    /// where that takes no further search. `None` if the theories refined the assignment instead.
    pub(super) fn harvest(&mut self, focus: usize) -> Result<Option<Vec<Blockade>>, Interrupted> {
        let mut blockades = Vec::new();
        let mut solution = self.minimize(focus, &mut blockades)?;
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
            let other = self.eligible[position];
            if other != focus && self.records[other].is_open() {
                let solution = self.minimize(other, &mut blockades)?;
                let record = &self.records[other];
                // The cost of penalties takes a whole model to tell, which is worth it only once.
                let value = record.cost.of_solution(&solution);
                if value.map_or(record.model.is_none(), |value| record.would_improve(&value))
                    && self.engine.theories.accepts(self.engine.sat.assignment(), &solution)
                {
                    self.offer(other, &solution);
                }
            }
        }
        Ok(Some(blockades))
    }

    fn minimize(&mut self, objective: usize, blockades: &mut Vec<Blockade>) -> Result<Solution, Interrupted> {
        let (engine, cost) = (&mut *self.engine, &self.records[objective].cost);
        let Some((variable, side)) = cost.direction() else { return Ok(engine.solution()) };
        let optimized =
            engine.theories.arithmetic.optimize(variable, side, engine.sat.assignment(), self.control);
        let (solution, extreme) = optimized.ok_or(Interrupted)?;
        if let Extreme::Reached(value, literals) = extreme {
            blockades.push(Blockade { objective, floor: cost.at_extreme(engine, &value), literals });
        }
        Ok(solution)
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
    pub(super) fn relax(&mut self, objective: usize) -> Result<(), Interrupted> {
        let mut blockades = Vec::new();
        self.minimize(objective, &mut blockades)?;
        if let Some(blockade) = blockades.pop() {
            self.records[objective].raise_lower(blockade.floor, self.options, self.control);
        }
        Ok(())
    }
}
