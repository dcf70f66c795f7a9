//! Holds the shared library's symbols against the headers and against `docs/compatibility.md`.

use std::collections::BTreeSet;
use std::env::consts::DLL_SUFFIX;
use std::fs;
use std::process::Command;

use crate::{in_project, library_dir, run};

type Names = BTreeSet<String>;

fn exported() -> Names {
    let library = library_dir().join(format!("libinfimum{DLL_SUFFIX}"));
    let listing = run(Command::new("nm").args(["--dynamic", "--defined-only"]).arg(library));
    listing.lines().filter_map(|line| line.split(' ').next_back()).map(String::from).collect()
}

/// The functions that the headers declare: those marked as unsupported, and the others.
fn declared() -> (Names, Names) {
    let (mut unsupported, mut working) = (Names::new(), Names::from(["msat_main".to_owned()]));
    for header in fs::read_dir(in_project("include")).unwrap() {
        for item in fs::read_to_string(header.unwrap().path()).unwrap().split("\n\n") {
            let Some((comment, code)) = item.split_once("*/\n") else { continue };
            let Some((head, _)) = code.split_once('(').filter(|_| !code.starts_with("typedef")) else {
                continue;
            };
            let name = head.rsplit([' ', '*']).next().unwrap().to_owned();
            if comment.contains("Unsupported") { &mut unsupported } else { &mut working }.insert(name);
        }
    }
    (unsupported, working)
}

/// The names in the table rows under one heading of the compatibility page.
fn listed(heading: &str) -> Names {
    let page = fs::read_to_string(in_project("docs/compatibility.md")).unwrap();
    let section = page.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
    let mut names = Names::new();
    for row in section.lines().filter(|line| line.starts_with('|')) {
        let mut quoted = row.split('`').skip(1).step_by(2);
        if let Some(prefix) = quoted.next() {
            names.extend(quoted.map(|rest| format!("{prefix}{rest}")));
        }
    }
    names
}

fn assert_same(left: &Names, right: &Names) {
    let odd: Vec<_> = left.symmetric_difference(right).collect();
    assert!(odd.is_empty(), "on one side only: {odd:?}");
}

#[test]
fn the_shared_library_exports_what_the_headers_declare_and_nothing_else() {
    let (unsupported, working) = declared();
    assert_same(&exported(), &(&unsupported | &working));
}

#[test]
fn the_compatibility_page_is_true() {
    let (unsupported, working) = declared();
    assert_same(&listed("Working"), &working);
    assert_same(&listed("Unsupported"), &unsupported);
}
