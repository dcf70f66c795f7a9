//! Models, one after another, no two of which agree on all of some terms.
//!
//! Each model is excluded by an assertion in the current scope. Between `advance` and `exclude` the session
//! holds the model and the objectives' results, as after any check.

use std::sync::atomic::Ordering;
use std::time::Instant;

use super::{Answer, Extended, Observer, Session, Status, Stop, objective};
use crate::error::{Error, ErrorKind, Result};
use crate::options::Priority;
use crate::term::{Term, post_order};

pub(crate) struct Enumeration {
    terms: Vec<Term>,
    /// The truth value that the search tries first for each term.
    phase: Option<bool>,
    /// Whether it ends when the objectives' optima get worse than the first.
    is_only_optimal: bool,
    optima: Option<Vec<Extended>>,
    /// For each term, a formula that says what value it has in the latest model.
    facts: Vec<Term>,
    started: Instant,
}

fn unsupported<T>(message: &str) -> Result<T> {
    Err(Error::new(ErrorKind::Unsupported, message))
}

impl Enumeration {
    /// Of the values of any terms. With objectives, each model is the best of those that are left.
    pub(crate) fn of_values(session: &Session, terms: Vec<Term>) -> Result<Self> {
        terms.iter().try_for_each(|&term| objective::expect_own(&session.store, term))?;
        let started = Instant::now();
        Ok(Self { terms, phase: None, is_only_optimal: false, optima: None, facts: Vec::new(), started })
    }

    /// Of the assignments that optimal models give to formulas; by default, to all atoms of the assertions.
    pub(crate) fn of_assignments(
        session: &Session,
        formulas: Option<Vec<Term>>,
        phase: Option<bool>,
    ) -> Result<Self> {
        let atoms = || post_order(session.assertions()).into_iter().filter(|term| term.is_atom()).collect();
        let formulas = formulas.unwrap_or_else(atoms);
        formulas.iter().try_for_each(|&formula| session.expect_formula("a term to enumerate", formula))?;
        if session.objectives().len() > 1 && session.options.priority != Priority::Lex {
            return unsupported("all-SAT with several objectives needs the priority lex");
        }
        Ok(Self { phase, is_only_optimal: true, ..Self::of_values(session, formulas)? })
    }

    /// Looks for the next model. `Unsat` means that there are no more.
    pub(crate) fn advance(&mut self, session: &mut Session, observer: &mut dyn Observer) -> Result<Answer> {
        let answer = self.check(session, observer)?;
        if answer != Answer::Sat {
            return Ok(answer);
        }
        if self.is_only_optimal && !self.is_optimal(session)? {
            return Ok(Answer::Unsat);
        }
        let (model, store) = (session.model()?, &session.store);
        let fact = |&term: &Term| store.eq(term, store.value_term(&model.evaluate(term)?, term.sort())?);
        self.facts = self.terms.iter().map(fact).collect::<Result<_>>()?;
        Ok(Answer::Sat)
    }

    /// A formula is given as itself or as its negation.
    pub(crate) fn facts(&self) -> &[Term] {
        &self.facts
    }

    /// Rules out the values that `advance` has just found.
    pub(crate) fn exclude(&self, session: &mut Session) -> Result<()> {
        session.assert(session.store.not(session.store.and_all(self.facts.iter().copied())?)?)
    }

    /// The time limit covers the whole enumeration. An easy check might end without looking at it.
    fn check(&self, session: &mut Session, observer: &mut dyn Observer) -> Result<Answer> {
        let (limit, preferences) = (session.options.timeout, session.problem.preferences.len());
        let left = limit.map(|limit| limit.saturating_sub(self.started.elapsed()));
        if left.is_some_and(|left| left.is_zero()) {
            return Ok(Answer::Unknown(Stop::Timeout));
        }
        if session.interrupt.swap(false, Ordering::Relaxed) || observer.should_stop() {
            return Ok(Answer::Unknown(Stop::Interrupted));
        }
        if self.phase.is_some() {
            session.problem.preferences.extend(self.terms.iter().map(|&term| (term, self.phase)));
        }
        session.options.timeout = left;
        let answer = session.check(&[], observer);
        session.options.timeout = limit;
        session.problem.preferences.truncate(preferences);
        answer
    }

    fn is_optimal(&mut self, session: &Session) -> Result<bool> {
        let outcomes = &session.findings("all-SAT")?.outcomes;
        let values: Vec<Extended> = outcomes.iter().map(|outcome| outcome.best.clone()).collect();
        if *self.optima.get_or_insert_with(|| values.clone()) != values {
            return Ok(false);
        }
        let is_attained = |value: &Extended| matches!(value, Extended::Finite { epsilon: 0, .. });
        if outcomes.iter().all(|outcome| outcome.status == Status::Optimal && is_attained(&outcome.best)) {
            return Ok(true);
        }
        unsupported("all-SAT needs optima that are attained: not unbounded, strict or approximate")
    }
}
