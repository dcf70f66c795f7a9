//! The handler that receives a whole Pareto front within one search.

use std::ffi::{c_int, c_void};

use super::{msat_opt_model_callback, msat_pareto_model_handler};
use crate::capi::guard::null;
use crate::capi::handles::guarded;
use crate::capi::mathsat::msat_env;
use crate::capi::search::Handler;

/// A handler that calls `func` with `user_data`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_create_pareto_model_handler(
    func: msat_opt_model_callback,
    user_data: *mut c_void,
) -> msat_pareto_model_handler {
    guarded(|| {
        func.ok_or_else(|| null("callback"))?;
        Ok(msat_pareto_model_handler::new(Handler { function: func, data: user_data }))
    })
}

/// Installs a copy of the handler, which `opt.par.mode=callback` needs. A search then passes it every
/// Pareto point, and leaves the last one as its result.
#[unsafe(no_mangle)]
pub extern "C" fn msat_set_pareto_model_handler(e: msat_env, func: msat_pareto_model_handler) -> c_int {
    e.status(|env| {
        env.idle_state()?.callbacks.pareto = *func.get()?;
        Ok(())
    })
}

/// Leaves `e` without a handler.
#[unsafe(no_mangle)]
pub extern "C" fn msat_unset_pareto_model_handler(e: msat_env) -> c_int {
    e.status(|env| env.idle_state().map(|mut state| state.callbacks.pareto = Handler::default()))
}

/// Releases a handler. Envs keep the copies that they have.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_destroy_pareto_model_handler(func: msat_pareto_model_handler) {
    unsafe { func.release() }
}
