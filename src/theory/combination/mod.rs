//! Model-based combination of the e-graph with arrays and arithmetic.
//!
//! The theories search apart. At a complete assignment every live node is given a value, by its class
//! or by its [`Source`], and those values are tested as a model. Each fault found becomes a [`Lemma`],
//! so an interface equality exists only where a function table or an array really clashed.

mod live;
mod spread;
mod valuation;

pub use valuation::{Faults, Valuation};

use smallvec::SmallVec;

use live::LiveNodes;

use super::euf::Node;
use super::linear::Sum;
use crate::index::IdVec;
use crate::sat::Lit;
use crate::term::{Sort, Symbol, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A leaf that only the encoder knows.
    Anonymous,
    /// A declared function, or a constant that no other theory owns.
    Symbol(Symbol),
    Read,
    Write,
    /// The array of this sort that holds its argument everywhere.
    Constant(Sort),
}

/// Where a node's value comes from.
#[derive(Clone)]
pub enum Source {
    /// From its class: that of the value in it, or else one that no other class has.
    Class,
    /// It is this value.
    Value(Value),
    /// From the arithmetic solution.
    Sum(Sum),
    /// From these literals, least significant first. They are given when the node becomes live.
    Bits(Box<[Lit]>),
}

/// What a node of the e-graph stands for.
#[derive(Clone)]
pub struct Shape {
    pub sort: Sort,
    pub head: Head,
    pub arguments: SmallVec<[Node; 3]>,
    pub source: Source,
}

/// A valid formula that the current assignment or solution violates, or that may shorten the search.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Lemma {
    /// If the nodes are equal, their sources give the same value.
    Agree(Node, Node),
    /// The nodes are equal, or their values differ: numbers by a strict inequality, arrays at some index.
    Split(Node, Node),
    /// The node is one of the values of its enumerated sort.
    Cases(Node),
    /// The array, which is a write or a constant, reads at the index as its axiom says.
    Read { array: Node, index: Node },
    /// `Read` for this constant array at every value of its finite index sort.
    ReadAll(Node),
    /// If each pair of premises is equal, so is the conclusion.
    Implication { premises: Vec<[Node; 2]>, conclusion: [Node; 2] },
    /// The nodes are equal or not.
    Atom(Node, Node),
}

/// The nodes that stand for terms.
#[derive(Clone, Default)]
pub struct Terms {
    shapes: IdVec<Node, Option<Box<Shape>>>,
    pub live: LiveNodes,
}

impl Terms {
    pub fn describe(&mut self, node: Node, shape: Shape) {
        *self.shapes.grow_to(node) = Some(Box::new(shape));
    }

    pub fn set_source(&mut self, node: Node, source: Source) {
        self.shapes[node].as_mut().expect("the node stands for a term").source = source;
    }

    pub fn is_described(&self, node: Node) -> bool {
        self.shapes.get(node).is_some_and(Option::is_some)
    }

    #[inline]
    pub fn shape(&self, node: Node) -> &Shape {
        self.shapes[node].as_ref().expect("the node stands for a term")
    }

    #[inline]
    pub fn sum(&self, node: Node) -> Option<&Sum> {
        if let Source::Sum(sum) = &self.shape(node).source { Some(sum) } else { None }
    }

    /// The live nodes that arithmetic gives values to.
    pub fn shared(&self) -> impl Iterator<Item = (Node, &Sum)> {
        self.live.nodes().iter().filter_map(|&node| Some((node, self.sum(node)?)))
    }
}
