//! Variables by activity (VSIDS), in a binary heap. Ties go to the older variable.

use super::Var;
use crate::index::IdVec;

const ABSENT: u32 = u32::MAX;

/// Activities are scaled down before they can overflow.
const RESCALE_ABOVE: f64 = 1e100;

/// The activities of the oldest variables, and what a conflict adds to one.
#[derive(Clone)]
pub struct Activities(Vec<f64>, f64);

impl Activities {
    pub fn starting_at(values: Vec<f64>) -> Self {
        Self(values, 1.0)
    }
}

#[derive(Clone)]
pub struct Order {
    activities: IdVec<Var, f64>,
    positions: IdVec<Var, u32>,
    heap: Vec<Var>,
    increment: f64,
}

impl Default for Order {
    fn default() -> Self {
        Self { activities: IdVec::default(), positions: IdVec::default(), heap: Vec::new(), increment: 1.0 }
    }
}

impl Order {
    pub fn add_var(&mut self, activity: f64) {
        self.activities.push(activity);
        self.positions.push(ABSENT);
    }

    #[inline]
    pub fn insert(&mut self, var: Var) {
        if self.positions[var] == ABSENT {
            self.heap.push(var);
            self.sift_up(var, self.heap.len() - 1);
        }
    }

    /// Installs other activities, and gives back the old ones. Newer variables get none.
    pub fn exchange(&mut self, Activities(mut values, increment): Activities) -> Activities {
        values.resize(self.activities.len(), 0.0);
        self.activities.swap_with_slice(&mut values);
        for position in (0..self.heap.len() / 2).rev() {
            self.sift_down(self.heap[position], position);
        }
        Activities(values, std::mem::replace(&mut self.increment, increment))
    }

    pub fn activity(&self, var: Var) -> f64 {
        self.activities[var]
    }

    pub fn pop(&mut self) -> Option<Var> {
        let (&top, &last) = self.heap.first().zip(self.heap.last())?;
        self.heap.pop();
        self.positions[top] = ABSENT;
        if last != top {
            self.sift_down(last, 0);
        }
        Some(top)
    }

    /// Raises the activity by `weight` times what a conflict adds.
    #[inline]
    pub fn bump(&mut self, var: Var, weight: f64) {
        self.activities[var] += self.increment * weight;
        if self.positions[var] != ABSENT {
            self.sift_up(var, self.positions[var] as usize);
        }
    }

    pub fn decay(&mut self, factor: f64) {
        self.increment /= factor;
        if self.increment > RESCALE_ABOVE {
            self.activities.iter_mut().for_each(|activity| *activity /= RESCALE_ABOVE);
            self.increment /= RESCALE_ABOVE;
        }
    }

    #[inline]
    fn precedes(&self, a: Var, b: Var) -> bool {
        let (first, second) = (self.activities[a], self.activities[b]);
        first > second || (first == second && a < b)
    }

    #[inline]
    fn place(&mut self, var: Var, position: usize) {
        self.heap[position] = var;
        self.positions[var] = position as u32;
    }

    fn sift_up(&mut self, var: Var, mut position: usize) {
        while position > 0 && self.precedes(var, self.heap[(position - 1) / 2]) {
            self.place(self.heap[(position - 1) / 2], position);
            position = (position - 1) / 2;
        }
        self.place(var, position);
    }

    fn sift_down(&mut self, var: Var, mut position: usize) {
        while let Some(&left) = self.heap.get(2 * position + 1) {
            let go_right = self.heap.get(2 * position + 2).is_some_and(|&right| self.precedes(right, left));
            let child = 2 * position + 1 + usize::from(go_right);
            if !self.precedes(self.heap[child], var) {
                break;
            }
            self.place(self.heap[child], position);
            position = child;
        }
        self.place(var, position);
    }
}
