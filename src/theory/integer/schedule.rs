//! Shares work between the conjunction solver and the Boolean search.

use crate::sat::Monitor;
use crate::theory::budget::{Budget, ticks_for};
use crate::theory::linear::Variable;
use crate::theory::simplex::Simplex;

/// The first budget for a conjunction, in ticks, and what is added for each of its terms.
pub const FIRST_BUDGET: u64 = 50_000;
const BUDGET_PER_TERM: u64 = 100;

/// An attempt is charged its work divided by one of these.
const SUCCESS_DISCOUNT: u64 = 4;
const FAILURE_DISCOUNT: u64 = 2;

const TICKS_PER_PROPAGATION: u64 = 4;
const TICKS_PER_VARIABLE: u64 = 3;
const LEAST_PIVOT_TICKS: u64 = 100;

#[derive(Clone)]
pub struct Schedule {
    /// Ticks that the next conjunction may take, beyond those for its size.
    budget: u64,
    /// The ticks of the last attempt, and those of the search since.
    debt: u64,
    credit: u64,
    pivot_ticks: u64,
    /// The search's propagations and pivots at the last final check.
    seen: (u64, u64),
}

/// Roughly what a pivot in the row of `basic` would cost.
fn price_pivot(simplex: &Simplex, basic: Variable) -> u64 {
    let (mut row_ticks, mut entries, mut column_entries) = (0, 0, 0);
    for (variable, rate) in simplex.row_rates(basic).into_iter().flatten() {
        // A pivot multiplies entries before it divides them.
        let (numerator, denominator) = rate.parts();
        row_ticks += ticks_for(&(&(&numerator * &denominator)).into());
        (entries, column_entries) = (entries + 1, column_entries + simplex.column_length(variable) as u64);
    }
    LEAST_PIVOT_TICKS + 2 * row_ticks * column_entries / entries.max(1)
}

impl Schedule {
    pub fn new() -> Self {
        Self { budget: FIRST_BUDGET, debt: 0, credit: 0, pivot_ticks: 0, seen: (0, 0) }
    }

    /// Counts the search's work since the last call. The row of `sample` tells what pivots cost.
    pub fn credit_search(&mut self, propagations: u64, simplex: &Simplex, sample: Variable) {
        let price = price_pivot(simplex, sample);
        self.pivot_ticks = if self.pivot_ticks == 0 { price } else { (3 * self.pivot_ticks + price) / 4 };
        let before = std::mem::replace(&mut self.seen, (propagations, simplex.pivots));
        let pivots = 1 + simplex.pivots.saturating_sub(before.1);
        let ticks = TICKS_PER_PROPAGATION * propagations.saturating_sub(before.0)
            + TICKS_PER_VARIABLE * simplex.variable_count() as u64;
        self.credit =
            self.credit.saturating_add(ticks).saturating_add(pivots.saturating_mul(self.pivot_ticks));
    }

    pub fn is_due(&self) -> bool {
        self.credit >= self.debt
    }

    /// For an attempt on this many terms.
    pub fn grant<'a>(&self, size: u64, monitor: &'a mut dyn Monitor) -> Budget<'a> {
        let limit = (self.budget + BUDGET_PER_TERM * size).max(self.credit.saturating_mul(2));
        Budget::new(limit, self.pivot_ticks, monitor)
    }

    pub fn charge(&mut self, budget: &Budget<'_>, is_complete: bool) {
        (self.credit, self.debt) =
            (0, budget.spent / if is_complete { SUCCESS_DISCOUNT } else { FAILURE_DISCOUNT });
        self.budget =
            FIRST_BUDGET.max(if is_complete { self.budget - self.budget / 8 } else { 2 * budget.spent });
    }
}
