//! The hooks for an external MaxSAT solver. Clients link against these, so they exist, and fail.

use std::ffi::{c_int, c_long, c_void};
use std::ptr;

use crate::capi::env::unsupported;
use crate::capi::mathsat::msat_env;

/// The wrapper of an external MaxSAT solver. Its `repr` is always NULL.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_ext_maxsat {
    repr: *mut c_void,
}

/// An external MaxSAT solver.
#[repr(C)]
pub struct msat_ext_maxsat_interface {
    add_soft_clause: Option<unsafe extern "C" fn(solver: *mut c_void, clause: *mut c_int, weight: c_long)>,
    add_hard_clause: Option<unsafe extern "C" fn(solver: *mut c_void, clause: *mut c_int, permanent: c_int)>,
    solve: Option<unsafe extern "C" fn(solver: *mut c_void) -> c_long>,
    get_model_value: Option<unsafe extern "C" fn(solver: *mut c_void, var: c_int) -> c_int>,
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_create_ext_maxsat_engine(_im: *mut msat_ext_maxsat_interface) -> msat_ext_maxsat {
    msat_ext_maxsat { repr: ptr::null_mut() }
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_set_ext_maxsat_engine(e: msat_env, _em: msat_ext_maxsat) -> c_int {
    e.status(unsupported)
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_unset_ext_maxsat_engine(e: msat_env) -> c_int {
    e.status(unsupported)
}

/// Unsupported: there is nothing to release.
#[unsafe(no_mangle)]
pub extern "C" fn msat_destroy_ext_maxsat_engine(_em: msat_ext_maxsat) {}
