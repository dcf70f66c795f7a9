//! Equality with uninterpreted functions: a backtrackable e-graph with explanations.
//!
//! Every application has two arguments; wider ones nest [pairs](Label::PAIR). An equality atom is
//! itself a commutative application, whose class is that of [`Node::TRUE`] or [`Node::FALSE`] once it
//! has a value. So congruence alone propagates disequalities, and the only conflict there is is the
//! merging of two *values*. A value is always the root of its class.
//!
//! Nodes are permanent and may be added at any level. They are *attached* to the classes when the
//! search next runs, and again whenever backtracking has undone that.

mod closure;
mod explain;
mod signatures;
#[cfg(test)]
mod tests;
mod usage;

pub use usage::Shortcut;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use closure::{Change, Level, Merge};
use explain::{Explainer, Link};
use signatures::{Signature, Signatures};
use usage::Usage;

use crate::index::{IdVec, define_id};
use crate::options::Options;
use crate::sat::Var;

/// Marks the tokens of literals that the e-graph implied.
pub const OWNER: u8 = 1;

define_id! {
    pub struct Node;
}

impl Node {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn truth(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

/// The function that a node applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(u32);

impl Label {
    const LEAF: Self = Self(0);
    /// A leaf that differs from all others of this label.
    const VALUE: Self = Self(1);
    const EQUAL: Self = Self(2);
    const PAIR: Self = Self(3);

    /// Different numbers give different functions.
    pub fn function(number: u32) -> Self {
        Self(Self::PAIR.0 + 1 + number)
    }
}

#[derive(Clone, Copy)]
struct Entry {
    label: Label,
    arguments: [Node; 2],
    /// The next member of the class, in a ring.
    next: Node,
    /// Of the class, if this is its root.
    size: u32,
    /// The variable that is true when the node is.
    var: Option<Var>,
    /// Another node stands for this one among the signatures, or it is an equality that is settled.
    is_redundant: bool,
}

#[derive(Clone)]
pub struct EGraph {
    entries: IdVec<Node, Entry>,
    roots: IdVec<Node, Node>,
    /// For a root, the applications with an argument in its class.
    parents: IdVec<Node, Vec<Node>>,
    /// The proof forest: each tree spans a class, and each link is one merge.
    links: IdVec<Node, Option<Link>>,
    /// Applications by their own arguments.
    applications: FxHashMap<Signature, Node>,
    /// Applications by the roots of their arguments.
    signatures: Signatures,
    atoms: IdVec<Var, Option<Node>>,
    /// The nodes before this one are attached.
    attached: usize,
    queue: VecDeque<Merge>,
    changes: Vec<Change>,
    redundant: Vec<Node>,
    levels: Vec<Level>,
    explainer: Explainer,
    usage: Usage,
    propagates: bool,
    pub merges: u64,
}

impl EGraph {
    pub fn new(options: &Options) -> Self {
        let mut graph = Self {
            entries: IdVec::default(),
            roots: IdVec::default(),
            parents: IdVec::default(),
            links: IdVec::default(),
            applications: FxHashMap::default(),
            signatures: Signatures::default(),
            atoms: IdVec::default(),
            attached: 0,
            queue: VecDeque::new(),
            changes: Vec::new(),
            redundant: Vec::new(),
            levels: Vec::new(),
            explainer: Explainer::default(),
            usage: Usage::new(options.dynamic_ackermann),
            propagates: options.euf_propagation,
            merges: 0,
        };
        let truths = [graph.add_value(), graph.add_value()];
        debug_assert_eq!(truths, [Node::TRUE, Node::FALSE]);
        graph
    }

    /// Whether it holds nothing but the two truth values.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.entries.len() == 2
    }

    fn push(&mut self, label: Label, arguments: [Node; 2]) -> Node {
        let node = self.entries.next_id();
        self.roots.push(node);
        self.parents.push(Vec::new());
        self.links.push(None);
        self.explainer.add_node();
        self.entries.push(Entry { label, arguments, next: node, size: 1, var: None, is_redundant: false })
    }

    pub fn add_leaf(&mut self) -> Node {
        self.push(Label::LEAF, [Node::TRUE; 2])
    }

    /// A leaf that differs from every other value.
    pub fn add_value(&mut self) -> Node {
        self.push(Label::VALUE, [Node::TRUE; 2])
    }

    fn intern(&mut self, label: Label, arguments: [Node; 2]) -> Node {
        let next = self.entries.next_id();
        let node = *self.applications.entry(Signature { label, arguments }).or_insert(next);
        if node == next { self.push(label, arguments) } else { node }
    }

    /// Finds or adds an application. A label must always have the same, positive number of arguments.
    pub fn apply(&mut self, label: Label, arguments: &[Node]) -> Node {
        let (&last, others) = arguments.split_last().expect("an application has arguments");
        let first = others.iter().copied().reduce(|tuple, next| self.intern(Label::PAIR, [tuple, next]));
        self.intern(label, [first.unwrap_or(last), last])
    }

    /// Adds the atom that two different nodes are equal.
    pub fn add_equality(&mut self, a: Node, b: Node, var: Var) {
        let node = self.intern(Label::EQUAL, [a.min(b), a.max(b)]);
        self.bind(node, var);
    }

    /// Makes an open variable the truth value of a new node.
    pub fn bind(&mut self, node: Node, var: Var) {
        self.entries[node].var = Some(var);
        *self.atoms.grow_to(var) = Some(node);
    }

    pub fn var_of(&self, node: Node) -> Option<Var> {
        self.entries[node].var
    }

    /// The two sides, if the variable is an equality atom.
    #[inline]
    pub fn sides_of(&self, var: Var) -> Option<[Node; 2]> {
        let entry = &self.entries[(*self.atoms.get(var)?)?];
        (entry.label == Label::EQUAL).then_some(entry.arguments)
    }

    #[inline]
    pub fn root(&self, node: Node) -> Node {
        self.roots[node]
    }

    #[inline]
    pub fn is_value(&self, node: Node) -> bool {
        self.entries[node].label == Label::VALUE
    }

    /// The nodes on the way to the top of the node's proof tree. Each was merged with the one before.
    pub fn ancestors(&self, node: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(self.links[node], |link| self.links[link.target]).map(|link| link.target)
    }

    pub fn has_shortcuts(&self) -> bool {
        !self.usage.ripe.is_empty()
    }

    /// The steps that explanations have taken often enough to deserve atoms of their own.
    pub fn take_shortcuts(&mut self) -> Vec<Shortcut> {
        std::mem::take(&mut self.usage.ripe)
    }
}
