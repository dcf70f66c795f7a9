//! Bit-vectors: rewritten as [words](words), and then blasted into the circuit.
//!
//! A comparison becomes a signal like any other formula, so scopes, cores and clause form need nothing more.
//! Where a word is an argument or the result of a function or an array, it also has a node of the e-graph,
//! which takes its value from the word's bits.

mod arrays;
mod blast;
mod deferred;
mod equations;
mod integers;
mod polynomial;
mod range;
mod rewrite;
mod scoped;
#[cfg(test)]
mod tests;
mod words;

pub use words::Word;

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use blast::{Bits, Blaster, constant_value, pattern};
use deferred::{Deferred, OperationId};
use equations::{Definition, Solved};
use integers::Digits;
use rewrite::Rewriter;
use scoped::Scoped;
use words::Words;

use super::circuit::{AnchorId, Gate, Signal};
use super::translate::Meaning;
use super::{Encoded, Engine};
use crate::index::IdVec;
use crate::sat::{Lit, Monitor};
use crate::term::{Model, Op, Sort, Term, Value};
use crate::theory::combination::Source;
use crate::theory::euf::Node;

/// The search takes turns with the cases of a disjunction that has at least this many.
const FEWEST_CASES: usize = 3;

/// What gives some input bits their meaning, and so is required with any of them.
#[derive(Clone, Copy)]
pub enum Anchor {
    Operation(OperationId),
    Node(Node),
    Definition(Signal),
}

#[derive(Clone, Default)]
pub struct BitVectors {
    words: Words,
    /// The bits that constants have while they are not solved for.
    symbols: BTreeMap<Term, Word>,
    solved: Solved,
    scoped: Scoped,
    anchors: IdVec<AnchorId, Anchor>,
    deferred: Deferred,
    digits: Digits,
    nodes: FxHashMap<Word, Node>,
    words_of_nodes: FxHashMap<Node, Word>,
    /// What an array term holds at an index.
    reads: FxHashMap<Term, FxHashMap<Word, Word>>,
    /// Bits and cells made for the current batch of formulas.
    pub work: u64,
}

impl Engine {
    fn rewriter<'a>(&'a mut self, monitor: &'a mut dyn Monitor) -> Rewriter<'a> {
        let BitVectors { words, anchors, deferred, work, .. } = &mut self.bit_vectors;
        Rewriter { words, blaster: Blaster { circuit: &mut self.circuit, anchors, deferred, monitor, work } }
    }

    /// Of a translated bit-vector term.
    fn word_of(&self, term: Term) -> Word {
        match self.translation.meanings[&term] {
            Meaning::Word(word) => word,
            other => unreachable!("a bit-vector means {other:?}"),
        }
    }

    fn bits_of(&mut self, term: Term, monitor: &mut dyn Monitor) -> Encoded<Arc<[Signal]>> {
        let word = self.word_of(term);
        self.rewriter(monitor).bits(word)
    }

    /// None unless the term is a constant that has its own.
    pub(super) fn bits_of_constant(&self, term: Term) -> &[Signal] {
        self.bit_vectors.symbols.get(&term).map_or(&[], |&word| self.bit_vectors.words.known_bits(word))
    }

    /// The bits of a term, least significant first, each with both its literals required.
    pub fn encode_bits(&mut self, term: Term, monitor: &mut dyn Monitor) -> Encoded<Arc<[Signal]>> {
        self.translate(&[term], false, monitor)?;
        let bits = self.bits_of(term, monitor)?;
        self.require_exactly(&bits);
        self.emit_pending(monitor)?;
        Ok(bits)
    }

    fn require_exactly(&mut self, bits: &[Signal]) -> Box<[Lit]> {
        let require = |&bit: &Signal| {
            self.require(!bit);
            self.require(bit)
        };
        bits.iter().map(require).collect()
    }

    /// The meaning of a term whose arguments have theirs, unless that is for another theory to give.
    pub(super) fn interpret_bit_vector(
        &mut self,
        term: Term,
        is_shared: bool,
        monitor: &mut dyn Monitor,
    ) -> Encoded<Option<Meaning>> {
        self.note_if_scoped(term);
        let (op, arguments) = (term.op(), term.args());
        if arguments.is_empty()
            && let Some(&definition) = self.bit_vectors.solved.definitions.get(&term)
        {
            return self.interpret_definition(term, definition, monitor).map(Some);
        }
        if let Some(width) = term.sort().bv_width() {
            self.rewriter(monitor).blaster.charge(width as usize)?;
            let word = self.interpret_word(term, width as usize, monitor)?;
            if is_shared {
                self.bit_vectors.words.share(word);
            }
            return Ok(Some(Meaning::Word(word)));
        }
        Ok(Some(match (op, arguments) {
            (Op::BvUlt | Op::BvUle | Op::BvSlt | Op::BvSle, &[a, b]) => {
                let (a, b) = (self.word_of(a), self.word_of(b));
                Meaning::Formula(self.rewriter(monitor).compare(op, a, b)?)
            }
            (Op::Eq, &[a, b]) if a.sort().bv_width().is_some() => {
                let (a, b) = (self.word_of(a), self.word_of(b));
                Meaning::Formula(self.rewriter(monitor).equal(a, b)?)
            }
            (Op::IntFromUbv | Op::IntFromSbv, &[a]) => {
                let bits = self.bits_of(a, monitor)?;
                let sum = self.integer_of_bits(&bits, op == Op::IntFromSbv)?;
                self.remember(sum)
            }
            _ => return self.blast_arguments(term, monitor).map(|()| None),
        }))
    }

    /// A word must have bits before it can be a node.
    fn blast_arguments(&mut self, term: Term, monitor: &mut dyn Monitor) -> Encoded<()> {
        let mut vectors = term.args().iter().filter(|argument| argument.sort().bv_width().is_some());
        vectors.try_for_each(|&argument| self.bits_of(argument, monitor).map(drop))
    }

    fn interpret_definition(
        &mut self,
        constant: Term,
        definition: Definition,
        monitor: &mut dyn Monitor,
    ) -> Encoded<Meaning> {
        let signal = match definition {
            Definition::Same(term) => {
                let (meaning, uses) =
                    (self.translation.meanings[&term], self.translation.meanings[&constant]);
                // One use is the equation itself.
                if let (Meaning::Word(word), Meaning::Pending(3..)) = (meaning, uses) {
                    self.bit_vectors.words.share(word);
                }
                return Ok(meaning);
            }
            Definition::Test(formula, truth) if formula.sort().is_bool() => self.signal_of(formula) ^ !truth,
            Definition::Test(bit, truth) => self.bits_of(bit, monitor)?[0] ^ !truth,
            Definition::Truth(truth) => Signal::constant(truth),
        };
        Ok(if constant.sort().is_bool() {
            Meaning::Formula(signal)
        } else {
            Meaning::Word(self.bit_vectors.words.of_bits(&[signal]))
        })
    }

    fn interpret_word(&mut self, term: Term, width: usize, monitor: &mut dyn Monitor) -> Encoded<Word> {
        match (term.op(), term.args()) {
            (Op::BvNumber, _) => {
                let value = term.as_number().expect("a literal has a value").numer();
                Ok(self.bit_vectors.words.of_value(value.magnitude(), width))
            }
            (Op::Apply(_), []) => {
                let BitVectors { symbols, words, .. } = &mut self.bit_vectors;
                let new_word = || words.of_bits(&(0..width).map(|_| self.circuit.input()).collect::<Bits>());
                Ok(*symbols.entry(term).or_insert_with(new_word))
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                let (condition, then, otherwise) =
                    (self.signal_of(condition), self.word_of(then), self.word_of(otherwise));
                self.rewriter(monitor).choose(condition, then, otherwise)
            }
            (Op::IntToBv(_), &[number]) => {
                let sum = self.sum_of(number);
                let bits = self.bits_of_integer(sum, width)?;
                Ok(self.bit_vectors.words.of_bits(&bits))
            }
            (Op::Read, &[array, index]) if index.sort().bv_width().is_some() => {
                self.read_word(array, index, monitor)
            }
            (op, &[a]) if op.is_bit_vector() => {
                let a = self.word_of(a);
                self.rewriter(monitor).unary(op, a)
            }
            (op, &[a, b]) if op.is_bit_vector() => {
                let (a, b) = (self.word_of(a), self.word_of(b));
                self.rewriter(monitor).binary(op, a, b)
            }
            _ => {
                self.blast_arguments(term, monitor)?;
                let Meaning::Node(node) = self.interpret_node(term)? else {
                    unreachable!("an application is a node")
                };
                Ok(self.bit_vectors.words_of_nodes[&node])
            }
        }
    }

    fn anchored_bits(&mut self, anchor: Anchor, width: usize) -> (AnchorId, Bits) {
        let id = self.bit_vectors.anchors.push(anchor);
        (id, (0..width).map(|_| self.circuit.anchored_input(id)).collect())
    }

    /// For an anchored input that has just been required.
    pub(super) fn require_anchor(&mut self, id: AnchorId) {
        match self.bit_vectors.anchors[id] {
            Anchor::Node(node) => self.nodes.pending.push(node),
            Anchor::Operation(operation) => self.watch_operation(operation),
            Anchor::Definition(definition) => self.require_definition(definition),
        }
    }

    /// A definition only says what its own bits are, so it holds outside all scopes.
    fn require_definition(&mut self, definition: Signal) {
        let lit = self.require(definition);
        self.sat.add_clause(&[lit]);
    }

    /// Offers the search the conjunctions in an asserted disjunction, whose clause has been written.
    pub(super) fn offer_cases(&mut self, assertion: Signal) {
        if self.bit_vectors.symbols.is_empty() || !assertion.is_negated() {
            return;
        }
        let (mut disjuncts, mut cases) = (vec![assertion], Vec::new());
        while let Some(signal) = disjuncts.pop() {
            match (self.circuit.gate(signal), self.emitted(signal)) {
                (Gate::And(a, b), None) if signal.is_negated() => disjuncts.extend([!b, !a]),
                (Gate::And(..), Some(case)) if !signal.is_negated() => cases.push(case),
                _ => {}
            }
        }
        if cases.len() >= FEWEST_CASES {
            cases.into_iter().for_each(|case| self.sat.add_case(case));
        }
    }

    /// The node of a word that has been blasted.
    pub(super) fn node_of_word(&mut self, sort: Sort, word: Word) -> Node {
        let word = self.bit_vectors.words.canonical(word);
        if let Some(&node) = self.bit_vectors.nodes.get(&word) {
            return node;
        }
        let (node, source) = match constant_value(self.bit_vectors.words.known_bits(word)) {
            Some(value) => (self.theories.graph.add_value(), Source::Value(Value::BitVec(value))),
            None => (self.theories.graph.add_leaf(), Source::Bits(Box::default())),
        };
        self.describe_leaf(node, sort, source);
        self.link(node, word);
        node
    }

    pub(super) fn node_of_bit_pattern(&mut self, sort: Sort, value: &num_bigint::BigUint) -> Node {
        let word =
            self.bit_vectors.words.of_value(value, sort.bv_width().expect("a bit-vector sort") as usize);
        self.node_of_word(sort, word)
    }

    /// Gives new bits to a node about which nothing is known.
    pub(super) fn add_word_for(&mut self, node: Node, width: u32) -> Source {
        let (_, bits) = self.anchored_bits(Anchor::Node(node), width as usize);
        let word = self.bit_vectors.words.of_bits(&bits);
        self.link(node, word);
        Source::Bits(Box::default())
    }

    fn link(&mut self, node: Node, word: Word) {
        self.bit_vectors.nodes.insert(word, node);
        self.bit_vectors.words_of_nodes.insert(node, word);
    }

    /// For a node that has just become live: gives it literals to read its value from.
    pub(super) fn require_bits_of(&mut self, node: Node) {
        if let Source::Bits(_) = self.theories.terms.shape(node).source {
            let bits = self.bit_vectors.words.known_bits(self.bit_vectors.words_of_nodes[&node]).to_vec();
            let literals = self.require_exactly(&bits);
            self.theories.terms.set_source(node, Source::Bits(literals));
        }
    }

    fn words_of(&self, a: Node, b: Node) -> Option<[Word; 2]> {
        let word = |node: Node| self.bit_vectors.words_of_nodes.get(&node).copied();
        Some([word(a)?, word(b)?])
    }

    /// Whether two nodes are words that can never be equal.
    pub(super) fn are_distinct_words(&self, a: Node, b: Node) -> bool {
        self.words_of(a, b).is_some_and(|[a, b]| self.bit_vectors.words.are_equal(a, b) == Some(false))
    }

    /// That two nodes have the same bits, if they are words.
    pub(super) fn same_word(&mut self, a: Node, b: Node) -> Option<Signal> {
        let [a, b] = self.words_of(a, b)?.map(|word| self.bit_vectors.words.known_bits(word));
        Some(self.circuit.same_bits(a, b))
    }

    /// Adds the bit-vector constants, and all solved constants, to a model of everything else.
    pub(super) fn add_words_to(&self, model: &mut Model) {
        let is_true = |bit: Signal| self.emitted(bit).is_some_and(|lit| self.sat.assignment().is_true(lit));
        for (&constant, &word) in self.bit_vectors.symbols.iter().filter(|entry| self.mentions(*entry.0)) {
            let value = Value::BitVec(pattern(self.bit_vectors.words.known_bits(word), is_true));
            model.set_constant(constant.symbol().expect("a constant has a symbol"), value);
        }
        self.bit_vectors.solved.extend_model(model);
    }
}
