//! Polynomials over words, with coefficients modulo a power of two.
//!
//! Invariant: the terms are sorted by monomial, and each coefficient is reduced and not zero. Equal
//! polynomials therefore denote equal values.

use num_bigint::BigUint;
use num_traits::{One, Zero};
use smallvec::{SmallVec, smallvec};

use super::words::Word;

/// Factors in order, with repeats.
pub type Monomial = SmallVec<[Word; 2]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial {
    pub width: usize,
    pub terms: Vec<(Monomial, BigUint)>,
    pub constant: BigUint,
}

pub fn all_ones(width: usize) -> BigUint {
    (BigUint::one() << width) - 1u8
}

fn reduced(value: BigUint, width: usize) -> BigUint {
    if value.bits() > width as u64 { value & all_ones(width) } else { value }
}

/// A coefficient as few powers of two, each with whether it is subtracted: the non-adjacent form, unless
/// plain binary is as short.
pub fn signed_digits(value: &BigUint, width: usize) -> Vec<(usize, bool)> {
    let triple = value * 3u8;
    let differing = (0..width).filter(|&shift| triple.bit(shift as u64 + 1) != value.bit(shift as u64 + 1));
    let digits: Vec<(usize, bool)> = differing.map(|shift| (shift, value.bit(shift as u64 + 1))).collect();
    if (digits.len() as u64) < value.count_ones() {
        return digits;
    }
    (0..width).filter(|&shift| value.bit(shift as u64)).map(|shift| (shift, false)).collect()
}

impl Polynomial {
    pub fn new(width: usize, mut terms: Vec<(Monomial, BigUint)>, constant: BigUint) -> Self {
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|later, kept| {
            let is_same = later.0 == kept.0;
            if is_same {
                kept.1 += &later.1;
            }
            is_same
        });
        terms.retain_mut(|(_, coefficient)| {
            *coefficient = reduced(std::mem::take(coefficient), width);
            !coefficient.is_zero()
        });
        Self { width, terms, constant: reduced(constant, width) }
    }

    pub fn of_constant(value: BigUint, width: usize) -> Self {
        Self::new(width, Vec::new(), value)
    }

    pub fn of_word(word: Word, width: usize) -> Self {
        Self { width, terms: vec![(smallvec![word], BigUint::one())], constant: BigUint::ZERO }
    }

    pub fn as_constant(&self) -> Option<&BigUint> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn as_word(&self) -> Option<Word> {
        match &self.terms[..] {
            [(monomial, factor)] if monomial.len() == 1 && factor.is_one() && self.constant.is_zero() => {
                Some(monomial[0])
            }
            _ => None,
        }
    }

    pub fn words(&self) -> impl Iterator<Item = Word> {
        self.terms.iter().flat_map(|(monomial, _)| monomial.iter().copied())
    }

    pub fn degree(&self) -> usize {
        self.terms.iter().map(|(monomial, _)| monomial.len()).max().unwrap_or(0)
    }

    /// The number of terms, the constant included.
    pub fn len(&self) -> usize {
        self.terms.len() + usize::from(!self.constant.is_zero())
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::new(self.width, [&self.terms[..], &other.terms].concat(), &self.constant + &other.constant)
    }

    pub fn negated(&self) -> Self {
        let modulus = BigUint::one() << self.width;
        let terms =
            self.terms.iter().map(|(monomial, factor)| (monomial.clone(), &modulus - factor)).collect();
        Self::new(self.width, terms, modulus - &self.constant)
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut terms = Vec::new();
        for (one, other) in [(self, other), (other, self)] {
            terms.extend(
                one.terms.iter().map(|(monomial, factor)| (monomial.clone(), factor * &other.constant)),
            );
        }
        for (left, left_factor) in &self.terms {
            for (right, right_factor) in &other.terms {
                let mut monomial: Monomial = left.iter().chain(right).copied().collect();
                monomial.sort_unstable();
                terms.push((monomial, left_factor * right_factor));
            }
        }
        Self::new(self.width, terms, &self.constant * &other.constant)
    }

    /// Estimates the size of its circuit, in halves of an adder.
    pub fn cost(&self) -> usize {
        let costs = self.terms.iter().map(|(monomial, factor)| {
            2 * signed_digits(factor, self.width).len() + (monomial.len() - 1) * self.width
        });
        costs.sum::<usize>() + usize::from(!self.constant.is_zero())
    }
}
