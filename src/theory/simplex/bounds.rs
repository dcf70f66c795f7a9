//! The bounds in force, as a stack.

use crate::index::IdVec;
use crate::num::Delta;
use crate::sat::Lit;
use crate::theory::linear::{Side, Variable};

#[derive(Clone)]
pub struct Bound {
    pub value: Delta,
    pub reason: Lit,
    variable: Variable,
    side: Side,
    /// The weaker bound that this one hides.
    previous: u32,
}

const NONE: u32 = u32::MAX;

#[derive(Clone, Default)]
pub struct Bounds {
    stack: Vec<Bound>,
    tightest: IdVec<Variable, [u32; 2]>,
    level_starts: Vec<usize>,
}

impl Bounds {
    /// A set in which no bound counts as one of level 0.
    pub fn provisional<'a>(
        variables: usize,
        given: impl Iterator<Item = (Variable, Side, &'a Delta, Lit)>,
    ) -> Self {
        let mut bounds =
            Self { tightest: IdVec::filled([NONE; 2], variables), stack: Vec::new(), level_starts: vec![0] };
        for (variable, side, value, reason) in given {
            if bounds.get(variable, side).is_none_or(|old| side.is_beyond(&old.value, value)) {
                bounds.push(variable, side, value.clone(), reason);
            }
        }
        bounds
    }

    pub fn add_variable(&mut self) {
        self.tightest.push([NONE; 2]);
    }

    #[inline]
    pub fn get(&self, variable: Variable, side: Side) -> Option<&Bound> {
        self.stack.get(self.tightest[variable][side as usize] as usize)
    }

    #[inline]
    pub fn is_free(&self, variable: Variable) -> bool {
        self.tightest[variable] == [NONE; 2]
    }

    pub fn is_fixed(&self, variable: Variable) -> bool {
        let both = self.get(variable, Side::Lower).zip(self.get(variable, Side::Upper));
        both.is_some_and(|(lower, upper)| lower.value == upper.value)
    }

    /// Whether the variable has one possible value at level 0.
    pub fn is_fixed_for_good(&self, variable: Variable) -> bool {
        let facts = self.level_starts.first().copied().unwrap_or(self.stack.len());
        self.tightest[variable].iter().all(|&at| (at as usize) < facts) && self.is_fixed(variable)
    }

    pub fn push(&mut self, variable: Variable, side: Side, value: Delta, reason: Lit) {
        let previous =
            std::mem::replace(&mut self.tightest[variable][side as usize], self.stack.len() as u32);
        self.stack.push(Bound { value, reason, variable, side, previous });
    }

    pub fn level(&self) -> u32 {
        self.level_starts.len() as u32
    }

    pub fn open_level(&mut self) {
        self.level_starts.push(self.stack.len());
    }

    pub fn backtrack(&mut self, level: u32) {
        let Some(&start) = self.level_starts.get(level as usize) else { return };
        self.level_starts.truncate(level as usize);
        for bound in self.stack.drain(start..).rev() {
            self.tightest[bound.variable][bound.side as usize] = bound.previous;
        }
    }
}
