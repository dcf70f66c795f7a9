//! The commands that solve.

use super::settings::Dialect;
use super::watch::Watch;
use super::{Done, Runner};
use crate::error::{Error, ErrorKind, Result};
use crate::format::smtlib::{Kind, Parser, print_term};
use crate::options::{ParetoMode, Priority};
use crate::solver::{Answer, Extended, Status, Stop};
use crate::term::{Term, Value};

/// Formulas up to the end of the current list.
fn formulas(parser: &mut Parser) -> Result<Vec<Term>> {
    let mut formulas: Vec<Term> = Vec::new();
    while parser.has_more()? {
        formulas.push(parser.formula()?);
    }
    Ok(formulas)
}

/// The rest of a command whose argument is a list of formulas.
fn formula_list(parser: &mut Parser) -> Result<Vec<Term>> {
    parser.expect(Kind::Open, "`(` and a list of formulas")?;
    let formulas = formulas(parser)?;
    parser.close().map(|()| formulas)
}

impl Runner {
    fn solve(&mut self, assumptions: &[Term]) -> Result<Answer> {
        let is_verbose = self.session.options().verbose;
        let mut watch = Watch::new(&mut self.output, &self.objectives, &self.interrupts, is_verbose);
        self.session.check(assumptions, &mut watch)
    }

    /// Runs a solving command with its objectives staged and Ctrl-C caught.
    fn solving(&mut self, command: impl FnOnce(&mut Self) -> Result<()>) -> Result<Done> {
        self.stage()?;
        let is_unstated = !self.session.options().priority_stated && self.dialect != Dialect::Z3;
        if is_unstated
            && self.objectives.active().len() > 1
            && !std::mem::replace(&mut self.objectives.priority_noted, true)
        {
            self.output.note(
                "note: no priority is stated, so each objective is optimized on its own (box); \
                 for Z3's default use (set-option :opt.priority lex) or -dialect=z3",
            );
        }
        self.interrupts.start_solving();
        let result = command(self);
        // Ctrl-C on a file means the whole file: its later checks stop at once, and its questions are answered.
        self.interrupts.stop_solving(!self.is_interactive);
        result.map(|()| Done::Answered)
    }

    fn report(&mut self, answer: Answer) {
        self.output.line(match answer {
            Answer::Sat => "sat",
            Answer::Unsat => "unsat",
            Answer::Unknown(_) => "unknown",
        });
        self.stop = if let Answer::Unknown(stop) = answer { Some(stop) } else { None };
        if let Some(stop @ (Stop::Unsupported(_) | Stop::Internal(_))) = &self.stop
            && !self.switches.print_success
        {
            self.output.note(&format!("note: {stop}").replace(char::is_control, " "));
        }
    }

    fn is_pareto(&self) -> bool {
        self.session.options().priority == Priority::Pareto && self.objectives.active().len() > 1
    }

    /// `check-sat` has its assumptions, if any, as arguments, as in Z3; its other spellings have them in a list.
    pub(super) fn check_sat(&mut self, parser: &mut Parser, has_list: bool) -> Result<Done> {
        let assumptions = if has_list { formula_list(parser) } else { formulas(parser) }?;
        self.solving(|runner| {
            if runner.is_pareto() && runner.session.options().pareto_mode == ParetoMode::Callback {
                return runner.list_front(parser, &assumptions);
            }
            let answer = runner.solve(&assumptions)?;
            runner.report(answer);
            if runner.session.options().print_objectives && runner.objectives.active().len() > 0 {
                runner.write_objectives()?;
            }
            Ok(())
        })
    }

    /// Prints every Pareto optimum as it is found, and then the answer.
    fn list_front(&mut self, parser: &Parser, assumptions: &[Term]) -> Result<()> {
        let mut at_end = Answer::Unsat;
        loop {
            match self.solve(assumptions)? {
                Answer::Sat => at_end = Answer::Sat,
                Answer::Unsat => break,
                unknown @ Answer::Unknown(_) => {
                    at_end = unknown;
                    break;
                }
            }
            self.write_objectives()?;
            if self.session.options().pareto_print_model {
                self.write_model(parser.context)?;
            }
            self.output.flush()?;
        }
        self.report(at_end);
        Ok(())
    }

    /// Prints each assignment of the listed formulas that an optimal solution has, and then the answer.
    pub(super) fn check_allsat(&mut self, parser: &mut Parser) -> Result<Done> {
        let atoms = formula_list(parser)?;
        self.solving(|runner| {
            if runner.objectives.active().len() > 1 && runner.session.options().priority != Priority::Lex {
                let message = "`check-allsat` with several objectives needs the priority lex";
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
            runner.session.push();
            let answer = runner.list_assignments(&atoms);
            runner.session.pop()?;
            answer.map(|answer| runner.report(answer))
        })
    }

    fn list_assignments(&mut self, atoms: &[Term]) -> Result<Answer> {
        let store = self.session.store().clone();
        let mut optima: Option<Vec<Extended>> = None;
        loop {
            match self.solve(&[])? {
                Answer::Sat => {}
                Answer::Unsat if optima.is_some() => return Ok(Answer::Sat),
                other => return Ok(other),
            }
            let outcomes = (0..self.objectives.active().len()).map(|index| self.session.outcome(index));
            let outcomes = outcomes.collect::<Result<Vec<_>>>()?;
            let values: Vec<Extended> = outcomes.iter().map(|outcome| outcome.best.clone()).collect();
            if *optima.get_or_insert_with(|| values.clone()) != values {
                return Ok(Answer::Sat);
            }
            let is_attained = |value: &Extended| matches!(value, Extended::Finite { epsilon: 0, .. });
            if !outcomes.iter().all(|outcome| outcome.status == Status::Optimal && is_attained(&outcome.best))
            {
                let message =
                    "`check-allsat` needs optima that are attained: not unbounded, strict or approximate";
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
            let model = self.session.model()?;
            let literal = |&atom: &Term| {
                if model.evaluate(atom)? == Value::Bool(true) { Ok(atom) } else { store.not(atom) }
            };
            let literals = atoms.iter().map(literal).collect::<Result<Vec<Term>>>()?;
            self.write_list(literals.iter().map(|&literal| print_term(literal)));
            self.output.flush()?;
            self.session.assert(store.not(store.and_all(literals)?)?)?;
        }
    }
}
