//! Sorts, declarations, hash-consed terms, and models that give them values.
//!
//! Terms have the shapes that MathSAT's callers expect: binary `and`, `or`, `+` and `*`; `<=` and `=` as
//! the only arithmetic atoms; no node for `to_real`, since an Int term may stand wherever a Real one may.
//!
//! Handles are pointers into the arena of a [`Store`]. What they point to never changes or moves, so reading
//! takes no lock. The references that they give out are typed `'static` but last only as long as the store:
//! whoever keeps a handle must keep the `Arc<Store>` too.

mod bits;
mod build;
mod decl;
mod evaluate;
mod handle;
pub(crate) mod limits;
mod model;
mod node;
mod op;
mod repr;
mod sort;
mod store;
mod table;
#[cfg(test)]
mod tests;
mod transfer;
mod value;
mod walk;

pub(crate) use decl::{Decl, Symbol, SymbolKind};
pub(crate) use model::Model;
pub(crate) use node::Term;
pub(crate) use op::{FloatFormat, Op, Rounding};
pub(crate) use sort::{Sort, SortKind};
pub(crate) use store::Store;
pub(crate) use table::TermTable;
pub(crate) use value::{ArrayValue, Value, element_name};
pub(crate) use walk::{Phase, Step, post_order, walk};
