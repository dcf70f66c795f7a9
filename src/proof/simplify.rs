//! Equivalent formulas: in negation normal form, with simpler connectives, or without redundant parts.
//!
//! Each takes a shared subformula once, so none unfolds a graph into a tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Work;
use super::formula::Formulas;
use super::oracle::Oracle;
use crate::error::Result;
use crate::term::{Op, Phase, Step, Store, Term, post_order, walk};

/// The distinct operands of nested applications of `op`, from left to right. Only those for which `opens`
/// holds are taken apart.
pub(super) fn operands(root: Term, op: Op, opens: impl Fn(Term) -> bool) -> Vec<Term> {
    let mut operands: Vec<Term> = Vec::new();
    walk(&[root], |term, _| {
        if term.op() == op && opens(term) {
            return Step::Continue;
        }
        operands.push(term);
        Step::Skip
    });
    operands
}

fn is_connective(term: Term) -> bool {
    matches!(term.op(), Op::Not | Op::And | Op::Or | Op::Iff)
}

/// The connectives at the top of a formula and their operands, each after its own.
fn boolean_structure(root: Term) -> Vec<Term> {
    let mut order: Vec<Term> = Vec::new();
    walk(&[root], |term, phase| {
        if phase == Phase::Before && is_connective(term) {
            return Step::Continue;
        }
        order.push(term);
        Step::Skip
    });
    order
}

/// With only `and`, `or` and quantifiers above the literals.
pub fn negation_normal_form(root: Term, store: &Store) -> Result<Term> {
    let mut images: FxHashMap<(Term, bool), Term> = FxHashMap::default();
    let mut stack: Vec<(Term, bool)> = vec![(root, true)];
    while let Some(goal @ (term, positive)) = stack.pop() {
        let parts: Vec<(Term, bool)> = match (term.op(), term.args()) {
            _ if images.contains_key(&goal) => continue,
            (Op::Not, &[a]) => vec![(a, !positive)],
            (Op::And | Op::Or, &[a, b]) => vec![(a, positive), (b, positive)],
            (Op::Iff, &[a, b]) => vec![(a, false), (b, positive), (a, true), (b, !positive)],
            (Op::Forall | Op::Exists, &[_, body]) => vec![(body, positive)],
            _ => Vec::new(),
        };
        let known: Option<Vec<Term>> = parts.iter().map(|part| images.get(part).copied()).collect();
        let Some(known) = known else {
            stack.extend([goal].into_iter().chain(parts));
            continue;
        };
        let image = match (term.op(), &known[..]) {
            (Op::Not, &[a]) => a,
            (op, &[a, b]) if (op == Op::And) == positive => store.and(a, b)?,
            (_, &[a, b]) => store.or(a, b)?,
            (_, &[a, b, c, d]) => store.and(store.or(a, b)?, store.or(c, d)?)?,
            (op, &[body]) => {
                let quantifier = if (op == Op::Forall) == positive { Op::Forall } else { Op::Exists };
                store.apply(quantifier, &[term.args()[0], body])?
            }
            _ if positive => term,
            _ => store.not(term)?,
        };
        images.insert(goal, image);
    }
    Ok(images[&(root, true)])
}

/// Flattens junctions, and drops the operands that a sibling absorbs or refutes. It searches nothing, and
/// the result has no more subterms than the formula.
pub fn simplify_connectives(root: Term, store: &Store) -> Result<Term> {
    let mut formulas = Formulas::new();
    let mut shorter = |term: Term| -> Result<Term> {
        let formula = formulas.import(term);
        formulas.to_term(formula, store)
    };
    let mut images: FxHashMap<Term, Term> = FxHashMap::default();
    for term in boolean_structure(root) {
        let image = match (term.op(), term.args()) {
            (Op::Iff, &[a, b]) => store.iff(shorter(images[&a])?, shorter(images[&b])?)?,
            (_, args) if is_connective(term) => {
                store.rebuild(term, &args.iter().map(|arg| images[arg]).collect::<Vec<Term>>())?
            }
            _ => term,
        };
        images.insert(term, image);
    }
    let result = shorter(images[&root])?;
    Ok(if post_order(&[result]).len() <= post_order(&[root]).len() { result } else { root })
}

/// A junction whose operands are being simplified, each assuming what the others leave to it.
struct Junction {
    is_conjunction: bool,
    is_negated: bool,
    done: Vec<Term>,
    /// In reverse order.
    waiting: Vec<Term>,
}

/// Replaces each subformula that its context decides by its value (Dillig, Dillig and Aiken, 2010).
/// The inside of one that occurs twice, or under `iff`, is simplified without a context.
pub fn remove_redundancy(root: Term, work: &mut Work<'_>) -> Result<Term> {
    let (store, order) = (work.store, boolean_structure(root));
    let (mut used, mut apart): (FxHashSet<Term>, FxHashSet<Term>) = Default::default();
    apart.insert(root);
    for &parent in order.iter().filter(|&&term| is_connective(term)) {
        apart.extend(parent.args().iter().filter(|&&arg| !used.insert(arg) || parent.op() == Op::Iff));
    }
    let mut pruner =
        Pruner { oracle: Oracle::new(&[], work)?, images: FxHashMap::default(), open: Vec::new() };
    for term in order {
        if let (Op::Iff, &[a, b]) = (term.op(), term.args()) {
            pruner.images.insert(term, store.iff(pruner.images[&a], pruner.images[&b])?);
        }
        if apart.contains(&term) {
            let image = pruner.prune(term, work)?;
            pruner.images.insert(term, image);
        }
    }
    Ok(pruner.images[&root])
}

struct Pruner {
    oracle: Oracle,
    /// Of the subformulas that were simplified apart. They are not taken apart again.
    images: FxHashMap<Term, Term>,
    /// The junctions around the current subformula, outermost first.
    open: Vec<Junction>,
}

impl Pruner {
    fn prune(&mut self, root: Term, work: &mut Work<'_>) -> Result<Term> {
        let store = work.store;
        let mut result = self.enter(root, work)?;
        while let Some(junction) = self.open.last_mut() {
            junction.done.extend(result);
            if let Some(operand) = junction.waiting.pop() {
                result = self.enter(operand, work)?;
                continue;
            }
            let join = if junction.is_conjunction { Store::and } else { Store::or };
            let neutral = store.truth(junction.is_conjunction);
            let joined = junction.done.iter().try_fold(neutral, |all, &operand| join(store, all, operand))?;
            result = Some(if junction.is_negated { store.not(joined)? } else { joined });
            self.open.pop();
        }
        Ok(result.unwrap_or(root))
    }

    /// Gives the simplified subformula, or else opens a junction.
    fn enter(&mut self, formula: Term, work: &mut Work<'_>) -> Result<Option<Term>> {
        let store = work.store;
        if let Some(value) = self.forced_value(formula, work)? {
            return Ok(Some(store.truth(value)));
        }
        let is_negated = formula.op() == Op::Not && !self.images.contains_key(&formula);
        let inner = if is_negated { formula.args()[0] } else { formula };
        match (self.images.get(&inner), inner.op()) {
            (Some(&image), _) => Ok(Some(if is_negated { store.not(image)? } else { image })),
            (None, op @ (Op::And | Op::Or)) => {
                let mut waiting = operands(inner, op, |term| !self.images.contains_key(&term));
                waiting.reverse();
                self.open.push(Junction {
                    is_conjunction: op == Op::And,
                    is_negated,
                    done: Vec::new(),
                    waiting,
                });
                Ok(None)
            }
            _ => Ok(Some(formula)),
        }
    }

    /// The value that the formula has wherever it matters to the open junctions, if there is just one.
    fn forced_value(&mut self, formula: Term, work: &mut Work<'_>) -> Result<Option<bool>> {
        work.poll()?;
        let mut context: Vec<Term> = Vec::new();
        for junction in &self.open {
            for &sibling in junction.done.iter().chain(&junction.waiting) {
                context.push(if junction.is_conjunction { sibling } else { work.store.not(sibling)? });
            }
        }
        for (value, opposite) in [(true, work.store.not(formula)?), (false, formula)] {
            if self.oracle.core(&[&context[..], &[opposite]].concat(), work)?.is_some() {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }
}
