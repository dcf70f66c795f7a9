//! All-SAT, diverse models, and cores by the caller's extractor.

use std::ffi::{c_int, c_void};
use std::mem::MaybeUninit;

use parking_lot::MutexGuard;

use super::{msat_env, msat_model_iterator, msat_term, msat_truth_value};
use crate::capi::env::{Env, State};
use crate::capi::guard::null;
use crate::capi::handles::Entries;
use crate::capi::memory::{Block, invalid, output, write_optional};
use crate::capi::search::reason;
use crate::error::{Error, ErrorKind, Result};
use crate::solver::{Answer, Enumeration, Session};

/// Gets an assignment, lent until it returns, and may read the model and the objectives' values. 0 stops.
pub type msat_all_sat_model_callback =
    Option<unsafe extern "C" fn(model: *mut msat_term, size: c_int, user_data: *mut c_void) -> c_int>;

/// Gets a model, lent until it returns, and may read results. Nonzero stops.
pub type msat_solve_diversify_model_callback =
    Option<unsafe extern "C" fn(it: msat_model_iterator, user_data: *mut c_void) -> c_int>;

/// Gets `*size_in_out` clauses, each ended by 0, and a group for each; group 0 is always present. It
/// leaves the groups of a core in the same array, and their number in `*size_in_out`. Nonzero is failure.
pub type msat_ext_unsat_core_extractor = Option<
    unsafe extern "C" fn(
        cnf_in: *mut c_int,
        groups_in_out: *mut c_int,
        size_in_out: *mut usize,
        user_data: *mut c_void,
    ) -> c_int,
>;

/// Passes `func` each assignment of the `important` formulas that a model has, as each formula or its
/// negation, and gives their number, or -1. NULL and 0 stand for all atoms of the assertions.
///
/// Each assignment is then excluded by an assertion, so call this within a scope. With objectives, only
/// those of optimal models are passed; several objectives need `MSAT_OPT_LEX`, and optima must be attained.
/// The time limit covers the whole call. The termination test is not polled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_all_sat(
    e: msat_env,
    important: *mut msat_term,
    num_important: usize,
    func: msat_all_sat_model_callback,
    user_data: *mut c_void,
) -> c_int {
    let phase = MaybeUninit::new(msat_truth_value::MSAT_UNDEF);
    unsafe { msat_all_sat_ext(e, important, num_important, phase, func, user_data) }
}

/// `msat_all_sat` that tries `phase` first for each important formula, unless it is `MSAT_UNDEF`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_all_sat_ext(
    e: msat_env,
    important: *mut msat_term,
    num_important: usize,
    phase: MaybeUninit<msat_truth_value>,
    func: msat_all_sat_model_callback,
    user_data: *mut c_void,
) -> c_int {
    let count = e.attempt(|env| {
        let (func, phase) = (func.ok_or_else(|| null("callback"))?, super::solve::truth_value(phase)?);
        let listed = Some(unsafe { env.terms(important, num_important) }?).filter(|_| !important.is_null());
        let start = |session: &Session| Enumeration::of_assignments(session, listed, phase);
        enumerate(env, start, |enumeration| {
            let mut literals: Vec<msat_term> = enumeration.facts().iter().map(|&fact| fact.into()).collect();
            let size = c_int::try_from(literals.len()).map_err(|_| too_many("important formulas"))?;
            Ok(unsafe { func(literals.as_mut_ptr(), size, user_data) } != 0)
        })
    });
    count.unwrap_or(-1)
}

/// Passes `func` models of which no two agree on all the `diversifiers`, and gives their number, or -1.
/// With objectives, each is the best of those left. Otherwise it is like `msat_all_sat`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_solve_diversify(
    e: msat_env,
    diversifiers: *mut msat_term,
    num_diversifiers: usize,
    func: msat_solve_diversify_model_callback,
    user_data: *mut c_void,
) -> c_int {
    let count = e.attempt(|env| {
        let func = func.ok_or_else(|| null("callback"))?;
        let terms = unsafe { env.terms(diversifiers, num_diversifiers) }?;
        let start = |session: &Session| Enumeration::of_values(session, terms);
        enumerate(env, start, |_| {
            let entries = msat_model_iterator::new(Entries::of(&env.state()?.model()?)?);
            let verdict = unsafe { func(entries, user_data) };
            unsafe { entries.release() };
            Ok(verdict == 0)
        })
    });
    count.unwrap_or(-1)
}

/// `msat_get_unsat_core`, with the core that `extractor` finds in a propositional form of the problem.
/// There, group `i` is the `i`th assertion, counted from 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_get_unsat_core_ext(
    e: msat_env,
    core_size: *mut usize,
    extractor: msat_ext_unsat_core_extractor,
    user_data: *mut c_void,
) -> *mut msat_term {
    unsafe { write_optional(core_size, 0) };
    e.call(|env| {
        let (count, extractor) = (output(core_size)?, extractor.ok_or_else(|| null("extractor"))?);
        let mut state = env.idle_state()?;
        let mut skeleton = state.solver.session.skeleton()?;
        let (literals, groups) = (skeleton.literals.as_mut_ptr(), skeleton.groups.as_mut_ptr());
        let mut size = skeleton.groups.len();
        if lend(&mut state, || unsafe { extractor(literals, groups, &raw mut size, user_data) }) != 0 {
            return Err(Error::new(ErrorKind::State, "the core extractor failed"));
        }
        let chosen =
            skeleton.groups.get(..size).ok_or_else(|| invalid("the core extractor gave too many groups"))?;
        let mut chosen: Vec<c_int> = chosen.iter().copied().filter(|&group| group != 0).collect();
        chosen.sort_unstable();
        chosen.dedup();
        let assertion = |group: c_int| {
            let found = usize::try_from(group)
                .ok()
                .and_then(|group| state.solver.session.assertions().get(group - 1));
            let missing =
                || invalid(format!("the core extractor gave the group {group}, which no clause has"));
            found.map(|&formula| formula.into()).ok_or_else(missing)
        };
        let core = chosen.into_iter().map(assertion).collect::<Result<Vec<msat_term>>>()?;
        let block = Block::new(&core)?;
        unsafe { count.write(core.len()) };
        Ok(block.hand_over())
    })
}

fn too_many(what: &str) -> Error {
    Error::new(ErrorKind::Limit, format!("too many {what} to count with an int"))
}

/// Runs the caller's code, which may read results but change nothing.
fn lend<T>(state: &mut MutexGuard<'_, State>, callback: impl FnOnce() -> T) -> T {
    state.in_handler = true;
    let result = MutexGuard::unlocked(state, callback);
    state.in_handler = false;
    result
}

/// Counts the models. `report` says whether to go on.
fn enumerate(
    env: &Env,
    start: impl FnOnce(&Session) -> Result<Enumeration>,
    mut report: impl FnMut(&Enumeration) -> Result<bool>,
) -> Result<c_int> {
    let mut state = env.idle_state()?;
    let mut enumeration = start(&state.solver.session)?;
    state.pareto_point = None;
    let mut count: c_int = 0;
    loop {
        match enumeration.advance(&mut state.solver.session, &mut ())? {
            Answer::Sat => count = count.checked_add(1).ok_or_else(|| too_many("models"))?,
            Answer::Unsat => return Ok(count),
            Answer::Unknown(stop) => return Err(Error::new(ErrorKind::Limit, reason(&stop))),
        }
        let goes_on = lend(&mut state, || report(&enumeration))?;
        enumeration.exclude(&mut state.solver.session)?;
        if !goes_on {
            return Ok(count);
        }
    }
}
