//! Whole problems, with their objectives, from and to a caller of the library.

use std::path::Path;

use super::input::{check_size, decode};
use super::instance::Format;
use super::script::Runner;
use super::smtlib::print_problem;
use crate::error::Result;
use crate::options::{Options, Priority};
use crate::solver::{FlatObjective, Goal, Objective, Session};
use crate::term::{Store, Term};

/// What a file asks, in the terms of the caller's store.
pub(crate) struct Loaded {
    pub(crate) assertions: Vec<Term>,
    pub(crate) objectives: Vec<Objective>,
    /// If the file chooses one.
    pub(crate) priority: Option<Priority>,
}

/// Reads what `-export` would print. The extension of `name` says the format, and errors start with it.
pub(crate) fn read_problem(store: &Store, name: &Path, bytes: &[u8], options: &Options) -> Result<Loaded> {
    let mut runner = Runner::muted(options.clone(), name.to_string_lossy().into_owned());
    let stream = check_size(bytes.len() as u64).and_then(|()| decode(Box::new(bytes)));
    let (problem, priority) = runner.read_problem(Format::of_file(name), stream)?;
    let mut importer = store.importer();
    let goals = problem.objectives.iter().flat_map(|goal| goal.name.into_iter().chain([goal.cost]));
    importer.keep_fresh_apart(&goals.chain(problem.assertions.iter().copied()).collect::<Vec<Term>>())?;
    let assertions =
        problem.assertions.iter().map(|&formula| importer.import(formula)).collect::<Result<_>>()?;
    let import = |FlatObjective { objective, cost, name }: FlatObjective| {
        let name = name.map(|name| importer.import(name)).transpose()?;
        Ok(Objective { goal: Goal::Term(importer.import(cost)?), name, ..objective })
    };
    Ok(Loaded {
        assertions,
        objectives: problem.objectives.into_iter().map(import).collect::<Result<_>>()?,
        priority,
    })
}

/// A script that solves what is in scope.
pub(crate) fn write_problem(session: &Session) -> Result<Vec<u8>> {
    Ok(print_problem(&session.flatten(&[])?, session.options().priority))
}
