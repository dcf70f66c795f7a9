#![doc = include_str!("api/overview.md")]

// Each module uses only those listed above it; docs/architecture.md has the map.
mod error;

mod unwind;

mod meter;

mod index;

mod intern;

mod num;

mod options;

mod term;

mod sat;

mod theory;

mod encode;

mod proof;

mod optimize;

mod solver;

mod lgdp;

mod format;

mod checker;

mod api;

mod capi;

#[cfg(test)]
mod properties;

pub use api::*;
