//! Teams of threads, and cubes for others to solve, on problems that take some search.

use std::sync::Arc;

use super::harness::{Constants, Generator, PlainSolver, Referee, Settings, Step, Tally, any_of, rounds};
use crate::num::Rational;
use crate::solver::{Answer, Effort, Extended, Objective, Sense, Session, Stop};
use crate::term::Term;

/// Keeps the numbers apart from each other in pairs and below the first, with clauses on the side. Gives the first.
fn crowd(generator: &mut Generator) -> Term {
    let (store, numbers) = (Arc::clone(&generator.store), generator.numbers.clone());
    let mut before = |a: Term, b: Term| {
        let size = store.number(generator.rng.i64(1..9).into());
        store.leq(store.plus(a, size).unwrap(), b).unwrap()
    };
    let mut formulas = Vec::new();
    for (position, &a) in numbers.iter().enumerate().skip(1) {
        formulas.extend([before(store.number(Rational::ZERO), a), before(a, numbers[0])]);
        formulas.extend(numbers[1..position].iter().map(|&b| store.or(before(a, b), before(b, a)).unwrap()));
    }
    formulas.extend((0..6).map(|_| generator.clause(4)));
    generator.steps.extend(formulas.into_iter().map(Step::Assert));
    numbers[0]
}

fn generator_for(seed: u64) -> Generator {
    let mut generator = Generator::new(seed, 6, 3);
    if seed % 5 == 4 {
        generator.numbers = generator.declare_several("n", 6, generator.store.int_sort());
    }
    generator.constants = Constants::Whole(20);
    generator.general_rows = generator.pick(&[0, 0, 20]);
    generator
}

/// Checks without an objective, with one, and with several, under assumptions and in scopes.
fn problem(seed: u64) -> Generator {
    let mut generator = generator_for(seed);
    let cost = crowd(&mut generator);
    let tight = generator.store.leq(cost, generator.store.number(generator.rng.i64(14..26).into())).unwrap();
    let least = Step::Optimize(Objective::new(Sense::Minimize, cost));
    generator.steps.extend([Step::Check(vec![tight]), Step::Push, least]);
    let assumptions = generator.assumptions();
    generator
        .steps
        .extend([Step::Interrupt(assumptions.clone(), generator.rng.u64(..40)), Step::Check(assumptions)]);
    generator.prioritize(["box", "lex"][seed as usize % 2]);
    if seed.is_multiple_of(3) {
        let group = generator.declare("group", generator.store.real_sort());
        generator.add_softs(6, group);
        generator.steps.push(Step::Optimize(Objective::new(Sense::Minimize, group)));
    } else {
        generator.add_objective();
    }
    generator.steps.extend([Step::Check(Vec::new()), Step::Pop, Step::Check(vec![tight])]);
    generator
}

fn survey_with(threads: &'static str, count: u64) -> Tally {
    let mut tally = Tally::default();
    for seed in rounds(count) {
        let mut generator = problem(seed);
        let in_team = |settings: Settings| settings.with("threads", threads);
        let settings: Vec<Settings> =
            Settings::variety(&mut generator.rng).into_iter().step_by(2).map(in_team).collect();
        tally.judge(seed, &generator.script(), &settings, &PlainSolver);
    }
    tally
}

const TEAMWORK: [&str; 6] =
    ["shared_lemmas", "shared_models", "refuted_cubes", "neighbourhoods", "won_by_helpers", "unsat"];

#[test]
fn two_threads_give_the_results_of_one() {
    survey_with("2", 20).expect(&TEAMWORK);
}

#[test]
fn eight_threads_give_the_results_of_one() {
    survey_with("8", 10).expect(&TEAMWORK);
}

#[test]
fn helpers_give_way_to_the_memory_limit() {
    const HOLES: usize = 6;
    let (generator, mut tally) = (Generator::new(0, 0, (HOLES + 1) * HOLES), Tally::default());
    let (store, pigeons) = (&generator.store, generator.propositions.chunks(HOLES));
    let mut formulas: Vec<Term> = pigeons.map(|seats| any_of(store, seats.to_vec())).collect();
    for (position, &seat) in generator.propositions.iter().enumerate() {
        let rivals = generator.propositions[position..].iter().step_by(HOLES).skip(1);
        formulas.extend(rivals.map(|&rival| store.not(store.and(seat, rival).unwrap()).unwrap()));
    }
    for kibibytes in (32..256).step_by(16) {
        let mut options = Settings::default().with("threads", "4").options();
        options.memory_limit = Some(kibibytes << 10);
        let mut session = Session::new(Arc::clone(store), options);
        formulas.iter().for_each(|&formula| session.assert(formula).unwrap());
        match session.check(&[], &mut ()).unwrap() {
            Answer::Unsat => tally.note("solved"),
            other => assert_eq!(other, Answer::Unknown(Stop::MemoryLimit), "{kibibytes} KiB"),
        }
        tally.add_statistics(&session.statistics());
    }
    tally.expect(&["solved", "teams", "dismissals"]);
}

#[test]
fn cubes_partition_the_problem_and_keep_its_optimum() {
    let mut tally = Tally::default();
    for seed in rounds(25) {
        let mut generator = generator_for(seed);
        let (cost, store) = (crowd(&mut generator), Arc::clone(&generator.store));
        let formulas: Vec<Term> = generator.steps.iter().flat_map(Step::terms).collect();
        let mut session = Session::new(
            Arc::clone(&store),
            Settings::variety(&mut generator.rng)[seed as usize % 7].options(),
        );
        formulas.iter().for_each(|&formula| session.assert(formula).unwrap());
        session.add_objective(Objective::new(Sense::Minimize, cost)).unwrap();
        let (assumptions, parts) = (generator.assumptions(), generator.rng.usize(1..9));
        let cubes = session.split(&assumptions, parts, Effort { whole: 1 + seed % 8, each_part: 1 }).unwrap();
        assert!((1..=parts).contains(&cubes.len()), "seed {seed}");
        tally.add("further cubes", cubes.len() as u64 - 1);

        let is_void = |formula| PlainSolver.minimum(&store, &[formula], cost) == Extended::PlusInfinity;
        assert!(is_void(store.not(any_of(&store, cubes.clone())).unwrap()), "seed {seed}: a gap");
        for (position, &cube) in cubes.iter().enumerate().skip(1) {
            let earlier = any_of(&store, cubes[..position].to_vec());
            assert!(is_void(store.and(cube, earlier).unwrap()), "seed {seed}: an overlap");
        }
        let optimum_in = |&cube: &Term| {
            let answer = session.check(&[&assumptions[..], &[cube]].concat(), &mut ()).unwrap();
            assert!(!matches!(answer, Answer::Unknown(_)), "seed {seed}");
            session.outcome(0).unwrap().best.clone()
        };
        let best = cubes.iter().map(optimum_in).min().unwrap();
        assert_eq!(best, PlainSolver.minimum(&store, &[formulas, assumptions].concat(), cost), "seed {seed}");
    }
    tally.expect(&["further cubes"]);
}
