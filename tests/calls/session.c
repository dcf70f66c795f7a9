/* The steps that change an env, each mirrored in its session. */
#include "calls.h"

/* The first gets most steps. The second is made when it is first needed. */
static Session sessions[2], *current;
/* A snapshot must stay a model of what held when it was taken, whatever happens to its env. */
static msat_model kept_model;
static Nodes kept_facts;

const char *latest_message(void) {
    return current ? msat_last_error_message(current->env) : "";
}

/* Few searches need more. Those count as undecided. */
void set_usual_limits(msat_env env) {
    REQUIRE(infimum_set_conflict_limit(env, 500) == 0 && infimum_set_time_limit(env, 2) == 0);
    REQUIRE(infimum_set_memory_limit(env, 1 << 28) == 0);
    /* A search with a conflict limit stays on one thread. */
    for (Session *session = sessions; session < sessions + COUNT(sessions); session++)
        if (session->env.repr == env.repr && session->has_team)
            REQUIRE(infimum_set_conflict_limit(env, 0) == 0);
}

void collect_facts(const Session *session, Nodes *facts) {
    facts->count = 0;
    for (size_t index = 0; index < session->assertions.count; index++)
        append(facts, session->assertions.items[index]);
    for (size_t index = 0; index < session->assumptions.count; index++)
        append(facts, session->assumptions.items[index]);
    Node *total = NULL;
    for (size_t index = 0; index < session->penalties.count; index++) {
        Node *penalty = session->penalties.items[index];
        total = total ? make(PLUS, REAL, total, penalty, NULL) : penalty;
    }
    soft_group()->args[0] = profile.mentions_group ? NULL : total;
    if (total)
        append(facts, make(EQUAL, BOOL, soft_group(), total, NULL));
}

static void go_back_to(Session *session, Scope scope) {
    session->assertions.count = scope.assertions;
    session->penalties.count = scope.penalties;
    while (session->objective_count > scope.objectives) {
        msat_objective popped = session->objectives[--session->objective_count].handle;
        if (one_in(2))
            msat_destroy_objective(session->env, popped);
    }
    session->answer = MSAT_UNKNOWN;
}

static void start_empty(Session *session) {
    go_back_to(session, (Scope){0, 0, 0});
    session->depth = 0;
    for (size_t index = 0; index < GROUPS; index++)
        session->groups[index] = msat_create_itp_group(session->env);
}

static void choose_priority(Session *session) {
    session->priority = below(3);
    REQUIRE(msat_set_opt_priority(session->env, session->priority) == 0);
}

static void renew(Session *session) {
    msat_destroy_env(session->env);
    msat_config config = random_config();
    if ((session->has_team = one_in(16))) {
        REQUIRE(msat_set_option(config, "threads", "3") == 0);
        REQUIRE(msat_set_option(config, "debug.eager_threads", "true") == 0);
    }
    session->env = msat_create_shared_opt_env(config, referee);
    msat_destroy_config(config);
    session->objective_count = 0;
    session->may_be_interrupted = false;
    set_usual_limits(session->env);
    start_empty(session);
    choose_priority(session);
}

static void reset(Session *session) {
    REQUIRE(msat_reset_env(session->env) == 0);
    start_empty(session);
}

static void add_assertion(Session *session, Node *formula) {
    size_t group = session->group_of[session->assertions.count] = below(GROUPS);
    REQUIRE(session->groups[group] < 0 || msat_set_itp_group(session->env, session->groups[group]) == 0);
    REQUIRE(msat_assert_formula(session->env, formula->term) == 0);
    append(&session->assertions, formula);
    session->answer = MSAT_UNKNOWN;
}

static void assert_formula(Session *session) {
    add_assertion(session, random_term(BOOL, below(3)));
}

/* Enough short clauses for a search to have conflicts. */
static void assert_clauses(Session *session) {
    Node *all = NULL;
    for (size_t left = 4 + below(20); left > 0; left--) {
        Node *clause = random_term(BOOL, 0);
        for (size_t more = 1 + below(2); more > 0; more--)
            clause = make(OR, BOOL, clause, random_term(BOOL, 0), NULL);
        all = all ? make(AND, BOOL, all, clause, NULL) : clause;
    }
    add_assertion(session, all);
}

/* Most optima would be unbounded without this. */
static void confine(Session *session) {
    Node *box = NULL;
    for (Sort sort = INT; sort <= REAL; sort++) {
        for (size_t index = 0; profile.has[sort] && index < profile.symbols; index++) {
            Node *above = make(AT_MOST, BOOL, numeral("-6"), symbol(sort, index), NULL);
            Node *within =
                make(AND, BOOL, above, make(AT_MOST, BOOL, symbol(sort, index), numeral("9"), NULL), NULL);
            box = box ? make(AND, BOOL, box, within, NULL) : within;
        }
    }
    if (box)
        add_assertion(session, box);
}

static void assert_soft(Session *session) {
    char *group = msat_decl_get_name(msat_term_get_decl(soft_group()->term));
    for (size_t left = 1 + below(3); left > 0 && session->penalties.count < MAX_STEPS; left--) {
        Node *formula = random_term(BOOL, below(2)), *weight = random_numeral(REAL);
        REQUIRE(msat_assert_soft_formula(session->env, formula->term, weight->term, group) == 0);
        append(&session->penalties, make(ITE, REAL, formula, numeral("0"), weight));
        session->answer = MSAT_UNKNOWN;
    }
    msat_free(group);
}

static void bound_objective(Session *session, Objective *objective) {
    Node *ends[2], *cost = objective->cost;
    msat_term terms[2] = {{NULL}, {NULL}};
    for (size_t side = 0; side < 2; side++) {
        if (one_in(3))
            continue;
        ends[side] = random_numeral(REAL);
        terms[side] = ends[side]->term;
        Node *within = side == objective->is_maximized ? no_worse(objective, ends[side], cost)
                                                       : better(objective, cost, ends[side]);
        objective->range = make(AND, BOOL, objective->range, within, NULL);
    }
    objective->has_bounds = true;
    REQUIRE(infimum_set_objective_bounds(session->env, objective->handle, terms[0], terms[1]) == 0);
}

static void add_objective(Session *session) {
    static msat_objective (*const of_one[2][2])(msat_env, msat_term) = {
        {msat_make_minimize, msat_make_minimize_signed}, {msat_make_maximize, msat_make_maximize_signed}};
    static msat_objective (*const of_worst[2][2])(msat_env, size_t, msat_term *) = {
        {msat_make_minmax, msat_make_minmax_signed}, {msat_make_maxmin, msat_make_maxmin_signed}};
    Sort sort = random_sort();
    for (int tries = 0; tries < 3 && (sort < INT || sort > WORD); tries++)
        sort = random_sort();
    bool is_soft = session->penalties.count > 0 && !one_in(3);
    if (session->objective_count == MAX_OBJECTIVES || (!is_soft && (sort < INT || sort > WORD)))
        return;
    Objective *objective = &session->objectives[session->objective_count++];
    Node *cost = is_soft ? soft_group() : random_cost(sort);
    if (is_soft && profile.has[REAL] && one_in(4))
        cost = make(PLUS, REAL, cost, random_cost(REAL), NULL);
    bool is_maximized = one_in(2), is_signed = cost->sort == WORD && one_in(2);
    *objective = (Objective){.cost = cost, .is_maximized = is_maximized, .is_signed = is_signed};
    if (!is_soft && one_in(6)) {
        Node *other = random_cost(sort);
        msat_term terms[] = {cost->term, other->term};
        objective->handle = of_worst[is_maximized][is_signed](session->env, 2, terms);
        objective->cost = make(ITE, sort, no_worse(objective, cost, other), other, cost);
    } else {
        objective->handle = of_one[is_maximized][is_signed](session->env, cost->term);
    }
    objective->range = make(EQUAL, BOOL, numeral("0"), numeral("0"), NULL);
    if (cost->sort != WORD && one_in(5))
        bound_objective(session, objective);
    REQUIRE(msat_assert_objective(session->env, objective->handle) == 0);
    session->answer = MSAT_UNKNOWN;
}

static void push(Session *session) {
    REQUIRE(msat_push_backtrack_point(session->env) == 0);
    session->scopes[session->depth++] =
        (Scope){session->assertions.count, session->penalties.count, session->objective_count};
    session->answer = MSAT_UNKNOWN;
}

static void pop(Session *session) {
    REQUIRE((msat_pop_backtrack_point(session->env) == 0) == (session->depth > 0));
    if (session->depth > 0)
        go_back_to(session, session->scopes[--session->depth]);
    size_t count;
    msat_term *asserted = msat_get_asserted_formulas(session->env, &count);
    REQUIRE(count == session->assertions.count && msat_num_backtrack_points(session->env) == session->depth);
    while (count-- > 0)
        REQUIRE(asserted[count].repr == session->assertions.items[count]->term.repr);
    msat_free(asserted);
}

static void prefer(Session *session) {
    msat_term decision = symbol(BOOL, below(profile.symbols))->term;
    if (one_in(4))
        REQUIRE(msat_clear_preferred_for_branching(session->env) == 0);
    else
        REQUIRE(msat_add_preferred_for_branching(session->env, decision, (int)below(3) - 1) == 0);
}

static void check_kept_model(void) {
    if (!MSAT_ERROR_MODEL(kept_model))
        require_model(kept_model, &kept_facts);
    msat_destroy_model(kept_model);
    kept_model.repr = NULL;
}

static void keep_model(Session *session) {
    check_kept_model();
    if (session->answer != MSAT_SAT)
        return;
    collect_facts(session, &kept_facts);
    kept_model = msat_get_model(session->env);
    msat_model_iterator entries = msat_model_create_iterator(kept_model);
    REQUIRE(!MSAT_ERROR_MODEL_ITERATOR(entries));
    for (msat_term term, value; msat_model_iterator_has_next(entries);) {
        REQUIRE(msat_model_iterator_next(entries, &term, &value) == 0);
        REQUIRE(msat_model_eval(kept_model, term).repr == value.repr);
    }
    msat_destroy_model_iterator(entries);
}

const Action actions[] = {
    {"solve", solve, 24},
    {"assert", assert_formula, 60},
    {"clauses", assert_clauses, 2},
    {"confine", confine, 8},
    {"soft", assert_soft, 6},
    {"objective", add_objective, 16},
    {"push", push, 12},
    {"pop", pop, 12},
    {"enumerate", enumerate, 2},
    {"rewrite", rewrite, 3},
    {"keep", keep_model, 4},
    {"priority", choose_priority, 2},
    {"prefer", prefer, 2},
    {"misuse", misuse, 8},
    {"blind", build_blindly, 2},
    {"reset", reset, 1},
    {"renew", renew, 1},
};

const size_t action_count = COUNT(actions);

void start_sequence(void) {
    start_referee();
    start_terms();
    current = &sessions[0];
    renew(current);
}

void take_step(const Action *action) {
    current = &sessions[one_in(16)];
    if (MSAT_ERROR_ENV(current->env))
        renew(current);
    action->act(current);
    require_healthy(current->env);
    require_healthy(referee);
}

void end_sequence(void) {
    current = NULL;
    for (Session *session = sessions; session < sessions + COUNT(sessions); session++) {
        msat_destroy_env(session->env);
        session->env.repr = NULL;
    }
    check_kept_model();
    msat_destroy_env(referee);
}
