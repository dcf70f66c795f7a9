//! Splitting a problem, and carrying it to another process. These are part of `infimum.h`.

use std::ffi::{OsStr, c_char, c_int};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Arc;

use parking_lot::Mutex;

use super::env::Objective;
use super::mathsat::{msat_env, msat_term};
use super::memory::{Block, array, bytes, output, write_optional};
use super::optimathsat::msat_objective;
use crate::api;
use crate::error::Result;
use crate::format::{read_problem, write_problem};
use crate::solver::Effort;

/// Splits the problem under the assumptions into at most `parts` cubes, in an array for `msat_free`. These are
/// formulas of which exactly one is true in any assignment, so the optimum is the best of the optima under each.
/// It searches for a short while to choose them, and gives fewer where that finds the problem easy.
/// The limits and `infimum_interrupt` can stop it. The results of the latest search end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn infimum_split(
    env: msat_env,
    assumptions: *const msat_term,
    num_assumptions: usize,
    parts: usize,
    num_cubes: *mut usize,
) -> *mut msat_term {
    unsafe { write_optional(num_cubes, 0) };
    env.call(|env| {
        let (count, assumptions) = (output(num_cubes)?, unsafe { env.terms(assumptions, num_assumptions) }?);
        let mut cubes: Vec<msat_term> = Vec::new();
        env.change(|solver| {
            cubes.extend(
                solver
                    .session
                    .split(&assumptions, parts, Effort::default())?
                    .into_iter()
                    .map(msat_term::from),
            );
            Ok(())
        })?;
        let block = Block::new(&cubes)?;
        unsafe { count.write(cubes.len()) };
        Ok(block.hand_over())
    })
}

/// Asserts the formulas and objectives of a file whose `size` bytes are at `data`, and takes its priority if it
/// states one. Of a script, that is the problem of its first check. The extension of `name` says the format, as
/// for the program, and messages start with that name. `msat_create_objective_iterator` lists the objectives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn infimum_add_problem(
    env: msat_env,
    name: *const c_char,
    data: *const c_char,
    size: usize,
) -> c_int {
    env.status(|env| {
        let (name, data) =
            unsafe { (Path::new(OsStr::from_bytes(bytes(name)?)), array(data.cast::<u8>(), size)?) };
        env.change(|solver| {
            let problem = env.read(|store| read_problem(store, name, data, solver.session.options()))?;
            let own = |raw: crate::solver::Objective| {
                Ok(api::Objective {
                    raw: raw.clone(),
                    ..api::Objective::new(&env.context, raw.sense, raw.goal)?
                })
            };
            let requests =
                problem.objectives.into_iter().map(own).collect::<Result<Vec<api::Objective>>>()?;
            problem.assertions.into_iter().try_for_each(|formula| solver.session.assert(formula))?;
            for request in requests {
                solver.add_objective(&request)?;
                let term = request.raw.terms()[0];
                env.objectives.lock().stack.push(Arc::new(Objective { term, request: Mutex::new(request) }));
            }
            problem.priority.into_iter().for_each(|priority| solver.set_priority(priority));
            Ok(())
        })
    })
}

/// The assertions, soft constraints and objectives of all open scopes as an SMT-LIB script that solves them, for
/// `msat_free`.
#[unsafe(no_mangle)]
pub extern "C" fn infimum_problem_to_smtlib2(env: msat_env) -> *mut c_char {
    env.text(|env| write_problem(&env.state()?.solver.session))
}

/// Whether `o` orders bit-vectors as signed numbers.
#[unsafe(no_mangle)]
pub extern "C" fn infimum_objective_is_signed(env: msat_env, o: msat_objective) -> c_int {
    env.ask(|env| Ok(env.objective(o)?.request.lock().raw.signed))
}
