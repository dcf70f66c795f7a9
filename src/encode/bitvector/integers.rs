//! Conversions between words and integers.
//!
//! The integer value of a word is a weighted sum of *digits*, variables that are 1 or 0 as a bit is true or
//! false. Whatever is made of digits alone goes back to gates, so arithmetic sees them only where they meet
//! true integers.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

use super::Anchor;
use super::blast::{Bits, Blaster, with_sign_flipped};
use super::polynomial::all_ones;
use crate::encode::circuit::Signal;
use crate::encode::linear::Relation;
use crate::encode::{Encoded, Engine};
use crate::num::Rational;
use crate::theory::linear::{Domain, Sum, Variable};

#[derive(Clone, Default)]
pub struct Digits {
    of_bit: FxHashMap<Signal, Variable>,
    bits: FxHashMap<Variable, Signal>,
}

fn power_of_two(exponent: usize) -> Rational {
    Rational::from(BigInt::one() << exponent)
}

/// The weights of a word's digits take space that is quadratic in its width.
fn admit_conversion(width: usize) -> Encoded<()> {
    Blaster::admit("conversion between an integer and a vector", width, (width as u64).pow(2) / 64)
}

impl Engine {
    fn digit(&mut self, bit: Signal) -> Variable {
        if let Some(&digit) = self.bit_vectors.digits.of_bit.get(&bit) {
            return digit;
        }
        let digit = self.add_unknown(Domain::Integer);
        let (value, excess) = (Sum::from(digit), Sum::from(digit).minus(&Rational::ONE.into()));
        let (is_natural, is_small) =
            (!self.bound(&value, Relation::Below), self.bound(&excess, Relation::AtMost));
        let is_zero = self.bound(&value, Relation::AtMost);
        let follows_bit = self.circuit.xor(bit, is_zero);
        self.unknowns.table[digit].definition =
            Some(self.circuit.all(vec![is_natural, is_small, follows_bit]));
        self.bit_vectors.digits.of_bit.insert(bit, digit);
        self.bit_vectors.digits.bits.insert(digit, bit);
        digit
    }

    pub(super) fn integer_of_bits(&mut self, bits: &[Signal], is_signed: bool) -> Encoded<Sum> {
        admit_conversion(bits.len())?;
        let (bits, mut constant) = if is_signed {
            (with_sign_flipped(bits), -power_of_two(bits.len() - 1))
        } else {
            (bits.to_vec(), Rational::ZERO)
        };
        let mut terms = Vec::new();
        for (position, bit) in bits.into_iter().enumerate() {
            let weight = power_of_two(position);
            if bit == Signal::TRUE || (bit.is_negated() && bit != Signal::FALSE) {
                constant += &weight;
            }
            if !bit.is_constant() {
                terms.push((
                    self.digit(bit ^ bit.is_negated()),
                    if bit.is_negated() { -weight } else { weight },
                ));
            }
        }
        Ok(Sum::new(terms, constant))
    }

    /// The bits and weights of a sum of digits with whole coefficients.
    fn as_weights(&self, sum: &Sum) -> Option<Vec<(Signal, BigInt)>> {
        let weigh = |(variable, factor): &(Variable, Rational)| {
            let bit = self.bit_vectors.digits.bits.get(variable)?;
            (factor.is_integer() && sum.constant.is_integer()).then(|| (*bit, factor.numer()))
        };
        sum.terms().iter().map(weigh).collect()
    }

    /// The low bits of an integer.
    pub(super) fn bits_of_integer(&mut self, sum: Sum, width: usize) -> Encoded<Bits> {
        admit_conversion(width)?;
        let sum = self.resolve(sum);
        if let Some(weights) = self.as_weights(&sum) {
            // A negative weight on a bit is a positive one on its negation, less a constant.
            let deficit: BigInt =
                weights.iter().map(|(_, weight)| weight).filter(|weight| weight.is_negative()).sum();
            let constant = (sum.constant.numer() + deficit) & BigInt::from(all_ones(width));
            let weights: Vec<(Signal, BigUint)> = weights
                .into_iter()
                .map(|(bit, weight)| (bit ^ weight.is_negative(), weight.into_parts().1))
                .collect();
            return Ok(self.circuit.weighted_sum(&weights, constant.magnitude(), width));
        }
        let (anchor, bits) = self.anchored_bits(Anchor::Definition(Signal::TRUE), width);
        let (low_part, wraps) = (self.integer_of_bits(&bits, false)?, self.add_unknown(Domain::Integer));
        let excess = sum.minus(&low_part.plus_scaled(&wraps.into(), &power_of_two(width)));
        self.bit_vectors.anchors[anchor] = Anchor::Definition(self.compare(excess, Relation::Equal));
        Ok(bits)
    }

    /// Compares a sum with zero by a circuit, if it is made of digits alone.
    pub(in crate::encode) fn compare_digits(&mut self, sum: &Sum, relation: Relation) -> Option<Signal> {
        let weights = self.as_weights(sum).filter(|weights| !weights.is_empty())?;
        let constant = sum.constant.numer();
        let total: BigUint =
            weights.iter().map(|(_, weight)| weight.magnitude()).chain([constant.magnitude()]).sum();
        let [left, right] = [Sign::Plus, Sign::Minus].map(|side| {
            let own = weights.iter().filter(|(_, weight)| weight.sign() == side);
            let own: Vec<(Signal, BigUint)> =
                own.map(|(bit, weight)| (*bit, weight.magnitude().clone())).collect();
            let constant = if constant.sign() == side { constant.magnitude() } else { &BigUint::ZERO };
            self.circuit.weighted_sum(&own, constant, total.bits() as usize)
        });
        Some(match relation {
            Relation::AtMost => self.circuit.at_least(&right, &left),
            Relation::Below => !self.circuit.at_least(&left, &right),
            Relation::Equal => self.circuit.same_bits(&left, &right),
        })
    }
}
