package infimum;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.LongUnaryOperator;

/**
 * A stack of scopes with assertions and objectives, and the results of the latest search. Those last until the
 * next assertion, push or pop.
 *
 * <p>While it searches, a solver takes only {@link #interrupt} and {@link #close}. Its context, its earlier
 * models and other solvers stay usable.
 */
public final class Solver implements AutoCloseable {
    private final Context context;
    private final Handle handle;
    private final Cleaner.Cleanable cleanable;
    // The handle guards the rest.
    private final List<Scope> scopes = new ArrayList<>();
    private final List<Objective> objectives = new ArrayList<>();
    /** Takes the formulas that are added to no group, once there are groups. Each reset makes a new one. */
    private Group rest;

    private String reasonUnknown;

    /** A solver with the default options. */
    public Solver(Context context) {
        this(context, Map.of());
    }

    /** A solver with options, such as "opt.strategy" set to "bin". */
    public Solver(Context context, Map<String, String> options) {
        Map<String, String> settings = new LinkedHashMap<>(options);
        this.context = context;
        handle = context.handle.child(
                "solver",
                sibling -> Calls.env(settings, config -> Raw.msat_create_shared_env(config, sibling)),
                Raw::msat_destroy_env);
        cleanable = handle.closeWith(this);
    }

    /** The context whose terms the solver takes. */
    public Context context() {
        return context;
    }

    /** Requires {@code formula} to hold, until the current scope is closed. */
    public void add(Term formula) {
        run(env -> Raw.msat_assert_formula(env, context.own(formula)));
    }

    /**
     * Adds {@code weight} to the Real constant named {@code group} in every model in which {@code formula} is
     * false. Nothing is preferred until that constant is minimized or constrained.
     *
     * @return the constant
     */
    public Term addSoft(Term formula, Number weight, String group) {
        Rational exact = Rational.of(weight);
        byte[] name = Calls.bytes(group);
        run(env -> Raw.msat_assert_soft_formula(env, context.own(formula), Calls.numeral(env, exact), name));
        return context.realConstant(group);
    }

    /** Pursues {@code goal}, until the current scope is closed. */
    public Objective add(Goal goal) {
        long[] terms = context.own(goal.terms);
        return call(env -> {
            long address = goal.assertIn(env, terms);
            Term term = new Term(context, Raw.msat_objective_get_term(env, address));
            Objective objective = new Objective(this, address, term, goal.isSigned, scopes.size());
            objectives.add(objective);
            return objective;
        });
    }

    /** Adds {@link Goal#minimize}. */
    public Objective minimize(Term term) {
        return add(Goal.minimize(term));
    }

    /** Adds {@link Goal#maximize}. */
    public Objective maximize(Term term) {
        return add(Goal.maximize(term));
    }

    /** The formulas of all open scopes, oldest first. */
    public List<Term> assertions() {
        return list(Raw::msat_get_asserted_formulas);
    }

    /** Opens a scope, which {@link #pop} or the result closes. */
    public Scope push() {
        return call(env -> {
            Calls.status(env, Raw.msat_push_backtrack_point(env));
            Scope scope = new Scope(scopes.size());
            scopes.add(scope);
            return scope;
        });
    }

    /** Closes the newest scope, with its assertions, soft constraints and objectives. */
    public void pop() {
        call(this::pop);
    }

    /** The number of open scopes. */
    public int depth() {
        return call(env -> scopes.size());
    }

    /** Drops all scopes, assertions, objectives and groups, and keeps the options and limits. */
    public void reset() {
        call(env -> {
            Calls.status(env, Raw.msat_reset_env(env));
            scopes.clear();
            dropObjectivesDeeperThan(-1);
            rest = null;
            return null;
        });
    }

    /** Sets how several objectives combine. */
    public void setPriority(Priority priority) {
        run(env -> Raw.msat_set_opt_priority(env, priority.code));
    }

    /** Limits the time of each later search. */
    public void setTimeLimit(Duration limit) {
        // C takes 0 for no limit, and a deadline that has just run out must not mean that.
        double seconds = limit.isZero() ? Double.MIN_NORMAL : limit.getSeconds() + limit.getNano() / 1e9;
        run(env -> Raw.infimum_set_time_limit(env, seconds));
    }

    /** Takes back {@link #setTimeLimit}. */
    public void removeTimeLimit() {
        run(env -> Raw.infimum_set_time_limit(env, 0));
    }

    /** Limits the conflicts of each later search, which stops it at the same point in every run. 0 is no limit. */
    public void setConflictLimit(long conflicts) {
        run(env -> Raw.infimum_set_conflict_limit(env, limit(conflicts)));
    }

    /** Limits the native memory of each later search, with what earlier ones have left, in bytes. 0 is no limit. */
    public void setMemoryLimit(long bytes) {
        run(env -> Raw.infimum_set_memory_limit(env, limit(bytes)));
    }

    /** Makes the running search, or else the next one, end with {@link Answer#UNKNOWN}. It never fails. */
    public void interrupt() {
        handle.interrupt();
    }

    /**
     * Decides the assertions and optimizes the objectives. {@link Thread#interrupt} stops the search too, and the
     * thread's status stays set. After a stop, the next search goes on from there.
     *
     * @param assumptions formulas that hold for this search only
     */
    public Answer solve(Term... assumptions) {
        return search(Arrays.asList(assumptions), null);
    }

    /** As {@link #solve(Term...)}. */
    public Answer solve(Collection<Term> assumptions) {
        return search(assumptions, null);
    }

    /** As {@link #solve(Term...)}, with a listener that sees each better model and bound. */
    public Answer solve(ProgressListener listener) {
        return solve(List.of(), listener);
    }

    /** As {@link #solve(ProgressListener)}, with assumptions. */
    public Answer solve(Collection<Term> assumptions, ProgressListener listener) {
        return search(assumptions, Objects.requireNonNull(listener));
    }

    /**
     * At most {@code parts} cubes: formulas of which exactly one is true in any assignment. So the optimum under the
     * assumptions is the best of the optima under each. It searches for a short while to choose them, and gives
     * fewer where that finds the problem easy. The results of the latest search end.
     */
    public List<Term> split(int parts, Term... assumptions) {
        long[] formulas = context.own(Arrays.asList(assumptions));
        return context.terms(
                searching(env -> Calls.given(env, Raw.infimum_split(env, formulas, formulas.length, limit(parts)))));
    }

    /** Why the latest search gave {@link Answer#UNKNOWN}, if it did: "interrupted", for example. */
    public Optional<String> reasonUnknown() {
        return call(env -> Optional.ofNullable(reasonUnknown));
    }

    /** The model of the latest search. Under {@link Priority#BOX}, see {@link Objective#model}. */
    public Model model() {
        return call(env -> keep(env, Raw.msat_get_model(env)));
    }

    /** After {@link Answer#UNSAT}, assertions that conflict. Needs the option "unsat_core_generation". */
    public List<Term> unsatCore() {
        return list(Raw::msat_get_unsat_core);
    }

    /** After {@link Answer#UNSAT}, assumptions that conflict with the assertions. */
    public List<Term> unsatAssumptions() {
        return list(Raw::msat_get_unsat_assumptions);
    }

    /** A new, empty group of assertions for {@link #interpolant}. It lasts until {@link #reset}. */
    public Group newGroup() {
        return call(env -> {
            if (rest == null) {
                rest = new Group(env);
                Calls.status(env, Raw.msat_set_itp_group(env, rest.number));
            }
            return new Group(env);
        });
    }

    /**
     * After {@link Answer#UNSAT}, a formula over shared symbols that the groups imply, and that conflicts with
     * all other assertions. Those for growing sets of groups form an inductive sequence. Needs the option
     * "interpolation". Limits and {@link #interrupt} stop it with an exception.
     */
    public Term interpolant(Collection<Group> groups) {
        List<Group> chosen = List.copyOf(groups);
        return new Term(context, searching(env -> {
            long[] numbers =
                    chosen.stream().mapToLong(group -> group.numberIn(this)).toArray();
            return Calls.handle(env, Raw.msat_get_interpolant(env, numbers, numbers.length));
        }));
    }

    /**
     * Proves the latest answer and its optima, for {@link Certificates#check}. It covers Booleans, linear real
     * arithmetic and soft constraints, and refuses a Pareto front. Limits and {@link #interrupt} stop it with an
     * exception.
     *
     * @param problem gets the problem as an SMT-LIB script
     * @param certificate gets the certificate for that script
     */
    public void writeCertificate(Path problem, Path certificate) {
        searching(env ->
                Calls.status(env, Raw.infimum_write_certificate(env, Calls.path(problem), Calls.path(certificate))));
    }

    /** Counters and timings by name, for people to read. The names may change between releases. */
    public Map<String, String> statistics() {
        Map<String, String> values = new LinkedHashMap<>();
        Calls.string(call(env -> Calls.given(env, Raw.msat_get_search_stats(env))))
                .lines()
                .map(line -> line.split(" ", 2))
                .forEach(words -> values.put(words[0], words[1]));
        return Collections.unmodifiableMap(values);
    }

    /** Releases the solver. A search that is running is interrupted, and releases it as it ends. */
    @Override
    public void close() {
        handle.close();
        cleanable.clean();
    }

    /** An open scope, for {@code try} with resources. */
    public final class Scope implements AutoCloseable {
        private final int index;

        private Scope(int index) {
            this.index = index;
        }

        /** Closes this scope and those within it, unless it or the solver is closed already. */
        @Override
        public void close() {
            synchronized (handle) {
                while (!handle.isClosed() && index < scopes.size() && scopes.get(index) == this) {
                    pop();
                }
            }
        }
    }

    /** Some of a solver's assertions, as one side of an interpolant. */
    public final class Group {
        private final long number;
        private final Group restAtCreation = rest;

        private Group(long env) {
            number = Raw.msat_create_itp_group(env);
            if (number < 0) {
                throw Calls.failure(env);
            }
        }

        /** As {@link Solver#add(Term)}, with the formula in this group. */
        public void add(Term formula) {
            long address = context.own(formula);
            run(env -> {
                Calls.status(env, Raw.msat_set_itp_group(env, numberIn(Solver.this)));
                long status = Raw.msat_assert_formula(env, address);
                return status | Raw.msat_set_itp_group(env, rest.number);
            });
        }

        private long numberIn(Solver solver) {
            if (solver != Solver.this) {
                throw new IllegalArgumentException("the group belongs to another solver");
            }
            if (restAtCreation != rest) {
                throw new IllegalStateException("the group went with a reset");
            }
            return number;
        }
    }

    <T> T call(LongFunction<T> body) {
        try {
            return handle.use(body);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    /** Takes over a model that a call on {@code env} has returned. */
    Model keep(long env, long model) {
        try {
            return new Model(context, Calls.handle(env, model));
        } finally {
            Raw.msat_destroy_model(model);
        }
    }

    private <T> T searching(LongFunction<T> body) {
        try {
            return handle.search(body);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    private void run(LongUnaryOperator body) {
        call(env -> Calls.status(env, body.applyAsLong(env)));
    }

    private List<Term> list(LongFunction<long[]> body) {
        return context.terms(call(env -> Calls.given(env, body.apply(env))));
    }

    private Answer search(Collection<Term> assumptions, ProgressListener listener) {
        long[] formulas = context.own(assumptions);
        return searching(env -> {
            // C has one result for a refused call and a stopped search.
            if (Arrays.stream(formulas)
                    .anyMatch(term -> Raw.msat_is_bool_type(env, Raw.msat_term_get_type(term)) == 0)) {
                throw new InfimumException("an assumption must have sort Bool");
            }
            reasonUnknown = null;
            long result = new Watcher(context, objectives, listener)
                    .during(env, () -> Raw.msat_solve_with_assumptions(env, formulas, formulas.length));
            if (result == Raw.MSAT_UNKNOWN) {
                reasonUnknown = Calls.message(env);
                return Answer.UNKNOWN;
            }
            return result == Raw.MSAT_SAT ? Answer.SAT : Answer.UNSAT;
        });
    }

    private Void pop(long env) {
        Calls.status(env, Raw.msat_pop_backtrack_point(env));
        scopes.remove(scopes.size() - 1);
        dropObjectivesDeeperThan(scopes.size());
        return null;
    }

    private void dropObjectivesDeeperThan(int depth) {
        for (int last = objectives.size() - 1; last >= 0 && objectives.get(last).depth > depth; last--) {
            objectives.remove(last).isLive = false;
        }
    }

    private static long limit(long amount) {
        if (amount < 0) {
            throw new IllegalArgumentException("a limit cannot be " + amount);
        }
        return amount;
    }
}
