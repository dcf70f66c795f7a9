//! The symbols that two formulas share. A term is *shared* if it holds no others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::linear::Linear;
use crate::term::{Phase, Step, Symbol, Term, post_order, walk};

pub struct Vocabulary {
    symbols: FxHashSet<Symbol>,
    known: FxHashMap<Term, bool>,
}

impl Vocabulary {
    pub fn shared_by(left: Term, right: Term) -> Self {
        let [left, right]: [FxHashSet<Symbol>; 2] = [left, right]
            .map(|formula| post_order(&[formula]).into_iter().filter_map(Term::symbol).collect());
        Self { symbols: &left & &right, known: FxHashMap::default() }
    }

    /// The symbols of a formula, except those of some constants.
    pub fn all_but(formula: Term, constants: &[Term]) -> Self {
        let mut vocabulary = Self::shared_by(formula, formula);
        for symbol in constants.iter().filter_map(|constant| constant.symbol()) {
            vocabulary.symbols.remove(&symbol);
        }
        vocabulary
    }

    /// Whether the root of the term is built in or a shared symbol.
    pub fn has_operator(&self, term: Term) -> bool {
        term.symbol().is_none_or(|symbol| self.symbols.contains(&symbol))
    }

    pub fn has(&mut self, root: Term) -> bool {
        if let Some(&known) = self.known.get(&root) {
            return known;
        }
        walk(&[root], |term, phase| {
            if phase == Phase::After {
                let is_shared = self.has_operator(term) && term.args().iter().all(|arg| self.known[arg]);
                self.known.insert(term, is_shared);
            }
            if self.known.contains_key(&term) { Step::Skip } else { Step::Continue }
        });
        self.known[&root]
    }

    /// The leaves of a sum that are not shared.
    pub fn locals(&mut self, sum: &Linear) -> Vec<Term> {
        sum.leaves().filter(|&leaf| !self.has(leaf)).collect()
    }
}
