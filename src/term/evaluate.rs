//! Bottom-up evaluation of terms in a model, with a cache. It shares no code with the engines, so it can
//! check their models.
//!
//! Giving each link of a chain of writes its own array would take quadratic memory. A write therefore stays
//! pending: a read looks down the chain, and an array is built only when it is needed as a whole.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::limits::check_number;
use super::{ArrayValue, Model, Op, Term, Value, bits};
use crate::error::{Error, ErrorKind, Result};
use crate::num::Rational;

enum Slot {
    Known(Value),
    /// A write whose index and element are known and whose array has a slot.
    Write,
    /// An if-then-else of arrays that chose this branch.
    Same(Term),
}

#[derive(Default)]
pub(super) struct Evaluator {
    slots: FxHashMap<Term, Slot>,
}

impl Evaluator {
    pub(super) fn forget(&mut self) {
        if !self.slots.is_empty() {
            self.slots = FxHashMap::default();
        }
    }

    pub(super) fn evaluate(&mut self, model: &Model, root: Term) -> Result<Value> {
        let mut stack: Vec<Term> = vec![root];
        while let Some(&term) = stack.last() {
            let height = stack.len();
            if !self.slots.contains_key(&term) {
                stack.extend(term.args().iter().filter(|arg| !self.slots.contains_key(arg)));
                if stack.len() > height {
                    continue;
                }
                let slot = self.step(model, term)?;
                self.slots.insert(term, slot);
            }
            stack.pop();
        }
        Ok(self.value(root))
    }

    /// Fills the slot of a term whose arguments have theirs.
    fn step(&mut self, model: &Model, term: Term) -> Result<Slot> {
        let args = term.args();
        Ok(match term.op() {
            Op::Write => {
                self.value(args[1]);
                self.value(args[2]);
                Slot::Write
            }
            Op::Read => {
                let index = self.value(args[1]);
                Slot::Known(self.read(args[0], &index))
            }
            Op::Ite => {
                let branch = if self.value(args[0]) == Value::Bool(true) { args[1] } else { args[2] };
                match &self.slots[&branch] {
                    Slot::Known(value) => Slot::Known(value.clone()),
                    _ => Slot::Same(branch),
                }
            }
            _ => {
                let values: SmallVec<[Value; 2]> = args.iter().map(|&arg| self.value(arg)).collect();
                Slot::Known(compute(model, term, &values)?)
            }
        })
    }

    fn known(&self, term: Term) -> &Value {
        let Slot::Known(value) = &self.slots[&term] else { unreachable!("a write's operands are known") };
        value
    }

    /// Goes down a chain of writes, outermost first, until `stops_at` an index and element or the array below.
    fn descend<'a>(
        &'a self,
        mut array: Term,
        mut stops_at: impl FnMut(&'a Value, &'a Value) -> bool,
    ) -> std::result::Result<&'a ArrayValue, &'a Value> {
        loop {
            match (&self.slots[&array], array.args()) {
                (Slot::Known(Value::Array(base)), _) => return Ok(base),
                (&Slot::Same(branch), _) => array = branch,
                (Slot::Write, &[inner, index, element]) => {
                    if stops_at(self.known(index), self.known(element)) {
                        return Err(self.known(element));
                    }
                    array = inner;
                }
                _ => unreachable!("an array term has an array value"),
            }
        }
    }

    fn read(&self, array: Term, index: &Value) -> Value {
        self.descend(array, |at, _| at == index).map_or_else(Value::clone, |base| base.get(index).clone())
    }

    /// The value of a term that has a slot.
    fn value(&mut self, term: Term) -> Value {
        if let Slot::Known(value) = &self.slots[&term] {
            return value.clone();
        }
        let mut writes: Vec<(&Value, &Value)> = Vec::new();
        let collect = |index, element| {
            writes.push((index, element));
            false
        };
        let base = self.descend(term, collect).expect("the descent never stops early");
        let entries =
            base.entries().chain(writes.into_iter().rev()).map(|(at, held)| (at.clone(), held.clone()));
        let value =
            Value::Array(Arc::new(ArrayValue::new(term.sort(), base.default_element().clone(), entries)));
        self.slots.insert(term, Slot::Known(value.clone()));
        value
    }
}

fn compute(model: &Model, term: Term, args: &[Value]) -> Result<Value> {
    use Value::{Bool, Number};
    let checked = |value: Rational| check_number(&value).map(|()| Number(value));
    if let Some(value) = Value::of_literal(term) {
        return Ok(value);
    }
    Ok(match (term.op(), args) {
        (Op::Apply(symbol), _) => model.lookup(symbol, args),
        (Op::Not, &[Bool(a)]) => Bool(!a),
        (Op::And, &[Bool(a), Bool(b)]) => Bool(a && b),
        (Op::Or, &[Bool(a), Bool(b)]) => Bool(a || b),
        (Op::Iff | Op::Eq, [a, b]) => Bool(a == b),
        (Op::Leq, [Number(a), Number(b)]) => Bool(a <= b),
        (Op::Plus, [Number(a), Number(b)]) => Number(a + b),
        (Op::Times, [Number(a), Number(b)]) => checked(a * b)?,
        (Op::Divide, [Number(_), Number(b)]) if b.is_zero() => Number(Rational::ZERO),
        (Op::Divide, [Number(a), Number(b)]) => checked(a / b)?,
        (Op::Floor, [Number(a)]) => Number(a.floor()),
        (Op::ModCongruence, [Number(a), Number(b)]) => Bool((&(a - b) / term.modulus()).is_integer()),
        (Op::ConstArray, [element]) => {
            Value::Array(Arc::new(ArrayValue::new(term.sort(), element.clone(), [])))
        }
        (op, _) if op.is_bit_vector() => bits::evaluate(op, term.decl().params(), args),
        (op, _) => {
            return Err(Error::new(
                ErrorKind::Unsupported,
                format!("cannot evaluate `{}` in a model", op.name()),
            ));
        }
    })
}
