//! Builds the programs of `tests/clients` and `examples`, and runs each against both libraries.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::{in_project, library_dir, run};

const VALGRIND: &str = "valgrind --quiet --leak-check=full --error-exitcode=99 --fair-sched=try";

fn suppressions() -> String {
    format!("--suppressions={}", in_project("tests/clients/valgrind.supp").display())
}

#[derive(Clone, Copy)]
enum Linkage {
    Shared,
    Static,
}

struct Client {
    directory: TempDir,
    compiler: cc::Tool,
}

impl Client {
    fn compile(source: &str) -> Self {
        let is_cpp = source.ends_with(".cpp");
        let compiler = cc::Build::new()
            .target(env!("INFIMUM_TARGET"))
            .host(env!("INFIMUM_TARGET"))
            .opt_level(0)
            .debug(true)
            .cargo_metadata(false)
            .cpp(is_cpp)
            .std(if is_cpp { "c++11" } else { "c99" })
            .warnings_into_errors(true)
            .flag("-pedantic")
            .include(in_project("include"))
            .get_compiler();
        let directory = TempDir::new().unwrap();
        run(compiler
            .to_command()
            .arg("-c")
            .arg(in_project(source))
            .args(["-o", "client.o"])
            .current_dir(&directory));
        Self { directory, compiler }
    }

    fn link(&self, linkage: Linkage, more: &[&str]) -> PathBuf {
        let mut command = self.compiler.to_command();
        command.args(["client.o", "-o", "client"]).current_dir(&self.directory);
        match linkage {
            Linkage::Shared => {
                command.arg("-L").arg(library_dir()).arg("-linfimum");
                command.args(["-Xlinker", "-rpath", "-Xlinker"]).arg(library_dir())
            }
            Linkage::Static => command.arg(library_dir().join("libinfimum.a")).arg("-Wl,--strip-debug"),
        };
        run(command.args(more).args(["-lpthread", "-lm", "-ldl"]));
        self.directory.path().join("client")
    }

    /// The program passes silently with both libraries, and with the shared one also under valgrind.
    fn check(&self, more: &[&str]) {
        assert_eq!(run(&mut Command::new(self.link(Linkage::Static, more))), "");
        let mut valgrind = VALGRIND.split(' ');
        let mut command = Command::new(valgrind.next().unwrap());
        command.args(valgrind).arg(self.link(Linkage::Shared, more)).env("VALGRIND_OPTS", suppressions());
        assert_eq!(run(&mut command), "");
    }
}

macro_rules! clients {
    ($($name:ident.$extension:ident)+) => {$(
        #[test]
        fn $name() {
            Client::compile(concat!("tests/clients/", stringify!($name), ".", stringify!($extension))).check(&[]);
        }
    )+};
}

clients!(additions.c certificates.c elimination.c enumeration.c errors.c interpolation.c lgdp.c lifetimes.c objectives.c operators.c pipes.c teams.c terms.c text.c theories.c threads.cpp tour.c);

#[test]
fn deep_and_shared_terms_fit_a_small_stack() {
    assert_eq!(
        run(&mut Command::new(Client::compile("tests/clients/depth.c").link(Linkage::Shared, &[]))),
        ""
    );
}

fn call_tester(launcher: &str) -> Command {
    let mut command = Command::new(in_project("tests/calls/run"));
    command.env("INFIMUM_LIBRARY_DIR", library_dir()).env("LAUNCHER", launcher).env_remove("LD_LIBRARY_PATH");
    command.env("VALGRIND_OPTS", suppressions());
    command
}

#[test]
fn random_call_sequences_pass() {
    let directory = TempDir::new().unwrap();
    let explore =
        |launcher: &str, count: &str| run(call_tester(launcher).args(["0", count]).current_dir(&directory));
    let tallies = explore("", "5000");
    assert!(tallies.starts_with("5000 sequences\n"), "{tallies}");
    for (count, what) in tallies.lines().filter_map(|line| line.split_once(' ')) {
        let count: u32 = count.parse().unwrap();
        assert!(if what == "undecided" { count < 20 } else { count > 0 }, "{tallies}");
    }
    assert!(explore(VALGRIND, "50").starts_with("50 sequences\n"));
}

#[test]
fn a_wrong_optimum_is_found_and_shrunk_to_a_trace_that_replays() {
    let saboteur = Client::compile("tests/clients/saboteur.c");
    let preload = format!("env LD_PRELOAD={}", saboteur.link(Linkage::Shared, &["-shared"]).display());
    let passes = |launcher: &str, arguments: &[&str]| {
        let output = call_tester(launcher).args(arguments).current_dir(&saboteur.directory).output();
        output.unwrap().status.success()
    };
    assert!(!passes(&preload, &["0", "50"]));
    let files = fs::read_dir(&saboteur.directory).unwrap().map(|entry| entry.unwrap().path());
    let traces = files.filter(|path| path.extension().is_some_and(|extension| extension == "trace"));
    let steps = |path: &PathBuf| fs::read_to_string(path).unwrap().lines().count() - 1;
    let shortest = traces.min_by_key(steps).unwrap();
    assert_eq!(steps(&shortest), 2, "an objective and a search are enough");
    assert!(!passes(&preload, &[shortest.to_str().unwrap()]) && passes("", &[shortest.to_str().unwrap()]));
}

#[test]
fn gmp_linked_either_way() {
    let client = Client::compile("tests/clients/gmp.c");
    client.check(&["-lgmp"]);
    client.check(&["-Wl,-Bstatic", "-lgmp", "-Wl,-Bdynamic"]);
}

#[test]
fn the_program_replays_a_trace_whatever_names_it_holds() {
    let client = Client::compile("tests/clients/trace.c");
    let said = run(Command::new(client.link(Linkage::Shared, &[])).current_dir(&client.directory));
    let replay = |file: &str| {
        run(Command::new(env!("CARGO_BIN_EXE_infimum")).arg(file).current_dir(&client.directory))
    };
    let (first, trace) =
        (replay("trace.smt2"), fs::read_to_string(client.directory.path().join("trace.smt2")).unwrap());
    let answers = |text: &str, prefix: &str| -> Vec<String> {
        let lines = text.lines().filter_map(|line| line.strip_prefix(prefix));
        lines
            .filter(|line| ["sat", "unsat", "unknown", "injected"].contains(&line.trim_matches('"')))
            .map(String::from)
            .collect()
    };
    assert_eq!(answers(&first, ""), answers(&trace, "; "));
    assert!(answers(&first, "").starts_with(&answers(&said, "")) && said.lines().count() == 8, "{first}");
    for expected in ["(cost 2)", " (/ 7 2))", "(minmax 4)", "(<= x (to_real 0))"] {
        assert!(first.contains(expected), "{expected} is not in {first}");
    }
    assert_eq!(replay("trace.smt2.1"), "unsat\n");
}

#[test]
fn the_static_library_goes_into_a_shared_one() {
    Client::compile("tests/clients/tour.c").link(Linkage::Static, &["-shared", "-Wl,--no-undefined"]);
}

#[test]
fn the_readme_shows_a_program_that_works() {
    let [readme, source] =
        ["README.md", "examples/minimal.c"].map(|path| fs::read_to_string(in_project(path)).unwrap());
    assert!(readme.contains(&source));
    assert_eq!(
        run(&mut Command::new(Client::compile("examples/minimal.c").link(Linkage::Shared, &[]))),
        "7/3\n"
    );
}

#[test]
fn the_strip_packing_example_solves_draws_and_explains_bad_input() {
    let client = Client::compile("examples/strip_packing.c");
    let program = client.link(Linkage::Shared, &[]);
    let solve = |problem: &str| {
        fs::write(client.directory.path().join("in.txt"), problem).unwrap();
        let output = Command::new(&program)
            .args(["in.txt", "out.svg"])
            .current_dir(&client.directory)
            .output()
            .unwrap();
        (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };

    let (status, said) = solve("\u{feff}4 # high\r\n3 2\r\n2.5 2\r\n1 4");
    assert!(status == Some(0) && said.starts_with("3 rectangles fit a strip of length 4,"), "{said}");
    let picture = fs::read_to_string(client.directory.path().join("out.svg")).unwrap();
    assert_eq!(picture.matches("&#215;").count(), 3);

    for (problem, cause) in [
        ("", "height"),
        ("4 3", "no height"),
        ("4 x 1", "not a number"),
        ("4 1 5", "higher"),
        ("4 0 1", "positive"),
    ] {
        let (status, said) = solve(problem);
        assert!(status == Some(1) && said.contains(cause), "{problem}: {said}");
    }
}

#[test]
fn the_model_checker_proves_refutes_and_finds_the_least_delay() {
    let client = Client::compile("examples/fischer.cpp");
    let program = client.link(Linkage::Shared, &[]);
    for (delay, verdict) in [("3.9", ", safe: "), ("4", ", unsafe: two processes collide after 6 steps")] {
        let said = run(Command::new(&program).args(["2", delay]));
        assert!(said.contains(verdict) && said.ends_with("least delay that lets two collide: 4\n"), "{said}");
    }
    let refused = Command::new(&program).args(["2", "soon"]).output().unwrap();
    assert!(!refused.status.success() && String::from_utf8_lossy(&refused.stderr).contains("not a number"));
}
