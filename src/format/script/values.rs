//! Values as each dialect prints them.

use std::io::Write;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::objectives::Entry;
use super::settings::Dialect;
use crate::format::smtlib::{write_float, write_number, write_sort, write_symbol};
use crate::num::Rational;
use crate::solver::Extended;
use crate::term::{Op, Rounding, Sort, SortKind, Value, element_name};

pub(super) fn symbol_text(name: &[u8]) -> Vec<u8> {
    let mut text: Vec<u8> = Vec::new();
    write_symbol(&mut text, name);
    text
}

fn number(value: &Rational, suffix: &str) -> String {
    let mut text: Vec<u8> = Vec::new();
    write_number(&mut text, value, suffix);
    String::from_utf8_lossy(&text).into_owned()
}

fn padded(bits: &BigUint, radix: u32, length: u32) -> String {
    let digits = bits.to_str_radix(radix);
    "0".repeat(length as usize - digits.len()) + &digits
}

impl Dialect {
    pub(super) fn value(self, value: &Value, sort: Sort) -> Vec<u8> {
        let mut text: Vec<u8> = Vec::new();
        self.write_value(&mut text, value, sort);
        text
    }

    fn write_value(self, out: &mut Vec<u8>, value: &Value, sort: Sort) {
        let is_z3 = self == Self::Z3;
        let _ = match (value, sort.kind()) {
            (Value::Bool(value), _) => write!(out, "{value}"),
            (Value::Number(value), _) => {
                return write_number(out, value, if is_z3 && sort.is_real() { ".0" } else { "" });
            }
            (Value::BitVec(bits), &SortKind::Float(format)) => return write_float(out, bits, format),
            (Value::BitVec(bits), &SortKind::BitVec(width)) => match (is_z3, width % 4) {
                (false, _) => write!(out, "(_ bv{bits} {width})"),
                (true, 0) => write!(out, "#x{}", padded(bits, 16, width / 4)),
                (true, _) => write!(out, "#b{}", padded(bits, 2, width)),
            },
            (&Value::Element(position), SortKind::Enum { values, .. }) => {
                return write_symbol(out, &values[position as usize]);
            }
            (&Value::Element(position), SortKind::Uninterpreted { name }) if is_z3 => {
                return write_symbol(out, &[name, format!("!val!{position}").as_bytes()].concat());
            }
            (&Value::Element(position), SortKind::Uninterpreted { name }) => {
                return write_symbol(out, &element_name(name, position));
            }
            (&Value::Element(position), SortKind::RoundingMode) => {
                write!(out, "{}", Op::FpRounding(Rounding::ALL[position as usize]).name())
            }
            (Value::Array(array), &SortKind::Array { index, element }) => {
                out.extend(b"(store ".repeat(array.entries().count()));
                out.extend(b"((as const ");
                write_sort(out, sort);
                out.extend(b") ");
                self.write_value(out, array.default_element(), element);
                for (at, held) in array.entries() {
                    out.extend(b") ");
                    self.write_value(out, at, index);
                    out.push(b' ');
                    self.write_value(out, held, element);
                }
                write!(out, ")")
            }
            _ => unreachable!("a model gives each symbol a value of its sort"),
        };
    }

    /// An optimum or a bound of this objective.
    pub(super) fn extended(self, extended: &Extended, entry: &Entry) -> String {
        let (value, epsilon) = match (extended, self) {
            (Extended::PlusInfinity, _) => return "oo".into(),
            (Extended::MinusInfinity, Self::OptiMathSat) => return "(- oo)".into(),
            (Extended::MinusInfinity, Self::Z3) => return "(* (- 1) oo)".into(),
            (Extended::Finite { value, epsilon }, _) => (value, *epsilon),
        };
        if let Some(width) = entry.objective.terms()[0].sort().bv_width() {
            let bits = value.floor().numer().mod_floor(&(BigInt::from(1) << width));
            return if self == Self::Z3 { bits.to_string() } else { format!("(_ bv{bits} {width})") };
        }
        match (self, epsilon) {
            (Self::OptiMathSat, 0) => number(value, ""),
            (Self::OptiMathSat, 1..) => format!("(+ {} epsilon)", number(value, "")),
            (Self::OptiMathSat, _) => format!("(- {} epsilon)", number(value, "")),
            (Self::Z3, 0) => number(value, if value.is_integer() { "" } else { ".0" }),
            (Self::Z3, _) => {
                let offset = if epsilon > 0 { "epsilon" } else { "(* (- 1.0) epsilon)" };
                if value.is_zero() { offset.into() } else { format!("(+ {} {offset})", number(value, ".0")) }
            }
        }
    }
}
