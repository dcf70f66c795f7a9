//! Unsigned intervals that words lie in whatever the inputs are.
//!
//! They keep a counter that has been stepped `n` times at `log n` bits, where constant propagation alone
//! would add a bit for each step.

use num_bigint::{BigInt, BigUint};

use super::blast::pattern;
use super::polynomial::{Polynomial, all_ones};
use super::words::Word;
use crate::encode::circuit::Signal;

#[derive(Clone)]
pub struct Range {
    pub least: BigUint,
    pub greatest: BigUint,
}

impl Range {
    fn full(width: usize) -> Self {
        Self { least: BigUint::ZERO, greatest: all_ones(width) }
    }

    pub fn of_bits(bits: &[Signal]) -> Self {
        Self {
            least: pattern(bits, |bit| bit == Signal::TRUE),
            greatest: pattern(bits, |bit| bit != Signal::FALSE),
        }
    }

    /// Full unless every value of the polynomial wraps around equally often.
    pub fn of_polynomial<'a>(polynomial: &Polynomial, range_of: impl Fn(Word) -> &'a Self) -> Self {
        let width = polynomial.width;
        let mut ends = [0; 2].map(|_| BigInt::from(polynomial.constant.clone()));
        for (monomial, factor) in &polynomial.terms {
            let is_negative = factor.bit(width as u64 - 1);
            let factor = BigInt::from(factor.clone()) - (BigInt::from(is_negative) << width);
            let least: BigUint = monomial.iter().map(|&word| &range_of(word).least).product();
            let greatest: BigUint = monomial.iter().map(|&word| &range_of(word).greatest).product();
            ends[usize::from(is_negative)] += BigInt::from(least) * &factor;
            ends[usize::from(!is_negative)] += BigInt::from(greatest) * &factor;
        }
        if &ends[0] >> width != &ends[1] >> width {
            return Self::full(width);
        }
        let [least, greatest] = ends.map(|end| (end & BigInt::from(all_ones(width))).into_parts().1);
        Self { least, greatest }
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self {
            least: (&self.least).min(&other.least).clone(),
            greatest: (&self.greatest).max(&other.greatest).clone(),
        }
    }

    /// The range of the same word with its top bit flipped, which orders it as a signed number.
    pub fn with_sign_flipped(&self, width: usize) -> Self {
        let top = width as u64 - 1;
        if self.least.bit(top) != self.greatest.bit(top) {
            return Self::full(width);
        }
        let sign = BigUint::from(1u8) << top;
        Self { least: &self.least ^ &sign, greatest: &self.greatest ^ &sign }
    }

    pub fn is_below(&self, other: &Self) -> bool {
        self.greatest < other.least
    }

    /// Whether `self >= other`, if that is the same for all their values.
    pub fn is_at_least(&self, other: &Self) -> Option<bool> {
        if self.is_below(other) { Some(false) } else { (self.least >= other.greatest).then_some(true) }
    }

    /// Makes constants of the top bits on which both ends agree.
    pub fn fix_top_bits(&self, bits: &mut [Signal]) {
        for position in (&self.least ^ &self.greatest).bits()..bits.len() as u64 {
            bits[position as usize] = Signal::constant(self.least.bit(position));
        }
    }
}
