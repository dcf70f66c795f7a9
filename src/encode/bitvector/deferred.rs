//! Wide products and quotients, blasted only once an assignment gets them wrong.
//!
//! Their results start as free bits. Many formulas are refuted, or satisfied, whatever those are, and then
//! the largest circuits are never built. Each complete assignment is held against the true results, and an
//! operation that fails is tied to its circuit before the search goes on. A cheaper lemma comes first where it
//! applies: equal operands give equal results, which no search finds out from two multipliers.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::Anchor;
use super::blast::{Bits, Blaster, constant_value, pattern, resized, significant};
use super::polynomial::all_ones;
use crate::encode::circuit::Signal;
use crate::encode::{Encoded, Engine};
use crate::index::{IdVec, define_id};
use crate::sat::Monitor;

/// A smaller operation costs less than a round of refinement.
const FEWEST_CELLS: usize = 400;

/// Blasting a wider one in mid-search would hold up an interruption.
const WIDEST: usize = 256;

/// Operands may be equal by chance, so an operation gets only this many congruence lemmas.
const MAX_CONGRUENCES: u8 = 6;

define_id! {
    pub struct OperationId;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Product,
    /// Its result is the quotient and then the remainder.
    Division,
}

type Call = Arc<(Kind, [Bits; 2])>;

#[derive(Clone)]
struct Operation {
    call: Call,
    result: Bits,
    /// That the result is right; made on the first failure.
    definition: Option<Signal>,
    is_watched: bool,
    congruences: u8,
}

#[derive(Clone, Default)]
pub struct Deferred {
    operations: IdVec<OperationId, Operation>,
    known: FxHashMap<Call, OperationId>,
    /// Holds every operation with a required bit in its result.
    watched: Vec<OperationId>,
    is_off: bool,
}

impl Blaster<'_> {
    pub fn product(&mut self, a: &[Signal], b: &[Signal]) -> Encoded<Bits> {
        let unknowns = |bits: &[Signal]| bits.iter().filter(|bit| !bit.is_constant()).count();
        if unknowns(a) * unknowns(b) < FEWEST_CELLS || a.len() > WIDEST || self.deferred.is_off {
            return self.multiply(a, b);
        }
        let length = a.len().min(significant(a).len() + significant(b).len());
        Ok(resized(&self.defer(Kind::Product, [a.min(b), a.max(b)], length), a.len(), Signal::FALSE))
    }

    pub fn division(&mut self, dividend: &[Signal], divisor: &[Signal]) -> Encoded<[Bits; 2]> {
        let (width, cells) = (dividend.len(), significant(dividend).len() * significant(divisor).len());
        let is_shift = constant_value(divisor).is_some_and(|divisor| divisor.count_ones() == 1);
        if is_shift || cells < FEWEST_CELLS || width > WIDEST || self.deferred.is_off {
            return self.divide(dividend, divisor);
        }
        let mut quotient = self.defer(Kind::Division, [dividend, divisor], 2 * width);
        let remainder = quotient.split_off(width);
        Ok([quotient, remainder])
    }

    fn defer(&mut self, kind: Kind, operands: [&[Signal]; 2], length: usize) -> Bits {
        let call = Arc::new((kind, operands.map(<[Signal]>::to_vec)));
        let Deferred { operations, known, .. } = self.deferred;
        let id = *known.entry(call.clone()).or_insert_with(|| {
            let anchor = self.anchors.push(Anchor::Operation(operations.next_id()));
            let result = (0..length).map(|_| self.circuit.anchored_input(anchor)).collect();
            operations.push(Operation { call, result, definition: None, is_watched: false, congruences: 0 })
        });
        operations[id].result.clone()
    }
}

impl Engine {
    /// From now on, the search adds no clauses for bit-vectors.
    pub fn defer_nothing(&mut self) {
        self.bit_vectors.deferred.is_off = true;
    }

    /// For an operation of which a result bit has just been required.
    pub(super) fn watch_operation(&mut self, id: OperationId) {
        let Deferred { operations, watched, .. } = &mut self.bit_vectors.deferred;
        if !std::mem::replace(&mut operations[id].is_watched, true) {
            watched.push(id);
        }
        let (call, definition) = (operations[id].call.clone(), operations[id].definition);
        call.1.iter().for_each(|operand| drop(self.require_exactly(operand)));
        definition.into_iter().for_each(|definition| self.require_definition(definition));
    }

    /// Whether the formulas rely on the signal being true, in this assignment if `is_assigned`.
    fn is_relied_on(&self, signal: Signal, is_assigned: bool) -> bool {
        let assignment = self.sat.assignment();
        self.emitted(signal)
            .is_some_and(|lit| assignment.is_required(lit) && (!is_assigned || assignment.is_true(lit)))
    }

    /// After scopes have closed: drops the operations that went with them, and keeps the circuits of the
    /// others, which may have been first needed in those scopes.
    pub(super) fn review_operations(&mut self) {
        let mut watched = std::mem::take(&mut self.bit_vectors.deferred.watched);
        watched.retain(|&id| {
            let Operation { result, definition, .. } = &self.bit_vectors.deferred.operations[id];
            let is_live =
                result.iter().any(|&bit| self.is_relied_on(bit, false) || self.is_relied_on(!bit, false));
            definition
                .filter(|_| is_live)
                .into_iter()
                .for_each(|definition| self.require_definition(definition));
            self.bit_vectors.deferred.operations[id].is_watched = is_live;
            is_live
        });
        self.bit_vectors.deferred.watched = watched;
        self.emit_pending(&mut ()).expect("nothing interrupts");
    }

    /// In a complete assignment, of signals with both literals required.
    fn value_of(&self, bits: &[Signal]) -> BigUint {
        pattern(bits, |bit| self.is_relied_on(bit, true))
    }

    /// Pairs of signal vectors, operands and then results, of operations that break congruence.
    fn find_incongruences(&mut self) -> Vec<[[Bits; 2]; 3]> {
        let (mut firsts, mut found) = (FxHashMap::default(), Vec::new());
        let mut watched = self.bit_vectors.deferred.watched.clone();
        watched.sort_unstable();
        for id in watched {
            let operations = &self.bit_vectors.deferred.operations;
            let (Operation { call, result, congruences, .. }, kind) =
                (&operations[id], operations[id].call.0);
            let mut values = call.1.each_ref().map(|bits| self.value_of(bits));
            let side = usize::from(kind == Kind::Product && values[0] > values[1]);
            values.swap(0, side);
            let (first, first_side) = *firsts.entry((kind, call.1[0].len(), values)).or_insert((id, side));
            let other = &operations[first];
            let differs = |(&a, &b): (&Signal, &Signal)| {
                [false, true]
                    .iter()
                    .any(|&flip| self.is_relied_on(a ^ flip, true) && self.is_relied_on(!b ^ flip, true))
            };
            if *congruences < MAX_CONGRUENCES && result.iter().zip(&other.result).any(differs) {
                let pair =
                    |index: usize| [call.1[index ^ side].clone(), other.call.1[index ^ first_side].clone()];
                found.push([pair(0), pair(1), [result.clone(), other.result.clone()]]);
                self.bit_vectors.deferred.operations[id].congruences += 1;
            }
        }
        found
    }

    fn add_congruences(&mut self) -> bool {
        let found = self.find_incongruences();
        for pairs in &found {
            let [left, right, results] = pairs.each_ref().map(|[a, b]| self.circuit.same_bits(a, b));
            let clause = [!left, !right, results].map(|signal| self.literal(signal));
            self.sat.add_clause(&clause);
        }
        !found.is_empty()
    }

    fn is_right(&self, operation: &Operation) -> bool {
        let (kind, operands) = &*operation.call;
        let [a, b] = operands.each_ref().map(|bits| self.value_of(bits));
        let width = operands[0].len();
        let result: BigUint = match kind {
            Kind::Product => a * b,
            Kind::Division if b.is_zero() => a << width | all_ones(width),
            Kind::Division => (&a % &b) << width | (a / b),
        };
        operation
            .result
            .iter()
            .zip(0..)
            .all(|(&bit, position)| !self.is_relied_on(bit ^ result.bit(position), true))
    }

    /// At a complete assignment: blasts operations that it gets wrong. False if there is none.
    pub(in crate::encode) fn refine_operations(&mut self, monitor: &mut dyn Monitor) -> bool {
        let Deferred { operations, watched, .. } = &self.bit_vectors.deferred;
        let wrong: Vec<OperationId> =
            watched.iter().copied().filter(|&id| !self.is_right(&operations[id])).collect();
        if !wrong.is_empty() && self.add_congruences() {
            return true;
        }
        for &id in &wrong {
            let definition =
                self.bit_vectors.deferred.operations[id].definition.unwrap_or_else(|| self.define(id));
            self.require_definition(definition);
            self.emit_pending(&mut ()).expect("nothing interrupts");
            if monitor.should_stop() {
                break;
            }
        }
        !wrong.is_empty()
    }

    fn define(&mut self, id: OperationId) -> Signal {
        self.bit_vectors.work = 0;
        let (call, mut unwatched) = (self.bit_vectors.deferred.operations[id].call.clone(), ());
        let (mut blaster, (kind, [a, b])) = (self.rewriter(&mut unwatched).blaster, &*call);
        let bits = match kind {
            Kind::Product => blaster.multiply(a, b),
            Kind::Division => blaster.divide(a, b).map(|parts| parts.concat()),
        };
        let operation = &mut self.bit_vectors.deferred.operations[id];
        let definition =
            self.circuit.same_bits(&operation.result, &bits.expect("a deferred circuit is small"));
        *operation.definition.insert(definition)
    }
}
