/* What the C and C++ test clients share. A client prints nothing and exits with 0 when all is well. */
#ifndef CHECK_H
#define CHECK_H

#include <infimum.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check_at(__FILE__, __LINE__, (condition) ? 1 : 0, #condition, "")
/* Compares a string from the library, and releases it. */
#define CHECK_TEXT(text, expected) check_text_at(__FILE__, __LINE__, text, expected)
#define CHECK_TERM(term, expected) CHECK_TEXT(msat_term_repr(term), expected)
/* The call failed as `condition` says, and left a message of its own that contains `cause`. */
#define CHECK_FAILS(env, condition, cause)                                                                   \
    (msat_make_number(env, "stale"), CHECK(condition),                                                       \
     check_at(__FILE__, __LINE__,                                                                            \
              strstr(msat_last_error_message(env), cause) &&                                                 \
                  strncmp(msat_last_error_message(env), "\"stale", 6) != 0,                                  \
              "the message should contain " #cause ": ", msat_last_error_message(env)))
#define CHECK_NO_TERM(env, call, cause) CHECK_FAILS(env, MSAT_ERROR_TERM(call), cause)
#define COUNT(array) (sizeof(array) / sizeof *(array))

static inline void check_at(const char *file, int line, int holds, const char *what, const char *detail) {
    if (!holds) {
        fprintf(stderr, "%s:%d: %s%s\n", file, line, what, detail);
        exit(1);
    }
}

static inline void check_text_at(const char *file, int line, char *text, const char *expected) {
    check_at(file, line, text && strcmp(text, expected) == 0, "got ", text ? text : "NULL");
    msat_free(text);
}

static inline int same(msat_term a, msat_term b) {
    return a.repr && a.repr == b.repr;
}

static inline msat_term no_term(void) {
    msat_term term;
    MSAT_MAKE_ERROR_TERM(term);
    return term;
}

/* An env with `name = value` settings, which checks each of its models. */
static inline msat_env new_env(const char *settings) {
    msat_config config = msat_parse_config(settings);
    CHECK(msat_set_option(config, "debug.check_models", "true") == 0);
    msat_env env = msat_create_opt_env(config);
    CHECK(!MSAT_ERROR_ENV(env));
    msat_destroy_config(config);
    return env;
}

static inline msat_term constant(msat_env env, const char *name, msat_type type) {
    msat_term term = msat_make_constant(env, msat_declare_function(env, name, type));
    check_at(name, 0, !MSAT_ERROR_TERM(term), "", msat_last_error_message(env));
    return term;
}

static inline msat_term real(msat_env env, const char *name) {
    return constant(env, name, msat_get_rational_type(env));
}

static inline msat_term boolean(msat_env env, const char *name) {
    return constant(env, name, msat_get_bool_type(env));
}

static inline msat_term parse(msat_env env, const char *text) {
    msat_term term = msat_from_string(env, text);
    check_at(text, 0, !MSAT_ERROR_TERM(term), "", msat_last_error_message(env));
    return term;
}

static inline msat_term require(msat_env env, const char *text) {
    msat_term formula = parse(env, text);
    CHECK(msat_assert_formula(env, formula) == 0);
    return formula;
}

static inline msat_objective pursue(msat_env env, msat_objective objective) {
    CHECK(msat_assert_objective(env, objective) == 0);
    return objective;
}

static inline msat_term optimum(msat_env env, msat_objective objective) {
    return msat_objective_value_term(env, objective, MSAT_OPTIMUM, no_term(), no_term());
}

#endif
