/* GMP values cross in both directions, and only the caller's allocator ever touches them. */
#include "check.h"

/* Blocks start with their size, so that malloc's blocks and wrong sizes are noticed. */
static void *allocate(size_t size) {
    size_t *block = malloc(size + 2 * sizeof(size_t));
    *block = size;
    return block + 2;
}

static void release(void *memory, size_t size) {
    size_t *block = (size_t *)memory - 2;
    CHECK(*block == size);
    free(block);
}

static void *reallocate(void *memory, size_t old_size, size_t new_size) {
    void *moved = memcpy(allocate(new_size), memory, old_size < new_size ? old_size : new_size);
    release(memory, old_size);
    return moved;
}

int main(void) {
    mp_set_memory_functions(allocate, reallocate, release);
    msat_env env = new_env("");
    mpq_t in, out;
    mpq_init(in), mpq_init(out);
    const char *numbers[] = {"0", "-7/2", "340282366920938463463374607431768211457/18446744073709551616",
                             "-9223372036854775808", "0"};
    for (size_t i = 0; i < COUNT(numbers); i++) {
        mpq_set_str(in, numbers[i], 10);
        msat_term term = msat_make_mpq_number(env, in);
        CHECK_TERM(term, numbers[i]);
        CHECK(msat_term_to_number(env, term, out) == 0 && mpq_equal(in, out));
    }
    mpq_set_str(in, "6/4", 10);
    CHECK_TERM(msat_make_mpq_number(env, in), "3/2");
    mpz_set_ui(mpq_denref(in), 0);
    CHECK_NO_TERM(env, msat_make_mpq_number(env, in), "denominator");
    CHECK_NO_TERM(env, msat_make_mpq_number(env, NULL), "null");
    CHECK_FAILS(env, msat_term_to_number(env, real(env, "x"), out) != 0, "numeral");
    CHECK_FAILS(env, msat_term_to_number(env, parse(env, "1"), NULL) != 0, "null");

    mpz_t value, back;
    mpz_init_set_str(value, "18446744073709551629", 10), mpz_init(back);
    msat_term bits = msat_make_bv_mpz_number(env, value, 65);
    CHECK_TERM(bits, "18446744073709551629_65");
    CHECK(msat_term_to_number(env, bits, out) == 0 && mpz_cmp(mpq_numref(out), value) == 0);
    msat_term n = constant(env, "n", msat_get_integer_type(env));
    msat_term congruence = msat_make_int_modular_congruence(env, value, n, parse(env, "1"));
    CHECK(msat_term_is_int_modular_congruence(env, congruence, back) && mpz_cmp(back, value) == 0);
    CHECK(!msat_term_is_int_modular_congruence(env, n, back));
    mpz_neg(value, value);
    CHECK_NO_TERM(env, msat_make_bv_mpz_number(env, value, 65), "negative");
    CHECK_NO_TERM(env, msat_make_int_modular_congruence(env, value, n, n), "positive");

    mpz_clear(value), mpz_clear(back), mpq_clear(in), mpq_clear(out);
    msat_destroy_env(env);
    return 0;
}
