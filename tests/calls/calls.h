/* A seeded tester of the C interface. It makes sequences of calls, valid and invalid, and checks every
 * result.
 *
 * A sequence is a list of steps. Each step has a seed of its own and adapts to the state that it finds, so
 * any part of a sequence is a sequence too. That is all that shrinking needs.
 *
 * Each term has a shadow that `evaluate.c` computes with GMP. Models are held against the shadows. A claim
 * that there is no solution is tried on random assignments, and then put to a referee: a fresh solver with
 * its simplifications and special engines off. */
#ifndef CALLS_H
#define CALLS_H

#include <gmp.h>
#include <infimum.h>
#include <msatexistelim.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PICK(array) ((array)[below(COUNT(array))])
#define REQUIRE(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))

enum { MAX_STEPS = 160, MAX_FACTS = 2 * MAX_STEPS, MAX_OBJECTIVES = 3, GROUPS = 3, WIDTH = 4 };

/* main.c */

typedef enum {
    SEQUENCES,
    STEPS,
    MODELS,
    REFUTATIONS,
    CORES,
    INTERPOLANTS,
    OPTIMA,
    PARETO_POINTS,
    CERTIFICATES,
    ENUMERATIONS,
    REWRITINGS,
    REFUSALS,
    STOPS,
    UNDECIDED,
    TALLIES
} Tally;

/* A directory for the files of this run. */
extern char scratch[];
/* Where envs write their calls as SMT-LIB, or NULL. */
extern const char *script_path;

void tally(Tally what);
void fail(const char *file, int line, const char *what) __attribute__((noreturn));
uint64_t scramble(uint64_t value);
/* These draw from the current step's seed. */
size_t below(size_t bound);
bool one_in(size_t odds);

/* terms.c */

typedef enum { BOOL, INT, REAL, WORD, THING, COLOUR, ARRAY, SORTS } Sort;

typedef enum {
    CONSTANT,
    SYMBOL,
    APPLY,
    NOT,
    AND,
    OR,
    EQUAL,
    ITE,
    AT_MOST,
    PLUS,
    TIMES,
    FLOOR,
    MODULO,
    WORD_OPERATOR,
    UNSIGNED_AT_MOST,
    SIGNED_AT_MOST,
    UNSIGNED_VALUE,
    SIGNED_VALUE,
    LOW_BITS,
    READ,
    WRITE,
    FILLED,
    /* A formula that the library made. Only models can evaluate it. */
    OPAQUE
} Op;

typedef struct Node {
    Op op;
    Sort sort;
    /* A symbol may have one: the value that it takes in random assignments. */
    struct Node *args[3];
    /* Which symbol, function or word operator. */
    size_t index;
    msat_term term;
    /* Its value in the world numbered `world`. Truth values, words and the members of other sorts are
     * numbered. */
    mpq_t value;
    uint64_t world;
} Node;

typedef struct {
    size_t count;
    Node *items[MAX_FACTS];
} Nodes;

/* What a sequence is about. */
typedef struct {
    bool has[SORTS];
    bool has_functions;
    bool only_differences;
    bool has_huge_numbers;
    /* Any formula may mention the soft group, even one of its own. */
    bool mentions_group;
    size_t symbols;
    Sort index, element;
} Profile;

extern Profile profile;
/* Builds all terms, and shares its store with the envs under test. */
extern msat_env referee;
extern msat_term colours[3];

void start_terms(void);
void append(Nodes *nodes, Node *node);
Node *make(Op op, Sort sort, Node *a, Node *b, Node *c);
Node *negation(Node *formula);
Node *opaque(msat_term formula);
Node *constant(Sort sort, const mpq_t value);
Node *numeral(const char *text);
Node *symbol(Sort sort, size_t index);
Node *soft_group(void);
Sort random_sort(void);
Node *random_numeral(Sort sort);
Node *random_term(Sort sort, int depth);
Node *random_cost(Sort sort);
/* Nothing but Booleans and reals. */
bool is_linear_real(void);

/* words.c */

extern const size_t word_operators;
msat_term build_word(size_t index, msat_term a, msat_term b);
long compute_word(size_t index, long a, long b);
long signed_word(long word);

/* evaluate.c */

/* Later evaluations are in this model. */
void enter_model(msat_model model);
/* Later evaluations are in a random assignment. */
void enter_sample(uint64_t seed);
mpq_srcptr value_of(Node *node);
bool holds(Node *formula);
bool all_hold(const Nodes *formulas);
/* The library's own value for the node, in the current model, equals the shadow's. */
void require_same_value(Node *node);

/* referee.c */

void start_referee(void);
msat_result decide(const Nodes *facts, Node *extra);
/* `extra` may be NULL. */
void require_unsat(const Nodes *facts, Node *extra);
void require_sat(const Nodes *facts, Node *extra);
void require_model(msat_model model, const Nodes *facts);
bool mentions_limit(msat_env env);
/* The latest failure is not an internal error. */
void require_healthy(msat_env env);

/* options.c */

void read_options(const char *path);
msat_config random_config(void);

/* session.c */

typedef struct {
    msat_objective handle;
    Node *cost;
    /* The formula that the cost is within the objective's bounds. */
    Node *range;
    bool is_maximized, is_signed, has_bounds;
} Objective;

typedef struct {
    size_t assertions, penalties, objectives;
} Scope;

/* An env under test, and what it should hold. */
typedef struct {
    msat_env env;
    Nodes assertions, penalties, assumptions;
    size_t group_of[MAX_FACTS];
    int groups[GROUPS];
    Objective objectives[MAX_OBJECTIVES];
    size_t objective_count;
    Scope scopes[MAX_STEPS];
    size_t depth;
    msat_opt_priority priority;
    /* Of the latest search, until the next change. */
    msat_result answer;
    bool may_be_interrupted, has_team;
} Session;

typedef struct {
    const char *name;
    void (*act)(Session *session);
    size_t weight;
} Action;

/* The first is a search. */
extern const Action actions[];
extern const size_t action_count;

void start_sequence(void);
void take_step(const Action *action);
void end_sequence(void);
/* The message of the latest failure in the env under test. */
const char *latest_message(void);
void set_usual_limits(msat_env env);
/* The assertions and assumptions, and what the soft group equals. */
void collect_facts(const Session *session, Nodes *facts);

/* searches.c */

void solve(Session *session);
void enumerate(Session *session);

/* optima.c */

Node *no_worse(const Objective *objective, Node *a, Node *b);
Node *better(const Objective *objective, Node *a, Node *b);
void judge_optima(Session *session, const Nodes *facts);
/* Gives the formula of beating the point in some objective, or NULL if it is not exact and attained. */
Node *judge_pareto_point(Session *session, const Nodes *facts);

/* refutations.c */

void judge_refutation(Session *session);
void judge_certificate(Session *session);

/* rewritings.c */

typedef struct {
    size_t count;
    msat_decl items[128];
} Symbols;

void rewrite(Session *session);
/* Appends the declarations of the constants and functions in a term. */
void collect_symbols(msat_term term, Symbols *symbols);
bool has_symbol(const Symbols *symbols, msat_decl symbol);

/* misuse.c */

void misuse(Session *session);
void build_blindly(Session *session);

#endif
