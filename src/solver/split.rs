//! The problem in parts, to be solved apart.

use std::sync::atomic::Ordering;

use super::check::Request;
use super::{Answer, Session, Stop};
use crate::error::{Error, ErrorKind, Result};
use crate::optimize::Control;
use crate::options::Options;
use crate::term::Term;

const MOST_PARTS: usize = 1 << 20;

/// The conflicts spent on learning where the problem is hard.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub(crate) whole: u64,
    pub(crate) each_part: u64,
}

impl Default for Effort {
    fn default() -> Self {
        Self { whole: 2000, each_part: 100 }
    }
}

impl Session {
    /// At most `parts` formulas, of which exactly one is true in any assignment. The results of the latest check end.
    pub(crate) fn split(&mut self, assumptions: &[Term], parts: usize, effort: Effort) -> Result<Vec<Term>> {
        assumptions.iter().try_for_each(|&assumption| self.expect_formula("an assumption", assumption))?;
        if !(1..=MOST_PARTS).contains(&parts) {
            let message = format!("a problem splits into 1 to {MOST_PARTS} parts, not {parts}");
            return Err(Error::new(ErrorKind::Argument, message));
        }
        let Self { problem, backend, store, .. } = self;
        let definitions = problem.definitions(store)?;
        let roots = [&problem.assertions, assumptions, &definitions.costs, &definitions.conditions].concat();
        let (options, mut unwatched) =
            (Options { conflict_limit: Some(effort.whole), ..self.options.clone() }, ());
        let mut control = Control::new(&options, &self.interrupt, &mut unwatched);
        // It goes on from a check that was stopped, and so uses what that has learnt.
        let answer = backend
            .check(Request { problem, definitions, assumptions, options: &options }, &mut control)
            .answer;
        let cubes = match (answer, &mut backend.loaded) {
            (Answer::Unknown(Stop::ConflictLimit), Some(loaded)) => {
                control.lift_conflict_limit();
                let before = control.account.balance();
                let cubes = control
                    .finish(|monitor| loaded.engine.cubes(store, &roots, parts, effort.each_part, monitor));
                if control.account.aborted().is_some() || control.stop == Some(Stop::MemoryLimit) {
                    backend.drop_engine();
                }
                backend.note_growth(control.account.balance() - before);
                cubes
            }
            (Answer::Unknown(stop @ Stop::Unsupported(_)), _) => {
                Err(Error::new(ErrorKind::Unsupported, stop.to_string()))
            }
            (Answer::Unknown(stop), _) => Err(Error::new(ErrorKind::Limit, stop.to_string())),
            (Answer::Sat | Answer::Unsat, _) => Ok(vec![store.truth(true)]),
        };
        drop(control);
        self.interrupt.store(false, Ordering::Relaxed);
        self.edit();
        cubes
    }
}
