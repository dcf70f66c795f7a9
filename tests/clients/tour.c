/* The everyday calls, in each of the six search configurations. Built without GMP. */
#define INFIMUM_NO_GMP
#include "check.h"

static int contains(const msat_term *terms, size_t count, msat_term term) {
    while (count > 0 && !same(terms[count - 1], term))
        count--;
    return count > 0;
}

static void check_model(msat_env env, msat_term x, msat_term y) {
    msat_model model = msat_get_model(env);
    CHECK_TERM(msat_model_eval(model, x), "5/2");
    CHECK_TERM(msat_get_model_value(env, y), "1");
    /* A model gives a value to terms that are younger than it. */
    CHECK_TERM(msat_model_eval(model, msat_make_plus(env, x, x)), "5");
    CHECK(msat_term_is_number(env, msat_model_eval(model, real(env, "later"))));

    int seen = 0;
    msat_model_iterator entries = msat_model_create_iterator(model);
    while (msat_model_iterator_has_next(entries)) {
        msat_term key, value;
        CHECK(msat_model_iterator_next(entries, &key, &value) == 0);
        CHECK(same(value, msat_model_eval(model, key)));
        seen += same(key, x) + same(key, y);
    }
    CHECK(seen == 2);
    msat_destroy_model_iterator(entries);
    msat_destroy_model(model);
}

static void tour(const char *schema, const char *strategy) {
    msat_config config = msat_create_default_config("QF_LRA");
    CHECK(msat_set_option(config, "opt.schema", schema) == 0);
    CHECK(msat_set_option(config, "opt.strategy", strategy) == 0);
    CHECK(msat_set_option(config, "model_generation", "true") == 0);
    CHECK(msat_set_option(config, "unsat_core_generation", "1") == 0);
    msat_env env = msat_create_opt_env(config);
    msat_destroy_config(config);

    msat_term x = real(env, "x"), y = real(env, "y"), p = boolean(env, "p"), q = boolean(env, "q");
    msat_term cost = msat_make_plus(env, x, msat_make_times(env, msat_make_number(env, "2"), y));
    msat_term x_positive = msat_make_leq(env, msat_make_int_number(env, 0), x);
    CHECK(msat_assert_formula(env, x_positive) == 0);
    require(env, "(>= y 1)");
    require(env, "(or (>= x 2.5) (>= y 4))");
    msat_objective least = pursue(env, msat_make_minimize(env, cost));
    CHECK(msat_solve(env) == MSAT_SAT);
    CHECK(msat_objective_result(env, least) == MSAT_OPT_SAT_OPTIMAL);
    CHECK_TERM(optimum(env, least), "9/2");
    CHECK(msat_load_objective_model(env, least) == 0);
    check_model(env, x, y);

    CHECK(msat_push_backtrack_point(env) == 0);
    require(env, "(<= x 1)");
    CHECK(msat_solve(env) == MSAT_SAT);
    CHECK_TERM(optimum(env, least), "8");

    CHECK(msat_push_backtrack_point(env) == 0);
    CHECK(msat_num_backtrack_points(env) == 2);
    msat_term x_negative = require(env, "(< x 0)");
    CHECK(msat_solve(env) == MSAT_UNSAT);
    CHECK(msat_objective_result(env, least) == MSAT_OPT_UNSAT);
    size_t count;
    msat_term *core = msat_get_unsat_core(env, &count);
    CHECK(core && contains(core, count, x_positive) && contains(core, count, x_negative));
    msat_free(core);
    CHECK(msat_pop_backtrack_point(env) == 0 && msat_pop_backtrack_point(env) == 0);

    msat_term *asserted = msat_get_asserted_formulas(env, &count);
    CHECK(count == 3 && same(asserted[0], x_positive));
    msat_free(asserted);

    require(env, "(=> p (<= y 2))");
    require(env, "(or q (<= x 2))");
    msat_term assumptions[] = {p, msat_make_not(env, q)};
    CHECK(msat_solve_with_assumptions(env, assumptions, 2) == MSAT_UNSAT);
    core = msat_get_unsat_assumptions(env, &count);
    CHECK(count == 2 && contains(core, 2, assumptions[0]) && contains(core, 2, assumptions[1]));
    msat_free(core);
    CHECK(msat_solve_with_assumptions(env, assumptions + 1, 1) == MSAT_SAT);
    CHECK_TERM(optimum(env, least), "8");
    CHECK(msat_solve_with_assumptions(env, NULL, 0) == MSAT_SAT);
    CHECK_TERM(optimum(env, least), "9/2");

    char *statistics = msat_get_search_stats(env);
    CHECK(statistics && *statistics);
    for (char *line = strtok(statistics, "\n"); line; line = strtok(NULL, "\n"))
        CHECK(strchr(line, ' ') && strchr(line, ' ') == strrchr(line, ' '));
    msat_free(statistics);

    CHECK(msat_reset_env(env) == 0);
    CHECK(msat_assert_formula(env, x_negative) == 0 && msat_solve(env) == MSAT_SAT);
    msat_destroy_objective(env, least);
    msat_destroy_env(env);
}

int main(void) {
    const char *schemas[] = {"offline", "inline"}, *strategies[] = {"lin", "bin", "ada"};
    for (size_t i = 0; i < COUNT(schemas); i++)
        for (size_t j = 0; j < COUNT(strategies); j++)
            tour(schemas[i], strategies[j]);

    char *version = msat_get_version();
    CHECK(strstr(version, "MathSAT5 version 5.6.") == version && strstr(version, infimum_version()));
    CHECK(strstr(version, msat_get_version_id()));
    msat_free(version);
    return 0;
}
