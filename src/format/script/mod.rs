//! Runs SMT-LIB scripts: reads a command, acts on the session, answers.
//!
//! A command is read to its closing parenthesis before it acts, and one that fails changes nothing. A file stops
//! at the first failure that leaves the problem other than written, since later answers would be to another
//! problem; a failed question does not stop it. An interactive session always goes on.

mod certificate;
mod check;
mod export;
mod instance;
mod interpolation;
mod interrupt;
mod objectives;
mod output;
mod queries;
mod settings;
mod values;
mod watch;

pub(super) use certificate::CertificateFile;
pub(super) use export::Target;
pub(super) use instance::Forms;
use interrupt::Interrupts;
use objectives::{Objectives, Size};
use output::Output;
pub(super) use settings::Settings;
use settings::{Dialect, Switches};

use super::input::Stream;
use super::limits::{MAX_SCOPES, past_limit};
use super::smtlib::{Chunks, Context, Kind, Mark, Name, Parser, Token};
use crate::error::{Error, ErrorKind, Result};
use crate::meter::{Account, Overrun};
use crate::options::Options;
use crate::solver::{Answer, Session, Stop};
use crate::term::{Store, Term};

/// Where a script comes from.
pub(super) struct Source {
    pub(super) name: String,
    /// Whether someone may be waiting for each answer before sending more.
    pub(super) is_interactive: bool,
    pub(super) certificate: Option<CertificateFile>,
}

/// What a command leaves to do.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Done {
    /// It has nothing to say but `success`.
    Quietly,
    Answered,
    Reset,
    Exit,
}

/// The state at a `push`.
#[derive(Clone, Copy, Default)]
struct Scope {
    names: Mark,
    labels: usize,
    objectives: Size,
}

/// A `:named` term in scope.
struct Label {
    name: Name,
    term: Term,
    /// Whether it names a whole assertion.
    is_asserted: bool,
}

pub(super) struct Runner {
    objectives: Objectives,
    scopes: Vec<Scope>,
    labels: Vec<Label>,
    groups: interpolation::Groups,
    /// Why the latest check answered `unknown`.
    stop: Option<Stop>,
    /// Those of the command line, to which `reset` goes back.
    initial: Settings,
    dialect: Dialect,
    switches: Switches,
    output: Output,
    interrupts: Interrupts,
    is_interactive: bool,
    certificate: Option<CertificateFile>,
    session: Session,
}

/// Whether a command only asks something, and so leaves the problem as it is even if it fails.
fn is_question(command: &[u8]) -> bool {
    command.starts_with(b"get-") || matches!(command, b"eval" | b"echo")
}

impl Runner {
    pub(super) fn new(settings: Settings, source: Source) -> Self {
        let plain = Self::muted(settings.options.clone(), String::new());
        Self {
            dialect: settings.dialect,
            output: Output::new(source.name),
            interrupts: Interrupts::catch(),
            is_interactive: source.is_interactive,
            certificate: source.certificate,
            initial: settings,
            ..plain
        }
    }

    /// For the library: it prints nothing, and leaves signals alone.
    pub(super) fn muted(options: Options, name: String) -> Self {
        Self {
            objectives: Objectives::default(),
            scopes: Vec::new(),
            labels: Vec::new(),
            groups: interpolation::Groups::default(),
            stop: None,
            dialect: Dialect::default(),
            switches: Switches::default(),
            output: Output::muted(name),
            interrupts: Interrupts::default(),
            is_interactive: false,
            certificate: None,
            session: Session::new(Store::new(), options.clone()),
            initial: Settings { options, dialect: Dialect::default() },
        }
    }

    /// Says whether every command succeeded. Fails only if the answers cannot be written.
    pub(super) fn run(mut self, stream: Stream) -> Result<bool> {
        let mut chunks = Chunks::new(stream);
        chunks.is_metered = !self.is_interactive;
        let mut context = Context::new(self.session.store().clone());
        let (mut succeeded, mut is_empty) = (true, true);
        let account = Account::open(self.session.options().limits());
        loop {
            let chunk = match chunks.next() {
                Ok(Some(chunk)) => chunk,
                Ok(None) if is_empty && !self.is_interactive => {
                    self.output.warning(&Error::new(ErrorKind::Parse, "the file holds no command"));
                    return Ok(true);
                }
                Ok(None) => return Ok(succeeded),
                Err(error) => match account.aborted() {
                    Some(overrun) => return self.give_up(overrun, &error).map(|()| succeeded),
                    None => return self.output.error(&error).map(|()| false),
                },
            };
            if self.is_interactive {
                account.renew(self.session.options().limits());
            }
            let mark = context.names.mark();
            let mut parser = Parser::new(chunk, &mut context);
            let (result, is_question) = match parser.command() {
                Ok(None) => continue,
                Ok(Some(command)) => {
                    let result =
                        self.execute(&mut parser, command).map_err(|error| parser.locate(error, command));
                    // The time for reading a file starts anew after each answer.
                    if !matches!(result, Ok(Done::Quietly) | Err(_)) || parser.raw(command) == b"set-option" {
                        account.renew(self.session.options().limits());
                    }
                    (result, is_question(parser.raw(command)))
                }
                Err(error) => (Err(error), false),
            };
            is_empty = false;
            context.warnings.drain(..).for_each(|warning| self.output.warning(&warning));
            match result {
                Ok(done) => {
                    self.keep_labels(&mut context, None);
                    if done != Done::Answered && self.switches.print_success {
                        self.output.line("success");
                    }
                    self.output.flush()?;
                    succeeded &= !self.certificate.as_ref().is_some_and(CertificateFile::lacks_an_answer);
                    match done {
                        Done::Exit => return Ok(succeeded),
                        Done::Reset => {
                            context = self.reset();
                            account.renew(self.session.options().limits());
                        }
                        Done::Quietly | Done::Answered => {}
                    }
                }
                Err(error) => {
                    if let Some(overrun) = account.aborted().filter(|_| !self.is_interactive && !is_question)
                    {
                        return self.give_up(overrun, &error).map(|()| succeeded);
                    }
                    account.renew(self.session.options().limits());
                    context.names.undo(mark);
                    context.named.clear();
                    self.output.error(&error)?;
                    succeeded = false;
                    if !self.is_interactive && !is_question {
                        return Ok(false);
                    }
                }
            }
        }
    }

    /// Answers for a file that could not be read within the limits.
    fn give_up(&mut self, overrun: Overrun, error: &Error) -> Result<()> {
        self.note_unread(error);
        self.report(Answer::Unknown(Stop::of(overrun)));
        self.output.flush()
    }

    fn note_unread(&mut self, error: &Error) {
        self.output.note(&format!("note: {}; the rest of the file is not read", self.output.placed(error)));
    }

    fn execute(&mut self, parser: &mut Parser, command: Token) -> Result<Done> {
        match parser.raw(command) {
            b"assert" => self.assert(parser),
            b"assert-soft" => self.assert_soft(parser),
            b"minimize" | b"maximize" | b"minmax" | b"maxmin" => self.add_objective(parser, command),
            b"push" => self.push(parser),
            b"pop" => self.pop(parser),
            b"reset-assertions" => self.reset_assertions(parser),
            b"reset" => parser.close().map(|()| Done::Reset),
            b"exit" => parser.close().map(|()| Done::Exit),
            b"set-logic" => parser.symbol().and_then(|_| parser.close()).map(|()| Done::Quietly),
            b"set-info" => parser.skip_rest().map(|()| Done::Quietly),
            b"set-option" => self.set_option(parser),
            b"check-sat" => self.check_sat(parser, false),
            b"check-sat-assuming" | b"check-sat-assumptions" => self.check_sat(parser, true),
            b"check-allsat" => self.check_allsat(parser),
            b"load-objective-model" => self.load_objective_model(parser),
            _ if parser.declaration(command)? => Ok(Done::Quietly),
            _ => self.answer(parser, command).map(|()| Done::Answered),
        }
    }

    fn keep_labels(&mut self, context: &mut Context, asserted: Option<Term>) {
        let label = |(name, term): (Name, Term)| Label { name, term, is_asserted: Some(term) == asserted };
        self.labels.extend(context.named.drain(..).map(label));
    }

    fn assert(&mut self, parser: &mut Parser) -> Result<Done> {
        parser.context.group = None;
        // A certificate is about the formula as written, not about one that has the same models.
        let formula = if self.certificate.is_some() { parser.formula() } else { parser.assertion() }?;
        parser.close()?;
        let group = self.named_group(parser);
        self.edit()?.assert_in_group(formula, group)?;
        self.keep_labels(parser.context, Some(formula));
        Ok(Done::Quietly)
    }

    fn push(&mut self, parser: &mut Parser) -> Result<Done> {
        let count = scope_count(parser)?;
        if count > MAX_SCOPES - self.scopes.len() {
            return Err(past_limit("`push`", MAX_SCOPES, "open scopes"));
        }
        let scope = Scope {
            names: parser.context.names.mark(),
            labels: self.labels.len(),
            objectives: self.objectives.size(),
        };
        for _ in 0..count {
            self.edit()?.push();
            self.scopes.push(scope);
        }
        Ok(Done::Quietly)
    }

    fn pop(&mut self, parser: &mut Parser) -> Result<Done> {
        let (count, open) = (scope_count(parser)?, self.scopes.len());
        if count > open {
            return Err(Error::new(ErrorKind::State, format!("cannot pop {count} of {open} open scopes")));
        }
        for scope in self.scopes.split_off(open - count).into_iter().rev() {
            self.edit()?.pop()?;
            self.restore(scope, parser.context);
        }
        Ok(Done::Quietly)
    }

    fn restore(&mut self, scope: Scope, context: &mut Context) {
        if !self.switches.global_declarations {
            context.names.undo(scope.names);
        }
        self.labels.truncate(scope.labels);
        self.objectives.truncate(scope.objectives);
    }

    fn reset_assertions(&mut self, parser: &mut Parser) -> Result<Done> {
        parser.close()?;
        self.edit()?.reset();
        self.scopes.clear();
        self.restore(Scope::default(), parser.context);
        Ok(Done::Quietly)
    }

    /// Starts afresh with a new store, so that a long session gives its memory back.
    fn reset(&mut self) -> Context {
        (self.objectives, self.scopes, self.labels, self.groups, self.stop) = Default::default();
        (self.dialect, self.switches) = (self.initial.dialect, Switches::default());
        self.output.reset();
        self.session = Session::new(Store::new(), self.initial.options.clone());
        Context::new(self.session.store().clone())
    }
}

/// The rest of `push` or `pop`.
fn scope_count(parser: &mut Parser) -> Result<usize> {
    let count = if parser.peek()?.kind == Kind::Close { 1 } else { parser.count()? };
    parser.close().map(|()| count as usize)
}
