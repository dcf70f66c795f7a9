//! The C ABI. `mathsat`, `msatexistelim`, `optimathsat` and `infimum` hold the exports, and cbindgen turns
//! each into the header of that name, so their doc comments are written for C programmers.
//!
//! An export converts its arguments, makes one safe call and converts back, all inside `guard`.
//!
//! # Safety
//! Only C can make a handle, so it is an invariant of the handle types that each is null or live, and
//! functions that take nothing else are safe. A function is `unsafe` when it takes a pointer, which must be
//! null or valid for the use that its documentation states.
#![expect(non_camel_case_types, reason = "the types have their C names")]

mod certificate;
mod env;
mod gmp;
mod guard;
mod handles;
mod infimum;
mod lgdp;
mod mathsat;
mod mathsat_gmp;
mod memory;
mod msatexistelim;
mod optimathsat;
mod parts;
mod program;
mod search;
mod simplify;
