//! What a search found for an objective.

use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;

use num_bigint::BigInt;
use num_integer::Integer;

use super::msat_objective;
use crate::capi::env::Env;
use crate::capi::mathsat::{msat_env, msat_model, msat_term};
use crate::capi::memory::{choose, statistics_text};
use crate::error::Result;
use crate::num::Rational;
use crate::solver::{Extended, Outcome, Status};

/// The best value found, the bounds between which the optimum lies, and the distance between those.
#[repr(C)]
pub enum msat_objective_value {
    MSAT_OPTIMUM = 0,
    MSAT_FINAL_LOWER = 1,
    MSAT_FINAL_UPPER = 2,
    MSAT_FINAL_ERROR = 3,
}

#[repr(C)]
pub enum msat_opt_result {
    /// Stopped before any model was found, or the call failed.
    MSAT_OPT_UNKNOWN = -1,
    MSAT_OPT_UNSAT = 0,
    /// Stopped with a model that may not be the best.
    MSAT_OPT_SAT_PARTIAL = 1,
    /// Within `opt.abort_interval` or `opt.abort_tolerance` of the optimum.
    MSAT_OPT_SAT_APPROX = 2,
    /// The optimum is proved. It may be strict or unbounded.
    MSAT_OPT_SAT_OPTIMAL = 3,
}

/// How the latest search ended for `o`. Its results last until the next assertion, push or pop.
#[unsafe(no_mangle)]
pub extern "C" fn msat_objective_result(e: msat_env, o: msat_objective) -> msat_opt_result {
    match e.attempt(|env| read(env, o, |outcome| outcome.status)) {
        None | Some(Status::Unknown) => msat_opt_result::MSAT_OPT_UNKNOWN,
        Some(Status::Unsat) => msat_opt_result::MSAT_OPT_UNSAT,
        Some(Status::Partial) => msat_opt_result::MSAT_OPT_SAT_PARTIAL,
        Some(Status::Approximate) => msat_opt_result::MSAT_OPT_SAT_APPROX,
        Some(Status::Optimal) => msat_opt_result::MSAT_OPT_SAT_OPTIMAL,
    }
}

/// Makes the best model of `o` the current one.
#[unsafe(no_mangle)]
pub extern "C" fn msat_load_objective_model(e: msat_env, o: msat_objective) -> c_int {
    e.status(|env| {
        let (index, mut state) = (env.objective_index(o)?, env.state()?);
        // The objectives of a Pareto point share their model, which is current already.
        if state.pareto_point.is_some() { Ok(()) } else { state.solver.session.load_objective_model(index) }
    })
}

/// A snapshot of the best model of `o`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_objective_get_model(e: msat_env, o: msat_objective) -> msat_model {
    e.call(|env| {
        let (index, state) = (env.objective_index(o)?, env.state()?);
        Ok(env.snapshot(state.solver.best_model(state.outcome(index)?)?))
    })
}

/// Counters and timings of the search for `o`, as in `msat_get_search_stats`; for `msat_free`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_objective_get_search_stats(e: msat_env, o: msat_objective) -> *mut c_char {
    e.text(|env| read(env, o, |outcome| statistics_text(&outcome.statistics)))
}

/// 1 if the value is infinite, 0 if not, and -1 on failure.
#[unsafe(no_mangle)]
pub extern "C" fn msat_objective_value_is_unbounded(
    e: msat_env,
    o: msat_objective,
    i: MaybeUninit<msat_objective_value>,
) -> c_int {
    e.attempt(|env| field(env, o, i)).map_or(-1, |value| (!matches!(value, Extended::Finite { .. })).into())
}

/// 1 if the value is plus infinity, 0 if not, and -1 on failure.
#[unsafe(no_mangle)]
pub extern "C" fn msat_objective_value_is_plus_inf(
    e: msat_env,
    o: msat_objective,
    i: MaybeUninit<msat_objective_value>,
) -> c_int {
    e.attempt(|env| field(env, o, i)).map_or(-1, |value| matches!(value, Extended::PlusInfinity).into())
}

/// 1 if the value is minus infinity, 0 if not, and -1 on failure.
#[unsafe(no_mangle)]
pub extern "C" fn msat_objective_value_is_minus_inf(
    e: msat_env,
    o: msat_objective,
    i: MaybeUninit<msat_objective_value>,
) -> c_int {
    e.attempt(|env| field(env, o, i)).map_or(-1, |value| matches!(value, Extended::MinusInfinity).into())
}

/// 1 if the value lies an infinitesimal beside a number, 0 if not, and -1 on failure.
#[unsafe(no_mangle)]
pub extern "C" fn msat_objective_value_is_strict(
    e: msat_env,
    o: msat_objective,
    i: MaybeUninit<msat_objective_value>,
) -> c_int {
    e.attempt(|env| field(env, o, i)).map_or(-1, |value| (epsilon(&value) != 0).into())
}

/// 1 if the value lies just above a number, -1 if just below, and otherwise 0, also on failure.
#[unsafe(no_mangle)]
pub extern "C" fn msat_objective_value_get_epsilon(
    e: msat_env,
    o: msat_objective,
    i: MaybeUninit<msat_objective_value>,
) -> c_int {
    e.attempt(|env| field(env, o, i)).map_or(0, |value| epsilon(&value).into())
}

/// The value as a term, built from `inf` if it is infinite and from `eps` if it is strict. A null `inf`
/// stands for 1000000000, and a null `eps` for 1/1000000. A bit-vector objective gives a literal.
#[unsafe(no_mangle)]
pub extern "C" fn msat_objective_value_term(
    e: msat_env,
    o: msat_objective,
    i: MaybeUninit<msat_objective_value>,
    inf: msat_term,
    eps: msat_term,
) -> msat_term {
    e.build(|env| {
        let store = env.store();
        let times = |sign: i8, unit, default| {
            let unit = env.optional_term(unit)?.unwrap_or_else(|| store.number(default));
            store.times(store.number(i32::from(sign).into()), unit)
        };
        let infinity = Rational::from(1_000_000_000);
        match (field(env, o, i)?, env.objective(o)?.term.sort().bv_width()) {
            (Extended::MinusInfinity, _) => times(-1, inf, infinity),
            (Extended::PlusInfinity, _) => times(1, inf, infinity),
            (Extended::Finite { value, .. }, Some(width)) => {
                let pattern = value.floor().numer().mod_floor(&(BigInt::from(1) << width));
                store.bv_number(pattern.into_parts().1, width)
            }
            (Extended::Finite { value, epsilon }, None) => {
                store.plus(store.number(value), times(epsilon, eps, Rational::ratio(1, 1_000_000))?)
            }
        }
    })
}

fn read<T>(env: &Env, objective: msat_objective, part: impl FnOnce(&Outcome) -> T) -> Result<T> {
    let index = env.objective_index(objective)?;
    env.state()?.outcome(index).map(part)
}

fn field(env: &Env, objective: msat_objective, which: MaybeUninit<msat_objective_value>) -> Result<Extended> {
    use msat_objective_value::*;
    type Part = fn(&Outcome) -> Extended;
    let parts: [(_, Part); 4] = [
        (MSAT_OPTIMUM, |outcome| outcome.best.clone()),
        (MSAT_FINAL_LOWER, |outcome| outcome.lower.clone()),
        (MSAT_FINAL_UPPER, |outcome| outcome.upper.clone()),
        (MSAT_FINAL_ERROR, gap),
    ];
    read(env, objective, choose(which, parts)?)
}

fn gap(outcome: &Outcome) -> Extended {
    let value = match (outcome.status, &outcome.lower, &outcome.upper) {
        (Status::Optimal | Status::Unsat, ..) => Rational::ZERO,
        (_, Extended::Finite { value: lower, .. }, Extended::Finite { value: upper, .. }) => upper - lower,
        _ => return Extended::PlusInfinity,
    };
    Extended::Finite { value, epsilon: 0 }
}

fn epsilon(value: &Extended) -> i8 {
    if let Extended::Finite { epsilon, .. } = value { *epsilon } else { 0 }
}
