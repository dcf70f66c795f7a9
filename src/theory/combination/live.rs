//! The nodes that the current problem depends on. Only they are given values.
//!
//! A node lives as long as the scope in which it was first needed. A scope is known by its guard, a
//! literal that is required until the scope closes and never again.

use crate::index::IdVec;
use crate::sat::{self, Assignment, Lit};
use crate::theory::euf::Node;

#[derive(Clone, Default)]
pub struct LiveNodes {
    nodes: Vec<Node>,
    positions: IdVec<Node, Option<u32>>,
    /// Each guard, and how many nodes were live before the first of its scope.
    scopes: Vec<(Lit, usize)>,
}

impl LiveNodes {
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Among [`Self::nodes`].
    #[inline]
    pub fn position(&self, node: Node) -> Option<usize> {
        self.positions.get(node)?.map(|position| position as usize)
    }

    /// Drops the nodes of closed scopes.
    pub fn expire(&mut self, assignment: &Assignment) {
        while let Some((_, count)) = self.scopes.pop_if(|scope| !assignment.is_required(scope.0)) {
            self.nodes.drain(count..).for_each(|node| self.positions[node] = None);
        }
    }

    /// Makes a node live in the innermost scope, which has this guard. False if it was live already.
    pub fn insert(&mut self, node: Node, guard: Option<Lit>, sat: &mut sat::Solver) -> bool {
        self.expire(sat.assignment());
        if self.position(node).is_some() {
            return false;
        }
        if let Some(guard) = guard.filter(|&guard| self.scopes.last().is_none_or(|scope| scope.0 != guard)) {
            sat.require(guard);
            self.scopes.push((guard, self.nodes.len()));
        }
        *self.positions.grow_to(node) = Some(self.nodes.len() as u32);
        self.nodes.push(node);
        true
    }
}
