//! Models and their entries.

use std::ffi::c_int;

use super::{msat_env, msat_model, msat_model_iterator, msat_term};
use crate::capi::guard::silently;
use crate::capi::handles::{Entries, status};
use crate::capi::memory::output;
use crate::solver::Call;

/// The value of any term in the current model. There is one from a search that found it until the next
/// assertion, push or pop.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_model_value(e: msat_env, term: msat_term) -> msat_term {
    e.build(|env| {
        let (state, term) = (env.state()?, env.owned(term)?);
        let value = state.model()?.evaluate(&term)?;
        state.solver.session.record(Call::GetValue(term.raw));
        Ok(value.raw)
    })
}

/// The current model, as a snapshot that later calls do not change.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_model(e: msat_env) -> msat_model {
    e.call(|env| Ok(env.snapshot(env.state()?.model()?)))
}

/// Releases a snapshot. Its iterators stay usable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_destroy_model(m: msat_model) {
    unsafe { m.release() }
}

/// The value of any term in `m`. Symbols that the search did not see get a default.
#[unsafe(no_mangle)]
pub extern "C" fn msat_model_eval(m: msat_model, t: msat_term) -> msat_term {
    m.call(|model| Ok(model.evaluate(&model.context.built(t.get())?)?.raw.into()))
}

/// An iterator over the entries of the current model.
#[unsafe(no_mangle)]
pub extern "C" fn msat_create_model_iterator(e: msat_env) -> msat_model_iterator {
    e.call(|env| Ok(msat_model_iterator::new(Entries::of(&env.state()?.model()?)?)))
}

/// An iterator over the entries of `m`: constants in order of declaration, then function applications.
#[unsafe(no_mangle)]
pub extern "C" fn msat_model_create_iterator(m: msat_model) -> msat_model_iterator {
    m.call(|model| Ok(msat_model_iterator::new(Entries::of(model)?)))
}

/// Whether `i` has another entry.
#[unsafe(no_mangle)]
pub extern "C" fn msat_model_iterator_has_next(i: msat_model_iterator) -> c_int {
    i.get().is_ok_and(|entries| entries.cursor.has_next()).into()
}

/// Gives the next entry: a term in `*t` and its value in `*v`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_model_iterator_next(
    i: msat_model_iterator,
    t: *mut msat_term,
    v: *mut msat_term,
) -> c_int {
    status(silently(|| {
        let (key_out, value_out) = (output(t)?, output(v)?);
        let (key, value) = i.get()?.cursor.next()?;
        unsafe { key_out.write(key.into()) };
        unsafe { value_out.write(value.into()) };
        Ok(())
    }))
}

/// Releases an iterator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_destroy_model_iterator(i: msat_model_iterator) {
    unsafe { i.release() }
}
