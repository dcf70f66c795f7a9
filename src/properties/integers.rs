//! Integers, alone and mixed with reals. Unbounded ones are left to `tests/differential`.

use super::harness::{Constants, Generator, Oracle, PlainSolver, Step, survey};
use crate::num::Rational;
use crate::term::Term;

impl Generator {
    /// Adds an arithmetic leaf that lies between `-size` and `size`.
    pub fn add_bounded(&mut self, leaf: Term, size: i64) {
        self.numbers.push(leaf);
        self.domains.push(self.between(-size, leaf, size));
    }

    pub fn add_integers(&mut self, count: usize, size: i64) {
        for integer in self.declare_several("n", count, self.store.int_sort()) {
            self.add_bounded(integer, size);
        }
    }

    fn add_integer_operator(&mut self) {
        let (argument, modulus) = (self.sum(), Rational::from(self.rng.i64(1..6)));
        let divisor = self.store.number(if self.rng.u8(..3) == 0 { -&modulus } else { modulus.clone() });
        let (store, whole) = (&self.store, self.store.floor(argument).unwrap());
        match self.rng.u8(..6) {
            0 => self.numbers.push(store.int_div(whole, divisor).unwrap()),
            1 => self.numbers.push(store.int_mod(whole, divisor).unwrap()),
            2 => self.numbers.push(store.abs(argument).unwrap()),
            3 => self.numbers.push(whole),
            4 => self.propositions.push(store.eq(whole, argument).unwrap()),
            _ => self.propositions.push(store.mod_congruence(&modulus, whole, divisor).unwrap()),
        }
    }
}

fn integers(seed: u64, reals: usize, general_rows: u8) -> Generator {
    let mut generator = Generator::new(seed, reals, 1);
    generator.constants = generator.pick(&[Constants::Whole(4), Constants::Whole(11), Constants::Fractions]);
    (generator.general_rows, generator.choices) = (general_rows, generator.pick(&[0, 0, 15]));
    generator.add_integers(3, 5);
    generator
}

fn wandering(mut generator: Generator) -> Generator {
    let priority = generator.pick(&["box", "lex"]);
    generator.prioritize(priority);
    generator.wander(4, 5, &mut |generator| {
        (0..generator.pick(&[1, 1, 2])).for_each(|_| generator.add_objective());
    });
    generator
}

#[test]
fn integer_differences_match_brute_force() {
    let tally = survey(80, &Oracle, |seed| wandering(integers(seed, 0, 0)));
    tally.expect(&["dense", "sparse", "simplex", "attained", "infeasible"]);
}

#[test]
fn integer_rows_match_brute_force() {
    survey(80, &Oracle, |seed| wandering(integers(seed, 0, 80))).expect(&[
        "integer_branches",
        "attained",
        "unsat",
    ]);
}

#[test]
fn integer_equations_match_brute_force() {
    let tally = survey(80, &Oracle, |seed| {
        let mut generator = integers(seed, seed as usize % 3, 100);
        for _ in 0..generator.rng.u8(1..3) {
            let (sum, numeral) = (generator.sum(), generator.numeral());
            let equation = Step::Assert(generator.store.eq(sum, numeral).unwrap());
            generator.steps.extend([Step::Push, equation].into_iter().skip(generator.rng.usize(..2)));
        }
        wandering(generator)
    });
    tally.expect(&["attained", "unsat"]);
}

#[test]
fn integers_mixed_with_reals_match_brute_force() {
    let tally = survey(60, &Oracle, |seed| wandering(integers(seed, 2, (seed % 2) as u8 * 60)));
    tally.expect(&["integer_branches", "attained", "strict", "unbounded"]);
}

#[test]
fn integers_with_huge_coefficients_match_brute_force() {
    let tally = survey(25, &Oracle, |seed| {
        let mut generator = integers(seed, seed as usize % 2, 50);
        generator.constants = Constants::Extreme;
        wandering(generator)
    });
    tally.expect(&["attained", "unsat"]);
}

#[test]
fn division_and_rounding_match_brute_force() {
    let tally = survey(80, &Oracle, |seed| {
        let mut generator = Generator::new(seed, 0, 0);
        (generator.general_rows, generator.choices) = (25, generator.pick(&[0, 0, 15]));
        generator.add_integers(2, 4);
        if generator.rng.bool() {
            generator.add_bounded(generator.declare("x", generator.store.real_sort()), 3);
        }
        (0..2).for_each(|_| generator.add_integer_operator());
        wandering(generator)
    });
    tally.expect(&["attained", "strict", "integer_branches"]);
}

#[test]
fn integer_pareto_fronts_are_found_whole() {
    let tally = survey(40, &Oracle, |seed| {
        let mut generator = Generator::new(seed, 0, 1);
        generator.general_rows = generator.pick(&[0, 60]);
        generator.add_integers(3, 2);
        generator.prioritize("par");
        generator.assert_several(2);
        generator.add_objectives();
        let assumptions = generator.assumptions();
        generator.steps.push(Step::Exhaust(assumptions));
        generator
    });
    tally.expect(&["later Pareto points"]);
}

#[test]
fn integer_techniques_match_plain_branching_on_larger_problems() {
    let tally = survey(50, &PlainSolver, |seed| {
        let mut generator = Generator::new(seed, seed as usize % 3, 2);
        (generator.constants, generator.general_rows) = (Constants::Whole(17), generator.pick(&[0, 50, 100]));
        generator.add_integers(6, 20);
        generator.assert_several(6);
        wandering(generator)
    });
    tally.expect(&["attained", "integer_branches"]);
}
