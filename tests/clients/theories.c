/* Solving beyond the reals: values of each sort through the model calls, and what is unsupported. */
#include "check.h"

static msat_objective solved(msat_env env, msat_objective objective) {
    pursue(env, objective);
    msat_result result = msat_solve(env);
    check_at(__FILE__, __LINE__, result == MSAT_SAT, "", msat_last_error_message(env));
    return objective;
}

static msat_env env_with(const char *script) {
    msat_env env = new_env("");
    CHECK(msat_assert_formula(env, msat_from_smtlib2(env, script)) == 0);
    return env;
}

static void integers(void) {
    msat_env env = env_with("(declare-const n Int) (assert (< 7 (* 2 n))) (assert (= (mod n 3) 0))");
    CHECK_TERM(optimum(env, solved(env, msat_make_minimize(env, parse(env, "n")))), "6");
    msat_destroy_env(env);
}

static void functions(void) {
    msat_env env = env_with("(declare-fun f (Real) Real) (declare-const x Real)"
                            "(assert (= x 1)) (assert (>= (f x) 4)) (assert (<= (f 1) 9))");
    msat_term call = parse(env, "(f 1)"), key, value;
    CHECK_TERM(optimum(env, solved(env, msat_make_maximize(env, parse(env, "(f x)")))), "9");
    int seen = 0;
    msat_model_iterator entries = msat_create_model_iterator(env);
    while (msat_model_iterator_next(entries, &key, &value) == 0)
        seen += same(key, call) && same(value, parse(env, "9"));
    CHECK(seen == 1);
    msat_destroy_model_iterator(entries);
    msat_destroy_env(env);
}

static void arrays(void) {
    msat_env env = env_with("(declare-const a (Array Int Int)) (assert (< (select a 1) (select a 2) 5))");
    CHECK_TERM(optimum(env, solved(env, msat_make_maximize(env, parse(env, "(select a 1)")))), "3");
    msat_term value = msat_get_model_value(env, parse(env, "a"));
    CHECK(msat_term_is_array_write(env, value));
    while (msat_term_is_array_write(env, value))
        value = msat_term_get_arg(value, 0);
    CHECK(msat_term_is_array_const(env, value));
    msat_destroy_env(env);
}

static void enumerations(void) {
    msat_env env = new_env("");
    const char *values[] = {"on", "off"};
    msat_term state = constant(env, "state", msat_get_enum_type(env, "Switch", 2, values));
    require(env, "(distinct state on)");
    CHECK(msat_solve(env) == MSAT_SAT);
    CHECK_TERM(msat_get_model_value(env, state), "off");
    msat_destroy_env(env);
}

static void bit_vectors(void) {
    msat_env env = env_with("(declare-const u (_ BitVec 8)) (assert (= (bvand u #x03) #x01))");
    msat_term u = parse(env, "u"), both[] = {u, msat_make_bv_not(env, u)};
    CHECK_TERM(optimum(env, solved(env, msat_make_maximize(env, u))), "253_8");
    CHECK_TERM(optimum(env, solved(env, msat_make_maximize_signed(env, u))), "125_8");
    CHECK_TERM(optimum(env, solved(env, msat_make_minimize_signed(env, u))), "129_8");
    CHECK_TERM(optimum(env, solved(env, msat_make_minmax_signed(env, 2, both))), "1_8");
    CHECK_TERM(optimum(env, solved(env, msat_make_maxmin_signed(env, 2, both))), "254_8");
    msat_destroy_env(env);
}

static void unsupported(void) {
    msat_env env = env_with("(declare-const x Real) (declare-const y Real) (declare-const f Float32)");
    const char *formulas[] = {"(= (* x y) 2)", "(= (sin x) y)", "(fp.isNormal f)",
                              "(forall ((z Real)) (< x z))"};
    for (size_t i = 0; i < COUNT(formulas); i++) {
        msat_push_backtrack_point(env);
        require(env, formulas[i]);
        CHECK(msat_solve(env) == MSAT_UNKNOWN && strcmp(msat_last_error_message(env), "unsupported") == 0);
        msat_pop_backtrack_point(env);
        CHECK(msat_solve(env) == MSAT_SAT);
    }
    msat_destroy_env(env);
}

int main(void) {
    unsupported();
    integers();
    functions();
    arrays();
    enumerations();
    bit_vectors();
    return 0;
}
