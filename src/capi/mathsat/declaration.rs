//! Declarations: making, finding, inspecting and applying them.

use std::ffi::c_char;

use super::{msat_decl, msat_env, msat_term, msat_type};
use crate::capi::handles::{Failure, guarded, guarded_text};
use crate::capi::memory::{bytes, invalid};

/// Declares a constant or, if `tp` is a function sort, a function. A name may be declared again, but only
/// with the same sort.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_declare_function(e: msat_env, name: *const c_char, tp: msat_type) -> msat_decl {
    e.call(|env| Ok(env.store().declare(unsafe { bytes(name) }?, tp.get()?)?.decl().into()))
}

/// The symbol or enumeration value of this name, or a null handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_find_decl(e: msat_env, symbol: *const c_char) -> msat_decl {
    e.call(|env| Ok(env.store().find_decl(unsafe { bytes(symbol) }?).map_or(msat_decl::FAILURE, Into::into)))
}

/// The term for a declaration without parameters.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_constant(e: msat_env, var: msat_decl) -> msat_term {
    e.build(|env| env.store().apply_decl(var.get()?, &[]))
}

/// Applies a declared function to one term of `args` for each of its parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_uf(e: msat_env, func: msat_decl, args: *mut msat_term) -> msat_term {
    unsafe { msat_make_term(e, func, args) }
}

/// As `msat_make_uf`, for any declaration that `msat_term_get_decl` gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_term(e: msat_env, d: msat_decl, args: *mut msat_term) -> msat_term {
    e.build(|env| {
        let decl = env.decl(d)?;
        env.store().apply_decl(decl, &unsafe { env.terms(args, decl.params().len()) }?)
    })
}

/// A small number that no other declaration of the term store has.
#[unsafe(no_mangle)]
pub extern "C" fn msat_decl_id(d: msat_decl) -> usize {
    guarded(|| Ok(d.get()?.id() as usize))
}

/// The sort of the terms that `d` makes.
#[unsafe(no_mangle)]
pub extern "C" fn msat_decl_get_return_type(d: msat_decl) -> msat_type {
    guarded(|| Ok(d.get()?.result().into()))
}

/// How many parameters `d` has.
#[unsafe(no_mangle)]
pub extern "C" fn msat_decl_get_arity(d: msat_decl) -> usize {
    guarded(|| Ok(d.get()?.params().len()))
}

/// The sort of the parameter at index `n`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_decl_get_arg_type(d: msat_decl, n: usize) -> msat_type {
    guarded(|| d.get()?.params().get(n).map(|&sort| sort.into()).ok_or_else(|| invalid("no such parameter")))
}

/// The name, for `msat_free`. That of a built-in operator is in backquotes.
#[unsafe(no_mangle)]
pub extern "C" fn msat_decl_get_name(d: msat_decl) -> *mut c_char {
    guarded_text(|| Ok(d.get()?.name()))
}

/// The name and, after a colon, the sorts; for `msat_free`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_decl_repr(d: msat_decl) -> *mut c_char {
    guarded_text(|| Ok(d.get()?.repr()))
}
