//! Prints a problem in place of solving it. Standard output gets nothing else, so errors go to the caller.

use super::check::assumptions;
use super::settings::Dialect;
use super::{Done, Runner, is_question};
use crate::error::{Error, ErrorKind, Result};
use crate::format::input::Stream;
use crate::format::instance::{Format, View};
use crate::format::lp_writer::print_lp;
use crate::format::smtlib::{Chunks, Context, Parser, print_problem};
use crate::lgdp::milp::Milp;
use crate::meter::{self, Account, Limits};
use crate::options::Priority;
use crate::solver::Flat;

#[derive(Clone, Copy)]
pub(crate) enum Target {
    Lp,
    SmtLib,
}

impl Runner {
    /// The text of the input's problem. Without a format, the input is a script.
    pub(crate) fn export(
        mut self,
        format: Option<Format>,
        stream: Stream,
        target: Target,
    ) -> Result<Vec<u8>> {
        // The time limit is for each search for bounds, and an export outlasts those.
        let _account = Account::open(Limits { time: None, ..self.session.options().limits() });
        let printed = meter::abortable(|| self.print_as(target, format, stream))
            .unwrap_or_else(|overrun| Err(overrun.into()));
        let (text, notes) = printed.map_err(|error| Error::new(error.kind(), self.output.placed(&error)))?;
        notes.iter().for_each(|note| self.output.note(&format!("note: {note}")));
        Ok(text)
    }

    /// The text, and notes on how it differs from the problem.
    fn print_as(
        &mut self,
        target: Target,
        format: Option<Format>,
        stream: Stream,
    ) -> Result<(Vec<u8>, Vec<String>)> {
        let problem = self.problem_of(format, stream)?;
        let options = self.session.options();
        Ok(match target {
            Target::SmtLib => (print_problem(&problem, options.priority), Vec::new()),
            Target::Lp => {
                let (text, notes) = print_lp(Milp::of_problem(self.session.store(), &problem, options)?);
                (text.into_bytes(), notes)
            }
        })
    }

    /// The input's problem, which is valid while the runner lives, and its priority if it chooses one.
    pub(crate) fn read_problem(
        &mut self,
        format: Option<Format>,
        stream: Result<Stream>,
    ) -> Result<(Flat, Option<Priority>)> {
        self.session.options_mut().priority_stated = false;
        let problem = meter::abortable(|| self.problem_of(format, stream?))
            .unwrap_or_else(|overrun| Err(overrun.into()));
        let problem = problem.map_err(|error| Error::new(error.kind(), self.output.placed(&error)))?;
        let options = self.session.options();
        Ok((problem, (options.priority_stated || self.dialect == Dialect::Z3).then_some(options.priority)))
    }

    fn problem_of(&mut self, format: Option<Format>, stream: Stream) -> Result<Flat> {
        let Some(format) = format else { return self.first_problem(stream) };
        self.load(format, stream, Some(View::Written))?;
        self.session.flatten(&[])
    }

    /// The problem at the script's first check, or at its end if it has none.
    fn first_problem(&mut self, stream: Stream) -> Result<Flat> {
        let (mut chunks, mut problem) = (Chunks::new(stream), None);
        let mut context = Context::new(self.session.store().clone());
        while let Some(chunk) = chunks.next()? {
            let mut parser = Parser::new(chunk, &mut context);
            let Some(command) = parser.command()? else { continue };
            let name = parser.raw(command);
            let done = match (name.starts_with(b"check-"), &problem) {
                _ if name == b"exit" => Ok(Done::Exit),
                (true, Some(_)) => {
                    parser.warn(command, "only the problem of the first check is exported".to_owned());
                    Ok(Done::Exit)
                }
                _ if problem.is_some() || is_question(name) => parser.skip_rest().map(|()| Done::Quietly),
                _ if name == b"check-allsat" => {
                    Err(Error::new(ErrorKind::Unsupported, "`check-allsat` cannot be exported"))
                }
                _ if matches!(name, b"check-sat" | b"check-sat-assuming" | b"check-sat-assumptions") => {
                    assumptions(&mut parser, name != b"check-sat").and_then(|assumed| {
                        self.stage()?;
                        problem = Some(self.session.flatten(&assumed)?);
                        Ok(Done::Quietly)
                    })
                }
                _ => self.execute(&mut parser, command),
            };
            let done = done.map_err(|error| parser.locate(error, command))?;
            context.warnings.drain(..).for_each(|warning| self.output.warning(&warning));
            match done {
                Done::Exit => break,
                Done::Reset => context = self.reset(),
                Done::Quietly | Done::Answered => {}
            }
        }
        problem.map_or_else(|| self.stage().and_then(|()| self.session.flatten(&[])), Ok)
    }
}
