/* Solving beyond the reals: values of each sort through the model calls, and what is unsupported. */
#include "check.h"

static msat_env env_with(const char *script) {
    msat_env env = new_env("");
    CHECK(msat_assert_formula(env, msat_from_smtlib2(env, script)) == 0);
    return env;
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
    return 0;
}
