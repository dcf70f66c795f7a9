//! A search without objectives.

use super::{Control, Interrupted, Search, Seat};
use crate::encode::Engine;
use crate::options::Options;
use crate::sat::Event;
use crate::term::Model;
use crate::theory::arithmetic::Solution;
use crate::theory::linear::Sum;

pub enum Witness {
    /// The engine stands at a model, and this is its solution if one had to be made.
    Assignment(Option<Solution>),
    /// A helper found it.
    Model(Box<Model>),
}

/// `None` if the engine's assumptions fail.
pub fn satisfy(
    engine: &mut Engine,
    options: &Options,
    control: &mut Control<'_>,
) -> Result<Option<Witness>, Interrupted> {
    Search::new(engine, &mut [], options, control).together(|search| {
        loop {
            match search.engine.solve(search.control) {
                Ok(solution) if search.seat.as_ref().is_some_and(Seat::is_helper) => {
                    let solution = solution.unwrap_or_else(|| search.engine.solution());
                    return Ok(Some(Witness::Model(Box::new(
                        search.engine.model(&solution, &Sum::default()),
                    ))));
                }
                Ok(solution) => return Ok(Some(Witness::Assignment(solution))),
                Err(Event::Unsat) => return Ok(None),
                Err(Event::Exchange) => drop(search.confer(false)),
                Err(_) => return Err(Interrupted),
            }
        }
    })
}
