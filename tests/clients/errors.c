/* Misuse gives the documented error value and a message that names the cause, and loses nothing. */
#include "check.h"

static const msat_env no_env = {NULL};
static const msat_config no_config = {NULL};
static const msat_type no_type = {NULL};
static const msat_decl no_decl = {NULL};
static const msat_model no_model = {NULL};
static const msat_objective no_objective = {NULL};

static void without_an_env(void) {
    msat_model_iterator no_entries = {NULL};
    msat_objective_iterator no_stack = {NULL};
    msat_term term = no_term();
    msat_objective objective;
    size_t count = 1;
    CHECK(MSAT_ERROR_ENV(msat_create_env(no_config)) && msat_set_option(no_config, "timeout", "1") != 0);
    CHECK(strcmp(msat_last_error_message(no_env), "null env") == 0);
    CHECK(MSAT_ERROR_TERM(msat_make_true(no_env)) && MSAT_ERROR_TYPE(msat_get_bool_type(no_env)));
    CHECK(msat_solve(no_env) == MSAT_UNKNOWN && msat_push_backtrack_point(no_env) != 0);
    CHECK(!msat_get_unsat_core(no_env, &count) && count == 0 && infimum_interrupt(no_env) != 0);
    CHECK(!msat_term_repr(term) && msat_term_arity(term) == 0 && MSAT_ERROR_TERM(msat_term_get_arg(term, 0)));
    CHECK(MSAT_ERROR_TYPE(msat_term_get_type(term)) && MSAT_ERROR_DECL(msat_term_get_decl(term)));
    CHECK(!msat_type_repr(no_type) && !msat_type_equals(no_type, no_type) && !msat_decl_get_name(no_decl));
    CHECK(MSAT_ERROR_TERM(msat_model_eval(no_model, term)));
    CHECK(MSAT_ERROR_MODEL_ITERATOR(msat_model_create_iterator(no_model)));
    CHECK(!msat_model_iterator_has_next(no_entries) &&
          msat_model_iterator_next(no_entries, &term, &term) != 0);
    CHECK(!msat_objective_iterator_has_next(no_stack) && msat_objective_iterator_next(no_stack, &objective));
    CHECK(!msat_create_pareto_model_handler(NULL, NULL).repr);
    msat_destroy_env(no_env), msat_destroy_config(no_config), msat_destroy_model(no_model), msat_free(NULL);
    msat_destroy_model_iterator(no_entries), msat_destroy_objective_iterator(no_stack);
    msat_destroy_objective(no_env, no_objective);
}

static void options(void) {
    msat_config config = msat_create_config();
    CHECK(msat_set_option(config, "theory.eq_propagaion", "true") != 0);
    CHECK(strstr(infimum_config_error_message(config), "unknown option \"theory.eq_propagaion\""));
    CHECK(msat_set_option(config, "opt.strategy", "fast") != 0);
    CHECK(strstr(infimum_config_error_message(config), "lin, bin, ada"));
    CHECK(msat_set_option(config, NULL, "1") != 0 && msat_set_option(config, "timeout", NULL) != 0);
    CHECK(msat_set_option(config, "theory.eq_propagation", "true") == 0);
    CHECK(MSAT_ERROR_ENV(msat_create_shared_env(config, no_env)));
    CHECK(MSAT_ERROR_CONFIG(msat_parse_config("timeout")) && MSAT_ERROR_CONFIG(msat_parse_config("a = b")));
    CHECK(MSAT_ERROR_CONFIG(msat_parse_config(NULL)) && MSAT_ERROR_CONFIG(msat_parse_config_file(NULL)));
    msat_destroy_config(config);
}

static void null_arguments(msat_env e, msat_term x) {
    CHECK_NO_TERM(e, msat_make_plus(e, x, no_term()), "null term");
    CHECK_NO_TERM(e, msat_make_constant(e, no_decl), "null declaration");
    CHECK_NO_TERM(e, msat_make_number(e, NULL), "null string");
    CHECK_NO_TERM(e, msat_from_smtlib2_file(e, NULL), "null stream");
    CHECK_FAILS(e, MSAT_ERROR_DECL(msat_declare_function(e, "y", no_type)), "null type");
    CHECK_FAILS(e, msat_assert_formula(e, no_term()) != 0, "null term");
    CHECK_FAILS(e, !msat_term_is_and(e, no_term()), "null term");
    CHECK_FAILS(e, msat_decl_get_tag(e, no_decl) == MSAT_TAG_ERROR, "null declaration");
    CHECK_FAILS(e, msat_solve_with_assumptions(e, NULL, 1) == MSAT_UNKNOWN, "null array");
    CHECK_FAILS(e, !msat_get_asserted_formulas(e, NULL), "null output");
    CHECK_FAILS(e, msat_visit_term(e, x, NULL, NULL) != 0, "null callback");
    CHECK_FAILS(e, msat_assert_objective(e, no_objective) != 0, "null objective");
    CHECK_FAILS(e, msat_objective_get_type(e, no_objective) == MSAT_OBJECTIVE_UNKNOWN, "null objective");
    /* The first cause in a chain of calls is still there at its end. */
    CHECK_FAILS(e, msat_assert_formula(e, msat_make_not(e, msat_make_not(e, x))) != 0, "`not` expects Bool");
}

static void wrong_sorts(msat_env e, msat_term x, msat_term p) {
    msat_type Bool = msat_get_bool_type(e), Real = msat_get_rational_type(e);
    msat_term byte = constant(e, "byte", msat_get_bv_type(e, 8)), mixed[] = {x, byte};
    msat_decl f = msat_declare_function(e, "f", msat_get_function_type(e, &Real, 1, Real));
    CHECK_NO_TERM(e, msat_make_and(e, p, x), "Real");
    CHECK_NO_TERM(e, msat_make_leq(e, p, x), "Bool");
    CHECK_NO_TERM(e, msat_make_equal(e, p, p), "Bool");
    CHECK_NO_TERM(e, msat_make_term_ite(e, p, p, p), "Bool");
    CHECK_NO_TERM(e, msat_make_array_read(e, x, x), "array");
    CHECK_NO_TERM(e, msat_make_bv_plus(e, byte, msat_make_bv_int_number(e, 0, 4)), "BitVec 4");
    CHECK_NO_TERM(e, msat_make_bv_rol(e, 1, x), "bit-vector");
    CHECK_NO_TERM(e, msat_make_fp_neg(e, x), "float");
    CHECK_NO_TERM(e, msat_make_uf(e, f, &p), "Bool");
    CHECK_NO_TERM(e, msat_make_constant(e, f), "1 argument");
    CHECK_NO_TERM(e, msat_apply_substitution(e, x, 1, &x, &p), "Bool");
    CHECK_FAILS(e, MSAT_ERROR_TYPE(msat_get_function_type(e, &Bool, 1, Bool)), "allow_bool_function_args");
    CHECK_FAILS(e, msat_assert_formula(e, x) != 0, "Real");
    CHECK_FAILS(e, msat_solve_with_assumptions(e, &x, 1) == MSAT_UNKNOWN, "Real");
    CHECK_FAILS(e, msat_add_preferred_for_branching(e, x, MSAT_TRUE) != 0, "Real");
    CHECK_FAILS(e, MSAT_ERROR_OBJECTIVE(msat_make_minimize(e, p)), "Bool");
    CHECK_FAILS(e, MSAT_ERROR_OBJECTIVE(msat_make_minmax(e, 2, mixed)), "mixes");
    CHECK_FAILS(e, msat_assert_soft_formula(e, x, parse(e, "1"), "soft") != 0, "Real");
    CHECK(MSAT_ERROR_DECL(msat_find_decl(e, "soft")) && MSAT_ERROR_DECL(msat_find_decl(e, "minmax")));
}

static void bad_values(msat_env e, msat_term x, msat_term p, msat_objective least) {
    const char *values[] = {"on", "off"};
    msat_term sum = msat_make_plus(e, x, x);
    CHECK_FAILS(e, MSAT_ERROR_DECL(msat_declare_function(e, "", msat_get_bool_type(e))), "empty");
    CHECK_FAILS(e, MSAT_ERROR_DECL(msat_declare_function(e, "x", msat_get_bool_type(e))), "already declared");
    CHECK(!MSAT_ERROR_TYPE(msat_get_enum_type(e, "Switch", 2, values)));
    CHECK_FAILS(e, MSAT_ERROR_TYPE(msat_get_enum_type(e, "Other", 2, values)), "already declared");
    CHECK_FAILS(e, MSAT_ERROR_TYPE(msat_get_bv_type(e, 0)), "at least one bit");
    CHECK_FAILS(e, MSAT_ERROR_TYPE(msat_get_bv_type(e, SIZE_MAX)), "limit");
    CHECK_FAILS(e, MSAT_ERROR_TYPE(msat_get_fp_type(e, 8, SIZE_MAX)), "limit");
    CHECK_NO_TERM(e, msat_make_number(e, "1/0"), "not a number");
    CHECK_NO_TERM(e, msat_make_bv_number(e, "1_0", 8, 2), "base 2");
    CHECK_NO_TERM(e, msat_make_bv_number(e, "7", 8, 8), "2, 10 or 16");
    CHECK_NO_TERM(e, msat_make_bv_number(e, "256", 8, 10), "does not fit");
    CHECK_NO_TERM(e, msat_make_bv_int_number(e, -1, 8), "negative");
    CHECK_NO_TERM(e, msat_make_bv_extract(e, 8, 0, parse(e, "byte")), "cannot extract");
    CHECK_NO_TERM(e, msat_make_forall(e, x, p), "variable");
    CHECK_NO_TERM(e, msat_existentially_quantify(e, p, &sum, 1), "constants");
    CHECK_NO_TERM(e, msat_from_string(e, "(+ x\n  nowhere)"), "line 2, column 3");
    CHECK_NO_TERM(e, msat_from_smtlib2(e, "(assert p"), "line 1");
    CHECK(MSAT_ERROR_TERM(msat_term_get_arg(sum, 2)));
    CHECK(MSAT_ERROR_TYPE(msat_decl_get_arg_type(msat_term_get_decl(sum), 2)));
    CHECK_FAILS(e, MSAT_ERROR_OBJECTIVE(msat_make_maxmin(e, 0, NULL)), "at least one");
    CHECK_FAILS(e, msat_assert_soft_formula(e, p, x, "soft") != 0, "weight");
    CHECK_FAILS(e, msat_assert_soft_formula(e, p, parse(e, "1"), "p") != 0, "already declared");
    CHECK_FAILS(e, infimum_set_objective_bounds(e, least, x, no_term()) != 0, "bound");
    CHECK_FAILS(e, infimum_set_time_limit(e, -1) != 0, "time limit");
    CHECK_FAILS(e, msat_set_opt_priority(e, (msat_opt_priority)7) != 0, "msat_opt_priority");
    CHECK_FAILS(e, msat_add_preferred_for_branching(e, p, (msat_truth_value)7) != 0, "msat_truth_value");
    CHECK_FAILS(e, msat_objective_value_is_strict(e, least, (msat_objective_value)7) == -1, "7 is not");

    enum { TOO_LONG = 100001 };
    char *digits = calloc(TOO_LONG + 1, 1);
    CHECK_NO_TERM(e, msat_make_number(e, memset(digits, '9', TOO_LONG)), "limit");
    free(digits);
}

static void foreign_handles(msat_env e, msat_term x) {
    msat_env other = new_env("");
    msat_term y = real(other, "y"), q = boolean(other, "q");
    msat_model model = msat_get_model(e);
    CHECK_NO_TERM(e, msat_make_plus(e, x, y), "another term store");
    CHECK_NO_TERM(e, msat_make_constant(e, msat_term_get_decl(y)), "another term store");
    CHECK_NO_TERM(e, msat_make_copy_from(e, y, e), "another term store");
    CHECK_NO_TERM(e, msat_get_model_value(e, y), "another term store");
    CHECK_NO_TERM(e, msat_model_eval(model, y), "another term store");
    CHECK_FAILS(e, MSAT_ERROR_DECL(msat_declare_function(e, "y", msat_term_get_type(y))),
                "another term store");
    CHECK_FAILS(e, !msat_is_bool_type(e, msat_term_get_type(q)), "another term store");
    CHECK_FAILS(e, msat_assert_formula(e, q) != 0, "another term store");
    CHECK_FAILS(e, msat_solve_with_assumptions(e, &q, 1) == MSAT_UNKNOWN, "another term store");
    CHECK_FAILS(e, !msat_to_smtlib2(e, q), "another term store");
    CHECK_FAILS(e, MSAT_ERROR_OBJECTIVE(msat_make_minimize(e, y)), "another term store");
    CHECK_FAILS(e, msat_assert_objective(e, msat_make_minimize(other, y)) != 0, "another env");
    msat_destroy_model(model);
    msat_destroy_env(other);
}

static void unsupported_calls(msat_env e, msat_term p) {
    msat_dpll_callback callback = {NULL};
    msat_ext_maxsat engine = msat_create_ext_maxsat_engine(NULL);
    CHECK_NO_TERM(e, msat_from_smtlib1(e, "(benchmark b)"), "unsupported");
    CHECK_NO_TERM(e, msat_from_smtlib1_file(e, stdin), "unsupported");
    CHECK_FAILS(e, !msat_to_smtlib1(e, p), "unsupported");
    CHECK_FAILS(e, msat_to_smtlib1_file(e, p, stdout) != 0, "unsupported");
    CHECK_FAILS(e, msat_set_external_dpll_engine(e, NULL) != 0, "unsupported");
    CHECK_FAILS(e, msat_set_ext_maxsat_engine(e, engine) != 0, "unsupported");
    CHECK_FAILS(e, msat_unset_ext_maxsat_engine(e) != 0, "unsupported");
    CHECK(!engine.repr && msat_dpll_callback_notify_new_level(callback) != 0);
    msat_destroy_ext_maxsat_engine(engine);
}

static void without_results(msat_env e, msat_term x, msat_objective least) {
    size_t count;
    CHECK_NO_TERM(e, msat_get_model_value(e, x), "model");
    CHECK_FAILS(e, MSAT_ERROR_MODEL(msat_get_model(e)), "model");
    CHECK_FAILS(e, MSAT_ERROR_MODEL_ITERATOR(msat_create_model_iterator(e)), "model");
    CHECK_FAILS(e, !msat_get_unsat_core(e, &count), "check");
    CHECK_FAILS(e, !msat_get_unsat_assumptions(e, &count), "check");
    CHECK_FAILS(e, msat_objective_result(e, least) == MSAT_OPT_UNKNOWN, "check");
    CHECK_FAILS(e, msat_objective_value_is_unbounded(e, least, MSAT_OPTIMUM) == -1, "check");
    CHECK_FAILS(e, msat_load_objective_model(e, least) != 0, "check");
    CHECK_FAILS(e, MSAT_ERROR_MODEL(msat_objective_get_model(e, least)), "check");
    CHECK_NO_TERM(e, optimum(e, least), "check");
}

int main(void) {
    without_an_env();
    options();

    msat_env e = new_env("unsat_core_generation = 1");
    CHECK(strcmp(msat_last_error_message(e), "") == 0);
    msat_term x = real(e, "x"), p = boolean(e, "p");
    require(e, "(>= x 2)");
    msat_objective least = pursue(e, msat_make_minimize(e, x)), idle = msat_make_maximize(e, x);
    without_results(e, x, least);
    CHECK(msat_solve(e) == MSAT_SAT);

    null_arguments(e, x);
    wrong_sorts(e, x, p);
    bad_values(e, x, p, least);
    foreign_handles(e, x);
    unsupported_calls(e, p);
    size_t count;
    CHECK_FAILS(e, !msat_get_unsat_core(e, &count), "answered unsat");
    CHECK_FAILS(e, msat_pop_backtrack_point(e) != 0, "scope");
    CHECK_FAILS(e, msat_objective_result(e, idle) == MSAT_OPT_UNKNOWN, "not asserted");
    msat_destroy_objective(e, idle);
    CHECK_FAILS(e, msat_assert_objective(e, idle) != 0, "destroyed");

    /* None of that has cost even the results of the search. */
    CHECK_TERM(optimum(e, least), "2");
    CHECK_TERM(msat_get_model_value(e, x), "2");
    require(e, "(>= x 3)");
    without_results(e, x, least);
    CHECK(msat_solve(e) == MSAT_SAT);
    CHECK_TERM(optimum(e, least), "3");
    msat_destroy_env(e);
    return 0;
}
