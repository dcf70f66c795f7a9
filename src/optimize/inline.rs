//! The inline schema (section 4.2 of the paper): one search, in which each model adds a bound and a
//! conflict, and a pivot is merely the first decision.
//!
//! Several boxed objectives share the search: its bound says that at least one of them improves.

use super::harvest::Blockade;
use super::strategy::Stepper;
use super::team::News;
use super::{Extended, Interrupted, Search};
use crate::options::Strategy;
use crate::sat::{Event, Lit};
use crate::theory::arithmetic::Region;

struct Pivot {
    objective: usize,
    value: Extended,
    lit: Lit,
}

#[derive(Default)]
struct State {
    /// The open objectives, each with the literal that says that it improves.
    goals: Vec<(usize, Lit)>,
    pivot: Option<Pivot>,
    stepper: Stepper,
    has_relaxed_all: bool,
}

impl Search<'_, '_> {
    /// Closes all these objectives. Its bounds go into the innermost scope.
    pub(super) fn run_inline(&mut self, objectives: &[usize]) -> Result<(), Interrupted> {
        let mut state = State::default();
        self.engine.assume(&[]);
        self.demand_improvement(objectives, &mut state);
        while !state.goals.is_empty() {
            match self.engine.search(self.control) {
                Event::Complete => self.on_complete(objectives, &mut state)?,
                Event::Root => self.on_root(objectives, &mut state)?,
                Event::PivotConflict => self.tighten(&state),
                Event::Exchange => self.on_exchange(objectives, &mut state),
                Event::Interrupted => return Err(Interrupted),
                Event::Unsat => {
                    for (objective, _) in state.goals.drain(..) {
                        self.records[objective].raise_lower(
                            Extended::PlusInfinity,
                            self.options,
                            self.control,
                        );
                    }
                }
            }
        }
        Ok(())
    }

    fn demand_improvement(&mut self, objectives: &[usize], state: &mut State) {
        state.goals.clear();
        for &objective in objectives.iter().filter(|&&objective| self.records[objective].is_open()) {
            let improves = self.records[objective].cost.below(self.engine, &self.records[objective].best);
            state.goals.push((objective, self.engine.literal(improves)));
        }
        if !state.goals.is_empty() {
            self.engine.add_clause(&state.goals.iter().map(|goal| goal.1).collect::<Vec<Lit>>());
            self.engine.sat.report_root();
        }
    }

    fn on_complete(&mut self, objectives: &[usize], state: &mut State) -> Result<(), Interrupted> {
        let improving = state.goals.iter().find(|goal| self.engine.sat.assignment().is_true(goal.1));
        let focus = improving.expect("the bound holds").0;
        let Some(blockades) = self.harvest(focus)? else { return Ok(()) };
        self.engine.sat.target_assignment();
        self.end_step(objectives, focus, state);
        for Blockade { objective, floor, literals } in blockades {
            let goal =
                state.goals.iter().find(|goal| goal.0 == objective && floor >= self.records[objective].best);
            if let Some(&(_, improves)) = goal {
                let lemma: Vec<Lit> = literals.into_iter().chain([improves]).map(|lit| !lit).collect();
                self.engine.sat.add_lemma(&lemma);
            }
        }
        Ok(())
    }

    fn on_exchange(&mut self, objectives: &[usize], state: &mut State) {
        match self.confer(true) {
            News::None => {}
            News::Bound if state.goals.iter().all(|goal| self.records[goal.0].is_open()) => {
                self.engine.sat.report_root()
            }
            News::Bound => self.demand_improvement(objectives, state),
            News::Model => self.end_step(objectives, state.goals[0].0, state),
        }
    }

    /// After a model, which was sought for `focus`.
    fn end_step(&mut self, objectives: &[usize], focus: usize, state: &mut State) {
        state.stepper.succeed(&self.records[focus].best, self.engine.sat.statistics.conflicts);
        self.engine.sat.set_pivot(None, false);
        if let (Some(pivot), [_]) = (state.pivot.take(), &state.goals[..])
            && self.records[pivot.objective].best < pivot.value
        {
            // Implied by the new bound, and it activates the clauses that were learnt under the pivot.
            self.engine.add_clause(&[pivot.lit]);
        }
        if self.options.strategy != Strategy::Linear {
            self.engine.sat.backtrack(self.engine.sat.root_level());
        }
        self.demand_improvement(objectives, state);
    }

    /// Updates the ranges from what holds at the root, and starts the next step if none is under way.
    fn on_root(&mut self, objectives: &[usize], state: &mut State) -> Result<(), Interrupted> {
        let relaxed = if std::mem::replace(&mut state.has_relaxed_all, true) { 1 } else { state.goals.len() };
        let mut region = Region::default();
        for (position, &(objective, improves)) in state.goals.iter().enumerate() {
            if self.engine.sat.assignment().is_false(improves) {
                self.records[objective].raise_lower(Extended::PlusInfinity, self.options, self.control);
            } else if position < relaxed {
                self.relax(objective, &mut region)?;
            }
        }
        let is_over = |pivot: &mut Pivot| {
            let record = &self.records[pivot.objective];
            self.engine.sat.assignment().is_false(pivot.lit)
                || !record.is_open()
                || record.lower >= pivot.value
        };
        if let Some(pivot) = state.pivot.take_if(is_over) {
            if self.engine.sat.assignment().is_false(pivot.lit) {
                self.records[pivot.objective].raise_lower(pivot.value, self.options, self.control);
            }
            self.engine.sat.set_pivot(None, false);
            state.stepper.refute(self.engine.sat.statistics.conflicts);
        }
        if state.goals.iter().any(|goal| !self.records[goal.0].is_open()) {
            self.demand_improvement(objectives, state);
        } else if state.stepper.is_idle() {
            let objective = state.goals[0].0;
            state.pivot = self.begin_step(objective, &mut state.stepper).map(|value| {
                let below = self.records[objective].cost.below(self.engine, &value);
                Pivot { objective, value, lit: self.engine.literal(below) }
            });
            self.engine.sat.set_pivot(state.pivot.as_ref().map(|pivot| pivot.lit), self.options.tightening);
            self.engine.sat.limit_pivot(state.stepper.deadline(self.options.strategy));
        }
        Ok(())
    }

    /// The literals that conflict with the pivot may rule out much more than the pivot asks. If they
    /// rule out any improvement, the conflict is made independent of the pivot. If they all hold at the
    /// root, the lower bound jumps past the pivot. Other conflicts are not worth a new atom.
    fn tighten(&mut self, state: &State) {
        let Some(Pivot { objective, value, lit: pivot }) = &state.pivot else { return };
        let (engine, record) = (&mut *self.engine, &mut self.records[*objective]);
        let conflict = engine.sat.pending_conflict().to_vec();
        let Some(extreme) = engine.theories.arithmetic.bound_behind_conflict(&conflict, *pivot) else {
            return;
        };
        let floor = record.cost.at_extreme(engine, &extreme);
        let assignment = engine.sat.assignment();
        let improves = state.goals.iter().find(|goal| goal.0 == *objective && assignment.is_true(goal.1));
        let others = conflict.iter().filter(|&lit| lit != pivot);
        if let Some(&(_, improves)) = improves.filter(|_| floor >= record.best) {
            engine
                .sat
                .pending_conflict()
                .iter_mut()
                .filter(|lit| *lit == pivot)
                .for_each(|lit| *lit = improves);
        } else if floor > *value
            && others.clone().all(|&lit| assignment.level_of(lit) <= engine.sat.root_level())
        {
            // A new atom off the grid of a graph would cost a rebuild, but a path's length is on it.
            let below = record.cost.below(engine, &floor);
            let below = engine.literal(below);
            engine.sat.add_lemma(&others.chain([&below]).map(|&lit| !lit).collect::<Vec<Lit>>());
            engine.sat.add_lemma(&[!*pivot, below]);
            engine.sat.require(!below);
        } else {
            return;
        }
        record.counters.tightenings += 1;
    }
}
