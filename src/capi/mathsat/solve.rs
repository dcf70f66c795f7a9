//! Scopes, assertions, searches and cores.

use std::ffi::{c_char, c_int, c_void};
use std::mem::MaybeUninit;

use super::msat_truth_value::{MSAT_FALSE, MSAT_TRUE, MSAT_UNDEF};
use super::{msat_env, msat_result, msat_term, msat_termination_test, msat_truth_value};
use crate::api::Solver;
use crate::capi::memory::{array, choose, statistics_text};
use crate::capi::search::{Callback, solve};
use crate::error::Result;

/// Opens a scope.
#[unsafe(no_mangle)]
pub extern "C" fn msat_push_backtrack_point(e: msat_env) -> c_int {
    e.change(|solver| {
        solver.push();
        Ok(())
    })
}

/// Closes the newest scope, with its assertions, soft constraints and objectives. Its terms stay.
#[unsafe(no_mangle)]
pub extern "C" fn msat_pop_backtrack_point(e: msat_env) -> c_int {
    e.change(Solver::pop)
}

/// How many scopes are open.
#[unsafe(no_mangle)]
pub extern "C" fn msat_num_backtrack_points(e: msat_env) -> usize {
    e.call(|env| Ok(env.state()?.solver.scopes()))
}

/// Drops all scopes, assertions and objectives. Terms, options and callbacks stay.
#[unsafe(no_mangle)]
pub extern "C" fn msat_reset_env(e: msat_env) -> c_int {
    e.change(|solver| {
        solver.reset();
        Ok(())
    })
}

/// Requires `formula` to hold until the current scope is closed.
#[unsafe(no_mangle)]
pub extern "C" fn msat_assert_formula(e: msat_env, formula: msat_term) -> c_int {
    e.status(|env| env.change(|solver| solver.assert(&env.owned(formula)?)))
}

/// The formulas of all open scopes, oldest first, in an array for `msat_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_get_asserted_formulas(e: msat_env, num_asserted: *mut usize) -> *mut msat_term {
    unsafe { e.list(num_asserted, |solver| Ok(solver.assertions())) }
}

/// Has the search decide `boolvar` before others that were not named earlier, and try `phase` first.
#[unsafe(no_mangle)]
pub extern "C" fn msat_add_preferred_for_branching(
    e: msat_env,
    boolvar: msat_term,
    phase: MaybeUninit<msat_truth_value>,
) -> c_int {
    e.status(|env| {
        let phase = truth_value(phase)?;
        env.idle_state()?.solver.session.prefer(env.term(boolvar)?, phase)
    })
}

/// Takes back all calls of `msat_add_preferred_for_branching`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_clear_preferred_for_branching(e: msat_env) -> c_int {
    e.status(|env| env.idle_state().map(|mut state| state.solver.session.clear_preferences()))
}

/// Has later searches poll `func`, which may build terms. NULL removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_set_termination_test(
    e: msat_env,
    func: msat_termination_test,
    user_data: *mut c_void,
) -> c_int {
    let test = Callback { function: func, data: user_data };
    e.status(|env| env.idle_state().map(|mut state| state.callbacks.termination = test))
}

/// Decides the assertions and optimizes the objectives. After `MSAT_UNKNOWN` the error message has the
/// reason; it is "unsupported" for a formula outside the theories that are solved.
#[unsafe(no_mangle)]
pub extern "C" fn msat_solve(e: msat_env) -> msat_result {
    e.attempt(|env| solve(e, env, &[])).unwrap_or(msat_result::MSAT_UNKNOWN)
}

/// `msat_solve` with further formulas that hold for this search only.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_solve_with_assumptions(
    e: msat_env,
    assumptions: *mut msat_term,
    num_assumptions: usize,
) -> msat_result {
    e.attempt(|env| {
        let assumptions = unsafe { array(assumptions, num_assumptions) }?.iter().map(|&term| env.owned(term));
        solve(e, env, &assumptions.collect::<Result<Vec<_>>>()?)
    })
    .unwrap_or(msat_result::MSAT_UNKNOWN)
}

/// After `MSAT_UNSAT`, assertions that conflict, in an array for `msat_free`. Needs the option
/// `unsat_core_generation`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_get_unsat_core(e: msat_env, core_size: *mut usize) -> *mut msat_term {
    unsafe { e.list(core_size, Solver::unsat_core) }
}

/// After `MSAT_UNSAT`, assumptions that conflict with the assertions, in an array for `msat_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_get_unsat_assumptions(e: msat_env, assumps_size: *mut usize) -> *mut msat_term {
    unsafe { e.list(assumps_size, Solver::unsat_assumptions) }
}

/// Counters and timings, each on a line as a name, a space and a value; for `msat_free`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_search_stats(e: msat_env) -> *mut c_char {
    e.text(|env| Ok(statistics_text(&env.state()?.solver.statistics())))
}

pub(super) fn truth_value(value: MaybeUninit<msat_truth_value>) -> Result<Option<bool>> {
    choose(value, [(MSAT_UNDEF, None), (MSAT_FALSE, Some(false)), (MSAT_TRUE, Some(true))])
}
