// A model checker for Fischer's mutual exclusion protocol.
//
//     fischer [PROCESSES [DELAY]]
//
// A process that finds the lock free takes at most DELAY to write its own name there. It then waits at
// least 4, and enters the critical section if the lock still bears its name. The program decides by
// interpolation whether two can be inside at once, and then finds the least delay at which they can.
#include <optimathsat.h>

#include <cstdlib>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

enum Place { IDLE, WRITING, WAITING, CRITICAL, PLACES };

// Enough for two processes to enter, at three steps each.
const int STEPS_TO_COLLIDE = 6;
const int MAX_PROCESSES = 20;

struct Process {
    msat_term at[PLACES], has_lock, clock;
};

using State = std::vector<Process>;
using Terms = std::vector<msat_term>;

class Solver {
  public:
    // With a sibling, the two share their terms.
    explicit Solver(const Solver *sibling = nullptr) {
        msat_config config = msat_create_config();
        msat_set_option(config, "interpolation", "true");
        env = sibling ? msat_create_shared_opt_env(config, sibling->env) : msat_create_opt_env(config);
        msat_destroy_config(config);
    }
    ~Solver() {
        msat_destroy_env(env);
    }
    Solver(const Solver &) = delete;
    Solver &operator=(const Solver &) = delete;

    // A failure anywhere in building a term gives a null term, so it shows when that is asserted.
    void require(msat_term formula) {
        check(msat_assert_formula(env, formula) == 0);
    }

    void require_in(int group, msat_term formula) {
        check(msat_set_itp_group(env, group) == 0);
        require(formula);
    }

    bool solve() {
        msat_result result = msat_solve(env);
        check(result != MSAT_UNKNOWN);
        return result == MSAT_SAT;
    }

    bool implies(msat_term premise, msat_term conclusion) {
        msat_push_backtrack_point(env);
        require(msat_make_and(env, premise, msat_make_not(env, conclusion)));
        bool has_counterexample = solve();
        msat_pop_backtrack_point(env);
        return !has_counterexample;
    }

    void check(bool succeeded) const {
        if (!succeeded)
            throw std::runtime_error(msat_last_error_message(env));
    }

    msat_env env;
};

// The protocol as formulas over the copies of its state, one for each step.
class Protocol {
  public:
    Protocol(msat_env env, int processes, msat_term delay) : env(env), processes(processes), delay(delay) {}

    msat_term initial() const {
        Terms parts;
        for (const Process &p : state(0))
            parts.push_back(all({is_at(p, IDLE), no(p.has_lock), msat_make_equal(env, p.clock, number(0))}));
        return all(parts);
    }

    msat_term collision(int step) const {
        State s = state(step);
        Terms pairs;
        for (int i = 0; i < processes; i++)
            for (int j = 0; j < i; j++)
                pairs.push_back(all({s[i].at[CRITICAL], s[j].at[CRITICAL]}));
        return any(pairs);
    }

    // What is plainly true of every state. Assuming it keeps interpolants from dwelling on nonsense.
    msat_term sensible(int step) const {
        State s = state(step);
        Terms parts;
        for (int i = 0; i < processes; i++) {
            const Process &p = s[i];
            msat_term writes = all({is_at(p, WRITING), msat_make_leq(env, p.clock, delay)});
            parts.push_back(any({is_at(p, IDLE), writes, is_at(p, WAITING), is_at(p, CRITICAL)}));
            parts.push_back(msat_make_leq(env, number(0), p.clock));
            for (int j = 0; j < i; j++)
                parts.push_back(no(all({p.has_lock, s[j].has_lock})));
        }
        return all(parts);
    }

    // Time passes, and then at most one process moves.
    msat_term transition(int step) const {
        State now = state(step), next = state(step + 1);
        msat_term elapsed = constant("elapsed", step, msat_get_rational_type(env));
        Terms parts = {msat_make_leq(env, number(0), elapsed)}, free, freed, kept, moves;
        for (int i = 0; i < processes; i++) {
            free.push_back(no(now[i].has_lock));
            freed.push_back(no(next[i].has_lock));
            kept.push_back(msat_make_iff(env, now[i].has_lock, next[i].has_lock));
            moves.push_back(constant("moves" + std::to_string(i), step, msat_get_bool_type(env)));
        }
        for (int i = 0; i < processes; i++) {
            const Process &p = now[i], &q = next[i];
            msat_term clock = msat_make_plus(env, p.clock, elapsed);
            msat_term waited = msat_make_leq(env, number(4), clock);
            Terms taken = freed, stays = {no(moves[i]), msat_make_equal(env, q.clock, clock)};
            taken[i] = q.has_lock;
            for (int place = 0; place < PLACES; place++)
                stays.push_back(msat_make_iff(env, p.at[place], q.at[place]));
            msat_term move = any({
                all({p.at[IDLE], all(free), is_at(q, WRITING), all(kept)}),
                all({p.at[WRITING], is_at(q, WAITING), all(taken)}),
                all({p.at[WAITING], waited, p.has_lock, is_at(q, CRITICAL), all(kept)}),
                all({p.at[WAITING], waited, no(p.has_lock), is_at(q, IDLE), all(kept)}),
                all({p.at[CRITICAL], is_at(q, IDLE), all(freed)}),
            });
            parts.push_back(
                any({all(stays), all({moves[i], move, msat_make_equal(env, q.clock, number(0))})}));
            parts.push_back(any({no(p.at[WRITING]), msat_make_leq(env, clock, delay)}));
            for (int j = 0; j < i; j++)
                parts.push_back(no(all({moves[i], moves[j]})));
        }
        parts.push_back(any({any(moves), all(kept)}));
        return all(parts);
    }

    // A formula about the state at one step, restated for another.
    msat_term shifted(msat_term formula, int from, int to) const {
        Terms old_names = variables(from), new_names = variables(to);
        return msat_apply_substitution(env, formula, old_names.size(), old_names.data(), new_names.data());
    }

  private:
    msat_term constant(const std::string &name, int step, msat_type type) const {
        std::string full = name + "@" + std::to_string(step);
        return msat_make_constant(env, msat_declare_function(env, full.c_str(), type));
    }

    State state(int step) const {
        static const char *const places[PLACES] = {"idle", "writing", "waiting", "critical"};
        State s(processes);
        for (int i = 0; i < processes; i++) {
            std::string id = std::to_string(i);
            for (int place = 0; place < PLACES; place++)
                s[i].at[place] = constant(places[place] + id, step, msat_get_bool_type(env));
            s[i].has_lock = constant("has_lock" + id, step, msat_get_bool_type(env));
            s[i].clock = constant("clock" + id, step, msat_get_rational_type(env));
        }
        return s;
    }

    Terms variables(int step) const {
        Terms terms;
        for (const Process &p : state(step)) {
            terms.insert(terms.end(), p.at, p.at + PLACES);
            terms.insert(terms.end(), {p.has_lock, p.clock});
        }
        return terms;
    }

    msat_term is_at(const Process &p, Place where) const {
        Terms parts;
        for (int place = 0; place < PLACES; place++)
            parts.push_back(place == where ? p.at[place] : no(p.at[place]));
        return all(parts);
    }

    msat_term number(int value) const {
        return msat_make_int_number(env, value);
    }
    msat_term no(msat_term formula) const {
        return msat_make_not(env, formula);
    }

    msat_term all(const Terms &formulas) const {
        msat_term result = msat_make_true(env);
        for (msat_term formula : formulas)
            result = msat_make_and(env, result, formula);
        return result;
    }

    msat_term any(const Terms &formulas) const {
        msat_term result = msat_make_false(env);
        for (msat_term formula : formulas)
            result = msat_make_or(env, result, formula);
        return result;
    }

    msat_env env;
    int processes;
    msat_term delay;
};

// An invariant is checked in three questions, whatever it took to find.
void confirm_invariant(Solver &solver, const Protocol &protocol, msat_term invariant) {
    msat_term moved = msat_make_and(solver.env, invariant, protocol.transition(0));
    if (!solver.implies(protocol.initial(), invariant) ||
        !solver.implies(moved, protocol.shifted(invariant, 0, 1)) ||
        !solver.implies(invariant, msat_make_not(solver.env, protocol.collision(0))))
        throw std::runtime_error("the invariant does not hold");
}

// McMillan's procedure (2003). An interpolant after the first step holds all successors of the states reached
// so far, and none that can collide within the steps that remain. If that ever admits a collision, it may
// be the approximation's fault, so the search starts over with a longer unrolling.
std::string verify(Solver &solver, const Protocol &protocol) {
    msat_env env = solver.env;
    Solver unrolling(&solver);
    int first_step = msat_create_itp_group(unrolling.env), rest = msat_create_itp_group(unrolling.env);
    unrolling.require_in(first_step, msat_make_and(env, protocol.sensible(0), protocol.transition(0)));
    for (int depth = 1;; depth++) {
        unrolling.require_in(rest, protocol.sensible(depth));
        msat_term reached = protocol.initial(), frontier = reached;
        for (int round = 0;; round++) {
            msat_push_backtrack_point(unrolling.env);
            unrolling.require_in(first_step, frontier);
            unrolling.require_in(rest, protocol.collision(depth));
            if (unrolling.solve()) {
                if (round == 0)
                    return "unsafe: two processes collide after " + std::to_string(depth) + " steps";
                break;
            }
            msat_term interpolant = msat_get_interpolant(unrolling.env, &first_step, 1);
            unrolling.check(!MSAT_ERROR_TERM(interpolant));
            msat_pop_backtrack_point(unrolling.env);
            frontier = protocol.shifted(interpolant, 1, 0);
            if (solver.implies(msat_make_and(env, frontier, protocol.sensible(0)), reached)) {
                confirm_invariant(solver, protocol, msat_make_and(env, reached, protocol.sensible(0)));
                return "safe: an inductive invariant emerged at depth " + std::to_string(depth);
            }
            reached = msat_make_or(env, reached, frontier);
        }
        msat_pop_backtrack_point(unrolling.env);
        unrolling.require_in(rest, protocol.transition(depth));
    }
}

std::string least_unsafe_delay(int processes) {
    Solver solver;
    msat_env env = solver.env;
    msat_term delay =
        msat_make_constant(env, msat_declare_function(env, "delay", msat_get_rational_type(env)));
    Protocol protocol(env, processes, delay);
    solver.require(protocol.initial());
    for (int step = 0; step < STEPS_TO_COLLIDE; step++)
        solver.require(protocol.transition(step));
    solver.require(protocol.collision(STEPS_TO_COLLIDE));
    solver.check(msat_assert_objective(env, msat_make_minimize(env, delay)) == 0);
    if (!solver.solve())
        return "none";
    char *text = msat_term_repr(msat_get_model_value(env, delay));
    solver.check(text != nullptr);
    std::string value = text;
    msat_free(text);
    return value;
}

} // namespace

int main(int argc, char **argv) try {
    char *rest = nullptr;
    long processes = argc > 1 ? std::strtol(argv[1], &rest, 10) : 3;
    if (argc > 3 || (rest && *rest) || processes < 2 || processes > MAX_PROCESSES)
        throw std::runtime_error("usage: fischer [PROCESSES [DELAY]], with 2 to " +
                                 std::to_string(MAX_PROCESSES) + " processes");
    const char *delay_text = argc > 2 ? argv[2] : "3";
    Solver solver;
    msat_term delay = msat_make_number(solver.env, delay_text);
    solver.check(!MSAT_ERROR_TERM(delay));
    if (delay_text[0] == '-')
        throw std::runtime_error("the delay cannot be negative");
    std::string verdict = verify(solver, Protocol(solver.env, processes, delay));
    std::cout << "with " << processes << " processes and delay " << delay_text << ", " << verdict
              << std::endl;
    std::cout << "least delay that lets two collide: " << least_unsafe_delay(processes) << std::endl;
    return 0;
} catch (const std::exception &error) {
    std::cerr << "fischer: " << error.what() << '\n';
    return 1;
}
