/* The calls of msatexistelim.h. */
#include "check.h"
#include <msatexistelim.h>

static int equivalent(msat_env e, msat_term a, const char *b) {
    msat_term differ = msat_make_not(e, msat_make_iff(e, a, parse(e, b)));
    return msat_solve_with_assumptions(e, &differ, 1) == MSAT_UNSAT;
}

static msat_term without(msat_env e, const char *name, const char *formula, int steps) {
    msat_exist_elim_options options = {steps & 1, steps & 2, steps & 4};
    msat_term bound = parse(e, name);
    return msat_exist_elim(e, parse(e, formula), &bound, 1,
                           steps & 1 ? MSAT_EXIST_ELIM_LW : MSAT_EXIST_ELIM_ALLSMT_FM, options);
}

int main(void) {
    msat_env e = new_env("");
    CHECK(!MSAT_ERROR_TERM(msat_from_smtlib2(
        e, "(declare-const r Real) (declare-const s Real) (declare-const t Real) (declare-const x Int)"
           "(declare-const y Int) (declare-const z Int) (declare-const p Bool) (declare-const q Bool)"
           "(declare-fun f (Real) Real) (assert true)")));
    for (int steps = 0; steps < 8; steps++) {
        CHECK(same(without(e, "r", "(and (> r 0) (<= r s))", steps), parse(e, "(not (<= s 0))")));
        CHECK(equivalent(e, without(e, "p", "(and (or p q) (or (not p) (< r s)))", steps), "(or q (< r s))"));
        char *even = msat_term_repr(without(e, "x", "(= y (* 2 x))", steps));
        CHECK(even && strstr(even, "int_mod_congr"));
        msat_free(even);
    }
    CHECK(
        equivalent(e, without(e, "x", "(<= y (* 2 x) z)", 7), "(or (< y z) (and (= y z) (= (mod y 2) 0)))"));
    CHECK(equivalent(e, without(e, "r", "(and (= r (+ s 1)) (< (f r) t))", 1), "(< (f (+ s 1)) t)"));
    CHECK_NO_TERM(e, without(e, "r", "(< (f r) r)", 7), "unsupported");
    CHECK_NO_TERM(e, without(e, "(+ r 1)", "(< r s)", 7), "not a constant");
    CHECK_NO_TERM(e, without(e, "r", "(+ r s)", 7), "Bool");

    msat_term either = parse(e, "(or (< s r 0) (< t r 0))"), bound = parse(e, "r");
    msat_term keys[] = {parse(e, "s"), parse(e, "t")}, values[] = {parse(e, "1"), parse(e, "(- 1)")};
    CHECK(equivalent(e, msat_exist_elim_model(e, either, &bound, 1, keys, values, 2), "(< t 0)"));
    values[1] = values[0];
    CHECK_NO_TERM(e, msat_exist_elim_model(e, either, &bound, 1, keys, values, 2), "no model");

    CHECK(same(msat_to_nnf(e, parse(e, "(not (and p (not q)))")), parse(e, "(or (not p) q)")));
    CHECK(msat_term_is_exists(e, msat_to_nnf(e, parse(e, "(not (forall ((w Real)) (< w r)))"))));
    CHECK(same(msat_aig_simplify(e, parse(e, "(and p (or q p))")), parse(e, "p")));
    CHECK(same(msat_lra_simplify(e, parse(e, "(and (< r s) (< r t) (< s t) (or p (< t r)))")),
               parse(e, "(and (< r s) (< s t) p)")));
    CHECK_NO_TERM(e, msat_to_nnf(e, no_term()), "null term");

    infimum_interrupt(e);
    CHECK_NO_TERM(e, without(e, "r", "(< s r t)", 0), "interrupted");
    CHECK(equivalent(e, without(e, "r", "(< s r t)", 0), "(< s t)"));
    msat_destroy_env(e);
    return 0;
}
