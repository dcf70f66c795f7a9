package infimum;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SolverTest {
    @AutoClose
    private final Context context = new Context();

    private final Solver solver = new Solver(context, Map.of("unsat_core_generation", "true", "interpolation", "true"));
    private final Term x = context.realConstant("x");
    private final Term y = context.realConstant("y");

    private static Optimum attained(long value) {
        return new Optimum.Attained(Rational.of(value));
    }

    @Test
    void optimaAreTyped() {
        solver.add(x.multiply(3).ge(7).and(x.lt(5)));
        Objective least = solver.minimize(x);
        Objective greatest = solver.maximize(x);
        Objective free = solver.minimize(y);
        assertThrows(InfimumException.class, least::optimum);
        assertEquals(Answer.SAT, solver.solve());
        assertEquals(new Optimum.Attained(Rational.of(7, 3)), least.optimum());
        assertEquals(Rational.of(7, 3), least.model().getRational(least.term()));
        assertEquals(new Optimum.Approached(Rational.of(5)), greatest.optimum());
        assertEquals(new Optimum.Unbounded(), free.optimum());
        assertEquals(Answer.UNSAT, solver.solve(x.lt(0)));
        assertEquals(new Optimum.Infeasible(), least.optimum());
        assertFalse(solver.statistics().isEmpty());
    }

    @Test
    void goalsOfEveryKind() {
        Term word = context.constant("word", context.bitVectorSort(8));
        solver.add(x.add(y).eq(10));
        Map<Objective, Optimum> expected = Map.of(
                solver.add(Goal.minMax(List.of(x, y))), attained(5),
                solver.add(Goal.maxMin(List.of(x, y.add(2)))), attained(6),
                solver.add(Goal.minimize(x).withLowerBound(-4).withUpperBound(9)), attained(-4),
                solver.maximize(word), attained(255),
                solver.add(Goal.minimize(word).signed()), attained(-128),
                solver.add(Goal.maximize(word).signed()), attained(127));
        assertEquals(Answer.SAT, solver.solve());
        expected.forEach((objective, optimum) -> assertEquals(optimum, objective.optimum()));
        assertThrows(InfimumException.class, () -> solver.add(Goal.minMax(List.of())));
    }

    @Test
    void softConstraintsUnderEachPriority() {
        solver.add(x.ge(0).and(x.le(9)));
        Objective late = solver.minimize(solver.addSoft(x.ge(5), 2, "late"));
        Objective least = solver.minimize(x);
        solver.setPriority(Priority.LEXICOGRAPHIC);
        assertEquals(Answer.SAT, solver.solve());
        assertEquals(List.of(attained(0), attained(5)), List.of(late.optimum(), least.optimum()));
        solver.setPriority(Priority.BOX);
        assertEquals(Answer.SAT, solver.solve());
        assertEquals(attained(0), least.optimum());
        solver.setPriority(Priority.PARETO);
        Set<List<Optimum>> front = new HashSet<>();
        while (solver.solve() == Answer.SAT) {
            front.add(List.of(late.optimum(), least.optimum()));
        }
        assertEquals(Set.of(List.of(attained(0), attained(5)), List.of(attained(2), attained(0))), front);
    }

    @Test
    void scopesTakeTheirContentsWithThem() {
        solver.add(x.ge(1));
        Solver.Scope outer = solver.push();
        Objective gone;
        try (outer) {
            solver.push();
            solver.add(x.ge(2));
            gone = solver.minimize(x);
        }
        assertEquals(List.of(x.ge(1)), solver.assertions());
        solver.push();
        outer.close();
        assertEquals(1, solver.depth());
        Objective next = solver.minimize(x);
        assertEquals(Answer.SAT, solver.solve());
        assertEquals(attained(1), next.optimum());
        assertThrows(IllegalStateException.class, gone::optimum);
        solver.reset();
        assertThrows(IllegalStateException.class, next::model);
        assertThrows(InfimumException.class, solver::pop);
    }

    @Test
    void cubesCoverTheProblem() {
        Problems.endless(solver);
        List<Term> cubes = solver.split(4);
        assertEquals(4, cubes.size());
        assertThrows(InfimumException.class, () -> solver.split(0));
        solver.reset();
        assertEquals(Answer.UNSAT, solver.solve(cubes.stream().map(Term::not).toArray(Term[]::new)));
    }

    @Test
    void cores() {
        solver.add(x.ge(1));
        solver.add(y.ge(1));
        assertEquals(Answer.UNSAT, solver.solve(y.le(5), x.le(0)));
        assertEquals(List.of(x.le(0)), solver.unsatAssumptions());
        assertEquals(List.of(x.ge(1)), solver.unsatCore());
        assertThrows(InfimumException.class, () -> solver.solve(x));
    }

    @Test
    void anInterpolantSeparatesAGroupFromTheRest() {
        Term z = context.realConstant("z");
        Term before = x.ge(0).and(y.ge(x.add(1)));
        Term after = y.le(z).and(z.le(0));
        Solver.Group group = solver.newGroup();
        group.add(before);
        solver.add(after);
        assertEquals(Answer.UNSAT, solver.solve());
        Term interpolant = solver.interpolant(List.of(group));
        Solver judge = new Solver(context);
        assertEquals(Answer.UNSAT, judge.solve(before, interpolant.not()));
        assertEquals(Answer.UNSAT, judge.solve(interpolant, after));
        assertThrows(IllegalArgumentException.class, () -> judge.interpolant(List.of(group)));
        solver.reset();
        solver.newGroup();
        assertThrows(IllegalStateException.class, () -> group.add(before));
    }

    @Test
    void limitsStopASearchWithBounds() {
        Objective objective = Problems.endless(solver);
        solver.interrupt();
        assertEquals(Answer.UNKNOWN, solver.solve());
        assertEquals(Optional.of("interrupted"), solver.reasonUnknown());
        assertFalse(assertInstanceOf(Optimum.Stopped.class, objective.optimum()).hasModel());
        solver.setConflictLimit(300);
        assertEquals(Answer.UNKNOWN, solver.solve());
        assertEquals(Optional.of("conflict limit reached"), solver.reasonUnknown());
        Optimum.Stopped stopped = assertInstanceOf(Optimum.Stopped.class, objective.optimum());
        assertTrue(stopped.hasModel());
        assertEquals(Optional.of(Rational.of(1)), stopped.bounds().upper());
        solver.setConflictLimit(0);
        for (Duration limit : List.of(Duration.ofMillis(5), Duration.ZERO)) {
            solver.setTimeLimit(limit);
            assertEquals(Answer.UNKNOWN, solver.solve());
            assertEquals(Optional.of("time limit reached"), solver.reasonUnknown());
        }
        solver.removeTimeLimit();
        solver.setConflictLimit(300);
        assertEquals(Answer.UNKNOWN, solver.solve());
        assertEquals(Optional.of("conflict limit reached"), solver.reasonUnknown());
        assertThrows(InfimumException.class, () -> solver.setTimeLimit(Duration.ofMillis(-5)));
        assertThrows(IllegalArgumentException.class, () -> solver.setConflictLimit(-1));
    }

    @Test
    void aMemoryLimitStopsASearchUntilItIsRemoved() {
        Problems.endless(solver);
        solver.setMemoryLimit(1000);
        assertEquals(Answer.UNKNOWN, solver.solve());
        assertEquals(Optional.of("memory limit reached"), solver.reasonUnknown());
        solver.setConflictLimit(300);
        for (long bytes : new long[] {(1L << 32) + 1000, 0}) {
            solver.setMemoryLimit(bytes);
            assertEquals(Answer.UNKNOWN, solver.solve());
            assertEquals(Optional.of("conflict limit reached"), solver.reasonUnknown());
        }
        assertThrows(IllegalArgumentException.class, () -> solver.setMemoryLimit(-1));
    }

    @Test
    void aCertificateProvesItsOwnProblemOnly(@TempDir Path folder) {
        Path problem = folder.resolve("the problem.smt2");
        Path certificate = folder.resolve("problem.cert");
        solver.add(x.multiply(3).ge(7));
        solver.minimize(x);
        assertThrows(InfimumException.class, () -> solver.writeCertificate(problem, certificate));
        assertThrows(InfimumException.class, () -> Certificates.check(problem, certificate));
        assertEquals(Answer.SAT, solver.solve());
        assertThrows(NullPointerException.class, () -> solver.writeCertificate(problem, null));
        solver.writeCertificate(problem, certificate);
        assertEquals(
                List.of("check 1: sat", "check 1, objective 1: minimum 7/3"), Certificates.check(problem, certificate));
        solver.add(x.ge(6));
        assertEquals(Answer.SAT, solver.solve());
        solver.writeCertificate(folder.resolve("stronger.smt2"), certificate);
        assertThrows(InfimumException.class, () -> Certificates.check(problem, certificate));
    }

    @Test
    void aWideGapGivesAnApproximateOptimum() {
        Solver lenient = new Solver(context, Map.of("opt.abort_interval", "5"));
        Objective objective = Problems.endless(lenient);
        assertEquals(Answer.SAT, lenient.solve());
        Bounds bounds = new Bounds(Optional.of(Rational.of(0)), Optional.of(Rational.of(1)));
        assertEquals(new Optimum.Approximate(bounds), objective.optimum());
    }

    @Test
    void aListenerSeesModelsAndMayKeepThem() {
        Objective objective = Problems.endless(solver);
        List<Model> models = new ArrayList<>();
        assertEquals(Answer.UNKNOWN, solver.solve(step -> {
            assertSame(objective, step.objective());
            step.model().ifPresent(model -> {
                assertEquals(step.bounds().upper(), Optional.of(model.getRational(objective.term())));
                models.addAll(List.of(model, model.copy()));
            });
            return models.isEmpty();
        }));
        solver.close();
        assertThrows(IllegalStateException.class, () -> models.get(0).evaluate(x));
        assertTrue(models.get(1).getBoolean(objective.term().ge(1)));
    }
}
