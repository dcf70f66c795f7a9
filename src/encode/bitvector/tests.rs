//! Holds whole sessions against the term evaluator: at random points for wide vectors, and by enumerating
//! every model for narrow ones.

use std::sync::Arc;

use fastrand::Rng;
use num_bigint::{BigInt, BigUint};

use crate::num::Rational;
use crate::solver::{Answer, Objective, Observer, Sense, Session, Status, Stop};
use crate::term::{ArrayValue, Model, Op, Sort, Store, Symbol, Term, Value};

const ARITHMETIC: [Op; 3] = [Op::BvAdd, Op::BvSub, Op::BvMul];
const BITWISE: [Op; 6] = [Op::BvAnd, Op::BvOr, Op::BvXor, Op::BvShl, Op::BvLshr, Op::BvAshr];
const DIVISIONS: [Op; 4] = [Op::BvUdiv, Op::BvUrem, Op::BvSdiv, Op::BvSrem];
const ORDERINGS: [Op; 4] = [Op::BvUlt, Op::BvUle, Op::BvSlt, Op::BvSle];

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("INFIMUM_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

/// Makes random terms, each from those that it made before.
struct Generator {
    rng: Rng,
    store: Arc<Store>,
    width: u32,
    vectors: Vec<Term>,
    formulas: Vec<Term>,
    arrays: Vec<Term>,
    integers: Vec<Term>,
    function: Option<Symbol>,
    constants: Vec<Term>,
}

impl Generator {
    fn new(seed: u64, width: u32, vectors: usize) -> Self {
        let [vector_pool, formulas, arrays, integers, constants] = Default::default();
        let (rng, store) = (Rng::with_seed(seed), Store::new());
        let mut made = Self {
            rng,
            store,
            width,
            vectors: vector_pool,
            formulas,
            arrays,
            integers,
            function: None,
            constants,
        };
        made.vectors = (0..vectors).map(|_| made.declare(made.sort(width))).collect();
        made.formulas = vec![made.declare(made.store.bool_sort())];
        made
    }

    fn sort(&self, width: u32) -> Sort {
        self.store.bv_sort(width).unwrap()
    }

    fn declare(&mut self, sort: Sort) -> Term {
        self.constants.push(self.store.fresh_constant("c", sort));
        self.constants[self.constants.len() - 1]
    }

    fn apply(&self, op: Op, arguments: &[Term]) -> Term {
        self.store.apply(op, arguments).unwrap()
    }

    fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
        items[rng.usize(..items.len())]
    }

    /// Often small, or near a power of two, where the corner cases are.
    fn pattern(&mut self, width: u32) -> BigUint {
        let (modulus, power) = (BigUint::from(1u8) << width, BigUint::from(1u8) << self.rng.u32(..=width));
        let value = match self.rng.u8(..5) {
            0 => self.rng.u32(..=width).into(),
            1 => power,
            2 => power - 1u8,
            _ => self.rng.u128(..).into(),
        };
        value % modulus
    }

    fn literal(&mut self, width: u32) -> Term {
        let pattern = self.pattern(width);
        self.store.bv_number(pattern, width).unwrap()
    }

    fn operand(&mut self, width: u32) -> Term {
        let vector = Self::pick(&mut self.rng, &self.vectors);
        match vector.sort().bv_width().unwrap() {
            _ if self.rng.u8(..6) == 0 => self.literal(width),
            own if own >= width => {
                let low = self.rng.u32(..=own - width);
                self.apply(Op::BvExtract { high: low + width - 1, low }, &[vector])
            }
            own if self.rng.bool() => self.apply(Op::BvZeroExtend(width - own), &[vector]),
            own => self.apply(Op::BvSignExtend(width - own), &[vector]),
        }
    }

    fn vector(&mut self) -> Term {
        let width = if self.rng.u8(..4) == 0 { self.rng.u32(1..=self.width + 1) } else { self.width };
        let (a, b, amount) = (self.operand(width), self.operand(width), self.rng.u32(..2 * width));
        let unary = [Op::BvNot, Op::BvNeg, Op::BvRotateLeft(amount), Op::BvRotateRight(amount)];
        let (op, arguments) = match self.rng.u8(..16) {
            0..4 => (Self::pick(&mut self.rng, &ARITHMETIC), vec![a, b]),
            4..6 => (Self::pick(&mut self.rng, &BITWISE), vec![a, b]),
            6 => (Self::pick(&mut self.rng, &DIVISIONS), vec![a, b]),
            7 => (Self::pick(&mut self.rng, &[Op::BvConcat, Op::BvComp]), vec![a, b]),
            8 | 9 => (Self::pick(&mut self.rng, &unary), vec![a]),
            10 | 11 => (Op::Ite, vec![Self::pick(&mut self.rng, &self.formulas), a, b]),
            _ if !self.arrays.is_empty() => (Op::Read, vec![self.array(), self.operand(2)]),
            _ if !self.integers.is_empty() => (Op::IntToBv(width), vec![self.integer()]),
            _ => match self.function {
                Some(function) => (Op::Apply(function), vec![self.operand(1)]),
                None => (Op::BvAdd, vec![a, b]),
            },
        };
        self.vectors.push(self.apply(op, &arguments));
        self.vectors[self.vectors.len() - 1]
    }

    fn array(&mut self) -> Term {
        let [a, b] = [0; 2].map(|_| Self::pick(&mut self.rng, &self.arrays));
        let (index, element) = (self.operand(2), self.operand(1));
        self.arrays.push(match self.rng.u8(..8) {
            0 => self.store.const_array(a.sort(), element).unwrap(),
            1 => self.store.ite(Self::pick(&mut self.rng, &self.formulas), a, b).unwrap(),
            2 | 3 => a,
            _ => self.apply(Op::Write, &[a, index, element]),
        });
        self.arrays[self.arrays.len() - 1]
    }

    fn integer(&mut self) -> Term {
        let [a, b] = [0; 2].map(|_| Self::pick(&mut self.rng, &self.integers));
        let (number, vector) = (self.store.number(self.rng.i64(-4..5).into()), self.operand(self.width));
        self.integers.push(match self.rng.u8(..7) {
            0 | 1 => self.apply(Op::IntFromUbv, &[vector]),
            2 | 3 => self.apply(Op::IntFromSbv, &[vector]),
            4 => self.store.times(number, a).unwrap(),
            5 => self.store.plus(a, number).unwrap(),
            _ => self.store.plus(a, b).unwrap(),
        });
        self.integers[self.integers.len() - 1]
    }

    fn formula(&mut self) -> Term {
        let a = self.vector();
        let b = self.operand(a.sort().bv_width().unwrap());
        let [p, q] = [0; 2].map(|_| Self::pick(&mut self.rng, &self.formulas));
        let (op, arguments) = match self.rng.u8(..12) {
            0..3 => (Self::pick(&mut self.rng, &ORDERINGS), [a, b]),
            3 | 4 => (Self::pick(&mut self.rng, &[Op::And, Op::Or, Op::Iff]), [p, q]),
            5..8 if !self.arrays.is_empty() => (Op::Eq, [self.array(), self.array()]),
            5..8 if !self.integers.is_empty() => {
                (Self::pick(&mut self.rng, &[Op::Eq, Op::Leq]), [self.integer(), self.integer()])
            }
            _ => (Op::Eq, [a, b]),
        };
        let formula = self.apply(op, &arguments);
        self.formulas.push(if self.rng.u8(..3) == 0 { self.store.not(formula).unwrap() } else { formula });
        self.formulas[self.formulas.len() - 1]
    }

    /// Often an equation that can be solved, perhaps in a cycle.
    fn assertion(&mut self) -> Term {
        let constant = Self::pick(&mut self.rng, &self.constants);
        let other = match (constant.sort().bv_width(), self.formula()) {
            (_, formula) if self.rng.u8(..3) > 0 || constant.sort().is_int() => return formula,
            (Some(width), _) => self.operand(width),
            (None, formula) if constant.sort().is_bool() => formula,
            (None, _) => self.array(),
        };
        self.store.eq(constant, other).unwrap()
    }

    fn session(&self, settings: &[(&str, &str)]) -> Session {
        let mut options = crate::properties::base_options();
        settings.iter().for_each(|(name, value)| options.set(name, value).unwrap());
        Session::new(self.store.clone(), options)
    }
}

/// A problem small enough to enumerate, with all its models.
fn small_world(seed: u64, settings: &[(&str, &str)]) -> (Generator, Session, Vec<Model>) {
    let kind = seed % 5;
    let mut generator = Generator::new(seed, if kind == 0 { 3 } else { 2 }, if kind == 2 { 1 } else { 2 });
    let (mut session, store) = (generator.session(settings), generator.store.clone());
    let array_sort = store.array_sort(generator.sort(2), generator.sort(1)).unwrap();
    match kind {
        1 => generator.vectors.extend([1, 1, 2].map(|width| store.bv_sort(width).unwrap()).iter().map(
            |&sort| {
                generator.constants.push(store.fresh_constant("c", sort));
                generator.constants[generator.constants.len() - 1]
            },
        )),
        2 => generator.arrays = vec![generator.declare(array_sort), generator.declare(array_sort)],
        3 => {
            let sort = store.function_sort(&[generator.sort(1)], generator.sort(2)).unwrap();
            generator.function = store.declare(b"f", sort).ok();
        }
        4 => {
            generator.integers = vec![generator.declare(store.int_sort())];
            let [low, high] = [-4, 3].map(|end| store.number(end.into()));
            session.assert(store.leq(low, generator.integers[0]).unwrap()).unwrap();
            session.assert(store.leq(generator.integers[0], high).unwrap()).unwrap();
        }
        _ => {}
    }
    let mut cells: Vec<(Symbol, Vec<Value>)> =
        generator.constants.iter().map(|constant| (constant.symbol().unwrap(), Vec::new())).collect();
    let bit = |value: u32| Value::BitVec(value.into());
    cells.extend(generator.function.iter().flat_map(|&function| [0, 1].map(|at| (function, vec![bit(at)]))));
    let mut models = vec![Model::default()];
    for (symbol, arguments) in cells {
        let sort = symbol.result();
        let value = |position: u32| match sort.as_array() {
            Some(_) => Value::Array(Arc::new(ArrayValue::new(
                sort,
                bit(0),
                (0..4).map(|at| (bit(at), bit(position >> at & 1))),
            ))),
            None if sort.is_int() => Value::Number((i64::from(position) - 4).into()),
            None => Value::nth(sort, position),
        };
        let extend = |mut model: Model, position: u32| {
            match arguments[..] {
                [] => model.set_constant(symbol, value(position)),
                _ => model.set_entry(symbol, arguments.clone(), value(position)),
            }
            model
        };
        let positions = 0..sort.cardinality().unwrap_or(8) as u32;
        models = positions
            .flat_map(|position| models.iter().map(move |model| extend(model.clone(), position)))
            .collect();
    }
    (generator, session, models)
}

fn satisfying<'a>(models: &'a [Model], formulas: &[Term]) -> Vec<&'a Model> {
    let holds =
        |model: &&Model| formulas.iter().all(|&formula| model.evaluate(formula) == Ok(Value::Bool(true)));
    models.iter().filter(holds).collect()
}

#[test]
fn wide_terms_have_the_evaluators_values() {
    for seed in seeds(60) {
        let width = Generator::pick(&mut Rng::with_seed(!seed), &[1, 2, 5, 8, 13, 33, 65]);
        let mut generator = Generator::new(seed, width, 3);
        if seed % 4 == 0 {
            generator.integers = vec![generator.store.number(7.into())];
        }
        for _ in 0..12 {
            generator.formula();
        }
        let substitutes = if seed % 3 == 0 { "true" } else { "false" };
        let mut session = generator.session(&[("preprocessor.substitution", substitutes)]);
        let store = generator.store.clone();
        for _ in 0..4 {
            let mut point = Model::default();
            session.push();
            for constant in generator.constants.clone() {
                let width = constant.sort().bv_width();
                let value =
                    width.map_or(Value::Bool(seed % 2 == 0), |width| Value::BitVec(generator.pattern(width)));
                session
                    .assert(store.eq(constant, store.value_term(&value, constant.sort()).unwrap()).unwrap())
                    .unwrap();
                point.set_constant(constant.symbol().unwrap(), value);
            }
            let agreements = generator.vectors.iter().chain(&generator.formulas).map(|&term| {
                store
                    .eq(term, store.value_term(&point.evaluate(term).unwrap(), term.sort()).unwrap())
                    .unwrap()
            });
            let all_agree = store.and_all(agreements.collect::<Vec<Term>>()).unwrap();
            assert_eq!(session.check(&[all_agree], &mut ()), Ok(Answer::Sat), "seed {seed}");
            assert_eq!(
                session.check(&[store.not(all_agree).unwrap()], &mut ()),
                Ok(Answer::Unsat),
                "seed {seed}"
            );
            session.pop().unwrap();
        }
    }
}

#[test]
fn answers_match_enumeration_under_scopes() {
    let mut answers = [0; 2];
    for seed in seeds(150) {
        let cores = if seed % 7 == 0 { "1" } else { "0" };
        let (mut generator, mut session, models) = small_world(seed, &[("unsat_core_generation", cores)]);
        (0..seed / 5 % 2).for_each(|_| session.push());
        for _ in 0..8 {
            (0..generator.rng.u8(..3)).for_each(|_| session.assert(generator.assertion()).unwrap());
            let assumptions: Vec<Term> = (0..generator.rng.u8(..2)).map(|_| generator.formula()).collect();
            let is_sat = !satisfying(&models, &[session.assertions(), &assumptions].concat()).is_empty();
            let expected = if is_sat { Answer::Sat } else { Answer::Unsat };
            assert_eq!(session.check(&assumptions, &mut ()), Ok(expected), "seed {seed}");
            answers[usize::from(is_sat)] += 1;
            match session.scope_depth() {
                0 if !is_sat => break,
                1.. if !is_sat || generator.rng.bool() => session.pop().unwrap(),
                _ => {}
            }
            if generator.rng.u8(..4) > 0 {
                session.push();
            }
        }
    }
    assert!(answers.iter().all(|&count| count > 75), "{answers:?}");
}

/// An objective and its term. Scores are negated when maximizing, so that less is always better.
struct Goal(Objective, Term);

impl Goal {
    fn new(generator: &mut Generator) -> Self {
        let is_integer = !generator.integers.is_empty() && generator.rng.bool();
        let term = if is_integer { generator.integer() } else { generator.vector() };
        let rng = &mut generator.rng;
        let mut objective = Objective::new(Generator::pick(rng, &[Sense::Minimize, Sense::Maximize]), term);
        objective.signed = rng.bool();
        objective.lower = (rng.u8(..5) == 0).then(|| Rational::ratio(rng.i64(-10..8), 2));
        objective.upper = (rng.u8(..5) == 0).then(|| Rational::ratio(rng.i64(-2..18), 2));
        Self(objective, term)
    }

    fn oriented(&self, value: &Rational) -> Rational {
        if self.0.sense == Sense::Maximize { -value } else { value.clone() }
    }

    /// `None` outside the bounds.
    fn score(&self, model: &Model) -> Option<Rational> {
        let Self(objective, term) = self;
        let value = match (model.evaluate(*term).unwrap(), term.sort().bv_width()) {
            (Value::BitVec(bits), Some(width)) => {
                let is_negative = objective.signed && bits.bit(u64::from(width) - 1);
                Rational::from(BigInt::from(bits) - (BigInt::from(is_negative) << width))
            }
            (Value::Number(number), _) => number,
            other => unreachable!("{other:?}"),
        };
        let mut range =
            [&objective.lower, &objective.upper].map(|end| end.as_ref().map(|end| self.oriented(end)));
        if objective.sense == Sense::Maximize {
            range.reverse();
        }
        let ([least, limit], score) = (range, self.oriented(&value));
        (least.is_none_or(|least| least <= score) && limit.is_none_or(|limit| score < limit)).then_some(score)
    }
}

/// Stops a check at one of its polls.
struct Impatient(u32);

impl Observer for Impatient {
    fn should_stop(&mut self) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.0 == 0
    }
}

/// The optimal scores, from checks that are interrupted ever later until one finishes.
fn optimize(session: &mut Session, goals: &[Goal], mut patience: u32) -> Vec<Option<Rational>> {
    while session.check(&[], &mut Impatient(patience)) == Ok(Answer::Unknown(Stop::Interrupted)) {
        patience += 1;
    }
    let score = |(index, goal): (usize, &Goal)| {
        let outcome = session.outcome(index).unwrap();
        let score = outcome.best.finite().map(|best| goal.oriented(best));
        assert_eq!(outcome.status, if score.is_some() { Status::Optimal } else { Status::Unsat });
        assert_eq!(outcome.model.as_ref().and_then(|model| goal.score(model)), score);
        score
    };
    goals.iter().enumerate().map(score).collect()
}

#[test]
fn optima_match_enumeration() {
    for seed in seeds(150) {
        let priority = ["box", "lex", "par"][seed as usize % 3];
        let (mut generator, mut session, models) = small_world(seed, &[("opt.priority", priority)]);
        (0..generator.rng.u8(..3)).for_each(|_| session.assert(generator.assertion()).unwrap());
        let goals: Vec<Goal> = (0..generator.rng.u8(2..4)).map(|_| Goal::new(&mut generator)).collect();
        for goal in &goals {
            session.add_objective(goal.0.clone()).unwrap();
        }
        let scores = |model: &Model| goals.iter().map(|goal| goal.score(model)).collect();
        let mut points: Vec<Vec<Option<Rational>>> =
            satisfying(&models, session.assertions()).into_iter().map(scores).collect();
        points.retain(|point| priority == "box" || point.iter().all(Option::is_some));
        points.sort();
        points.dedup();
        let patience = Generator::pick(&mut generator.rng, &[2, u32::MAX]);
        let (first, nothing) = (optimize(&mut session, &goals, patience), vec![None; goals.len()]);
        match priority {
            "box" => {
                let least = |index: usize| points.iter().filter_map(|point| point[index].clone()).min();
                assert_eq!(first, (0..goals.len()).map(least).collect::<Vec<_>>(), "seed {seed}");
            }
            "lex" => assert_eq!(&first, points.first().unwrap_or(&nothing), "seed {seed}"),
            _ => {
                let later = std::iter::repeat_with(|| optimize(&mut session, &goals, patience));
                let mut front: Vec<_> =
                    [first].into_iter().chain(later).take_while(|point| *point != nothing).collect();
                front.sort();
                let dominates = |a: &Vec<_>, b: &Vec<_>| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
                let expected =
                    points.iter().filter(|point| !points.iter().any(|other| dominates(other, point)));
                assert_eq!(front, expected.cloned().collect::<Vec<_>>(), "seed {seed}");
            }
        }
    }
}

#[test]
fn ring_identities_need_no_search() {
    let generator = Generator::new(0, 256, 3);
    let [x, y, z] = generator.vectors[..] else { unreachable!() };
    let [add, subtract, multiply] = ARITHMETIC.map(|op| {
        let generator = &generator;
        move |a: Term, b: Term| generator.apply(op, &[a, b])
    });
    let identities = [
        (multiply(x, add(y, z)), add(multiply(z, x), multiply(x, y))),
        (multiply(multiply(x, y), z), multiply(y, multiply(z, x))),
        (multiply(add(x, y), subtract(x, y)), subtract(multiply(x, x), multiply(y, y))),
        (subtract(generator.apply(Op::BvNot, &[x]), generator.apply(Op::BvNot, &[y])), subtract(y, x)),
    ];
    let mut session = generator.session(&[("conflict_limit", "1")]);
    for (left, right) in identities {
        let differ = generator.store.not(generator.store.eq(left, right).unwrap()).unwrap();
        assert_eq!(session.check(&[differ], &mut ()), Ok(Answer::Unsat));
    }
}

#[test]
fn huge_circuits_are_refused_and_large_ones_interrupted() {
    for op in [Op::BvMul, Op::BvUdiv, Op::BvSrem] {
        for width in [1 << 10, 1 << 16] {
            let generator = Generator::new(0, width, 2);
            let result = generator.apply(op, &generator.vectors);
            let formula = generator.apply(Op::BvUlt, &[result, generator.vectors[0]]);
            match generator.session(&[]).check(&[formula], &mut Impatient(40)) {
                Ok(Answer::Unknown(Stop::Unsupported(what))) => {
                    assert!(what.contains("65536 bits"), "{what}")
                }
                answer => assert_eq!((answer, width), (Ok(Answer::Unknown(Stop::Interrupted)), 1 << 10)),
            }
        }
    }
}

#[test]
fn long_chains_need_no_stack() {
    let solve = || {
        let mut generator = Generator::new(0, 2, 1);
        let (mut session, mut last) = (generator.session(&[]), generator.vectors[0]);
        for _ in 0..20_000 {
            let (next, step) = (generator.declare(last.sort()), generator.declare(last.sort()));
            session
                .assert(generator.store.eq(next, generator.apply(Op::BvAdd, &[last, step])).unwrap())
                .unwrap();
            last = next;
        }
        session.assert(generator.apply(Op::BvUlt, &[last, generator.vectors[0]])).unwrap();
        session.check(&[], &mut ())
    };
    let answer = std::thread::Builder::new().stack_size(256 << 10).spawn(solve).unwrap().join().unwrap();
    assert_eq!(answer, Ok(Answer::Sat));
}

#[test]
fn deferred_operations_stay_right_across_scopes() {
    for (seed, op) in (0..).zip([Op::BvMul].into_iter().chain(DIVISIONS)) {
        let mut generator = Generator::new(seed, 24, 3);
        let ([x, y, z], store) = ([0, 1, 2].map(|index| generator.vectors[index]), generator.store.clone());
        let mut session = generator.session(&[("preprocessor.substitution", "false")]);
        session.assert(store.eq(z, generator.apply(op, &[x, y])).unwrap()).unwrap();
        for _ in 0..8 {
            let [a, b] = [0; 2].map(|_| generator.literal(24));
            session.push();
            session.assert(store.and(store.eq(x, a).unwrap(), store.eq(y, b).unwrap()).unwrap()).unwrap();
            assert_eq!(session.check(&[], &mut ()), Ok(Answer::Sat));
            let is_wrong = store.not(store.eq(z, generator.apply(op, &[a, b])).unwrap()).unwrap();
            assert_eq!(session.check(&[is_wrong], &mut ()), Ok(Answer::Unsat));
            session.pop().unwrap();
            assert_eq!(session.check(&[], &mut ()), Ok(Answer::Sat));
        }
    }
}

/// The two vectors of each pair differ, and yet a chain of equalities must join one pair.
#[test]
fn cases_are_refuted_one_by_one() {
    for (escapes, expected) in [(false, Answer::Unsat), (true, Answer::Sat)] {
        let generator = Generator::new(0, 16, 28);
        let (store, mut session) = (&generator.store, generator.session(&[("conflict_limit", "20000")]));
        let (hub, pairs) = generator.vectors.split_at(4);
        let mut any = store.truth(false);
        for (index, pair) in pairs.chunks(2).enumerate() {
            if !(escapes && index == 7) {
                session.assert(store.not(store.eq(pair[0], pair[1]).unwrap()).unwrap()).unwrap();
            }
            let links = [(pair[0], hub[0]), (hub[0], hub[1]), (hub[1], hub[2]), (hub[2], pair[1])];
            any = store.or(any, store.and_all(links.map(|(a, b)| store.eq(a, b).unwrap())).unwrap()).unwrap();
        }
        session.assert(any).unwrap();
        assert_eq!(session.check(&[], &mut ()), Ok(expected));
    }
}

#[test]
fn equal_operands_give_equal_results() {
    for op in [Op::BvMul, Op::BvUdiv, Op::BvSrem] {
        let generator = Generator::new(0, 32, 3);
        let [x, y, z] = generator.vectors[..] else { unreachable!() };
        let (store, mut session) = (&generator.store, generator.session(&[("conflict_limit", "20000")]));
        let same_results = store.eq(generator.apply(op, &[x, z]), generator.apply(op, &[y, z])).unwrap();
        session.assert(store.not(same_results).unwrap()).unwrap();
        assert_eq!(session.check(&[store.eq(x, y).unwrap()], &mut ()), Ok(Answer::Unsat));
    }
}
