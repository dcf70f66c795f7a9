//! The worked examples of Sebastiani and Tomasi, sections 4.1 and 4.2.

use std::sync::Arc;

use super::harness::{CONFIGURATIONS, Generator, Settings};
use crate::num::Rational;
use crate::solver::{
    Answer, Event, Extended, Objective, Observer, Outcome, Progress, Sense, Session, Status,
};
use crate::term::Term;

const ENGINES: [&str; 3] = ["auto", "sparse", "simplex"];

/// Each event, with the lower bound at that time.
#[derive(Default, Debug)]
struct Log(Vec<(Event, Extended)>);

impl Observer for Log {
    fn progress(&mut self, progress: &mut Progress) {
        self.0.push((progress.event.clone(), progress.lower.clone()));
    }
}

impl Log {
    fn pivots(&self) -> Vec<Rational> {
        let pivot = |entry: &(Event, _)| {
            if let Event::BinaryStep(pivot) = &entry.0 { Some(pivot.clone()) } else { None }
        };
        self.0.iter().filter_map(pivot).collect()
    }

    fn lower_bounds(&self) -> Vec<Extended> {
        self.0.iter().filter(|entry| entry.0 == Event::LowerRaised).map(|entry| entry.1.clone()).collect()
    }
}

fn whole(value: i32) -> Extended {
    Rational::from(value).into()
}

fn minimize(
    terms: &Generator,
    formulas: &[Term],
    range: Option<[i32; 2]>,
    settings: &Settings,
) -> (Outcome, Log) {
    // The examples are about the steps of one search.
    let options = settings.clone().with("threads", "1").options();
    let (mut session, mut log) = (Session::new(Arc::clone(&terms.store), options), Log::default());
    formulas.iter().for_each(|&formula| session.assert(formula).unwrap());
    let [lower, upper] = [0, 1].map(|end| range.map(|range| range[end].into()));
    session
        .add_objective(Objective { lower, upper, ..Objective::new(Sense::Minimize, terms.numbers[0]) })
        .unwrap();
    assert!(!matches!(session.check(&[], &mut log).unwrap(), Answer::Unknown(_)));
    (session.outcome(0).unwrap().clone(), log)
}

/// The relaxed minimum may lie on a strict inequality, and yet another point attains it.
#[test]
fn a_minimum_on_a_strict_inequality_may_be_attained_elsewhere() -> crate::error::Result<()> {
    let terms = Generator::new(0, 2, 0);
    let (store, cost, y) = (&terms.store, terms.numbers[0], terms.numbers[1]);
    let formulas = [
        store.leq(store.number(Rational::ONE), cost)?,
        store.less(y, cost)?,
        store.less(store.negate(y)?, cost)?,
    ];
    for settings in CONFIGURATIONS.map(Settings::configuration) {
        assert_eq!(minimize(&terms, &formulas, None, &settings).0.best, whole(1));
        let approached = Extended::Finite { value: Rational::ZERO, epsilon: 1 };
        assert_eq!(minimize(&terms, &formulas[1..], None, &settings).0.best, approached);
    }
    Ok(())
}

/// Whichever way `p` goes, `cost >= 0`, but only search shows it. So each pivot in `[-1, 0[` is refuted in
/// turn, and without a linear step they would close in on 0 for ever.
#[test]
fn a_linear_step_ends_a_zeno_run() -> crate::error::Result<()> {
    let terms = Generator::new(0, 3, 1);
    let (store, p, &[cost, a, b]) = (&terms.store, terms.propositions[0], &terms.numbers[..]) else {
        unreachable!()
    };
    let at_least =
        |x| store.and(store.leq(store.number(Rational::ZERO), x)?, store.leq(store.plus(x, x)?, cost)?);
    let formulas = [store.ite(p, at_least(a)?, at_least(b)?)?];
    for (schema, most) in [("inline", "1"), ("inline", "3"), ("offline", "1"), ("offline", "3")] {
        let settings = Settings::configuration((schema, "bin")).with("opt.tightening", "false");
        let (outcome, log) =
            minimize(&terms, &formulas, Some([-1, 1]), &settings.with("opt.bin.max_consecutive", most));
        assert_eq!((outcome.status, outcome.best), (Status::Optimal, whole(0)));
        assert_eq!(log.pivots().first(), Some(&Rational::ratio(-1, 2)), "{log:?}");
        assert!(log.pivots().len() <= most.parse().unwrap(), "{log:?}");
    }
    Ok(())
}

/// The range is `[0, 16[`, and `cost >= a + 15` with `a >= 0`. The lower bound must go to 15 at once, and
/// not by way of 8, 12 and 14.
#[test]
fn the_lower_bound_jumps_past_the_pivot() -> crate::error::Result<()> {
    let terms = Generator::new(0, 3, 0);
    let (store, &[cost, a, b]) = (&terms.store, &terms.numbers[..]) else { unreachable!() };
    let above = |x, by: Rational| store.leq(store.plus(x, store.number(by))?, cost);
    let rest = store.or(above(a, Rational::ratio(31, 2))?, above(b, Rational::ratio(63, 4))?)?;
    let formulas = [rest, above(a, 15.into())?, terms.between(0, a, 9), terms.between(0, b, 9)];
    for engine in ENGINES {
        let settings = Settings::configuration(("inline", "bin")).with("theory.la.engine", engine);
        let (outcome, log) = minimize(&terms, &formulas, Some([0, 16]), &settings);
        assert_eq!((outcome.status, outcome.best), (Status::Optimal, Rational::ratio(31, 2).into()));
        assert!(log.lower_bounds()[0] >= whole(15), "{log:?}");
        assert!(log.pivots().iter().all(|pivot| *pivot > 15.into()), "{log:?}");
    }
    Ok(())
}
