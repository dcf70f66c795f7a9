//! Making, asserting and listing objectives and soft constraints.

use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;
use std::sync::Arc;

use parking_lot::Mutex;

use super::{msat_objective, msat_objective_iterator};
use crate::api::{self, BigRational, Priority};
use crate::capi::env::{Env, Objective};
use crate::capi::guard::silently;
use crate::capi::handles::{Cursor, status};
use crate::capi::mathsat::{msat_env, msat_term};
use crate::capi::memory::{bytes, choose, invalid, output};
use crate::error::Result;
use crate::solver::{Goal, Sense};
use crate::term::{Sort, Term};

#[repr(C)]
pub enum msat_objective_type {
    MSAT_OBJECTIVE_MINIMIZE = -1,
    MSAT_OBJECTIVE_UNKNOWN = 0,
    MSAT_OBJECTIVE_MAXIMIZE = 1,
}

/// How several objectives combine: each on its own, in order of assertion, or as a Pareto front.
#[repr(C)]
pub enum msat_opt_priority {
    MSAT_OPT_BOX = 0,
    MSAT_OPT_LEX = 1,
    MSAT_OPT_PAR = 2,
}

/// The objective of making an Int, Real or unsigned bit-vector term least. It counts once it is asserted.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_minimize(e: msat_env, term: msat_term) -> msat_objective {
    e.call(|env| make(env, Sense::Minimize, Goal::Term(term.get()?), Order::Unsigned))
}

/// `msat_make_minimize` that orders bit-vectors as signed numbers.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_minimize_signed(e: msat_env, term: msat_term) -> msat_objective {
    e.call(|env| make(env, Sense::Minimize, Goal::Term(term.get()?), Order::Signed))
}

/// The objective of making an Int, Real or unsigned bit-vector term greatest. It counts once it is asserted.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_maximize(e: msat_env, term: msat_term) -> msat_objective {
    e.call(|env| make(env, Sense::Maximize, Goal::Term(term.get()?), Order::Unsigned))
}

/// `msat_make_maximize` that orders bit-vectors as signed numbers.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_maximize_signed(e: msat_env, term: msat_term) -> msat_objective {
    e.call(|env| make(env, Sense::Maximize, Goal::Term(term.get()?), Order::Signed))
}

/// The objective of making the largest of `terms` least.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_minmax(e: msat_env, len: usize, terms: *mut msat_term) -> msat_objective {
    e.call(|env| {
        make(env, Sense::Minimize, Goal::Largest(unsafe { env.terms(terms, len) }?), Order::Unsigned)
    })
}

/// `msat_make_minmax` that orders bit-vectors as signed numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_minmax_signed(
    e: msat_env,
    len: usize,
    terms: *mut msat_term,
) -> msat_objective {
    e.call(|env| make(env, Sense::Minimize, Goal::Largest(unsafe { env.terms(terms, len) }?), Order::Signed))
}

/// The objective of making the smallest of `terms` greatest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_maxmin(e: msat_env, len: usize, terms: *mut msat_term) -> msat_objective {
    e.call(|env| {
        make(env, Sense::Maximize, Goal::Smallest(unsafe { env.terms(terms, len) }?), Order::Unsigned)
    })
}

/// `msat_make_maxmin` that orders bit-vectors as signed numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_maxmin_signed(
    e: msat_env,
    len: usize,
    terms: *mut msat_term,
) -> msat_objective {
    e.call(|env| make(env, Sense::Maximize, Goal::Smallest(unsafe { env.terms(terms, len) }?), Order::Signed))
}

/// Adds `o`, an objective of `e`, to the current scope.
#[unsafe(no_mangle)]
pub extern "C" fn msat_assert_objective(e: msat_env, o: msat_objective) -> c_int {
    e.status(|env| {
        let objective = env.objective(o)?;
        env.change(|solver| {
            solver.add_objective(&objective.request.lock())?;
            env.objectives.lock().stack.push(objective);
            Ok(())
        })
    })
}

/// Releases `o`. If it is asserted, it stays in force until its scope is closed.
#[unsafe(no_mangle)]
pub extern "C" fn msat_destroy_objective(e: msat_env, o: msat_objective) {
    e.call(|env| {
        if let Ok(key) = o.key() {
            env.objectives.lock().made.remove(&key);
        }
        Ok(())
    })
}

/// Adds the numeral `weight` to the Real constant called `id` in every model in which `term` is false.
/// The constant is declared if need be, and called "I" if `id` is NULL. Use it in an objective.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_assert_soft_formula(
    e: msat_env,
    term: msat_term,
    weight: msat_term,
    id: *const c_char,
) -> c_int {
    e.status(|env| {
        let (formula, weight) = (env.owned(term)?, numeral(env.term(weight)?, "a weight")?);
        let group = unsafe { bytes(id) }.unwrap_or(b"I");
        env.change(|solver| solver.assert_soft_named(&formula, &weight, group).map(drop))
    })
}

/// Sets the priority for later searches. Under `MSAT_OPT_PAR` each gives a new point, until one gives
/// `MSAT_UNSAT`; the next starts over.
#[unsafe(no_mangle)]
pub extern "C" fn msat_set_opt_priority(e: msat_env, p: MaybeUninit<msat_opt_priority>) -> c_int {
    use msat_opt_priority::*;
    e.status(|env| {
        let priority = choose(
            p,
            [(MSAT_OPT_BOX, Priority::Box), (MSAT_OPT_LEX, Priority::Lex), (MSAT_OPT_PAR, Priority::Pareto)],
        )?;
        env.idle_state().map(|mut state| state.solver.set_priority(priority))
    })
}

/// The term that is optimized. For minmax and maxmin it is a new constant, equal to the largest or smallest.
#[unsafe(no_mangle)]
pub extern "C" fn msat_objective_get_term(e: msat_env, o: msat_objective) -> msat_term {
    e.build(|env| Ok(env.objective(o)?.term))
}

/// The direction of `o`; `MSAT_OBJECTIVE_UNKNOWN` on failure.
#[unsafe(no_mangle)]
pub extern "C" fn msat_objective_get_type(e: msat_env, o: msat_objective) -> msat_objective_type {
    match e.attempt(|env| Ok(env.objective(o)?.request.lock().raw.sense)) {
        Some(Sense::Minimize) => msat_objective_type::MSAT_OBJECTIVE_MINIMIZE,
        Some(Sense::Maximize) => msat_objective_type::MSAT_OBJECTIVE_MAXIMIZE,
        None => msat_objective_type::MSAT_OBJECTIVE_UNKNOWN,
    }
}

/// An iterator over the objectives that are asserted now, oldest first.
#[unsafe(no_mangle)]
pub extern "C" fn msat_create_objective_iterator(e: msat_env) -> msat_objective_iterator {
    e.call(|env| Ok(msat_objective_iterator::new(Cursor::new(env.asserted_keys()))))
}

/// Whether `i` has another objective.
#[unsafe(no_mangle)]
pub extern "C" fn msat_objective_iterator_has_next(i: msat_objective_iterator) -> c_int {
    i.get().is_ok_and(|cursor| cursor.has_next()).into()
}

/// Gives the next objective, as the handle that was asserted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_objective_iterator_next(
    i: msat_objective_iterator,
    o: *mut msat_objective,
) -> c_int {
    status(silently(|| {
        let out = output(o)?;
        let next = msat_objective::from_key(i.get()?.next()?);
        unsafe { out.write(next) };
        Ok(())
    }))
}

/// Releases an iterator, and none of its objectives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_destroy_objective_iterator(i: msat_objective_iterator) {
    unsafe { i.release() }
}

#[derive(PartialEq)]
enum Order {
    Unsigned,
    Signed,
}

fn make(env: &Env, sense: Sense, goal: Goal, order: Order) -> Result<msat_objective> {
    let mut request = api::Objective::new(&env.context, sense, goal)?;
    request.raw.signed = order == Order::Signed;
    let term = match request.raw.goal {
        Goal::Term(term) => term,
        _ => *request.raw.name.insert(new_name(env, request.sort)?),
    };
    let objective = Arc::new(Objective { term, request: Mutex::new(request) });
    let key = objective.key();
    env.objectives.lock().made.insert(key, objective);
    Ok(msat_objective::from_key(key))
}

/// Declares the first of `minmax`, `minmax_0`, `minmax_1` and so on that is free.
fn new_name(env: &Env, sort: Sort) -> Result<Term> {
    let (store, tried) = (env.store(), &mut env.objectives.lock().names_tried);
    loop {
        let name = tried.checked_sub(1).map_or("minmax".to_owned(), |number| format!("minmax_{number}"));
        *tried += 1;
        if store.find_decl(name.as_bytes()).is_none() {
            return store.call(store.declare(name.as_bytes(), sort)?, &[]);
        }
    }
}

pub(in crate::capi) fn numeral(term: Term, role: &str) -> Result<BigRational> {
    let value = term.as_number().filter(|_| term.sort().is_arithmetic());
    Ok(value.ok_or_else(|| invalid(format!("{role} must be an Int or Real numeral")))?.to_big())
}
