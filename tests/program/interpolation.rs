//! `:interpolation-group` and `get-interpolant`.

use crate::{answers, run_pipe};

const PROBLEM: &str = "(declare-const x Int) (declare-const y Int) (declare-const z Int)
    (assert (! (= y (* 2 x)) :interpolation-group |even|))
    (push 1) (assert (! (< z z) :interpolation-group gone)) (pop 1)
    (assert (! (= z (+ y 1)) :named step :interpolation-group next))
    (assert ((_ divisible 4) z))
    (check-sat)";

#[test]
fn groups_are_named_by_their_assertions() {
    let questions = "(get-interpolant ()) (get-interpolant (even)) (get-interpolant (even gone next))";
    assert_eq!(
        answers(&[], &format!("(set-option :produce-interpolants true) {PROBLEM} {questions}")),
        "unsat\ntrue\n((_ divisible 2) y)\n((_ divisible 2) (+ z 1))\n"
    );
}

#[test]
fn a_request_that_cannot_be_met_says_why() {
    let said = |options: &[&str], command: &str| run_pipe(options, &format!("{PROBLEM} {command}")).out;
    assert!(said(&[], "(get-interpolant (even))").contains(":produce-interpolants"));
    let options = ["-interpolation=true"];
    assert!(
        said(&options, "(get-interpolant (odd))").contains("no assertion has the interpolation group `odd`")
    );
    assert!(said(&options, "(assert (! true :interpolation-group 1))").contains("a name"));
}
