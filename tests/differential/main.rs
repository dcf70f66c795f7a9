//! Holds the program's optima against a plain SMT solver, on random problems over all theories.
//!
//! Each optimum gets the check of Sebastiani and Tomasi: the peer must find nothing better, and must
//! find the value itself, or one very near it if it is only approached.

mod answer;
mod problem;
mod process;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::error::Error;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use answer::{Answer, Optimum, answers};
use lexopt::prelude::*;
use num_rational::BigRational;
use num_traits::Signed;
use problem::{COLOURS, MODULI, Problem};

const USAGE: &str = "\
usage: cargo test --release --test differential -- PEER [options]

PEER is the command of an SMT solver, such as yices-smt2. It gets a file as its last argument.

  --count N           how many problems (1000)
  --first SEED        the seed of the first (0)
  --limit SECONDS     CPU time for each run (5)
  --constant-arrays   also generate constant arrays, which not every peer reads

Problems take turns among the six configurations. The script of each failure is printed.";

const PROGRAM: &str = env!("CARGO_BIN_EXE_infimum");

/// How near the peer must come to a strict optimum, and how far it must go for an infinite one.
const NEAR: &str = "(/ 1.0 1000000000000000.0)";
const FAR: &str = "(- 1000000000000000.0)";

struct Arguments {
    peer: String,
    count: u64,
    first: u64,
    limit: u64,
    constant_arrays: bool,
}

enum Failure {
    Wrong(String),
    /// The program ran out of time, or said `unknown`.
    Unanswered,
    /// The peer did.
    Unchecked,
    Io(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

fn real(value: &BigRational) -> String {
    let size = format!("(/ {}.0 {}.0)", value.numer().abs(), value.denom());
    if value.is_negative() { format!("(- {size})") } else { size }
}

fn script(problem: &Problem, seed: u64) -> String {
    let (schema, strategy) =
        (["inline", "offline"][seed as usize % 2], ["lin", "bin", "ada"][seed as usize % 3]);
    let priority = if problem.is_lexicographic { "lex" } else { "box" };
    let options = [
        ("opt.schema", schema),
        ("opt.strategy", strategy),
        ("opt.priority", priority),
        ("debug.check_models", "true"),
    ];
    let mut script: String =
        options.map(|(name, value)| format!("(set-option :config {name}={value})\n")).concat();
    script += &format!(
        "(declare-sort U 0)\n(declare-datatype Colour (({})))\n{}",
        COLOURS.join(") ("),
        problem.body
    );
    for objective in &problem.objectives {
        script +=
            &format!("({} {})\n", if objective.maximize { "maximize" } else { "minimize" }, objective.term);
    }
    script + "(check-sat)\n(get-objectives)\n"
}

struct Examiner<'a> {
    arguments: &'a Arguments,
    file: &'a Path,
    /// The most CPU seconds and bytes that the program has needed for one problem.
    worst: Cell<(f64, u64)>,
}

impl Examiner<'_> {
    fn solve(&self, command: &str, script: &str) -> Result<Answer, Failure> {
        std::fs::write(self.file, script)?;
        let run = process::run(command, self.file, self.arguments.limit)?;
        if command == PROGRAM {
            let (seconds, bytes) = self.worst.get();
            self.worst.set((seconds.max(run.cpu_seconds), bytes.max(run.peak_bytes)));
        }
        match (answers(&run.output).pop(), run.signal) {
            _ if run.ran_out_of_time() => Ok(Answer::Unknown),
            (Some(Answer::Unsat), None) if run.output.starts_with("unsat") => Ok(Answer::Unsat),
            (Some(answer), None) if !run.output.contains("(error") => Ok(answer),
            (_, signal) => {
                Err(Failure::Wrong(format!("`{command}` failed (signal {signal:?}): {}", run.output.trim())))
            }
        }
    }

    /// Not every peer has datatypes, so the four colours are the vectors of two bits. Nor has each
    /// `divisible`, so that is defined.
    fn expect(&self, problem: &Problem, conditions: &[String], is_satisfiable: bool) -> Result<(), Failure> {
        let mut script =
            "(set-logic ALL)\n(declare-sort U 0)\n(define-sort Colour () (_ BitVec 2))\n".to_owned();
        script.extend(
            COLOURS.iter().enumerate().map(|(i, name)| format!("(define-fun {name} () Colour #b{i:02b})\n")),
        );
        let mut body = problem.body.clone();
        for modulus in MODULI {
            script += &format!("(define-fun divisible_{modulus} ((n Int)) Bool (= (mod n {modulus}) 0))\n");
            body = body.replace(&format!("(_ divisible {modulus})"), &format!("divisible_{modulus}"));
        }
        script += &body;
        script.extend(conditions.iter().map(|condition| format!("(assert {condition})\n")));
        match (self.solve(&self.arguments.peer, &(script + "(check-sat)\n")), is_satisfiable) {
            (Ok(Answer::Sat(_)), true) | (Ok(Answer::Unsat), false) => Ok(()),
            (Ok(Answer::Unknown) | Err(Failure::Wrong(_)), _) => Err(Failure::Unchecked),
            (Ok(answer), _) => Err(Failure::Wrong(format!("the peer says {answer:?} given {conditions:?}"))),
            (Err(failure), _) => Err(failure),
        }
    }

    /// Gives the kind of the first objective's result.
    fn examine(&self, problem: &Problem, script: &str) -> Result<&'static str, Failure> {
        let optima = match self.solve(PROGRAM, script)? {
            Answer::Unknown => return Err(Failure::Unanswered),
            Answer::Unsat => return self.expect(problem, &[], false).map(|()| "unsat"),
            Answer::Sat(optima) => optima.into_iter().flatten().collect::<Vec<Optimum>>(),
        };
        if optima.len() != problem.objectives.len() {
            return Err(Failure::Wrong("an objective has no value".to_owned()));
        }
        let (mut held, mut kinds) = (Vec::new(), Vec::new());
        for (objective, optimum) in problem.objectives.iter().zip(optima) {
            let term = if objective.is_integer {
                format!("(to_real {})", objective.term)
            } else {
                objective.term.clone()
            };
            let (cost, least) =
                if objective.maximize { (format!("(- {term})"), optimum.negated()) } else { (term, optimum) };
            let value = real(&least.value);
            let (kind, better, reached) = match (least.infinity, least.epsilon) {
                (-1, _) => ("unbounded", None, format!("(< {cost} {FAR})")),
                (0, 0) => ("attained", Some(format!("(< {cost} {value})")), format!("(= {cost} {value})")),
                (0, 1) => {
                    ("strict", Some(format!("(<= {cost} {value})")), format!("(< {cost} (+ {value} {NEAR}))"))
                }
                _ => return Err(Failure::Wrong(format!("{least:?} cannot be a minimum"))),
            };
            better.map(|better| self.expect(problem, &[&held[..], &[better]].concat(), false)).transpose()?;
            self.expect(problem, &[held.clone(), vec![reached.clone()]].concat(), true)?;
            kinds.push(kind);
            // What follows a strict or unbounded objective depends on the value that stands in for it.
            match (problem.is_lexicographic, kind) {
                (true, "attained") => held.push(reached),
                (true, _) => break,
                (false, _) => {}
            }
        }
        Ok(kinds[0])
    }
}

fn parse_arguments() -> Result<Arguments, lexopt::Error> {
    let mut arguments =
        Arguments { peer: String::new(), count: 1000, first: 0, limit: 5, constant_arrays: false };
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("count") => arguments.count = parser.value()?.parse()?,
            Long("first") => arguments.first = parser.value()?.parse()?,
            Long("limit") => arguments.limit = parser.value()?.parse()?,
            Long("constant-arrays") => arguments.constant_arrays = true,
            Value(peer) if arguments.peer.is_empty() => arguments.peer = peer.string()?,
            _ => return Err(argument.unexpected()),
        }
    }
    if arguments.peer.is_empty() { Err("no peer is named".into()) } else { Ok(arguments) }
}

/// Whether no answer was wrong or missing, and the peer checked at least nineteen in twenty.
fn run(arguments: &Arguments) -> Result<bool, Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let examiner = Examiner { arguments, file: &folder.path().join("problem.smt2"), worst: Cell::default() };
    let mut counts: BTreeMap<&str, u64> = BTreeMap::new();
    for seed in arguments.first..arguments.first + arguments.count {
        let problem = Problem::generate(seed, arguments.constant_arrays);
        let script = script(&problem, seed);
        let (kind, complaint) = match examiner.examine(&problem, &script) {
            Ok(kind) => (kind, None),
            Err(Failure::Wrong(reason)) => ("wrong", Some(format!("{reason}\n{script}"))),
            Err(Failure::Unanswered) => ("unanswered", Some(format!("no answer\n{script}"))),
            Err(Failure::Unchecked) => ("unchecked", Some("the peer gave no answer".to_owned())),
            Err(Failure::Io(error)) => return Err(error.into()),
        };
        complaint.into_iter().for_each(|complaint| println!("; seed {seed}: {complaint}"));
        *counts.entry(kind).or_default() += 1;
    }
    let [wrong, unanswered, unchecked] =
        ["wrong", "unanswered", "unchecked"].map(|kind| counts.remove(kind).unwrap_or(0));
    println!("{} of {} agree: {counts:?}", counts.values().sum::<u64>(), arguments.count);
    println!("{wrong} wrong, {unanswered} unanswered, {unchecked} that the peer could not check");
    let (seconds, bytes) = examiner.worst.get();
    println!("the program needed at most {seconds:.3} s and {:.1} MB", bytes as f64 / 1e6);
    Ok(wrong + unanswered == 0 && unchecked * 20 <= arguments.count)
}

fn main() -> ExitCode {
    let arguments = parse_arguments().map_err(|error| format!("{error}\n\n{USAGE}").into());
    match arguments.and_then(|arguments| run(&arguments)) {
        Ok(true) => return ExitCode::SUCCESS,
        Ok(false) => {}
        Err(error) => eprintln!("differential: {error}"),
    }
    ExitCode::FAILURE
}
