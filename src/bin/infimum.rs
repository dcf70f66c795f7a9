//! The program `infimum`. It lives in the library, which also offers it to C as `msat_main`.

use std::process::ExitCode;

fn main() -> ExitCode {
    infimum::run_program(std::env::args_os().collect()).into()
}
