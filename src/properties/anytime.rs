//! Searches that end early: interruptions, conflict limits and abort thresholds.
//!
//! Whatever the answer, the judge checks that the bounds enclose the optimum and that the best model
//! satisfies the assertions, in each report of progress too.

use super::harness::{
    CONFIGURATIONS, Constants, Generator, Oracle, Script, Settings, Step, Tally, rounds, survey,
};
use crate::solver::{Objective, Sense};

/// A problem that takes a few steps to optimize, with objectives of a kind that the seed chooses.
fn problem(seed: u64, priority: &str) -> Generator {
    let mut generator = Generator::new(seed, 3, 4);
    generator.constants = Constants::Whole(9);
    generator.general_rows = generator.pick(&[0, 0, 50]);
    generator.prioritize(priority);
    generator.assert_box(12);
    for _ in 0..2 {
        let (intervals, clause) = (generator.forbidden_intervals(), generator.clause(2));
        generator.steps.extend([Step::Assert(intervals), Step::Assert(clause)]);
    }
    for index in 0..if priority == "box" { 1 + seed % 2 } else { 2 } {
        // A Pareto front must be finite.
        match generator.rng.u8(..if priority == "par" { 2 } else { 5 }) {
            0 => generator.add_pseudo_boolean_objective(3),
            1 => {
                let group = generator.declare(&format!("group{index}"), generator.store.real_sort());
                generator.add_softs(4, group);
                generator.steps.push(Step::Optimize(Objective::new(Sense::Minimize, group)));
            }
            _ => generator.add_objective(),
        }
    }
    generator
}

fn followed_by(script: &Script, steps: impl IntoIterator<Item = Step>) -> Script {
    let mut longer = script.clone();
    longer.steps.extend(steps);
    longer
}

/// Interrupts at the first poll, then at the second, and so on until the search gets through. Each time
/// it is resumed; one time in three, a change comes first, which discards the interrupted run.
fn interrupt_at_every_poll(priority: &str) -> Tally {
    let mut tally = Tally::default();
    for seed in rounds(12) {
        let mut generator = problem(seed, priority);
        let (script, assumptions, change) =
            (generator.script(), generator.assumptions(), generator.clause(3));
        let engine = generator.pick(&["omt", "maxres"]);
        let settings =
            CONFIGURATIONS.map(|pair| Settings::configuration(pair).with("opt.maxsmt_engine", engine));
        let mut trial = tally.trial(seed, &script, &Oracle);
        for poll in 0.. {
            let interrupted = trial.tally.count("interrupted");
            let stopped = followed_by(&script, [Step::Interrupt(assumptions.clone(), poll)]);
            trial.judge(&followed_by(&stopped, [Step::Exhaust(assumptions.clone())]), &settings);
            if poll % 3 == 0 {
                trial.judge(
                    &followed_by(&stopped, [Step::Assert(change), Step::Check(Vec::new())]),
                    &settings,
                );
            }
            if trial.tally.count("interrupted") == interrupted {
                break;
            }
        }
    }
    tally
}

#[test]
fn boxed_searches_survive_an_interruption_at_every_poll() {
    interrupt_at_every_poll("box").expect(&["nothing found", "partial", "attained"]);
}

#[test]
fn lexicographic_searches_survive_an_interruption_at_every_poll() {
    interrupt_at_every_poll("lex").expect(&["nothing found", "partial", "attained"]);
}

#[test]
fn pareto_searches_survive_an_interruption_at_every_poll() {
    interrupt_at_every_poll("par").expect(&["interrupted", "later Pareto points"]);
}

fn any_priority(seed: u64) -> &'static str {
    ["box", "box", "lex", "par"][seed as usize / 2 % 4]
}

#[test]
fn repeated_interruptions_keep_the_results_honest() {
    let tally = survey(60, &Oracle, |seed| {
        let mut generator = problem(seed, any_priority(seed));
        let mut assumptions = generator.assumptions();
        for _ in 0..12 {
            match generator.rng.u8(..16) {
                0 => assumptions = generator.assumptions(),
                1 | 5 | 6 => generator.steps.push(Step::Set("opt.schema", "offline".to_owned())),
                2 | 7 | 8 => generator.steps.push(Step::Set("opt.schema", "inline".to_owned())),
                3 => generator.steps.push(Step::Set("opt.maxsmt_engine", "maxres".to_owned())),
                4 => generator.steps.push(Step::Set("opt.maxsmt_engine", "omt".to_owned())),
                _ => {}
            }
            generator.steps.push(Step::Interrupt(assumptions.clone(), generator.rng.u64(..8)));
        }
        generator.steps.push(Step::Exhaust(assumptions));
        generator
    });
    tally.expect(&["partial", "attained", "later Pareto points"]);
}

#[test]
fn conflict_limits_keep_the_results_honest() {
    let tally = survey(60, &Oracle, |seed| {
        let mut generator = problem(seed, any_priority(seed));
        for limit in [1, 1, 2, 3, 0] {
            generator.steps.extend([Step::Set("conflict_limit", limit.to_string()), Step::Check(Vec::new())]);
        }
        generator
    });
    tally.expect(&["limited", "partial", "attained"]);
}

#[test]
fn abort_thresholds_bound_the_gap() {
    let tally = survey(100, &Oracle, |seed| {
        let mut generator = problem(seed, ["box", "lex"][seed as usize / 2 % 2]);
        for (name, value) in [("opt.abort_interval", "6"), ("opt.abort_tolerance", "1/2")] {
            let set = |value: &str| Step::Set(name, value.to_owned());
            generator.steps.extend([set(value), Step::Check(Vec::new()), set("0")]);
        }
        generator.steps.push(Step::Check(Vec::new()));
        generator
    });
    tally.expect(&["approximate", "attained"]);
}
