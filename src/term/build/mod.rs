//! The builders. Each checks its operands' sorts and store, folds literals and drops neutral operands, and
//! otherwise keeps the operator that it was asked for. Deeper rewriting is the encoder's job.

mod arithmetic;
mod array;
mod bit_vector;
mod boolean;
mod float;
mod signature;

use super::{Decl, Op, Sort, Store, Term};
use crate::error::{Error, ErrorKind, Result};

fn foreign(what: &str) -> Error {
    Error::new(ErrorKind::Argument, format!("the {what} belongs to another term store"))
}

fn wrong_arity(name: impl std::fmt::Display, expected: usize, given: usize) -> Error {
    let plural = if expected == 1 { "" } else { "s" };
    Error::new(ErrorKind::Sort, format!("`{name}` takes {expected} argument{plural}, not {given}"))
}

impl Store {
    /// The error for an operand of `op` that is not what was `expected`.
    #[cold]
    fn mismatch(&self, op: impl std::fmt::Display, expected: impl std::fmt::Display, operand: Term) -> Error {
        if !self.owns(operand) {
            return foreign("term");
        }
        let actual = operand.sort().describe();
        Error::new(ErrorKind::Sort, format!("`{op}` expects {expected}, but its argument has sort {actual}"))
    }

    fn expect_own(&self, term: Term) -> Result<Sort> {
        if self.owns(term) { Ok(term.sort()) } else { Err(foreign("term")) }
    }

    #[inline]
    fn expect(&self, op: &str, sort: Sort, operand: Term) -> Result<()> {
        if sort.accepts(operand.sort()) { Ok(()) } else { Err(self.mismatch(op, sort.describe(), operand)) }
    }

    /// The sort that both operands have, an Int counting as a Real beside a Real.
    #[inline]
    fn common_sort(&self, op: &str, a: Term, b: Term) -> Result<Sort> {
        let sort = self.expect_own(a)?;
        if b.sort().accepts(sort) { Ok(b.sort()) } else { self.expect(op, sort, b).map(|()| sort) }
    }

    /// Applies any operator that needs nothing but its arguments. Literals with a value, enumeration values,
    /// constant arrays and congruences have builders of their own, or go through [`Store::apply_decl`].
    pub(crate) fn apply(&self, op: Op, args: &[Term]) -> Result<Term> {
        if let Op::Apply(symbol) = op {
            return self.call(symbol, args);
        }
        if args.len() != op.arity() {
            return Err(wrong_arity(op.name(), op.arity(), args.len()));
        }
        match op {
            Op::True | Op::False => Ok(self.truth(op == Op::True)),
            Op::Not => self.not(args[0]),
            Op::And => self.and(args[0], args[1]),
            Op::Or => self.or(args[0], args[1]),
            Op::Iff => self.iff(args[0], args[1]),
            Op::Eq => self.eq(args[0], args[1]),
            Op::Ite => self.ite(args[0], args[1], args[2]),
            Op::Forall | Op::Exists => self.quantify(op, args[0], args[1]),
            Op::Leq => self.leq(args[0], args[1]),
            Op::Plus => self.plus(args[0], args[1]),
            Op::Times => self.times(args[0], args[1]),
            Op::Divide => self.divide(args[0], args[1]),
            Op::Floor => self.floor(args[0]),
            Op::Pi | Op::Exp | Op::Sin | Op::Log | Op::Pow | Op::Asin => self.transcendental(op, args),
            Op::Read => self.read(args[0], args[1]),
            Op::Write => self.write(args[0], args[1], args[2]),
            Op::Number
            | Op::BvNumber
            | Op::FpNumber
            | Op::EnumValue(_)
            | Op::ConstArray
            | Op::ModCongruence => {
                Err(Error::new(ErrorKind::Argument, format!("`{}` needs more than arguments", op.name())))
            }
            _ if op.is_bit_vector() => self.bit_vector_operation(op, args),
            _ => self.float_operation(op, args),
        }
    }

    /// Applies the operator of a declaration. A built-in operator adapts to the sorts of the new arguments.
    pub(crate) fn apply_decl(&self, decl: Decl, args: &[Term]) -> Result<Term> {
        if !self.owns_decl(decl) {
            return Err(foreign("declaration"));
        }
        match (decl.op(), args) {
            (Op::Number, []) => Ok(self.number(decl.data().number.clone())),
            (Op::BvNumber | Op::FpNumber | Op::EnumValue(_), []) => Ok(self.node(decl, &[])),
            (Op::ConstArray, &[element]) => self.const_array(decl.result(), element),
            (Op::ModCongruence, &[a, b]) => self.mod_congruence(&decl.data().number, a, b),
            (op, _) => self.apply(op, args),
        }
    }

    /// `term` with other arguments.
    pub(crate) fn rebuild(&self, term: Term, args: &[Term]) -> Result<Term> {
        if term.args() == args && self.owns(term) { Ok(term) } else { self.apply_decl(term.decl(), args) }
    }
}
