//! Interpolation groups, interpolants and theory lemmas.

use std::ffi::c_int;

use super::{msat_env, msat_term};
use crate::capi::memory::{Block, array, invalid, output, write_optional};
use crate::error::{Error, ErrorKind, Result};
use crate::solver::Session;

fn created(session: &Session, group: c_int) -> Result<usize> {
    let number = usize::try_from(group).ok().filter(|&number| session.has_created_group(number));
    number.ok_or_else(|| invalid(format!("there is no interpolation group {group}")))
}

/// A new, empty interpolation group, or -1. Groups outlast scopes, but not `msat_reset_env`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_create_itp_group(e: msat_env) -> c_int {
    let group = e.attempt(|env| {
        let group = env.idle_state()?.solver.session.create_group();
        c_int::try_from(group).map_err(|_| Error::new(ErrorKind::Limit, "too many interpolation groups"))
    });
    group.unwrap_or(-1)
}

/// Puts all later assertions into the group, until another is set.
#[unsafe(no_mangle)]
pub extern "C" fn msat_set_itp_group(e: msat_env, group: c_int) -> c_int {
    e.status(|env| {
        let session = &mut env.idle_state()?.solver.session;
        created(session, group).map(|group| session.set_group(group))
    })
}

/// After `MSAT_UNSAT`, with the option `interpolation`: a formula over shared symbols that the `n` groups
/// imply, and that conflicts with all other assertions and the assumptions. Until the next solve, the
/// results for growing sets of groups form an inductive sequence. The termination test is not polled.
/// Assumed Boolean constants are replaced by their values, so all this holds under the assumptions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_get_interpolant(e: msat_env, groups_of_a: *mut c_int, n: usize) -> msat_term {
    e.build(|env| {
        let session = &mut env.idle_state()?.solver.session;
        let groups = unsafe { array(groups_of_a, n) }?.iter().map(|&group| created(session, group));
        session.interpolant(&groups.collect::<Result<Vec<usize>>>()?)
    })
}

/// After a solve, with the option `dpll.store_tlemmas`: valid formulas that a search of the assertions
/// needs. After `MSAT_UNSAT` they refute the assertions with no theory. Release the array with `msat_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_get_theory_lemmas(e: msat_env, num_tlemmas: *mut usize) -> *mut msat_term {
    unsafe { write_optional(num_tlemmas, 0) };
    e.call(|env| {
        let count = output(num_tlemmas)?;
        let lemmas = env.idle_state()?.solver.session.theory_lemmas()?;
        let block = Block::new(&lemmas.iter().map(|&lemma| lemma.into()).collect::<Vec<msat_term>>())?;
        unsafe { count.write(lemmas.len()) };
        Ok(block.hand_over())
    })
}
