//! Bit-vector objectives, decided from the top bit down (Nadel and Ryvchin, 2016).
//!
//! A bit that the best model has at zero stays there. For any other, one search asks for zero under the
//! bits fixed so far. Every bit is fixed to its value in the optimum, so an interrupted run may go on in
//! the scopes that it left open.

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::{Event, Extended, Interrupted, Search, Sense};
use crate::encode::{Encoded, Engine, Signal};
use crate::num::Rational;
use crate::sat::{Lit, Monitor};
use crate::term::{Model, Op, Term, Value};

/// A cost that is `base` plus an unsigned number.
#[derive(Clone)]
pub struct BitCost {
    base: BigInt,
    /// Least significant first.
    bits: Vec<Signal>,
    /// The bit-vector term, and the bits in which its value differs from that number.
    vector: Term,
    flipped: BigUint,
}

impl BitCost {
    /// `None` unless the term is a bit-vector, or the integer value of one.
    pub fn encode(
        engine: &mut Engine,
        term: Term,
        sense: Sense,
        is_signed: bool,
        monitor: &mut dyn Monitor,
    ) -> Encoded<Option<Self>> {
        let (vector, is_signed) = match term.op() {
            op @ (Op::IntFromUbv | Op::IntFromSbv) => (term.args()[0], op == Op::IntFromSbv),
            _ => (term, is_signed),
        };
        let Some(width) = vector.sort().bv_width() else { return Ok(None) };
        let (mut base, mut flipped) = (BigInt::ZERO, BigUint::ZERO);
        if is_signed {
            flipped = BigUint::one() << (width - 1);
            base -= BigInt::from(flipped.clone());
        }
        if sense == Sense::Maximize {
            let largest = (BigUint::one() << width) - 1u8;
            flipped ^= &largest;
            base = -(base + BigInt::from(largest));
        }
        let bits = engine.encode_bits(vector, monitor)?;
        let bits = bits.iter().zip(0..).map(|(&bit, position)| bit ^ flipped.bit(position)).collect();
        let cost = Self { base, bits, vector, flipped };
        cost.suggest_zeros(engine, width as usize);
        Ok(Some(cost))
    }

    pub fn of_model(&self, model: &Model) -> Option<Rational> {
        let Ok(Value::BitVec(value)) = model.evaluate(self.vector) else { return None };
        Some(self.at(value ^ &self.flipped))
    }

    fn at(&self, number: BigUint) -> Rational {
        Rational::from(&self.base + BigInt::from(number))
    }

    /// That the cost is less than `limit`, or with `is_weak` at most that.
    pub fn below(&self, engine: &mut Engine, limit: &Rational, is_weak: bool) -> Signal {
        let first_excluded = if is_weak { limit.floor().numer() + 1 } else { limit.ceil().numer() };
        match BigUint::try_from(first_excluded - &self.base) {
            Err(_) => Signal::FALSE,
            Ok(number) if number.bits() > self.bits.len() as u64 => Signal::TRUE,
            Ok(number) => {
                let limit =
                    (0..self.bits.len() as u64).map(|position| Signal::constant(number.bit(position)));
                !engine.circuit.at_least(&self.bits, &limit.collect::<Vec<Signal>>())
            }
        }
    }

    /// Lets the search try zero first for the lowest `count` bits, so that one model settles many.
    fn suggest_zeros(&self, engine: &mut Engine, count: usize) {
        engine.sat.clear_target();
        for &bit in &self.bits[..count] {
            let zero = engine.literal(!bit);
            engine.sat.suggest(zero);
        }
    }
}

impl Search<'_, '_> {
    /// Closes one objective, fixing its bits in the innermost scope.
    pub(super) fn run_bitwise(&mut self, objective: usize) -> Result<(), Interrupted> {
        let width = self.bit_cost(objective).bits.len();
        if self.records[objective].is_open() && self.records[objective].model.is_none() {
            self.search_below(objective, width, &[])?;
        }
        let (mut best, mut prefix) = (self.best_number(objective), BigUint::ZERO);
        for position in (0..width).rev() {
            let Some(number) = best.as_ref().filter(|_| self.records[objective].is_open()) else { break };
            let zero = self.engine.literal(!self.bit_cost(objective).bits[position]);
            if number.bit(position as u64) {
                let pivot = self.bit_cost(objective).at(&prefix | BigUint::one() << position);
                let record = &mut self.records[objective];
                record.counters.binary_steps += 1;
                let shown = if record.cost.sense == Sense::Maximize { -&pivot } else { pivot.clone() };
                record.report(Event::BinaryStep(shown), self.control);
                if self.search_below(objective, position, &[zero])? {
                    best = self.best_number(objective);
                } else {
                    prefix.set_bit(position as u64, true);
                    self.records[objective].raise_lower(pivot.into(), self.options, self.control);
                }
            }
            self.engine.add_clause(&[zero ^ prefix.bit(position as u64)]);
        }
        self.records[objective].raise_lower(Extended::PlusInfinity, self.options, self.control);
        Ok(())
    }

    fn bit_cost(&self, objective: usize) -> &BitCost {
        self.records[objective].cost.bits.as_ref().expect("a bit-vector objective")
    }

    /// The number that the cost's bits spell in the best model.
    fn best_number(&self, objective: usize) -> Option<BigUint> {
        let best = self.records[objective].best.finite()?;
        Some((best.numer() - &self.bit_cost(objective).base).into_parts().1)
    }

    /// Looks for a model under the assumptions, while the lowest `open` bits are undecided.
    fn search_below(
        &mut self,
        objective: usize,
        open: usize,
        assumptions: &[Lit],
    ) -> Result<bool, Interrupted> {
        self.engine.assume(assumptions);
        self.records[objective].cost.bits.iter().for_each(|cost| cost.suggest_zeros(self.engine, open));
        self.solve_and_minimize(objective)
    }
}
