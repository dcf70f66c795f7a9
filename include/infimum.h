/* Generated from src/capi by scripts/generate. Do not edit. */
#ifndef INFIMUM_H_INCLUDED
#define INFIMUM_H_INCLUDED

/* Infimum's additions. Errors are as in mathsat.h. */

#include "optimathsat.h"

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A value of an objective: infinite, or `number` plus `epsilon` times an infinitesimal.
 */
typedef struct infimum_value {
  /**
   * -1 for minus infinity, 1 for plus infinity, and 0 for a finite value.
   */
  int infinity;
  /**
   * An Int or Real numeral. The null term if the value is infinite.
   */
  msat_term number;
  /**
   * -1, 0 or 1.
   */
  int epsilon;
} infimum_value;

/**
 * One step towards an optimum. Later releases may add members at the end.
 */
typedef struct infimum_progress {
  msat_objective objective;
  /**
   * The best value so far.
   */
  struct infimum_value best;
  /**
   * The optimum is at least this.
   */
  struct infimum_value lower;
  /**
   * The optimum is at most this.
   */
  struct infimum_value upper;
  /**
   * The better model, lent until the callback returns. A null handle if only a bound has moved.
   */
  msat_model model;
} infimum_progress;

/**
 * Runs on the solving thread, and may build terms and evaluate the model. Nonzero stops the search.
 */
typedef int (*infimum_progress_callback)(msat_env env,
                                         const struct infimum_progress *progress,
                                         void *user_data);

/**
 * Infimum's own version, as "major.minor.patch". The library owns the string.
 */
const char *infimum_version(void);

/**
 * Why `msat_set_option` last failed on `cfg`, or why an env could not open its trace. Never NULL; the
 * config owns it until its next failure.
 */
const char *infimum_config_error_message(msat_config cfg);

/**
 * Applies the built-in operator that SMT-LIB calls `name`, such as "-", "distinct" or "bvsmod". An indexed
 * one takes `indices`: "extract" with 7 and 0 stands for `(_ extract 7 0)`.
 */
msat_term infimum_apply(msat_env env,
                        const char *name,
                        const uint32_t *indices,
                        size_t num_indices,
                        const msat_term *args,
                        size_t num_args);

/**
 * Another snapshot of `model`, which may be a lent one, for `msat_destroy_model`. It takes constant time,
 * and reports its failures to `env`, which must share the model's term store.
 */
msat_model infimum_copy_model(msat_env env, msat_model model);

/**
 * Makes the running search of `env`, or else its next one, end with `MSAT_UNKNOWN`.
 * Any thread or signal handler may call this while `env` lives.
 */
int infimum_interrupt(msat_env env);

/**
 * Takes back an `infimum_interrupt` that no search has heeded, as when it came just after one ended.
 */
int infimum_clear_interrupt(msat_env env);

/**
 * Limits each later search, and each call that reads text, to `seconds`. 0 removes the limit.
 */
int infimum_set_time_limit(msat_env env, double seconds);

/**
 * Limits the memory of each later search, with what the env keeps from earlier ones, and of each call that
 * reads text. 0 removes the limit. A search that reaches it gives `MSAT_UNKNOWN`, and frees what it took.
 */
int infimum_set_memory_limit(msat_env env, uint64_t bytes);

/**
 * Limits each later search to this many conflicts. 0 removes the limit.
 */
int infimum_set_conflict_limit(msat_env env, uint64_t conflicts);

/**
 * Has later searches call `func` for each better model and each better bound. NULL removes it.
 */
int infimum_set_progress_callback(msat_env env, infimum_progress_callback func, void *user_data);

/**
 * Confines `o`, from its next assertion on, to `lower <= value < upper` if it minimizes and to
 * `lower < value <= upper` if it maximizes. Each bound is an Int or Real numeral, or the null term for none.
 */
int infimum_set_objective_bounds(msat_env env, msat_objective o, msat_term lower, msat_term upper);

/**
 * After `MSAT_SAT` or `MSAT_UNSAT`, proves the answer and its optima. It writes two files: the problem as an
 * SMT-LIB script, unless `problem_path` is NULL, and a certificate for that script. It covers Booleans, linear
 * real arithmetic and soft constraints, under box and lex priority, and refuses anything else by name.
 * The proof takes a search of its own, which the limits and `infimum_interrupt` can stop.
 */
int infimum_write_certificate(msat_env env,
                              const char *problem_path,
                              const char *certificate_path);

/**
 * Checks a certificate against a problem, as the program `infimum-check` does. Gives what it proves, one claim
 * to a line, for `msat_free`; or NULL, and then the error message of `env` names the step that fails.
 * The limits of `env` apply, as to other calls that read text.
 */
char *infimum_check_certificate(msat_env env,
                                const char *problem_path,
                                const char *certificate_path);

/**
 * Runs `infimum-check` with these arguments, the first being its name, and returns its exit status.
 */
int infimum_check_main(int argc, const char **argv);

/**
 * Splits the problem under the assumptions into at most `parts` cubes, in an array for `msat_free`. These are
 * formulas of which exactly one is true in any assignment, so the optimum is the best of the optima under each.
 * It searches for a short while to choose them, and gives fewer where that finds the problem easy.
 * The limits and `infimum_interrupt` can stop it. The results of the latest search end.
 */
msat_term *infimum_split(msat_env env,
                         const msat_term *assumptions,
                         size_t num_assumptions,
                         size_t parts,
                         size_t *num_cubes);

/**
 * Asserts the formulas and objectives of a file whose `size` bytes are at `data`, and takes its priority if it
 * states one. Of a script, that is the problem of its first check. The extension of `name` says the format, as
 * for the program, and messages start with that name. `msat_create_objective_iterator` lists the objectives.
 */
int infimum_add_problem(msat_env env,
                        const char *name,
                        const char *data,
                        size_t size);

/**
 * The assertions, soft constraints and objectives of all open scopes as an SMT-LIB script that solves them, for
 * `msat_free`.
 */
char *infimum_problem_to_smtlib2(msat_env env);

/**
 * Whether `o` orders bit-vectors as signed numbers.
 */
int infimum_objective_is_signed(msat_env env, msat_objective o);

/**
 * A linear generalized disjunctive program: variables, common rows, disjunctions of blocks of rows with fixed
 * costs, and logic. Its variables and selectors are terms of its env, which also gets its error messages.
 * Numbers are exact strings, such as "3", "-1/3", "0.25" or "1e-3". Released by `infimum_lgdp_destroy`.
 */
typedef struct infimum_lgdp {
  void *repr;
} infimum_lgdp;

/**
 * An empty program for `env`. It minimizes the fixed costs of its chosen disjuncts.
 */
struct infimum_lgdp infimum_lgdp_create(msat_env env);

/**
 * Releases a program, before or after its env. What it has asserted stays in force.
 */
void infimum_lgdp_destroy(struct infimum_lgdp lgdp);

/**
 * Declares a Real or Int variable, with a name that is new in the env. A bound is NULL for none.
 */
msat_term infimum_lgdp_add_variable(struct infimum_lgdp lgdp,
                                    const char *name,
                                    int is_integer,
                                    const char *lower,
                                    const char *upper);

/**
 * Declares a disjunct and gives its selector, a Bool constant. Where that is true, the disjunct's rows hold
 * and `fixed_cost` (NULL for 0) is added to the objective. Outside all disjunctions it may be true or false.
 */
msat_term infimum_lgdp_add_disjunct(struct infimum_lgdp lgdp, const char *name, const char *fixed_cost);

/**
 * Requires a sum to lie between `lower` and `upper` (NULL for no bound) in the disjunct of `selector`, or
 * with the null term, always. `variables` are Int or Real terms, or formulas, which count as 0 or 1.
 */
int infimum_lgdp_add_row(struct infimum_lgdp lgdp,
                         msat_term selector,
                         size_t count,
                         const msat_term *variables,
                         const char *const *coefficients,
                         const char *lower,
                         const char *upper);

/**
 * Requires that one of these disjuncts is chosen, and if `is_exclusive`, only one. Unless `parent` is the
 * null term, that holds where the formula `parent` is true, and none is chosen elsewhere.
 */
int infimum_lgdp_add_disjunction(struct infimum_lgdp lgdp,
                                 msat_term parent,
                                 size_t count,
                                 const msat_term *selectors,
                                 int is_exclusive);

/**
 * Requires a formula, usually one over the selectors.
 */
int infimum_lgdp_add_logic(struct infimum_lgdp lgdp, msat_term formula);

/**
 * Sets the objective to a sum as in a row, plus `constant` (NULL for 0), plus the fixed costs.
 */
int infimum_lgdp_set_objective(struct infimum_lgdp lgdp,
                               int is_maximized,
                               size_t count,
                               const msat_term *variables,
                               const char *const *coefficients,
                               const char *constant);

/**
 * Asserts the program as it is now, and its objective, in the env's current scope, ready for `msat_solve`.
 * The objective is released by `msat_destroy_objective`.
 */
msat_objective infimum_lgdp_assert(struct infimum_lgdp lgdp);

/**
 * The selectors that are true in `model`, in order of declaration, in an array for `msat_free`.
 */
msat_term *infimum_lgdp_chosen(struct infimum_lgdp lgdp, msat_model model, size_t *count);

#ifdef __cplusplus
}
#endif

#endif
