#include "support.hpp"
#include <set>

namespace {

struct Solving : testing::Test {
    Context context;
    Solver solver{context, {{"unsat_core_generation", "true"}, {"interpolation", "true"}}};
    Term x = context.real_constant("x"), y = context.real_constant("y");

    void expect_only(const Term &expected, const std::vector<Term> &terms) {
        ASSERT_EQ(terms.size(), 1u);
        EXPECT_EQ(terms[0].str(), expected.str());
    }
};

TEST_F(Solving, OptimaAreTyped) {
    solver.add(3 * x >= 7 && x < 5);
    Objective least = solver.minimize(x), greatest = solver.maximize(x), free = solver.minimize(y);
    EXPECT_REFUSED(least.optimum());
    ASSERT_EQ(solver.solve(), Answer::sat);
    EXPECT_EQ(attained(least), Rational(7, 3));
    EXPECT_EQ(least.model().value(least.term()), Rational(7, 3));
    EXPECT_EQ(std::get<Approached>(greatest.optimum()).value, 5);
    EXPECT_TRUE(std::holds_alternative<Unbounded>(free.optimum()));
    ASSERT_EQ(solver.solve({x < 0}), Answer::unsat);
    EXPECT_TRUE(std::holds_alternative<Infeasible>(least.optimum()));
    EXPECT_EQ(solver.statistics().count("conflicts"), 1u);
}

TEST_F(Solving, GoalsOfEveryKind) {
    Term word = context.constant("word", context.bit_vector_sort(8));
    solver.add(x + y == 10);
    Range is_signed{{}, {}, true};
    std::map<int, Objective> expected{{5, solver.minmax({x, y})},
                                      {6, solver.maxmin({x, y + 2})},
                                      {-4, solver.minimize(x, {-4, 9})},
                                      {255, solver.maximize(word)},
                                      {-128, solver.minimize(word, is_signed)},
                                      {127, solver.maxmin({word}, is_signed)}};
    ASSERT_EQ(solver.solve(), Answer::sat);
    for (const auto &[value, objective] : expected)
        EXPECT_EQ(attained(objective), value);
    EXPECT_REFUSED(solver.minmax({}));
}

TEST_F(Solving, SoftConstraintsUnderEachPriority) {
    solver.add(x >= 0 && x <= 9);
    Objective late = solver.minimize(solver.add_soft(x >= 5, 2, "late")), least = solver.minimize(x);
    auto point = [&] { return attained(late).str() + " " + attained(least).str(); };
    solver.set_priority(Priority::lexicographic);
    ASSERT_EQ(solver.solve(), Answer::sat);
    EXPECT_EQ(point(), "0 5");
    solver.set_priority(Priority::box);
    ASSERT_EQ(solver.solve(), Answer::sat);
    EXPECT_EQ(point(), "0 0");
    solver.set_priority(Priority::pareto);
    std::set<std::string> front;
    while (solver.solve() == Answer::sat)
        front.insert(point());
    EXPECT_EQ(front, (std::set<std::string>{"0 5", "2 0"}));
}

TEST_F(Solving, ScopesTakeTheirContentsWithThem) {
    solver.add(x >= 1);
    Objective gone;
    {
        Scope outer = solver.scope();
        solver.push();
        solver.add(x >= 2);
        gone = solver.minimize(x);
    }
    expect_only(x >= 1, solver.assertions());
    {
        Scope closed_early = solver.scope();
        solver.pop();
        solver.push();
    }
    EXPECT_EQ(solver.depth(), 1u);
    Objective next = solver.minimize(x);
    ASSERT_EQ(solver.solve(), Answer::sat);
    EXPECT_EQ(attained(next), 1);
    EXPECT_REFUSED(gone.optimum());
    solver.reset();
    EXPECT_REFUSED(next.model());
    EXPECT_REFUSED(solver.pop());
}

TEST_F(Solving, Cores) {
    solver.add(x >= 1);
    solver.add(y >= 1);
    ASSERT_EQ(solver.solve({y <= 5, x <= 0}), Answer::unsat);
    expect_only(x <= 0, solver.unsat_assumptions());
    expect_only(x >= 1, solver.unsat_core());
    EXPECT_REFUSED(solver.solve({x}));
}

TEST_F(Solving, CubesCoverTheProblem) {
    endless(solver);
    std::vector<Term> cubes = solver.split(4);
    ASSERT_EQ(cubes.size(), 4u);
    EXPECT_REFUSED(solver.split(0));
    solver.reset();
    EXPECT_EQ(solver.solve({!cubes[0], !cubes[1], !cubes[2], !cubes[3]}), Answer::unsat);
}

TEST_F(Solving, AnInterpolantSeparatesAGroupFromTheRest) {
    Term z = context.real_constant("z"), before = x >= 0 && y >= x + 1, after = y <= z && z <= 0;
    Group group = solver.new_group();
    solver.add(before, group);
    solver.add(after);
    ASSERT_EQ(solver.solve(), Answer::unsat);
    Term interpolant = solver.interpolant({group});
    Solver judge(context);
    EXPECT_EQ(judge.solve({before, !interpolant}), Answer::unsat);
    EXPECT_EQ(judge.solve({interpolant, after}), Answer::unsat);
    EXPECT_REFUSED(judge.interpolant({group}));
    solver.reset();
    solver.new_group();
    EXPECT_REFUSED(solver.add(before, group));
}

TEST_F(Solving, LimitsStopASearchWithBounds) {
    Objective objective = endless(solver);
    solver.interrupt();
    ASSERT_EQ(solver.solve(), Answer::unknown);
    EXPECT_FALSE(std::get<Stopped>(objective.optimum()).has_model);
    solver.set_conflict_limit(300);
    ASSERT_EQ(solver.solve(), Answer::unknown);
    EXPECT_EQ(solver.reason_unknown(), "conflict limit reached");
    EXPECT_TRUE(std::get<Stopped>(objective.optimum()).has_model);
    EXPECT_EQ(std::get<Stopped>(objective.optimum()).bounds.upper, Rational(1));
    solver.set_conflict_limit(0);
    for (int milliseconds : {5, 0}) {
        solver.set_time_limit(std::chrono::milliseconds(milliseconds));
        ASSERT_EQ(solver.solve(), Answer::unknown);
        EXPECT_EQ(solver.reason_unknown(), "time limit reached");
    }
    solver.set_time_limit(std::nullopt);
    solver.set_conflict_limit(10);
    ASSERT_EQ(solver.solve(), Answer::unknown);
    EXPECT_EQ(solver.reason_unknown(), "conflict limit reached");
    EXPECT_REFUSED(solver.set_time_limit(std::chrono::seconds(-1)));
}

TEST_F(Solving, AMemoryLimitStopsASearchUntilItIsRemoved) {
    endless(solver);
    solver.set_memory_limit(1000);
    ASSERT_EQ(solver.solve(), Answer::unknown);
    EXPECT_EQ(solver.reason_unknown(), "memory limit reached");
    solver.set_memory_limit(0);
    solver.set_conflict_limit(10);
    ASSERT_EQ(solver.solve(), Answer::unknown);
    EXPECT_EQ(solver.reason_unknown(), "conflict limit reached");
}

// The test script runs this in a folder that it then removes.
TEST_F(Solving, ACertificateProvesItsOwnProblemOnly) {
    solver.add(3 * x >= 7);
    solver.minimize(x);
    EXPECT_REFUSED(solver.write_certificate("problem.smt2", "problem.cert"));
    ASSERT_EQ(solver.solve(), Answer::sat);
    solver.write_certificate("problem.smt2", "problem.cert");
    EXPECT_EQ(check_certificate("problem.smt2", "problem.cert"),
              (std::vector<std::string>{"check 1: sat", "check 1, objective 1: minimum 7/3"}));
    solver.add(x >= 6);
    ASSERT_EQ(solver.solve(), Answer::sat);
    solver.write_certificate("stronger.smt2", "problem.cert");
    EXPECT_REFUSED(check_certificate("problem.smt2", "problem.cert"));
}

TEST_F(Solving, AWideGapGivesAnApproximateOptimum) {
    solver = Solver(context, {{"opt.abort_interval", "5"}});
    Objective objective = endless(solver);
    ASSERT_EQ(solver.solve(), Answer::sat);
    Bounds bounds = std::get<Approximate>(objective.optimum()).bounds;
    EXPECT_EQ(bounds.lower, Rational(0));
    EXPECT_EQ(bounds.upper, Rational(1));
}

TEST_F(Solving, AListenerSeesModelsAndMayKeepThem) {
    Objective objective = endless(solver);
    Progress kept;
    ASSERT_EQ(solver.solve({}, [&](const Progress &step) { return !(kept = step).model; }), Answer::unknown);
    EXPECT_TRUE(kept.objective == objective);
    solver.reset();
    EXPECT_EQ(kept.model.value().value(objective.term()), kept.bounds.upper);
}

} // namespace
