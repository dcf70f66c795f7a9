//! The exports that take GMP's numbers. `mathsat.h` declares them only where `gmp.h` exists.

use std::ffi::c_int;

use super::gmp::{mpq_t, mpz_t, read_integer, read_ratio, write_integer, write_ratio};
use super::mathsat::{msat_env, msat_term};
use super::memory::{invalid, narrow};
use crate::term::Op;

/// The numeral with this value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_mpq_number(e: msat_env, value: mpq_t) -> msat_term {
    e.build(|env| Ok(env.store().number(unsafe { read_ratio(value) }?)))
}

/// The bit-vector literal with this unsigned value, which must fit `width`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_bv_mpz_number(e: msat_env, value: mpz_t, width: usize) -> msat_term {
    e.build(|env| {
        let value = unsafe { read_integer(value) }?.try_into();
        let value = value.map_err(|_| invalid("the value of a bit-vector cannot be negative"))?;
        env.store().bv_number(value, narrow(width))
    })
}

/// The formula that the positive `modulus` divides `t1 - t2`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_int_modular_congruence(
    e: msat_env,
    modulus: mpz_t,
    t1: msat_term,
    t2: msat_term,
) -> msat_term {
    e.build(|env| env.store().mod_congruence(&unsafe { read_integer(modulus) }?.into(), t1.get()?, t2.get()?))
}

/// Whether `t` is a congruence. If so, the modulus goes to `out_mod`, which is initialized or NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_term_is_int_modular_congruence(
    e: msat_env,
    t: msat_term,
    out_mod: mpz_t,
) -> c_int {
    e.ask(|env| {
        let term = env.term(t)?;
        let is_congruence = term.op() == Op::ModCongruence;
        if is_congruence && !out_mod.is_null() {
            unsafe { write_integer(out_mod, &term.modulus().numer()) }?;
        }
        Ok(is_congruence)
    })
}

/// Sets the initialized `out` to the value of a numeral, or to the bits of a bit-vector or float literal
/// read as an unsigned number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_term_to_number(e: msat_env, t: msat_term, out: mpq_t) -> c_int {
    e.status(|env| {
        let value = env.term(t)?.as_number().ok_or_else(|| invalid("the term is not a numeral"))?;
        unsafe { write_ratio(out, value) }
    })
}
