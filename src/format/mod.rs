//! Problems as text: decoding input, reading and printing SMT-LIB and other formats, and the program that runs scripts.

mod certificate;
mod input;
mod instance;
mod limits;
mod lp_writer;
mod pipe;
mod problem;
mod program;
pub(crate) mod reader;
mod script;
mod smtlib;
mod trace;

pub(crate) use certificate::write_certificate;
pub(crate) use limits::{MAX_FILE_BYTES, MAX_NUMERAL_LENGTH};
pub(crate) use pipe::without_sigpipe;
pub(crate) use problem::{read_problem, write_problem};
pub(crate) use program::mathsat_version;
pub use program::run_program;
pub(crate) use smtlib::{
    Annotation, ScriptStyle, apply_operator, parse_script, parse_term, print_annotated, print_named,
    print_script, print_term,
};
pub(crate) use trace::Trace;
