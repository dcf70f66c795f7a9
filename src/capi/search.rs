//! Runs a search for a C caller, with the callbacks that the caller has installed.

use std::ffi::c_void;
use std::ops::ControlFlow;
use std::time::Instant;

use parking_lot::MutexGuard;

use super::env::{Env, State};
use super::handles::{Cursor, Entries, Failure};
use super::infimum::{infimum_progress, infimum_progress_callback, infimum_value};
use super::mathsat::{
    msat_env, msat_model, msat_model_iterator, msat_result, msat_term, msat_termination_test,
};
use super::optimathsat::{msat_objective, msat_objective_iterator, msat_opt_model_callback};
use crate::api::{self, Answer, Observer, Priority, Progress, Stop};
use crate::error::{Error, ErrorKind, Result};
use crate::options::ParetoMode;
use crate::solver::Extended;

/// A function of the caller's, or none, with the pointer that it gets back.
#[derive(Clone, Copy, Default)]
pub(super) struct Callback<F> {
    pub(super) function: F,
    pub(super) data: *mut c_void,
}

// SAFETY: the pointer is only handed back, on whichever thread the caller chooses to solve.
unsafe impl<F> Send for Callback<F> {}
// SAFETY: as for `Send`.
unsafe impl<F> Sync for Callback<F> {}

pub(super) type Handler = Callback<msat_opt_model_callback>;

#[derive(Clone, Copy, Default)]
pub(super) struct Callbacks {
    pub(super) termination: Callback<msat_termination_test>,
    pub(super) progress: Callback<infimum_progress_callback>,
    pub(super) pareto: Handler,
}

struct Search<'a> {
    handle: msat_env,
    env: &'a Env,
    callbacks: Callbacks,
}

pub(super) fn solve(handle: msat_env, env: &Env, assumptions: &[api::Term]) -> Result<msat_result> {
    let assumptions: Vec<_> = assumptions.iter().collect();
    let mut state = env.idle_state()?;
    let mut search = Search { handle, env, callbacks: state.callbacks };
    let (options, objectives) = (state.solver.session.options(), state.solver.session.objectives().len());
    let whole_front = options.priority == Priority::Pareto && options.pareto_mode == ParetoMode::Callback;
    // A bad assumption is left for the plain check to refuse, which it does without losing any result.
    let answer = if whole_front && objectives > 0 && assumptions.iter().all(|term| term.raw.sort().is_bool())
    {
        let limit = options.timeout;
        let answer = search.enumerate_front(&mut state, &assumptions);
        state.solver.set_time_limit(limit);
        answer?
    } else {
        let answer = state.solver.check_observed(&assumptions, &mut search)?;
        state.pareto_point = None;
        answer
    };
    Ok(match answer {
        Answer::Sat => msat_result::MSAT_SAT,
        Answer::Unsat => msat_result::MSAT_UNSAT,
        Answer::Unknown(stop) => {
            env.report.record(&reason(&stop));
            msat_result::MSAT_UNKNOWN
        }
    })
}

/// The error message for a search that stopped.
pub(super) fn reason(stop: &Stop) -> String {
    // Clients tell a solver's limit from a fault by this exact word.
    if matches!(stop, Stop::Unsupported(_)) { "unsupported".to_owned() } else { stop.to_string() }
}

impl Search<'_> {
    /// Gives the Pareto handler one point after another. The time limit covers them all.
    fn enumerate_front(
        &mut self,
        state: &mut MutexGuard<State>,
        assumptions: &[&api::Term],
    ) -> Result<Answer> {
        let Some(handler) = self.callbacks.pareto.function else {
            return Err(Error::new(ErrorKind::State, "opt.par.mode=callback needs a Pareto model handler"));
        };
        let (start, limit) = (Instant::now(), state.solver.session.options().timeout);
        let keys = self.env.asserted_keys();
        // Forgets the points of an enumeration that was left unfinished.
        state.solver.push();
        state.solver.pop()?;
        state.pareto_point = None;
        loop {
            state.solver.set_time_limit(limit.map(|limit| limit.saturating_sub(start.elapsed())));
            match state.solver.check_observed(assumptions, self)? {
                Answer::Sat => {}
                Answer::Unsat if state.pareto_point.is_some() => return Ok(Answer::Sat),
                other => return Ok(other),
            }
            let outcomes = (0..keys.len()).map(|index| state.solver.session.outcome(index).cloned());
            state.pareto_point = Some(outcomes.collect::<Result<_>>()?);
            let entries = msat_model_iterator::new(Entries::of(&state.model()?)?);
            let objectives = msat_objective_iterator::new(Cursor::new(keys.clone()));
            state.in_handler = true;
            // SAFETY: the caller vouches for its handler, which only borrows the iterators.
            let goes_on = MutexGuard::unlocked(state, || unsafe {
                let verdict = handler(objectives, entries, self.callbacks.pareto.data);
                objectives.release();
                entries.release();
                verdict != 0
            });
            state.in_handler = false;
            // The front of a single objective is its optimum, which every check would give again.
            if !goes_on || keys.len() == 1 {
                return Ok(Answer::Sat);
            }
        }
    }

    fn value(&self, value: &Extended) -> infimum_value {
        let infinite = |infinity| infimum_value { infinity, number: msat_term::FAILURE, epsilon: 0 };
        match value {
            Extended::MinusInfinity => infinite(-1),
            Extended::PlusInfinity => infinite(1),
            Extended::Finite { value, epsilon } => {
                let number = self.env.store().number(value.clone()).into();
                infimum_value { infinity: 0, number, epsilon: (*epsilon).into() }
            }
        }
    }
}

impl Observer for Search<'_> {
    fn improved(&mut self, progress: &Progress) -> ControlFlow<()> {
        let Some(callback) = self.callbacks.progress.function else { return ControlFlow::Continue(()) };
        let key = self.env.objectives.lock().stack[progress.objective()].key();
        let step = infimum_progress {
            objective: msat_objective::from_key(key),
            best: self.value(&progress.raw.best),
            lower: self.value(&progress.raw.lower),
            upper: self.value(&progress.raw.upper),
            model: progress.model().map_or(msat_model::FAILURE, |model| self.env.snapshot(model)),
        };
        // SAFETY: the caller vouches for its callback, which only borrows the model.
        let stops = unsafe {
            let verdict = callback(self.handle, &step, self.callbacks.progress.data);
            step.model.release();
            verdict != 0
        };
        if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn should_stop(&mut self) -> bool {
        let Callback { function, data } = self.callbacks.termination;
        // SAFETY: the caller vouches for its test.
        function.is_some_and(|test| unsafe { test(data) } != 0)
    }
}
