/* Handles are released in any order, even from callbacks. Memory errors show under valgrind. */
#include "check.h"

enum { OWNER, SHARED, SHARED_AGAIN, MODEL, ENTRIES, HANDLES };

static void release_in_order(const int *order) {
    msat_config config = msat_create_config();
    msat_env envs[3] = {msat_create_env(config)};
    envs[SHARED] = msat_create_shared_opt_env(config, envs[OWNER]);
    envs[SHARED_AGAIN] = msat_create_shared_env(config, envs[SHARED]);
    msat_destroy_config(config);
    msat_term x = real(envs[OWNER], "x");
    require(envs[SHARED], "(= x 3)");
    require(envs[SHARED_AGAIN], "(= x 4)");
    CHECK(msat_solve(envs[SHARED]) == MSAT_SAT);
    msat_model model = msat_get_model(envs[SHARED]);
    msat_model_iterator entries = msat_model_create_iterator(model);

    for (int i = 0; i < HANDLES; i++) {
        msat_term key, value;
        CHECK_TERM(x, "x");
        if (order[i] == MODEL) {
            CHECK_TERM(msat_model_eval(model, x), "3");
            msat_destroy_model(model);
        } else if (order[i] == ENTRIES) {
            CHECK(msat_model_iterator_next(entries, &key, &value) == 0 && same(key, x));
            CHECK_TERM(value, "3");
            msat_destroy_model_iterator(entries);
        } else {
            CHECK(msat_solve(envs[order[i]]) == MSAT_SAT);
            msat_destroy_env(envs[order[i]]);
        }
    }
}

static void every_order(int *order, int fixed) {
    if (fixed == HANDLES)
        release_in_order(order);
    for (int i = fixed; i < HANDLES; i++) {
        int next[HANDLES];
        memcpy(next, order, sizeof next);
        next[fixed] = order[i], next[i] = order[fixed];
        every_order(next, fixed + 1);
    }
}

static void objective_destroyed_on_the_stack(void) {
    msat_env env = new_env("");
    msat_term x = real(env, "x");
    require(env, "(>= x 2)");
    msat_push_backtrack_point(env);
    msat_destroy_objective(env, pursue(env, msat_make_minimize(env, x)));
    CHECK(msat_solve(env) == MSAT_SAT);
    msat_objective borrowed;
    msat_objective_iterator stack = msat_create_objective_iterator(env);
    CHECK(msat_objective_iterator_next(stack, &borrowed) == 0);
    CHECK_TERM(optimum(env, borrowed), "2");
    msat_pop_backtrack_point(env);
    CHECK_FAILS(env, msat_objective_result(env, borrowed) == MSAT_OPT_UNKNOWN, "not asserted");
    msat_make_maximize(env, x); /* never destroyed: it goes with the env */
    msat_destroy_env(env);
    msat_destroy_objective_iterator(stack);
}

static int destroy_own_env(void *env) {
    msat_destroy_env(*(msat_env *)env);
    ((msat_env *)env)->repr = NULL;
    return 1;
}

static void env_destroyed_by_its_callback(void) {
    msat_env env = new_env("");
    boolean(env, "p"), boolean(env, "q");
    require(env, "(or p q)");
    msat_set_termination_test(env, destroy_own_env, &env);
    CHECK(msat_solve(env) == MSAT_UNKNOWN && MSAT_ERROR_ENV(env));
}

static void snapshots_and_configs_are_copies(void) {
    msat_config config = msat_create_config();
    msat_env env = msat_create_env(config);
    msat_set_option(config, "unsat_core_generation", "1");
    msat_term p = boolean(env, "p");
    CHECK(msat_add_preferred_for_branching(env, p, MSAT_TRUE) == 0 && msat_solve(env) == MSAT_SAT);
    msat_model before = msat_get_model(env);
    CHECK(msat_clear_preferred_for_branching(env) == 0);
    CHECK(msat_add_preferred_for_branching(env, p, MSAT_FALSE) == 0 && msat_solve(env) == MSAT_SAT);
    CHECK(msat_term_is_false(env, msat_get_model_value(env, p)));
    CHECK(msat_term_is_true(env, msat_model_eval(before, p)));
    CHECK(msat_gc_env(env, &p, 1) == 0);

    size_t count;
    require(env, "(and p (not p))");
    CHECK(msat_solve(env) == MSAT_UNSAT);
    CHECK_FAILS(env, !msat_get_unsat_core(env, &count), "unsat_core_generation");
    msat_term *none = msat_get_unsat_assumptions(env, &count);
    CHECK(none && count == 0);
    msat_free(none);
    msat_destroy_model(before);
    msat_destroy_env(env);
    msat_destroy_config(config);
}

int main(void) {
    int order[] = {OWNER, SHARED, SHARED_AGAIN, MODEL, ENTRIES};
    every_order(order, 0);
    objective_destroyed_on_the_stack();
    env_destroyed_by_its_callback();
    snapshots_and_configs_are_copies();
    return 0;
}
