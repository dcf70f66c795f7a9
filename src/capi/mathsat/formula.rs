//! Connectives, equality, if-then-else and quantifiers.

use std::ffi::{c_char, c_int};

use super::{msat_env, msat_term, msat_type};
use crate::capi::env::Env;
use crate::capi::memory::{bytes, invalid};
use crate::error::{Error, ErrorKind, Result};
use crate::term::{Op, Term};

/// An operand of a constructor that MathSAT's callers rely on to refuse Bool.
fn non_formula(env: &Env, operand: msat_term, constructor: &str) -> Result<Term> {
    let term = env.term(operand)?;
    if term.sort().is_bool() {
        return Err(Error::new(ErrorKind::Sort, format!("{constructor} does not take terms of sort Bool")));
    }
    Ok(term)
}

/// The formula that always holds.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_true(e: msat_env) -> msat_term {
    e.apply(Op::True, &[])
}

/// The formula that never holds.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_false(e: msat_env) -> msat_term {
    e.apply(Op::False, &[])
}

/// The negation of a formula. Two negations cancel.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_not(e: msat_env, t1: msat_term) -> msat_term {
    e.apply(Op::Not, &[t1])
}

/// The conjunction of two formulas.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_and(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::And, &[t1, t2])
}

/// The disjunction of two formulas.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_or(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::Or, &[t1, t2])
}

/// The equivalence of two formulas.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_iff(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::Iff, &[t1, t2])
}

/// Equality on any sort. On Bool it is an equivalence.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_eq(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::Eq, &[t1, t2])
}

/// `body` for all values of `var`, a term from `msat_make_variable`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_forall(e: msat_env, var: msat_term, body: msat_term) -> msat_term {
    e.apply(Op::Forall, &[var, body])
}

/// `body` for some value of `var`, a term from `msat_make_variable`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_exists(e: msat_env, var: msat_term, body: msat_term) -> msat_term {
    e.apply(Op::Exists, &[var, body])
}

/// Equality on any sort but Bool. Int and Real may mix.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_equal(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.build(|env| env.store().eq(non_formula(env, t1, "msat_make_equal")?, t2.get()?))
}

/// `tt` where `c` holds and `te` elsewhere, for branches of any sort but Bool.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_term_ite(e: msat_env, c: msat_term, tt: msat_term, te: msat_term) -> msat_term {
    e.build(|env| env.store().ite(c.get()?, non_formula(env, tt, "msat_make_term_ite")?, te.get()?))
}

/// A variable that a quantifier can bind. It differs from a constant of the same name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_variable(e: msat_env, name: *const c_char, tp: msat_type) -> msat_term {
    e.build(|env| env.store().variable(unsafe { bytes(name) }?, tp.get()?))
}

/// `t` with the `n` constants in `args` replaced by existentially bound variables of the same names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_existentially_quantify(
    e: msat_env,
    t: msat_term,
    args: *mut msat_term,
    n: usize,
) -> msat_term {
    e.build(|env| {
        let store = env.store();
        let pair = |constant: Term| match constant.symbol() {
            Some(symbol) if constant.args().is_empty() => {
                Ok((constant, store.variable(symbol.name(), symbol.result())?))
            }
            _ => Err(invalid("only constants can be quantified")),
        };
        let pairs = unsafe { env.terms(args, n) }?.into_iter().map(pair).collect::<Result<Vec<_>>>()?;
        let body = store.substitute(env.term(t)?, pairs.iter().copied())?;
        pairs.iter().rev().try_fold(body, |body, &(_, variable)| store.apply(Op::Exists, &[variable, body]))
    })
}

/// Whether `t` is true.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_true(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::True)
}

/// Whether `t` is false.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_false(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::False)
}

/// Whether `t` is a negation.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_not(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Not)
}

/// Whether `t` is a conjunction.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_and(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::And)
}

/// Whether `t` is a disjunction.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_or(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Or)
}

/// Whether `t` is an equivalence.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_iff(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Iff)
}

/// Whether `t` is a universal formula.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_forall(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Forall)
}

/// Whether `t` is an existential formula.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_exists(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Exists)
}

/// Whether `t` is an equation between terms that are not formulas.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_equal(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Eq)
}

/// Whether `t` is an if-then-else.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_term_ite(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Ite)
}

/// Whether `t` is a universal or existential formula.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_quantifier(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, |term| matches!(term.op(), Op::Forall | Op::Exists))
}

/// Whether `t` is a term from `msat_make_variable`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_variable(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, Term::is_variable)
}
