//! A dual simplex in floating point, on a dense tableau. It only suggests: nothing that it says counts
//! until exact arithmetic has confirmed it.
//!
//! Its variables are the columns, then one for each row. All have finite bounds, so any basis is dual
//! feasible once each non-basic variable sits at the bound that its reduced cost prefers.

use super::budget::{Budget, Exhausted};
use crate::meter::Charge;
use crate::theory::linear::Side;

const FEASIBLE: f64 = 1e-7;
const SMALLEST_PIVOT: f64 = 1e-8;
const NEGLIGIBLE_COST: f64 = 1e-10;

/// The tableau is built afresh after this many pivots for each variable, to shed rounding errors.
const PIVOTS_PER_REBUILD: usize = 30;

const ENTRIES_PER_TICK: usize = 24;

/// Weights of rows, positive for an upper bound and negative for a lower.
pub type Multipliers = Vec<(usize, f64)>;

pub enum Guess {
    /// The least cost; or a lower bound on it, if that is above the cutoff.
    Cost(f64),
    Infeasible(Multipliers),
    Stalled,
}

#[derive(Clone)]
pub struct Sketch {
    /// The rows' coefficients, one row after the other.
    matrix: Vec<f64>,
    width: usize,
    /// For each basic variable, its rate for each non-basic one.
    tableau: Vec<f64>,
    basic: Vec<usize>,
    non_basic: Vec<usize>,
    cost: Vec<f64>,
    reduced_costs: Vec<f64>,
    /// By variable and side.
    pub bounds: Vec<[f64; 2]>,
    pub values: Vec<f64>,
    pivots: usize,
    /// For the matrix and the tableau.
    _charge: Charge,
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Separate sums let the compiler use vector instructions.
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    a.iter().zip(b).for_each(|(a, b)| (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

pub fn subtract(from: &mut [f64], vector: &[f64], factor: f64) {
    from.iter_mut().zip(vector).for_each(|(entry, other)| *entry -= factor * other);
}

impl Sketch {
    /// Needs at least one column. The rows' bounds may be infinite.
    pub fn new(matrix: Vec<f64>, mut bounds: Vec<[f64; 2]>, width: usize) -> Self {
        let (columns, rows) = bounds.split_at_mut(width);
        for (row, bounds) in matrix.chunks(width).zip(rows) {
            let reach: f64 =
                row.iter().zip(&*columns).map(|(a, [low, high])| a.abs() * low.abs().max(high.abs())).sum();
            *bounds = [bounds[0].max(-reach - 1.0), bounds[1].min(reach + 1.0)];
        }
        let mut charge = Charge::default();
        charge.set(2 * size_of_val(&matrix[..]));
        let mut sketch = Self {
            _charge: charge,
            matrix,
            width,
            tableau: Vec::new(),
            basic: Vec::new(),
            non_basic: Vec::new(),
            cost: vec![0.0; width],
            reduced_costs: Vec::new(),
            values: vec![0.0; bounds.len()],
            bounds,
            pivots: 0,
        };
        sketch.rebuild();
        sketch
    }

    pub fn rebuild(&mut self) {
        self.tableau.clone_from(&self.matrix);
        self.reduced_costs.clone_from(&self.cost);
        self.non_basic = (0..self.width).collect();
        self.basic = (self.width..self.bounds.len()).collect();
        self.pivots = 0;
    }

    /// What to minimize, as a coefficient for each column.
    pub fn set_cost(&mut self, cost: Vec<f64>) {
        self.reduced_costs =
            self.non_basic.iter().map(|&variable| cost.get(variable).copied().unwrap_or(0.0)).collect();
        for (row, &variable) in self.tableau.chunks(self.width).zip(&self.basic) {
            cost.get(variable).into_iter().for_each(|factor| subtract(&mut self.reduced_costs, row, -factor));
        }
        self.cost = cost;
    }

    /// The rows that, added to the cost, leave its reduced costs on the columns.
    pub fn duals(&self) -> Multipliers {
        self.row_multipliers(
            self.non_basic.iter().zip(&self.reduced_costs).map(|(&variable, cost)| (variable, -cost)),
        )
    }

    fn row_multipliers(&self, weights: impl Iterator<Item = (usize, f64)>) -> Multipliers {
        weights.filter_map(|(variable, weight)| Some((variable.checked_sub(self.width)?, weight))).collect()
    }

    pub fn solve(&mut self, cutoff: f64, budget: &mut Budget<'_>) -> Result<Guess, Exhausted> {
        if self.pivots > PIVOTS_PER_REBUILD * self.bounds.len() {
            self.rebuild();
        }
        let ticks = (self.bounds.len() / 4 + self.tableau.len() / ENTRIES_PER_TICK) as u64;
        budget.spend(ticks)?;
        self.place();
        for _ in 0..10 * self.bounds.len() {
            let cost = dot(&self.cost, &self.values[..self.width]);
            let Some((row, side)) = self.choose_leaving().filter(|_| cost <= cutoff) else {
                return Ok(if cost.is_finite() { Guess::Cost(cost) } else { Guess::Stalled });
            };
            let sign = if side == Side::Lower { 1.0 } else { -1.0 };
            let Some(position) = self.choose_entering(row, sign) else {
                let rates =
                    self.non_basic.iter().zip(self.row(row)).map(|(&variable, rate)| (variable, sign * rate));
                return Ok(Guess::Infeasible(self.row_multipliers(rates.chain([(self.basic[row], -sign)]))));
            };
            self.pivot(row, position, side);
            budget.spend(ticks)?;
        }
        Ok(Guess::Stalled)
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.tableau[row * self.width..][..self.width]
    }

    fn place(&mut self) {
        for (&variable, &cost) in self.non_basic.iter().zip(&self.reduced_costs) {
            let ([low, high], value) = (self.bounds[variable], &mut self.values[variable]);
            let stays_low =
                if cost.abs() > NEGLIGIBLE_COST { cost > 0.0 } else { *value - low <= high - *value };
            *value = if stays_low { low } else { high };
        }
        let point: Vec<f64> = self.non_basic.iter().map(|&variable| self.values[variable]).collect();
        for (row, &variable) in self.tableau.chunks(self.width).zip(&self.basic) {
            self.values[variable] = dot(row, &point);
        }
    }

    /// The row that is farthest from a bound, for its length.
    fn choose_leaving(&self) -> Option<(usize, Side)> {
        let violations = self.basic.iter().enumerate().filter_map(|(row, &variable)| {
            let ([low, high], value) = (self.bounds[variable], self.values[variable]);
            let (excess, side) =
                if value < low { (low - value, Side::Lower) } else { (value - high, Side::Upper) };
            (excess > FEASIBLE)
                .then(|| (excess * excess / (1.0 + dot(self.row(row), self.row(row))), (row, side)))
        });
        violations.max_by(|a, b| a.0.total_cmp(&b.0)).map(|violation| violation.1)
    }

    /// Harris's ratio test: the largest pivot among those that nearly keep the reduced costs' signs.
    /// `sign` is the way that the basic variable must go.
    fn choose_entering(&self, row: usize, sign: f64) -> Option<usize> {
        let movable = self.row(row).iter().enumerate().filter(|&(position, rate)| {
            let variable = self.non_basic[position];
            rate.abs() > SMALLEST_PIVOT
                && self.values[variable] != self.bounds[variable][usize::from(rate * sign > 0.0)]
        });
        let ratio = |(position, rate): (usize, &f64), slack: f64| {
            (self.reduced_costs[position].abs() + slack) / rate.abs()
        };
        let limit = movable.clone().map(|entry| ratio(entry, NEGLIGIBLE_COST)).fold(f64::INFINITY, f64::min);
        let eligible = movable.filter(|&entry| ratio(entry, 0.0) <= limit);
        eligible.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).map(|entry| entry.0)
    }

    fn pivot(&mut self, row: usize, position: usize, side: Side) {
        let (leaving, entering, inverse) =
            (self.basic[row], self.non_basic[position], self.row(row)[position].recip());
        let target = self.bounds[leaving][side as usize];
        let step = (target - self.values[leaving]) * inverse;
        let mut solved: Vec<f64> = self.row(row).iter().map(|rate| -rate * inverse).collect();
        solved[position] = inverse;
        let substitute = |rates: &mut [f64]| {
            let rate = std::mem::take(&mut rates[position]);
            if rate.abs() > f64::EPSILON {
                subtract(rates, &solved, -rate);
            }
            rate
        };
        for (rates, &variable) in self.tableau.chunks_mut(self.width).zip(&self.basic) {
            self.values[variable] += step * substitute(rates);
        }
        substitute(&mut self.reduced_costs);
        self.tableau[row * self.width..][..self.width].copy_from_slice(&solved);
        self.values[leaving] = target;
        self.values[entering] += step;
        (self.basic[row], self.non_basic[position]) = (entering, leaving);
        self.pivots += 1;
    }
}
