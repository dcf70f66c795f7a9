//! Sorts, which MathSAT calls types.

use std::ffi::{c_char, c_int};

use super::float::format;
use super::{msat_decl, msat_env, msat_type};
use crate::capi::handles::{guarded, guarded_text};
use crate::capi::memory::{Block, array, bytes, narrow, strings, write_optional};
use crate::error::{Error, ErrorKind, Result};
use crate::term::{Sort, SortKind};

/// Bool.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_bool_type(e: msat_env) -> msat_type {
    e.build_sort(|env| Ok(env.store().bool_sort()))
}

/// Real.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_rational_type(e: msat_env) -> msat_type {
    e.build_sort(|env| Ok(env.store().real_sort()))
}

/// Int. A term of this sort may stand wherever a Real one may.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_integer_type(e: msat_env) -> msat_type {
    e.build_sort(|env| Ok(env.store().int_sort()))
}

/// The sort of rounding modes.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_fp_roundingmode_type(e: msat_env) -> msat_type {
    e.build_sort(|env| Ok(env.store().rounding_mode_sort()))
}

/// Bit-vectors of `width` bits.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_bv_type(e: msat_env, width: usize) -> msat_type {
    e.build_sort(|env| env.store().bv_sort(narrow(width)))
}

/// Arrays with indices of sort `itp` and elements of sort `etp`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_array_type(e: msat_env, itp: msat_type, etp: msat_type) -> msat_type {
    e.build_sort(|env| env.store().array_sort(itp.get()?, etp.get()?))
}

/// Floats. The hidden bit is not counted, so a C `double` has the widths 11 and 52.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_fp_type(e: msat_env, exp_width: usize, mant_width: usize) -> msat_type {
    e.build_sort(|env| env.store().float_sort(format(exp_width, mant_width)))
}

/// The uninterpreted sort called `name`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_get_simple_type(e: msat_env, name: *const c_char) -> msat_type {
    e.build_sort(|env| Ok(env.store().uninterpreted_sort(unsafe { bytes(name) }?)))
}

/// The sort of a function. A Bool parameter needs the option `allow_bool_function_args`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_get_function_type(
    e: msat_env,
    param_types: *mut msat_type,
    num_params: usize,
    return_type: msat_type,
) -> msat_type {
    e.build_sort(|env| {
        let params = unsafe { array(param_types, num_params) }?.iter().map(|&param| env.sort(param));
        let params = params.collect::<Result<Vec<_>>>()?;
        if !env.bool_function_args && params.iter().any(|param| param.is_bool()) {
            return Err(Error::new(ErrorKind::Sort, "a Bool parameter needs allow_bool_function_args=true"));
        }
        env.store().function_sort(&params, return_type.get()?)
    })
}

/// A sort with exactly the values named in `domain`. Those names must not be in use for anything else.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_get_enum_type(
    e: msat_env,
    name: *const c_char,
    domain_size: usize,
    domain: *mut *const c_char,
) -> msat_type {
    e.build_sort(|env| unsafe { env.store().enum_sort(bytes(name)?, &strings(domain, domain_size)?) })
}

/// Whether `tp` is Bool.
#[unsafe(no_mangle)]
pub extern "C" fn msat_is_bool_type(e: msat_env, tp: msat_type) -> c_int {
    e.sort_is(tp, Sort::is_bool)
}

/// Whether `tp` is Real.
#[unsafe(no_mangle)]
pub extern "C" fn msat_is_rational_type(e: msat_env, tp: msat_type) -> c_int {
    e.sort_is(tp, Sort::is_real)
}

/// Whether `tp` is Int.
#[unsafe(no_mangle)]
pub extern "C" fn msat_is_integer_type(e: msat_env, tp: msat_type) -> c_int {
    e.sort_is(tp, Sort::is_int)
}

/// Whether `tp` is the sort of rounding modes.
#[unsafe(no_mangle)]
pub extern "C" fn msat_is_fp_roundingmode_type(e: msat_env, tp: msat_type) -> c_int {
    e.sort_is(tp, |sort| *sort.kind() == SortKind::RoundingMode)
}

/// Whether `tp` is a bit-vector sort. Here and below, outputs are written only if so, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_is_bv_type(e: msat_env, tp: msat_type, out_width: *mut usize) -> c_int {
    e.sort_is(tp, |sort| {
        let Some(width) = sort.bv_width() else { return false };
        unsafe { write_optional(out_width, width as usize) };
        true
    })
}

/// Whether `tp` is an array sort.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_is_array_type(
    e: msat_env,
    tp: msat_type,
    out_itp: *mut msat_type,
    out_etp: *mut msat_type,
) -> c_int {
    e.sort_is(tp, |sort| {
        let Some((index, element)) = sort.as_array() else { return false };
        unsafe { write_optional(out_itp, index.into()) };
        unsafe { write_optional(out_etp, element.into()) };
        true
    })
}

/// Whether `tp` is a float sort.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_is_fp_type(
    e: msat_env,
    tp: msat_type,
    out_exp_width: *mut usize,
    out_mant_width: *mut usize,
) -> c_int {
    e.sort_is(tp, |sort| {
        let Some(format) = sort.float_format() else { return false };
        unsafe { write_optional(out_exp_width, format.exponent as usize) };
        unsafe { write_optional(out_mant_width, format.mantissa as usize) };
        true
    })
}

/// Whether `tp` is an enumerated sort. `*out_domain` gets its values, in an array for `msat_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_is_enum_type(
    e: msat_env,
    tp: msat_type,
    out_domain_size: *mut usize,
    out_domain: *mut *mut msat_decl,
) -> c_int {
    e.ask(|env| {
        let sort = env.sort(tp)?;
        let SortKind::Enum { values, .. } = sort.kind() else { return Ok(false) };
        if !out_domain.is_null() {
            let decls =
                (0..narrow(values.len())).map(|index| Ok(env.store().enum_value(sort, index)?.decl().into()));
            let decls = Block::new(&decls.collect::<Result<Vec<msat_decl>>>()?)?;
            unsafe { out_domain.write(decls.hand_over()) };
        }
        unsafe { write_optional(out_domain_size, values.len()) };
        Ok(true)
    })
}

/// Whether `t1` and `t2` are the same sort.
#[unsafe(no_mangle)]
pub extern "C" fn msat_type_equals(t1: msat_type, t2: msat_type) -> c_int {
    (!t1.repr.is_null() && t1.repr == t2.repr).into()
}

/// A description of the sort, for `msat_free`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_type_repr(t: msat_type) -> *mut c_char {
    guarded_text(|| Ok(t.get()?.repr()))
}

/// A small number that no other sort of the term store has.
#[unsafe(no_mangle)]
pub extern "C" fn msat_type_id(t: msat_type) -> usize {
    guarded(|| Ok(t.get()?.id() as usize))
}
