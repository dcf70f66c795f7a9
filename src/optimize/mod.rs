//! Optimization on top of the [engine](crate::encode::Engine), after Sebastiani and Tomasi,
//! "Optimization Modulo Theories with Linear Rational Costs" (ACM TOCL 16(2), 2015).
//!
//! Every objective is minimized here; a maximized term is negated on the way in and out. All bounds
//! are asserted in scopes of the engine, so that optimizing leaves nothing behind but valid lemmas.

mod bitwise;
mod control;
mod cores;
mod cost;
mod harvest;
mod inline;
mod offline;
mod outcome;
mod priority;
mod record;
mod satisfy;
mod strategy;
mod team;
mod totalizer;

pub use control::{Control, Event, Observer, Progress, Stop};
pub use cost::Cost;
pub use outcome::{Extended, Outcome, Sense, Status};
pub use priority::{Optimization, ParetoFront};
pub use record::Record;
pub use satisfy::{Witness, satisfy};
use team::Seat;

use crate::encode::Engine;
use crate::options::Options;

/// The search was stopped; [`Control`] knows why.
#[derive(Debug)]
pub struct Interrupted;

/// What every optimization procedure works with.
struct Search<'a, 'b> {
    engine: &'a mut Engine,
    records: &'a mut [Record],
    /// The objectives that any model found may improve.
    eligible: Vec<usize>,
    options: &'a Options,
    control: &'a mut Control<'b>,
    /// Set while it is a member of a team.
    seat: Option<Seat>,
}

impl<'a, 'b> Search<'a, 'b> {
    fn new(
        engine: &'a mut Engine,
        records: &'a mut [Record],
        options: &'a Options,
        control: &'a mut Control<'b>,
    ) -> Self {
        Self { engine, records, eligible: Vec::new(), options, control, seat: None }
    }
}
