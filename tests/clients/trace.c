/* Writes trace.smt2 and trace.smt2.1 into the current folder, and prints the answers of its own searches. */
#include "check.h"

#define SETTINGS "debug.api_call_trace = 1\nunsat_core_generation = 1\ninterpolation = true\n"

static void say(msat_result result) {
    puts(result == MSAT_SAT ? "sat" : result == MSAT_UNSAT ? "unsat" : "unknown");
}

static int go_on(msat_term *model, int size, void *data) {
    (void)model, (void)size, (void)data;
    return 1;
}

/* Each name would end its command and start another, if it were copied. */
static void awkward_names(msat_env e) {
    const char *names[] = {"a| () Real)(echo \"injected\")(declare-fun |b",
                           "c\n(echo \"injected\")\n;",
                           "d\\| \" ) (exit)",
                           ".trace_label_1",
                           ".trace_9",
                           "and",
                           "7"};
    msat_term least = parse(e, "0");
    for (size_t i = 0; i < COUNT(names); i++) {
        msat_term next = real(e, names[i]);
        msat_assert_formula(e, msat_make_leq(e, msat_make_plus(e, least, parse(e, "0.5")), next));
        least = next;
    }
    msat_type sort = msat_get_simple_type(e, names[0]);
    msat_assert_formula(e, msat_make_eq(e, constant(e, "u", sort), constant(e, "v", sort)));
    CHECK(msat_assert_soft_formula(e, boolean(e, "wish"), parse(e, "(- 1)"), "g|)\n(echo \"injected\")") ==
          0);
    pursue(e, msat_make_minimize(e, least));
    say(msat_solve(e));
    CHECK_TERM(msat_get_model_value(e, least), "7/2");
}

static void objectives(msat_env e) {
    msat_term terms[] = {parse(e, "x"), parse(e, "(- 8 x)")}, one = parse(e, "1");
    msat_objective middle = msat_make_minmax(e, 2, terms);
    for (int round = 0; round < 2; round++) {
        msat_push_backtrack_point(e);
        msat_assert_soft_formula(e, parse(e, "(< x 0)"), one, "cost");
        msat_assert_soft_formula(e, parse(e, "(> x 9)"), one, "cost");
        pursue(e, middle);
        pursue(e, msat_make_minimize(e, parse(e, "cost")));
        msat_set_opt_priority(e, round ? MSAT_OPT_BOX : MSAT_OPT_LEX);
        say(msat_solve(e));
        CHECK(msat_load_objective_model(e, middle) == 0);
        msat_term too_low = parse(e, "(< minmax 4)");
        say(msat_solve_with_assumptions(e, &too_low, 1));
        msat_pop_backtrack_point(e);
    }
    /* This group is mentioned before it has a clause. */
    real(e, "early");
    require(e, "(and (< early 1) (< x 0))");
    msat_assert_soft_formula(e, parse(e, "(> x 0)"), one, "early");
    say(msat_solve(e));
}

static void refutation(msat_env e) {
    int groups[] = {msat_create_itp_group(e), msat_create_itp_group(e), msat_create_itp_group(e)};
    size_t size;
    msat_set_itp_group(e, groups[0]);
    require(e, "(<= x 0)");
    say(msat_solve(e));
    msat_set_itp_group(e, groups[2]);
    require(e, "(> x 0)");
    say(msat_solve(e));
    CHECK(!MSAT_ERROR_TERM(msat_get_interpolant(e, groups, 2)));
    msat_free(msat_get_unsat_core(e, &size));
}

static void failures(void) {
    msat_config config = msat_parse_config(SETTINGS "debug.api_call_trace_filename = no/such/folder");
    CHECK(MSAT_ERROR_ENV(msat_create_env(config)));
    CHECK(strstr(infimum_config_error_message(config), "no/such/folder"));
    msat_destroy_config(config);
}

int main(void) {
    msat_env e = new_env(SETTINGS "debug.api_call_trace_filename = trace.smt2");
    msat_env other = new_env(SETTINGS "debug.api_call_trace_filename = trace.smt2");
    require(other, "false");
    CHECK(msat_solve(other) == MSAT_UNSAT);
    real(e, "x");
    awkward_names(e);
    msat_reset_env(e);
    objectives(e);
    msat_reset_env(e);
    refutation(e);
    msat_reset_env(e);
    msat_term atoms[] = {parse(e, "(< x 0)"), parse(e, "(< x 1)")};
    CHECK(msat_all_sat(e, atoms, 2, go_on, NULL) == 3);
    failures();
    msat_destroy_env(other);
    msat_destroy_env(e);
    return 0;
}
