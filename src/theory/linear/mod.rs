//! The language that the arithmetic engines share: variables, sums and bounds.

mod sum;
mod variables;

pub use sum::Sum;
pub use variables::{Definition, Domain, Variables};

use std::ops::Not;

use crate::index::{IdVec, define_id};
use crate::num::{Delta, Rational};
use crate::sat::Lit;

define_id! {
    /// An *original* variable, or a *slack* that stands for a sum of originals.
    pub struct Variable;
}

/// Which way a bound limits a variable, or which way a variable moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Lower = 0,
    Upper = 1,
}

impl Side {
    /// The side towards which a multiple moves, if its factor is `negative` or not.
    #[inline]
    pub fn flipped_if(self, negative: bool) -> Self {
        if negative { !self } else { self }
    }

    /// Whether `value` lies strictly past `limit` on this side.
    #[inline]
    pub fn is_beyond(self, value: &Delta, limit: &Delta) -> bool {
        match self {
            Self::Lower => value < limit,
            Self::Upper => value > limit,
        }
    }

    /// -1 for the lower side, 1 for the upper.
    pub fn sign(self) -> Rational {
        if self == Self::Upper { Rational::ONE } else { -Rational::ONE }
    }
}

impl Not for Side {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        if self == Self::Upper { Self::Lower } else { Self::Upper }
    }
}

/// How far a variable can go to one side under some bounds.
pub enum Extreme {
    /// This far; the literals are those of the bounds that stop it.
    Reached(Delta, Vec<Lit>),
    /// For ever, along this direction of the original variables.
    Unbounded(Ray),
}

pub type Ray = Vec<(Variable, Rational)>;

/// Values of the original variables. Entries of slacks mean nothing.
pub type Values = IdVec<Variable, Delta>;
