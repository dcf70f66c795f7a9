//! The structure of any term.

use std::ffi::{c_char, c_int, c_void};
use std::mem::MaybeUninit;

use super::msat_visit_status::{MSAT_VISIT_ABORT, MSAT_VISIT_PROCESS, MSAT_VISIT_SKIP};
use super::{msat_decl, msat_env, msat_term, msat_type, msat_visit_status};
use crate::capi::guard::null;
use crate::capi::handles::{guarded, guarded_text};
use crate::capi::memory::{choose, invalid};
use crate::term::{Op, Phase, Step, Term, walk};

/// `preorder` is 1 before the arguments of `t` are visited, and 0 after.
pub type msat_visit_term_callback = Option<
    unsafe extern "C" fn(
        e: msat_env,
        t: msat_term,
        preorder: c_int,
        user_data: *mut c_void,
    ) -> MaybeUninit<msat_visit_status>,
>;

/// A small number that no other term of the term store has. It is above those of the arguments.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_id(t: msat_term) -> usize {
    guarded(|| Ok(t.get()?.id() as usize))
}

/// How many arguments `t` has.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_arity(t: msat_term) -> usize {
    guarded(|| Ok(t.get()?.args().len()))
}

/// The argument at index `n`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_get_arg(t: msat_term, n: usize) -> msat_term {
    guarded(|| t.get()?.args().get(n).map(|&arg| arg.into()).ok_or_else(|| invalid("no such argument")))
}

/// The sort of `t`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_get_type(t: msat_term) -> msat_type {
    guarded(|| Ok(t.get()?.sort().into()))
}

/// The symbol, literal or operator at the root of `t`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_get_decl(t: msat_term) -> msat_decl {
    guarded(|| Ok(t.get()?.decl().into()))
}

/// `t` in prefix form, for `msat_free`. A numeral reads "-7" or "3/4", and a bit-vector "value_width".
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_repr(t: msat_term) -> *mut c_char {
    guarded_text(|| Ok(t.get()?.repr()))
}

/// Whether `t` is a declared symbol without arguments.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_constant(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, Term::is_constant)
}

/// Whether `t` is a constant of sort Bool.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_boolean_constant(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, |term| term.is_constant() && term.sort().is_bool())
}

/// Whether `t` is a declared function with its arguments.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_uf(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, |term| term.symbol().is_some() && !term.args().is_empty())
}

/// Whether `t` is a formula whose root is a symbol or a predicate.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_atom(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, Term::is_atom)
}

/// Whether `t` is a numeral, or a bit-vector or float literal.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_number(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, |term| term.as_number().is_some())
}

/// Whether `t` is one of the values of an enumerated sort.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_enum_value(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, |term| matches!(term.op(), Op::EnumValue(_)))
}

/// Calls `func` twice for each distinct subterm of `t`, around the calls for its arguments. `MSAT_VISIT_SKIP`
/// from the first call leaves out those and the second. `func` may build terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_visit_term(
    e: msat_env,
    t: msat_term,
    func: msat_visit_term_callback,
    user_data: *mut c_void,
) -> c_int {
    e.status(|env| {
        let (root, func) = (env.term(t)?, func.ok_or_else(|| null("callback"))?);
        let mut outcome = Ok(());
        walk(&[root], |term, phase| {
            let verdict = unsafe { func(e, term.into(), (phase == Phase::Before).into(), user_data) };
            let steps = [
                (MSAT_VISIT_PROCESS, Step::Continue),
                (MSAT_VISIT_SKIP, Step::Skip),
                (MSAT_VISIT_ABORT, Step::Stop),
            ];
            choose(verdict, steps).unwrap_or_else(|error| {
                outcome = Err(error);
                Step::Stop
            })
        });
        outcome
    })
}
