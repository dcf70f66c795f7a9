//! Verifies interpolants, sequences, proofs and lemmas with ordinary checks, which share no proof code.
//!
//! `INFIMUM_ROUNDS=50` runs fifty times as many rounds, and `INFIMUM_SEED=7` runs only that round.

mod generate;
mod rewriting;
mod shapes;

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;
use generate::{GROUPS, Generator, Logic};

use super::{Node, Rule};
use crate::format::{parse_script, parse_term, print_term};
use crate::options::Options;
use crate::solver::{Answer, Session};
use crate::term::{Store, Term, post_order};

fn text(term: Term) -> String {
    String::from_utf8(print_term(term)).unwrap()
}

fn conflict(store: &Arc<Store>, formulas: &[Term]) -> bool {
    let mut session = Session::new(Arc::clone(store), Options::default());
    formulas.iter().for_each(|&formula| session.assert(formula).unwrap());
    session.check(&[], &mut ()).unwrap() == Answer::Unsat
}

fn symbols(formulas: &[Term]) -> BTreeSet<u32> {
    post_order(formulas).into_iter().filter_map(|term| Some(term.symbol()?.id())).collect()
}

/// A session, with its assertions by group and the interpolants that it has given.
struct Trial {
    groups: Vec<Vec<Term>>,
    answers: Vec<(BTreeSet<usize>, Term)>,
    description: String,
    session: Session,
}

impl Trial {
    fn new(declarations: &str, group_count: usize) -> Self {
        let mut options = Options::default();
        (options.interpolation, options.proofs, options.store_lemmas) = (true, true, true);
        let session = Session::new(Store::new(), options);
        parse_script(session.store(), declarations.as_bytes()).unwrap();
        Self {
            groups: vec![Vec::new(); group_count],
            answers: Vec::new(),
            description: String::new(),
            session,
        }
    }

    /// Whether the assertions now conflict.
    fn assert(&mut self, formula: &str, group: usize) -> bool {
        let term = parse_term(self.session.store(), formula.as_bytes()).unwrap();
        self.description += &format!("\n(assert (! {formula} :interpolation-group g{group}))");
        self.groups[group].push(term);
        self.session.assert_in_group(term, Some(group)).unwrap();
        self.session.check(&[], &mut ()).unwrap() == Answer::Unsat
    }

    /// Grows until it is unsatisfiable, with some formulas coming and going on the way.
    fn random(logic: Logic, seed: u64) -> Self {
        let mut generator = Generator { rng: Rng::with_seed(seed), logic, group: 0 };
        let mut trial = (0..100).find_map(|_| Self::grow(&mut generator)).expect("a conflict");
        trial.description.insert_str(0, &format!("{logic:?}, seed {seed}"));
        trial
    }

    /// No group is unsatisfiable alone. They may come to agree on everything, so it gives up in time.
    fn grow(generator: &mut Generator) -> Option<Self> {
        let logic = generator.logic;
        let mut trial = Self::new(&generator.declarations(), GROUPS);
        let width = generator.rng.usize(1..4) + usize::from(logic == Logic::Booleans);
        for _ in 0..120 {
            generator.group = generator.rng.usize(..GROUPS);
            let (formula, store) = (generator.formula(width), Arc::clone(trial.session.store()));
            let term = parse_term(&store, formula.as_bytes()).unwrap();
            if generator.rng.u8(..8) == 0 {
                trial.session.push();
                trial.session.assert_in_group(term, Some(generator.rng.usize(..GROUPS))).unwrap();
                trial.session.pop().unwrap();
            } else if !conflict(&store, &[&trial.groups[generator.group][..], &[term]].concat())
                && trial.assert(&formula, generator.group)
            {
                return Some(trial);
            }
        }
        None
    }

    fn formulas(&self, includes: impl Fn(&usize) -> bool) -> Vec<Term> {
        (0..self.groups.len()).filter(includes).flat_map(|group| self.groups[group].clone()).collect()
    }

    /// Verifies the interpolant on its own, and against each earlier one of fewer or more groups.
    fn interpolant(&mut self, groups: &[usize]) -> Result<Term, String> {
        let interpolant = self.session.interpolant(groups).map_err(|error| error.to_string())?;
        let (store, set) = (self.session.store(), BTreeSet::from_iter(groups.iter().copied()));
        let context = format!("{}\n{groups:?}: {}", self.description, text(interpolant));
        let (a, b) =
            (self.formulas(|group| set.contains(group)), self.formulas(|group| !set.contains(group)));
        assert!(symbols(&[interpolant]).is_subset(&(&symbols(&a) & &symbols(&b))), "not shared: {context}");
        let ends =
            [(BTreeSet::new(), store.truth(true)), ((0..self.groups.len()).collect(), store.truth(false))];
        let own = (set, interpolant);
        for other in ends.iter().chain(&self.answers) {
            for ((fewer, before), (more, after)) in [(other, &own), (&own, other)] {
                let mut formulas = self.formulas(|group| more.contains(group) && !fewer.contains(group));
                formulas.extend([*before, store.not(*after).unwrap()]);
                assert!(
                    !fewer.is_subset(more) || conflict(store, &formulas),
                    "{fewer:?} to {more:?}: {context}"
                );
            }
        }
        self.answers.push(own);
        Ok(interpolant)
    }

    /// Replays the resolution steps, and checks that lemmas are valid and hypotheses follow.
    fn check_proof(&mut self) {
        let (nodes, store) = (self.session.proof().unwrap(), self.session.store());
        let not = |&literal: &Term| store.not(literal).unwrap();
        let mut clauses: Vec<BTreeSet<Term>> = Vec::new();
        for node in &nodes {
            let clause = match node {
                Node::Term(term) => BTreeSet::from([*term]),
                Node::Step(Rule::Chain, children) => {
                    children[1..].chunks(2).fold(clauses[children[0]].clone(), |mut clause, step| {
                        let (pivot, mut other) =
                            (*clauses[step[0]].first().unwrap(), clauses[step[1]].clone());
                        let pivot = if other.contains(&pivot) { pivot } else { not(&pivot) };
                        assert!(other.remove(&pivot), "{}", self.description);
                        clause.remove(&not(&pivot));
                        &clause | &other
                    })
                }
                Node::Step(rule, children) => {
                    let clause: BTreeSet<Term> =
                        children.iter().flat_map(|&child| clauses[child].clone()).collect();
                    let denial: Vec<Term> = clause.iter().map(not).collect();
                    let follows = |group: &Vec<Term>| conflict(store, &[&group[..], &denial].concat());
                    let holds = conflict(store, &denial)
                        || (*rule == Rule::Hypothesis
                            && (clause.is_empty() || self.groups.iter().any(follows)));
                    assert!(holds, "{}", self.description);
                    clause
                }
            };
            clauses.push(clause);
        }
        assert!(clauses.last().unwrap().is_empty(), "{}", self.description);
    }

    /// The lemmas are valid, and refute the assertions with each atom taken for a Boolean.
    fn check_lemmas(&mut self) {
        let (lemmas, store) = (self.session.theory_lemmas().unwrap(), self.session.store());
        let all = store.and_all(lemmas).unwrap();
        assert!(conflict(store, &[store.not(all).unwrap()]), "{}", self.description);
        let whole = store.and_all(self.groups.concat().into_iter().chain([all])).unwrap();
        let atoms = post_order(&[whole]).into_iter().filter(|term| term.is_atom());
        let skeleton =
            store.substitute(whole, atoms.map(|atom| (atom, store.fresh_constant("atom", atom.sort()))));
        assert!(conflict(store, &[skeleton.unwrap()]), "{}", self.description);
    }
}

fn seeds(rounds: u64) -> std::ops::Range<u64> {
    let setting = |name: &str| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    setting("INFIMUM_SEED").map_or(0..rounds * setting("INFIMUM_ROUNDS").unwrap_or(1), |seed| seed..seed + 1)
}

/// Asks for the prefixes of the groups as they are, and then for those of another order, in any order.
/// Gives the message of each trial that could not be finished.
fn failures(logic: Logic, rounds: u64) -> Vec<(String, String)> {
    let run = |seed: u64| {
        let (mut trial, mut rng) = (Trial::random(logic, seed), Rng::with_seed(seed));
        let (mut order, mut lengths): (Vec<usize>, Vec<usize>) =
            ((0..GROUPS).collect(), (0..=GROUPS).collect());
        for _ in 0..2 {
            if let Some(message) =
                lengths.iter().find_map(|&length| trial.interpolant(&order[..length]).err())
            {
                return Some((message, trial.description));
            }
            rng.shuffle(&mut order);
            rng.shuffle(&mut lengths);
        }
        None
    };
    seeds(rounds).filter_map(run).collect()
}

macro_rules! always_interpolates {
    ($($name:ident: $logic:ident, $rounds:literal;)+) => {$(
        #[test]
        fn $name() {
            if let Some((message, trial)) = failures(Logic::$logic, $rounds).first() {
                panic!("{message}: {trial}");
            }
        }
    )+};
}

always_interpolates! {
    sequences_of_booleans: Booleans, 60;
    sequences_of_differences: Differences, 60;
    sequences_of_reals: Reals, 40;
    sequences_of_integers: Integers, 40;
    sequences_of_integers_and_reals: Mixed, 30;
    sequences_of_functions: Functions, 40;
    sequences_of_functions_of_reals: FunctionsOfReals, 30;
    sequences_of_functions_of_integers: FunctionsOfIntegers, 30;
    sequences_of_bit_vectors: BitVectors, 12;
}

#[test]
fn sequences_of_arrays_are_right_or_refused() {
    const ROUNDS: u64 = 8;
    let failures = failures(Logic::Arrays, ROUNDS);
    assert!(failures.iter().all(|(message, _)| message == "uncolorable Array proof"), "{failures:?}");
    assert!(failures.len() <= seeds(ROUNDS).count().div_ceil(2));
}

/// Long enough for facts, restarts and lemmas that return as clauses.
#[test]
fn sequences_of_a_long_search() {
    const JOBS: usize = 5;
    for scale in ["1", "2"] {
        let declarations: String = (0..JOBS).map(|job| format!("(declare-const s{job} Real)")).collect();
        let mut trial = Trial::new(&declarations, JOBS);
        for job in 0..JOBS {
            // Scaling one job's time takes the problem from the graph to the simplex.
            let start = |job: usize| format!("(* {} s{job})", if job == 0 { scale } else { "1" });
            let apart = |other: usize| {
                format!("(or (<= (+ {0} 1) {1}) (<= (+ {1} 1) {0}))", start(job), start(other))
            };
            let apart: String = (0..job).map(apart).collect();
            let formula = format!("(and (<= 0 {0}) (< {0} {1}) {apart})", start(job), JOBS - 1);
            assert_eq!(trial.assert(&formula, job), job + 1 == JOBS);
        }
        for length in 1..JOBS {
            trial.interpolant(&(0..length).collect::<Vec<usize>>()).unwrap();
        }
        trial.check_proof();
    }
}

#[test]
fn proofs_and_lemmas_hold() {
    for logic in [Logic::Booleans, Logic::Reals, Logic::Integers] {
        for seed in seeds(6) {
            let mut trial = Trial::random(logic, seed);
            trial.check_proof();
            trial.check_lemmas();
        }
    }
}
