//! What the exact and the guided branch and bound share: the path, and the choice of branches.

use super::equations::Failure;
use crate::num::{Delta, Rational};
use crate::theory::linear::Side;

/// A branch on a column whose value lay `fraction` above `floor`.
pub struct Fork {
    pub column: usize,
    /// The side of the bound being tried.
    pub side: Side,
    floor: Rational,
    fraction: f64,
    parent_cost: f64,
    is_second: bool,
    is_blamed: bool,
}

/// How far a bound on `side` moves a value with this fractional part.
fn distance(fraction: f64, side: Side) -> f64 {
    if side == Side::Upper { fraction } else { 1.0 - fraction }.max(1e-6)
}

pub fn fraction_of(value: &Delta) -> f64 {
    (&value.real - value.floor()).to_f64()
}

/// The side of the bound that leads to the nearer whole number.
pub fn nearer_side(fraction: f64) -> Side {
    if fraction < 0.5 { Side::Upper } else { Side::Lower }
}

impl Fork {
    pub fn new(column: usize, floor: Rational, fraction: f64, parent_cost: f64) -> Self {
        Self {
            column,
            side: nearer_side(fraction),
            floor,
            fraction,
            parent_cost,
            is_second: false,
            is_blamed: false,
        }
    }

    pub fn bound(&self) -> Delta {
        (&self.floor + Rational::from(i32::from(self.side == Side::Lower))).into()
    }
}

/// The branches from the root to the current node.
#[derive(Default)]
pub struct Path(Vec<Fork>);

impl Path {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn push(&mut self, fork: Fork) {
        self.0.push(fork);
    }

    pub fn last(&self) -> &Fork {
        self.0.last().expect("a node below the root")
    }

    /// Of the current node's parent.
    pub fn cost(&self) -> f64 {
        self.0.last().map_or(0.0, |fork| fork.parent_cost)
    }

    /// Notes that closing some leaf depended on a branch.
    pub fn blame(&mut self, depth: usize) {
        self.0[depth].is_blamed = true;
    }

    /// After a leaf has closed, turns to the next open side. The second side of a branch is skipped if
    /// closing the first did not depend on the branch.
    pub fn turn(&mut self) -> Result<(), Failure> {
        while self.0.pop_if(|fork| fork.is_second || !fork.is_blamed).is_some() {}
        let fork = self.0.last_mut().ok_or(Failure::Refuted)?;
        (fork.side, fork.is_second) = (!fork.side, true);
        Ok(())
    }
}

/// How to choose among fractional columns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// The one whose branches have gained most so far: its *pseudo-costs*.
    Promising,
    /// The last, which in a reduced basis is the direction in which the region is thinnest.
    Last,
}

/// A running mean.
#[derive(Clone, Copy, Default)]
struct Gain {
    total: f64,
    count: f64,
}

impl Gain {
    fn add(&mut self, gain: f64) {
        (self.total, self.count) = (self.total + gain, self.count + 1.0);
    }

    fn mean_or(self, guess: f64) -> f64 {
        if self.count > 0.0 { self.total / self.count } else { guess }
    }
}

pub struct Chooser {
    order: Order,
    /// By column and side, for each unit by which a bound moved the column.
    gains: Vec<[Gain; 2]>,
    overall: Gain,
}

impl Chooser {
    pub fn new(order: Order, columns: usize) -> Self {
        Self { order, gains: vec![[Gain::default(); 2]; columns], overall: Gain::default() }
    }

    /// The side being tried led to `cost`.
    pub fn learn(&mut self, fork: &Fork, cost: f64) {
        let gain = (cost - fork.parent_cost).max(0.0) / distance(fork.fraction, fork.side);
        self.gains[fork.column][fork.side as usize].add(gain);
        self.overall.add(gain);
    }

    /// Among ascending columns with their fractional parts.
    pub fn choose(&self, mut candidates: impl DoubleEndedIterator<Item = (usize, f64)>) -> Option<usize> {
        if self.order == Order::Last {
            return candidates.next_back().map(|candidate| candidate.0);
        }
        let usual = self.overall.mean_or(1.0).max(1e-9);
        let scored = candidates.map(|(column, fraction)| {
            let expected = |side: Side| {
                self.gains[column][side as usize].mean_or(usual).max(usual / 100.0) * distance(fraction, side)
            };
            (expected(Side::Lower) * expected(Side::Upper), column)
        });
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }
}
