//! The exports that become `msatexistelim.h`.

use std::ffi::c_int;
use std::mem::MaybeUninit;

use rustc_hash::FxHashSet;

use super::handles::Failure;
use super::mathsat::{msat_env, msat_term};
use super::memory::choose;
use super::simplify::inline_definitions;
use crate::error::Result;
use crate::proof::{self, Work};
use crate::term::{Term, post_order};

/// Both select projection around models, which takes Booleans, integers and reals alike.
#[repr(C)]
pub enum msat_exist_elim_algorithm {
    MSAT_EXIST_ELIM_ALLSMT_FM = 0,
    MSAT_EXIST_ELIM_VTS = 1,
}

/// Nonzero switches a step on.
#[repr(C)]
pub struct msat_exist_elim_options {
    /// First substitute the constants that top-level conjuncts define, whatever their sort.
    pub toplevel_propagation: c_int,
    /// Pass the result through `msat_aig_simplify`.
    pub boolean_simplifications: c_int,
    /// Pass the result through `msat_lra_simplify`.
    pub remove_redundant_constraints: c_int,
}

/// A formula without the constants `vars_to_elim` that holds exactly where some values of them satisfy
/// `formula`. They may be Bool constants, and Int or Real ones that occur only in linear arithmetic. For
/// integers the result may hold congruences and floors.
///
/// No function of this header reads or changes the assertions. Those that search keep to the env's limits,
/// but do not poll its termination test.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_exist_elim(
    env: msat_env,
    formula: msat_term,
    vars_to_elim: *mut msat_term,
    num_vars_to_elim: usize,
    algo: MaybeUninit<msat_exist_elim_algorithm>,
    options: msat_exist_elim_options,
) -> msat_term {
    use msat_exist_elim_algorithm::*;
    let constants = env.attempt(|env| {
        choose(algo, [(MSAT_EXIST_ELIM_ALLSMT_FM, ()), (MSAT_EXIST_ELIM_VTS, ())])?;
        let constants = unsafe { env.terms(vars_to_elim, num_vars_to_elim) }?;
        proof::expect_constants(&constants).map(|()| constants)
    });
    let Some(constants) = constants else { return msat_term::FAILURE };
    rewrite(env, formula, |mut formula, work| {
        if options.toplevel_propagation != 0 {
            let bound: FxHashSet<&Term> = constants.iter().collect();
            let mut others = post_order(&[formula]);
            others.retain(|term| term.is_constant() && !bound.contains(term));
            formula = inline_definitions(work.store, formula, &others)?;
        }
        formula = proof::eliminate_constants(formula, &constants, work)?;
        if options.remove_redundant_constraints != 0 {
            formula = proof::remove_redundancy(formula, work)?;
        }
        if options.boolean_simplifications != 0 {
            formula = proof::simplify_connectives(formula, work.store)?;
        }
        Ok(formula)
    })
}

/// One disjunct of an elimination: it implies the result of `msat_exist_elim`, and holds in a model of
/// `formula` in which each `model_vars[i]` is `model_values[i]`. It fails if there is no such model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_exist_elim_model(
    env: msat_env,
    formula: msat_term,
    vars_to_elim: *mut msat_term,
    num_vars_to_elim: usize,
    model_vars: *mut msat_term,
    model_values: *mut msat_term,
    model_size: usize,
) -> msat_term {
    env.build(|env| {
        let constants = unsafe { env.terms(vars_to_elim, num_vars_to_elim) }?;
        let (keys, values) =
            unsafe { (env.terms(model_vars, model_size)?, env.terms(model_values, model_size)?) };
        let assignment: Vec<(Term, Term)> = keys.into_iter().zip(values).collect();
        env.state()?.solver.session.rewrite(env.term(formula)?, |formula, work| {
            proof::project_constants(formula, &constants, &assignment, work)
        })
    })
}

/// An equivalent formula, no larger, with connectives flattened and absorbed operands dropped.
#[unsafe(no_mangle)]
pub extern "C" fn msat_aig_simplify(env: msat_env, formula: msat_term) -> msat_term {
    rewrite(env, formula, |formula, work| proof::simplify_connectives(formula, work.store))
}

/// An equivalent formula with only `and`, `or` and quantifiers above its atoms and their negations.
#[unsafe(no_mangle)]
pub extern "C" fn msat_to_nnf(env: msat_env, formula: msat_term) -> msat_term {
    rewrite(env, formula, |formula, work| proof::negation_normal_form(formula, work.store))
}

/// An equivalent formula without the parts that their context decides, in any theory that is solved.
/// It takes two searches for each operand of a connective.
#[unsafe(no_mangle)]
pub extern "C" fn msat_lra_simplify(env: msat_env, formula: msat_term) -> msat_term {
    rewrite(env, formula, proof::remove_redundancy)
}

fn rewrite(
    env: msat_env,
    formula: msat_term,
    rewriting: impl FnOnce(Term, &mut Work<'_>) -> Result<Term>,
) -> msat_term {
    env.build(|env| env.state()?.solver.session.rewrite(env.term(formula)?, rewriting))
}
