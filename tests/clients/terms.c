/* Sorts, declarations, literals, and the calls that walk or rewrite terms. */
#include "check.h"

static void sorts(msat_env e) {
    msat_type Int = msat_get_integer_type(e), Real = msat_get_rational_type(e), index, element;
    size_t first, second;
    CHECK(msat_is_integer_type(e, Int) && !msat_is_rational_type(e, Int) && !msat_is_bool_type(e, Int));
    CHECK(msat_is_rational_type(e, Real) && msat_is_bool_type(e, msat_get_bool_type(e)));
    CHECK(msat_type_id(Int) != msat_type_id(Real) && !msat_type_equals(Int, Real));
    CHECK(msat_is_bv_type(e, msat_get_bv_type(e, 12), &first) && first == 12 &&
          !msat_is_bv_type(e, Int, NULL));
    CHECK(msat_is_fp_type(e, msat_get_fp_type(e, 8, 23), &first, &second) && first == 8 && second == 23);
    CHECK(msat_is_fp_roundingmode_type(e, msat_get_fp_roundingmode_type(e)));
    CHECK(msat_is_array_type(e, msat_get_array_type(e, Int, Real), &index, &element));
    CHECK(msat_type_equals(index, Int) && msat_type_equals(element, Real));
    CHECK(msat_type_equals(msat_get_simple_type(e, "U"), msat_get_simple_type(e, "U")));
    CHECK_TEXT(msat_type_repr(msat_get_simple_type(e, "U")), "U");

    const char *names[] = {"red", "green"};
    msat_decl *values;
    CHECK(msat_is_enum_type(e, msat_get_enum_type(e, "Colour", 2, names), &first, &values) && first == 2);
    msat_term green = msat_make_constant(e, values[1]);
    CHECK_TERM(green, "green");
    CHECK(msat_term_is_enum_value(e, green) && !msat_term_is_constant(e, green));
    msat_free(values);
    CHECK(!msat_is_enum_type(e, Int, NULL, NULL));
}

static void declarations(msat_env e) {
    msat_type Real = msat_get_rational_type(e);
    const char *odd_name = "main::a@2 |\n\xC0\x80";
    msat_term odd = real(e, odd_name), p = boolean(e, "p");
    CHECK_TEXT(msat_decl_get_name(msat_term_get_decl(odd)), odd_name);
    CHECK(same(odd, real(e, odd_name)) && msat_term_id(odd) != msat_term_id(p));
    CHECK(msat_decl_id(msat_find_decl(e, odd_name)) == msat_decl_id(msat_term_get_decl(odd)));
    CHECK(MSAT_ERROR_DECL(msat_find_decl(e, "undeclared")));
    CHECK(msat_term_is_boolean_constant(e, p) && msat_term_is_atom(e, p) && !msat_term_is_uf(e, p));
    CHECK(!msat_term_is_boolean_constant(e, odd) && !msat_term_is_atom(e, msat_make_not(e, p)));

    msat_decl f = msat_declare_function(e, "f", msat_get_function_type(e, &Real, 1, Real));
    msat_term three = msat_make_int_number(e, 3), call = msat_make_uf(e, f, &three);
    CHECK_TERM(call, "(f 3)");
    CHECK(msat_term_is_uf(e, call) && !msat_term_is_constant(e, call));
    char *text = msat_decl_repr(f);
    CHECK(strncmp(text, "f:", 2) == 0);
    msat_free(text);

    msat_env lenient = new_env("allow_bool_function_args = true");
    msat_type Bool = msat_get_bool_type(lenient);
    CHECK(!MSAT_ERROR_TYPE(msat_get_function_type(lenient, &Bool, 1, Bool)));
    msat_destroy_env(lenient);
}

static void literals(msat_env e) {
    CHECK_TERM(msat_make_number(e, "-0.250"), "-1/4");
    CHECK(msat_is_integer_type(e, msat_term_get_type(msat_make_number(e, "3/1"))));
    CHECK_TERM(msat_make_bv_number(e, "fF", 8, 16), "255_8");
    CHECK(same(msat_make_bv_number(e, "0101", 8, 2), msat_make_bv_int_number(e, 5, 8)));
    CHECK_TERM(msat_make_bv_rol(e, SIZE_MAX, msat_make_bv_int_number(e, 1, 8)), "128_8");
    msat_term ten = msat_make_fp_rat_number(e, "10", 8, 23, msat_make_fp_roundingmode_zero(e));
    CHECK(same(ten, msat_make_fp_bits_number(e, "1092616192", 8, 23)) && msat_term_is_number(e, ten));
    CHECK_TERM(msat_make_fp_plus_inf(e, 3, 4), "112_3_4");
    CHECK_TERM(msat_make_fp_minus_inf(e, 3, 4), "240_3_4");
    CHECK_TEXT(msat_to_smtlib2_term(e, msat_make_fp_nan(e, 8, 23)), "(_ NaN 8 24)");
}

static msat_visit_status trace(msat_env e, msat_term t, int preorder, void *letters) {
    char *name = msat_term_repr(t), letter[] = {*name == '(' && !preorder ? ')' : *name, 0};
    msat_free(name);
    strcat(letters, letter);
    real(e, "declared during the walk");
    return *letter == 'z' ? MSAT_VISIT_ABORT : *letter == 'y' ? MSAT_VISIT_SKIP : MSAT_VISIT_PROCESS;
}

static void rewriting(msat_env e) {
    msat_term x = real(e, "x"), y = real(e, "y"), z = real(e, "z");
    char letters[32] = "";
    CHECK(msat_visit_term(e, parse(e, "(and (<= x y) (<= x z) p)"), trace, letters) == 0);
    CHECK(strcmp(letters, "(((xxy)(z") == 0);

    msat_term keys[] = {x, y}, values[] = {y, x};
    CHECK(same(msat_apply_substitution(e, parse(e, "(<= x y)"), 2, keys, values), parse(e, "(<= y x)")));
    CHECK(msat_term_is_iff(e, msat_make_eq(e, boolean(e, "p"), boolean(e, "q"))));

    msat_term closed = msat_existentially_quantify(e, parse(e, "(<= x z)"), keys, 1);
    CHECK(msat_term_is_quantifier(e, closed) && msat_term_is_variable(e, msat_term_get_arg(closed, 0)));
    CHECK(same(closed, parse(e, "(exists ((x Real)) (<= x z))")));

    msat_term chain = parse(e, "(and (= y (+ z 1)) (= x (* 2 y)) p (=> p (<= x 4)))");
    CHECK(same(msat_simplify(e, chain, &z, 1), parse(e, "(<= (* 2 (+ z 1)) 4)")));
    CHECK(same(msat_simplify(e, chain, NULL, 0), chain));
    msat_term cycle = parse(e, "(and (= x (+ y 1)) (= y (+ x 1)))");
    CHECK(same(msat_simplify(e, cycle, &z, 1), parse(e, "(= y (+ (+ y 1) 1))")));
}

int main(void) {
    msat_env e = new_env("");
    sorts(e);
    declarations(e);
    literals(e);
    rewriting(e);
    msat_destroy_env(e);
    return 0;
}
