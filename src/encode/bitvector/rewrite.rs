//! The operators on words, each simplified at word level before any gate is made.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::blast::{Bits, Blaster, resized, sign, with_sign_flipped};
use super::polynomial::Polynomial;
use super::words::{Choice, Word, Words};
use crate::encode::Encoded;
use crate::encode::circuit::{Circuit, Signal};
use crate::term::Op;

pub struct Rewriter<'a> {
    pub words: &'a mut Words,
    pub blaster: Blaster<'a>,
}

impl Rewriter<'_> {
    pub fn bits(&mut self, word: Word) -> Encoded<Arc<[Signal]>> {
        self.words.blast(word, &mut self.blaster)
    }

    pub fn unary(&mut self, op: Op, a: Word) -> Encoded<Word> {
        let width = self.words.width(a);
        match op {
            Op::BvNot => return Ok(self.words.complement(a)),
            Op::BvNeg => return Ok(self.words.negate(a)),
            _ => {}
        }
        let bits = self.bits(a)?;
        let rotated_right = |amount: usize| [&bits[amount..], &bits[..amount]].concat();
        Ok(self.words.of_bits(&match op {
            Op::BvExtract { high, low } => bits[low as usize..=high as usize].to_vec(),
            Op::BvZeroExtend(extra) => resized(&bits, width + extra as usize, Signal::FALSE),
            Op::BvSignExtend(extra) => resized(&bits, width + extra as usize, sign(&bits)),
            Op::BvRotateLeft(amount) => rotated_right(width - amount as usize % width),
            Op::BvRotateRight(amount) => rotated_right(amount as usize % width),
            _ => unreachable!("{op:?} is not a unary operator on words"),
        }))
    }

    pub fn binary(&mut self, op: Op, a: Word, b: Word) -> Encoded<Word> {
        let bits = match (op, self.words.value(b)) {
            (Op::BvAdd, _) => return Ok(self.words.add(a, b)),
            (Op::BvSub, _) => return Ok(self.words.subtract(a, b)),
            (Op::BvMul, _) => return Ok(self.words.multiply(a, b)),
            (Op::BvShl, Some(amount)) => {
                let width = self.words.width(a);
                let factor = BigUint::one() << amount.to_usize().map_or(width, |amount| amount.min(width));
                let factor = self.words.of_value(&factor, width);
                return Ok(self.words.multiply(a, factor));
            }
            (Op::BvComp, _) => vec![self.equal(a, b)?],
            _ => {
                let (a, b) = (self.bits(a)?, self.bits(b)?);
                self.combine(op, &a, &b)?
            }
        };
        Ok(self.words.of_bits(&bits))
    }

    fn combine(&mut self, op: Op, a: &[Signal], b: &[Signal]) -> Encoded<Bits> {
        let blaster = &mut self.blaster;
        Ok(match op {
            Op::BvConcat => [b, a].concat(),
            Op::BvAnd => blaster.circuit.bitwise(a, b, Circuit::and),
            Op::BvOr => blaster.circuit.bitwise(a, b, Circuit::or),
            Op::BvXor => blaster.circuit.bitwise(a, b, Circuit::xor),
            Op::BvLshr => blaster.shift_right(a, b, Signal::FALSE)?,
            Op::BvAshr => blaster.shift_right(a, b, sign(a))?,
            Op::BvShl => {
                let mirrored: Bits = a.iter().rev().copied().collect();
                blaster.shift_right(&mirrored, b, Signal::FALSE)?.into_iter().rev().collect()
            }
            Op::BvUdiv | Op::BvUrem => {
                let [quotient, remainder] = blaster.division(a, b)?;
                if op == Op::BvUdiv { quotient } else { remainder }
            }
            Op::BvSdiv | Op::BvSrem => {
                let [dividend, divisor] = [a, b].map(|bits| blaster.circuit.negate_if(sign(bits), bits));
                let [quotient, remainder] = blaster.division(&dividend, &divisor)?;
                if op == Op::BvSdiv {
                    let signs_differ = blaster.circuit.xor(sign(a), sign(b));
                    blaster.circuit.negate_if(signs_differ, &quotient)
                } else {
                    blaster.circuit.negate_if(sign(a), &remainder)
                }
            }
            _ => unreachable!("{op:?} is not a binary operator on words"),
        })
    }

    pub fn choose(&mut self, mut condition: Signal, then: Word, otherwise: Word) -> Encoded<Word> {
        if condition.is_constant() {
            return Ok(if condition == Signal::TRUE { then } else { otherwise });
        }
        let mut branches = [then, otherwise];
        // A branch that tests the same condition again has only one way to go.
        for (branch, holds) in branches.iter_mut().zip([condition, !condition]) {
            if let Some(inner) =
                self.words.choice(*branch).filter(|inner| inner.condition.gate() == holds.gate())
            {
                *branch = inner.branches[usize::from(inner.condition != holds)];
            }
        }
        if branches[0] == branches[1] {
            return Ok(branches[0]);
        }
        // Two nested choices between the same two words are one.
        for side in 0..2 {
            let Some(inner) = self.words.choice(branches[side]) else { continue };
            if let Some(repeat) = inner.branches.iter().position(|&word| word == branches[1 - side]) {
                condition =
                    self.blaster.circuit.and(condition ^ (side == 1), inner.condition ^ (repeat == 0));
                branches = [inner.branches[1 - repeat], inner.branches[repeat]];
                break;
            }
        }
        let (then, otherwise) = (self.bits(branches[0])?, self.bits(branches[1])?);
        let bits = self.blaster.circuit.select(condition, &then, &otherwise);
        Ok(self.words.of_choice(&bits, Choice { condition, branches }))
    }

    pub fn equal(&mut self, a: Word, b: Word) -> Encoded<Signal> {
        if let Some(answer) = self.words.are_equal(a, b) {
            return Ok(Signal::constant(answer));
        }
        let [a, b] = self.cancel(a, b);
        let (a, b) = (self.bits(a)?, self.bits(b)?);
        self.blaster.charge(a.len())?;
        Ok(self.blaster.circuit.same_bits(&a, &b))
    }

    /// Two words that are equal exactly if `a` and `b` are, without what those have in common.
    fn cancel(&mut self, a: Word, b: Word) -> [Word; 2] {
        let (left, right) = (self.words.normal(a), self.words.normal(b));
        let (width, difference) = (left.width, left.plus(&right.negated()));
        // The sides' own circuits are often needed anyway, so only a short remainder is sure to pay.
        if difference.terms.len() > 2 || difference.degree() > 1 {
            return [a, b];
        }
        let is_negative = |factor: &BigUint| width > 1 && factor.bit(width as u64 - 1);
        let (minus, plus): (Vec<_>, Vec<_>) =
            difference.terms.into_iter().partition(|term| is_negative(&term.1));
        // The constant goes to a side that has no terms, if there is one.
        let mut constants = [BigUint::ZERO, difference.constant];
        if plus.is_empty() {
            constants.reverse();
        }
        let [first, second] = constants;
        let sides = [Polynomial::new(width, plus, first), Polynomial::new(width, minus, second).negated()];
        let has_cancelled =
            sides[0].terms.len() + sides[1].terms.len() < left.terms.len() + right.terms.len();
        if !has_cancelled && !sides.iter().all(|side| side.len() <= 1) {
            return [a, b];
        }
        sides.map(|side| self.words.of_polynomial(side.clone(), side))
    }

    /// One of the four orderings.
    pub fn compare(&mut self, op: Op, a: Word, b: Word) -> Encoded<Signal> {
        let is_strict = matches!(op, Op::BvUlt | Op::BvSlt);
        let (high, low) = if is_strict { (a, b) } else { (b, a) };
        let (is_signed, width) = (matches!(op, Op::BvSlt | Op::BvSle), self.words.width(a));
        let (upper, lower) = (self.words.range(high), self.words.range(low));
        let known = match is_signed {
            _ if high == low => Some(true),
            true => upper.with_sign_flipped(width).is_at_least(&lower.with_sign_flipped(width)),
            false => upper.is_at_least(lower),
        };
        if let Some(at_least) = known {
            return Ok(Signal::constant(at_least != is_strict));
        }
        let (high, low) = (self.bits(high)?, self.bits(low)?);
        self.blaster.charge(high.len())?;
        let at_least = match is_signed {
            true => self.blaster.circuit.at_least(&with_sign_flipped(&high), &with_sign_flipped(&low)),
            false => self.blaster.circuit.at_least(&high, &low),
        };
        Ok(at_least ^ is_strict)
    }
}
