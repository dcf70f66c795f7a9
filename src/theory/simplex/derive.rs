//! Bounds that follow from one row of the tableau.
//!
//! A row says that `Σ coefficient * (variable - its value)` is zero, the basic variable included. So
//! if all terms but one have a limited room on one side, that one has a limited room on the other.

use super::Simplex;
use super::tableau::RowId;
use crate::num::{Delta, Integer, Rational};
use crate::sat::Lit;
use crate::theory::linear::{Side, Variable};

/// Longer rows rarely have enough bounds to imply one.
const LONGEST_ROW: f64 = 12.0;

/// Takes derived bounds.
pub trait Deriver {
    /// Whether a bound on the variable could be of use.
    fn wants(&self, variable: Variable) -> bool;

    fn derive(&mut self, variable: Variable, side: Side, value: &Delta, reasons: impl Iterator<Item = Lit>);
}

impl Simplex {
    /// Looks at the rows of the bounds that arrived since the last call. Needs feasible values.
    pub fn derive_bounds(&mut self, deriver: &mut impl Deriver) {
        let mut rows = std::mem::take(&mut self.touched_rows);
        for (variable, side) in self.bounds.take_recent() {
            rows.extend(self.tableau.row_of(variable).map(|row| (row, !side)));
            for at in self.tableau.column(variable) {
                let entries = &self.tableau.row(at.row).entries;
                if entries.len() as f64 <= crate::tune!("ROWLEN", LONGEST_ROW) {
                    rows.push((
                        at.row,
                        side.flipped_if(entries[at.position as usize].coefficient.is_negative()),
                    ));
                }
            }
        }
        rows.sort_unstable_by_key(|&(row, side)| (row, side as u8));
        rows.dedup();
        rows.drain(..).for_each(|(row, side)| self.derive_from_row(row, side, deriver));
        self.touched_rows = rows;
    }

    /// Uses the bounds that keep the terms of a row from moving towards `side`.
    fn derive_from_row(&self, row: RowId, side: Side, deriver: &mut impl Deriver) {
        let row = self.tableau.row(row);
        if row.entries.len() as f64 > crate::tune!("ROWLEN", LONGEST_ROW) {
            return;
        }
        let basic_coefficient = -&row.scale;
        let terms = row.entries.iter().map(|entry| (entry.variable, &entry.coefficient));
        let terms = [(row.basic, &basic_coefficient)].into_iter().chain(terms);
        let bound = |(variable, coefficient): (Variable, &Integer)| {
            self.bounds.get(variable, side.flipped_if(coefficient.is_negative()))
        };
        let mut unbounded = terms.clone().filter(|&term| bound(term).is_none());
        let only = unbounded.next();
        if unbounded.next().is_some()
            || only.is_some_and(|term| !deriver.wants(term.0))
            || (only.is_none() && crate::tune!("ALLB", 1.0) == 0.0)
        {
            return;
        }
        let mut room = Delta::ZERO;
        for (term, bound) in terms.clone().filter_map(|term| Some((term, bound(term)?))) {
            if bound.value != self.values[term.0] {
                room.add_scaled(&(&bound.value - &self.values[term.0]), &term.1.into());
            }
        }
        for target @ (variable, coefficient) in terms.clone() {
            if only.map_or(deriver.wants(variable), |only| only.0 == variable) {
                let mut value = bound(target).map_or(&self.values[variable], |bound| &bound.value).clone();
                value.add_scaled(&room, &-Rational::from(coefficient).recip());
                let own_side = !side.flipped_if(coefficient.is_negative());
                if self
                    .bounds
                    .get(variable, own_side)
                    .is_none_or(|old| own_side.is_beyond(&old.value, &value))
                {
                    let others = terms.clone().filter(|term| term.0 != variable);
                    deriver.derive(
                        variable,
                        own_side,
                        &value,
                        others.filter_map(|term| Some(bound(term)?.reason)),
                    );
                }
            }
        }
    }
}
