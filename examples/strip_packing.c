/* Packs rectangles, unrotated, into the shortest strip of a given height, and draws the packing.
 *
 *     strip_packing PROBLEM.txt PICTURE.svg
 *
 * Each rectangle gets a position (x, y). Of any two, one lies left of or below the other. The length of
 * the strip is at least every right edge, and is minimized. */
#include <ctype.h>
#include <optimathsat.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_RECTANGLES = 100, MAX_NUMBER_LENGTH = 40, PICTURE_WIDTH = 720, MARGIN = 12, CAPTION = 28 };

typedef struct {
    msat_term length, height, x, y;
} rectangle;

typedef struct {
    msat_term length, height;
    rectangle rectangles[MAX_RECTANGLES];
    int count;
} strip;

static void fail(const char *where, const char *why) {
    fprintf(stderr, "%s: %s\n", where, why);
    exit(1);
}

static double to_double(msat_term numeral) {
    char *text = msat_term_repr(numeral), *rest;
    double value = strtod(text, &rest);
    if (*rest == '/')
        value /= strtod(rest + 1, NULL);
    msat_free(text);
    return value;
}

/* Reads the next number, exactly, passing over white space and # comments. Returns 0 at the end. */
static int read_size(msat_env env, FILE *in, const char *path, msat_term *size) {
    char word[MAX_NUMBER_LENGTH + 1];
    int used = 0, in_comment = 0;
    for (int c; (c = getc(in)) != EOF;) {
        in_comment = c == '#' || (in_comment && c != '\n' && c != '\r');
        if (in_comment || isspace(c)) {
            if (used > 0) {
                ungetc(c, in);
                break;
            }
        } else if (used == MAX_NUMBER_LENGTH) {
            fail(path, "a number is too long");
        } else {
            word[used++] = (char)c;
            if (used == 3 && memcmp(word, "\xEF\xBB\xBF", 3) == 0) /* a byte-order mark */
                used = 0;
        }
    }
    if (used == 0)
        return 0;
    word[used] = '\0';
    *size = msat_make_number(env, word);
    if (MSAT_ERROR_TERM(*size))
        fail(path, msat_last_error_message(env));
    if (to_double(*size) <= 0)
        fail(path, "sizes must be positive");
    return 1;
}

static void read_problem(msat_env env, const char *path, strip *s) {
    FILE *in = fopen(path, "r");
    if (!in)
        fail(path, "cannot be read");
    if (!read_size(env, in, path, &s->height))
        fail(path, "expected the height of the strip");
    s->count = 0;
    for (msat_term length; read_size(env, in, path, &length); s->count++) {
        if (s->count == MAX_RECTANGLES)
            fail(path, "more than 100 rectangles");
        s->rectangles[s->count].length = length;
        if (!read_size(env, in, path, &s->rectangles[s->count].height))
            fail(path, "the last rectangle has no height");
    }
    if (s->count == 0)
        fail(path, "expected at least one rectangle");
    fclose(in);
}

static msat_term real(msat_env env, const char *prefix, int index) {
    char name[32];
    snprintf(name, sizeof name, "%s%d", prefix, index);
    return msat_make_constant(env, msat_declare_function(env, name, msat_get_rational_type(env)));
}

/* start + size <= limit */
static msat_term ends_by(msat_env env, msat_term start, msat_term size, msat_term limit) {
    return msat_make_leq(env, msat_make_plus(env, start, size), limit);
}

/* A constructor given a null term returns one, so only the last result needs checking. */
static void require(msat_env env, msat_term formula) {
    if (msat_assert_formula(env, formula) != 0)
        fail("assert", msat_last_error_message(env));
}

static void state_problem(msat_env env, strip *s) {
    msat_term zero = msat_make_int_number(env, 0);
    s->length = real(env, "length", 0);
    for (int i = 0; i < s->count; i++) {
        rectangle *a = &s->rectangles[i];
        a->x = real(env, "x", i);
        a->y = real(env, "y", i);
        require(env, msat_make_leq(env, zero, a->x));
        require(env, msat_make_leq(env, zero, a->y));
        require(env, ends_by(env, a->x, a->length, s->length));
        require(env, ends_by(env, a->y, a->height, s->height));
        for (const rectangle *b = s->rectangles; b < a; b++) {
            msat_term beside =
                msat_make_or(env, ends_by(env, a->x, a->length, b->x), ends_by(env, b->x, b->length, a->x));
            msat_term stacked =
                msat_make_or(env, ends_by(env, a->y, a->height, b->y), ends_by(env, b->y, b->height, a->y));
            require(env, msat_make_or(env, beside, stacked));
        }
    }
}

static void draw(msat_env env, const strip *s, const char *path) {
    static const char *const fills[] = {"#8ecae6", "#ffb703", "#90be6d", "#f4978e", "#cdb4db", "#e9d8a6"};
    double length = to_double(msat_get_model_value(env, s->length)), height = to_double(s->height);
    double scale = (PICTURE_WIDTH - 2 * MARGIN) / (length > height ? length : height);
    double width = length * scale + 2 * MARGIN, bottom = height * scale + MARGIN;
    FILE *out = fopen(path, "w");
    if (!out)
        fail(path, "cannot be written");
    fprintf(out,
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %.1f %.1f' width='%.0f'"
            " font-family='sans-serif' font-size='15' text-anchor='middle'>\n"
            "<rect width='100%%' height='100%%' fill='white'/>\n"
            "<rect x='%d' y='%d' width='%.1f' height='%.1f' fill='#eee' stroke='#222' stroke-width='3'/>\n",
            width, bottom + CAPTION, width, MARGIN, MARGIN, length * scale, height * scale);
    for (int i = 0; i < s->count; i++) {
        const rectangle *r = &s->rectangles[i];
        double w = to_double(r->length), h = to_double(r->height);
        double left = MARGIN + to_double(msat_get_model_value(env, r->x)) * scale;
        double top = bottom - (to_double(msat_get_model_value(env, r->y)) + h) * scale;
        fprintf(out, "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s' stroke='#222'/>\n", left,
                top, w * scale, h * scale, fills[(size_t)i % (sizeof fills / sizeof *fills)]);
        fprintf(out, "<text x='%.1f' y='%.1f' dy='5'>%g &#215; %g</text>\n", left + w * scale / 2,
                top + h * scale / 2, w, h);
    }
    fprintf(out, "<text x='%.1f' y='%.1f'>shortest length: %g</text>\n</svg>\n", width / 2,
            bottom + CAPTION - 7, length);
    if (ferror(out) || fclose(out) != 0)
        fail(path, "cannot be written");
}

int main(int argc, char **argv) {
    if (argc != 3)
        fail("usage", "strip_packing PROBLEM.txt PICTURE.svg");
    msat_config config = msat_create_config();
    msat_set_option(config, "model_generation", "true");
    msat_env env = msat_create_opt_env(config);
    msat_destroy_config(config);

    strip s;
    read_problem(env, argv[1], &s);
    state_problem(env, &s);
    msat_objective shortest = msat_make_minimize(env, s.length);
    msat_assert_objective(env, shortest);
    msat_result result = msat_solve(env);
    if (result == MSAT_UNSAT)
        fail(argv[1], "a rectangle is higher than the strip");
    if (result == MSAT_UNKNOWN || msat_load_objective_model(env, shortest) != 0)
        fail(argv[1], msat_last_error_message(env));

    draw(env, &s, argv[2]);
    char *optimum = msat_term_repr(msat_get_model_value(env, s.length));
    printf("%d rectangles fit a strip of length %s, and none shorter.\nDrawn in %s\n", s.count, optimum,
           argv[2]);
    msat_free(optimum);
    msat_destroy_objective(env, shortest);
    msat_destroy_env(env);
    return 0;
}
