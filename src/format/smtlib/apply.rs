//! Applications: SMT-LIB's operators, with any number of arguments, in terms of the store's.

use super::builtin::Builtin;
use super::parser::Parser;
use crate::error::{Error, ErrorKind, Result};
use crate::format::limits::{MAX_DISTINCT, past_limit};
use crate::num::Rational;
use crate::term::limits::check_number;
use crate::term::{FloatFormat, Op, Store, Term};

/// An asserted `distinct` with more arguments than this is not expanded into pairs.
const WIDE_DISTINCT: usize = 200;

#[derive(Clone, Copy)]
pub(super) enum Head {
    /// A built-in name or a declared function.
    Builtin(Builtin),
    Definition(usize),
}

/// A finished term, or a number that has not been made one yet.
pub(super) enum Operand {
    Term(Term),
    Number(Rational),
}

impl Operand {
    #[inline]
    pub(super) fn into_term(self, store: &Store) -> Term {
        match self {
            Self::Term(term) => term,
            Self::Number(value) => store.number(value),
        }
    }
}

/// The result of an arithmetic operator on one or two plain numbers.
#[inline]
fn calculate(head: Head, operands: &[Operand]) -> Option<Rational> {
    use Operand::Number;
    let Head::Builtin(builtin) = head else { return None };
    match (operands, builtin) {
        ([Number(a), Number(b)], Builtin::Fold(Op::Plus)) => Some(a + b),
        ([Number(a), Number(b)], Builtin::Fold(Op::Times)) => Some(a * b),
        ([Number(a), Number(b)], Builtin::Fold(Op::Divide)) if !b.is_zero() => Some(a / b),
        ([Number(a), Number(b)], Builtin::Minus) => Some(a - b),
        ([Number(a)], Builtin::Minus) => Some(-a),
        ([Number(a)], Builtin::ToReal) => Some(a.clone()),
        _ => None,
    }
}

impl Parser<'_> {
    /// Applies `head`, written at `offset`, to the operands from `base` on, and takes them off their stack.
    #[inline]
    pub(super) fn apply(&mut self, head: Head, base: usize, offset: usize) -> Result<Operand> {
        let context = &mut *self.context;
        let (store, stacks) = (&*context.store, &mut context.stacks);
        let result = if let Some(value) = calculate(head, &stacks.operands[base..]) {
            stacks.operands.truncate(base);
            check_number(&value).map(|()| Operand::Number(value))
        } else {
            stacks.arguments.clear();
            stacks.arguments.extend(stacks.operands.drain(base..).map(|operand| operand.into_term(store)));
            let term = match head {
                Head::Builtin(Builtin::Distinct)
                    if stacks.arguments.len() > WIDE_DISTINCT && stacks.is_asserted() =>
                {
                    numbered_apart(store, &stacks.arguments)
                }
                Head::Builtin(builtin) => build(store, builtin, &stacks.arguments),
                Head::Definition(index) => context.definitions[index].expand(store, &stacks.arguments),
            };
            term.map(Operand::Term)
        };
        result.map_err(|error| self.blame(error, head, offset))
    }

    /// Places an error at the head of its application, and has it name the operator as the text does.
    #[cold]
    fn blame(&mut self, error: Error, head: Head, offset: usize) -> Error {
        self.lexer.offset = offset;
        let error = match (head, self.peek()) {
            (Head::Builtin(_), Ok(token)) if token.is_symbol() => rename(error, &self.show(token)),
            _ => error,
        };
        self.lexer.locate(error, offset)
    }
}

/// Puts `name` in place of the operator with which a message starts: the store knows `<` only as `<=`.
pub(super) fn rename(error: Error, name: &str) -> Error {
    match error.message().strip_prefix('`').and_then(|rest| rest.split_once("` ")) {
        Some((_, rest)) => Error::new(error.kind(), format!("{name} {rest}")),
        None => error,
    }
}

fn wrong_count(expected: &str, args: &[Term]) -> Error {
    Error::new(ErrorKind::Sort, format!("`(_ ...)` takes {expected}, not {}", args.len()))
}

pub(super) fn build(store: &Store, builtin: Builtin, args: &[Term]) -> Result<Term> {
    let fold =
        |step: &dyn Fn(Term, Term) -> Result<Term>| args[1..].iter().try_fold(args[0], |a, &b| step(a, b));
    match (builtin, args) {
        (Builtin::Plain(op), _) => store.apply(op, args),
        (Builtin::Fold(Op::And), _) => store.and_all(args.iter().copied()),
        (Builtin::Fold(Op::Or), _) => {
            args.iter().try_fold(store.truth(false), |any, &arg| store.or(any, arg))
        }
        (Builtin::Fold(Op::Plus) | Builtin::ToReal, &[a]) => store.plus(a, store.number(Rational::ZERO)),
        (Builtin::Fold(Op::Times), &[a]) => store.times(a, store.number(Rational::ONE)),
        (Builtin::Fold(op), &[a]) if op.is_bit_vector() && op != Op::BvSub => {
            store.expect_bv(op.name(), a).map(|_| a)
        }
        (Builtin::Fold(op), [_, _, ..]) => fold(&|a, b| store.apply(op, &[a, b])),
        (Builtin::Minus, &[a]) => store.negate(a),
        (Builtin::Minus, [_, _, ..]) => fold(&|a, b| store.minus(a, b)),
        (Builtin::Div, [_, _, ..]) => fold(&|a, b| store.int_div(a, b)),
        (Builtin::Xor, [_, _, ..]) => fold(&|a, b| store.xor(a, b)),
        (Builtin::Implies, [premises @ .., conclusion]) if !premises.is_empty() => {
            premises.iter().rev().try_fold(*conclusion, |rest, &premise| store.implies(premise, rest))
        }
        (Builtin::Chain { op, swap, negate }, [_, _, ..]) => {
            args.windows(2).try_fold(store.truth(true), |all, pair| {
                let link = relate(store, op, swap, pair[0], pair[1])?;
                store.and(all, if negate { store.not(link)? } else { link })
            })
        }
        (Builtin::Distinct, [_, ..]) => distinct(store, args),
        (Builtin::Complement(op), _) => store.apply(Op::BvNot, &[store.apply(op, args)?]),
        (Builtin::Mod, &[a, b]) => store.int_mod(a, b),
        (Builtin::BvSmod, &[a, b]) => store.bv_smod(a, b),
        (Builtin::Abs, &[a]) => store.abs(a),
        (Builtin::IsInt, &[a]) => store.eq(store.floor(a)?, a),
        (Builtin::Repeat(count), &[a]) => store.bv_repeat(a, count),
        (Builtin::ConstArray(sort), &[element]) => store.const_array(sort, element),
        (Builtin::Divisible, &[modulus, a]) => store.mod_congruence(
            modulus.as_number().unwrap_or(&Rational::ZERO),
            a,
            store.number(Rational::ZERO),
        ),
        (Builtin::Count { op, swap, weights }, [bound, rest @ ..]) => {
            let (weights, formulas) = rest.split_at(weights as usize);
            relate(store, op, swap, count_true(store, weights, formulas)?, *bound)
        }
        (Builtin::FloatFromFields, &[sign, exponent, mantissa]) => {
            float_from_fields(store, sign, exponent, mantissa)
        }
        (Builtin::ToFloat(format), &[bits]) => store.apply(Op::FpFromBits(format), &[bits]),
        (Builtin::ToFloat(format), &[mode, value]) => to_float(store, format, mode, value),
        (Builtin::Unsupported | Builtin::Syntax(_), _) => {
            Err(Error::new(ErrorKind::Unsupported, "`(_ ...)` is not supported"))
        }
        (Builtin::Divisible, _) => Err(wrong_count("1 argument", &args[1..])),
        (
            Builtin::Abs | Builtin::IsInt | Builtin::ToReal | Builtin::Repeat(_) | Builtin::ConstArray(_),
            _,
        ) => Err(wrong_count("1 argument", args)),
        (Builtin::Mod | Builtin::BvSmod | Builtin::ToFloat(_), _) => Err(wrong_count("2 arguments", args)),
        (Builtin::FloatFromFields, _) => Err(wrong_count("3 arguments", args)),
        _ => Err(wrong_count("2 or more arguments", args)),
    }
}

fn relate(store: &Store, op: Op, swap: bool, a: Term, b: Term) -> Result<Term> {
    store.apply(op, &if swap { [b, a] } else { [a, b] })
}

fn distinct(store: &Store, args: &[Term]) -> Result<Term> {
    if args.len() > MAX_DISTINCT {
        return Err(past_limit("`distinct`", MAX_DISTINCT, "arguments"));
    }
    let mut all = store.truth(true);
    for (position, &a) in args.iter().enumerate() {
        for &b in &args[position + 1..] {
            all = store.and(all, store.not(store.eq(a, b)?)?)?;
        }
    }
    Ok(if outnumber_values(args) { store.truth(false) } else { all })
}

/// Whether there are more terms than their sort has values. A search would take exponential time to see it.
fn outnumber_values(args: &[Term]) -> bool {
    args[0].sort().cardinality().is_some_and(|values| values < args.len() as u64)
}

/// `distinct` in linear size, for asserting only: some function maps each argument to its position.
fn numbered_apart(store: &Store, args: &[Term]) -> Result<Term> {
    let sort = args.iter().map(|arg| arg.sort()).find(|sort| !sort.is_int()).unwrap_or(store.int_sort());
    let position_of = store.fresh_function("position", sort, store.int_sort());
    let all = (0..).zip(args).try_fold(store.truth(true), |all, (position, &arg): (i64, &Term)| {
        store.and(all, store.eq(store.call(position_of, &[arg])?, store.number(position.into()))?)
    })?;
    Ok(if outnumber_values(args) { store.truth(false) } else { all })
}

fn count_true(store: &Store, weights: &[Term], formulas: &[Term]) -> Result<Term> {
    if !weights.is_empty() && weights.len() != formulas.len() {
        return Err(wrong_count("one argument for each weight", formulas));
    }
    let [zero, one] = [Rational::ZERO, Rational::ONE].map(|value| store.number(value));
    let weights = weights.iter().chain(std::iter::repeat(&one));
    formulas
        .iter()
        .zip(weights)
        .try_fold(zero, |sum, (&formula, &weight)| store.plus(sum, store.ite(formula, weight, zero)?))
}

fn float_from_fields(store: &Store, sign: Term, exponent: Term, mantissa: Term) -> Result<Term> {
    let format = FloatFormat {
        exponent: store.expect_bv("fp", exponent)?,
        mantissa: store.expect_bv("fp", mantissa)?,
    };
    let bits = store.apply(Op::BvConcat, &[store.apply(Op::BvConcat, &[sign, exponent])?, mantissa])?;
    store.apply(Op::FpFromBits(format), &[bits])
}

fn to_float(store: &Store, format: FloatFormat, mode: Term, value: Term) -> Result<Term> {
    match value.as_number() {
        _ if value.sort().bv_width().is_some() => store.apply(Op::FpFromSbv(format), &[mode, value]),
        _ if !value.sort().is_arithmetic() => store.apply(Op::FpCast(format), &[mode, value]),
        Some(number) => store.float_from_rational(number, format, mode),
        None => Err(Error::new(ErrorKind::Unsupported, "`to_fp` of a number is supported for numerals only")),
    }
}
