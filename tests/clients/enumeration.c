/* All-SAT, diverse models, and cores by an extractor. */
#include "check.h"

typedef struct {
    msat_env env;
    /* The callback stops the enumeration when this reaches 0. */
    int left;
    /* A bit for each assignment or value that came. */
    unsigned seen;
    msat_objective objective;
} tally;

static void note(tally *t, int bit) {
    CHECK(!(t->seen >> bit & 1));
    t->seen |= 1u << bit;
}

static int note_assignment(msat_term *model, int size, void *data) {
    tally *t = data;
    int bits = 0;
    for (int i = 0; i < size; i++) {
        CHECK(msat_term_is_true(t->env, msat_get_model_value(t->env, model[i])));
        bits |= !msat_term_is_not(t->env, model[i]) << i;
    }
    note(t, bits);
    if (!MSAT_ERROR_OBJECTIVE(t->objective)) {
        CHECK_TERM(optimum(t->env, t->objective), "4");
    }
    CHECK_FAILS(t->env, msat_push_backtrack_point(t->env) != 0, "solving");
    return --t->left != 0;
}

static int note_value(msat_model_iterator entries, void *data) {
    tally *t = data;
    msat_term key, value;
    while (msat_model_iterator_has_next(entries) && msat_model_iterator_next(entries, &key, &value) == 0) {
        if (same(key, parse(t->env, "x"))) {
            char *text = msat_term_repr(value);
            note(t, atoi(text));
            msat_free(text);
        }
    }
    return --t->left == 0;
}

/* Starts over in an empty scope. */
static tally fresh(msat_env e, int left) {
    tally t = {e, left, 0, {NULL}};
    CHECK(msat_pop_backtrack_point(e) == 0 && msat_push_backtrack_point(e) == 0);
    return t;
}

static void enumerates(void) {
    msat_env e = new_env("");
    msat_term x = constant(e, "x", msat_get_integer_type(e)), p = boolean(e, "p");
    msat_term atoms[] = {parse(e, "(<= x 2)"), parse(e, "(<= x 1)"), p};
    require(e, "(and (<= 0 x) (<= x 4))");
    msat_push_backtrack_point(e);

    tally t = fresh(e, -1);
    CHECK(msat_all_sat(e, atoms, 3, note_assignment, &t) == 6 && t.seen == 0xbb);
    CHECK(msat_solve(e) == MSAT_UNSAT && msat_all_sat(e, atoms, 3, note_assignment, &t) == 0);
    t = fresh(e, 1);
    CHECK(msat_all_sat_ext(e, atoms, 3, MSAT_TRUE, note_assignment, &t) == 1 && t.seen == 0x80);
    CHECK(msat_all_sat(e, atoms, 3, note_assignment, &t) == 5 && t.seen == 0xbb);
    t = fresh(e, -1);
    require(e, "(or p (<= x 2))");
    CHECK(msat_all_sat(e, NULL, 0, note_assignment, &t) == 3);
    t = fresh(e, -1);
    t.objective = pursue(e, msat_make_maximize(e, x));
    CHECK(msat_all_sat(e, atoms, 3, note_assignment, &t) == 2 && t.seen == 0x11);
    pursue(e, msat_make_minimize(e, x));
    CHECK_FAILS(e, msat_all_sat(e, atoms, 3, note_assignment, &t) == -1, "lex");

    t = fresh(e, -1);
    CHECK(msat_solve_diversify(e, &x, 1, note_value, &t) == 5 && t.seen == 0x1f);
    t = fresh(e, 2);
    pursue(e, msat_make_maximize(e, x));
    CHECK(msat_solve_diversify(e, &x, 1, note_value, &t) == 2 && t.seen == 0x18);

    t = fresh(e, -1);
    CHECK_FAILS(e, msat_all_sat(e, &x, 1, note_assignment, &t) == -1, "Bool");
    CHECK_FAILS(e, msat_all_sat(e, atoms, 3, NULL, NULL) == -1, "null callback");
    infimum_interrupt(e);
    CHECK_FAILS(e, msat_all_sat(e, atoms, 3, note_assignment, &t) == -1, "interrupted");
    require(e, "(= (* x x) 4)");
    CHECK_FAILS(e, msat_solve_diversify(e, &x, 1, note_value, &t) == -1, "unsupported");
    msat_destroy_env(e);
}

/* Tries every assignment on the clauses whose groups are in the set `kept`. */
static int satisfiable(const int *cnf, const int *groups, size_t size, unsigned kept) {
    int variables = 0;
    for (size_t clause = 0, at = 0; clause < size; clause += !cnf[at++]) {
        variables = abs(cnf[at]) > variables ? abs(cnf[at]) : variables;
    }
    CHECK(variables < 16);
    for (unsigned values = 0; values < 2u << variables; values += 2) {
        int all = 1;
        for (size_t clause = 0, at = 0; clause < size && all; clause++, at++) {
            all = !(kept >> groups[clause] & 1);
            for (; cnf[at]; at++) {
                all |= (int)(values >> abs(cnf[at]) & 1) == (cnf[at] > 0);
            }
        }
        if (all) {
            return 1;
        }
    }
    return 0;
}

static int extract(int *cnf, int *groups, size_t *size, void *wrong_group) {
    unsigned kept = 0x1f;
    CHECK(!satisfiable(cnf, groups, *size, kept));
    for (int group = 1; group <= 4; group++) {
        kept ^= satisfiable(cnf, groups, *size, kept ^ 1u << group) ? 0 : 1u << group;
    }
    *size = 0;
    for (int group = 0; group <= 4; group++) {
        if (kept >> group & 1) {
            groups[(*size)++] = wrong_group ? *(int *)wrong_group : group;
        }
    }
    return 0;
}

static void extracts_a_core(void) {
    msat_env e = new_env("unsat_core_generation = 1");
    real(e, "x");
    boolean(e, "p");
    boolean(e, "q");
    msat_term low = require(e, "(<= x 0)");
    require(e, "q");
    msat_term high = require(e, "(or p (<= 1 x))"), neither = require(e, "(not p)");
    size_t size;
    CHECK_FAILS(e, !msat_get_unsat_core_ext(e, &size, extract, NULL), "needs a check");
    CHECK(msat_solve(e) == MSAT_UNSAT);
    msat_term *core = msat_get_unsat_core_ext(e, &size, extract, NULL);
    CHECK(size == 3 && same(core[0], low) && same(core[1], high) && same(core[2], neither));
    msat_free(core);
    int wrong_group = 5;
    CHECK_FAILS(e, !msat_get_unsat_core_ext(e, &size, extract, &wrong_group) && size == 0, "group 5");
    msat_destroy_env(e);
}

int main(void) {
    enumerates();
    extracts_a_core();
    return 0;
}
