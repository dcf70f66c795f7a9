#include <optimathsat.h>
int main(void) {
    msat_env env = msat_create_opt_env(msat_create_config());
    msat_assert_formula(env, msat_from_smtlib2(env, "(declare-const x Real)(assert (>= (* 3 x) 7))"));
    msat_objective cost = msat_make_minimize(env, msat_from_string(env, "x"));
    msat_assert_objective(env, cost);
    if (msat_solve(env) != MSAT_SAT)
        return 1;
    puts(msat_term_repr(msat_get_model_value(env, msat_objective_get_term(env, cost)))); /* 7/3 */
}
