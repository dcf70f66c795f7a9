//! A solution of the asserted bounds, with its infinitesimal and its ray still symbolic.

use crate::index::IdVec;
use crate::num::{Delta, Rational};
use crate::theory::linear::{Ray, Sum, Values, Variable};

/// The points `values + t * ray`. All of them are solutions, for every `t >= 0` and every positive
/// δ up to `largest_delta`.
#[derive(Clone, Default)]
pub struct Solution {
    pub values: Values,
    /// Empty unless an objective is unbounded. Its entries are whole.
    ray: IdVec<Variable, Rational>,
    pub largest_delta: Rational,
}

/// The value of a sum for large `t` and small δ. Two sums are equal there if their trends are.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Trend {
    pub slope: Rational,
    pub start: Delta,
}

/// A choice of δ and `t`, which makes a [`Solution`] a single point.
#[derive(Clone)]
pub struct Point {
    pub delta: Rational,
    pub distance: Rational,
}

impl Trend {
    pub fn at(&self, point: &Point) -> Rational {
        self.start.at(&point.delta) + &self.slope * &point.distance
    }
}

impl Solution {
    pub fn new(values: Values) -> Self {
        Self { values, ray: IdVec::default(), largest_delta: Rational::ONE }
    }

    /// Scales the ray to whole numbers, so that whole steps along it keep integers whole.
    pub fn set_ray(&mut self, ray: &Ray) {
        let multiple =
            ray.iter().fold(crate::num::Integer::ONE, |multiple, (_, rate)| multiple.lcm(&rate.parts().1));
        for (original, rate) in ray {
            *self.ray.grow_to(*original) = rate * Rational::from(&multiple);
        }
    }

    /// Narrows the solution to points at which `sum`, whose trend is below `ceiling`, is below it too.
    pub fn keep_below(&mut self, sum: &Sum, ceiling: &Rational) {
        let Trend { slope, start } = self.trend(sum);
        if slope.is_negative() && start.real >= *ceiling {
            let steps = ((&start.real - ceiling) / -slope).floor() + Rational::ONE;
            self.ray
                .enumerate()
                .for_each(|(original, rate)| self.values[original].real.add_product(rate, &steps));
        }
        self.trend(sum).start.keep_below(&Delta::new(ceiling.clone(), -1), &mut self.largest_delta);
    }

    pub fn trend_of(&self, original: Variable) -> Trend {
        let (slope, start) = (self.ray.get(original), self.values.get(original));
        Trend { slope: slope.cloned().unwrap_or_default(), start: start.cloned().unwrap_or_default() }
    }

    /// Variables that are newer than the solution count as zero.
    pub fn trend(&self, sum: &Sum) -> Trend {
        let mut trend = Trend { slope: Rational::ZERO, start: sum.constant.clone().into() };
        for (original, coefficient) in sum.terms() {
            trend.start.add_scaled(self.values.get(*original).unwrap_or(&Delta::ZERO), coefficient);
            trend.slope.add_product(self.ray.get(*original).unwrap_or(&Rational::ZERO), coefficient);
        }
        trend
    }
}
