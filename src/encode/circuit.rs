//! Boolean structure as a graph of gates, with structural hashing and local simplification.

use std::ops::{BitXor, Not};

use crate::index::{Id, IdVec, define_id};
use crate::intern::Interner;
use crate::theory::arithmetic::{Comparison, Limit};
use crate::theory::euf::Node;
use crate::theory::linear::Side;

define_id! {
    pub struct GateId;
}

define_id! {
    pub struct LimitId;
}

define_id! {
    pub struct AnchorId;
}

/// The output of a gate, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signal(u32);

impl Signal {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        Self::TRUE ^ !value
    }

    #[inline]
    pub fn gate(self) -> GateId {
        GateId(self.0 >> 1)
    }

    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn is_constant(self) -> bool {
        self <= Self::FALSE
    }

    #[inline]
    fn positive(self) -> Self {
        Self(self.0 & !1)
    }
}

impl Not for Signal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Negates the signal if the flag is set.
impl BitXor<bool> for Signal {
    type Output = Self;

    #[inline]
    fn bitxor(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    True,
    /// A free Boolean.
    Input,
    /// A bit of a word that something outside the circuit gives its value.
    Anchored(AnchorId),
    Bound(LimitId),
    /// Two nodes of the e-graph are equal.
    Equal(Node, Node),
    /// A Boolean node of the e-graph is true.
    Holds(Node),
    And(Signal, Signal),
    Xor(Signal, Signal),
    Ite(Signal, Signal, Signal),
    /// The carry of a full adder.
    Majority([Signal; 3]),
    /// The sum of a full adder.
    Parity([Signal; 3]),
}

#[derive(Clone)]
pub struct Circuit {
    gates: IdVec<GateId, Gate>,
    /// How many gates read each gate, saturating.
    readers: IdVec<GateId, u8>,
    /// Anchored at their newest inputs.
    known: Interner,
    limits: IdVec<LimitId, Limit>,
    /// The gates of the limits, anchored at their variables.
    known_limits: Interner,
}

impl Default for Circuit {
    fn default() -> Self {
        Self {
            gates: vec![Gate::True].into(),
            readers: vec![u8::MAX].into(),
            known: Interner::default(),
            limits: IdVec::default(),
            known_limits: Interner::default(),
        }
    }
}

impl Circuit {
    #[inline]
    pub fn gate(&self, signal: Signal) -> Gate {
        self.gates[signal.gate()]
    }

    pub fn len(&self) -> usize {
        self.gates.len()
    }

    pub fn limit(&self, id: LimitId) -> &Limit {
        &self.limits[id]
    }

    /// For two bounds on the same side of one variable, whether the first implies the second.
    pub fn is_stronger(&self, a: Signal, b: Signal) -> Option<bool> {
        let (Gate::Bound(first), Gate::Bound(second)) = (self.gate(a), self.gate(b)) else { return None };
        let (first, second) = (self.limit(first), self.limit(second));
        let is_comparable = first.variable == second.variable && a.is_negated() == b.is_negated() && a != b;
        is_comparable.then(|| (first.upper() < second.upper()) != a.is_negated())
    }

    pub fn is_shared(&self, signal: Signal) -> bool {
        self.readers[signal.gate()] > 1
    }

    fn push(&mut self, gate: Gate) -> Signal {
        self.readers.push(0);
        Signal((self.gates.push(gate).index() as u32) << 1)
    }

    fn intern(&mut self, gate: Gate, inputs: &[Signal]) -> Signal {
        let (newest, gates) = (inputs.iter().max().map_or(0, |input| input.gate().index()), &self.gates);
        let matches = |id: usize| gates[GateId::from_index(id)] == gate;
        if let Some(id) = self.known.find_or_add(newest, gate, matches, gates.len()) {
            return Signal((id as u32) << 1);
        }
        for input in inputs {
            self.readers[input.gate()] = self.readers[input.gate()].saturating_add(1);
        }
        self.push(gate)
    }

    pub fn input(&mut self) -> Signal {
        self.push(Gate::Input)
    }

    pub fn anchored_input(&mut self, anchor: AnchorId) -> Signal {
        self.push(Gate::Anchored(anchor))
    }

    pub fn comparison(&mut self, comparison: Comparison) -> Signal {
        let (limit, side) = match comparison {
            Comparison::Constant(value) => return Signal::constant(value),
            Comparison::Bound(limit, side) => (limit, side),
        };
        let (gates, limits) = (&self.gates, &self.limits);
        let matches =
            |id: usize| matches!(gates[GateId::from_index(id)], Gate::Bound(other) if limits[other] == limit);
        let holds = match self.known_limits.find_or_add(limit.variable.index(), &limit, matches, gates.len())
        {
            Some(id) => Signal((id as u32) << 1),
            None => {
                let id = self.limits.push(limit);
                self.push(Gate::Bound(id))
            }
        };
        holds ^ (side == Side::Lower)
    }

    pub fn equal(&mut self, a: Node, b: Node) -> Signal {
        if a == b { Signal::TRUE } else { self.intern(Gate::Equal(a.min(b), a.max(b)), &[]) }
    }

    pub fn holds(&mut self, node: Node) -> Signal {
        self.intern(Gate::Holds(node), &[])
    }

    pub fn and(&mut self, a: Signal, b: Signal) -> Signal {
        let (a, b) = (a.min(b), a.max(b));
        if a == Signal::FALSE || a == !b {
            Signal::FALSE
        } else if a == Signal::TRUE || a == b {
            b
        } else {
            self.intern(Gate::And(a, b), &[a, b])
        }
    }

    pub fn or(&mut self, a: Signal, b: Signal) -> Signal {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        let negated = a.is_negated() != b.is_negated();
        let (a, b) = (a.positive().min(b.positive()), a.positive().max(b.positive()));
        let plain = if a == b {
            Signal::FALSE
        } else if a == Signal::TRUE {
            !b
        } else {
            self.intern(Gate::Xor(a, b), &[a, b])
        };
        plain ^ negated
    }

    pub fn majority(&mut self, a: Signal, b: Signal, c: Signal) -> Signal {
        let mut inputs = [a, b, c];
        inputs.sort_unstable();
        let negated = inputs[0].is_negated();
        let inputs @ [a, b, c] = inputs.map(|input| input ^ negated);
        let plain = if a == b || b == c {
            b
        } else if a == !b {
            c
        } else if b == !c {
            a
        } else if a == Signal::TRUE {
            self.or(b, c)
        } else {
            self.intern(Gate::Majority(inputs), &inputs)
        };
        plain ^ negated
    }

    pub fn parity(&mut self, a: Signal, b: Signal, c: Signal) -> Signal {
        let negated = a.is_negated() ^ b.is_negated() ^ c.is_negated();
        let mut inputs = [a, b, c].map(Signal::positive);
        inputs.sort_unstable();
        let plain = match inputs {
            [a, b, c] if a == b => c,
            [a, b, c] if b == c => a,
            [Signal::TRUE, b, c] => !self.xor(b, c),
            _ => self.intern(Gate::Parity(inputs), &inputs),
        };
        plain ^ negated
    }

    pub fn ite(&mut self, condition: Signal, then: Signal, otherwise: Signal) -> Signal {
        let (then, otherwise) = if condition.is_negated() { (otherwise, then) } else { (then, otherwise) };
        let condition = condition.positive();
        if condition == Signal::TRUE || then == otherwise {
            then
        } else if then == Signal::TRUE || then == condition {
            self.or(condition, otherwise)
        } else if then == Signal::FALSE || then == !condition {
            self.and(!condition, otherwise)
        } else if otherwise == Signal::TRUE || otherwise == !condition {
            self.or(!condition, then)
        } else if otherwise == Signal::FALSE || otherwise == condition {
            self.and(condition, then)
        } else if then == !otherwise {
            self.xor(condition, otherwise)
        } else {
            let negated = then.is_negated();
            let inputs @ [c, t, e] = [condition, then ^ negated, otherwise ^ negated];
            self.intern(Gate::Ite(c, t, e), &inputs) ^ negated
        }
    }
}
