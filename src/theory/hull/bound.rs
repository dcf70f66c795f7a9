//! Turns multipliers from floating point into an exact bound (Neumaier and Shcherbina, 2004).
//!
//! Any multiples of the rows may be added to the cost. What they leave on a column is charged at the
//! column's bound, so an inexact multiplier makes the bound weaker and never wrong.

use super::program::{GRAIN, Program};

/// A weighted sum of the cost and the rows that the columns' bounds leave `slack` to satisfy.
#[derive(Clone, Default)]
pub struct Combination {
    /// By column.
    pub coefficients: Vec<i128>,
    /// Negative if it cannot be satisfied.
    pub slack: i128,
}

impl Combination {
    /// Adds `weight` times "the cost is at most `cap`" to the rows, each at its upper bound if its
    /// multiplier is positive. `None` on overflow.
    pub fn set(
        &mut self,
        program: &Program,
        columns: &[[i64; 2]],
        (weight, cap): (i128, i128),
        multipliers: impl Iterator<Item = (usize, i128)>,
    ) -> Option<()> {
        self.coefficients.clear();
        self.coefficients.resize(columns.len(), 0);
        self.slack = 0;
        self.add(&program.cost, weight, cap)?;
        for (row, multiplier) in multipliers.filter(|entry| entry.1 != 0) {
            let row = &program.rows[row];
            if let Some(bound) = row.range[usize::from(multiplier > 0)] {
                self.add(&row.terms, multiplier, bound)?;
            }
        }
        for (&coefficient, bounds) in self.coefficients.iter().zip(columns).filter(|entry| *entry.0 != 0) {
            let least = coefficient.checked_mul(bounds[usize::from(coefficient < 0)].into())?;
            self.slack = self.slack.checked_sub(least)?;
        }
        Some(())
    }

    fn add(&mut self, terms: &[(usize, i64)], multiplier: i128, bound: i128) -> Option<()> {
        self.slack = self.slack.checked_add(multiplier.checked_mul(bound)?)?;
        for &(column, coefficient) in terms {
            let sum = &mut self.coefficients[column];
            *sum = sum.checked_add(multiplier.checked_mul(coefficient.into())?)?;
        }
        Some(())
    }

    /// What it costs to move a share from the end that the combination prefers to the other.
    pub fn swing(&self, column: usize) -> i128 {
        self.coefficients[column].saturating_abs().saturating_mul(GRAIN.into())
    }
}
