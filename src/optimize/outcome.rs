//! What is known of an objective after a search.

use std::ops::Neg;
use std::sync::Arc;

use crate::num::{Delta, Rational};
use crate::term::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    Minimize,
    Maximize,
}

/// A rational, one that is only approached, or an infinity; ordered by size.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extended {
    MinusInfinity,
    /// `epsilon` is 1 for a value approached from above, -1 from below, and otherwise 0.
    Finite {
        value: Rational,
        epsilon: i8,
    },
    PlusInfinity,
}

impl Extended {
    pub fn finite(&self) -> Option<&Rational> {
        if let Self::Finite { value, .. } = self { Some(value) } else { None }
    }
}

impl From<Rational> for Extended {
    fn from(value: Rational) -> Self {
        Self::Finite { value, epsilon: 0 }
    }
}

impl From<Delta> for Extended {
    fn from(delta: Delta) -> Self {
        Self::Finite { epsilon: delta.epsilon.signum(), value: delta.real }
    }
}

impl Neg for &Extended {
    type Output = Extended;

    fn neg(self) -> Extended {
        match self {
            Extended::MinusInfinity => Extended::PlusInfinity,
            Extended::Finite { value, epsilon } => Extended::Finite { value: -value, epsilon: -epsilon },
            Extended::PlusInfinity => Extended::MinusInfinity,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Stopped before any solution.
    Unknown,
    /// No solution lies within the objective's bounds.
    Unsat,
    /// Stopped with a solution.
    Partial,
    /// The bounds came as close as the user asked.
    Approximate,
    Optimal,
}

/// The optimum lies between `lower` and `upper`, one of which is `best`.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub status: Status,
    /// The value of `model`; the worst infinity if there is none.
    pub best: Extended,
    pub lower: Extended,
    pub upper: Extended,
    pub model: Option<Arc<Model>>,
    pub statistics: Vec<(&'static str, String)>,
}
