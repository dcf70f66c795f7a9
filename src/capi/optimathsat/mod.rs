//! The exports that become `optimathsat.h`.

mod objective;
mod outcome;
mod pareto;
mod unsupported;

use std::ffi::{c_int, c_void};

use super::env::Env;
use super::mathsat::{msat_config, msat_env, msat_model_iterator};
pub(super) use objective::numeral;

/// An objective. Released by `msat_destroy_objective`, or else with its env.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_objective {
    pub(super) repr: *mut c_void,
}

/// A position on the stack of objectives. Released by `msat_destroy_objective_iterator`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_objective_iterator {
    pub(super) repr: *mut c_void,
}

/// A callback and its data. Released by `msat_destroy_pareto_model_handler`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_pareto_model_handler {
    pub(super) repr: *mut c_void,
}

/// Gets a Pareto point, and may read the objectives' values. The iterators are lent until it returns.
/// 0 ends the enumeration.
pub type msat_opt_model_callback = Option<
    unsafe extern "C" fn(
        it: msat_objective_iterator,
        jt: msat_model_iterator,
        user_data: *mut c_void,
    ) -> c_int,
>;

/// The same as `msat_create_env`: every env can optimize.
#[unsafe(no_mangle)]
pub extern "C" fn msat_create_opt_env(cfg: msat_config) -> msat_env {
    Env::create(cfg, None)
}

/// The same as `msat_create_shared_env`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_create_shared_opt_env(cfg: msat_config, sibling: msat_env) -> msat_env {
    Env::create(cfg, Some(sibling))
}
