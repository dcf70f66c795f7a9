//! The proof and its lemmas in the problem's own terms, with no fresh constant left.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Proof, literal_term};
use crate::error::Result;
use crate::index::{Id, IdVec};
use crate::sat::{EntryId, Lit, Source};
use crate::term::{Op, Store, Term, post_order};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// A clause of the input. The children are its literals.
    Hypothesis,
    /// A valid clause. The children are its literals.
    Lemma,
    /// The children are a clause, then in turn a pivot and the clause to resolve with on it.
    Chain,
}

/// A node of a proof. Children come before their parents in a list, and are named by their positions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Term(Term),
    Step(Rule, Vec<usize>),
}

/// The proof that these formulas need none, if they give one term two values and so simplify to false.
pub fn trivial_refutation(formulas: &[Term]) -> Option<Vec<Node>> {
    let mut values: FxHashMap<Term, Term> = FxHashMap::default();
    let clashes = formulas.iter().any(|formula| match (formula.op(), formula.args()) {
        (Op::Eq, &[term, value]) | (Op::Eq, &[value, term]) if value.is_literal() => {
            *values.entry(term).or_insert(value) != value
        }
        (op, _) => op == Op::False,
    });
    clashes.then(|| vec![Node::Step(Rule::Hypothesis, Vec::new()), Node::Step(Rule::Chain, vec![0])])
}

impl Proof {
    /// Puts back what the fresh constants stand for.
    fn restore(&self, terms: &[Term], store: &Store) -> Result<Vec<Term>> {
        let mut images = self.purifier.originals.clone();
        for term in post_order(terms) {
            if !images.contains_key(&term) {
                let args: Vec<Term> = term.args().iter().map(|arg| images[arg]).collect();
                images.insert(term, store.rebuild(term, &args)?);
            }
        }
        Ok(terms.iter().map(|term| images[term]).collect())
    }

    /// The refutation, which ends with a chain that derives the empty clause.
    pub fn nodes(&self, store: &Store) -> Result<Vec<Node>> {
        let root = self.resolution.root()?;
        let atoms =
            self.restore(&self.meanings.iter().map(|meaning| meaning.formula).collect::<Vec<Term>>(), store)?;
        let mut nodes: Vec<Node> = Vec::new();
        let mut leaves: FxHashMap<Term, usize> = FxHashMap::default();
        let mut leaf = |lit: Lit, is_pivot: bool, nodes: &mut Vec<Node>| -> Result<usize> {
            let formula = atoms[lit.var().index()];
            let negates = if is_pivot { formula.op() == Op::Not } else { !lit.is_positive() };
            Ok(*leaves.entry(if negates { store.not(formula)? } else { formula }).or_insert_with_key(
                |&term| {
                    nodes.push(Node::Term(term));
                    nodes.len() - 1
                },
            ))
        };
        let mut positions: IdVec<EntryId, usize> = IdVec::filled(0, self.resolution.entries.len());
        for &id in &self.resolution.used {
            let (entry, mut children) = (&self.resolution.entries[id], Vec::new());
            let rule = if let Source::Chain(first, steps) = &entry.source {
                children.push(positions[*first]);
                for &(pivot, other) in steps {
                    children.extend([leaf(pivot, true, &mut nodes)?, positions[other]]);
                }
                Rule::Chain
            } else {
                for &lit in entry.lits.iter() {
                    children.push(leaf(lit, false, &mut nodes)?);
                }
                if matches!(entry.source, Source::Lemma) { Rule::Lemma } else { Rule::Hypothesis }
            };
            positions[id] = nodes.len();
            nodes.push(Node::Step(rule, children));
        }
        if !matches!(nodes[positions[root]], Node::Step(Rule::Chain, _)) {
            nodes.push(Node::Step(Rule::Chain, vec![positions[root]]));
        }
        Ok(nodes)
    }

    /// Valid formulas: the lemmas of the whole search, and what ties their atoms to those of the problem.
    /// If there is a refutation, they and the problem conflict even with all atoms taken for Booleans.
    pub fn lemmas(&self, store: &Store) -> Result<Vec<Term>> {
        let mut lemmas: Vec<Term> = self.purifier.definitions.clone();
        for entry in self.resolution.entries.iter().filter(|entry| matches!(entry.source, Source::Lemma)) {
            let add = |clause: Term, &lit: &Lit| store.or(clause, literal_term(&self.meanings, lit, store)?);
            lemmas.push(entry.lits.iter().try_fold(store.truth(false), add)?);
        }
        for (atom, literals) in &self.purifier.restated {
            let mut converse = *atom;
            for &literal in literals {
                lemmas.push(store.implies(*atom, literal)?);
                converse = store.implies(literal, converse)?;
            }
            lemmas.push(converse);
        }
        let mut seen: FxHashSet<Term> = [store.truth(true)].into_iter().collect();
        Ok(self.restore(&lemmas, store)?.into_iter().filter(|&lemma| seen.insert(lemma)).collect())
    }
}
