/* Generated from src/capi by scripts/generate. Do not edit. */
#ifndef MSAT_MSATEXISTELIM_H_INCLUDED
#define MSAT_MSATEXISTELIM_H_INCLUDED

/* Quantifier elimination and simplification. Errors are as in mathsat.h. */

#include "mathsat.h"

#define MSAT_EXIST_ELIM_LW MSAT_EXIST_ELIM_VTS

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Both select projection around models, which takes Booleans, integers and reals alike.
 */
typedef enum msat_exist_elim_algorithm {
  MSAT_EXIST_ELIM_ALLSMT_FM = 0,
  MSAT_EXIST_ELIM_VTS = 1,
} msat_exist_elim_algorithm;

/**
 * Nonzero switches a step on.
 */
typedef struct msat_exist_elim_options {
  /**
   * First substitute the constants that top-level conjuncts define, whatever their sort.
   */
  int toplevel_propagation;
  /**
   * Pass the result through `msat_aig_simplify`.
   */
  int boolean_simplifications;
  /**
   * Pass the result through `msat_lra_simplify`.
   */
  int remove_redundant_constraints;
} msat_exist_elim_options;

/**
 * A formula without the constants `vars_to_elim` that holds exactly where some values of them satisfy
 * `formula`. They may be Bool constants, and Int or Real ones that occur only in linear arithmetic. For
 * integers the result may hold congruences and floors.
 *
 * No function of this header reads or changes the assertions. Those that search keep to the env's limits,
 * but do not poll its termination test.
 */
msat_term msat_exist_elim(msat_env env,
                          msat_term formula,
                          msat_term *vars_to_elim,
                          size_t num_vars_to_elim,
                          enum msat_exist_elim_algorithm algo,
                          struct msat_exist_elim_options options);

/**
 * One disjunct of an elimination: it implies the result of `msat_exist_elim`, and holds in a model of
 * `formula` in which each `model_vars[i]` is `model_values[i]`. It fails if there is no such model.
 */
msat_term msat_exist_elim_model(msat_env env,
                                msat_term formula,
                                msat_term *vars_to_elim,
                                size_t num_vars_to_elim,
                                msat_term *model_vars,
                                msat_term *model_values,
                                size_t model_size);

/**
 * An equivalent formula, no larger, with connectives flattened and absorbed operands dropped.
 */
msat_term msat_aig_simplify(msat_env env, msat_term formula);

/**
 * An equivalent formula with only `and`, `or` and quantifiers above its atoms and their negations.
 */
msat_term msat_to_nnf(msat_env env, msat_term formula);

/**
 * An equivalent formula without the parts that their context decides, in any theory that is solved.
 * It takes two searches for each operand of a connective.
 */
msat_term msat_lra_simplify(msat_env env, msat_term formula);

#ifdef __cplusplus
}
#endif

#endif
