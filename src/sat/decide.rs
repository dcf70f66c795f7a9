//! Chooses the next decision: the caller's preferences first, then the most active variable.

use super::order::{Activities, Order};
use super::{Lit, Solver, Theory, Var};
use crate::index::IdVec;
use crate::num::Random;

const ACTIVITY_DECAY: f64 = 0.95;

/// Keeps the noise of a seed far below the weight of one conflict.
const NOISE_SCALE: f64 = 1e-15;

#[derive(Clone, Copy, Default)]
struct Habits {
    /// Whether either literal is required.
    live: bool,
    /// It is a theory's split, to be decided even if it is not live.
    recurring: bool,
    last_value: bool,
    /// Its value in the best solution so far.
    target: Option<bool>,
}

#[derive(Clone, Default)]
pub struct Decider {
    order: Order,
    habits: IdVec<Var, Habits>,
    live_count: usize,
    targeted: Vec<Var>,
    ignores_target: bool,
    /// Breaks ties between new variables; without it the older goes first.
    noise: Option<Random>,
    preferences: Vec<(Var, Option<bool>)>,
    /// Preferences before this position are assigned.
    next_preference: usize,
    pub(super) next_split: Option<Lit>,
    /// Each is decided once, the last one first.
    hints: Vec<Lit>,
}

impl Decider {
    pub fn add_var(&mut self) {
        self.order.add_var(self.noise.as_mut().map_or(0.0, |noise| f64::from(noise.next()) * NOISE_SCALE));
        self.habits.push(Habits::default());
    }

    #[inline]
    pub fn unassign(&mut self, lit: Lit) {
        self.next_preference = 0;
        let habits = &mut self.habits[lit.var()];
        habits.last_value = lit.is_positive();
        if habits.live || habits.recurring {
            self.order.insert(lit.var());
        }
    }

    pub fn set_live(&mut self, var: Var, live: bool) {
        let was_live = std::mem::replace(&mut self.habits[var].live, live);
        self.live_count = self.live_count + usize::from(live) - usize::from(was_live);
        if live {
            self.order.insert(var);
        }
    }

    pub fn set_recurring(&mut self, var: Var, recurring: bool) {
        self.habits[var].recurring = recurring;
        if recurring {
            self.order.insert(var);
        }
    }

    pub fn live_count(&self) -> usize {
        self.live_count
    }

    #[inline]
    pub fn bump(&mut self, var: Var) {
        self.order.bump(var, 1.0);
    }

    /// Installs other activities and saved phases, and gives back the old ones.
    pub fn exchange(&mut self, activities: Activities, mut phases: Vec<bool>) -> (Activities, Vec<bool>) {
        phases.resize(self.habits.len(), false);
        for (habits, phase) in self.habits.iter_mut().zip(&mut phases) {
            std::mem::swap(&mut habits.last_value, phase);
        }
        (self.order.exchange(activities), phases)
    }

    pub fn activity(&self, var: Var) -> f64 {
        self.order.activity(var)
    }

    fn set_target(&mut self, lits: &[Lit]) {
        self.targeted.drain(..).for_each(|var| self.habits[var].target = None);
        for lit in lits {
            self.habits[lit.var()].target = Some(lit.is_positive());
            self.targeted.push(lit.var());
        }
    }

    pub fn decay(&mut self) {
        self.order.decay(ACTIVITY_DECAY);
    }
}

impl Solver {
    /// These variables are decided before all others, in order, and with these values where given.
    pub fn set_preferences(&mut self, preferences: Vec<(Var, Option<bool>)>) {
        self.decider.preferences = preferences;
        self.decider.next_preference = 0;
    }

    pub fn has_preferences(&self) -> bool {
        !self.decider.preferences.is_empty()
    }

    /// Makes these required literals the next decisions, once.
    pub fn set_hints(&mut self, mut hints: Vec<Lit>) {
        hints.reverse();
        self.decider.hints = hints;
    }

    /// Makes `lit` an early decision, unless conflicts suggest otherwise.
    pub fn suggest(&mut self, lit: Lit) {
        self.decider.habits[lit.var()].last_value = lit.is_positive();
        self.decider.order.bump(lit.var(), 1.0);
    }

    /// Steers later decisions towards the current assignment.
    pub fn target_assignment(&mut self) {
        self.decider.set_target(self.assignment.trail());
        self.hasten_exchange();
    }

    /// Likewise towards another's assignment.
    pub fn set_target(&mut self, lits: &[Lit]) {
        self.decider.set_target(lits);
    }

    pub fn follow_target(&mut self, follows: bool) {
        self.decider.ignores_target = !follows;
    }

    pub fn target(&self) -> impl Iterator<Item = Lit> {
        self.decider.targeted.iter().filter_map(|&var| Some(var.lit(self.decider.habits[var].target?)))
    }

    pub fn seed(&mut self, seed: u64) {
        self.decider.noise = (seed != 0).then(|| Random::new(seed));
    }

    pub fn clear_target(&mut self) {
        self.decider.set_target(&[]);
    }

    pub(super) fn pick_decision(&mut self, theory: &mut impl Theory) -> Option<Lit> {
        let (var, preferred) = self.pick_variable(theory)?;
        let habits = self.decider.habits[var];
        let value = preferred
            .or_else(|| theory.phase(var))
            .or(habits.target.filter(|_| !self.decider.ignores_target));
        Some(var.lit(value.unwrap_or(habits.last_value)))
    }

    fn pick_variable(&mut self, theory: &mut impl Theory) -> Option<(Var, Option<bool>)> {
        let decider = &mut self.decider;
        while let Some(&(var, value)) = decider.preferences.get(decider.next_preference) {
            decider.next_preference += 1;
            if self.assignment.is_open(var.lit(true)) {
                return Some((var, value));
            }
        }
        let mut wishes =
            decider.next_split.take().into_iter().chain(std::iter::from_fn(|| decider.hints.pop()));
        let wish = wishes.find(|&lit| self.assignment.is_open(lit));
        if let Some(lit) = wish.or_else(|| theory.decision(&self.assignment)) {
            return Some((lit.var(), Some(lit.is_positive())));
        }
        loop {
            let var = decider.order.pop()?;
            let habits = decider.habits[var];
            if (habits.live || habits.recurring) && self.assignment.is_open(var.lit(true)) {
                return Some((var, None));
            }
        }
    }
}
