/* The option `threads`: helpers stay out of the host's way. And cubes, for a host with threads of its own. */
#define _POSIX_C_SOURCE 200809L
#include "check.h"

#include <dirent.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <unistd.h>

#define TEAM "threads = 3\n debug.eager_threads = true\n"

static pthread_t caller;
static int most_threads, polls_left, models;

static int count_threads(void) {
    int count = 0;
    DIR *tasks = opendir("/proc/self/task");
    CHECK(tasks);
    for (struct dirent *entry; (entry = readdir(tasks));)
        count += entry->d_name[0] != '.';
    closedir(tasks);
    return count;
}

/* The system lists a thread for a moment after it has been joined. */
static void check_alone(void) {
    for (int tries = 0; count_threads() > 1; tries++) {
        CHECK(tries < 100000);
        sched_yield();
    }
}

static int watch(void *data) {
    int count = count_threads();
    (void)data;
    CHECK(pthread_equal(pthread_self(), caller));
    most_threads = count > most_threads ? count : most_threads;
    return polls_left-- == 0;
}

static int listen(msat_env env, const infimum_progress *progress, void *data) {
    (void)env, (void)data;
    CHECK(pthread_equal(pthread_self(), caller));
    models += !MSAT_ERROR_MODEL(progress->model);
    return 0;
}

/* One pigeon more than there are holes, and a cost that is 1 unless all have one. */
static msat_objective seat_pigeons(msat_env env, int holes) {
    msat_term sits[13][12], cost = real(env, "cost");
    require(env, "(>= cost 0)");
    for (int pigeon = 0; pigeon <= holes; pigeon++) {
        msat_term somewhere = parse(env, "(>= cost 1)");
        for (int hole = 0; hole < holes; hole++) {
            char name[32];
            snprintf(name, sizeof name, "p%d_%d", pigeon, hole);
            somewhere = msat_make_or(env, somewhere, sits[pigeon][hole] = boolean(env, name));
            for (int other = 0; other < pigeon; other++)
                msat_assert_formula(
                    env, msat_make_not(env, msat_make_and(env, sits[pigeon][hole], sits[other][hole])));
        }
        msat_assert_formula(env, somewhere);
    }
    return pursue(env, msat_make_minimize(env, cost));
}

static msat_env watched_env(const char *settings, int polls) {
    msat_env env = new_env(settings);
    most_threads = models = 0, polls_left = polls;
    CHECK(msat_set_termination_test(env, watch, NULL) == 0);
    CHECK(infimum_set_progress_callback(env, listen, NULL) == 0);
    return env;
}

static void callbacks_stay_on_the_calling_thread(const char *settings, int threads) {
    msat_env env = watched_env(settings, 100);
    msat_objective least = seat_pigeons(env, 12);
    CHECK(msat_solve(env) == MSAT_UNKNOWN && msat_objective_result(env, least) != MSAT_OPT_SAT_OPTIMAL);
    /* The helpers of an earlier team may still be listed. */
    CHECK(threads == 1 ? most_threads == 1 : most_threads >= threads);
    check_alone();
    msat_destroy_env(env);
}

static void a_team_proves_an_optimum_and_gives_a_core(void) {
    msat_env env = watched_env(TEAM "unsat_core_generation = true", -1);
    msat_objective least = seat_pigeons(env, 4);
    CHECK(msat_solve(env) == MSAT_SAT && models > 0);
    CHECK_TERM(optimum(env, least), "1");
    CHECK(infimum_write_certificate(env, NULL, "/dev/null") == 0);
    require(env, "(< cost 1)");
    CHECK(msat_solve(env) == MSAT_UNSAT);
    size_t size;
    msat_free(msat_get_unsat_core(env, &size));
    CHECK(size == 4 * 10 + 5 + 1 || size == 4 * 10 + 5 + 2);
    check_alone();
    msat_destroy_env(env);
}

static int raise_signal(void *data) {
    (void)data;
    if (count_threads() == 1)
        return 0;
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGUSR1);
    /* With the caller deaf, a helper that took the signal would end the process. */
    CHECK(pthread_sigmask(SIG_BLOCK, &signals, NULL) == 0 && kill(getpid(), SIGUSR1) == 0);
    return 1;
}

static void helpers_take_no_signals(void) {
    msat_env env = new_env("threads = 3");
    seat_pigeons(env, 12);
    CHECK(msat_set_termination_test(env, raise_signal, NULL) == 0 && msat_solve(env) == MSAT_UNKNOWN);
    CHECK(signal(SIGUSR1, SIG_IGN) != SIG_ERR);
    msat_destroy_env(env);
}

static void problems_travel_as_text(void) {
    const char *script =
        "(set-option :regular-output-channel \"/no/such/file\") (set-option :opt.priority lex)"
        "(declare-const x Real) (declare-const y Real) (assert (= (+ x y) 10))"
        "(minmax x y) (maximize x) (check-sat) (get-objectives)";
    msat_env env = new_env(""), other = new_env("");
    CHECK_FAILS(env, infimum_add_problem(env, "in.smt2", "(assert z)", 10) != 0, "in.smt2:1:9");
    CHECK(infimum_add_problem(env, "in.smt2", script, strlen(script)) == 0);
    char *text = infimum_problem_to_smtlib2(env);
    CHECK(text && infimum_add_problem(other, "", text, strlen(text)) == 0 && msat_solve(other) == MSAT_SAT);
    CHECK_TERM(msat_get_model_value(other, parse(other, "x")), "5");
    msat_free(text);

    size_t count;
    CHECK_FAILS(env, !infimum_split(env, NULL, 0, 0, &count) && count == 0, "parts");
    msat_term *cubes = infimum_split(env, NULL, 0, 8, &count);
    CHECK(cubes && count == 1 && msat_term_is_true(env, cubes[0]));
    msat_free(cubes);
    msat_destroy_env(env);
    msat_destroy_env(other);
}

int main(void) {
    caller = pthread_self();
    callbacks_stay_on_the_calling_thread("", 1);
    callbacks_stay_on_the_calling_thread(TEAM "conflict_limit = 1000000", 1);
    callbacks_stay_on_the_calling_thread(TEAM, 3);
    a_team_proves_an_optimum_and_gives_a_core();
    helpers_take_no_signals();
    problems_travel_as_text();
    return 0;
}
