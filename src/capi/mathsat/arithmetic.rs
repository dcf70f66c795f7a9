//! Int and Real terms.

use std::ffi::{c_char, c_int};

use super::{msat_env, msat_term};
use crate::capi::memory::rational;
use crate::term::Op;

/// The exact value of a text like "-7", "3/4", "0.5" or "1e-3". It is an Int if it is whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_number(e: msat_env, num_rep: *const c_char) -> msat_term {
    e.build(|env| Ok(env.store().number(unsafe { rational(num_rep) }?)))
}

/// An Int numeral.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_int_number(e: msat_env, value: c_int) -> msat_term {
    e.build(|env| Ok(env.store().number(value.into())))
}

/// `t1 <= t2`. In all arithmetic, Int and Real may mix and numerals are folded.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_leq(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::Leq, &[t1, t2])
}

/// `t1 + t2`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_plus(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::Plus, &[t1, t2])
}

/// `t1 * t2`, with a numeral factor first. Solving needs one factor to be a numeral.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_times(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::Times, &[t1, t2])
}

/// `t1 / t2`, without rounding. With a numeral `t2` it is a product.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_divide(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::Divide, &[t1, t2])
}

/// `t` rounded down to an Int.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_floor(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::Floor, &[t])
}

/// The number pi. This and the functions below it can be built, but not solved.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_pi(e: msat_env) -> msat_term {
    e.apply(Op::Pi, &[])
}

/// The exponential of `t`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_exp(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::Exp, &[t])
}

/// The sine of `t`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_sin(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::Sin, &[t])
}

/// The natural logarithm of `t`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_log(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::Log, &[t])
}

/// `tb` raised to `te`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_pow(e: msat_env, tb: msat_term, te: msat_term) -> msat_term {
    e.apply(Op::Pow, &[tb, te])
}

/// The arcsine of `t`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_asin(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::Asin, &[t])
}

/// Whether `t` is a `<=` atom.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_leq(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Leq)
}

/// Whether `t` is a sum.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_plus(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Plus)
}

/// Whether `t` is a product.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_times(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Times)
}

/// Whether `t` is a quotient.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_divide(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Divide)
}

/// Whether `t` is a floor.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_floor(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Floor)
}

/// Whether `t` is pi.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_pi(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Pi)
}

/// Whether `t` is an exponential.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_exp(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Exp)
}

/// Whether `t` is a sine.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_sin(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Sin)
}

/// Whether `t` is a logarithm.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_log(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Log)
}

/// Whether `t` is a power.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_pow(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Pow)
}

/// Whether `t` is an arcsine.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_asin(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Asin)
}
