//! A sparse tableau with integer rows: `scale * basic = Σ coefficient * non-basic`.
//!
//! Invariants: `scale` is positive and shares no factor with all coefficients of its row; no
//! coefficient is zero; each entry and its column entry point at each other. Integer rows need one
//! run of gcds for each row operation, and none where `scale` is 1; rational entries would need
//! several for each entry.

use crate::index::{IdVec, define_id};
use crate::meter::Charge;
use crate::num::{Integer, Rational};
use crate::theory::linear::Variable;

define_id! {
    pub struct RowId;
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub variable: Variable,
    column_position: u32,
    pub coefficient: Integer,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub basic: Variable,
    pub scale: Integer,
    pub entries: Vec<Entry>,
}

impl Row {
    /// How much the basic variable moves for each unit of the entry at `position`.
    #[inline]
    pub fn rate(&self, position: usize) -> Rational {
        Rational::quotient(&self.entries[position].coefficient, &self.scale)
    }
}

/// Where a non-basic variable occurs.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub row: RowId,
    pub position: u32,
}

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Default)]
pub struct Tableau {
    rows: IdVec<RowId, Row>,
    free_rows: Vec<RowId>,
    row_of: IdVec<Variable, Option<RowId>>,
    columns: IdVec<Variable, Vec<Occurrence>>,
    /// During a row operation, where each variable stands in the indexed row; otherwise `ABSENT`.
    index: IdVec<Variable, u32>,
    /// During an elimination, which entries of the source row the target already had.
    merged: Vec<bool>,
    charge: Charge,
}

impl Tableau {
    pub fn add_variable(&mut self) {
        self.row_of.push(None);
        self.columns.push(Vec::new());
        self.index.push(ABSENT);
    }

    #[inline]
    pub fn row(&self, row: RowId) -> &Row {
        &self.rows[row]
    }

    #[inline]
    pub fn row_of(&self, variable: Variable) -> Option<RowId> {
        self.row_of[variable]
    }

    #[inline]
    pub fn column(&self, variable: Variable) -> &[Occurrence] {
        &self.columns[variable]
    }

    /// Adds the row `basic = Σ terms`, with basic variables among the terms replaced by their rows.
    pub fn add_row<'a>(
        &mut self,
        basic: Variable,
        terms: impl Iterator<Item = &'a (Variable, Integer)> + Clone,
    ) {
        let row = self
            .free_rows
            .pop()
            .unwrap_or_else(|| self.rows.push(Row { basic, scale: Integer::ONE, entries: Vec::new() }));
        let sources = terms.clone().filter_map(|term| self.row_of[term.0]);
        let scale = sources.fold(Integer::ONE, |scale, source| scale.lcm(&self.rows[source].scale));
        let mut entries = std::mem::take(&mut self.rows[row].entries);
        let mut add = |variable: Variable, a: &Integer, b: &Integer| match self.index[variable] {
            ABSENT => {
                self.index[variable] = entries.len() as u32;
                self.charge.push(&mut entries, Entry { variable, column_position: 0, coefficient: a * b });
            }
            position => entries[position as usize].coefficient.add_product(a, b),
        };
        for (variable, coefficient) in terms {
            let Some(source) = self.row_of[*variable].map(|source| &self.rows[source]) else {
                add(*variable, coefficient, &scale);
                continue;
            };
            let factor = coefficient * &scale.divide_exactly(&source.scale);
            source.entries.iter().for_each(|entry| add(entry.variable, &entry.coefficient, &factor));
        }
        entries.retain(|entry| {
            self.index[entry.variable] = ABSENT;
            !entry.coefficient.is_zero()
        });
        for (position, entry) in entries.iter_mut().enumerate() {
            let column = &mut self.columns[entry.variable];
            entry.column_position = column.len() as u32;
            self.charge.push(column, Occurrence { row, position: position as u32 });
        }
        self.rows[row] = Row { basic, scale, entries };
        self.row_of[basic] = Some(row);
        self.normalize(row);
    }

    pub fn remove_row(&mut self, row: RowId) {
        while let Some(entry) = self.rows[row].entries.pop() {
            self.unlink(&entry);
        }
        self.row_of[self.rows[row].basic] = None;
        self.free_rows.push(row);
    }

    /// Forgets a non-basic variable that will never move again.
    pub fn remove_column(&mut self, variable: Variable) {
        while let Some(&Occurrence { row, position }) = self.columns[variable].last() {
            self.remove_entry(row, position as usize);
            self.normalize(row);
        }
    }

    /// Makes the variable at `position` the basic variable of `row`. The variable that leaves the
    /// basis gets a column only if it `may_move` again.
    pub fn pivot(&mut self, row: RowId, position: usize, may_move: bool) {
        let Entry { variable: entering, coefficient, .. } = self.remove_entry(row, position);
        let pivot_row = &mut self.rows[row];
        let leaving = std::mem::replace(&mut pivot_row.basic, entering);
        let old_scale = std::mem::replace(&mut pivot_row.scale, coefficient.abs());
        if !coefficient.is_negative() {
            pivot_row.entries.iter_mut().for_each(|entry| entry.coefficient = -&entry.coefficient);
        }
        if may_move {
            self.push_entry(row, leaving, if coefficient.is_negative() { -&old_scale } else { old_scale });
        } else {
            self.normalize(row);
        }
        (self.row_of[leaving], self.row_of[entering]) = (None, Some(row));

        for (position, entry) in self.rows[row].entries.iter().enumerate() {
            self.index[entry.variable] = position as u32;
        }
        while let Some(&target) = self.columns[entering].last() {
            self.eliminate(target, row);
        }
        self.rows[row].entries.iter().for_each(|entry| self.index[entry.variable] = ABSENT);
    }

    /// Replaces an occurrence of the basic variable of `source`, which is indexed, by that row.
    fn eliminate(&mut self, Occurrence { row: target, position }: Occurrence, source: RowId) {
        let mut factor = self.remove_entry(target, position as usize).coefficient;
        if !self.rows[source].scale.is_one() {
            let common = factor.gcd(&self.rows[source].scale);
            factor.divide_by(&common);
            let multiplier = self.rows[source].scale.divide_exactly(&common);
            if !multiplier.is_one() {
                let row = &mut self.rows[target];
                row.scale.multiply_by(&multiplier);
                row.entries.iter_mut().for_each(|entry| entry.coefficient.multiply_by(&multiplier));
            }
        }
        self.merged.clear();
        self.merged.resize(self.rows[source].entries.len(), false);
        // Backwards, because a removal fills the gap with the last entry.
        for position in (0..self.rows[target].entries.len()).rev() {
            let shared = self.index[self.rows[target].entries[position].variable];
            if shared != ABSENT {
                self.merged[shared as usize] = true;
                let (row, added) = self.rows.pair_mut(target, source);
                let sum = &mut row.entries[position].coefficient;
                sum.add_product(&added.entries[shared as usize].coefficient, &factor);
                if sum.is_zero() {
                    self.remove_entry(target, position);
                }
            }
        }
        for position in 0..self.merged.len() {
            if !self.merged[position] {
                let entry = &self.rows[source].entries[position];
                self.push_entry(target, entry.variable, &entry.coefficient * &factor);
            }
        }
        self.normalize(target);
    }

    #[inline]
    fn normalize(&mut self, row: RowId) {
        let row = &mut self.rows[row];
        if row.scale.is_one() {
            return;
        }
        let common = row.scale.gcd_with(row.entries.iter().map(|entry| &entry.coefficient));
        if !common.is_one() {
            row.scale.divide_by(&common);
            row.entries.iter_mut().for_each(|entry| entry.coefficient.divide_by(&common));
        }
    }

    #[inline]
    fn push_entry(&mut self, row: RowId, variable: Variable, coefficient: Integer) {
        let (entries, column) = (&mut self.rows[row].entries, &mut self.columns[variable]);
        self.charge.push(column, Occurrence { row, position: entries.len() as u32 });
        self.charge.push(entries, Entry { variable, column_position: column.len() as u32 - 1, coefficient });
    }

    #[inline]
    fn remove_entry(&mut self, row: RowId, position: usize) -> Entry {
        let entries = &mut self.rows[row].entries;
        let entry = entries.swap_remove(position);
        if let Some(moved) = entries.get(position) {
            self.columns[moved.variable][moved.column_position as usize].position = position as u32;
        }
        self.unlink(&entry);
        entry
    }

    #[inline]
    fn unlink(&mut self, entry: &Entry) {
        let column = &mut self.columns[entry.variable];
        column.swap_remove(entry.column_position as usize);
        if let Some(moved) = column.get(entry.column_position as usize) {
            self.rows[moved.row].entries[moved.position as usize].column_position = entry.column_position;
        }
    }

    #[cfg(test)]
    pub fn check_invariants(&self) {
        for (variable, column) in self.columns.enumerate() {
            assert!(column.is_empty() || self.row_of[variable].is_none());
            assert_eq!(self.index[variable], ABSENT);
            for (position, at) in column.iter().enumerate() {
                let entry = &self.rows[at.row].entries[at.position as usize];
                assert_eq!((entry.variable, entry.column_position as usize), (variable, position));
                assert!(!entry.coefficient.is_zero() && !self.rows[at.row].scale.is_negative());
            }
        }
        let entries: usize = self.rows.iter().map(|row| row.entries.len()).sum();
        assert_eq!(entries, self.columns.iter().map(Vec::len).sum::<usize>());
    }
}
