/* Generated from src/capi by scripts/generate. Do not edit. */
#ifndef MSAT_OPTIMATHSAT_H_INCLUDED
#define MSAT_OPTIMATHSAT_H_INCLUDED

/* OptiMathSAT's C interface, as Infimum implements it. Errors are as in mathsat.h. */

#include "mathsat.h"

#ifdef __cplusplus
extern "C" {
#endif

/**
 * How several objectives combine: each on its own, in order of assertion, or as a Pareto front.
 */
typedef enum msat_opt_priority {
  MSAT_OPT_BOX = 0,
  MSAT_OPT_LEX = 1,
  MSAT_OPT_PAR = 2,
} msat_opt_priority;

typedef enum msat_objective_type {
  MSAT_OBJECTIVE_MINIMIZE = -1,
  MSAT_OBJECTIVE_UNKNOWN = 0,
  MSAT_OBJECTIVE_MAXIMIZE = 1,
} msat_objective_type;

typedef enum msat_opt_result {
  /**
   * Stopped before any model was found, or the call failed.
   */
  MSAT_OPT_UNKNOWN = -1,
  MSAT_OPT_UNSAT = 0,
  /**
   * Stopped with a model that may not be the best.
   */
  MSAT_OPT_SAT_PARTIAL = 1,
  /**
   * Within `opt.abort_interval` or `opt.abort_tolerance` of the optimum.
   */
  MSAT_OPT_SAT_APPROX = 2,
  /**
   * The optimum is proved. It may be strict or unbounded.
   */
  MSAT_OPT_SAT_OPTIMAL = 3,
} msat_opt_result;

/**
 * The best value found, the bounds between which the optimum lies, and the distance between those.
 */
typedef enum msat_objective_value {
  MSAT_OPTIMUM = 0,
  MSAT_FINAL_LOWER = 1,
  MSAT_FINAL_UPPER = 2,
  MSAT_FINAL_ERROR = 3,
} msat_objective_value;

/**
 * An objective. Released by `msat_destroy_objective`, or else with its env.
 */
typedef struct msat_objective {
  void *repr;
} msat_objective;

/**
 * A position on the stack of objectives. Released by `msat_destroy_objective_iterator`.
 */
typedef struct msat_objective_iterator {
  void *repr;
} msat_objective_iterator;

/**
 * A callback and its data. Released by `msat_destroy_pareto_model_handler`.
 */
typedef struct msat_pareto_model_handler {
  void *repr;
} msat_pareto_model_handler;

/**
 * Gets a Pareto point, and may read the objectives' values. The iterators are lent until it returns.
 * 0 ends the enumeration.
 */
typedef int (*msat_opt_model_callback)(struct msat_objective_iterator it,
                                       msat_model_iterator jt,
                                       void *user_data);

/**
 * The wrapper of an external MaxSAT solver. Its `repr` is always NULL.
 */
typedef struct msat_ext_maxsat {
  void *repr;
} msat_ext_maxsat;

/**
 * An external MaxSAT solver.
 */
typedef struct msat_ext_maxsat_interface {
  void (*add_soft_clause)(void *solver, int *clause, long weight);
  void (*add_hard_clause)(void *solver, int *clause, int permanent);
  long (*solve)(void *solver);
  int (*get_model_value)(void *solver, int var);
} msat_ext_maxsat_interface;

/**
 * The same as `msat_create_env`: every env can optimize.
 */
msat_env msat_create_opt_env(msat_config cfg);

/**
 * The same as `msat_create_shared_env`.
 */
msat_env msat_create_shared_opt_env(msat_config cfg, msat_env sibling);

/**
 * The objective of making an Int, Real or unsigned bit-vector term least. It counts once it is asserted.
 */
struct msat_objective msat_make_minimize(msat_env e, msat_term term);

/**
 * `msat_make_minimize` that orders bit-vectors as signed numbers.
 */
struct msat_objective msat_make_minimize_signed(msat_env e, msat_term term);

/**
 * The objective of making an Int, Real or unsigned bit-vector term greatest. It counts once it is asserted.
 */
struct msat_objective msat_make_maximize(msat_env e, msat_term term);

/**
 * `msat_make_maximize` that orders bit-vectors as signed numbers.
 */
struct msat_objective msat_make_maximize_signed(msat_env e, msat_term term);

/**
 * The objective of making the largest of `terms` least.
 */
struct msat_objective msat_make_minmax(msat_env e, size_t len, msat_term *terms);

/**
 * `msat_make_minmax` that orders bit-vectors as signed numbers.
 */
struct msat_objective msat_make_minmax_signed(msat_env e, size_t len, msat_term *terms);

/**
 * The objective of making the smallest of `terms` greatest.
 */
struct msat_objective msat_make_maxmin(msat_env e, size_t len, msat_term *terms);

/**
 * `msat_make_maxmin` that orders bit-vectors as signed numbers.
 */
struct msat_objective msat_make_maxmin_signed(msat_env e, size_t len, msat_term *terms);

/**
 * Adds `o`, an objective of `e`, to the current scope.
 */
int msat_assert_objective(msat_env e, struct msat_objective o);

/**
 * Releases `o`. If it is asserted, it stays in force until its scope is closed.
 */
void msat_destroy_objective(msat_env e, struct msat_objective o);

/**
 * Adds the numeral `weight` to the Real constant called `id` in every model in which `term` is false.
 * The constant is declared if need be, and called "I" if `id` is NULL. Use it in an objective.
 */
int msat_assert_soft_formula(msat_env e, msat_term term, msat_term weight, const char *id);

/**
 * Sets the priority for later searches. Under `MSAT_OPT_PAR` each gives a new point, until one gives
 * `MSAT_UNSAT`; the next starts over.
 */
int msat_set_opt_priority(msat_env e, enum msat_opt_priority p);

/**
 * The term that is optimized. For minmax and maxmin it is a new constant, equal to the largest or smallest.
 */
msat_term msat_objective_get_term(msat_env e, struct msat_objective o);

/**
 * The direction of `o`; `MSAT_OBJECTIVE_UNKNOWN` on failure.
 */
enum msat_objective_type msat_objective_get_type(msat_env e, struct msat_objective o);

/**
 * An iterator over the objectives that are asserted now, oldest first.
 */
struct msat_objective_iterator msat_create_objective_iterator(msat_env e);

/**
 * Whether `i` has another objective.
 */
int msat_objective_iterator_has_next(struct msat_objective_iterator i);

/**
 * Gives the next objective, as the handle that was asserted.
 */
int msat_objective_iterator_next(struct msat_objective_iterator i, struct msat_objective *o);

/**
 * Releases an iterator, and none of its objectives.
 */
void msat_destroy_objective_iterator(struct msat_objective_iterator i);

/**
 * How the latest search ended for `o`. Its results last until the next assertion, push or pop.
 */
enum msat_opt_result msat_objective_result(msat_env e, struct msat_objective o);

/**
 * Makes the best model of `o` the current one.
 */
int msat_load_objective_model(msat_env e, struct msat_objective o);

/**
 * A snapshot of the best model of `o`.
 */
msat_model msat_objective_get_model(msat_env e, struct msat_objective o);

/**
 * Counters and timings of the search for `o`, as in `msat_get_search_stats`; for `msat_free`.
 */
char *msat_objective_get_search_stats(msat_env e, struct msat_objective o);

/**
 * 1 if the value is infinite, 0 if not, and -1 on failure.
 */
int msat_objective_value_is_unbounded(msat_env e, struct msat_objective o, enum msat_objective_value i);

/**
 * 1 if the value is plus infinity, 0 if not, and -1 on failure.
 */
int msat_objective_value_is_plus_inf(msat_env e, struct msat_objective o, enum msat_objective_value i);

/**
 * 1 if the value is minus infinity, 0 if not, and -1 on failure.
 */
int msat_objective_value_is_minus_inf(msat_env e, struct msat_objective o, enum msat_objective_value i);

/**
 * 1 if the value lies an infinitesimal beside a number, 0 if not, and -1 on failure.
 */
int msat_objective_value_is_strict(msat_env e, struct msat_objective o, enum msat_objective_value i);

/**
 * 1 if the value lies just above a number, -1 if just below, and otherwise 0, also on failure.
 */
int msat_objective_value_get_epsilon(msat_env e, struct msat_objective o, enum msat_objective_value i);

/**
 * The value as a term, built from `inf` if it is infinite and from `eps` if it is strict. A null `inf`
 * stands for 1000000000, and a null `eps` for 1/1000000. A bit-vector objective gives a literal.
 */
msat_term msat_objective_value_term(msat_env e,
                                    struct msat_objective o,
                                    enum msat_objective_value i,
                                    msat_term inf,
                                    msat_term eps);

/**
 * A handler that calls `func` with `user_data`.
 */
struct msat_pareto_model_handler msat_create_pareto_model_handler(msat_opt_model_callback func,
                                                                  void *user_data);

/**
 * Installs a copy of the handler, which `opt.par.mode=callback` needs. A search then passes it every
 * Pareto point, and leaves the last one as its result.
 */
int msat_set_pareto_model_handler(msat_env e, struct msat_pareto_model_handler func);

/**
 * Leaves `e` without a handler.
 */
int msat_unset_pareto_model_handler(msat_env e);

/**
 * Releases a handler. Envs keep the copies that they have.
 */
void msat_destroy_pareto_model_handler(struct msat_pareto_model_handler func);

/**
 * Unsupported: always fails.
 */
struct msat_ext_maxsat msat_create_ext_maxsat_engine(struct msat_ext_maxsat_interface *_im);

/**
 * Unsupported: always fails.
 */
int msat_set_ext_maxsat_engine(msat_env e, struct msat_ext_maxsat _em);

/**
 * Unsupported: always fails.
 */
int msat_unset_ext_maxsat_engine(msat_env e);

/**
 * Unsupported: there is nothing to release.
 */
void msat_destroy_ext_maxsat_engine(struct msat_ext_maxsat _em);

#ifdef __cplusplus
}
#endif

#endif
