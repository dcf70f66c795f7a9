//! Envs, and what concerns the library as a whole.

use std::ffi::{c_char, c_int, c_void};

use super::{msat_config, msat_env, msat_term};
use crate::capi::env::Env;
use crate::capi::handles::guarded_text;
use crate::format::mathsat_version;

const VERSION_ID: &str = concat!("infimum-", env!("CARGO_PKG_VERSION"), "\0");

/// Releases a string or array that the library has given out. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_free(ptr: *mut c_void) {
    unsafe { libc::free(ptr) }
}

/// The version of the interface, in MathSAT's form, and that of Infimum; for `msat_free`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_version() -> *mut c_char {
    guarded_text(|| Ok(mathsat_version().into()))
}

/// "infimum-" and its version. The library owns the string.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_version_id() -> *const c_char {
    VERSION_ID.as_ptr().cast()
}

/// Why a call on `e`, or on one of its models, last failed. Never NULL; `e` owns it until its next failure.
#[unsafe(no_mangle)]
pub extern "C" fn msat_last_error_message(e: msat_env) -> *const c_char {
    e.get().map_or(c"null env".as_ptr(), |env| env.report.message())
}

/// A solver with a new term store.
#[unsafe(no_mangle)]
pub extern "C" fn msat_create_env(cfg: msat_config) -> msat_env {
    Env::create(cfg, None)
}

/// A solver with the term store of `sibling`, and nothing else of it.
#[unsafe(no_mangle)]
pub extern "C" fn msat_create_shared_env(cfg: msat_config, sibling: msat_env) -> msat_env {
    Env::create(cfg, Some(sibling))
}

/// Releases the solver and its objectives. A term store goes with the last env, model or model iterator
/// that uses it, in whatever order those are released.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_destroy_env(e: msat_env) {
    unsafe { e.release() }
}

/// Checks its arguments and keeps every term: terms are released only with their store.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_gc_env(e: msat_env, tokeep: *mut msat_term, num_tokeep: usize) -> c_int {
    e.status(|env| unsafe { env.terms(tokeep, num_tokeep) }.map(drop))
}
