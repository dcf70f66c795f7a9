//! Array terms.

use std::ffi::c_int;

use super::{msat_env, msat_term, msat_type};
use crate::term::Op;

/// The element of `arr` at `idx`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_array_read(e: msat_env, arr: msat_term, idx: msat_term) -> msat_term {
    e.apply(Op::Read, &[arr, idx])
}

/// The array that has `elem` at `idx`, and is `arr` elsewhere.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_array_write(
    e: msat_env,
    arr: msat_term,
    idx: msat_term,
    elem: msat_term,
) -> msat_term {
    e.apply(Op::Write, &[arr, idx, elem])
}

/// The array of sort `arrtp` with `elem` in every cell.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_array_const(e: msat_env, arrtp: msat_type, elem: msat_term) -> msat_term {
    e.build(|env| env.store().const_array(arrtp.get()?, elem.get()?))
}

/// Whether `t` is a read from an array.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_array_read(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Read)
}

/// Whether `t` is a write to an array.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_array_write(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::Write)
}

/// Whether `t` is a constant array.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_array_const(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::ConstArray)
}
