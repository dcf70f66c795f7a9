// From C++: envs run side by side, move between threads, are interrupted from outside and fit small stacks.
#include "check.h"

#include <atomic>
#include <pthread.h>
#include <string>
#include <thread>
#include <vector>

static void minimize_from(msat_env env, int bound) {
    msat_objective least = pursue(env, msat_make_minimize(env, real(env, "x")));
    require(env, ("(or (>= x 1000) (>= x " + std::to_string(bound) + "))").c_str());
    CHECK(msat_solve(env) == MSAT_SAT);
    CHECK_TERM(optimum(env, least), std::to_string(bound).c_str());
    msat_destroy_env(env);
}

static void side_by_side() {
    msat_config config = msat_create_config();
    msat_env owner = msat_create_env(config);
    std::vector<std::thread> threads;
    for (int i = 0; i < 8; i++)
        threads.emplace_back(minimize_from, i % 2 ? msat_create_shared_env(config, owner) : new_env(""), i);
    msat_destroy_env(owner);
    msat_destroy_config(config);
    for (std::thread &thread : threads)
        thread.join();
}

// Twenty pigeons in nineteen holes: no search ends this unless it is interrupted.
static void interrupted_from_outside() {
    const int holes = 19;
    msat_env env = new_env("");
    auto sits = [&](int pigeon, int hole) {
        return boolean(env, std::to_string(pigeon * holes + hole).c_str());
    };
    for (int pigeon = 0; pigeon <= holes; pigeon++) {
        msat_term somewhere = msat_make_false(env);
        for (int hole = 0; hole < holes; hole++) {
            somewhere = msat_make_or(env, somewhere, sits(pigeon, hole));
            for (int other = 0; other < pigeon; other++)
                msat_assert_formula(
                    env, msat_make_not(env, msat_make_and(env, sits(pigeon, hole), sits(other, hole))));
        }
        msat_assert_formula(env, somewhere);
    }
    std::atomic<bool> started{false};
    auto note_start = [](void *flag) { return static_cast<std::atomic<bool> *>(flag)->store(true), 0; };
    msat_set_termination_test(env, note_start, &started);
    std::thread solver([&] { CHECK(msat_solve(env) == MSAT_UNKNOWN); });
    while (!started)
        std::this_thread::yield();
    CHECK(msat_push_backtrack_point(env) != 0);
    CHECK(infimum_interrupt(env) == 0);
    solver.join();
    CHECK(std::string(msat_last_error_message(env)) == "interrupted");
    msat_destroy_env(env);
}

static void *deep_term(void *) {
    const int depth = 5000;
    msat_env env = new_env(""), other = new_env("");
    msat_term formula = boolean(env, "p");
    for (int i = 0; i < depth; i++)
        formula =
            (i % 2 ? msat_make_and : msat_make_or)(env, formula, boolean(env, std::to_string(i).c_str()));
    int visits = 0;
    auto count = [](msat_env, msat_term, int, void *n) {
        return ++*static_cast<int *>(n), MSAT_VISIT_PROCESS;
    };
    CHECK(msat_visit_term(env, formula, count, &visits) == 0 && visits == 2 * (2 * depth + 1));
    char *text = msat_to_smtlib2_term(env, formula);
    CHECK(same(msat_from_string(env, text), formula));
    msat_free(text);
    msat_free(msat_term_repr(formula));
    msat_term copy = msat_make_copy_from(other, formula, env);
    CHECK(msat_assert_formula(other, copy) == 0 && msat_solve(other) == MSAT_SAT);
    CHECK(msat_term_is_true(other, msat_get_model_value(other, copy)));
    msat_destroy_env(env);
    msat_destroy_env(other);
    return nullptr;
}

static void on_a_small_stack() {
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    CHECK(pthread_attr_setstacksize(&attributes, 256 * 1024) == 0);
    CHECK(pthread_create(&thread, &attributes, deep_term, nullptr) == 0);
    pthread_join(thread, nullptr);
    pthread_attr_destroy(&attributes);
}

int main() {
    side_by_side();
    interrupted_from_outside();
    on_a_small_stack();
}
