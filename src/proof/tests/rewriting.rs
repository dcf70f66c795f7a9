//! Holds elimination, simplification and enumeration against evaluation at many points.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use super::{conflict, symbols, text};
use crate::error::ErrorKind;
use crate::format::{parse_script, parse_term};
use crate::options::Options;
use crate::proof::{
    eliminate_constants, negation_normal_form, project_constants, remove_redundancy, simplify_connectives,
};
use crate::solver::{Answer, Enumeration, Session};
use crate::term::{Op, Store, Term, post_order};

const BOUND: [&str; 3] = ["x", "y", "p"];

struct Sampler {
    rng: Rng,
    /// The sorts of `x`, `y`, `u` and `v`.
    sorts: [&'static str; 4],
    /// Earlier formulas, which come up again so that subterms are shared.
    formulas: Vec<String>,
    session: Session,
}

impl Sampler {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let sorts = [0; 4].map(|_| if [false, true, rng.bool()][seed as usize % 3] { "Int" } else { "Real" });
        let session = Session::new(Store::new(), Options::default());
        let mut script =
            "(declare-const p Bool) (declare-const q Bool) (declare-fun f (Real) Real)".to_owned();
        for (name, sort) in ["x", "y", "u", "v"].iter().zip(sorts) {
            script += &format!("(declare-const {name} {sort})");
        }
        parse_script(session.store(), script.as_bytes()).unwrap();
        Self { rng, sorts, formulas: Vec::new(), session }
    }

    fn store(&self) -> &Arc<Store> {
        self.session.store()
    }

    fn parse(&self, text: &str) -> Term {
        parse_term(self.store(), text.as_bytes()).unwrap()
    }

    fn numeral(&mut self, range: i32) -> String {
        format!("(- {} {range})", self.rng.i32(0..=2 * range))
    }

    fn sum(&mut self) -> String {
        let [a, b] = [0; 2].map(|_| ["x", "y", "u", "v"][self.rng.usize(..4)]);
        let sum = format!("(+ (* {} {a}) (* {} {b}) {})", self.numeral(3), self.numeral(2), self.numeral(4));
        match self.rng.u8(..12) {
            0 => format!("(ite {} {sum} {a})", self.formula(0)),
            1 if self.sorts.contains(&"Int") => format!("(to_int (/ {sum} 2))"),
            _ => sum,
        }
    }

    fn formula(&mut self, depth: u32) -> String {
        let formula = match (depth, self.rng.usize(..10)) {
            (_, 0) if !self.formulas.is_empty() => return self.rng.choice(&self.formulas).unwrap().clone(),
            (0, 1) => ["p", "q"][self.rng.usize(..2)].to_owned(),
            (0, 2) if !self.sorts.contains(&"Real") => format!("((_ divisible 3) {})", self.sum()),
            (0, kind) => format!("({} {} 0)", ["<=", "<", "=", ">", "distinct"][kind % 5], self.sum()),
            (_, 1) => format!("(not {})", self.formula(depth - 1)),
            (_, kind) => {
                let op = ["and", "or", "=", "and", "=>", "and", "or", "and", "and", "and"][kind];
                format!("({op} {} {})", self.formula(depth - 1), self.formula(depth - 1))
            }
        };
        self.formulas.push(formula.clone());
        formula
    }

    /// Values for the constants that are not bound.
    fn point(&mut self) -> Vec<(Term, Term)> {
        let mut values = vec![("q", self.rng.bool().to_string())];
        for (name, sort) in [("u", self.sorts[2]), ("v", self.sorts[3])] {
            let denominator = if sort == "Int" { 1 } else { self.rng.u8(1..=3) };
            values.push((name, format!("(/ {} {denominator})", self.numeral(6))));
        }
        values.iter().map(|(name, value)| (self.parse(name), self.parse(value))).collect()
    }

    fn implies(&self, a: Term, b: Term) -> bool {
        conflict(self.store(), &[a, self.store().not(b).unwrap()])
    }

    fn eliminate(&self, formula: Term) -> crate::error::Result<Term> {
        let bound = BOUND.map(|name| self.parse(name));
        self.session.rewrite(formula, |formula, work| eliminate_constants(formula, &bound, work))
    }
}

fn samples(count: u64) -> impl Iterator<Item = (Sampler, Term)> {
    let factor = std::env::var("INFIMUM_ROUNDS").map_or(1, |factor| factor.parse().unwrap());
    (0..count * factor).map(|seed| {
        let mut sampler = Sampler::new(seed);
        let formula = sampler.formula(2 + (seed % 2) as u32);
        let formula = sampler.parse(&formula);
        println!("seed {seed}, {:?}: {}", sampler.sorts, text(formula));
        (sampler, formula)
    })
}

#[test]
fn an_elimination_holds_exactly_where_the_formula_can_be_satisfied() {
    let mut verdicts = [0; 2];
    for (mut sampler, formula) in samples(150) {
        let (result, bound) = (sampler.eliminate(formula).unwrap(), BOUND.map(|name| sampler.parse(name)));
        assert!(symbols(&[result]).is_disjoint(&symbols(&bound)));
        for _ in 0..12 {
            let point = sampler.point();
            let at_point = |term: Term| sampler.store().substitute(term, point.iter().copied()).unwrap();
            let is_satisfiable = !conflict(sampler.store(), &[at_point(formula)]);
            assert_eq!(at_point(result).as_bool(), Some(is_satisfiable), "{} at {point:?}", text(result));
            verdicts[usize::from(is_satisfiable)] += 1;
            let projection = sampler
                .session
                .rewrite(formula, |formula, work| project_constants(formula, &bound, &point, work));
            match projection {
                Ok(projection) => assert_eq!(at_point(projection).as_bool(), Some(true)),
                Err(error) => assert!(!is_satisfiable && error.kind() == ErrorKind::Argument, "{error}"),
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn only_bound_constants_are_confined_to_linear_arithmetic() {
    let sampler = Sampler::new(0);
    let result = sampler.eliminate(sampler.parse("(< (f u) x (f (ite p u v)))")).unwrap();
    let expected = sampler.parse("(< (f u) (f v))");
    assert!(sampler.implies(result, expected) && sampler.implies(expected, result));
    for formula in ["(< (f x) u)", "(< (* x y) u)"] {
        assert_eq!(sampler.eliminate(sampler.parse(formula)).unwrap_err().kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn simplified_and_normal_forms_are_equivalent() {
    let mut shrunk = [0; 2];
    for (sampler, formula) in samples(120) {
        let size = |term: Term| post_order(&[term]).len();
        let normal = negation_normal_form(formula, sampler.store()).unwrap();
        let flat = simplify_connectives(formula, sampler.store()).unwrap();
        let pruned = sampler.session.rewrite(formula, remove_redundancy).unwrap();
        for result in [normal, flat, pruned] {
            assert!(sampler.implies(formula, result) && sampler.implies(result, formula), "{}", text(result));
        }
        let mut pending = vec![normal];
        while let Some(term) = pending.pop() {
            match term.op() {
                Op::And | Op::Or => pending.extend(term.args()),
                Op::Not => assert!(term.args()[0].is_atom()),
                op => assert_ne!(op, Op::Iff),
            }
        }
        assert!(size(flat) <= size(formula));
        shrunk[0] += usize::from(size(flat) < size(formula));
        shrunk[1] += usize::from(size(pruned) < size(formula));
    }
    assert!(shrunk.iter().all(|&count| count > 5), "{shrunk:?}");
}

#[test]
fn deep_formulas_need_no_deep_stack() {
    let sampler = Sampler::new(0);
    let (store, [p, q, x]) = (sampler.store(), ["p", "q", "(< u x)"].map(|text| sampler.parse(text)));
    let step = |formula, _| store.not(store.iff(q, store.or(store.not(formula)?, p)?)?);
    let deep = (0..20_000).try_fold(x, step).unwrap();
    assert!(post_order(&[negation_normal_form(deep, store).unwrap()]).len() < 400_000);
    assert!(post_order(&[simplify_connectives(deep, store).unwrap()]).len() <= post_order(&[deep]).len());
}

#[test]
fn all_sat_gives_each_consistent_assignment_once() {
    for (mut sampler, formula) in samples(90) {
        let texts = [0; 4].map(|_| sampler.formula(0));
        let (store, atoms) = (Arc::clone(sampler.store()), texts.map(|text| sampler.parse(&text)));
        let assignment = |bits: usize| -> Vec<Term> {
            (0..4).map(|i| if bits >> i & 1 == 1 { atoms[i] } else { store.not(atoms[i]).unwrap() }).collect()
        };
        let is_consistent = |literals: &Vec<Term>| !conflict(&store, &[literals, &[formula][..]].concat());
        let mut expected: BTreeSet<Vec<Term>> = (0..16).map(assignment).filter(is_consistent).collect();
        let phase = [None, Some(false), Some(true)][sampler.rng.usize(..3)];
        let mut preferred = phase.map(|phase| assignment(15 * usize::from(phase))).filter(is_consistent);
        let session = &mut sampler.session;
        session.assert(formula).unwrap();
        let mut enumeration = Enumeration::of_assignments(session, Some(atoms.into()), phase).unwrap();
        while enumeration.advance(session, &mut ()).unwrap() == Answer::Sat {
            assert!(expected.remove(enumeration.facts()));
            assert!(preferred.take().is_none_or(|preferred| preferred == enumeration.facts()));
            enumeration.exclude(session).unwrap();
        }
        assert!(expected.is_empty());
    }
}

#[test]
fn a_skeleton_is_unsatisfiable_without_any_theory_but_needs_its_assertions() {
    for (mut sampler, mut formula) in samples(45) {
        sampler.session.options_mut().unsat_cores = true;
        while sampler.session.check(&[], &mut ()).unwrap() == Answer::Sat {
            sampler.session.assert(formula).unwrap();
            let next = sampler.formula(1);
            formula = sampler.parse(&next);
        }
        let (skeleton, store) = (sampler.session.skeleton().unwrap(), sampler.store());
        let literal = |&number: &i32| {
            let symbol = store.declare(format!("b{}", number.abs()).as_bytes(), store.bool_sort()).unwrap();
            store.iff(store.call(symbol, &[]).unwrap(), store.truth(number > 0)).unwrap()
        };
        let clause = |numbers: &[i32]| numbers.iter().map(literal).reduce(|a, b| store.or(a, b).unwrap());
        let clauses: Vec<Term> = skeleton.literals.split(|&number| number == 0).filter_map(clause).collect();
        assert_eq!(clauses.len(), skeleton.groups.len());
        let background = skeleton.groups.iter().take_while(|&&group| group == 0).count();
        assert!(conflict(store, &clauses) && !conflict(store, &clauses[..background]));
    }
}
