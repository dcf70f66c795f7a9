//! Converts between exact bounds and machine weights.

use num_bigint::BigInt;

use crate::num::{Delta, Rational};

/// No simple path may be longer than this, so that sums of three paths still fit in an `i64`.
pub const LONGEST_PATH: i64 = i64::MAX / 8;

#[derive(Clone)]
pub struct Scale {
    unit: Rational,
    strictness: i64,
    heaviest_edge: i64,
}

impl Scale {
    /// For at most `vertices` vertices, and bounds that are multiples of `1 / unit`.
    pub fn new(unit: Rational, vertices: usize) -> Self {
        let strictness = vertices as i64 + 2;
        Self { unit, strictness, heaviest_edge: LONGEST_PATH / strictness }
    }

    pub fn unit(&self) -> &Rational {
        &self.unit
    }

    /// The weight of one unit.
    pub fn whole(&self) -> i128 {
        self.strictness.into()
    }

    /// The weight of an upper bound whose infinitesimal part is 0 or -1, if it has one.
    pub fn weight(&self, bound: &Delta) -> Option<i64> {
        let whole = (&bound.real * &self.unit).to_i64()?.checked_mul(self.strictness)?;
        (whole.checked_abs()? < self.heaviest_edge).then(|| whole - i64::from(bound.epsilon.is_negative()))
    }

    /// The exact length of a simple path.
    pub fn length(&self, weight: i128) -> Delta {
        let strict_edges = (-weight).rem_euclid(self.whole());
        let units = (weight + strict_edges) / self.whole();
        let units = i64::try_from(units).map_or_else(|_| BigInt::from(units).into(), Rational::from);
        Delta { real: units / &self.unit, epsilon: (-strict_edges as i64).into() }
    }
}
