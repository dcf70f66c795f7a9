//! The primal simplex: drives one variable as far as it goes, from the current feasible basis.
//!
//! Values carry their infinitesimal part throughout, so one run tells an attained extreme from one
//! that is only approached. Every step keeps the values feasible, so it may stop at any time.

use std::cmp::Reverse;

use super::Simplex;
use super::bounds::Bounds;
use super::tableau::Occurrence;
use crate::num::{Delta, Rational};
use crate::sat::{Lit, Monitor};
use crate::theory::linear::{Extreme, Ray, Side, Values, Variable};

/// After this many steps in a row that gain nothing, Bland's rule chooses until one does.
const STALLED_STEPS: u32 = 50;

/// How far a non-basic variable can move, and the row that stops it, unless its own bound does.
struct Step {
    length: Delta,
    blocking: Option<Occurrence>,
}

impl Simplex {
    /// Moves `objective` towards `side`. Needs feasible values; `None` if the monitor stopped it.
    pub fn optimize(
        &mut self,
        objective: Variable,
        side: Side,
        monitor: &mut dyn Monitor,
    ) -> Option<Extreme> {
        self.revive(objective);
        self.optimizing = true;
        let extreme = self.improve(objective, side, monitor);
        self.optimizing = false;
        self.commit();
        extreme
    }

    /// As [`Self::optimize`], but under only these bounds, which the ones in force must imply and which
    /// must include those of level 0. Gives the values reached, and returns to the ones it started from.
    pub fn optimize_within(
        &mut self,
        bounds: &mut Bounds,
        objective: Variable,
        side: Side,
        monitor: &mut dyn Monitor,
    ) -> Option<(Values, Extreme)> {
        self.revive(objective);
        self.commit();
        std::mem::swap(&mut self.bounds, bounds);
        self.optimizing = true;
        let reached = self.improve(objective, side, monitor).map(|extreme| (self.values.clone(), extreme));
        self.optimizing = false;
        std::mem::swap(&mut self.bounds, bounds);
        self.restore();
        reached
    }

    fn improve(&mut self, objective: Variable, side: Side, monitor: &mut dyn Monitor) -> Option<Extreme> {
        let mut stalled = 0;
        loop {
            let (entering, direction) = match self.choose_improving(objective, side, stalled >= STALLED_STEPS)
            {
                Ok(choice) => choice,
                Err(reasons) => return Some(Extreme::Reached(self.values[objective].clone(), reasons)),
            };
            let Some(step) = self.longest_step(entering, direction) else {
                return Some(Extreme::Unbounded(self.ray(entering, direction)));
            };
            stalled = if step.length == Delta::ZERO { stalled + 1 } else { 0 };
            let amount = step.length.scaled(&direction.sign());
            match step.blocking {
                Some(at) => self.pivot(at.row, at.position as usize, &amount),
                None => self.shift(entering, &amount),
            }
            if monitor.should_stop() {
                return None;
            }
        }
    }

    /// A non-basic variable and the way to move it; or the reasons why there is none.
    fn choose_improving(
        &self,
        objective: Variable,
        side: Side,
        bland: bool,
    ) -> Result<(Variable, Side), Vec<Lit>> {
        if !self.can_move(objective, side) {
            return Err(self.bounds.get(objective, side).map(|bound| bound.reason).into_iter().collect());
        }
        let Some(row) = self.tableau.row_of(objective) else { return Ok((objective, side)) };
        let moves = self.tableau.row(row).entries.iter().filter_map(|entry| {
            let direction = side.flipped_if(entry.coefficient.is_negative());
            self.can_move(entry.variable, direction).then_some((entry, direction))
        });
        let chosen = if bland {
            moves.min_by_key(|(entry, _)| entry.variable)
        } else {
            moves.min_by_key(|(entry, _)| {
                (Reverse(entry.coefficient.abs()), self.tableau.column(entry.variable).len())
            })
        };
        chosen
            .map(|(entry, direction)| (entry.variable, direction))
            .ok_or_else(|| self.blockers(row, side).collect())
    }

    /// The ratio test. Ties go to the variable's own bound, then to the lowest basic variable.
    fn longest_step(&self, entering: Variable, direction: Side) -> Option<Step> {
        let room =
            |variable, side: Side| Some(&self.bounds.get(variable, side)?.value - &self.values[variable]);
        let basic_of = |at: Option<Occurrence>| at.map(|at| self.tableau.row(at.row).basic);
        let own = room(entering, direction).map(|room| room.scaled(&direction.sign()));
        let mut best = own.map(|length| Step { length, blocking: None });
        for &at in self.tableau.column(entering) {
            let row = self.tableau.row(at.row);
            let negative = row.entries[at.position as usize].coefficient.is_negative();
            let Some(room) = room(row.basic, direction.flipped_if(negative)) else { continue };
            let length = room.scaled(&(direction.sign() / row.rate(at.position as usize)));
            if best
                .as_ref()
                .is_none_or(|best| (&length, Some(row.basic)) < (&best.length, basic_of(best.blocking)))
            {
                best = Some(Step { length, blocking: Some(at) });
            }
        }
        best
    }

    fn ray(&self, entering: Variable, direction: Side) -> Ray {
        let dependents = self.tableau.column(entering).iter().map(|at| {
            let row = self.tableau.row(at.row);
            (row.basic, row.rate(at.position as usize))
        });
        let moving = dependents.chain([(entering, Rational::ONE)]);
        let originals = moving.filter(|(variable, _)| self.definitions[*variable].is_none());
        originals.map(|(variable, rate)| (variable, rate * direction.sign())).collect()
    }
}
