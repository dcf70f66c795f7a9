//! Several objectives, and soft constraints.

use super::harness::{
    Constants, Generator, Oracle, PlainSolver, Referee, Settings, Step, Tally, rounds, survey,
};
use crate::num::Rational;
use crate::solver::{Goal, Objective, Sense};
use crate::term::Term;

const ALL_KINDS: &[&str] = &["attained", "strict", "unbounded", "infeasible", "dense", "simplex"];

impl Generator {
    pub fn prioritize(&mut self, priority: &str) {
        self.steps.push(Step::Set("opt.priority", priority.to_owned()));
    }

    pub fn add_objectives(&mut self) {
        (0..self.rng.u8(2..5)).for_each(|_| self.add_objective());
    }

    /// Of either sign or zero, and often the same.
    fn weight(&mut self) -> Rational {
        if self.rng.bool() { self.rng.i64(1..3).into() } else { self.rational() }
    }

    pub fn add_softs(&mut self, count: usize, group: Term) {
        for _ in 0..count {
            let formula = if self.rng.bool() { self.literal() } else { self.formula(1) };
            let weight = self.weight();
            self.steps.push(Step::Soft { formula, weight, group });
        }
    }

    /// A weighted sum of formulas, which has finitely many values.
    pub fn pseudo_boolean(&mut self, length: usize) -> Term {
        (0..length).fold(self.store.number(Rational::ZERO), |sum, _| {
            let (condition, then) = (self.literal(), self.numeral());
            let otherwise = if self.chance(70) { self.store.number(Rational::ZERO) } else { self.numeral() };
            self.store.plus(sum, self.store.ite(condition, then, otherwise).unwrap()).unwrap()
        })
    }

    pub fn add_pseudo_boolean_objective(&mut self, length: usize) {
        let sum = self.pseudo_boolean(length);
        let objective = self.objective_on(sum);
        self.steps.push(Step::Optimize(objective));
    }
}

fn mixed(seed: u64, priority: &str) -> Generator {
    let mut generator = Generator::new(seed, 3, 2);
    (generator.general_rows, generator.choices) = (generator.pick(&[0, 0, 40]), generator.pick(&[0, 0, 15]));
    generator.prioritize(priority);
    if generator.chance(70) {
        generator.assert_box(6);
    }
    generator
}

fn with_several_objectives(priority: &str) -> Tally {
    survey(100, &Oracle, |seed| {
        let mut generator = mixed(seed, priority);
        generator.wander(4, 5, &mut Generator::add_objectives);
        generator
    })
}

#[test]
fn boxed_objectives_match_brute_force() {
    with_several_objectives("box").expect(ALL_KINDS);
}

#[test]
fn lexicographic_objectives_match_brute_force() {
    with_several_objectives("lex").expect(ALL_KINDS);
}

#[test]
fn points_of_continuous_pareto_fronts_are_undominated() {
    with_several_objectives("par").expect(&["first Pareto points", "later Pareto points", "unsat"]);
}

#[test]
fn objectives_stay_while_scopes_come_and_go() {
    let tally = survey(60, &Oracle, |seed| {
        let mut generator = mixed(seed, ["box", "lex"][seed as usize % 2]);
        generator.add_objective();
        generator.wander(5, 5, &mut Generator::add_objective);
        generator
    });
    tally.expect(&["attained", "strict", "infeasible"]);
}

#[test]
fn finite_pareto_fronts_are_found_whole() {
    let tally = survey(80, &Oracle, |seed| {
        let mut generator = Generator::new(seed, 2 * (seed as usize % 2), 6);
        generator.prioritize("par");
        generator.assert_several(1);
        (0..generator.rng.u8(2..5)).for_each(|_| generator.add_pseudo_boolean_objective(5));
        for _ in 0..2 {
            let (assumptions, assertion) = (generator.assumptions(), generator.assertion());
            let steps =
                [Step::Check(assumptions.clone()), Step::Exhaust(assumptions), Step::Check(Vec::new())];
            generator.steps.extend(steps.into_iter().chain([Step::Push, Step::Assert(assertion)]));
        }
        generator.steps.extend([Step::Pop, Step::Exhaust(Vec::new())]);
        generator
    });
    tally.expect(&["later Pareto points", "unsat"]);
}

#[test]
fn minmax_and_maxmin_match_brute_force() {
    let tally = survey(70, &Oracle, |seed| {
        let mut generator = mixed(seed, ["box", "lex"][seed as usize % 2]);
        generator.wander(3, 4, &mut |generator| {
            for _ in 0..generator.rng.u8(1..3) {
                let terms: Vec<Term> = (0..generator.rng.u8(1..4)).map(|_| generator.sum()).collect();
                let objective = generator.objective_on(terms[0]);
                let goal = if objective.sense == Sense::Minimize {
                    Goal::Largest(terms)
                } else {
                    Goal::Smallest(terms)
                };
                generator.steps.push(Step::Optimize(Objective { goal, ..objective }));
            }
        });
        generator
    });
    tally.expect(&["attained", "strict", "unbounded", "infeasible"]);
}

#[test]
fn names_of_objectives_may_be_constrained_and_reused() {
    let tally = survey(80, &Oracle, |seed| {
        let mut generator = mixed(seed, ["box", "lex"][seed as usize % 2]);
        let names = generator.declare_several("name", 2, generator.store.real_sort());
        generator.wander(3, 4, &mut |generator| {
            for &name in &names {
                let objective = Objective { name: Some(name), ..generator.objective() };
                generator.steps.push(Step::Optimize(objective));
                generator.forget();
                generator.numbers.push(name);
            }
            let count = generator.rng.usize(..2);
            generator.assert_several(count);
            generator.numbers.truncate(3);
            generator.forget();
        });
        generator
    });
    tally.expect(&["attained", "strict", "unbounded"]);
}

/// Every configuration with each MaxSMT engine.
fn survey_engines(count: u64, referee: &dyn Referee, build: impl Fn(u64) -> Generator) -> Tally {
    let mut tally = Tally::default();
    for seed in rounds(count) {
        let mut generator = build(seed);
        let engines = ["auto", "omt", "maxres"].into_iter().cycle();
        let variety = Settings::variety(&mut generator.rng).into_iter().zip(engines);
        let settings: Vec<Settings> =
            variety.map(|(rest, engine)| rest.with("opt.maxsmt_engine", engine)).collect();
        tally.judge(seed, &generator.script(), &settings, referee);
    }
    tally
}

#[test]
fn soft_groups_match_brute_force() {
    let tally = survey_engines(120, &Oracle, |seed| {
        let mut generator = Generator::new(seed, 2 * (seed as usize % 2), 5);
        generator.constants =
            generator.pick(&[Constants::Whole(5), Constants::Fractions, Constants::Extreme]);
        let priority = generator.pick(&["box", "lex", "par"]);
        generator.prioritize(priority);
        let groups = generator.declare_several("group", 2, generator.store.real_sort());
        groups.iter().for_each(|&group| generator.add_softs(2, group));
        generator.wander(3, 4, &mut |generator| {
            for &group in &groups[..generator.rng.usize(1..3)] {
                generator.add_softs(3, group);
                let objective = generator.objective_on(group);
                generator.steps.push(Step::Optimize(objective));
            }
            generator.steps.extend((priority == "par").then(|| Step::Exhaust(Vec::new())));
        });
        generator
    });
    tally.expect(&["attained", "infeasible", "later Pareto points", "cores"]);
}

#[test]
fn soft_groups_may_be_constrained_and_combined() {
    let tally = survey_engines(80, &Oracle, |seed| {
        let mut generator = Generator::new(seed, 1, 4);
        let groups = generator.declare_several("group", 2, generator.store.real_sort());
        generator.general_rows = 30;
        generator.assert_box(5);
        groups.iter().for_each(|&group| generator.add_softs(3, group));
        // Made before the groups join the vocabulary, so that no soft formula mentions one.
        groups.iter().for_each(|&group| generator.add_softs(1, group));
        let spare = generator.steps.split_off(generator.steps.len() - groups.len());
        generator.numbers.extend(&groups);
        generator.wander(4, 3, &mut |generator| {
            let soft = spare[generator.rng.usize(..spare.len())].clone();
            generator.steps.push(soft);
            generator.add_objective();
        });
        generator
    });
    tally.expect(&["attained", "unsat"]);
}

#[test]
fn sums_of_choices_match_brute_force() {
    let tally = survey_engines(80, &Oracle, |seed| {
        let mut generator = Generator::new(seed, 2 * (seed as usize % 2), 6);
        generator.constants = generator.pick(&[Constants::Whole(9), Constants::Fractions]);
        generator.wander(3, 6, &mut |generator| {
            if generator.chance(30) {
                let (sum, limit) = (generator.pseudo_boolean(3), generator.numeral());
                let constraint = generator.compare(sum, limit);
                generator.steps.push(Step::Assert(constraint));
            }
            generator.add_pseudo_boolean_objective(6);
        });
        generator
    });
    tally.expect(&["attained", "infeasible", "cores"]);
}

#[test]
fn maxsmt_engines_agree_on_larger_problems() {
    let tally = survey_engines(30, &PlainSolver, |seed| {
        let mut generator = Generator::new(seed, 5 * (seed as usize % 2), 14);
        generator.constants = Constants::Whole(generator.pick(&[2, 9, 1000]));
        let group = generator.declare("group", generator.store.real_sort());
        generator.steps.push(Step::Optimize(Objective::new(Sense::Minimize, group)));
        for _ in 0..3 {
            for _ in 0..7 {
                let clause = generator.clause(3);
                generator.steps.push(Step::Assert(clause));
            }
            generator.add_softs(9, group);
            let assumptions = generator.assumptions();
            generator.steps.extend([Step::Check(assumptions), Step::Push]);
        }
        generator.steps.extend([Step::Pop, Step::Pop, Step::Check(Vec::new())]);
        generator
    });
    tally.expect(&["attained", "cores"]);
}

#[test]
fn several_objectives_match_the_plain_solver_on_larger_problems() {
    let tally = survey(40, &PlainSolver, |seed| {
        let mut generator = Generator::new(seed, 8, 3);
        (generator.constants, generator.general_rows) = (Constants::Whole(15), generator.pick(&[0, 0, 20]));
        generator.prioritize(["box", "box", "lex"][seed as usize % 3]);
        generator.assert_box(30);
        generator.assert_several(10);
        generator.wander(2, 6, &mut |generator| (0..2).for_each(|_| generator.add_objectives()));
        generator
    });
    tally.expect(&["attained", "strict", "unbounded"]);
}
