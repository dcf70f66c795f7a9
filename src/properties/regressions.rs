//! Problems with known optima: traps, and shrunk forms of faults that the random tests found.

use std::sync::Arc;

use super::harness::{CONFIGURATIONS, Referee, Script, Settings, Step, Tally};
use crate::format::{parse_script, parse_term};
use crate::num::Rational;
use crate::solver::{Extended, Objective, Sense};
use crate::term::{Store, Term};

/// Knows the least value of each cost.
struct Known(Vec<(Term, Extended)>);

impl Referee for Known {
    fn minimum(&self, _: &Arc<Store>, _: &[Term], cost: Term) -> Extended {
        self.0.iter().find(|known| known.0 == cost).expect("only the costs are asked about").1.clone()
    }
}

struct Case {
    script: Script,
    known: Known,
}

impl Case {
    /// `source` has declarations and assertions. It may use the reals x, y, z and the integers i, j, k.
    fn new(source: &str) -> Self {
        let constants =
            [("x", "Real"), ("y", "Real"), ("z", "Real"), ("i", "Int"), ("j", "Int"), ("k", "Int")];
        let source = constants.map(|(name, sort)| format!("(declare-const {name} {sort})")).concat() + source;
        let store = Store::new();
        let steps = parse_script(&store, source.as_bytes())
            .unwrap()
            .assertions
            .into_iter()
            .map(Step::Assert)
            .collect();
        Self { script: Script { steps, fixed: 0, store }, known: Known(Vec::new()) }
    }

    /// `least` is a number, a number and `+` if it is only approached, or `-oo`.
    fn minimize_below(mut self, cost: &str, upper: Option<&str>, least: &str) -> Self {
        let number = |text: &str| Rational::parse(text.as_bytes()).unwrap();
        let cost = parse_term(&self.script.store, cost.as_bytes()).unwrap();
        let objective = Objective { upper: upper.map(number), ..Objective::new(Sense::Minimize, cost) };
        self.script.steps.push(Step::Optimize(objective));
        let least = match least.strip_suffix('+') {
            Some(value) => Extended::Finite { value: number(value), epsilon: 1 },
            None if least == "-oo" => Extended::MinusInfinity,
            None => number(least).into(),
        };
        self.known.0.push((cost, least));
        self
    }

    fn minimize(self, cost: &str, least: &str) -> Self {
        self.minimize_below(cost, None, least)
    }

    fn then(mut self, steps: impl IntoIterator<Item = Step>) -> Self {
        self.script.steps.extend(steps);
        self
    }

    /// Checks in all six configurations, on each engine. The script is not shrunk.
    #[track_caller]
    fn check(mut self) {
        self.script.steps.push(Step::Check(Vec::new()));
        self.script.fixed = self.script.steps.len();
        for engine in ["auto", "sparse", "simplex"] {
            let settings =
                CONFIGURATIONS.map(|pair| Settings::configuration(pair).with("theory.la.engine", engine));
            Tally::default().judge(0, &self.script, &settings, &self.known);
        }
    }
}

fn set(name: &'static str, value: &str) -> Step {
    Step::Set(name, value.to_owned())
}

#[test]
fn a_stand_in_model_lies_within_the_users_range() {
    Case::new("").minimize_below("x", Some("-1e30"), "-oo").check();
    Case::new("(assert (> x 0))").minimize_below("x", Some("1e-30"), "0+").check();
}

#[test]
fn a_resumed_search_drops_its_unrefuted_pivot() {
    let cost =
        "(+ (ite (<= (- 7) (- x y)) 0 (- 2)) (ite (or (<= (- 7) (- x y)) (>= z 0)) 0 1) (ite (< y 1) 0 1))";
    for poll in 0..20 {
        Case::new("(assert (or (<= (- z y) (- 9)) (<= (- 7) (- x y))))")
            .minimize(cost, "-1")
            .then([set("opt.maxsmt_engine", "omt"), Step::Interrupt(Vec::new(), poll)])
            .check();
    }
}

#[test]
fn a_resumed_box_does_not_bind_one_objective_by_another() {
    for (poll, schema) in (0..20).flat_map(|poll| [(poll, "inline"), (poll, "offline")]) {
        Case::new("(assert (or (= x 3) (= x 1) (= x 5) (= x 0) (= x 9))) (assert (= (+ x y z) 0)) (assert (<= 0 z 1))")
            .minimize("x", "0")
            .minimize("y", "-10")
            .then([Step::Interrupt(Vec::new(), poll), set("opt.schema", schema)])
            .check();
    }
}

#[test]
fn unbounded_boxed_objectives_do_not_leapfrog() {
    Case::new("(assert (<= (- 6) y 6)) (assert (<= (- 6) z 6)) (assert (or (<= 3 (- y x)) (> y 1)))")
        .then([set("theory.la.pure_literal_filtering", "false")])
        .minimize("(- x y)", "-oo")
        .minimize("(- x z)", "-oo")
        .minimize("(- z x)", "-oo")
        .check();
}

#[test]
fn congruence_alone_makes_a_closed_bound_strict() {
    let function = "(declare-fun f (Real) Real) (assert (>= x 0)) (assert (distinct (f x) (f 0)))";
    Case::new(function).minimize("x", "0+").check();
    let array = "(declare-const a (Array Real Bool)) (assert (<= x 5)) (assert (select a x)) (assert (not (select a 5)))";
    Case::new(array).minimize("(- x)", "-5+").check();
    let integer = "(declare-fun f (Int) Int) (assert (>= i 0)) (assert (distinct (f i) (f 0) (f 1))) (assert (> (f i) (f 2)))";
    Case::new(integer).minimize("i", "3").check();
}

#[test]
fn the_objective_may_be_an_application() {
    let function = "(declare-fun f (Real) Real) (assert (<= 1 y 1)) (assert (>= (f y) 7))";
    Case::new(function).minimize("(f 1)", "7").minimize("(f 2)", "-oo").minimize("(f x)", "-oo").check();
    let nested = "(declare-fun f (Real) Real) (assert (<= x (f x) x)) (assert (> x 2))";
    Case::new(nested).minimize("(f (f (f x)))", "2+").check();
}

#[test]
fn the_objective_may_be_a_read() {
    let array = "(declare-const a (Array Int Int)) (assert (= a (store ((as const (Array Int Int)) 4) i j)))
        (assert (<= 0 i 3)) (assert (>= j (- 1 i)))";
    Case::new(array)
        .minimize("(select a k)", "-2")
        .minimize("(select a 1)", "0")
        .minimize("(select a 9)", "4")
        .check();
}

#[test]
fn a_ray_must_keep_distinct_arguments_apart() {
    let function = "(declare-fun f (Real) Real) (assert (distinct (f x) (f y) (f (- 1000000000))))";
    Case::new(function).minimize("x", "-oo").minimize("(+ x y)", "-oo").check();
}

#[test]
fn unbounded_integer_objectives_end() {
    Case::new("(assert (= (+ (* 3 i) (* 5 j)) 1))").minimize("i", "-oo").minimize("j", "-oo").check();
    Case::new("(assert (= (mod i 7) 3)) (assert (< (* 2 j) i))").minimize("(+ i j)", "-oo").check();
}

#[test]
fn wide_integer_ranges_are_not_stepped_through() {
    let range = "(assert (<= 0 i 1000000000000)) (assert (<= 0 j 1000000000000))";
    Case::new(&format!("{range} (assert (= (mod i 7) 3))")).minimize("(- i)", "-999999999995").check();
    Case::new(&format!("{range} (assert (= (* 3 i) (+ (* 5 j) 1)))"))
        .minimize("(- i)", "-999999999997")
        .check();
    let function = "(declare-fun f (Int) Int) (assert (distinct (f i) (f j)))";
    Case::new(&format!("{range} {function}")).minimize("(- (+ i j))", "-1999999999999").check();
}

#[test]
fn strict_real_objectives_over_unbounded_integers_end() {
    Case::new("(assert (> x i))").minimize("(- x i)", "0+").check();
    Case::new("(assert (not (is_int x)))")
        .minimize("(- x (to_int x))", "0+")
        .minimize("(- (to_int x) x)", "-1+")
        .check();
    Case::new("(assert (> x (+ (/ i 2) (/ j 3)) 0))").minimize("x", "1/6+").check();
}

#[test]
fn division_rounds_as_smt_lib_says() {
    let negative =
        Case::new("(assert (= i (- 7)))").minimize("(div i 2)", "-4").minimize("(div i (- 2))", "4");
    negative.minimize("(mod i 3)", "2").minimize("(mod i (- 3))", "2").minimize("(abs i)", "7").check();
    Case::new("(assert (< (- 2) x 3))").minimize("(to_int x)", "-2").minimize("(- (to_int x))", "-2").check();
}

#[test]
fn an_unbounded_relaxation_may_hold_no_integer_point() {
    Case::new("(assert (or (= (* 2 i) (+ (* 4 j) 1)) (>= i 5)))").minimize("i", "5").check();
    Case::new("(assert (or (and (= i (* 2 j)) (= i (+ (* 2 k) 1))) (>= i 5)))").minimize("i", "5").check();
}
