//! SMT-LIB 1 and the hooks for an external SAT solver. Clients link against these, so they exist, and fail.

use std::ffi::{c_char, c_int, c_void};

use libc::FILE;

use super::{msat_env, msat_result, msat_term, msat_truth_value};
use crate::capi::env::unsupported;
use crate::capi::handles::status;

/// What an external SAT solver would call back through. The library never gives one out.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_dpll_callback {
    repr: *mut c_void,
}

/// An external SAT solver.
#[repr(C)]
pub struct msat_ext_dpll_interface {
    new_var: Option<unsafe extern "C" fn(solver: *mut c_void) -> c_int>,
    set_decision_var: Option<unsafe extern "C" fn(solver: *mut c_void, var: c_int, yes: c_int) -> c_int>,
    set_frozen: Option<unsafe extern "C" fn(solver: *mut c_void, var: c_int, yes: c_int) -> c_int>,
    add_clause: Option<
        unsafe extern "C" fn(
            solver: *mut c_void,
            clause: *mut c_int,
            permanent: c_int,
            during_callback: c_int,
        ) -> c_int,
    >,
    solve: Option<
        unsafe extern "C" fn(
            solver: *mut c_void,
            assumptions: *mut c_int,
            conflict: *mut *mut c_int,
        ) -> msat_result,
    >,
    model_value: Option<unsafe extern "C" fn(solver: *mut c_void, lit: c_int) -> msat_truth_value>,
    enqueue_assignment: Option<unsafe extern "C" fn(solver: *mut c_void, lit: c_int) -> c_int>,
    remove_clauses_containing: Option<unsafe extern "C" fn(solver: *mut c_void, var: c_int) -> c_int>,
    reset: Option<unsafe extern "C" fn(solver: *mut c_void) -> c_int>,
    set_callback: Option<unsafe extern "C" fn(solver: *mut c_void, cb: msat_dpll_callback) -> c_int>,
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_from_smtlib1(e: msat_env, _data: *const c_char) -> msat_term {
    e.call(unsupported)
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_from_smtlib1_file(e: msat_env, _f: *mut FILE) -> msat_term {
    e.call(unsupported)
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_to_smtlib1(e: msat_env, _term: msat_term) -> *mut c_char {
    e.call(unsupported)
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_to_smtlib1_file(e: msat_env, _term: msat_term, _out: *mut FILE) -> c_int {
    e.status(unsupported)
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_set_external_dpll_engine(e: msat_env, _engine: *mut msat_ext_dpll_interface) -> c_int {
    e.status(unsupported)
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_dpll_callback_no_conflict_after_bcp(
    _cb: msat_dpll_callback,
    _code: *mut msat_truth_value,
    _conflict: *mut *mut c_int,
) -> c_int {
    status(None)
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_dpll_callback_model_found(
    _cb: msat_dpll_callback,
    _code: *mut msat_truth_value,
    _conflict: *mut *mut c_int,
) -> c_int {
    status(None)
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_dpll_callback_notify_assignment(_cb: msat_dpll_callback, _lit: c_int) -> c_int {
    status(None)
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_dpll_callback_notify_new_level(_cb: msat_dpll_callback) -> c_int {
    status(None)
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_dpll_callback_notify_backtrack(_cb: msat_dpll_callback, _level: c_int) -> c_int {
    status(None)
}

/// Unsupported: always fails.
#[unsafe(no_mangle)]
pub extern "C" fn msat_dpll_callback_ask_theory_reason(
    _cb: msat_dpll_callback,
    _lit: c_int,
    _reason: *mut *mut c_int,
) -> c_int {
    status(None)
}
