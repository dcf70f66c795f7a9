//! The simplex of Dutertre and de Moura ("A Fast Linear-Arithmetic Solver for DPLL(T)", 2006), which
//! also optimizes from its current basis.
//!
//! Invariants: the values satisfy every definition; a non-basic variable is within its bounds; a
//! basic variable that is not is queued. Backtracking keeps the basis, and returns to the last
//! feasible values.
//!
//! A slack without bounds constrains nothing, so its row is *parked*: deleted rather than updated
//! by pivots, and built again from its definition when a bound arrives. A variable that is fixed for
//! good loses its column; rows therefore relate changes of values, and omit a constant.

mod bounds;
mod feasibility;
mod inspect;
mod optimize;
mod tableau;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub use bounds::Bounds;
use tableau::{RowId, Tableau};

use super::linear::{Definition, Side, Values, Variable};
use crate::index::IdVec;
use crate::num::{Delta, Random, Rational};
use crate::sat::Lit;

/// A row without bounds is parked after this many updates, which cost about as much as rebuilding it.
const IDLE_UPDATES: u8 = 2;

#[derive(Clone, Copy, Default)]
struct Flags {
    /// A slack with neither row nor column. Its stored value is stale.
    parked: bool,
    /// Non-basic and fixed for good, with no column.
    constant: bool,
    queued: bool,
    /// Its last feasible value is in `saved`, or it is in `revived`.
    saved: bool,
    idle_updates: u8,
}

#[derive(Clone, Default)]
pub struct Simplex {
    tableau: Tableau,
    bounds: Bounds,
    definitions: IdVec<Variable, Option<Definition>>,
    values: Values,
    flags: IdVec<Variable, Flags>,
    /// Basic variables that may violate a bound, by the length that their row had when queued.
    queue: BinaryHeap<Reverse<(u32, Variable)>>,
    /// Pivots since the values were last feasible.
    repair_pivots: usize,
    /// The last feasible values of the variables that have moved since.
    saved: Vec<(Variable, Delta)>,
    /// Slacks that were parked when the values were last feasible.
    revived: Vec<Variable>,
    /// No row is parked meanwhile: the objective has no bound, and others' may be set aside.
    optimizing: bool,
    /// The basic variable whose row gave the last conflict, and the bound that it could not meet.
    stuck: Option<(Variable, Side)>,
    random: Random,
    pub pivots: u64,
}

impl Simplex {
    pub fn variable_count(&self) -> usize {
        self.values.len()
    }

    /// Adds the next variable: a slack if it has a definition.
    pub fn add_variable(&mut self, definition: Option<Definition>) {
        self.tableau.add_variable();
        self.bounds.add_variable();
        self.values.push(Delta::ZERO);
        self.flags.push(Flags { parked: definition.is_some(), ..Flags::default() });
        self.definitions.push(definition);
    }

    pub fn values(&self) -> &Values {
        &self.values
    }

    pub fn value(&self, variable: Variable) -> Delta {
        if self.flags[variable].parked { self.defined_value(variable) } else { self.values[variable].clone() }
    }

    /// The tightest bound on one side, and its reason.
    #[inline]
    pub fn bound(&self, variable: Variable, side: Side) -> Option<(&Delta, Lit)> {
        self.bounds.get(variable, side).map(|bound| (&bound.value, bound.reason))
    }

    /// Whether the bound is tighter than the one in force; or the reason of a bound that contradicts it.
    pub fn assert_bound(
        &mut self,
        variable: Variable,
        side: Side,
        value: &Delta,
        reason: Lit,
    ) -> Result<bool, Lit> {
        if self.bounds.get(variable, side).is_some_and(|old| !side.is_beyond(&old.value, value)) {
            return Ok(false);
        }
        if let Some(opposite) =
            self.bounds.get(variable, !side).filter(|other| side.is_beyond(&other.value, value))
        {
            self.stuck = None;
            return Err(opposite.reason);
        }
        self.revive(variable);
        self.flags[variable].idle_updates = 0;
        self.bounds.push(variable, side, value.clone(), reason);
        let row = self.tableau.row_of(variable);
        if side.is_beyond(&self.values[variable], value) {
            match row {
                Some(row) => self.enqueue(row),
                None => self.shift(variable, &(value - &self.values[variable])),
            }
        }
        if row.is_none() && self.bounds.level() == 0 && self.bounds.is_fixed(variable) {
            self.tableau.remove_column(variable);
            self.flags[variable].constant = true;
        }
        Ok(true)
    }

    /// Needs feasible values.
    pub fn open_level(&mut self) {
        debug_assert!(self.queue.is_empty() && self.saved.is_empty());
        self.bounds.open_level();
    }

    pub fn backtrack(&mut self, level: u32) {
        if level >= self.bounds.level() {
            return;
        }
        self.bounds.backtrack(level);
        self.restore();
    }

    /// Returns to the last feasible values.
    fn restore(&mut self) {
        for (variable, value) in self.saved.drain(..) {
            self.values[variable] = value;
            self.flags[variable].saved = false;
        }
        while let Some(slack) = self.revived.pop() {
            self.values[slack] = self.defined_value(slack);
            self.flags[slack].saved = false;
        }
        self.queue.drain().for_each(|Reverse((_, variable))| self.flags[variable].queued = false);
        self.repair_pivots = 0;
    }

    /// Makes the current values, which are feasible, the ones that backtracking returns to.
    fn commit(&mut self) {
        let moved = self.saved.drain(..).map(|saved| saved.0);
        moved.chain(self.revived.drain(..)).for_each(|variable| self.flags[variable].saved = false);
        self.repair_pivots = 0;
    }

    fn defined_value(&self, slack: Variable) -> Delta {
        let mut sum = Delta::ZERO;
        for (original, coefficient) in self.definitions[slack].as_deref().unwrap_or_default() {
            sum.add_scaled(&self.values[*original], &coefficient.into());
        }
        sum
    }

    #[inline]
    fn revive(&mut self, slack: Variable) {
        if std::mem::take(&mut self.flags[slack].parked) {
            self.values[slack] = self.defined_value(slack);
            let terms = self.definitions[slack].as_deref().unwrap_or_default();
            self.tableau.add_row(slack, terms.iter().filter(|term| !self.flags[term.0].constant));
            if !std::mem::replace(&mut self.flags[slack].saved, true) {
                self.revived.push(slack);
            }
        }
    }

    /// Moves a non-basic variable, and with it the basic variables that depend on it.
    fn shift(&mut self, variable: Variable, amount: &Delta) {
        self.save_value(variable);
        self.values[variable].add_scaled(amount, &Rational::ONE);
        for position in 0..self.tableau.column(variable).len() {
            let at = self.tableau.column(variable)[position];
            let basic = self.tableau.row(at.row).basic;
            self.save_value(basic);
            let row = self.tableau.row(at.row);
            self.values[basic].add_fraction(
                amount,
                &row.entries[at.position as usize].coefficient,
                &row.scale,
            );
            if !self.flags[basic].queued && self.violated_side(basic).is_some() {
                self.enqueue(at.row);
            }
        }
    }

    #[inline]
    fn save_value(&mut self, variable: Variable) {
        if !std::mem::replace(&mut self.flags[variable].saved, true) {
            self.saved.push((variable, self.values[variable].clone()));
        }
    }

    #[inline]
    fn violated_side(&self, variable: Variable) -> Option<Side> {
        [Side::Lower, Side::Upper].into_iter().find(|&side| {
            self.bounds
                .get(variable, side)
                .is_some_and(|bound| side.is_beyond(&self.values[variable], &bound.value))
        })
    }

    /// Whether a variable that is within its bounds has room towards `side`.
    #[inline]
    fn can_move(&self, variable: Variable, side: Side) -> bool {
        self.bounds.get(variable, side).is_none_or(|bound| bound.value != self.values[variable])
    }

    /// Parks the idle rows of a column that is about to be eliminated.
    fn park_idle_rows(&mut self, variable: Variable) {
        for position in (0..self.tableau.column(variable).len()).rev() {
            let row = self.tableau.column(variable)[position].row;
            let basic = self.tableau.row(row).basic;
            if self.bounds.is_free(basic) && self.definitions[basic].is_some() && !self.optimizing {
                let flags = &mut self.flags[basic];
                flags.idle_updates = flags.idle_updates.saturating_add(1);
                if flags.idle_updates > IDLE_UPDATES {
                    flags.parked = true;
                    self.tableau.remove_row(row);
                }
            }
        }
    }

    /// Moves the variable at `position` of `row` by `amount` and makes it basic. The row's basic
    /// variable must have a bound, and end up within its bounds.
    fn pivot(&mut self, row: RowId, position: usize, amount: &Delta) {
        let (leaving, entering) =
            (self.tableau.row(row).basic, self.tableau.row(row).entries[position].variable);
        self.park_idle_rows(entering);
        self.shift(entering, amount);
        let constant = self.bounds.is_fixed_for_good(leaving);
        self.flags[leaving].constant = constant;
        self.tableau.pivot(row, position, !constant);
        self.pivots += 1;
        if self.violated_side(entering).is_some() {
            self.enqueue(row);
        }
    }

    /// The reasons of the bounds that keep the basic variable of `row` from moving towards `side`.
    fn blockers(&self, row: RowId, side: Side) -> impl Iterator<Item = Lit> {
        self.tableau.row(row).entries.iter().map(move |entry| {
            let bound = self.bounds.get(entry.variable, side.flipped_if(entry.coefficient.is_negative()));
            bound.expect("a variable that cannot move is at a bound").reason
        })
    }
}
