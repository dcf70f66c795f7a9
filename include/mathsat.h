/* Generated from src/capi by scripts/generate. Do not edit. */
#ifndef MSAT_MATHSAT_H_INCLUDED
#define MSAT_MATHSAT_H_INCLUDED

/* MathSAT's C interface, as Infimum implements it. Infimum is not affiliated with MathSAT's authors.
 *
 * Unless its comment says otherwise, a function reports failure by a null handle, by NULL, or by a nonzero
 * int, and a test by 0. If it takes an env, msat_last_error_message then gives the cause, and the env is as
 * it was. A null handle as an argument is such a failure, so only the last of nested calls needs checking.
 *
 * Define INFIMUM_NO_GMP to leave out gmp.h and the functions that need it. */

#include <inttypes.h>
#include <stddef.h>
#include <stdio.h>

#if !defined(INFIMUM_NO_GMP) && defined(__has_include)
#if __has_include(<gmp.h>)
#include <gmp.h>
#endif
#endif

#define MSAT_TAG_FP_TO_BV MSAT_TAG_FP_TO_SBV

#ifndef SWIG
#define MSAT_MAKE_ERROR_TERM(t) ((t).repr = NULL)
#define MSAT_ERROR_CONFIG(h) ((h).repr == NULL)
#define MSAT_ERROR_ENV(h) ((h).repr == NULL)
#define MSAT_ERROR_TERM(h) ((h).repr == NULL)
#define MSAT_ERROR_DECL(h) ((h).repr == NULL)
#define MSAT_ERROR_TYPE(h) ((h).repr == NULL)
#define MSAT_ERROR_MODEL(h) ((h).repr == NULL)
#define MSAT_ERROR_MODEL_ITERATOR(h) ((h).repr == NULL)
#define MSAT_ERROR_OBJECTIVE(h) ((h).repr == NULL)
#define MSAT_ERROR_OBJECTIVE_ITERATOR(h) ((h).repr == NULL)
#define MSAT_ERROR_PROOF(h) ((h).repr == NULL)
#define MSAT_ERROR_PROOF_MANAGER(h) ((h).repr == NULL)
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum msat_truth_value {
  MSAT_UNDEF = -1,
  MSAT_FALSE = 0,
  MSAT_TRUE = 1,
} msat_truth_value;

/**
 * How `msat_visit_term` goes on: into the term's arguments, past them, or not at all.
 */
typedef enum msat_visit_status {
  MSAT_VISIT_PROCESS = 0,
  MSAT_VISIT_SKIP = 1,
  MSAT_VISIT_ABORT = 2,
} msat_visit_status;

typedef enum msat_result {
  MSAT_UNKNOWN = -1,
  MSAT_UNSAT = 0,
  MSAT_SAT = 1,
} msat_result;

typedef enum msat_symbol_tag {
  MSAT_TAG_ERROR = -1,
  MSAT_TAG_UNKNOWN = 0,
  MSAT_TAG_TRUE = 1,
  MSAT_TAG_FALSE = 2,
  MSAT_TAG_AND = 3,
  MSAT_TAG_OR = 4,
  MSAT_TAG_NOT = 5,
  MSAT_TAG_IFF = 6,
  MSAT_TAG_PLUS = 7,
  MSAT_TAG_TIMES = 8,
  MSAT_TAG_DIVIDE = 9,
  MSAT_TAG_FLOOR = 10,
  MSAT_TAG_LEQ = 11,
  MSAT_TAG_EQ = 12,
  MSAT_TAG_ITE = 13,
  MSAT_TAG_INT_MOD_CONGR = 14,
  MSAT_TAG_BV_CONCAT = 15,
  MSAT_TAG_BV_EXTRACT = 16,
  MSAT_TAG_BV_NOT = 17,
  MSAT_TAG_BV_AND = 18,
  MSAT_TAG_BV_OR = 19,
  MSAT_TAG_BV_XOR = 20,
  MSAT_TAG_BV_ULT = 21,
  MSAT_TAG_BV_SLT = 22,
  MSAT_TAG_BV_ULE = 23,
  MSAT_TAG_BV_SLE = 24,
  MSAT_TAG_BV_COMP = 25,
  MSAT_TAG_BV_NEG = 26,
  MSAT_TAG_BV_ADD = 27,
  MSAT_TAG_BV_SUB = 28,
  MSAT_TAG_BV_MUL = 29,
  MSAT_TAG_BV_UDIV = 30,
  MSAT_TAG_BV_SDIV = 31,
  MSAT_TAG_BV_UREM = 32,
  MSAT_TAG_BV_SREM = 33,
  MSAT_TAG_BV_LSHL = 34,
  MSAT_TAG_BV_LSHR = 35,
  MSAT_TAG_BV_ASHR = 36,
  MSAT_TAG_BV_ROL = 37,
  MSAT_TAG_BV_ROR = 38,
  MSAT_TAG_BV_ZEXT = 39,
  MSAT_TAG_BV_SEXT = 40,
  MSAT_TAG_ARRAY_READ = 41,
  MSAT_TAG_ARRAY_WRITE = 42,
  MSAT_TAG_ARRAY_CONST = 43,
  MSAT_TAG_FP_EQ = 44,
  MSAT_TAG_FP_LT = 45,
  MSAT_TAG_FP_LE = 46,
  MSAT_TAG_FP_NEG = 47,
  MSAT_TAG_FP_ADD = 48,
  MSAT_TAG_FP_SUB = 49,
  MSAT_TAG_FP_MUL = 50,
  MSAT_TAG_FP_DIV = 51,
  MSAT_TAG_FP_SQRT = 52,
  MSAT_TAG_FP_ABS = 53,
  MSAT_TAG_FP_MIN = 54,
  MSAT_TAG_FP_MAX = 55,
  MSAT_TAG_FP_CAST = 56,
  MSAT_TAG_FP_ROUND_TO_INT = 57,
  MSAT_TAG_FP_FROM_SBV = 58,
  MSAT_TAG_FP_FROM_UBV = 59,
  MSAT_TAG_FP_TO_SBV = 60,
  MSAT_TAG_FP_TO_UBV = 61,
  MSAT_TAG_FP_AS_IEEEBV = 62,
  MSAT_TAG_FP_ISNAN = 63,
  MSAT_TAG_FP_ISINF = 64,
  MSAT_TAG_FP_ISZERO = 65,
  MSAT_TAG_FP_ISSUBNORMAL = 66,
  MSAT_TAG_FP_ISNORMAL = 67,
  MSAT_TAG_FP_ISNEG = 68,
  MSAT_TAG_FP_ISPOS = 69,
  MSAT_TAG_FP_FROM_IEEEBV = 70,
  MSAT_TAG_INT_FROM_UBV = 71,
  MSAT_TAG_INT_FROM_SBV = 72,
  MSAT_TAG_INT_TO_BV = 73,
  MSAT_TAG_PI = 74,
  MSAT_TAG_EXP = 75,
  MSAT_TAG_SIN = 76,
  MSAT_TAG_LOG = 77,
  MSAT_TAG_POW = 78,
  MSAT_TAG_ASIN = 79,
  MSAT_TAG_FORALL = 80,
  MSAT_TAG_EXISTS = 81,
} msat_symbol_tag;

/**
 * A term. It lives as long as its term store, and equal terms have equal `repr`.
 */
typedef struct msat_term {
  void *repr;
} msat_term;

/**
 * A solver, and its share of a term store. Released by `msat_destroy_env`.
 */
typedef struct msat_env {
  void *repr;
} msat_env;

/**
 * A sort. It lives as long as its term store.
 */
typedef struct msat_type {
  void *repr;
} msat_type;

/**
 * A set of options. Released by `msat_destroy_config`.
 */
typedef struct msat_config {
  void *repr;
} msat_config;

/**
 * A symbol, a literal or a built-in operator. It lives as long as its term store.
 */
typedef struct msat_decl {
  void *repr;
} msat_decl;

/**
 * Gets an assignment, lent until it returns, and may read the model and the objectives' values. 0 stops.
 */
typedef int (*msat_all_sat_model_callback)(struct msat_term *model, int size, void *user_data);

/**
 * A position among the entries of a model. Released by `msat_destroy_model_iterator`.
 */
typedef struct msat_model_iterator {
  void *repr;
} msat_model_iterator;

/**
 * Gets a model, lent until it returns, and may read results. Nonzero stops.
 */
typedef int (*msat_solve_diversify_model_callback)(struct msat_model_iterator it, void *user_data);

/**
 * Gets `*size_in_out` clauses, each ended by 0, and a group for each; group 0 is always present. It
 * leaves the groups of a core in the same array, and their number in `*size_in_out`. Nonzero is failure.
 */
typedef int (*msat_ext_unsat_core_extractor)(int *cnf_in,
                                             int *groups_in_out,
                                             size_t *size_in_out,
                                             void *user_data);

/**
 * `preorder` is 1 before the arguments of `t` are visited, and 0 after.
 */
typedef enum msat_visit_status (*msat_visit_term_callback)(struct msat_env e,
                                                           struct msat_term t,
                                                           int preorder,
                                                           void *user_data);

/**
 * A snapshot of a model. Released by `msat_destroy_model`.
 */
typedef struct msat_model {
  void *repr;
} msat_model;

/**
 * Access to an env's proofs, and the owner of their nodes. Released by `msat_destroy_proof_manager`.
 */
typedef struct msat_proof_manager {
  void *repr;
} msat_proof_manager;

/**
 * A node of a proof: a term, or a rule with children. It lives as long as its manager.
 */
typedef struct msat_proof {
  void *repr;
} msat_proof;

/**
 * Polled on the solving thread. Nonzero stops the search.
 */
typedef int (*msat_termination_test)(void *user_data);

/**
 * What an external SAT solver would call back through. The library never gives one out.
 */
typedef struct msat_dpll_callback {
  void *repr;
} msat_dpll_callback;

/**
 * An external SAT solver.
 */
typedef struct msat_ext_dpll_interface {
  int (*new_var)(void *solver);
  int (*set_decision_var)(void *solver, int var, int yes);
  int (*set_frozen)(void *solver, int var, int yes);
  int (*add_clause)(void *solver, int *clause, int permanent, int during_callback);
  enum msat_result (*solve)(void *solver, int *assumptions, int **conflict);
  enum msat_truth_value (*model_value)(void *solver, int lit);
  int (*enqueue_assignment)(void *solver, int lit);
  int (*remove_clauses_containing)(void *solver, int var);
  int (*reset)(void *solver);
  int (*set_callback)(void *solver, struct msat_dpll_callback cb);
} msat_ext_dpll_interface;

/**
 * The exact value of a text like "-7", "3/4", "0.5" or "1e-3". It is an Int if it is whole.
 */
struct msat_term msat_make_number(struct msat_env e, const char *num_rep);

/**
 * An Int numeral.
 */
struct msat_term msat_make_int_number(struct msat_env e, int value);

/**
 * `t1 <= t2`. In all arithmetic, Int and Real may mix and numerals are folded.
 */
struct msat_term msat_make_leq(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * `t1 + t2`.
 */
struct msat_term msat_make_plus(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * `t1 * t2`, with a numeral factor first. Solving needs one factor to be a numeral.
 */
struct msat_term msat_make_times(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * `t1 / t2`, without rounding. With a numeral `t2` it is a product.
 */
struct msat_term msat_make_divide(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * `t` rounded down to an Int.
 */
struct msat_term msat_make_floor(struct msat_env e, struct msat_term t);

/**
 * The number pi. This and the functions below it can be built, but not solved.
 */
struct msat_term msat_make_pi(struct msat_env e);

/**
 * The exponential of `t`.
 */
struct msat_term msat_make_exp(struct msat_env e, struct msat_term t);

/**
 * The sine of `t`.
 */
struct msat_term msat_make_sin(struct msat_env e, struct msat_term t);

/**
 * The natural logarithm of `t`.
 */
struct msat_term msat_make_log(struct msat_env e, struct msat_term t);

/**
 * `tb` raised to `te`.
 */
struct msat_term msat_make_pow(struct msat_env e, struct msat_term tb, struct msat_term te);

/**
 * The arcsine of `t`.
 */
struct msat_term msat_make_asin(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `<=` atom.
 */
int msat_term_is_leq(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a sum.
 */
int msat_term_is_plus(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a product.
 */
int msat_term_is_times(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a quotient.
 */
int msat_term_is_divide(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a floor.
 */
int msat_term_is_floor(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is pi.
 */
int msat_term_is_pi(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an exponential.
 */
int msat_term_is_exp(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a sine.
 */
int msat_term_is_sin(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a logarithm.
 */
int msat_term_is_log(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a power.
 */
int msat_term_is_pow(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an arcsine.
 */
int msat_term_is_asin(struct msat_env e, struct msat_term t);

/**
 * The element of `arr` at `idx`.
 */
struct msat_term msat_make_array_read(struct msat_env e, struct msat_term arr, struct msat_term idx);

/**
 * The array that has `elem` at `idx`, and is `arr` elsewhere.
 */
struct msat_term msat_make_array_write(struct msat_env e,
                                       struct msat_term arr,
                                       struct msat_term idx,
                                       struct msat_term elem);

/**
 * The array of sort `arrtp` with `elem` in every cell.
 */
struct msat_term msat_make_array_const(struct msat_env e, struct msat_type arrtp, struct msat_term elem);

/**
 * Whether `t` is a read from an array.
 */
int msat_term_is_array_read(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a write to an array.
 */
int msat_term_is_array_write(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a constant array.
 */
int msat_term_is_array_const(struct msat_env e, struct msat_term t);

/**
 * The literal written by `num_rep`, without sign or prefix, in base 2, 10 or 16. It must fit `width`.
 */
struct msat_term msat_make_bv_number(struct msat_env e, const char *num_rep, size_t width, size_t base);

/**
 * The literal with this unsigned value, which must fit `width`.
 */
struct msat_term msat_make_bv_int_number(struct msat_env e, int value, size_t width);

/**
 * The bits of `t1`, followed at the low end by those of `t2`.
 */
struct msat_term msat_make_bv_concat(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Bits `msb` to `lsb` of `t`, inclusive. Bit 0 is the lowest.
 */
struct msat_term msat_make_bv_extract(struct msat_env e, size_t msb, size_t lsb, struct msat_term t);

/**
 * `t` with `amount` more bits, and the same unsigned value.
 */
struct msat_term msat_make_bv_zext(struct msat_env e, size_t amount, struct msat_term t);

/**
 * `t` with `amount` more bits, and the same signed value.
 */
struct msat_term msat_make_bv_sext(struct msat_env e, size_t amount, struct msat_term t);

/**
 * Bitwise complement.
 */
struct msat_term msat_make_bv_not(struct msat_env e, struct msat_term t);

/**
 * Bitwise and. This and the binary operators below need operands of one width.
 */
struct msat_term msat_make_bv_and(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Bitwise or.
 */
struct msat_term msat_make_bv_or(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Bitwise exclusive or.
 */
struct msat_term msat_make_bv_xor(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * `t1` shifted left by `t2`.
 */
struct msat_term msat_make_bv_lshl(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * `t1` shifted right by `t2`, filled with zeros.
 */
struct msat_term msat_make_bv_lshr(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * `t1` shifted right by `t2`, filled with its sign.
 */
struct msat_term msat_make_bv_ashr(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Two's complement negation.
 */
struct msat_term msat_make_bv_neg(struct msat_env e, struct msat_term t);

/**
 * Wrapping sum.
 */
struct msat_term msat_make_bv_plus(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Wrapping difference.
 */
struct msat_term msat_make_bv_minus(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Wrapping product.
 */
struct msat_term msat_make_bv_times(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Unsigned quotient. Division by zero is as SMT-LIB defines it.
 */
struct msat_term msat_make_bv_udiv(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Unsigned remainder.
 */
struct msat_term msat_make_bv_urem(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Signed quotient, rounded towards zero.
 */
struct msat_term msat_make_bv_sdiv(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Signed remainder, with the sign of `t1`.
 */
struct msat_term msat_make_bv_srem(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Unsigned `t1 < t2`.
 */
struct msat_term msat_make_bv_ult(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Unsigned `t1 <= t2`.
 */
struct msat_term msat_make_bv_uleq(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Signed `t1 < t2`.
 */
struct msat_term msat_make_bv_slt(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Signed `t1 <= t2`.
 */
struct msat_term msat_make_bv_sleq(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * One bit, set where `t1` equals `t2`.
 */
struct msat_term msat_make_bv_comp(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * The low `width` bits of the Int `t`.
 */
struct msat_term msat_make_int_to_bv(struct msat_env e, size_t width, struct msat_term t);

/**
 * The unsigned value of `t` as an Int.
 */
struct msat_term msat_make_int_from_ubv(struct msat_env e, struct msat_term t);

/**
 * The signed value of `t` as an Int.
 */
struct msat_term msat_make_int_from_sbv(struct msat_env e, struct msat_term t);

/**
 * `t` rotated left by `amount` bits.
 */
struct msat_term msat_make_bv_rol(struct msat_env e, size_t amount, struct msat_term t);

/**
 * `t` rotated right by `amount` bits.
 */
struct msat_term msat_make_bv_ror(struct msat_env e, size_t amount, struct msat_term t);

/**
 * Whether `t` is an `extract`. If so, its bounds go to the outputs that are not NULL.
 */
int msat_term_is_bv_extract(struct msat_env e, struct msat_term t, size_t *out_msb, size_t *out_lsb);

/**
 * Whether `t` is a `zero_extend`. If so, the amount goes to `out_amount`, which may be NULL.
 */
int msat_term_is_bv_zext(struct msat_env e, struct msat_term t, size_t *out_amount);

/**
 * Whether `t` is a `sign_extend`. If so, the amount goes to `out_amount`, which may be NULL.
 */
int msat_term_is_bv_sext(struct msat_env e, struct msat_term t, size_t *out_amount);

/**
 * Whether `t` is a `rotate_left`. If so, the amount goes to `out_amount`, which may be NULL.
 */
int msat_term_is_bv_rol(struct msat_env e, struct msat_term t, size_t *out_amount);

/**
 * Whether `t` is a `rotate_right`. If so, the amount goes to `out_amount`, which may be NULL.
 */
int msat_term_is_bv_ror(struct msat_env e, struct msat_term t, size_t *out_amount);

/**
 * Whether `t` is a `concat`.
 */
int msat_term_is_bv_concat(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvnot`.
 */
int msat_term_is_bv_not(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvand`.
 */
int msat_term_is_bv_and(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvor`.
 */
int msat_term_is_bv_or(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvxor`.
 */
int msat_term_is_bv_xor(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvshl`.
 */
int msat_term_is_bv_lshl(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvlshr`.
 */
int msat_term_is_bv_lshr(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvashr`.
 */
int msat_term_is_bv_ashr(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvneg`.
 */
int msat_term_is_bv_neg(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvadd`.
 */
int msat_term_is_bv_plus(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvsub`.
 */
int msat_term_is_bv_minus(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvmul`.
 */
int msat_term_is_bv_times(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvudiv`.
 */
int msat_term_is_bv_udiv(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvurem`.
 */
int msat_term_is_bv_urem(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvsdiv`.
 */
int msat_term_is_bv_sdiv(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvsrem`.
 */
int msat_term_is_bv_srem(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvult`.
 */
int msat_term_is_bv_ult(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvule`.
 */
int msat_term_is_bv_uleq(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvslt`.
 */
int msat_term_is_bv_slt(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvsle`.
 */
int msat_term_is_bv_sleq(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a `bvcomp`.
 */
int msat_term_is_bv_comp(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a conversion from Int to bit-vector.
 */
int msat_term_is_int_to_bv(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is the unsigned value of a bit-vector.
 */
int msat_term_is_int_from_ubv(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is the signed value of a bit-vector.
 */
int msat_term_is_int_from_sbv(struct msat_env e, struct msat_term t);

/**
 * A config with the default options.
 */
struct msat_config msat_create_config(void);

/**
 * The same as `msat_create_config`, for any `logic`: the engines are chosen from the formula.
 */
struct msat_config msat_create_default_config(const char *logic);

/**
 * A config from lines of the form `name = value`, with comments after `#`. A bad line gives a null handle.
 */
struct msat_config msat_parse_config(const char *data);

/**
 * `msat_parse_config` on the rest of `f`.
 */
struct msat_config msat_parse_config_file(FILE *f);

/**
 * Envs keep their own copy of the options, so this may come right after making them.
 */
void msat_destroy_config(struct msat_config cfg);

/**
 * Sets an option for the envs made from now on. An unknown name or a bad value changes nothing, and
 * `infimum_config_error_message` then says which it was.
 */
int msat_set_option(struct msat_config cfg, const char *option, const char *value);

/**
 * Declares a constant or, if `tp` is a function sort, a function. A name may be declared again, but only
 * with the same sort.
 */
struct msat_decl msat_declare_function(struct msat_env e, const char *name, struct msat_type tp);

/**
 * The symbol or enumeration value of this name, or a null handle.
 */
struct msat_decl msat_find_decl(struct msat_env e, const char *symbol);

/**
 * The term for a declaration without parameters.
 */
struct msat_term msat_make_constant(struct msat_env e, struct msat_decl var);

/**
 * Applies a declared function to one term of `args` for each of its parameters.
 */
struct msat_term msat_make_uf(struct msat_env e, struct msat_decl func, struct msat_term *args);

/**
 * As `msat_make_uf`, for any declaration that `msat_term_get_decl` gives.
 */
struct msat_term msat_make_term(struct msat_env e, struct msat_decl d, struct msat_term *args);

/**
 * A small number that no other declaration of the term store has.
 */
size_t msat_decl_id(struct msat_decl d);

/**
 * The sort of the terms that `d` makes.
 */
struct msat_type msat_decl_get_return_type(struct msat_decl d);

/**
 * How many parameters `d` has.
 */
size_t msat_decl_get_arity(struct msat_decl d);

/**
 * The sort of the parameter at index `n`.
 */
struct msat_type msat_decl_get_arg_type(struct msat_decl d, size_t n);

/**
 * The name, for `msat_free`. That of a built-in operator is in backquotes.
 */
char *msat_decl_get_name(struct msat_decl d);

/**
 * The name and, after a colon, the sorts; for `msat_free`.
 */
char *msat_decl_repr(struct msat_decl d);

/**
 * Passes `func` each assignment of the `important` formulas that a model has, as each formula or its
 * negation, and gives their number, or -1. NULL and 0 stand for all atoms of the assertions.
 *
 * Each assignment is then excluded by an assertion, so call this within a scope. With objectives, only
 * those of optimal models are passed; several objectives need `MSAT_OPT_LEX`, and optima must be attained.
 * The time limit covers the whole call. The termination test is not polled.
 */
int msat_all_sat(struct msat_env e,
                 struct msat_term *important,
                 size_t num_important,
                 msat_all_sat_model_callback func,
                 void *user_data);

/**
 * `msat_all_sat` that tries `phase` first for each important formula, unless it is `MSAT_UNDEF`.
 */
int msat_all_sat_ext(struct msat_env e,
                     struct msat_term *important,
                     size_t num_important,
                     enum msat_truth_value phase,
                     msat_all_sat_model_callback func,
                     void *user_data);

/**
 * Passes `func` models of which no two agree on all the `diversifiers`, and gives their number, or -1.
 * With objectives, each is the best of those left. Otherwise it is like `msat_all_sat`.
 */
int msat_solve_diversify(struct msat_env e,
                         struct msat_term *diversifiers,
                         size_t num_diversifiers,
                         msat_solve_diversify_model_callback func,
                         void *user_data);

/**
 * `msat_get_unsat_core`, with the core that `extractor` finds in a propositional form of the problem.
 * There, group `i` is the `i`th assertion, counted from 1.
 */
struct msat_term *msat_get_unsat_core_ext(struct msat_env e,
                                          size_t *core_size,
                                          msat_ext_unsat_core_extractor extractor,
                                          void *user_data);

/**
 * Releases a string or array that the library has given out. NULL is fine.
 */
void msat_free(void *ptr);

/**
 * The version of the interface, in MathSAT's form, and that of Infimum; for `msat_free`.
 */
char *msat_get_version(void);

/**
 * "infimum-" and its version. The library owns the string.
 */
const char *msat_get_version_id(void);

/**
 * Why a call on `e`, or on one of its models, last failed. Never NULL; `e` owns it until its next failure.
 */
const char *msat_last_error_message(struct msat_env e);

/**
 * A solver with a new term store.
 */
struct msat_env msat_create_env(struct msat_config cfg);

/**
 * A solver with the term store of `sibling`, and nothing else of it.
 */
struct msat_env msat_create_shared_env(struct msat_config cfg, struct msat_env sibling);

/**
 * Releases the solver and its objectives. A term store goes with the last env, model or model iterator
 * that uses it, in whatever order those are released.
 */
void msat_destroy_env(struct msat_env e);

/**
 * Checks its arguments and keeps every term: terms are released only with their store.
 */
int msat_gc_env(struct msat_env e, struct msat_term *tokeep, size_t num_tokeep);

/**
 * Rounding to nearest, ties to even. Floats can be built, but not solved.
 */
struct msat_term msat_make_fp_roundingmode_nearest_even(struct msat_env e);

/**
 * Rounding towards zero.
 */
struct msat_term msat_make_fp_roundingmode_zero(struct msat_env e);

/**
 * Rounding up.
 */
struct msat_term msat_make_fp_roundingmode_plus_inf(struct msat_env e);

/**
 * Rounding down.
 */
struct msat_term msat_make_fp_roundingmode_minus_inf(struct msat_env e);

/**
 * IEEE 754 equality: both zeros are equal, and NaN equals nothing.
 */
struct msat_term msat_make_fp_equal(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * `t1 < t2` on floats.
 */
struct msat_term msat_make_fp_lt(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * `t1 <= t2` on floats.
 */
struct msat_term msat_make_fp_leq(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * `t` with the opposite sign.
 */
struct msat_term msat_make_fp_neg(struct msat_env e, struct msat_term t);

/**
 * `t` with a positive sign.
 */
struct msat_term msat_make_fp_abs(struct msat_env e, struct msat_term t);

/**
 * The smaller of two floats.
 */
struct msat_term msat_make_fp_min(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * The larger of two floats.
 */
struct msat_term msat_make_fp_max(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * The rounded sum.
 */
struct msat_term msat_make_fp_plus(struct msat_env e,
                                   struct msat_term rounding,
                                   struct msat_term t1,
                                   struct msat_term t2);

/**
 * The rounded difference.
 */
struct msat_term msat_make_fp_minus(struct msat_env e,
                                    struct msat_term rounding,
                                    struct msat_term t1,
                                    struct msat_term t2);

/**
 * The rounded product.
 */
struct msat_term msat_make_fp_times(struct msat_env e,
                                    struct msat_term rounding,
                                    struct msat_term t1,
                                    struct msat_term t2);

/**
 * The rounded quotient.
 */
struct msat_term msat_make_fp_div(struct msat_env e,
                                  struct msat_term rounding,
                                  struct msat_term t1,
                                  struct msat_term t2);

/**
 * The rounded square root.
 */
struct msat_term msat_make_fp_sqrt(struct msat_env e, struct msat_term rounding, struct msat_term t);

/**
 * `t` rounded to a float that is a whole number.
 */
struct msat_term msat_make_fp_round_to_int(struct msat_env e, struct msat_term rounding, struct msat_term t);

/**
 * The float `t` in another format.
 */
struct msat_term msat_make_fp_cast(struct msat_env e,
                                   size_t exp_w,
                                   size_t mant_w,
                                   struct msat_term rounding,
                                   struct msat_term t);

/**
 * `t` rounded to a signed bit-vector.
 */
struct msat_term msat_make_fp_to_sbv(struct msat_env e,
                                     size_t width,
                                     struct msat_term rounding,
                                     struct msat_term t);

/**
 * `t` rounded to an unsigned bit-vector.
 */
struct msat_term msat_make_fp_to_ubv(struct msat_env e,
                                     size_t width,
                                     struct msat_term rounding,
                                     struct msat_term t);

/**
 * The signed bit-vector `t` rounded to a float.
 */
struct msat_term msat_make_fp_from_sbv(struct msat_env e,
                                       size_t exp_w,
                                       size_t mant_w,
                                       struct msat_term rounding,
                                       struct msat_term t);

/**
 * The unsigned bit-vector `t` rounded to a float.
 */
struct msat_term msat_make_fp_from_ubv(struct msat_env e,
                                       size_t exp_w,
                                       size_t mant_w,
                                       struct msat_term rounding,
                                       struct msat_term t);

/**
 * The bits that encode the float `t`.
 */
struct msat_term msat_make_fp_as_ieeebv(struct msat_env e, struct msat_term t);

/**
 * The float that the bit-vector `t` encodes.
 */
struct msat_term msat_make_fp_from_ieeebv(struct msat_env e, size_t exp_w, size_t mant_w, struct msat_term t);

/**
 * The formula that `t` is NaN.
 */
struct msat_term msat_make_fp_isnan(struct msat_env e, struct msat_term t);

/**
 * The formula that `t` is infinite.
 */
struct msat_term msat_make_fp_isinf(struct msat_env e, struct msat_term t);

/**
 * The formula that `t` is a zero.
 */
struct msat_term msat_make_fp_iszero(struct msat_env e, struct msat_term t);

/**
 * The formula that `t` is subnormal.
 */
struct msat_term msat_make_fp_issubnormal(struct msat_env e, struct msat_term t);

/**
 * The formula that `t` is normal.
 */
struct msat_term msat_make_fp_isnormal(struct msat_env e, struct msat_term t);

/**
 * The formula that `t` is negative.
 */
struct msat_term msat_make_fp_isneg(struct msat_env e, struct msat_term t);

/**
 * The formula that `t` is positive.
 */
struct msat_term msat_make_fp_ispos(struct msat_env e, struct msat_term t);

/**
 * The same as `msat_make_fp_to_sbv`.
 */
struct msat_term msat_make_fp_to_bv(struct msat_env e,
                                    size_t width,
                                    struct msat_term rounding,
                                    struct msat_term t);

/**
 * Plus infinity, with widths as for `msat_get_fp_type`.
 */
struct msat_term msat_make_fp_plus_inf(struct msat_env e, size_t exp_w, size_t mant_w);

/**
 * Minus infinity.
 */
struct msat_term msat_make_fp_minus_inf(struct msat_env e, size_t exp_w, size_t mant_w);

/**
 * NaN.
 */
struct msat_term msat_make_fp_nan(struct msat_env e, size_t exp_w, size_t mant_w);

/**
 * The number that `msat_make_number` would read, rounded to a float.
 */
struct msat_term msat_make_fp_rat_number(struct msat_env e,
                                         const char *num_rep,
                                         size_t exp_w,
                                         size_t mant_w,
                                         struct msat_term rounding);

/**
 * The float whose encoding, as an unsigned decimal number, is `bits`.
 */
struct msat_term msat_make_fp_bits_number(struct msat_env e, const char *bits, size_t exp_w, size_t mant_w);

/**
 * Whether `t` is the mode `RNE`.
 */
int msat_term_is_fp_roundingmode_nearest_even(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is the mode `RTZ`.
 */
int msat_term_is_fp_roundingmode_zero(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is the mode `RTP`.
 */
int msat_term_is_fp_roundingmode_plus_inf(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is the mode `RTN`.
 */
int msat_term_is_fp_roundingmode_minus_inf(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.eq`.
 */
int msat_term_is_fp_equal(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.lt`.
 */
int msat_term_is_fp_lt(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.leq`.
 */
int msat_term_is_fp_leq(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.neg`.
 */
int msat_term_is_fp_neg(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.abs`.
 */
int msat_term_is_fp_abs(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.min`.
 */
int msat_term_is_fp_min(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.max`.
 */
int msat_term_is_fp_max(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.add`.
 */
int msat_term_is_fp_plus(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.sub`.
 */
int msat_term_is_fp_minus(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.mul`.
 */
int msat_term_is_fp_times(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.div`.
 */
int msat_term_is_fp_div(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.sqrt`.
 */
int msat_term_is_fp_sqrt(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.roundToIntegral`.
 */
int msat_term_is_fp_round_to_int(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a conversion between float formats.
 */
int msat_term_is_fp_cast(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.to_sbv`.
 */
int msat_term_is_fp_to_sbv(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.to_ubv`.
 */
int msat_term_is_fp_to_ubv(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a conversion from signed bit-vector to float.
 */
int msat_term_is_fp_from_sbv(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a conversion from unsigned bit-vector to float.
 */
int msat_term_is_fp_from_ubv(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is the encoding of a float.
 */
int msat_term_is_fp_as_ieeebv(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a float made from its encoding.
 */
int msat_term_is_fp_from_ieeebv(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.isNaN`.
 */
int msat_term_is_fp_isnan(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.isInfinite`.
 */
int msat_term_is_fp_isinf(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.isZero`.
 */
int msat_term_is_fp_iszero(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.isSubnormal`.
 */
int msat_term_is_fp_issubnormal(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.isNormal`.
 */
int msat_term_is_fp_isnormal(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.isNegative`.
 */
int msat_term_is_fp_isneg(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an `fp.isPositive`.
 */
int msat_term_is_fp_ispos(struct msat_env e, struct msat_term t);

/**
 * The same as `msat_term_is_fp_to_sbv`.
 */
int msat_term_is_fp_to_bv(struct msat_env e, struct msat_term t);

/**
 * The formula that always holds.
 */
struct msat_term msat_make_true(struct msat_env e);

/**
 * The formula that never holds.
 */
struct msat_term msat_make_false(struct msat_env e);

/**
 * The negation of a formula. Two negations cancel.
 */
struct msat_term msat_make_not(struct msat_env e, struct msat_term t1);

/**
 * The conjunction of two formulas.
 */
struct msat_term msat_make_and(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * The disjunction of two formulas.
 */
struct msat_term msat_make_or(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * The equivalence of two formulas.
 */
struct msat_term msat_make_iff(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * Equality on any sort. On Bool it is an equivalence.
 */
struct msat_term msat_make_eq(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * `body` for all values of `var`, a term from `msat_make_variable`.
 */
struct msat_term msat_make_forall(struct msat_env e, struct msat_term var, struct msat_term body);

/**
 * `body` for some value of `var`, a term from `msat_make_variable`.
 */
struct msat_term msat_make_exists(struct msat_env e, struct msat_term var, struct msat_term body);

/**
 * Equality on any sort but Bool. Int and Real may mix.
 */
struct msat_term msat_make_equal(struct msat_env e, struct msat_term t1, struct msat_term t2);

/**
 * `tt` where `c` holds and `te` elsewhere, for branches of any sort but Bool.
 */
struct msat_term msat_make_term_ite(struct msat_env e,
                                    struct msat_term c,
                                    struct msat_term tt,
                                    struct msat_term te);

/**
 * A variable that a quantifier can bind. It differs from a constant of the same name.
 */
struct msat_term msat_make_variable(struct msat_env e, const char *name, struct msat_type tp);

/**
 * `t` with the `n` constants in `args` replaced by existentially bound variables of the same names.
 */
struct msat_term msat_existentially_quantify(struct msat_env e,
                                             struct msat_term t,
                                             struct msat_term *args,
                                             size_t n);

/**
 * Whether `t` is true.
 */
int msat_term_is_true(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is false.
 */
int msat_term_is_false(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a negation.
 */
int msat_term_is_not(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a conjunction.
 */
int msat_term_is_and(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a disjunction.
 */
int msat_term_is_or(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an equivalence.
 */
int msat_term_is_iff(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a universal formula.
 */
int msat_term_is_forall(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an existential formula.
 */
int msat_term_is_exists(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an equation between terms that are not formulas.
 */
int msat_term_is_equal(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is an if-then-else.
 */
int msat_term_is_term_ite(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a universal or existential formula.
 */
int msat_term_is_quantifier(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a term from `msat_make_variable`.
 */
int msat_term_is_variable(struct msat_env e, struct msat_term t);

/**
 * A small number that no other term of the term store has. It is above those of the arguments.
 */
size_t msat_term_id(struct msat_term t);

/**
 * How many arguments `t` has.
 */
size_t msat_term_arity(struct msat_term t);

/**
 * The argument at index `n`.
 */
struct msat_term msat_term_get_arg(struct msat_term t, size_t n);

/**
 * The sort of `t`.
 */
struct msat_type msat_term_get_type(struct msat_term t);

/**
 * The symbol, literal or operator at the root of `t`.
 */
struct msat_decl msat_term_get_decl(struct msat_term t);

/**
 * `t` in prefix form, for `msat_free`. A numeral reads "-7" or "3/4", and a bit-vector "value_width".
 */
char *msat_term_repr(struct msat_term t);

/**
 * Whether `t` is a declared symbol without arguments.
 */
int msat_term_is_constant(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a constant of sort Bool.
 */
int msat_term_is_boolean_constant(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a declared function with its arguments.
 */
int msat_term_is_uf(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a formula whose root is a symbol or a predicate.
 */
int msat_term_is_atom(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is a numeral, or a bit-vector or float literal.
 */
int msat_term_is_number(struct msat_env e, struct msat_term t);

/**
 * Whether `t` is one of the values of an enumerated sort.
 */
int msat_term_is_enum_value(struct msat_env e, struct msat_term t);

/**
 * Calls `func` twice for each distinct subterm of `t`, around the calls for its arguments. `MSAT_VISIT_SKIP`
 * from the first call leaves out those and the second. `func` may build terms.
 */
int msat_visit_term(struct msat_env e, struct msat_term t, msat_visit_term_callback func, void *user_data);

/**
 * A new, empty interpolation group, or -1. Groups outlast scopes, but not `msat_reset_env`.
 */
int msat_create_itp_group(struct msat_env e);

/**
 * Puts all later assertions into the group, until another is set.
 */
int msat_set_itp_group(struct msat_env e, int group);

/**
 * After `MSAT_UNSAT`, with the option `interpolation`: a formula over shared symbols that the `n` groups
 * imply, and that conflicts with all other assertions and the assumptions. Until the next solve, the
 * results for growing sets of groups form an inductive sequence. The termination test is not polled.
 * Assumed Boolean constants are replaced by their values, so all this holds under the assumptions.
 */
struct msat_term msat_get_interpolant(struct msat_env e, int *groups_of_a, size_t n);

/**
 * After a solve, with the option `dpll.store_tlemmas`: valid formulas that a search of the assertions
 * needs. After `MSAT_UNSAT` they refute the assertions with no theory. Release the array with `msat_free`.
 */
struct msat_term *msat_get_theory_lemmas(struct msat_env e, size_t *num_tlemmas);

/**
 * The value of any term in the current model. There is one from a search that found it until the next
 * assertion, push or pop.
 */
struct msat_term msat_get_model_value(struct msat_env e, struct msat_term term);

/**
 * The current model, as a snapshot that later calls do not change.
 */
struct msat_model msat_get_model(struct msat_env e);

/**
 * Releases a snapshot. Its iterators stay usable.
 */
void msat_destroy_model(struct msat_model m);

/**
 * The value of any term in `m`. Symbols that the search did not see get a default.
 */
struct msat_term msat_model_eval(struct msat_model m, struct msat_term t);

/**
 * An iterator over the entries of the current model.
 */
struct msat_model_iterator msat_create_model_iterator(struct msat_env e);

/**
 * An iterator over the entries of `m`: constants in order of declaration, then function applications.
 */
struct msat_model_iterator msat_model_create_iterator(struct msat_model m);

/**
 * Whether `i` has another entry.
 */
int msat_model_iterator_has_next(struct msat_model_iterator i);

/**
 * Gives the next entry: a term in `*t` and its value in `*v`.
 */
int msat_model_iterator_next(struct msat_model_iterator i, struct msat_term *t, struct msat_term *v);

/**
 * Releases an iterator.
 */
void msat_destroy_model_iterator(struct msat_model_iterator i);

/**
 * Needs the option `proof_generation`.
 */
struct msat_proof_manager msat_get_proof_manager(struct msat_env e);

/**
 * Releases the manager and all its nodes.
 */
void msat_destroy_proof_manager(struct msat_proof_manager m);

/**
 * After `MSAT_UNSAT`, the root of a refutation: a `res-chain` that derives the empty clause. A failure
 * leaves its message in the manager's env.
 */
struct msat_proof msat_get_proof(struct msat_proof_manager m);

/**
 * The node's number. A manager counts its nodes from 0.
 */
size_t msat_proof_id(struct msat_proof p);

/**
 * Whether the node is a term rather than a rule.
 */
int msat_proof_is_term(struct msat_proof p);

/**
 * The term of a node that is one.
 */
struct msat_term msat_proof_get_term(struct msat_proof p);

/**
 * The rule, as a static string. `clause-hyp` and `theory-lemma` have a clause's literals as children.
 * `res-chain` has a proof, and then in turn a pivot and the proof to resolve with.
 */
const char *msat_proof_get_name(struct msat_proof p);

/**
 * The number of children; 0 for a term.
 */
size_t msat_proof_get_arity(struct msat_proof p);

/**
 * Child `i`, from 0.
 */
struct msat_proof msat_proof_get_child(struct msat_proof p, size_t i);

/**
 * `t` with `values[i]` in place of each subterm `to_subst[i]`. What is put in is not searched again.
 */
struct msat_term msat_apply_substitution(struct msat_env e,
                                         struct msat_term t,
                                         size_t n,
                                         struct msat_term *to_subst,
                                         struct msat_term *values);

/**
 * The term of `e` that matches the term `t` of `src`. Symbols that `e` lacks are declared.
 */
struct msat_term msat_make_copy_from(struct msat_env e, struct msat_term t, struct msat_env src);

/**
 * Eliminates constants that top-level conjuncts of `formula` define, except those in `to_protect`.
 * If `to_protect` is NULL, all constants are protected.
 */
struct msat_term msat_simplify(struct msat_env e,
                               struct msat_term formula,
                               struct msat_term *to_protect,
                               size_t num_to_protect);

/**
 * Opens a scope.
 */
int msat_push_backtrack_point(struct msat_env e);

/**
 * Closes the newest scope, with its assertions, soft constraints and objectives. Its terms stay.
 */
int msat_pop_backtrack_point(struct msat_env e);

/**
 * How many scopes are open.
 */
size_t msat_num_backtrack_points(struct msat_env e);

/**
 * Drops all scopes, assertions and objectives. Terms, options and callbacks stay.
 */
int msat_reset_env(struct msat_env e);

/**
 * Requires `formula` to hold until the current scope is closed.
 */
int msat_assert_formula(struct msat_env e, struct msat_term formula);

/**
 * The formulas of all open scopes, oldest first, in an array for `msat_free`.
 */
struct msat_term *msat_get_asserted_formulas(struct msat_env e, size_t *num_asserted);

/**
 * Has the search decide `boolvar` before others that were not named earlier, and try `phase` first.
 */
int msat_add_preferred_for_branching(struct msat_env e,
                                     struct msat_term boolvar,
                                     enum msat_truth_value phase);

/**
 * Takes back all calls of `msat_add_preferred_for_branching`.
 */
int msat_clear_preferred_for_branching(struct msat_env e);

/**
 * Has later searches poll `func`, which may build terms. NULL removes it.
 */
int msat_set_termination_test(struct msat_env e, msat_termination_test func, void *user_data);

/**
 * Decides the assertions and optimizes the objectives. After `MSAT_UNKNOWN` the error message has the
 * reason; it is "unsupported" for a formula outside the theories that are solved.
 */
enum msat_result msat_solve(struct msat_env e);

/**
 * `msat_solve` with further formulas that hold for this search only.
 */
enum msat_result msat_solve_with_assumptions(struct msat_env e,
                                             struct msat_term *assumptions,
                                             size_t num_assumptions);

/**
 * After `MSAT_UNSAT`, assertions that conflict, in an array for `msat_free`. Needs the option
 * `unsat_core_generation`.
 */
struct msat_term *msat_get_unsat_core(struct msat_env e, size_t *core_size);

/**
 * After `MSAT_UNSAT`, assumptions that conflict with the assertions, in an array for `msat_free`.
 */
struct msat_term *msat_get_unsat_assumptions(struct msat_env e, size_t *assumps_size);

/**
 * Counters and timings, each on a line as a name, a space and a value; for `msat_free`.
 */
char *msat_get_search_stats(struct msat_env e);

/**
 * Bool.
 */
struct msat_type msat_get_bool_type(struct msat_env e);

/**
 * Real.
 */
struct msat_type msat_get_rational_type(struct msat_env e);

/**
 * Int. A term of this sort may stand wherever a Real one may.
 */
struct msat_type msat_get_integer_type(struct msat_env e);

/**
 * The sort of rounding modes.
 */
struct msat_type msat_get_fp_roundingmode_type(struct msat_env e);

/**
 * Bit-vectors of `width` bits.
 */
struct msat_type msat_get_bv_type(struct msat_env e, size_t width);

/**
 * Arrays with indices of sort `itp` and elements of sort `etp`.
 */
struct msat_type msat_get_array_type(struct msat_env e, struct msat_type itp, struct msat_type etp);

/**
 * Floats. The hidden bit is not counted, so a C `double` has the widths 11 and 52.
 */
struct msat_type msat_get_fp_type(struct msat_env e, size_t exp_width, size_t mant_width);

/**
 * The uninterpreted sort called `name`.
 */
struct msat_type msat_get_simple_type(struct msat_env e, const char *name);

/**
 * The sort of a function. A Bool parameter needs the option `allow_bool_function_args`.
 */
struct msat_type msat_get_function_type(struct msat_env e,
                                        struct msat_type *param_types,
                                        size_t num_params,
                                        struct msat_type return_type);

/**
 * A sort with exactly the values named in `domain`. Those names must not be in use for anything else.
 */
struct msat_type msat_get_enum_type(struct msat_env e,
                                    const char *name,
                                    size_t domain_size,
                                    const char **domain);

/**
 * Whether `tp` is Bool.
 */
int msat_is_bool_type(struct msat_env e, struct msat_type tp);

/**
 * Whether `tp` is Real.
 */
int msat_is_rational_type(struct msat_env e, struct msat_type tp);

/**
 * Whether `tp` is Int.
 */
int msat_is_integer_type(struct msat_env e, struct msat_type tp);

/**
 * Whether `tp` is the sort of rounding modes.
 */
int msat_is_fp_roundingmode_type(struct msat_env e, struct msat_type tp);

/**
 * Whether `tp` is a bit-vector sort. Here and below, outputs are written only if so, and may be NULL.
 */
int msat_is_bv_type(struct msat_env e, struct msat_type tp, size_t *out_width);

/**
 * Whether `tp` is an array sort.
 */
int msat_is_array_type(struct msat_env e,
                       struct msat_type tp,
                       struct msat_type *out_itp,
                       struct msat_type *out_etp);

/**
 * Whether `tp` is a float sort.
 */
int msat_is_fp_type(struct msat_env e, struct msat_type tp, size_t *out_exp_width, size_t *out_mant_width);

/**
 * Whether `tp` is an enumerated sort. `*out_domain` gets its values, in an array for `msat_free`.
 */
int msat_is_enum_type(struct msat_env e,
                      struct msat_type tp,
                      size_t *out_domain_size,
                      struct msat_decl **out_domain);

/**
 * Whether `t1` and `t2` are the same sort.
 */
int msat_type_equals(struct msat_type t1, struct msat_type t2);

/**
 * A description of the sort, for `msat_free`.
 */
char *msat_type_repr(struct msat_type t);

/**
 * A small number that no other sort of the term store has.
 */
size_t msat_type_id(struct msat_type t);

/**
 * Which operator `d` is: `MSAT_TAG_UNKNOWN` for symbols and literals other than true and false, and
 * `MSAT_TAG_ERROR` on failure.
 */
enum msat_symbol_tag msat_decl_get_tag(struct msat_env e, struct msat_decl d);

/**
 * Reads one SMT-LIB term over the symbols declared so far.
 */
struct msat_term msat_from_string(struct msat_env e, const char *data);

/**
 * Reads a script of declarations, definitions and assertions, and gives the conjunction of the assertions.
 * The declarations stay; nothing is asserted.
 */
struct msat_term msat_from_smtlib2(struct msat_env e, const char *data);

/**
 * `msat_from_smtlib2` on the rest of `f`. No function closes the stream that it is given.
 */
struct msat_term msat_from_smtlib2_file(struct msat_env e, FILE *f);

/**
 * `term` in SMT-LIB, for `msat_free`.
 */
char *msat_to_smtlib2_term(struct msat_env e, struct msat_term term);

/**
 * A script that declares what `term` needs and asserts it, for `msat_free`.
 */
char *msat_to_smtlib2(struct msat_env e, struct msat_term term);

/**
 * Writes the text of `msat_to_smtlib2` to `out`, and flushes it.
 */
int msat_to_smtlib2_file(struct msat_env e, struct msat_term term, FILE *out);

/**
 * `msat_to_smtlib2` that sets a logic, unless its name is NULL or empty, and names shared subterms with
 * `define-fun` or, if `use_defines` is 0, with `let`.
 */
char *msat_to_smtlib2_ext(struct msat_env e, struct msat_term term, const char *logic_name, int use_defines);

/**
 * Writes the text of `msat_to_smtlib2_ext` to `out`.
 */
int msat_to_smtlib2_ext_file(struct msat_env e,
                             struct msat_term term,
                             const char *logic_name,
                             int use_defines,
                             FILE *out);

/**
 * Reads a script and gives the terms that have a `:named` attribute, and those names. Both arrays and each
 * name are for `msat_free`.
 */
int msat_named_list_from_smtlib2(struct msat_env e,
                                 const char *data,
                                 size_t *out_n,
                                 char ***out_names,
                                 struct msat_term **out_terms);

/**
 * `msat_named_list_from_smtlib2` on the rest of `f`.
 */
int msat_named_list_from_smtlib2_file(struct msat_env e,
                                      FILE *f,
                                      size_t *out_n,
                                      char ***out_names,
                                      struct msat_term **out_terms);

/**
 * A script that gives each of `n` terms its name, for `msat_free`.
 */
char *msat_named_list_to_smtlib2(struct msat_env e, size_t n, const char **names, struct msat_term *terms);

/**
 * Writes the text of `msat_named_list_to_smtlib2` to `out`.
 */
int msat_named_list_to_smtlib2_file(struct msat_env e,
                                    size_t n,
                                    const char **names,
                                    struct msat_term *terms,
                                    FILE *out);

/**
 * Reads a script and gives, for each attribute in it, one term and two strings: the key without its colon,
 * and the value. Both arrays and each string are for `msat_free`.
 */
int msat_annotated_list_from_smtlib2(struct msat_env e,
                                     const char *data,
                                     size_t *out_n,
                                     struct msat_term **out_terms,
                                     char ***out_annots);

/**
 * `msat_annotated_list_from_smtlib2` on the rest of `f`.
 */
int msat_annotated_list_from_smtlib2_file(struct msat_env e,
                                          FILE *f,
                                          size_t *out_n,
                                          struct msat_term **out_terms,
                                          char ***out_annots);

/**
 * The script from which `msat_annotated_list_from_smtlib2` reads these lists, for `msat_free`.
 */
char *msat_annotated_list_to_smtlib2(struct msat_env e,
                                     size_t n,
                                     struct msat_term *terms,
                                     const char **annots);

/**
 * Writes the text of `msat_annotated_list_to_smtlib2` to `out`.
 */
int msat_annotated_list_to_smtlib2_file(struct msat_env e,
                                        size_t n,
                                        struct msat_term *terms,
                                        const char **annots,
                                        FILE *out);

/**
 * Unsupported: always fails.
 */
struct msat_term msat_from_smtlib1(struct msat_env e, const char *_data);

/**
 * Unsupported: always fails.
 */
struct msat_term msat_from_smtlib1_file(struct msat_env e, FILE *_f);

/**
 * Unsupported: always fails.
 */
char *msat_to_smtlib1(struct msat_env e, struct msat_term _term);

/**
 * Unsupported: always fails.
 */
int msat_to_smtlib1_file(struct msat_env e, struct msat_term _term, FILE *_out);

/**
 * Unsupported: always fails.
 */
int msat_set_external_dpll_engine(struct msat_env e, struct msat_ext_dpll_interface *_engine);

/**
 * Unsupported: always fails.
 */
int msat_dpll_callback_no_conflict_after_bcp(struct msat_dpll_callback _cb,
                                             enum msat_truth_value *_code,
                                             int **_conflict);

/**
 * Unsupported: always fails.
 */
int msat_dpll_callback_model_found(struct msat_dpll_callback _cb,
                                   enum msat_truth_value *_code,
                                   int **_conflict);

/**
 * Unsupported: always fails.
 */
int msat_dpll_callback_notify_assignment(struct msat_dpll_callback _cb, int _lit);

/**
 * Unsupported: always fails.
 */
int msat_dpll_callback_notify_new_level(struct msat_dpll_callback _cb);

/**
 * Unsupported: always fails.
 */
int msat_dpll_callback_notify_backtrack(struct msat_dpll_callback _cb, int _level);

/**
 * Unsupported: always fails.
 */
int msat_dpll_callback_ask_theory_reason(struct msat_dpll_callback _cb, int _lit, int **_reason);

#ifdef __GNU_MP_VERSION

/**
 * The numeral with this value.
 */
msat_term msat_make_mpq_number(msat_env e, mpq_t value);

/**
 * The bit-vector literal with this unsigned value, which must fit `width`.
 */
msat_term msat_make_bv_mpz_number(msat_env e, mpz_t value, size_t width);

/**
 * The formula that the positive `modulus` divides `t1 - t2`.
 */
msat_term msat_make_int_modular_congruence(msat_env e, mpz_t modulus, msat_term t1, msat_term t2);

/**
 * Whether `t` is a congruence. If so, the modulus goes to `out_mod`, which is initialized or NULL.
 */
int msat_term_is_int_modular_congruence(msat_env e, msat_term t, mpz_t out_mod);

/**
 * Sets the initialized `out` to the value of a numeral, or to the bits of a bit-vector or float literal
 * read as an unsigned number.
 */
int msat_term_to_number(msat_env e, msat_term t, mpq_t out);

#endif

#ifdef __cplusplus
}
#endif

#endif
