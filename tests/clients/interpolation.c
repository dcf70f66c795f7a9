/* Interpolation groups among scopes, the shapes that clients expect, proof objects and theory lemmas. */
#include "check.h"

static msat_env env_with(const char *settings, const char *declarations) {
    msat_env env = new_env(settings);
    CHECK(!MSAT_ERROR_TERM(msat_from_smtlib2(env, declarations)));
    return env;
}

static msat_env integers(const char *settings) {
    return env_with(settings, "(declare-const x Int) (declare-const y Int) (declare-const z Int)");
}

static int in_new_group(msat_env env, const char *formula) {
    int group = msat_create_itp_group(env);
    CHECK(group >= 0 && msat_set_itp_group(env, group) == 0);
    require(env, formula);
    return group;
}

static void expect(const char *a, const char *b, const char *interpolant) {
    msat_env env = integers("interpolation = true");
    int group = in_new_group(env, a);
    in_new_group(env, b);
    CHECK(msat_solve(env) == MSAT_UNSAT);
    CHECK_TEXT(msat_to_smtlib2_term(env, msat_get_interpolant(env, &group, 1)), interpolant);
    msat_destroy_env(env);
}

static void selectors_drop_out(void) {
    msat_env env = env_with("interpolation = true",
                            "(declare-const x Int) (declare-const p Bool) (declare-const q Bool)");
    int groups[] = {in_new_group(env, "(or p (<= 1 x))"), in_new_group(env, "(=> q (<= x 0))")};
    msat_term assumptions[] = {parse(env, "(not p)"), parse(env, "q")};
    CHECK(msat_solve_with_assumptions(env, assumptions, 2) == MSAT_UNSAT);
    const char *sequence[] = {"true", "(<= 1 x)", "false"};
    for (size_t n = 0; n < COUNT(sequence); n++)
        CHECK(same(msat_get_interpolant(env, groups, n), parse(env, sequence[n])));
    msat_destroy_env(env);
}

static void groups_mix_with_scopes(void) {
    msat_env env = integers("interpolation = true");
    int groups[] = {msat_create_itp_group(env), in_new_group(env, "(<= 1 x)"), 0}, unknown = 99;
    CHECK_NO_TERM(env, msat_get_interpolant(env, groups, 1), "needs a check");
    CHECK(msat_solve(env) == MSAT_SAT);
    CHECK_NO_TERM(env, msat_get_interpolant(env, groups, 1), "unsat");
    msat_push_backtrack_point(env);
    require(env, "(<= 5 x)");
    in_new_group(env, "(<= x 2)");
    CHECK(msat_solve(env) == MSAT_UNSAT);
    CHECK(same(msat_get_interpolant(env, groups, 2), parse(env, "(<= 5 x)")));
    msat_pop_backtrack_point(env);

    groups[2] = in_new_group(env, "(< x y)");
    msat_term assumption = parse(env, "(<= y 0)");
    CHECK(msat_solve_with_assumptions(env, &assumption, 1) == MSAT_UNSAT);
    const char *sequence[] = {"true", "true", "(<= 1 x)", "(<= 2 y)"};
    for (size_t n = 0; n < COUNT(sequence); n++)
        CHECK(same(msat_get_interpolant(env, groups, n), parse(env, sequence[n])));
    CHECK_NO_TERM(env, msat_get_interpolant(env, &unknown, 1), "no interpolation group 99");
    CHECK_NO_TERM(env, msat_get_interpolant(env, NULL, 1), "null array");
    CHECK_FAILS(env, msat_set_itp_group(env, -1) != 0, "no interpolation group -1");
    CHECK(msat_reset_env(env) == 0);
    CHECK_FAILS(env, msat_set_itp_group(env, groups[0]) != 0, "no interpolation group");
    msat_destroy_env(env);
}

static void each_needs_its_option(void) {
    msat_env env = integers("");
    int group = in_new_group(env, "(< x x)");
    size_t count = 1;
    CHECK(msat_solve(env) == MSAT_UNSAT);
    CHECK_NO_TERM(env, msat_get_interpolant(env, &group, 1), "option interpolation");
    CHECK_FAILS(env, MSAT_ERROR_PROOF_MANAGER(msat_get_proof_manager(env)), "proof_generation");
    CHECK_FAILS(env, !msat_get_theory_lemmas(env, &count) && count == 0, "store_tlemmas");
    msat_destroy_env(env);
}

static int is_rule(msat_proof proof, const char *name) {
    return !msat_proof_is_term(proof) && strcmp(msat_proof_get_name(proof), name) == 0;
}

static int count_lemmas(msat_env env, msat_proof proof) {
    int count = is_rule(proof, "theory-lemma"), is_chain = is_rule(proof, "res-chain");
    CHECK(count || is_chain || is_rule(proof, "clause-hyp"));
    for (size_t i = 0; i < msat_proof_get_arity(proof); i++) {
        msat_proof child = msat_proof_get_child(proof, i);
        CHECK(msat_proof_id(child) < msat_proof_id(proof));
        if (is_chain && i % 2 == 0)
            count += count_lemmas(env, child);
        else
            CHECK(msat_is_bool_type(env, msat_term_get_type(msat_proof_get_term(child))));
    }
    return count;
}

static void proofs_and_lemmas(void) {
    msat_env env = integers("proof_generation = true\ndpll.store_tlemmas = true");
    msat_proof_manager manager = msat_get_proof_manager(env);
    CHECK_FAILS(env, MSAT_ERROR_PROOF(msat_get_proof(manager)), "needs a check");
    msat_push_backtrack_point(env);
    require(env, "(= x 0)");
    require(env, "(= x 1)");
    CHECK(msat_solve(env) == MSAT_UNSAT);
    msat_proof trivial = msat_get_proof(manager);
    msat_pop_backtrack_point(env);

    require(env, "(and (< x y) (< y z) (< z x))");
    CHECK(msat_solve(env) == MSAT_UNSAT);
    msat_proof root = msat_get_proof(manager);
    CHECK(is_rule(root, "res-chain") && count_lemmas(env, root) >= 1);
    CHECK(MSAT_ERROR_TERM(msat_proof_get_term(root)));
    size_t count = 0;
    msat_term *lemmas = msat_get_theory_lemmas(env, &count);
    CHECK(lemmas && count >= 1);
    msat_free(lemmas);
    msat_destroy_env(env);

    CHECK(is_rule(trivial, "res-chain") && msat_proof_get_arity(trivial) == 1);
    msat_proof child = msat_proof_get_child(trivial, 0), none = msat_proof_get_child(trivial, 1);
    CHECK(is_rule(child, "clause-hyp") && msat_proof_get_arity(child) == 0);
    CHECK(MSAT_ERROR_PROOF(none) && !msat_proof_get_name(none) && !msat_proof_is_term(none));
    msat_destroy_proof_manager(manager);
}

int main(void) {
    expect("(and (= x y) (<= 0 x))", "(and (<= y z) (<= z 0) (distinct z 0))", "(<= 0 y)");
    expect("(and (< x y) (< y z))", "(> x z)", "(<= (+ x (* (- 1) z)) (- 2))");
    selectors_drop_out();
    groups_mix_with_scopes();
    each_needs_its_option();
    proofs_and_lemmas();
    return 0;
}
