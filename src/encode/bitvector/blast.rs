//! Circuits for the operators, on vectors of signals with the least significant bit first.
//!
//! The low bits of a sum or product are built the same way at every width, and a comparison is the carry
//! chain of a subtraction, so structural hashing finds what such terms have in common.

use num_bigint::BigUint;

use super::Anchor;
use super::deferred::Deferred;
use crate::encode::circuit::{AnchorId, Circuit, Signal};
use crate::encode::{Encoded, Refusal};
use crate::index::IdVec;
use crate::sat::Monitor;

/// The most adder cells in one product or quotient: enough for 2,048 bits.
const MAX_CELLS: u64 = 1 << 22;

/// The most bits and cells made for one batch of formulas.
pub const MAX_WORK: u64 = 1 << 26;

const WORK_PER_POLL: u64 = 1 << 14;

pub type Bits = Vec<Signal>;

pub fn constant_bits(value: &BigUint, width: usize) -> Bits {
    (0..width as u64).map(|position| Signal::constant(value.bit(position))).collect()
}

/// The number that has a one wherever `is_set` says so.
pub fn pattern(bits: &[Signal], is_set: impl Fn(Signal) -> bool) -> BigUint {
    let digit =
        |bits: &[Signal]| bits.iter().rev().fold(0, |digit, &bit| digit << 1 | u32::from(is_set(bit)));
    BigUint::new(bits.chunks(32).map(digit).collect())
}

pub fn constant_value(bits: &[Signal]) -> Option<BigUint> {
    bits.iter().all(|bit| bit.is_constant()).then(|| pattern(bits, |bit| bit == Signal::TRUE))
}

pub fn inverted(bits: &[Signal]) -> Bits {
    bits.iter().map(|&bit| !bit).collect()
}

/// Cut, or extended with `fill`.
pub fn resized(bits: &[Signal], width: usize, fill: Signal) -> Bits {
    bits.iter().copied().chain(std::iter::repeat(fill)).take(width).collect()
}

pub fn shifted_left(bits: &[Signal], amount: usize) -> Bits {
    std::iter::repeat_n(Signal::FALSE, amount).chain(bits.iter().copied()).take(bits.len()).collect()
}

pub fn sign(bits: &[Signal]) -> Signal {
    bits[bits.len() - 1]
}

/// Maps the signed order onto the unsigned one.
pub fn with_sign_flipped(bits: &[Signal]) -> Bits {
    bits.iter().enumerate().map(|(position, &bit)| bit ^ (position + 1 == bits.len())).collect()
}

/// The bits below the leading zeros.
pub fn significant(bits: &[Signal]) -> &[Signal] {
    &bits[..bits.iter().rposition(|&bit| bit != Signal::FALSE).map_or(0, |top| top + 1)]
}

impl Circuit {
    /// The conjunction, as a balanced tree.
    pub fn all(&mut self, mut signals: Bits) -> Signal {
        if signals.contains(&Signal::FALSE) {
            return Signal::FALSE;
        }
        while signals.len() > 1 {
            signals = signals.chunks(2).map(|pair| self.and(pair[0], pair[pair.len() - 1])).collect();
        }
        signals.pop().unwrap_or(Signal::TRUE)
    }

    pub fn bitwise(
        &mut self,
        a: &[Signal],
        b: &[Signal],
        gate: fn(&mut Self, Signal, Signal) -> Signal,
    ) -> Bits {
        a.iter().zip(b).map(|(&a, &b)| gate(self, a, b)).collect()
    }

    pub fn select(&mut self, condition: Signal, then: &[Signal], otherwise: &[Signal]) -> Bits {
        then.iter().zip(otherwise).map(|(&then, &otherwise)| self.ite(condition, then, otherwise)).collect()
    }

    pub fn same_bits(&mut self, a: &[Signal], b: &[Signal]) -> Signal {
        if a.iter().zip(b).any(|(&a, &b)| a == !b) {
            return Signal::FALSE;
        }
        let agreements = self.bitwise(a, b, |circuit, a, b| !circuit.xor(a, b));
        self.all(agreements)
    }

    /// Unsigned `a >= b`.
    pub fn at_least(&mut self, a: &[Signal], b: &[Signal]) -> Signal {
        a.iter().zip(b).fold(Signal::TRUE, |carry, (&a, &b)| self.majority(a, !b, carry))
    }

    /// Adds `addend` and `carry` to `total`, and gives the carry out.
    pub fn accumulate(&mut self, total: &mut [Signal], addend: &[Signal], mut carry: Signal) -> Signal {
        for (bit, &other) in total.iter_mut().zip(addend) {
            (*bit, carry) = (self.parity(*bit, other, carry), self.majority(*bit, other, carry));
        }
        carry
    }

    /// Two's complement negation leaves the bits up to the lowest one alone, and flips the rest.
    pub fn negate_if(&mut self, condition: Signal, bits: &[Signal]) -> Bits {
        let mut any_below = Signal::FALSE;
        let negate = |&bit: &Signal| {
            let flips = self.and(condition, any_below);
            any_below = self.or(any_below, bit);
            self.xor(bit, flips)
        };
        bits.iter().map(negate).collect()
    }

    /// The total of the weights whose signals are true, and of `constant`, cut to `width` bits.
    pub fn weighted_sum(&mut self, weights: &[(Signal, BigUint)], constant: &BigUint, width: usize) -> Bits {
        let mut columns: Vec<Bits> = vec![Vec::new(); width];
        for (signal, weight) in weights.iter().rev() {
            let digits = weight.trailing_zeros().unwrap_or(0)..weight.bits().min(width as u64);
            digits.filter(|&digit| weight.bit(digit)).for_each(|digit| columns[digit as usize].push(*signal));
        }
        let mut total = vec![Signal::FALSE; width];
        while columns.iter().any(|column| !column.is_empty()) {
            let row: Bits = columns.iter_mut().map(|column| column.pop().unwrap_or(Signal::FALSE)).collect();
            self.accumulate(&mut total, &row, Signal::FALSE);
        }
        self.accumulate(&mut total, &constant_bits(constant, width), Signal::FALSE);
        total
    }
}

/// Builds the circuits that may be large, within limits and interruptibly.
pub struct Blaster<'a> {
    pub circuit: &'a mut Circuit,
    pub anchors: &'a mut IdVec<AnchorId, Anchor>,
    pub deferred: &'a mut Deferred,
    pub monitor: &'a mut dyn Monitor,
    /// Counts towards [`MAX_WORK`].
    pub work: &'a mut u64,
}

impl Blaster<'_> {
    /// Accounts for bits or cells that are about to be made.
    pub fn charge(&mut self, amount: usize) -> Encoded<()> {
        let before = *self.work;
        *self.work += amount as u64;
        if *self.work > MAX_WORK {
            Err(Refusal::Unsupported(format!("bit-vector formulas of more than {MAX_WORK} bits and gates")))
        } else if before / WORK_PER_POLL != *self.work / WORK_PER_POLL && self.monitor.should_stop() {
            Err(Refusal::Interrupted)
        } else {
            Ok(())
        }
    }

    /// Refuses an operation of too many cells before any is made.
    pub fn admit(what: &str, width: usize, cells: u64) -> Encoded<()> {
        if cells > MAX_CELLS {
            return Err(Refusal::Unsupported(format!(
                "a {what} of {width} bits, which is too large a circuit"
            )));
        }
        Ok(())
    }

    /// Shift and add, with one row for each bit of the sparser factor.
    pub fn multiply(&mut self, a: &[Signal], b: &[Signal]) -> Encoded<Bits> {
        let rows = |bits: &[Signal]| bits.iter().filter(|&&bit| bit != Signal::FALSE).count();
        let (a, b) = if (rows(a), a) < (rows(b), b) { (b, a) } else { (a, b) };
        let (width, length) = (a.len(), significant(a).len());
        let shifts = || (0..width).filter(|&shift| b[shift] != Signal::FALSE);
        Self::admit("product", width, shifts().map(|shift| length.min(width - shift) as u64).sum())?;
        let mut total = vec![Signal::FALSE; width];
        for shift in shifts() {
            let end = width.min(shift + length);
            self.charge(end - shift)?;
            let row: Bits = a[..end - shift].iter().map(|&bit| self.circuit.and(bit, b[shift])).collect();
            let carry = self.circuit.accumulate(&mut total[shift..end], &row, Signal::FALSE);
            if let Some(above) = total.get_mut(end) {
                *above = carry;
            }
        }
        Ok(total)
    }

    /// The unsigned quotient and remainder, by long division. A zero divisor fits at every step, which
    /// gives the results that SMT-LIB asks for.
    pub fn divide(&mut self, dividend: &[Signal], divisor: &[Signal]) -> Encoded<[Bits; 2]> {
        let (width, dividend, divisor) = (dividend.len(), significant(dividend), significant(divisor));
        // The remainder is below a divisor that cannot be zero, and so no longer than it.
        let longest = if divisor.contains(&Signal::TRUE) { divisor.len() } else { width };
        Self::admit("quotient", width, dividend.len() as u64 * longest.min(dividend.len()) as u64)?;
        let mut is_within = vec![Signal::TRUE; divisor.len() + 1];
        for (length, &bit) in divisor.iter().enumerate().rev() {
            is_within[length] = self.circuit.and(is_within[length + 1], !bit);
        }
        let negated = resized(&inverted(divisor), width, Signal::TRUE);
        let (mut quotient, mut remainder) = (vec![is_within[0]; width], Bits::new());
        for (position, &bit) in dividend.iter().enumerate().rev() {
            remainder.insert(0, bit);
            self.charge(2 * remainder.len())?;
            let mut reduced = remainder.clone();
            let no_borrow = self.circuit.accumulate(&mut reduced, &negated, Signal::TRUE);
            quotient[position] = self.circuit.and(no_borrow, is_within[remainder.len().min(divisor.len())]);
            remainder = self.circuit.select(quotient[position], &reduced, &remainder);
            remainder.truncate(longest);
        }
        Ok([quotient, resized(&remainder, width, Signal::FALSE)])
    }

    /// A barrel shifter towards the low end, which brings in `fill`.
    pub fn shift_right(&mut self, bits: &[Signal], amount: &[Signal], fill: Signal) -> Encoded<Bits> {
        let width = bits.len();
        let (stages, beyond) = amount.split_at(width.next_power_of_two().ilog2() as usize);
        let known = stages.iter().rev().fold(0, |known, &bit| known << 1 | usize::from(bit == Signal::TRUE));
        let mut bits = resized(&bits[known.min(width)..], width, fill);
        for (stage, &condition) in stages.iter().enumerate().filter(|(_, bit)| !bit.is_constant()) {
            self.charge(width)?;
            bits = self.circuit.select(condition, &resized(&bits[1 << stage..], width, fill), &bits);
        }
        let is_in_range = self.circuit.all(inverted(beyond));
        Ok(self.circuit.select(is_in_range, &bits, &vec![fill; width]))
    }
}
