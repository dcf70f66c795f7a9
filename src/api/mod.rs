//! The public Rust API.

pub use crate::error::{Error, ErrorKind};
#[doc(hidden)]
pub use crate::format::run_program;
pub use crate::options::Options;
