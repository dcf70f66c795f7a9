//! The solver as its callers see it: scopes, assertions, objectives and results.
//!
//! A session only records what it is told. All encoding waits for a check, which does it in one batch
//! and for just what has changed.

mod backend;
mod certificate;
mod check;
mod enumerate;
mod flat;
mod interpolation;
mod objective;
mod problem;
mod recorder;
mod rewrite;
mod skeleton;
mod split;

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use backend::Backend;
use check::Findings;
pub(crate) use enumerate::Enumeration;
pub(crate) use flat::{Flat, FlatObjective};
pub(crate) use objective::{Goal, Objective};
use problem::Problem;
pub(crate) use problem::Soft;
pub(crate) use recorder::{Call, Recorder};
pub(crate) use split::Effort;

use crate::error::{Error, ErrorKind, Result};
use crate::num::Rational;
use crate::optimize::Control;
pub use crate::optimize::{Event, Extended, Observer, Outcome, Progress, Sense, Status, Stop};
use crate::options::Options;
use crate::term::{Model, Store, Term};

/// The result of a check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// There is a solution, and the search for each objective is over.
    Sat,
    /// There is no solution.
    Unsat,
    /// The check stopped early. Objectives keep their best solutions and bounds.
    Unknown(Stop),
}

pub(crate) struct Session {
    problem: Problem,
    backend: Backend,
    /// The results of the latest check, until the problem changes.
    findings: Option<Findings>,
    options: Options,
    interrupt: Arc<AtomicBool>,
    recorder: Option<RefCell<Box<dyn Recorder>>>,
    /// Last, so that it outlives the fields that hold its terms.
    store: Arc<Store>,
}

fn wrong_time<T>(message: &str) -> Result<T> {
    Err(Error::new(ErrorKind::State, message))
}

impl Session {
    pub(crate) fn new(store: Arc<Store>, options: Options) -> Self {
        let (problem, backend) = (Problem::default(), Backend::default());
        Self { problem, backend, findings: None, options, interrupt: Arc::default(), recorder: None, store }
    }

    pub(crate) fn set_recorder(&mut self, recorder: Box<dyn Recorder>) {
        self.recorder = Some(RefCell::new(recorder));
    }

    pub(crate) fn record(&self, call: Call<'_>) {
        if let Some(recorder) = &self.recorder {
            recorder.borrow_mut().record(call, &self.options);
        }
    }

    pub(crate) fn store(&self) -> &Arc<Store> {
        &self.store
    }

    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    /// Changes act from the next check on.
    pub(crate) fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// Setting the flag stops the running check or the next one, which clears it.
    pub(crate) fn interrupt_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.interrupt)
    }

    fn expect_formula(&self, role: &str, term: Term) -> Result<()> {
        objective::expect_own(&self.store, term)?;
        if term.sort().is_bool() {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::Sort,
            format!("{role} must be of sort Bool, not {}", term.sort().describe()),
        ))
    }

    /// The problem, about to change.
    fn edit(&mut self) -> &mut Problem {
        self.findings = None;
        self.backend.forget_progress();
        &mut self.problem
    }

    pub(crate) fn assert(&mut self, formula: Term) -> Result<()> {
        self.expect_formula("an assertion", formula)?;
        self.record(Call::Assert(formula));
        self.edit().assert(formula);
        Ok(())
    }

    pub(crate) fn assertions(&self) -> &[Term] {
        &self.problem.assertions
    }

    pub(crate) fn push(&mut self) {
        self.record(Call::Push);
        self.edit().push();
    }

    pub(crate) fn pop(&mut self) -> Result<()> {
        if self.scope_depth() == 0 {
            return wrong_time("there is no scope to pop");
        }
        self.record(Call::Pop);
        self.edit().pop();
        self.backend.retract(&self.problem);
        Ok(())
    }

    pub(crate) fn scope_depth(&self) -> usize {
        self.problem.depth()
    }

    /// Forgets everything but the options.
    pub(crate) fn reset(&mut self) {
        self.record(Call::Reset);
        (self.problem, self.backend, self.findings) = (Problem::default(), Backend::default(), None);
    }

    /// Returns the objective's position on the stack.
    pub(crate) fn add_objective(&mut self, objective: Objective) -> Result<usize> {
        let stated = objective.state(&self.store)?;
        self.record(Call::AddObjective(&objective));
        let problem = self.edit();
        problem.objectives.push(objective);
        problem.stated.push(stated);
        Ok(problem.objectives.len() - 1)
    }

    pub(crate) fn objectives(&self) -> &[Objective] {
        &self.problem.objectives
    }

    /// `group` is a Real constant. It equals the total weight of its false formulas.
    pub(crate) fn assert_soft(&mut self, formula: Term, weight: Rational, group: Term) -> Result<()> {
        self.expect_formula("a soft assertion", formula)?;
        objective::expect_own(&self.store, group)?;
        if !group.is_constant() || !group.sort().is_real() {
            return Err(Error::new(ErrorKind::Sort, "the name of a soft group must be a Real constant"));
        }
        self.record(Call::AssertSoft { formula, weight: &weight, group });
        let penalty =
            self.store.ite(formula, self.store.number(Rational::ZERO), self.store.number(weight.clone()))?;
        self.edit().add_soft(Soft { group, formula, weight, penalty });
        Ok(())
    }

    /// Has the search decide this formula before others, and give it `value` if it can.
    pub(crate) fn prefer(&mut self, formula: Term, value: Option<bool>) -> Result<()> {
        self.expect_formula("a preferred decision", formula)?;
        self.problem.preferences.push((formula, value));
        Ok(())
    }

    pub(crate) fn clear_preferences(&mut self) {
        self.problem.preferences.clear();
    }

    /// Decides the assertions under the assumptions, and optimizes the objectives.
    pub(crate) fn check(&mut self, assumptions: &[Term], observer: &mut dyn Observer) -> Result<Answer> {
        assumptions.iter().try_for_each(|&assumption| self.expect_formula("an assumption", assumption))?;
        self.record(Call::Check(assumptions));
        self.recorder.iter_mut().try_for_each(|recorder| recorder.get_mut().take_failure())?;
        self.findings = None;
        let definitions = self.problem.definitions(&self.store)?;
        let mut control = Control::new(&self.options, &self.interrupt, observer);
        let request =
            check::Request { problem: &self.problem, definitions, assumptions, options: &self.options };
        let findings = self.findings.insert(self.backend.check(request, &mut control));
        findings.asked = (assumptions.to_vec(), self.options.priority);
        drop(control);
        self.interrupt.store(false, Ordering::Relaxed);
        let answer = findings.answer.clone();
        self.record(Call::Answered { answer: &answer, has_objectives: !self.problem.objectives.is_empty() });
        Ok(answer)
    }

    fn findings(&self, wanted: &str) -> Result<&Findings> {
        match &self.findings {
            Some(findings) => Ok(findings),
            None => wrong_time(&format!("{wanted} needs a check since the last assertion, push or pop")),
        }
    }

    /// The model of the latest check: that of the loaded objective, or else of the last one that has any.
    pub(crate) fn model(&self) -> Result<Arc<Model>> {
        match self.backend.model(self.findings("a model")?) {
            Some(model) => Ok(model),
            None => wrong_time("there is no model: the latest check found no solution"),
        }
    }

    pub(crate) fn outcome(&self, index: usize) -> Result<&Outcome> {
        let missing = || Error::new(ErrorKind::Argument, format!("there is no objective number {index}"));
        self.findings("an objective's result")?.outcomes.get(index).ok_or_else(missing)
    }

    pub(crate) fn load_objective_model(&mut self, index: usize) -> Result<()> {
        let Some(model) = self.outcome(index)?.model.clone() else {
            return wrong_time("the objective has no model: the latest check found no solution for it");
        };
        self.record(Call::LoadObjectiveModel(index));
        self.findings.iter_mut().for_each(|findings| findings.model = model.clone().into());
        Ok(())
    }

    fn refutation(&self, wanted: &str) -> Result<&Findings> {
        match self.findings(wanted)? {
            findings if findings.ends_front => wrong_time(&format!(
                "{wanted} needs a conflict, and the latest check only ended a Pareto front"
            )),
            findings if findings.answer == Answer::Unsat => Ok(findings),
            _ => wrong_time(&format!("{wanted} needs the latest check to have answered unsat")),
        }
    }

    /// Assertions that conflict, given the assumptions.
    pub(crate) fn unsat_core(&self) -> Result<Vec<Term>> {
        match &self.refutation("an unsat core")?.core {
            Some(core) => {
                self.record(Call::GetUnsatCore);
                Ok(core.clone())
            }
            None => wrong_time("an unsat core needs the option unsat_core_generation (:produce-unsat-cores)"),
        }
    }

    /// Assumptions that conflict with the assertions.
    pub(crate) fn unsat_assumptions(&self) -> Result<Vec<Term>> {
        let findings = self.refutation("the list of failed assumptions")?;
        self.record(Call::GetUnsatAssumptions);
        Ok(findings.failed_assumptions.clone())
    }

    /// Totals since the session began, then the figures of the latest check's last objective.
    pub(crate) fn statistics(&self) -> Vec<(&'static str, String)> {
        let mut statistics = self.backend.statistics();
        let last = self.findings.as_ref().and_then(|findings| findings.outcomes.last());
        statistics.extend(last.into_iter().flat_map(|outcome| outcome.statistics.iter().cloned()));
        statistics
    }
}
