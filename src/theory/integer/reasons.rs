//! Sets of literals that justify derived bounds, shared as a graph so that a union takes constant time.

use crate::index::{IdVec, define_id};
use crate::sat::Lit;

define_id! {
    pub struct NodeId;
}

/// `None` is the empty set.
pub type Why = Option<NodeId>;

#[derive(Clone)]
enum Node {
    Literal(Lit),
    Union(NodeId, NodeId),
}

#[derive(Default)]
pub struct Reasons {
    /// Each with whether it is blamed.
    nodes: IdVec<NodeId, (Node, bool)>,
}

impl Reasons {
    pub fn literal(&mut self, lit: Lit) -> Why {
        Some(self.nodes.push((Node::Literal(lit), false)))
    }

    pub fn union(&mut self, a: Why, b: Why) -> Why {
        match (a, b) {
            (Some(a), Some(b)) if a != b => Some(self.nodes.push((Node::Union(a, b), false))),
            _ => a.or(b),
        }
    }

    /// Makes a set part of the proof under way.
    pub fn blame(&mut self, why: Why) {
        if let Some(id) = why {
            self.nodes[id].1 = true;
        }
    }

    /// Abandons the proof under way.
    pub fn acquit(&mut self) {
        self.nodes.iter_mut().for_each(|node| node.1 = false);
    }

    pub fn into_blamed(mut self) -> Vec<Lit> {
        let mut blamed = Vec::new();
        for id in self.nodes.ids().rev() {
            match self.nodes[id] {
                (_, false) => {}
                (Node::Literal(lit), _) => blamed.push(lit),
                (Node::Union(a, b), _) => (self.nodes[a].1, self.nodes[b].1) = (true, true),
            }
        }
        blamed
    }
}
