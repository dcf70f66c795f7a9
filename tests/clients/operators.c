/* Each constructor gives a term with its own tag, which exactly its own test recognizes, and which survives
 * being rebuilt from its declaration, copied, printed and read back. */
#include "check.h"

typedef struct {
    const char *name;
    msat_term term;
    int (*recognizes)(msat_env, msat_term);
    msat_symbol_tag tag;
} row;

#define ROW(name, tag, ...)                                                                                  \
    { #name, msat_make_##name(__VA_ARGS__), msat_term_is_##name, MSAT_TAG_##tag }

static void check_rows(msat_env e, const row *rows, size_t count) {
    msat_env other = new_env("");
    for (const row *r = rows; r < rows + count; r++) {
        check_at(r->name, 0, !MSAT_ERROR_TERM(r->term), "", msat_last_error_message(e));
        for (const row *s = rows; s < rows + count; s++)
            check_at(r->name, 0, s->recognizes(e, r->term) == (r == s), "misjudged by the test for ",
                     s->name);
        msat_decl decl = msat_term_get_decl(r->term);
        check_at(r->name, 0, msat_decl_get_tag(e, decl) == r->tag, "wrong tag", "");

        msat_term args[3];
        CHECK(msat_decl_get_arity(decl) == msat_term_arity(r->term));
        for (size_t i = 0; i < msat_term_arity(r->term); i++) {
            args[i] = msat_term_get_arg(r->term, i);
            CHECK(!MSAT_ERROR_TYPE(msat_decl_get_arg_type(decl, i)));
        }
        CHECK(msat_type_equals(msat_decl_get_return_type(decl), msat_term_get_type(r->term)));
        check_at(r->name, 0, same(msat_make_term(e, decl, args), r->term), "not rebuilt", "");
        msat_term copy = msat_make_copy_from(other, r->term, e);
        check_at(r->name, 0, same(msat_make_copy_from(e, copy, other), r->term), "not copied", "");
        char *text = msat_to_smtlib2_term(e, r->term);
        check_at(r->name, 0, same(parse(e, text), r->term), "not read back from ", text);
        msat_free(text);
    }
    msat_destroy_env(other);
}

static void check_indexed(msat_env e, msat_term u) {
    struct {
        msat_term (*make)(msat_env, size_t, msat_term);
        int (*recognizes)(msat_env, msat_term, size_t *);
        msat_symbol_tag tag;
    } rows[] = {{msat_make_bv_zext, msat_term_is_bv_zext, MSAT_TAG_BV_ZEXT},
                {msat_make_bv_sext, msat_term_is_bv_sext, MSAT_TAG_BV_SEXT},
                {msat_make_bv_rol, msat_term_is_bv_rol, MSAT_TAG_BV_ROL},
                {msat_make_bv_ror, msat_term_is_bv_ror, MSAT_TAG_BV_ROR}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        size_t amount = 0;
        msat_term term = rows[i].make(e, 3, u);
        for (size_t j = 0; j < COUNT(rows); j++)
            CHECK(rows[j].recognizes(e, term, NULL) == (i == j));
        CHECK(rows[i].recognizes(e, term, &amount) && amount == 3);
        CHECK(msat_decl_get_tag(e, msat_term_get_decl(term)) == rows[i].tag);
    }
    size_t msb = 0, lsb = 0;
    CHECK(msat_term_is_bv_extract(e, msat_make_bv_extract(e, 5, 2, u), &msb, &lsb) && msb == 5 && lsb == 2);
    CHECK(!msat_term_is_bv_extract(e, u, NULL, NULL));
}

int main(void) {
    msat_env e = new_env("");
    msat_type Int = msat_get_integer_type(e), Byte = msat_get_bv_type(e, 8),
              Float = msat_get_fp_type(e, 3, 4);
    msat_type Array = msat_get_array_type(e, Int, Int);
    msat_term p = boolean(e, "p"), q = boolean(e, "q"), x = real(e, "x"), y = real(e, "y");
    msat_term n = constant(e, "n", Int), a = constant(e, "a", Array), bound = msat_make_variable(e, "z", Int);
    msat_term u = constant(e, "u", Byte), v = constant(e, "v", Byte);
    msat_term f = constant(e, "f", Float), g = constant(e, "g", Float);
    msat_term m = constant(e, "m", msat_get_fp_roundingmode_type(e));
    /* clang-format off */
    row rows[] = {
        ROW(true, TRUE, e), ROW(false, FALSE, e), ROW(not, NOT, e, p), ROW(and, AND, e, p, q),
        ROW(or, OR, e, p, q), ROW(iff, IFF, e, p, q), ROW(equal, EQ, e, x, y), ROW(term_ite, ITE, e, p, x, y),
        ROW(forall, FORALL, e, bound, msat_make_leq(e, bound, n)),
        ROW(exists, EXISTS, e, bound, msat_make_leq(e, bound, n)),
        ROW(leq, LEQ, e, x, y), ROW(plus, PLUS, e, x, y), ROW(times, TIMES, e, x, y),
        ROW(divide, DIVIDE, e, x, y), ROW(floor, FLOOR, e, x), ROW(pi, PI, e), ROW(exp, EXP, e, x),
        ROW(sin, SIN, e, x), ROW(log, LOG, e, x), ROW(pow, POW, e, x, y), ROW(asin, ASIN, e, x),
        ROW(array_read, ARRAY_READ, e, a, n), ROW(array_write, ARRAY_WRITE, e, a, n, n),
        ROW(array_const, ARRAY_CONST, e, Array, n),
        ROW(bv_concat, BV_CONCAT, e, u, v), ROW(bv_not, BV_NOT, e, u), ROW(bv_and, BV_AND, e, u, v),
        ROW(bv_or, BV_OR, e, u, v), ROW(bv_xor, BV_XOR, e, u, v), ROW(bv_lshl, BV_LSHL, e, u, v),
        ROW(bv_lshr, BV_LSHR, e, u, v), ROW(bv_ashr, BV_ASHR, e, u, v), ROW(bv_neg, BV_NEG, e, u),
        ROW(bv_plus, BV_ADD, e, u, v), ROW(bv_minus, BV_SUB, e, u, v), ROW(bv_times, BV_MUL, e, u, v),
        ROW(bv_udiv, BV_UDIV, e, u, v), ROW(bv_urem, BV_UREM, e, u, v), ROW(bv_sdiv, BV_SDIV, e, u, v),
        ROW(bv_srem, BV_SREM, e, u, v), ROW(bv_ult, BV_ULT, e, u, v), ROW(bv_uleq, BV_ULE, e, u, v),
        ROW(bv_slt, BV_SLT, e, u, v), ROW(bv_sleq, BV_SLE, e, u, v), ROW(bv_comp, BV_COMP, e, u, v),
        ROW(int_to_bv, INT_TO_BV, e, 8, n), ROW(int_from_ubv, INT_FROM_UBV, e, u),
        ROW(int_from_sbv, INT_FROM_SBV, e, u),
        ROW(fp_roundingmode_nearest_even, UNKNOWN, e), ROW(fp_roundingmode_zero, UNKNOWN, e),
        ROW(fp_roundingmode_plus_inf, UNKNOWN, e), ROW(fp_roundingmode_minus_inf, UNKNOWN, e),
        ROW(fp_equal, FP_EQ, e, f, g), ROW(fp_lt, FP_LT, e, f, g), ROW(fp_leq, FP_LE, e, f, g),
        ROW(fp_neg, FP_NEG, e, f), ROW(fp_abs, FP_ABS, e, f), ROW(fp_min, FP_MIN, e, f, g),
        ROW(fp_max, FP_MAX, e, f, g), ROW(fp_plus, FP_ADD, e, m, f, g), ROW(fp_minus, FP_SUB, e, m, f, g),
        ROW(fp_times, FP_MUL, e, m, f, g), ROW(fp_div, FP_DIV, e, m, f, g), ROW(fp_sqrt, FP_SQRT, e, m, f),
        ROW(fp_round_to_int, FP_ROUND_TO_INT, e, m, f), ROW(fp_cast, FP_CAST, e, 8, 23, m, f),
        ROW(fp_to_sbv, FP_TO_SBV, e, 8, m, f), ROW(fp_to_ubv, FP_TO_UBV, e, 8, m, f),
        ROW(fp_from_sbv, FP_FROM_SBV, e, 3, 4, m, u), ROW(fp_from_ubv, FP_FROM_UBV, e, 3, 4, m, u),
        ROW(fp_as_ieeebv, FP_AS_IEEEBV, e, f), ROW(fp_from_ieeebv, FP_FROM_IEEEBV, e, 3, 4, u),
        ROW(fp_isnan, FP_ISNAN, e, f), ROW(fp_isinf, FP_ISINF, e, f), ROW(fp_iszero, FP_ISZERO, e, f),
        ROW(fp_issubnormal, FP_ISSUBNORMAL, e, f), ROW(fp_isnormal, FP_ISNORMAL, e, f),
        ROW(fp_isneg, FP_ISNEG, e, f), ROW(fp_ispos, FP_ISPOS, e, f),
    };
    /* clang-format on */
    check_rows(e, rows, COUNT(rows));
    check_indexed(e, u);
    CHECK(msat_term_is_fp_to_bv(e, msat_make_fp_to_bv(e, 8, m, f)) && MSAT_TAG_FP_TO_BV == 60);
    msat_destroy_env(e);
    return 0;
}
