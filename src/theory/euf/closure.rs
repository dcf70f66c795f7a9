//! Congruence closure: merges classes, propagates atoms, and undoes both.
//!
//! Merges are made first in, first out, so asserted literals link their nodes before any consequence
//! does. That keeps proofs shallow.

use super::explain::{Cause, Link};
use super::signatures::Signature;
use super::{EGraph, Label, Node, OWNER};
use crate::index::Id;
use crate::sat::{Assignment, Halt, Lit, Token};

#[derive(Clone, Copy)]
pub struct Merge {
    pub nodes: [Node; 2],
    pub cause: Cause,
}

#[derive(Clone)]
pub enum Change {
    Attached,
    /// `nodes` were linked, and the class of `absorbed` joined one that had this many parents.
    Merged {
        nodes: [Node; 2],
        absorbed: Node,
        parents: u32,
    },
}

/// The heights of the three stacks when a level was opened.
#[derive(Clone)]
pub struct Level {
    changes: usize,
    signatures: usize,
    redundant: usize,
}

impl EGraph {
    /// As [`crate::sat::Theory::assert`].
    pub fn assert(
        &mut self,
        assignment: &mut Assignment,
        from: usize,
        conflict: &mut Vec<Lit>,
    ) -> Result<(), Halt> {
        while self.attached < self.entries.len() {
            self.attach(Node::from_index(self.attached));
        }
        for &lit in &assignment.trail()[from..] {
            let Some(&Some(node)) = self.atoms.get(lit.var()) else { continue };
            let (truth, cause) = (Node::truth(lit.is_positive()), Cause::Literal(lit));
            if self.roots[node] == truth || !(assignment.is_required(lit) || assignment.level() == 0) {
                continue;
            }
            self.queue.push_back(Merge { nodes: [node, truth], cause });
            if lit.is_positive() && self.entries[node].label == Label::EQUAL {
                self.queue.push_back(Merge { nodes: self.entries[node].arguments, cause });
            }
        }
        while let Some(merge) = self.queue.pop_front() {
            if !self.merge(merge, assignment) {
                self.queue.clear();
                self.explain_conflict(merge, assignment, conflict);
                return Err(Halt::Conflict);
            }
        }
        Ok(())
    }

    /// The roots in whose lists of parents an application stands.
    fn argument_roots(&self, node: Node) -> impl Iterator<Item = Node> + use<> {
        let entry = &self.entries[node];
        let [a, b] = entry.arguments.map(|argument| self.roots[argument]);
        let count =
            if matches!(entry.label, Label::LEAF | Label::VALUE) { 0 } else { 1 + usize::from(a != b) };
        [a, b].into_iter().take(count)
    }

    fn attach(&mut self, node: Node) {
        self.attached += 1;
        if !self.levels.is_empty() {
            self.changes.push(Change::Attached);
        }
        self.argument_roots(node).for_each(|root| self.parents[root].push(node));
        if !matches!(self.entries[node].label, Label::LEAF | Label::VALUE) {
            self.revisit(node);
        }
    }

    /// Looks an application up under the present roots of its arguments. True if it is the first there.
    #[inline]
    fn revisit(&mut self, node: Node) -> bool {
        let entry = &self.entries[node];
        let (label, a, b) = (entry.label, self.roots[entry.arguments[0]], self.roots[entry.arguments[1]]);
        let is_equality = label == Label::EQUAL;
        let (partner, cause) = if is_equality && a == b {
            (Node::TRUE, Cause::SameSides(node))
        } else if is_equality && self.is_value(a) && self.is_value(b) {
            (Node::FALSE, Cause::DifferentValues(node))
        } else {
            let arguments = if is_equality && a > b { [b, a] } else { [a, b] };
            match self.signatures.find_or_insert(Signature { label, arguments }, node) {
                None => return true,
                Some(twin) if twin == node => return false,
                Some(twin) => {
                    (twin, Cause::Congruence { crossed: self.roots[self.entries[twin].arguments[0]] != a })
                }
            }
        };
        self.entries[node].is_redundant = true;
        self.redundant.push(node);
        if self.roots[node] != self.roots[partner] {
            self.queue.push_back(Merge { nodes: [node, partner], cause });
        }
        false
    }

    /// False if that would merge two values.
    #[inline]
    fn merge(&mut self, Merge { nodes: [mut a, mut b], cause }: Merge, assignment: &mut Assignment) -> bool {
        let (mut absorbed, mut root) = (self.roots[a], self.roots[b]);
        if absorbed == root {
            return true;
        }
        let weight = |root: Node| self.entries[root].size as usize + self.parents[root].len();
        let keeps_first = match (self.is_value(absorbed), self.is_value(root)) {
            (true, true) => return false,
            (false, false) => weight(absorbed) > weight(root),
            (first, _) => first,
        };
        if keeps_first {
            (a, b, absorbed, root) = (b, a, root, absorbed);
        }
        self.merges += 1;
        self.changes.push(Change::Merged {
            nodes: [a, b],
            absorbed,
            parents: self.parents[root].len() as u32,
        });
        self.link(a, Link { target: b, cause });
        if root <= Node::FALSE && self.propagates {
            self.imply_class(absorbed, root == Node::TRUE, assignment);
        }
        self.set_root(absorbed, root);
        self.swap_rings(absorbed, root);
        self.entries[root].size += self.entries[absorbed].size;
        for position in 0..self.parents[absorbed].len() {
            let parent = self.parents[absorbed][position];
            if !self.entries[parent].is_redundant && self.revisit(parent) {
                self.parents[root].push(parent);
            }
        }
        true
    }

    #[inline]
    fn imply_class(&self, class: Node, value: bool, assignment: &mut Assignment) {
        let mut member = class;
        loop {
            let entry = &self.entries[member];
            if let Some(lit) = entry.var.map(|var| var.lit(value)).filter(|&lit| assignment.is_open(lit)) {
                assignment.imply(lit, Token { owner: OWNER, data: member.0 });
            }
            member = entry.next;
            if member == class {
                return;
            }
        }
    }

    #[inline]
    fn set_root(&mut self, class: Node, root: Node) {
        let mut member = class;
        loop {
            self.roots[member] = root;
            member = self.entries[member].next;
            if member == class {
                return;
            }
        }
    }

    /// Joins two rings, or parts them again.
    #[inline]
    fn swap_rings(&mut self, a: Node, b: Node) {
        let next = self.entries[a].next;
        self.entries[a].next = std::mem::replace(&mut self.entries[b].next, next);
    }

    /// Makes `node` the top of its proof tree, and hangs that below another.
    #[inline]
    fn link(&mut self, mut node: Node, mut link: Link) {
        while let Some(old) = self.links[node].replace(link) {
            (node, link) = (old.target, Link { target: node, cause: old.cause });
        }
    }

    #[inline]
    pub fn open_level(&mut self) {
        let (changes, redundant) = (self.changes.len(), self.redundant.len());
        self.levels.push(Level { changes, signatures: self.signatures.count(), redundant });
    }

    /// Undoes all levels above `level`.
    pub fn backtrack(&mut self, level: u32) {
        let Some(&Level { changes, signatures, redundant }) = self.levels.get(level as usize) else { return };
        self.levels.truncate(level as usize);
        self.signatures.truncate(signatures);
        for node in self.redundant.drain(redundant..) {
            self.entries[node].is_redundant = false;
        }
        while self.changes.len() > changes {
            match self.changes.pop().expect("the stack is higher than its mark") {
                Change::Attached => {
                    self.attached -= 1;
                    for root in self.argument_roots(Node::from_index(self.attached)) {
                        self.parents[root].pop();
                    }
                }
                Change::Merged { nodes: [a, b], absorbed, parents } => {
                    let root = self.roots[absorbed];
                    self.parents[root].truncate(parents as usize);
                    self.entries[root].size -= self.entries[absorbed].size;
                    self.swap_rings(absorbed, root);
                    self.set_root(absorbed, absorbed);
                    // Later merges may have turned the link round.
                    let holder = if self.links[a].is_some_and(|link| link.target == b) { a } else { b };
                    self.links[holder] = None;
                }
            }
        }
    }
}
