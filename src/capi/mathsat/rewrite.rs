//! New terms from old ones.

use super::{msat_env, msat_term};
use crate::capi::simplify::inline_definitions;

/// `t` with `values[i]` in place of each subterm `to_subst[i]`. What is put in is not searched again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_apply_substitution(
    e: msat_env,
    t: msat_term,
    n: usize,
    to_subst: *mut msat_term,
    values: *mut msat_term,
) -> msat_term {
    e.build(|env| {
        let (keys, values) = unsafe { (env.terms(to_subst, n)?, env.terms(values, n)?) };
        env.store().substitute(env.term(t)?, keys.into_iter().zip(values))
    })
}

/// The term of `e` that matches the term `t` of `src`. Symbols that `e` lacks are declared.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_copy_from(e: msat_env, t: msat_term, src: msat_env) -> msat_term {
    e.build(|env| env.store().import(src.get()?.term(t)?))
}

/// Eliminates constants that top-level conjuncts of `formula` define, except those in `to_protect`.
/// If `to_protect` is NULL, all constants are protected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_simplify(
    e: msat_env,
    formula: msat_term,
    to_protect: *mut msat_term,
    num_to_protect: usize,
) -> msat_term {
    e.build(|env| {
        let formula = env.term(formula)?;
        if to_protect.is_null() || !formula.sort().is_bool() {
            return Ok(formula);
        }
        inline_definitions(env.store(), formula, &unsafe { env.terms(to_protect, num_to_protect) }?)
    })
}
