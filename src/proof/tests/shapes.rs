//! Interpolants that must come out small and at word level.

use super::{Trial, conflict, text};
use crate::error::ErrorKind;
use crate::format::parse_term;
use crate::term::post_order;

fn trial(sort: &str, groups: &[&str]) -> Trial {
    let constants = ["a", "b", "c", "x", "y", "z"].map(|name| format!("(declare-const {name} {sort})"));
    let declarations = format!("(declare-sort U 0) {} (declare-fun f ({sort}) {sort})", constants.concat());
    let mut trial = Trial::new(&declarations, groups.len());
    for (group, formula) in groups.iter().enumerate() {
        assert_eq!(trial.assert(formula, group), group + 1 == groups.len());
    }
    trial
}

#[track_caller]
fn expect(sort: &str, a: &str, b: &str, interpolant: &str) {
    let mut trial = trial(sort, &[a, b]);
    let expected = parse_term(trial.session.store(), interpolant.as_bytes()).unwrap();
    let found = trial.interpolant(&[0]).unwrap();
    // The order of arguments depends on the order in which terms were made, so only the size is compared.
    let (store, size) = (trial.session.store(), |term| post_order(&[term]).len());
    let is_equivalent = conflict(store, &[store.xor(found, expected).unwrap()]);
    assert!(is_equivalent && size(found) <= size(expected), "{}", text(found));
}

#[test]
fn arithmetic() {
    expect("Real", "(and (< x a) (<= (* 2 a) y))", "(and (<= y b) (= b (* 2 x)))", "(< (+ (* 2 x) (- y)) 0)");
    expect("Real", "(and (= x a) (= a y))", "(distinct x y)", "(= x y)");
    expect("Int", "(= y (* 2 a))", "(= y (+ (* 2 b) 1))", "((_ divisible 2) y)");
    expect("Int", "(= y (+ (* 6 a) (* 10 c) 1))", "(= y (* 4294967296 b))", "((_ divisible 2) (+ y 1))");
    expect(
        "Int",
        "(< (- 500) (+ y (* 1000 a)) 1)",
        "(< 0 (+ y (* 1000 b)) 501)",
        "(<= (+ y (* 1000 (to_int (+ (* (- 0.001) y) 0.5)))) 0)",
    );
}

#[test]
fn functions() {
    expect("U", "(and (= x a) (= (f a) y))", "(and (= x b) (distinct (f b) y))", "(= y (f x))");
    expect("Int", "(and (= a (+ x 1)) (< 0 (f a)))", "(and (= x (- b 1)) (< (f b) 0))", "(<= 1 (f (+ x 1)))");
    expect(
        "Real",
        "(and (<= x a y) (= (f a) z))",
        "(and (<= y b x) (< (f b) z))",
        "(or (and (<= z (f x)) (<= x y)) (< x y))",
    );
    expect(
        "Int",
        "(and (<= x a (+ x 1)) (= (f a) 0))",
        "(< 0 (f x) (f (+ x 1)))",
        "(or (<= (f (+ x 1)) (f x)) (<= (f x) 0))",
    );
}

#[test]
fn bit_vectors() {
    let word = "(_ BitVec 32)";
    expect(
        word,
        "(and (= a (bvadd x z)) (= y (bvmul a z)))",
        "(and (= b (bvadd x z)) (distinct y (bvmul b z)))",
        "(= y (bvmul (bvadd x z) z))",
    );
    expect(
        word,
        "(and (= x (bvadd a z)) (bvult a y))",
        "(and (= x (bvadd b z)) (bvuge b y))",
        "(bvult (bvsub x z) y)",
    );
    expect(word, "(and (bvule x a) (bvult a y))", "(and (bvule y b) (bvule b x))", "(bvult x y)");
    expect(
        word,
        "(= x (bvshl a (_ bv1 32)))",
        "(= x (bvor b (_ bv1 32)))",
        "(distinct ((_ extract 0 0) x) #b1)",
    );
}

#[test]
fn wide_products_are_blasted_on_their_own_side() {
    let odd = |a: &str, b: &str| format!("(bvmul (bvor {a} (_ bv1 32)) (bvor {b} (_ bv1 32)))");
    let b = format!("(= x (bvadd {} {}))", odd("b", "y"), odd("y", "z"));
    expect("(_ BitVec 32)", &format!("(= x {})", odd("a", "c")), &b, "(= ((_ extract 0 0) x) #b1)");
}

#[test]
fn a_limit_stops_a_request_and_a_later_one_succeeds() {
    let mut trial = trial("Real", &["(< x y)", "(< y x)"]);
    trial.session.options_mut().conflict_limit = Some(0);
    assert_eq!(trial.session.interpolant(&[0]).unwrap_err().kind(), ErrorKind::Limit);
    trial.session.options_mut().conflict_limit = None;
    assert_eq!(text(trial.interpolant(&[0]).unwrap()), "(not (<= y x))");
}

#[test]
fn deep_formulas_need_no_stack() {
    const DEPTH: usize = 20_000;
    let run = || {
        let opened: String =
            (0..DEPTH).map(|level| format!("(and (< y {}) (or (< x (- {level})) ", level + 1)).collect();
        let deep = format!("{opened}false{}", "))".repeat(DEPTH));
        assert!(trial("Real", &[&deep, "(< 0 x)"]).interpolant(&[0]).is_ok());
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}
