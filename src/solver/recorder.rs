//! What a session tells whoever keeps a record of it. Calls that are refused are not told.

use super::{Answer, Objective};
use crate::error::Result;
use crate::num::Rational;
use crate::options::Options;
use crate::term::Term;

pub(crate) enum Call<'a> {
    Assert(Term),
    AssertSoft {
        formula: Term,
        weight: &'a Rational,
        group: Term,
    },
    AddObjective(&'a Objective),
    SetGroup(usize),
    Push,
    Pop,
    Reset,
    /// Before the search, with its assumptions.
    Check(&'a [Term]),
    Answered {
        answer: &'a Answer,
        has_objectives: bool,
    },
    LoadObjectiveModel(usize),
    GetValue(Term),
    GetUnsatCore,
    GetUnsatAssumptions,
    GetInterpolant(&'a [usize]),
}

pub(crate) trait Recorder: Send {
    fn record(&mut self, call: Call<'_>, options: &Options);

    /// Gives a failure to record, once.
    fn take_failure(&mut self) -> Result<()>;
}
