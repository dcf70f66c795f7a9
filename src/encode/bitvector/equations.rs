//! Solves top-level equations: a new constant that an assertion sets to a term becomes that term.
//!
//! Only constants that no open scope has mentioned are solved for, so later assertions need no care. Each
//! model evaluates the terms afterwards. Formulas and one-bit vectors stand for each other here, since
//! hardware and binary front ends state their facts in bits.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::encode::Engine;
use crate::encode::translate::Meaning;
use crate::term::{Model, Op, Term, Value};

/// Breaking a cycle walks some terms again. Solving stops after this many steps for each new term.
const STEPS_PER_TERM: usize = 8;

/// What a constant is set to.
#[derive(Clone, Copy)]
pub enum Definition {
    /// A term of the same sort.
    Same(Term),
    /// Whether a formula or bit has this truth value.
    Test(Term, bool),
    Truth(bool),
}

impl Definition {
    fn term(self) -> Option<Term> {
        match self {
            Self::Same(term) | Self::Test(term, _) => Some(term),
            Self::Truth(_) => None,
        }
    }
}

#[derive(Clone, Default)]
pub struct Solved {
    pub definitions: FxHashMap<Term, Definition>,
    /// The solved constants, each after those in its definition.
    order: Vec<Term>,
}

impl Solved {
    /// Terms must be forgotten latest first.
    pub fn forget(&mut self, term: Term) {
        if self.order.pop_if(|latest| *latest == term).is_some() {
            self.definitions.remove(&term);
        }
    }

    /// Adds the solved constants to a model of everything else.
    pub fn extend_model(&self, model: &mut Model) {
        for &constant in &self.order {
            let of_truth = |truth: bool| Value::nth(constant.sort(), u32::from(truth));
            let value = match self.definitions[&constant] {
                Definition::Same(term) => model.evaluate(term),
                Definition::Test(term, truth) => model
                    .evaluate(term)
                    .map(|value| of_truth(value == Value::nth(term.sort(), u32::from(truth)))),
                Definition::Truth(truth) => Ok(of_truth(truth)),
            };
            if let (Some(symbol), Ok(value)) = (constant.symbol(), value) {
                model.set_unread_constant(symbol, value);
            }
        }
    }
}

fn as_bit(term: Term) -> Option<bool> {
    term.as_number().filter(|_| term.sort().bv_width() == Some(1)).map(|value| value.is_one())
}

/// Strips negations and conversions from a formula or bit that has the value `truth`.
fn peel(mut term: Term, mut truth: bool) -> (Term, bool) {
    loop {
        let inner = match (term.op(), term.args()) {
            (Op::Not | Op::BvNot, &[a]) => Some((a, false)),
            (Op::Eq | Op::BvComp, &[a, b]) => as_bit(a).map(|bit| (b, bit)).or(as_bit(b).map(|bit| (a, bit))),
            (Op::Ite, &[condition, then, otherwise]) if as_bit(otherwise).is_some() && then != otherwise => {
                as_bit(then).map(|bit| (condition, bit))
            }
            _ => None,
        };
        let Some((inner, agrees)) = inner else { return (term, truth) };
        (term, truth) = (inner, truth == agrees);
    }
}

/// Each side of an equation or its negation in terms of the other. The younger comes first, so that a chain
/// of constants has no cycle.
fn solutions(a: Term, b: Term, truth: bool) -> impl Iterator<Item = (Term, Definition)> {
    let is_bit = a.sort().is_bool() || a.sort().bv_width() == Some(1);
    [(a.max(b), a.min(b)), (a.min(b), a.max(b))].into_iter().filter_map(move |(side, other)| {
        if !is_bit {
            return truth.then_some((side, Definition::Same(other)));
        }
        let (side, truth) = peel(side, truth);
        Some((side, Definition::Test(other, truth)))
    })
}

enum Visit {
    Enter(Term),
    Leave(Term),
}

impl Engine {
    /// Solves what `roots` say of the constants among `new_terms`. Gives those terms in an order that has
    /// each after its arguments or its definition.
    pub(in crate::encode) fn solve_word_equations(
        &mut self,
        roots: &[Term],
        new_terms: Vec<Term>,
    ) -> Vec<Term> {
        if !new_terms.iter().any(|term| term.sort().bv_width().is_some()) {
            return new_terms;
        }
        let mut candidates = self.find_definitions(roots);
        let order = self.order_by_definitions(&new_terms, &mut candidates);
        for &constant in &order {
            if let Some(definition) = candidates.remove(&constant) {
                self.bit_vectors.solved.definitions.insert(constant, definition);
                self.bit_vectors.solved.order.push(constant);
            }
        }
        order
    }

    fn is_pending(&self, term: Term) -> bool {
        matches!(self.translation.meanings.get(&term), Some(Meaning::Pending(_)))
    }

    /// At most one definition for each new constant. They may form cycles.
    fn find_definitions(&self, roots: &[Term]) -> FxHashMap<Term, Definition> {
        let (mut definitions, mut seen) = (FxHashMap::default(), FxHashSet::default());
        let mut facts: Vec<(Term, bool)> = roots.iter().rev().map(|&root| (root, true)).collect();
        // These wait, since an equation makes the better definition, and leads to further facts.
        let mut literals: Vec<(Term, bool)> = Vec::new();
        while !(facts.is_empty() && literals.is_empty()) {
            while let Some((fact, truth)) = facts.pop() {
                if !seen.insert(fact) {
                    continue;
                }
                let (fact, truth) = peel(fact, truth);
                match (fact.op(), fact.args(), truth) {
                    (Op::And | Op::BvAnd, &[a, b], true) | (Op::Or | Op::BvOr, &[a, b], false) => {
                        facts.extend([(b, truth), (a, truth)])
                    }
                    (Op::Iff | Op::Eq | Op::BvComp, &[a, b], _) => {
                        let mut solutions = solutions(a, b, truth);
                        definitions.extend(
                            solutions.find(|found| {
                                self.is_solvable(found.0) && !definitions.contains_key(&found.0)
                            }),
                        );
                    }
                    _ if self.is_solvable(fact) => literals.push((fact, truth)),
                    _ => {}
                }
            }
            for (constant, truth) in literals.drain(..) {
                if let Definition::Test(term, agrees) =
                    *definitions.entry(constant).or_insert(Definition::Truth(truth))
                {
                    facts.push((term, truth == agrees));
                }
            }
        }
        definitions
    }

    fn is_solvable(&self, term: Term) -> bool {
        let sort = term.sort();
        term.is_constant()
            && (sort.is_bool() || sort.bv_width().is_some() || sort.as_array().is_some())
            && self.is_pending(term)
    }

    /// A depth-first walk that drops the innermost definition of each cycle that it meets.
    fn order_by_definitions(
        &self,
        terms: &[Term],
        definitions: &mut FxHashMap<Term, Definition>,
    ) -> Vec<Term> {
        let mut order = Vec::with_capacity(terms.len());
        let mut is_done: FxHashMap<Term, bool> = FxHashMap::default();
        let mut stack: Vec<Visit> = terms.iter().rev().map(|&term| Visit::Enter(term)).collect();
        let mut steps_left = STEPS_PER_TERM * terms.len();
        while let Some(visit) = stack.pop() {
            match visit {
                Visit::Leave(term) => {
                    is_done.insert(term, true);
                    order.push(term);
                }
                Visit::Enter(term) if !self.is_pending(term) => {}
                Visit::Enter(term) => match is_done.get(&term) {
                    Some(true) => {}
                    Some(false) => loop {
                        let Visit::Leave(open) = stack.pop().expect("a cycle has a definition") else {
                            continue;
                        };
                        is_done.remove(&open);
                        if definitions.remove(&open).is_some() {
                            stack.push(Visit::Enter(open));
                            break;
                        }
                    },
                    None => {
                        is_done.insert(term, false);
                        stack.push(Visit::Leave(term));
                        stack.extend(term.args().iter().rev().map(|&argument| Visit::Enter(argument)));
                        steps_left = steps_left.saturating_sub(1);
                        if steps_left == 0 {
                            definitions.remove(&term);
                        }
                        stack.extend(definitions.get(&term).and_then(|found| found.term()).map(Visit::Enter));
                    }
                },
            }
        }
        order
    }
}
