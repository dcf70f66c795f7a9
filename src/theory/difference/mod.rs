//! Difference constraints `to - from <= weight`, as a graph with machine-integer weights.
//!
//! A bound `c`, strict or not, becomes the weight `c * unit * strictness - (1 if strict)`: `unit`
//! clears all denominators, and `strictness` exceeds the number of vertices, so that the strict
//! edges of a simple path cannot add up to a whole unit. [`Scale`] refuses any bound with which a
//! path could overflow; such problems go to the simplex.

mod dense;
mod paths;
mod scale;
mod sparse;

pub use dense::Dense;
pub use paths::Network;
pub use scale::Scale;
pub use sparse::Sparse;

use crate::sat::Lit;

/// Vertex 0 stands for the number zero.
pub type Vertex = u32;

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: Vertex,
    pub to: Vertex,
    pub weight: i64,
    /// The literal that asserts the edge.
    pub lit: Lit,
}
