//! The public Rust API, as a crate that depends on this one sees it.

use std::ops::ControlFlow;
use std::thread;
use std::time::Duration;

use infimum::{
    Answer, BigRational, Bounds, Context, Error, ErrorKind, Function, Interrupter, Model, Objective,
    Observer, Optimum, Options, Priority, Progress, Solver, Sort, Stop, Term,
};

type Outcome = Result<(), Error>;

fn ratio(numerator: i32, denominator: i32) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

fn attained(value: i32) -> Optimum {
    Optimum::Attained(ratio(value, 1))
}

/// A solver over the Real constants `x` and `y`, with one assertion.
fn solver_with(formula: &str) -> Result<(Solver, Term, Term), Error> {
    let context = Context::new();
    let (x, y) = (context.constant("x", &context.real_sort())?, context.constant("y", &context.real_sort())?);
    let mut options = Options::default();
    options.set("debug.check_models", "true")?;
    options.set("unsat_core_generation", "true")?;
    let mut solver = Solver::new(&context, options);
    solver.assert(&context.parse_term(formula)?)?;
    Ok((solver, x, y))
}

fn kind<T: std::fmt::Debug>(result: Result<T, Error>) -> ErrorKind {
    result.unwrap_err().kind()
}

#[test]
fn each_kind_of_optimum_is_told_apart() -> Outcome {
    let (mut solver, x, y) = solver_with("(and (<= (/ 1 3) x) (< x 5) (<= 0 y))")?;
    for objective in [Objective::minimize(&x)?, Objective::maximize(&x)?, Objective::maximize(&y)?] {
        solver.add_objective(&objective)?;
    }
    assert_eq!(solver.check()?, Answer::Sat);
    assert_eq!(solver.optimum(0)?, Optimum::Attained(ratio(1, 3)));
    assert_eq!(solver.optimum(1)?, Optimum::Approached(ratio(5, 1)));
    assert_eq!(solver.optimum(2)?, Optimum::Unbounded);
    assert_eq!(solver.objective_model(0)?.evaluate(&x)?.as_number(), Some(ratio(1, 3)));

    let impossible = y.lt(&x.context().integer(0))?;
    assert_eq!(solver.check_assuming(&[&impossible])?, Answer::Unsat);
    assert_eq!(solver.optimum(0)?, Optimum::Infeasible);
    assert_eq!(solver.unsat_assumptions()?, [impossible]);
    assert_eq!(solver.unsat_core()?, solver.assertions());
    Ok(())
}

#[test]
fn objectives_belong_to_their_scope() -> Outcome {
    let (mut solver, x, y) = solver_with("(and (= (+ x y) 7) (<= 0 x 2))")?;
    let within = Objective::minimize(&x)?.within(Some(&ratio(1, 1)), None)?;
    for (objective, value) in
        [(Objective::minmax(&[&x, &y])?, 5), (Objective::maxmin(&[&x, &y])?, 2), (within, 1)]
    {
        solver.push();
        assert_eq!((solver.add_objective(&objective)?, solver.scopes()), (0, 1));
        solver.check()?;
        assert_eq!(solver.optimum(0)?, attained(value));
        solver.pop()?;
    }
    solver.add_objective(&Objective::maximize(&x)?)?;
    solver.add_objective(&Objective::maximize(&y)?)?;
    solver.set_priority(Priority::Lex);
    solver.check()?;
    assert_eq!([solver.optimum(0)?, solver.optimum(1)?], [attained(2), attained(5)]);
    solver.reset();
    assert!(solver.assertions().is_empty());
    Ok(())
}

#[test]
fn misuse_is_an_error_that_changes_nothing() -> Outcome {
    let (mut solver, x, _) = solver_with("(= x 2)")?;
    let (context, other) = (solver.context().clone(), Context::new());
    let stranger = other.truth(true);
    assert_eq!(kind(solver.model()), ErrorKind::State);
    solver.check()?;

    assert_eq!(kind(solver.pop()), ErrorKind::State);
    assert_eq!(kind(solver.unsat_core()), ErrorKind::State);
    assert_eq!(kind(solver.assert(&x)), ErrorKind::Sort);
    assert_eq!(kind(x.and(&x)), ErrorKind::Sort);
    assert_eq!(kind(Objective::minimize(&context.truth(true))), ErrorKind::Sort);
    assert_eq!(kind(solver.assert_soft(&x, &ratio(1, 1), "group")), ErrorKind::Sort);
    assert_eq!(kind(context.parse_term("(+ x")), ErrorKind::Parse);
    assert_eq!(kind(context.bit_vector_sort(u32::MAX)), ErrorKind::Limit);
    assert_eq!(kind(context.number(&BigRational::new_raw(1.into(), 0.into()))), ErrorKind::Argument);
    assert_eq!(kind(Objective::minmax(&[])), ErrorKind::Argument);
    assert_eq!(kind(solver.optimum(0)), ErrorKind::Argument);
    assert_eq!(kind(solver.assert(&stranger)), ErrorKind::Argument);
    assert_eq!(kind(context.truth(true).and(&stranger)), ErrorKind::Argument);
    assert_eq!(kind(context.apply("and", &[&stranger])), ErrorKind::Argument);
    assert_eq!(kind(context.constant("z", &other.real_sort())), ErrorKind::Argument);
    assert_eq!(kind(solver.add_objective(&Objective::minimize(&other.integer(1))?)), ErrorKind::Argument);
    assert_eq!(kind(solver.model()?.evaluate(&stranger)), ErrorKind::Argument);
    assert!(context.apply("no-such-operator", &[&x]).is_err());

    assert_eq!(solver.model()?.evaluate(&x)?, context.integer(2));
    Ok(())
}

#[test]
fn terms_can_be_taken_apart_rewritten_and_moved() -> Outcome {
    let context = Context::new();
    let (int, other) = (context.int_sort(), Context::new());
    let (f, n) = (context.function("f", &[&int], &int)?, context.constant("n", &int)?);
    let atom = f.call(&[&n])?.le(&context.number(&BigRational::new_raw(6.into(), (-4).into()))?)?;
    assert_eq!((atom.operator(), atom.sort()), (Some("<="), context.bool_sort()));
    assert_eq!(atom.arguments()[0].function(), Some(f));
    assert_eq!(atom.arguments()[1].as_number(), Some(ratio(-3, 2)));
    assert_eq!(atom.substitute(&[(&n, &context.integer(4))])?, context.parse_term("(<= (f 4) (- 1.5))")?);
    assert_eq!(other.import(&atom)?.to_string(), atom.to_string());
    assert_ne!(other.import(&atom)?, atom);

    let (colour, colours) = context.enum_sort("Colour", &["red", "green"])?;
    assert_eq!(colours[0].equals(&colours[1])?.as_bool(), Some(false));
    let all_green = context.constant_array(&context.array_sort(&int, &colour)?, &colours[1])?;
    assert_eq!(all_green.sort().to_string(), "(Array Int Colour)");
    Ok(())
}

#[test]
fn values_outlive_their_solver_and_cross_threads() -> Outcome {
    fn shareable<T: Send + Sync>() {}
    shareable::<(Context, Sort, Function, Term, Options, Objective, Model, Interrupter, Error)>();

    let (mut solver, ..) = solver_with("(and (= x 2) (= y 3))")?;
    let model = thread::spawn(move || solver.check().and_then(|_| solver.model())).join().unwrap()?;
    let entries = model.entries()?;
    drop(model);
    assert_eq!(format!("{entries:?}"), "[(x, 2), (y, 3)]");
    Ok(())
}

#[test]
fn an_observer_sees_models_that_improve_within_the_bounds() -> Outcome {
    let (mut solver, x, _) = solver_with("(or (= x 1) (= x 4) (= x 6) (= x 9))")?;
    solver.add_objective(&Objective::maximize(&x)?)?;
    let mut values = Vec::new();
    solver.check_observed(&[], &mut |step: &Progress| {
        let Bounds { lower, upper } = step.bounds();
        assert!(step.objective() == 0 && upper.is_none_or(|upper| upper >= ratio(9, 1)));
        if let Some(model) = step.model() {
            assert_eq!(model.evaluate(&x).unwrap().as_number(), lower);
            values.extend(lower);
        }
        ControlFlow::Continue(())
    })?;
    assert!(values.is_sorted_by(|a, b| a < b) && values.last() == Some(&ratio(9, 1)), "{values:?}");
    Ok(())
}

#[test]
fn a_stopped_check_says_why_and_the_next_one_finishes() -> Outcome {
    struct Impatient;
    impl Observer for Impatient {
        fn improved(&mut self, _: &Progress) -> ControlFlow<()> {
            ControlFlow::Continue(())
        }

        fn should_stop(&mut self) -> bool {
            true
        }
    }

    let (mut solver, x, _) = solver_with("(or (= x 1) (= x 4))")?;
    solver.add_objective(&Objective::minimize(&x)?)?;
    assert_eq!(solver.check_observed(&[], &mut Impatient)?, Answer::Unknown(Stop::Interrupted));
    solver.interrupter().interrupt();
    assert_eq!(solver.check()?, Answer::Unknown(Stop::Interrupted));
    solver.set_time_limit(Some(Duration::ZERO));
    assert_eq!(solver.check()?, Answer::Unknown(Stop::Timeout));
    assert!(matches!(solver.optimum(0)?, Optimum::Stopped(Bounds { upper: None, .. })));
    solver.set_time_limit(Some(Duration::MAX));
    assert_eq!((solver.check()?, solver.optimum(0)?), (Answer::Sat, attained(1)));
    Ok(())
}
