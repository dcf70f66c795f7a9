/* SMT-LIB text and configurations, as strings and through streams. */
#include "check.h"

static FILE *stream_of(const char *text) {
    FILE *f = tmpfile();
    fputs(text, f);
    rewind(f);
    return f;
}

static void scripts(msat_env e) {
    msat_term formula = msat_from_smtlib2(e, "(set-logic QF_LRA) (declare-fun |a b| () Real)"
                                             "(define-fun twice () Real (* 2 |a b|))"
                                             "(assert (<= twice 3)) (assert (<= (- 1) twice))");
    CHECK(msat_term_is_and(e, formula) && !MSAT_ERROR_DECL(msat_find_decl(e, "a b")));
    size_t count;
    msat_free(msat_get_asserted_formulas(e, &count));
    CHECK(count == 0);

    char *defines = msat_to_smtlib2(e, formula), *lets = msat_to_smtlib2_ext(e, formula, "QF_LRA", 0);
    CHECK(strstr(defines, "(define-fun d!") && !strstr(defines, "set-logic"));
    CHECK(strstr(lets, "(set-logic QF_LRA)") && !strstr(lets, "define-fun"));
    CHECK(same(msat_from_smtlib2(e, defines), formula) && same(msat_from_smtlib2(e, lets), formula));
    msat_free(defines), msat_free(lets);

    FILE *f = tmpfile();
    CHECK(msat_to_smtlib2_file(e, formula, f) == 0);
    rewind(f);
    CHECK(same(msat_from_smtlib2_file(e, f), formula));
    fclose(f);

    FILE *full = fopen("/dev/full", "w");
    if (full) {
        CHECK_FAILS(e, msat_to_smtlib2_ext_file(e, formula, "", 1, full) != 0, "cannot write");
        CHECK_NO_TERM(e, msat_from_smtlib2_file(e, full), "cannot read");
        fclose(full);
    }
}

static void check_list(size_t count, msat_term *terms, char **texts, const msat_term *expected_terms,
                       const char **expected_texts, size_t texts_per_term) {
    CHECK(count == 2 && same(terms[0], expected_terms[0]) && same(terms[1], expected_terms[1]));
    for (size_t i = 0; i < count * texts_per_term; i++)
        CHECK_TEXT(texts[i], expected_texts[i]);
    msat_free(terms), msat_free(texts);
}

static void lists(msat_env e) {
    msat_term x = real(e, "x"), given[] = {x, parse(e, "(<= x 1)")}, *terms;
    const char *names[] = {"state", "initial"}, *attributes[] = {"next", "x.next", "init", "true"};
    size_t count;
    char **texts, *script = msat_named_list_to_smtlib2(e, 2, names, given);
    CHECK(msat_named_list_from_smtlib2(e, script, &count, &texts, &terms) == 0);
    check_list(count, terms, texts, given, names, 1);
    msat_free(script);

    script = msat_annotated_list_to_smtlib2(e, 2, given, attributes);
    CHECK(msat_annotated_list_from_smtlib2(e, script, &count, &terms, &texts) == 0);
    check_list(count, terms, texts, given, attributes, 2);
    CHECK_FAILS(e, msat_annotated_list_from_smtlib2(e, script, &count, NULL, &texts) != 0, "null");
    msat_free(script);

    FILE *f = tmpfile(), *g = tmpfile();
    CHECK(msat_named_list_to_smtlib2_file(e, 2, names, given, f) == 0);
    CHECK(msat_annotated_list_to_smtlib2_file(e, 2, given, attributes, g) == 0);
    rewind(f), rewind(g);
    CHECK(msat_named_list_from_smtlib2_file(e, f, &count, &texts, &terms) == 0);
    check_list(count, terms, texts, given, names, 1);
    CHECK(msat_annotated_list_from_smtlib2_file(e, g, &count, &terms, &texts) == 0);
    check_list(count, terms, texts, given, attributes, 2);
    fclose(f), fclose(g);
}

int main(void) {
    FILE *f =
        stream_of("# as a model checker sets it\r\nprinter.defines_prefix = d!\r\ntheory.bv.eager=false");
    msat_config config = msat_parse_config_file(f);
    fclose(f);
    msat_env e = msat_create_env(config);
    msat_destroy_config(config);
    scripts(e);
    lists(e);
    msat_destroy_env(e);
    return 0;
}
