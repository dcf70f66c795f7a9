//! Terms as nodes of the e-graph.
//!
//! Applications, array terms and terms of uninterpreted and enumerated sorts are nodes, and so is any
//! formula or sum that is an argument. An application of arithmetic sort is also a variable. Like a
//! gate, a node costs the search nothing until it is required, which brings in its definition.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::circuit::{GateId, Signal};
use super::linear::Relation;
use super::roles::{Role, Roles};
use super::translate::{Meaning, unsupported};
use super::{Encoded, Engine};
use crate::index::IdVec;
use crate::term::{Op, Sort, SortKind, SymbolKind, Term, Value};
use crate::theory::combination::{Head, Shape, Source};
use crate::theory::euf::{Label, Node};
use crate::theory::linear::{Domain, Sum};

#[derive(Clone, Default)]
pub struct Nodes {
    labels: FxHashMap<Head, Label>,
    of_sum: FxHashMap<Sum, Node>,
    of_signal: FxHashMap<Signal, Node>,
    of_value: FxHashMap<(Sort, Value), Node>,
    /// What holds of a node for good.
    definitions: IdVec<Node, Option<Signal>>,
    pub roles: Roles,
    /// The equalities that formulas state.
    pub stated: FxHashSet<GateId>,
    /// Nodes that are about to be required.
    pub pending: Vec<Node>,
}

/// Whether the term applies a function that the e-graph knows to at least one argument.
pub fn is_application(term: Term) -> bool {
    matches!(term.op(), Op::Apply(_) | Op::Read | Op::Write | Op::ConstArray) && !term.args().is_empty()
}

fn is_supported(sort: Sort) -> bool {
    match *sort.kind() {
        SortKind::Bool | SortKind::Int | SortKind::Real | SortKind::BitVec(_) => true,
        SortKind::Uninterpreted { .. } | SortKind::Enum { .. } => true,
        SortKind::Array { index, element } => is_supported(index) && is_supported(element),
        _ => false,
    }
}

impl Engine {
    /// Whether the e-graph, rather than arithmetic or the circuit, gives the term its meaning.
    pub(super) fn is_node(&mut self, term: Term) -> bool {
        match term.op() {
            _ if is_application(term) => true,
            Op::Ite if term.sort().is_arithmetic() => self.nodes.roles.of(term) != Role::Arithmetic,
            _ => !term.sort().is_arithmetic() && !term.sort().is_bool(),
        }
    }

    fn choose_node(&mut self, term: Term, condition: Signal, branches: [Term; 2]) -> Node {
        let [then, otherwise] = branches.map(|branch| self.node_of(branch));
        if condition == Signal::TRUE || then == otherwise {
            return then;
        }
        if condition == Signal::FALSE {
            return otherwise;
        }
        let node = self.add_leaf(term.sort(), Head::Anonymous);
        let is_tied = term.sort().is_arithmetic() && self.nodes.roles.of(term) == Role::Shared;
        let [then, otherwise] = [then, otherwise].map(|branch| self.equal_tied_if(is_tied, node, branch));
        *self.nodes.definitions.grow_to(node) = Some(self.circuit.ite(condition, then, otherwise));
        node
    }

    /// The meaning of an application, or of a term whose sort only the e-graph knows.
    pub(super) fn interpret_node(&mut self, term: Term) -> Encoded<Meaning> {
        let sort = term.sort();
        if !is_supported(sort) {
            return unsupported(term);
        }
        let node = match (term.op(), term.args()) {
            (Op::EnumValue(position), _) => self.node_of_value(sort, Value::Element(position)),
            (Op::Apply(symbol), []) => match symbol.kind() {
                SymbolKind::Element(position) => self.node_of_value(sort, Value::Element(position)),
                _ => self.add_leaf(sort, Head::Symbol(symbol)),
            },
            (Op::Ite, &[condition, then, otherwise]) => {
                self.choose_node(term, self.signal_of(condition), [then, otherwise])
            }
            (op, arguments) => {
                let head = match op {
                    Op::Apply(symbol) => Head::Symbol(symbol),
                    Op::Read => Head::Read,
                    Op::Write => Head::Write,
                    Op::ConstArray => Head::Constant(sort),
                    _ => return unsupported(term),
                };
                let arguments: SmallVec<[Node; 3]> =
                    arguments.iter().map(|&term| self.node_of(term)).collect();
                self.apply(sort, head, &arguments)
            }
        };
        Ok(match self.theories.terms.sum(node) {
            Some(sum) => self.remember(sum.clone()),
            None if sort.is_bool() => Meaning::Formula(self.circuit.holds(node)),
            None => Meaning::Node(node),
        })
    }

    pub(super) fn interpret_equality(&mut self, a: Term, b: Term) -> Signal {
        let role = if a.sort().is_arithmetic() { self.nodes.roles.of_equality(a, b) } else { Role::Name };
        if role == Role::Arithmetic {
            return self.compare_terms(a, Relation::Equal, b);
        }
        let (a, b) = (self.node_of(a), self.node_of(b));
        let atom = self.equal_tied_if(role == Role::Shared, a, b);
        self.nodes.stated.insert(atom.gate());
        atom
    }

    /// That two nodes are equal; a constant if their values tell.
    pub(super) fn equal(&mut self, a: Node, b: Node) -> Signal {
        let (graph, terms) = (&self.theories.graph, &self.theories.terms);
        let differ_by_constant = terms.sum(a).zip(terms.sum(b)).is_some_and(|(a, b)| a.terms() == b.terms());
        if a != b && (differ_by_constant || (graph.is_value(a) && graph.is_value(b))) {
            return Signal::FALSE;
        }
        if self.are_distinct_words(a, b) { Signal::FALSE } else { self.circuit.equal(a, b) }
    }

    /// Of a translated term.
    pub(super) fn node_of(&mut self, term: Term) -> Node {
        if term.sort().is_arithmetic() {
            let sum = self.sum_of(term);
            return self.node_of_sum(term.sort(), sum);
        }
        match self.translation.meanings[&term] {
            Meaning::Node(node) => node,
            Meaning::Word(word) => self.node_of_word(term.sort(), word),
            _ => self.node_of_signal(term.sort(), self.signal_of(term)),
        }
    }

    fn node_of_sum(&mut self, sort: Sort, sum: Sum) -> Node {
        let sum = self.resolve(sum);
        if let Some(&node) = self.nodes.of_sum.get(&sum) {
            return node;
        }
        let graph = &mut self.theories.graph;
        let node = if sum.as_constant().is_some() { graph.add_value() } else { graph.add_leaf() };
        let source = self.share(node, sum);
        self.describe_leaf(node, sort, source);
        node
    }

    fn share(&mut self, node: Node, sum: Sum) -> Source {
        sum.terms().iter().for_each(|term| self.unknowns.table[term.0].is_pinned = true);
        self.nodes.of_sum.insert(sum.clone(), node);
        Source::Sum(sum)
    }

    fn node_of_signal(&mut self, sort: Sort, signal: Signal) -> Node {
        if signal.gate() == Signal::TRUE.gate() {
            return self.node_of_value(sort, Value::Bool(signal == Signal::TRUE));
        }
        if let Some(&node) = self.nodes.of_signal.get(&signal) {
            return node;
        }
        let node = self.add_leaf(sort, Head::Anonymous);
        let holds = self.circuit.holds(node);
        *self.nodes.definitions.grow_to(node) = Some(!self.circuit.xor(holds, signal));
        self.nodes.of_signal.insert(signal, node);
        node
    }

    pub(super) fn node_of_value(&mut self, sort: Sort, value: Value) -> Node {
        let node = match &value {
            Value::Number(number) => return self.node_of_sum(sort, number.clone().into()),
            Value::BitVec(pattern) => return self.node_of_bit_pattern(sort, pattern),
            Value::Array(array) => {
                let (index, element) = sort.as_array().expect("an array value has an array sort");
                let default = self.node_of_value(element, array.default_element().clone());
                let base = self.apply(sort, Head::Constant(sort), &[default]);
                return array.entries().fold(base, |below, (at, held)| {
                    let (at, held) =
                        (self.node_of_value(index, at.clone()), self.node_of_value(element, held.clone()));
                    self.apply(sort, Head::Write, &[below, at, held])
                });
            }
            &Value::Bool(truth) => Node::truth(truth),
            _ => *self
                .nodes
                .of_value
                .entry((sort, value.clone()))
                .or_insert_with(|| self.theories.graph.add_value()),
        };
        if !self.theories.terms.is_described(node) {
            self.describe_leaf(node, sort, Source::Value(value));
        }
        node
    }

    pub(super) fn describe_leaf(&mut self, node: Node, sort: Sort, source: Source) {
        self.theories
            .terms
            .describe(node, Shape { sort, head: Head::Anonymous, arguments: SmallVec::new(), source });
    }

    /// A node about which nothing is known.
    pub(super) fn add_leaf(&mut self, sort: Sort, head: Head) -> Node {
        let node = self.theories.graph.add_leaf();
        self.describe_unknown(node, sort, head, &[]);
        node
    }

    fn apply(&mut self, sort: Sort, head: Head, arguments: &[Node]) -> Node {
        let fresh = Label::function(self.nodes.labels.len() as u32);
        let node = self.theories.graph.apply(*self.nodes.labels.entry(head).or_insert(fresh), arguments);
        if !self.theories.terms.is_described(node) {
            self.describe_unknown(node, sort, head, arguments);
            if let (Head::Write, &[_, index, element]) = (head, arguments) {
                let read = self.read(node, index);
                *self.nodes.definitions.grow_to(node) = Some(self.equal(read, element));
            }
        }
        node
    }

    pub(super) fn read(&mut self, array: Node, index: Node) -> Node {
        let (_, element) = self.theories.terms.shape(array).sort.as_array().expect("only arrays are read");
        self.apply(element, Head::Read, &[array, index])
    }

    /// Gives a new node whatever carries a value of its sort.
    fn describe_unknown(&mut self, node: Node, sort: Sort, head: Head, arguments: &[Node]) {
        let mut source = Source::Class;
        if sort.is_arithmetic() {
            let variable = self.add_unknown(if sort.is_int() { Domain::Integer } else { Domain::Real });
            // Being defined by its node keeps the variable out of substitutions.
            self.unknowns.table[variable].definition = Some(Signal::TRUE);
            self.unknowns.table[variable].node = Some(node);
            source = self.share(node, variable.into());
        } else if let Some(width) = sort.bv_width() {
            source = self.add_word_for(node, width);
        } else if sort.is_bool() {
            self.theories.graph.bind(node, self.sat.new_var());
            self.nodes.of_signal.insert(self.circuit.holds(node), node);
        }
        self.theories.terms.describe(node, Shape { sort, head, arguments: arguments.into(), source });
    }

    /// Makes a node live, and requires what its value depends on.
    pub(super) fn require_node(&mut self, node: Node) {
        let guard = self.guard();
        if !self.theories.terms.live.insert(node, guard, &mut self.sat) {
            return;
        }
        self.nodes.pending.extend(&self.theories.terms.shape(node).arguments);
        if let Some(sum) = self.theories.terms.sum(node).cloned() {
            sum.terms().iter().for_each(|term| self.require_variable(term.0));
        } else if self.theories.graph.var_of(node).is_some() {
            let holds = self.circuit.holds(node);
            self.require(holds);
            self.require(!holds);
        }
        self.require_bits_of(node);
        if let Some(&Some(definition)) = self.nodes.definitions.get(node) {
            let lit = self.require(definition);
            self.sat.add_clause(&[lit]);
        }
    }
}
