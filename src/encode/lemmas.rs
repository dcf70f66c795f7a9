//! Turns the theories' lemmas into clauses, and ties equality atoms to the values of their sides.
//!
//! A lemma's clause is written once and holds for good, but its literals are required each time that
//! it is asked for, since the scope that first needed them may have closed.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::circuit::{GateId, Signal};
use super::linear::Relation;
use super::{Encoded, Engine};
use crate::sat::{Lit, Monitor};
use crate::term::{Sort, Value};
use crate::theory::combination::{Head, Lemma};
use crate::theory::euf::Node;

/// What an equality atom means outside the e-graph.
#[derive(Clone)]
struct Tie {
    same_value: Signal,
    /// Whether the positive and the negative literal take their meaning as soon as they are required.
    is_eager: [bool; 2],
    written: [bool; 2],
}

#[derive(Clone, Default)]
pub struct Lemmas {
    ties: FxHashMap<GateId, Tie>,
    written: FxHashSet<SmallVec<[Lit; 2]>>,
    /// For two arrays, an index at which they differ if they do.
    witnesses: FxHashMap<Signal, Node>,
}

impl Engine {
    /// Adds the lemmas that the theories have asked for.
    pub(super) fn add_lemmas(&mut self) {
        for lemma in self.theories.take_lemmas() {
            self.add_lemma(lemma);
        }
        self.emit_pending(&mut ()).expect("nothing interrupts");
    }

    fn add_lemma(&mut self, lemma: Lemma) {
        match lemma {
            Lemma::Atom(a, b) => drop(self.require_atom(a, b)),
            Lemma::Agree(a, b) => {
                let (atom, _) = self.require_atom(a, b);
                self.tie(a, b, atom);
            }
            Lemma::Split(a, b) => self.split(a, b),
            Lemma::Cases(node) => {
                let cases: Vec<Signal> = (self.all_values(self.theories.terms.shape(node).sort).into_iter())
                    .map(|value| self.equal(node, value))
                    .collect();
                self.add_valid_clause(&cases);
            }
            Lemma::Read { array, index } => self.read_through(array, index),
            Lemma::ReadAll(array) => {
                let (sort, _) = self.theories.terms.shape(array).sort.as_array().expect("an array");
                self.all_values(sort).into_iter().for_each(|index| self.read_through(array, index));
            }
            Lemma::Implication { premises, conclusion: [a, b] } => {
                let mut clause: Vec<Signal> = premises.into_iter().map(|[a, b]| !self.equal(a, b)).collect();
                if self.theories.graph.var_of(a).is_none() || self.theories.graph.var_of(b).is_none() {
                    clause.push(self.equal(a, b));
                    return self.add_valid_clause(&clause);
                }
                let (a, b) = (self.circuit.holds(a), self.circuit.holds(b));
                for implication in [[!a, b], [a, !b]] {
                    self.add_valid_clause(&[&clause[..], &implication].concat());
                }
            }
        }
    }

    fn all_values(&mut self, sort: Sort) -> Vec<Node> {
        let count = sort.cardinality().and_then(|count| u32::try_from(count).ok()).expect("a small sort");
        (0..count).map(|position| self.node_of_value(sort, Value::nth(sort, position))).collect()
    }

    /// The atom that two different nodes are equal, with both its literals required.
    fn require_atom(&mut self, a: Node, b: Node) -> (Signal, Lit) {
        let atom = self.circuit.equal(a, b);
        self.require(!atom);
        (atom, self.require(atom))
    }

    /// The search first tries the nodes as equal, since the solution has them so.
    fn split(&mut self, a: Node, b: Node) {
        let (atom, lit) = self.require_atom(a, b);
        if let Some((sort, _)) = self.theories.terms.shape(a).sort.as_array() {
            let witness = self.lemmas.witnesses.get(&atom).copied();
            let witness = witness.unwrap_or_else(|| self.add_leaf(sort, Head::Anonymous));
            self.lemmas.witnesses.insert(atom, witness);
            let (a, b) = (self.read(a, witness), self.read(b, witness));
            let same_there = self.equal(a, b);
            self.add_valid_clause(&[atom, !same_there]);
        } else {
            self.tie(a, b, atom);
            self.tie(a, b, !atom);
        }
        self.theories.auxiliary[lit.var()] = false;
        self.sat.suggest(lit);
    }

    /// What a write or a constant array holds at an index.
    fn read_through(&mut self, array: Node, index: Node) {
        let (arguments, above) =
            (self.theories.terms.shape(array).arguments.clone(), self.read(array, index));
        let clause = match arguments[..] {
            [below, written, _] => {
                let below = self.read(below, index);
                [self.equal(written, index), self.equal(above, below)]
            }
            _ => [Signal::FALSE, self.equal(above, arguments[0])],
        };
        self.add_valid_clause(&clause);
    }

    fn add_valid_clause(&mut self, signals: &[Signal]) {
        if signals.contains(&Signal::TRUE) {
            return;
        }
        let possible = signals.iter().filter(|&&signal| signal != Signal::FALSE);
        let clause: SmallVec<[Lit; 2]> = possible.map(|&signal| self.require(signal)).collect();
        if self.lemmas.written.insert(clause.clone()) {
            self.sat.add_clause(&clause);
        }
    }

    /// That the sources of two nodes give them the same value.
    fn same_value(&mut self, a: Node, b: Node) -> Signal {
        if let Some(same) = self.same_word(a, b) {
            return same;
        }
        let sum = |node: Node| self.theories.terms.sum(node).expect("only nodes with a source are tied");
        self.bound(&sum(a).minus(sum(b)), Relation::Equal)
    }

    /// Makes a required literal of the atom `a = b` imply the same of their values, from now on.
    fn tie(&mut self, a: Node, b: Node, literal: Signal) {
        self.tie_of(a, b, literal).is_eager[usize::from(literal.is_negated())] = true;
        self.emit_tie(literal, &mut ()).expect("nothing interrupts");
    }

    /// As [`Self::equal`]. If `is_tied`, the atom's literals take their meaning whenever they are required.
    pub(super) fn equal_tied_if(&mut self, is_tied: bool, a: Node, b: Node) -> Signal {
        let atom = self.equal(a, b);
        if is_tied && atom.gate() != Signal::TRUE.gate() {
            self.tie_of(a, b, atom).is_eager = [true; 2];
        }
        atom
    }

    fn tie_of(&mut self, a: Node, b: Node, atom: Signal) -> &mut Tie {
        let same_value = self.same_value(a, b);
        self.lemmas.ties.entry(atom.gate()).or_insert(Tie {
            same_value,
            is_eager: [false; 2],
            written: [false; 2],
        })
    }

    /// For a literal of an equality atom that has just been required.
    pub(super) fn emit_tie(&mut self, literal: Signal, monitor: &mut dyn Monitor) -> Encoded<()> {
        let (negated, sign) = (literal.is_negated(), usize::from(literal.is_negated()));
        let Some(tie) = self.lemmas.ties.get_mut(&literal.gate()).filter(|tie| tie.is_eager[sign]) else {
            return Ok(());
        };
        let (meaning, is_new) = (tie.same_value ^ negated, !std::mem::replace(&mut tie.written[sign], true));
        let lit = self.emitted(literal).expect("a required signal has a literal");
        self.expand(smallvec![!lit], meaning, is_new, monitor)
    }
}
