//! Inlines the definitions that a formula's top-level conjuncts give, in time linear in its graph.
//!
//! A definition `x = t` is taken only if `x` occurs neither in `t` nor in a definition taken before. That
//! rules out cycles, and lets one bottom-up pass over the definitions, then the formula, do all the work.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Result;
use crate::term::{Op, Phase, Step, Store, Term, post_order, walk};

/// The result is satisfiable exactly when `formula` is, and allows the same values of the `protected` terms.
pub(super) fn inline_definitions(store: &Store, formula: Term, protected: &[Term]) -> Result<Term> {
    // Moving a term under a quantifier could capture its variables.
    if post_order(&[formula]).iter().any(|term| term.is_variable()) {
        return Ok(formula);
    }
    let mut kept: FxHashSet<Term> = post_order(protected).into_iter().collect();
    let mut definitions: FxHashMap<Term, Term> = FxHashMap::default();
    let mut roots = Vec::new();
    for (constant, value) in candidates(store, formula) {
        if !constant.is_constant() || !constant.sort().accepts(value.sort()) || kept.contains(&constant) {
            continue;
        }
        let mut pending = vec![value];
        while let Some(term) = pending.pop() {
            if kept.insert(term) {
                pending.extend(term.args());
            }
        }
        if kept.insert(constant) {
            definitions.insert(constant, value);
            roots.push(value);
        }
    }
    roots.push(formula);

    let mut images: FxHashMap<Term, Term> = FxHashMap::default();
    for term in post_order(&roots) {
        let image = match definitions.get(&term) {
            Some(value) => images[value],
            None => store.rebuild(term, &term.args().iter().map(|arg| images[arg]).collect::<Vec<_>>())?,
        };
        images.insert(term, image);
    }
    Ok(images[&formula])
}

/// Pairs of terms that the conjuncts of `formula` make equal.
fn candidates(store: &Store, formula: Term) -> Vec<(Term, Term)> {
    let mut pairs = Vec::new();
    walk(&[formula], |term, phase| {
        match (term.op(), term.args()) {
            (Op::And, _) => return Step::Continue,
            (Op::Eq | Op::Iff, &[a, b]) => pairs.extend([(a, b), (b, a)]),
            (Op::Not, &[atom]) => pairs.push((atom, store.truth(false))),
            _ => pairs.push((term, store.truth(true))),
        }
        debug_assert_eq!(phase, Phase::Before);
        Step::Skip
    });
    pairs
}
