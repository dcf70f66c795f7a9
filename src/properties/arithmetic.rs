//! Linear rational arithmetic with one objective, on each engine.

use super::harness::{Constants, Generator, Oracle, PlainSolver, Step, survey};

const ALL_RESULTS: &[&str] = &["sat", "unsat", "attained", "strict", "unbounded", "infeasible"];

fn small(seed: u64, constants: Constants, general_rows: u8, choices: u8) -> Generator {
    let mut generator = Generator::new(seed, 3 + usize::from(general_rows == 0), 2);
    (generator.constants, generator.general_rows, generator.choices) = (constants, general_rows, choices);
    if generator.chance(60) {
        generator.assert_box(8);
    }
    generator.wander(6, 5, &mut Generator::add_objective);
    generator
}

#[test]
fn differences_match_brute_force() {
    let constants = |seed| if seed % 3 == 0 { Constants::Fractions } else { Constants::Whole(4) };
    let tally = survey(180, &Oracle, |seed| small(seed, constants(seed), 0, 0));
    tally.expect(ALL_RESULTS);
    tally.expect(&[
        "dense",
        "sparse",
        "simplex",
        "binary_steps",
        "assertions outside cores",
        "assumptions not to blame",
    ]);
}

#[test]
fn general_rows_match_brute_force() {
    let tally = survey(120, &Oracle, |seed| small(seed, Constants::Fractions, 60, 0));
    tally.expect(ALL_RESULTS);
    tally.expect(&["simplex", "pivots"]);
}

#[test]
fn a_late_general_row_moves_a_graph_to_the_simplex() {
    let tally = survey(120, &Oracle, |seed| small(seed, Constants::Whole(4), 8, 0));
    tally.expect(&["dense to simplex", "sparse to simplex"]);
}

#[test]
fn choices_match_brute_force() {
    let tally = survey(150, &Oracle, |seed| small(seed, Constants::Whole(4), (seed % 2) as u8 * 30, 25));
    tally.expect(ALL_RESULTS);
}

#[test]
fn huge_and_tiny_constants_match_brute_force() {
    let tally = survey(75, &Oracle, |seed| small(seed, Constants::Extreme, u8::from(seed % 4 == 0) * 30, 5));
    tally.expect(&["dense", "sparse", "simplex", "dense to simplex"]);
}

#[test]
fn substitution_matches_brute_force() {
    let tally = survey(150, &Oracle, |seed| {
        let mut generator = Generator::new(seed, 5, 2);
        (generator.general_rows, generator.choices) = (20, 15);
        for _ in 0..generator.rng.u8(2..5) {
            let equation = generator.equation();
            generator.steps.push(Step::Assert(equation));
            if generator.chance(25) {
                let assumptions = generator.assumptions();
                generator.steps.push(Step::Check(assumptions));
            }
        }
        generator.wander(3, 4, &mut Generator::add_objective);
        generator
    });
    tally.expect(ALL_RESULTS);
}

#[test]
fn forbidden_intervals_match_brute_force() {
    let tally = survey(120, &Oracle, |seed| {
        let mut generator = Generator::new(seed, 2, 1);
        for _ in 0..3 {
            let intervals = generator.forbidden_intervals();
            generator
                .steps
                .extend([Step::Assert(intervals), Step::Push].into_iter().take(generator.rng.usize(1..3)));
        }
        generator.wander(5, 3, &mut Generator::add_objective);
        generator
    });
    tally.expect(ALL_RESULTS);
}

#[test]
fn options_may_change_between_checks() {
    let changes = [
        ("opt.schema", ["inline", "offline"]),
        ("opt.strategy", ["bin", "ada"]),
        ("theory.la.engine", ["auto", "simplex"]),
        ("unsat_core_generation", ["true", "false"]),
        ("preprocessor.substitution", ["true", "false"]),
    ];
    let tally = survey(45, &Oracle, |seed| {
        let mut generator = Generator::new(seed, 3, 2);
        generator.wander(8, 5, &mut |generator| {
            let (name, values) = generator.pick(&changes);
            let value = generator.pick(&values).to_owned();
            generator.steps.push(Step::Set(name, value));
            generator.add_objective();
        });
        generator
    });
    tally.expect(&["simplex to dense", "dense to simplex"]);
}

/// Only a rebuilt engine goes back from the simplex to a graph.
#[test]
fn long_runs_of_scopes_survive_rebuilds() {
    let tally = survey(1, &Oracle, |seed| {
        let mut generator = Generator::new(seed, 3, 2);
        generator.constants = Constants::Whole(400);
        generator.assert_box(500);
        generator.steps.push(Step::Push);
        let clause = generator.clause(3);
        generator.steps.push(Step::Assert(clause));
        for stretch in 0..120 {
            generator.general_rows = if stretch % 50 == 1 { 50 } else { 0 };
            generator.forget();
            generator.steps.push(Step::Push);
            generator.wander(5, 4, &mut Generator::add_objective);
            generator.steps.push(Step::Pop);
        }
        generator
    });
    tally.expect(&["simplex to dense"]);
}

fn large(seed: u64, variables: usize, general_rows: u8) -> Generator {
    let mut generator = Generator::new(seed, variables, 3);
    (generator.constants, generator.general_rows) = (Constants::Whole(20), general_rows);
    generator.choices = generator.pick(&[0, 0, 4]);
    generator.assert_box(40);
    for _ in 0..variables * 3 {
        let length = generator.rng.usize(2..4);
        let clause = generator.clause(length);
        generator.steps.push(Step::Assert(clause));
    }
    generator.wander(4, variables, &mut Generator::add_objective);
    generator
}

#[test]
fn graphs_match_the_simplex_on_larger_problems() {
    let tally = survey(75, &PlainSolver, |seed| large(seed, 8 + seed as usize % 20, 0));
    tally.expect(&["dense", "sparse", "sat", "unsat", "attained", "strict", "tightenings"]);
}

#[test]
fn the_tuned_simplex_matches_the_plain_one_on_larger_problems() {
    let tally = survey(45, &PlainSolver, |seed| large(seed, 6 + seed as usize % 5, 30));
    tally.expect(&["sat", "attained", "strict", "pivots"]);
}

/// The encoder spells a long sum out only where it is used, through the prefixes that it shares.
#[test]
fn long_shared_sums_match_brute_force() {
    let tally = survey(20, &Oracle, |seed| {
        let mut generator = Generator::new(seed, 11, 1);
        generator.choices = generator.pick(&[0, 8]);
        let mut sums = vec![generator.numbers[0]];
        for variable in generator.numbers.clone() {
            let (other, last) = (
                if generator.rng.bool() { generator.pick(&sums) } else { generator.leaf() },
                sums[sums.len() - 1],
            );
            let longer = generator.store.plus(last, variable).unwrap();
            sums.push(if generator.chance(25) {
                generator.store.minus(longer, other).unwrap()
            } else {
                longer
            });
        }
        generator.numbers = sums.split_off(sums.len() - 3);
        generator.assert_box(8);
        generator.wander(4, 4, &mut Generator::add_objective);
        generator
    });
    tally.expect(&["attained", "unsat"]);
}
