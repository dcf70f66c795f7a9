//! The library as C sees it: its headers, its symbols, and real clients linked both ways.

mod clients;
mod headers;
mod symbols;

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Cargo puts the shared and static libraries beside the test programs.
fn library_dir() -> PathBuf {
    env::current_exe().unwrap().parent().unwrap().to_owned()
}

/// Runs a command that must succeed and leave standard error empty, and gives its output.
fn run(command: &mut Command) -> String {
    // Cargo's search path would prefer a library left by an earlier `cargo build`.
    command.env_remove("LD_LIBRARY_PATH");
    let Output { status, stdout, stderr } =
        command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let stderr = String::from_utf8_lossy(&stderr);
    assert!(status.success() && stderr.is_empty(), "{command:?}: {status}\n{stderr}");
    String::from_utf8(stdout).unwrap()
}
