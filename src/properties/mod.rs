//! Seeded property tests of whole sessions.
//!
//! A test generates [scripts](harness::Script), runs each under several settings, and holds every answer
//! against a referee. A failure is shrunk, and printed with its seed as SMT-LIB.
//!
//! `INFIMUM_ROUNDS=50` runs fifty times as many rounds, and `INFIMUM_SEED=7` runs only that round.
//! `INFIMUM_THREADS=8` gives every search a team of eight from its start.

mod anytime;
mod arithmetic;
mod certificates;
mod combination;
mod disjunctions;
mod harness;
mod integers;
mod objectives;
mod paper;
mod regressions;
mod scheduling;
mod threads;

pub(crate) use harness::base_options;
