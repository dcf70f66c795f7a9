//! The exports that become `mathsat.h`.

mod arithmetic;
mod array;
mod bit_vector;
mod bit_vector_inspect;
mod config;
mod declaration;
mod enumerate;
mod env;
mod float;
mod float_inspect;
mod formula;
mod inspect;
mod interpolation;
mod model;
pub(super) mod proof;
mod rewrite;
mod solve;
mod sort;
mod tag;
mod text;
mod unsupported;

use std::ffi::{c_int, c_void};

/// A set of options. Released by `msat_destroy_config`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_config {
    pub(super) repr: *mut c_void,
}

/// A solver, and its share of a term store. Released by `msat_destroy_env`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_env {
    pub(super) repr: *mut c_void,
}

/// A term. It lives as long as its term store, and equal terms have equal `repr`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_term {
    pub(super) repr: *mut c_void,
}

/// A symbol, a literal or a built-in operator. It lives as long as its term store.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_decl {
    pub(super) repr: *mut c_void,
}

/// A sort. It lives as long as its term store.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_type {
    pub(super) repr: *mut c_void,
}

/// A snapshot of a model. Released by `msat_destroy_model`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_model {
    pub(super) repr: *mut c_void,
}

/// A position among the entries of a model. Released by `msat_destroy_model_iterator`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_model_iterator {
    pub(super) repr: *mut c_void,
}

#[repr(C)]
pub enum msat_result {
    MSAT_UNKNOWN = -1,
    MSAT_UNSAT = 0,
    MSAT_SAT = 1,
}

#[repr(C)]
pub enum msat_truth_value {
    MSAT_UNDEF = -1,
    MSAT_FALSE = 0,
    MSAT_TRUE = 1,
}

/// How `msat_visit_term` goes on: into the term's arguments, past them, or not at all.
#[repr(C)]
pub enum msat_visit_status {
    MSAT_VISIT_PROCESS = 0,
    MSAT_VISIT_SKIP = 1,
    MSAT_VISIT_ABORT = 2,
}

/// Polled on the solving thread. Nonzero stops the search.
pub type msat_termination_test = Option<unsafe extern "C" fn(user_data: *mut c_void) -> c_int>;
