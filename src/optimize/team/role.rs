//! How the members of a team differ.

use crate::num::Rational;
use crate::options::{Options, Strategy};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The calling thread. It keeps the user's strategy, and takes cubes.
    Lead,
    /// Takes cubes, and between them searches the best model's neighbourhood for as long as that pays.
    Improver,
    /// Takes cubes and sends out no scouts, which do little for a refutation.
    Prover,
    /// Searches the whole problem by binary steps, which raise the lower bound.
    Bisector,
}

impl Role {
    pub fn of(member: usize) -> Self {
        match member % 8 {
            _ if member == 0 => Self::Lead,
            1 => Self::Improver,
            3 => Self::Bisector,
            _ => Self::Prover,
        }
    }

    pub fn takes_cubes(self) -> bool {
        self != Self::Bisector
    }

    /// A helper's options. Only the lead may settle for an approximate optimum.
    pub fn options(self, member: usize, given: &Options) -> Options {
        const PIVOT_EIGHTHS: [i64; 7] = [4, 6, 2, 7, 5, 3, 1];
        Options {
            strategy: if self == Self::Bisector { Strategy::Binary } else { Strategy::Linear },
            pivot_position: Rational::ratio(PIVOT_EIGHTHS[member / 8 % PIVOT_EIGHTHS.len()], 8),
            scouts: given.scouts && self != Self::Prover,
            abort_interval: Rational::ZERO,
            abort_tolerance: Rational::ZERO,
            ..given.clone()
        }
    }
}
