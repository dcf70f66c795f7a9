//! The solver, and the ways to watch and stop it.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use num_rational::BigRational;

use super::{Answer, Bounds, Context, Model, Objective, Optimum, Options, Priority, Term, exact, foreign};
use crate::error::{Error, ErrorKind, Result};
use crate::solver::{self, Effort, Event, Outcome, Session};
use crate::term;

/// A stack of scopes with assertions and objectives, and the results of the latest check.
///
/// Results last until the next change to the stack; asking for one at another time is an error of kind
/// [`ErrorKind::State`]. A call that fails changes nothing.
pub struct Solver {
    pub(crate) session: Session,
    context: Context,
}

impl Solver {
    /// A solver with no assertions, for the terms of `context`.
    pub fn new(context: &Context, options: Options) -> Self {
        Self { session: Session::new(Arc::clone(&context.store), options), context: context.clone() }
    }

    /// The context whose terms the solver takes.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Requires `formula` to hold, until the current scope is closed.
    pub fn assert(&mut self, formula: &Term) -> Result<()> {
        self.session.assert(formula.raw)
    }

    /// Adds `weight` to the Real constant named `group` in every model in which `formula` is false, and
    /// gives that constant. Nothing is preferred until the constant is used, as in an objective.
    pub fn assert_soft(&mut self, formula: &Term, weight: &BigRational, group: &str) -> Result<Term> {
        self.assert_soft_named(formula, weight, group.as_bytes())
    }

    pub(crate) fn assert_soft_named(
        &mut self,
        formula: &Term,
        weight: &BigRational,
        group: &[u8],
    ) -> Result<Term> {
        let (store, weight) = (&self.context.store, exact(weight)?);
        // Checked ahead of the declaration, which cannot be taken back.
        let sort = self.context.own(formula.raw)?.sort();
        if !sort.is_bool() {
            let message = format!("a soft constraint must have sort Bool, not {}", sort.describe());
            return Err(Error::new(ErrorKind::Sort, message));
        }
        let sum = store.call(store.declare(group, store.real_sort())?, &[])?;
        self.session.assert_soft(formula.raw, weight, sum)?;
        Ok(self.context.term(sum))
    }

    /// Adds an objective to the current scope, and gives its index among those of all open scopes.
    pub fn add_objective(&mut self, objective: &Objective) -> Result<usize> {
        if !Arc::ptr_eq(&objective.context.store, &self.context.store) {
            return Err(foreign("objective"));
        }
        self.session.add_objective(objective.raw.clone())
    }

    /// The formulas asserted in all open scopes, oldest first.
    pub fn assertions(&self) -> Vec<Term> {
        self.terms(self.session.assertions())
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.session.push();
    }

    /// Closes the newest scope, with its assertions, soft constraints and objectives.
    pub fn pop(&mut self) -> Result<()> {
        self.session.pop()
    }

    /// The number of open scopes.
    pub fn scopes(&self) -> usize {
        self.session.scope_depth()
    }

    /// Drops all scopes, assertions and objectives, and keeps the options.
    pub fn reset(&mut self) {
        self.session.reset();
    }

    /// Sets how several objectives combine.
    ///
    /// Under [`Priority::Pareto`], with two objectives or more, each check gives a new point of the front.
    /// `Unsat` marks its end, and the check after that starts over.
    pub fn set_priority(&mut self, priority: Priority) {
        let options = self.session.options_mut();
        (options.priority, options.priority_stated) = (priority, true);
    }

    /// Limits the time of each later check.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.session.options_mut().timeout = limit;
    }

    /// Limits the bytes that each later check may hold, with what the solver keeps from earlier ones. Terms that
    /// the caller built, and other solvers, do not count.
    pub fn set_memory_limit(&mut self, limit: Option<u64>) {
        self.session.options_mut().memory_limit = limit;
    }

    /// Limits the conflicts of each later check, which stops it at the same point in every run.
    pub fn set_conflict_limit(&mut self, limit: Option<u64>) {
        self.session.options_mut().conflict_limit = limit;
    }

    /// A handle by which another thread can stop this solver.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.session.interrupt_flag())
    }

    /// Decides the assertions and optimizes the objectives.
    pub fn check(&mut self) -> Result<Answer> {
        self.check_assuming(&[])
    }

    /// As [`check`](Self::check), with formulas that hold for this check only.
    pub fn check_assuming(&mut self, assumptions: &[&Term]) -> Result<Answer> {
        self.check_observed(assumptions, &mut |_: &Progress| ControlFlow::Continue(()))
    }

    /// As [`check_assuming`](Self::check_assuming), with an observer that sees progress and may stop it.
    pub fn check_observed(&mut self, assumptions: &[&Term], observer: &mut dyn Observer) -> Result<Answer> {
        let assumptions: Vec<_> = assumptions.iter().map(|term| term.raw).collect();
        self.session.check(&assumptions, &mut Relay { observer, context: &self.context, stopped: false })
    }

    /// Splits the problem under the assumptions into at most `parts` cubes: formulas of which exactly one is true in
    /// any assignment. So the optimum is the best of the optima under each, and those can be found apart.
    ///
    /// It searches for a short while to choose them, and gives fewer where that finds the problem easy. The limits
    /// on time and memory and an [`Interrupter`] can stop it. The results of the latest check end.
    pub fn split(&mut self, assumptions: &[&Term], parts: usize) -> Result<Vec<Term>> {
        let assumptions: Vec<_> = assumptions.iter().map(|term| term.raw).collect();
        let cubes = self.session.split(&assumptions, parts, Effort::default())?;
        Ok(self.terms(&cubes))
    }

    /// The model of the latest check. With several independent objectives, each has its own in
    /// [`objective_model`](Self::objective_model).
    pub fn model(&self) -> Result<Model> {
        Ok(Model { raw: self.session.model()?, context: self.context.clone() })
    }

    /// What the latest check found for the objective with this index.
    pub fn optimum(&self, objective: usize) -> Result<Optimum> {
        self.session.outcome(objective).map(Optimum::new)
    }

    /// The best model that the latest check found for the objective with this index.
    pub fn objective_model(&self, objective: usize) -> Result<Model> {
        self.best_model(self.session.outcome(objective)?)
    }

    pub(crate) fn best_model(&self, outcome: &Outcome) -> Result<Model> {
        let raw = outcome
            .model
            .clone()
            .ok_or_else(|| Error::new(ErrorKind::State, "the objective has no model"))?;
        Ok(Model { raw, context: self.context.clone() })
    }

    /// After `Unsat`, assertions that conflict. Needs the option `unsat_core_generation`.
    pub fn unsat_core(&self) -> Result<Vec<Term>> {
        Ok(self.terms(&self.session.unsat_core()?))
    }

    /// After `Unsat`, assumptions that conflict with the assertions.
    pub fn unsat_assumptions(&self) -> Result<Vec<Term>> {
        Ok(self.terms(&self.session.unsat_assumptions()?))
    }

    /// Counters and timings by name, for people to read. Their names may change between releases.
    pub fn statistics(&self) -> Vec<(&'static str, String)> {
        self.session.statistics()
    }

    fn terms(&self, raw: &[term::Term]) -> Vec<Term> {
        raw.iter().map(|&term| self.context.term(term)).collect()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").field("scopes", &self.scopes()).finish_non_exhaustive()
    }
}

/// Stops a [`Solver`] from any thread.
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Makes the running check, or else the next one, end with [`Stop::Interrupted`](super::Stop).
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Watches a check from the solving thread. A closure that takes `&Progress` is one.
pub trait Observer {
    /// Called for each better model and each better bound. `Break` stops the check.
    fn improved(&mut self, progress: &Progress) -> ControlFlow<()>;

    /// Polled often throughout the search. `true` stops the check.
    fn should_stop(&mut self) -> bool {
        false
    }
}

impl<F: FnMut(&Progress) -> ControlFlow<()>> Observer for F {
    fn improved(&mut self, progress: &Progress) -> ControlFlow<()> {
        self(progress)
    }
}

/// One step towards the optimum of an objective.
pub struct Progress<'a> {
    pub(crate) raw: &'a solver::Progress,
    context: &'a Context,
}

impl Progress<'_> {
    /// The objective's index.
    pub fn objective(&self) -> usize {
        self.raw.objective
    }

    /// Where the optimum is now known to lie.
    pub fn bounds(&self) -> Bounds {
        Bounds::new(&self.raw.lower, &self.raw.upper)
    }

    /// The better model, or `None` if this step only moved the other bound.
    pub fn model(&self) -> Option<Model> {
        let raw = matches!(self.raw.event, Event::Improved).then(|| self.raw.model())??;
        Some(Model { raw, context: self.context.clone() })
    }
}

/// Passes the engine's events on to an [`Observer`], and remembers a `Break` until the next poll.
struct Relay<'a> {
    observer: &'a mut dyn Observer,
    context: &'a Context,
    stopped: bool,
}

impl solver::Observer for Relay<'_> {
    fn should_stop(&mut self) -> bool {
        self.stopped = self.stopped || self.observer.should_stop();
        self.stopped
    }

    fn progress(&mut self, raw: &mut solver::Progress) {
        if !self.stopped && matches!(raw.event, Event::Improved | Event::LowerRaised) {
            self.stopped = self.observer.improved(&Progress { raw, context: self.context }).is_break();
        }
    }
}
