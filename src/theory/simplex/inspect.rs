//! Access to rows and values, for integer reasoning.

use super::Simplex;
use crate::num::{Delta, Rational};
use crate::theory::linear::{Side, Variable};

impl Simplex {
    /// The non-basic variables on which a basic variable depends, and how much it moves with each.
    /// Those that are fixed at level 0 may be missing. `None` if it has no row.
    pub fn row_rates(&self, basic: Variable) -> Option<impl Iterator<Item = (Variable, Rational)>> {
        let row = self.tableau.row(self.tableau.row_of(basic)?);
        Some(row.entries.iter().enumerate().map(|(position, entry)| (entry.variable, row.rate(position))))
    }

    /// The basic variables that depend on a non-basic variable, and how much each moves with it.
    pub fn column_rates(&self, variable: Variable) -> impl Iterator<Item = (Variable, Rational)> {
        self.tableau.column(variable).iter().map(|at| {
            let row = self.tableau.row(at.row);
            (row.basic, row.rate(at.position as usize))
        })
    }

    pub fn column_length(&self, variable: Variable) -> usize {
        self.tableau.column(variable).len()
    }

    /// Whether `value` is within the variable's bounds.
    pub fn admits(&self, variable: Variable, value: &Delta) -> bool {
        let is_past =
            |side: Side| self.bound(variable, side).is_some_and(|bound| side.is_beyond(value, bound.0));
        !is_past(Side::Lower) && !is_past(Side::Upper)
    }

    /// Moves a non-basic variable. The values must be feasible before and after.
    pub fn displace(&mut self, variable: Variable, amount: &Delta) {
        self.shift(variable, amount);
        self.commit();
    }
}
