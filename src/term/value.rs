//! The values of terms. Each has one representation, so `==` on values of one sort is semantic equality.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigUint;

use super::{Op, Rounding, Sort, SortKind, Store, SymbolKind, Term};
use crate::error::{Error, ErrorKind, Result};
use crate::num::Rational;

/// A value. It does not know its sort.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Value {
    Bool(bool),
    Number(Rational),
    /// The unsigned value of a bit-vector, or the bit pattern of a float.
    BitVec(BigUint),
    /// A position in an uninterpreted or enumerated sort, or among the rounding modes.
    Element(u32),
    Array(Arc<ArrayValue>),
}

impl Value {
    /// The value of a symbol that nothing constrains.
    pub(crate) fn default_for(sort: Sort) -> Self {
        Self::nth(sort, 0)
    }

    /// The bit-vector with these bits, least significant first.
    pub(crate) fn of_bits(bits: impl DoubleEndedIterator<Item = bool> + ExactSizeIterator) -> Self {
        let mut pattern = BigUint::ZERO;
        bits.enumerate().rev().filter(|bit| bit.1).for_each(|bit| pattern.set_bit(bit.0 as u64, true));
        Self::BitVec(pattern)
    }

    /// Numbers the values of a sort from 0. Positions below the sort's cardinality give different values.
    pub(crate) fn nth(sort: Sort, position: u32) -> Self {
        match sort.kind() {
            SortKind::Bool => Self::Bool(position != 0),
            SortKind::Int | SortKind::Real => Self::Number(Rational::from(i64::from(position))),
            SortKind::BitVec(_) | SortKind::Float(_) => Self::BitVec(position.into()),
            SortKind::Uninterpreted { .. } | SortKind::Enum { .. } | SortKind::RoundingMode => {
                Self::Element(position)
            }
            SortKind::Function { result, .. } => Self::nth(*result, position),
            &SortKind::Array { index, element } => {
                // The digits of `position`, in the base of the element sort, fill the first cells.
                let base = element.cardinality().unwrap_or(u64::MAX).max(2);
                let rests = std::iter::successors(Some(u64::from(position)), |rest| Some(rest / base));
                let entries = (0..)
                    .zip(rests.take_while(|&rest| rest > 0))
                    .map(|(cell, rest)| (Self::nth(index, cell), Self::nth(element, (rest % base) as u32)));
                Self::Array(Arc::new(ArrayValue::new(sort, Self::default_for(element), entries)))
            }
        }
    }

    /// The value of a literal; `None` for any other term.
    pub(crate) fn of_literal(term: Term) -> Option<Self> {
        match term.op() {
            Op::True | Op::False => term.as_bool().map(Self::Bool),
            Op::Number => term.as_number().cloned().map(Self::Number),
            Op::BvNumber | Op::FpNumber => term.as_number().map(|n| Self::BitVec(n.numer().into_parts().1)),
            Op::EnumValue(position) => Some(Self::Element(position)),
            Op::FpRounding(mode) => Some(Self::Element(mode as u32)),
            _ => None,
        }
    }

    pub(crate) fn as_number(&self) -> Option<&Rational> {
        if let Self::Number(value) = self { Some(value) } else { None }
    }
}

/// An array: a default element and the cells that differ from it.
///
/// Over a finite index sort the default is the most frequent element (the least, on a tie). Without that rule,
/// overwriting every cell would give a second representation of the same array.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ArrayValue {
    default: Value,
    entries: BTreeMap<Value, Value>,
}

impl ArrayValue {
    /// An array of the array sort `sort`. Of two entries for one index, the later one counts.
    pub(crate) fn new(sort: Sort, default: Value, entries: impl IntoIterator<Item = (Value, Value)>) -> Self {
        let mut array = Self { default, entries: BTreeMap::new() };
        array.entries.extend(entries);
        array.entries.retain(|_, element| *element != array.default);
        let (index, _) = sort.as_array().expect("an array value has an array sort");
        match index.cardinality() {
            Some(cells) if cells <= 2 * array.entries.len() as u64 => array.recount(index, cells as u32),
            _ => array,
        }
    }

    fn recount(&self, index: Sort, cells: u32) -> Self {
        let indices = || (0..cells).map(|cell| Value::nth(index, cell));
        let mut counts: BTreeMap<&Value, u32> = BTreeMap::new();
        indices().for_each(|index| *counts.entry(self.get(&index)).or_default() += 1);
        let commonest = counts.into_iter().rev().max_by_key(|&(_, count)| count);
        let default = commonest.map_or(&self.default, |(element, _)| element).clone();
        let differing = indices().filter(|index| *self.get(index) != default);
        let entries = differing.map(|index| (index.clone(), self.get(&index).clone())).collect();
        Self { default, entries }
    }

    pub(crate) fn default_element(&self) -> &Value {
        &self.default
    }

    /// The cells that differ from the default, by increasing index.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&Value, &Value)> {
        self.entries.iter()
    }

    pub(crate) fn get(&self, index: &Value) -> &Value {
        self.entries.get(index).unwrap_or(&self.default)
    }
}

/// The name of the value at `position` of the uninterpreted sort called `sort_name`.
pub(crate) fn element_name(sort_name: &[u8], position: u32) -> Vec<u8> {
    [b"@", sort_name, format!("!{position}").as_bytes()].concat()
}

impl Store {
    /// The term that stands for a value of this sort: a literal, writes over a constant array, or for an
    /// uninterpreted sort a constant named after the sort and the position.
    pub(crate) fn value_term(&self, value: &Value, sort: Sort) -> Result<Term> {
        match (value, sort.kind()) {
            (Value::Bool(value), SortKind::Bool) => Ok(self.truth(*value)),
            (Value::Number(value), SortKind::Int | SortKind::Real) => Ok(self.number(value.clone())),
            (Value::BitVec(bits), &SortKind::BitVec(width)) => self.bv_number(bits.clone(), width),
            (Value::BitVec(bits), &SortKind::Float(format)) => self.float_from_bits(bits.clone(), format),
            (&Value::Element(position), SortKind::Enum { .. }) => self.enum_value(sort, position),
            (&Value::Element(position @ 0..5), SortKind::RoundingMode) => {
                Ok(self.rounding_mode(Rounding::ALL[position as usize]))
            }
            (&Value::Element(position), SortKind::Uninterpreted { name }) => {
                let name = element_name(name, position);
                self.call(self.symbol(&name, &[], sort, SymbolKind::Element(position))?, &[])
            }
            (Value::Array(array), &SortKind::Array { index, element }) => {
                let base = self.const_array(sort, self.value_term(&array.default, element)?)?;
                array.entries().try_fold(base, |inner, (at, held)| {
                    self.write(inner, self.value_term(at, index)?, self.value_term(held, element)?)
                })
            }
            _ => Err(Error::new(ErrorKind::Sort, format!("the value is not of sort {}", sort.describe()))),
        }
    }
}
