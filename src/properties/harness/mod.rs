//! What the property tests share. The terms here are shallow, so recursion on them is safe.

mod generate;
mod judge;
mod oracle;
mod polyhedron;
mod referee;
mod script;
mod trial;

pub use generate::{Constants, Generator, any_of};
pub use oracle::Oracle;
pub use referee::{PlainSolver, Referee};
pub use script::{Script, Step};
pub use trial::{CONFIGURATIONS, Settings, Tally, base_options, eager_survey, rounds, survey};
