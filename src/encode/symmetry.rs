//! Breaks the symmetry among interchangeable constants (Déharbe, Fontaine, Merz and Woltzenlogel
//! Paleo, 2011).
//!
//! Suppose that every permutation of some constants leaves the formulas as they are, and that a term
//! must equal one of those constants. Then it may as well equal one that is singled out already, or
//! one chosen further constant. This keeps satisfiability but loses models, so the clauses go into a
//! scope of their own and serve one check only.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Engine;
use super::circuit::Signal;
use crate::term::{Op, SortKind, SymbolKind, Term, post_order};

/// Flattening gives up after this many steps for each term.
const STEPS_PER_TERM: usize = 32;

/// Only this many sets of constants are tested, those that most terms range over.
const SETS_TESTED: usize = 4;

/// A subset of the constants under test.
type Mask = u64;

/// The formulas, with nested conjunctions and disjunctions flattened. Operands come first.
struct Flat {
    terms: Vec<(Term, Vec<usize>)>,
    positions: FxHashMap<Term, usize>,
    conjuncts: Vec<usize>,
}

/// Numbers terms so that those that differ only in the order of commuting operands get one number.
#[derive(Default)]
struct Numbering {
    known: FxHashMap<(u32, SmallVec<[u64; 4]>), u64>,
}

/// What lies below nested applications of `op`.
fn operands(roots: &[Term], op: Op, budget: &mut usize) -> Option<Vec<Term>> {
    let (mut found, mut stack, mut seen) = (Vec::new(), roots.to_vec(), FxHashSet::default());
    while let Some(term) = stack.pop() {
        *budget = budget.checked_sub(1)?;
        if term.op() != op {
            found.push(term);
        } else if seen.insert(term) {
            stack.extend(term.args());
        }
    }
    Some(found)
}

fn is_free_constant(term: Term) -> bool {
    let is_free = term.symbol().is_some_and(|symbol| !matches!(symbol.kind(), SymbolKind::Element(_)));
    is_free && term.args().is_empty() && matches!(term.sort().kind(), SortKind::Uninterpreted { .. })
}

/// The term and the constants, if the formula says that the first is one of the second.
fn as_range(formula: Term, budget: &mut usize) -> Option<(Term, Vec<Term>)> {
    let cases = operands(&[formula], Op::Or, budget)?;
    let other_side = |case: &Term, term: Term| match (case.op(), case.args()) {
        (Op::Eq, &[a, b]) if a == term || b == term => Some(if a == term { b } else { a }),
        _ => None,
    };
    cases[0].args().iter().find_map(|&term| {
        let sides = cases.iter().map(|case| other_side(case, term).filter(|&side| is_free_constant(side)));
        let mut constants: Vec<Term> = sides.collect::<Option<_>>()?;
        constants.sort_unstable();
        constants.dedup();
        (2..=Mask::BITS as usize).contains(&constants.len()).then_some((term, constants))
    })
}

impl Flat {
    fn new(conjuncts: &[Term], mut budget: usize) -> Option<Self> {
        let (mut found, mut stack) = (BTreeMap::<Term, Vec<Term>>::new(), conjuncts.to_vec());
        while let Some(term) = stack.pop() {
            if let Entry::Vacant(entry) = found.entry(term) {
                stack.extend(&*entry.insert(match term.op() {
                    Op::And | Op::Or => operands(&[term], term.op(), &mut budget)?,
                    _ => term.args().to_vec(),
                }));
            }
        }
        let positions: FxHashMap<Term, usize> = found.keys().copied().zip(0..).collect();
        let locate = |terms: &[Term]| terms.iter().map(|term| positions[term]).collect::<Vec<usize>>();
        let terms = found.iter().map(|(&term, operands)| (term, locate(operands))).collect();
        Some(Self { terms, conjuncts: locate(conjuncts), positions })
    }

    /// The numbers of the conjuncts, as a set, once each constant is replaced by its image.
    fn image(&self, constants: &[Term], images: &[Term], numbering: &mut Numbering) -> Vec<u64> {
        let mut numbers: Vec<u64> = Vec::with_capacity(self.terms.len());
        for (term, operands) in &self.terms {
            if operands.is_empty() {
                numbers.push(constants.binary_search(term).map_or(*term, |at| images[at]).id().into());
                continue;
            }
            let mut key: SmallVec<[u64; 4]> = operands.iter().map(|&operand| numbers[operand]).collect();
            if matches!(term.op(), Op::And | Op::Or | Op::Eq | Op::Iff) {
                key.sort_unstable();
                key.dedup();
            }
            let next = (1 << u32::BITS) + numbering.known.len() as u64;
            numbers.push(*numbering.known.entry((term.decl().id(), key)).or_insert(next));
        }
        let mut conjuncts: Vec<u64> = self.conjuncts.iter().map(|&conjunct| numbers[conjunct]).collect();
        conjuncts.sort_unstable();
        conjuncts.dedup();
        conjuncts
    }

    /// One swap and one rotation generate all permutations.
    fn is_symmetric(&self, constants: &[Term]) -> bool {
        let (mut swapped, mut rotated) = (constants.to_vec(), constants.to_vec());
        swapped.swap(0, 1);
        rotated.rotate_left(1);
        let mut numbering = Numbering::default();
        let original = self.image(constants, constants, &mut numbering);
        [swapped, rotated].iter().all(|images| self.image(constants, images, &mut numbering) == original)
    }

    /// For each term, the constants in it and how many terms it is an operand of.
    fn survey(&self, constants: &[Term]) -> Vec<(Mask, usize)> {
        let mut survey: Vec<(Mask, usize)> = Vec::with_capacity(self.terms.len());
        for (term, operands) in &self.terms {
            let own = constants.binary_search(term).map_or(0, |position| 1 << position);
            survey.push((operands.iter().fold(own, |mask, &operand| mask | survey[operand].0), 0));
            operands.iter().for_each(|&operand| survey[operand].1 += 1);
        }
        survey
    }
}

/// Pairs of a term and the constants to which it may be confined, all at once.
fn confinements(formulas: &[Term]) -> Option<Vec<(Term, Vec<Term>)>> {
    let conjuncts = operands(formulas, Op::And, &mut { usize::MAX })?;
    let mut budget = STEPS_PER_TERM * post_order(formulas).len();
    let mut ranges: BTreeMap<Vec<Term>, Vec<Term>> = BTreeMap::new();
    for &conjunct in conjuncts.iter().filter(|conjunct| conjunct.op() == Op::Or) {
        if let Some((term, constants)) = as_range(conjunct, &mut budget) {
            ranges.entry(constants).or_default().push(term);
        }
    }
    let mut ranges: Vec<(Vec<Term>, Vec<Term>)> = ranges.into_iter().collect();
    ranges.sort_by_key(|range| Reverse(range.1.len()));
    let flat = (!ranges.is_empty()).then(|| Flat::new(&conjuncts, budget))??;

    let mut confined: Vec<(Term, Vec<Term>)> = Vec::new();
    for (constants, mut terms) in
        ranges.into_iter().take(SETS_TESTED).filter(|range| flat.is_symmetric(&range.0))
    {
        let survey = flat.survey(&constants);
        let about = |term: &Term| survey[flat.positions[term]];
        let mentioned = confined.iter().flat_map(|(term, range)| range.iter().chain([term]));
        let mut used: Mask = mentioned.fold(0, |mask, term| mask | about(term).0);
        let cost =
            |term: &Term, used: Mask| ((about(term).0 & !used).count_ones(), Reverse(about(term).1), *term);
        while let Some(term) = terms.iter().copied().min_by_key(|term| cost(term, used)) {
            terms.retain(|&other| other != term);
            used |= about(&term).0;
            if used.count_ones() as usize + 1 >= constants.len() {
                break;
            }
            used |= 1 << used.trailing_ones();
            let range = constants.iter().enumerate().filter(|(position, _)| used >> position & 1 == 1);
            confined.push((term, range.map(|(_, &constant)| constant).collect()));
        }
    }
    Some(confined)
}

impl Engine {
    /// For a check of just these asserted formulas that asks only whether they have a model. It may open a
    /// scope. It costs as much as encoding them did, so it runs only before the engine's first search.
    pub fn break_symmetries(&mut self, formulas: &[Term]) {
        if !self.options.symmetry_breaking
            || self.theories.graph.is_empty()
            || self.sat.statistics.propagations > 0
        {
            return;
        }
        let Some(confined) = confinements(formulas).filter(|confined| !confined.is_empty()) else { return };
        self.push();
        for (term, range) in confined {
            let cases: Vec<Signal> =
                range.iter().map(|&constant| self.interpret_equality(term, constant)).collect();
            self.assert_any(&cases);
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use crate::options::Options;
    use crate::solver::{Answer, Session};
    use crate::term::{Store, Term};

    /// A random law of a unary function over a few constants, stated for all of their permutations or,
    /// which spoils the symmetry, for all but some.
    fn problem(store: &Store, rng: &mut Rng) -> crate::error::Result<Vec<Term>> {
        let sort = store.uninterpreted_sort(b"U");
        let function = store.declare(b"f", store.function_sort(&[sort], sort)?)?;
        let constants: Vec<Term> = (0..rng.usize(3..6)).map(|_| store.fresh_constant("c", sort)).collect();
        let extra = store.fresh_constant("x", sort);
        let any = |cases: Vec<Term>| cases.into_iter().try_fold(store.truth(false), |a, b| store.or(a, b));
        let mut formulas = Vec::new();
        for &argument in constants.iter().chain([&extra]) {
            let term = if argument == extra { extra } else { store.call(function, &[argument])? };
            formulas.push(any(constants
                .iter()
                .map(|&constant| store.eq(term, constant))
                .collect::<Result<_, _>>()?)?);
        }
        let side = |rng: &mut Rng| (rng.usize(..3), rng.usize(..3));
        let literal = |rng: &mut Rng| ([side(rng), side(rng)], rng.bool());
        let mut laws: Vec<Vec<_>> = (0..3).map(|_| (0..2).map(|_| literal(rng)).collect()).collect();
        laws.push(vec![([(0, 0), (1, 0)], false)]);
        let has_gaps = rng.bool();
        for (&a, &b) in
            constants.iter().flat_map(|a| constants.iter().map(move |b| (a, b))).filter(|(a, b)| a != b)
        {
            for law in laws.iter().filter(|_| !has_gaps || rng.u32(..4) > 0) {
                let term = |(leaf, depth): (usize, usize)| {
                    (0..depth).try_fold([a, b, extra][leaf], |inner, _| store.call(function, &[inner]))
                };
                let cases = law.iter().map(|&([left, right], holds)| {
                    store.iff(store.eq(term(left)?, term(right)?)?, store.truth(holds))
                });
                formulas.push(any(cases.collect::<Result<_, _>>()?)?);
            }
        }
        // Asked in a second check, when the clauses of the first must be gone.
        formulas.push(store.eq(extra, constants[constants.len() - 1])?);
        Ok(formulas)
    }

    #[test]
    fn breaking_symmetries_changes_no_answer() {
        let (mut broken, mut satisfiable) = (0, 0);
        for seed in 0..400 {
            let store = Store::new();
            let formulas = problem(&store, &mut Rng::with_seed(seed)).unwrap();
            let (&later, first) = formulas.split_last().unwrap();
            broken += usize::from(super::confinements(first).is_some_and(|confined| !confined.is_empty()));
            let [with, without] = [true, false].map(|symmetry_breaking| {
                let options = Options { symmetry_breaking, check_models: true, ..Options::default() };
                let mut session = Session::new(store.clone(), options);
                [first, &[later]].map(|batch| {
                    batch.iter().for_each(|&formula| session.assert(formula).unwrap());
                    session.check(&[], &mut ()).unwrap()
                })
            });
            assert_eq!(with, without, "seed {seed}");
            satisfiable += usize::from(with[0] == Answer::Sat);
        }
        assert!(
            broken > 100 && (50..350).contains(&satisfiable),
            "{broken} broken, {satisfiable} satisfiable"
        );
    }
}
