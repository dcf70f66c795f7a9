//! The public Rust API.

pub use crate::error::{Error, ErrorKind};
pub use crate::options::Options;
