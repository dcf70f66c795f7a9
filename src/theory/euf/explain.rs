//! Explanations, read off the proof forest (Nieuwenhuis and Oliveras, 2005).
//!
//! The path between two nodes of a class never changes while they stay in it, so an implied literal
//! can be explained at any later time. A conflict may also use literals that came after the merges: it
//! steps over two links wherever a true atom joins their ends.

use super::closure::Merge;
use super::signatures::Signature;
use super::usage::Shortcut;
use super::{EGraph, Label, Node};
use crate::index::IdVec;
use crate::sat::{Assignment, Lit, Token};

/// Only paths of at least this many links suggest atoms for transitivity.
const LONG_PATH: usize = 6;

/// Why two nodes were merged.
#[derive(Clone, Copy)]
pub enum Cause {
    Literal(Lit),
    /// Their arguments are equal; if `crossed`, the first of each to the second of the other.
    Congruence {
        crossed: bool,
    },
    /// The sides of this equality are in one class.
    SameSides(Node),
    /// The sides of this equality are in the classes of two values.
    DifferentValues(Node),
}

#[derive(Clone, Copy)]
pub struct Link {
    pub target: Node,
    pub cause: Cause,
}

#[derive(Clone, Copy, Default)]
struct Stamps {
    /// The last search for a path that passed the node.
    visited: u64,
    /// The last explanation that took in the node's link, and the ends of the step that began with it.
    explained: (u64, Option<[Node; 2]>),
}

#[derive(Clone, Default)]
pub struct Explainer {
    stamps: IdVec<Node, Stamps>,
    search: u64,
    explanation: u64,
    /// Pairs whose equality is still to be explained.
    goals: Vec<[Node; 2]>,
    path: Vec<Node>,
}

impl Explainer {
    pub fn add_node(&mut self) {
        self.stamps.push(Stamps::default());
    }
}

impl EGraph {
    /// As [`crate::sat::Theory::explain`].
    pub fn explain(&mut self, lit: Lit, token: Token, reason: &mut Vec<Lit>) {
        self.explainer.goals.push([Node(token.data), Node::truth(lit.is_positive())]);
        self.explain_goals(None, reason);
    }

    /// For a merge that would join two values.
    pub(super) fn explain_conflict(
        &mut self,
        merge: Merge,
        assignment: &Assignment,
        conflict: &mut Vec<Lit>,
    ) {
        self.explainer.goals.extend(merge.nodes.map(|node| [node, self.roots[node]]));
        self.unfold(merge, conflict);
        self.explain_goals(Some(assignment), conflict);
    }

    fn explain_goals(&mut self, assignment: Option<&Assignment>, reason: &mut Vec<Lit>) {
        self.explainer.explanation += 1;
        let mut path = std::mem::take(&mut self.explainer.path);
        while let Some([from, to]) = self.explainer.goals.pop() {
            if from != to {
                self.find_path(from, to, &mut path);
                self.explain_path(&path, assignment, reason);
            }
        }
        self.explainer.path = path;
    }

    /// The nodes from `from` to `to` in their proof tree.
    fn find_path(&mut self, from: Node, to: Node, path: &mut Vec<Node>) {
        let Self { explainer, links, .. } = self;
        let upwards = |start: Node| std::iter::successors(Some(start), |&node| Some(links[node]?.target));
        explainer.search += 1;
        upwards(to).for_each(|node| explainer.stamps[node].visited = explainer.search);
        path.clear();
        let mut top = from;
        while explainer.stamps[top].visited != explainer.search {
            path.push(top);
            top = links[top].expect("both nodes are in one tree").target;
        }
        path.push(top);
        let descent = path.len();
        path.extend(upwards(to).take_while(|&node| node != top));
        path[descent..].reverse();
    }

    fn explain_path(&mut self, path: &[Node], assignment: Option<&Assignment>, reason: &mut Vec<Lit>) {
        let is_long = path.len() > LONG_PATH && self.roots[path[0]] > Node::FALSE;
        let mut rest = path;
        while let [a, b, ref beyond @ ..] = *rest {
            if let (Some(assignment), Some(&c)) = (assignment, beyond.first()) {
                match self.equality_between(a, c) {
                    Some(lit) if assignment.is_true(lit) => {
                        reason.push(lit);
                        rest = beyond;
                        continue;
                    }
                    None if is_long => self.usage.count(Shortcut::Transitivity(a.min(c), a.max(c))),
                    _ => {}
                }
            }
            let (holder, mut cause) = self.link_between(a, b);
            rest = &rest[1..];
            // A run of congruences is one congruence, which needs nothing of the applications between.
            while let (Cause::Congruence { crossed }, &[last, next, ..]) = (cause, rest)
                && let (_, Cause::Congruence { crossed: again }) = self.link_between(last, next)
            {
                (cause, rest) = (Cause::Congruence { crossed: crossed != again }, &rest[1..]);
            }
            let step = (self.explainer.explanation, Some([a.min(rest[0]), a.max(rest[0])]));
            if std::mem::replace(&mut self.explainer.stamps[holder].explained, step) != step {
                self.unfold(Merge { nodes: [a, rest[0]], cause }, reason);
            }
        }
    }

    /// Which of two neighbours holds their link, and its cause.
    #[inline]
    fn link_between(&self, a: Node, b: Node) -> (Node, Cause) {
        match (self.links[a], self.links[b]) {
            (Some(link), _) if link.target == b => (a, link.cause),
            (_, link) => (b, link.expect("neighbours on a path are linked").cause),
        }
    }

    fn equality_between(&self, a: Node, b: Node) -> Option<Lit> {
        let signature = Signature { label: Label::EQUAL, arguments: [a.min(b), a.max(b)] };
        Some(self.entries[*self.applications.get(&signature)?].var?.lit(true))
    }

    /// Replaces one merge by its literal, or by the goals behind it.
    #[inline]
    fn unfold(&mut self, Merge { nodes: [a, b], cause }: Merge, reason: &mut Vec<Lit>) {
        let goals = &mut self.explainer.goals;
        match cause {
            Cause::Literal(lit) => reason.push(lit),
            Cause::SameSides(equality) => goals.push(self.entries[equality].arguments),
            Cause::DifferentValues(equality) => {
                goals.extend(self.entries[equality].arguments.map(|side| [side, self.roots[side]]));
            }
            Cause::Congruence { crossed } => {
                let ([a0, a1], [b0, b1]) = (self.entries[a].arguments, self.entries[b].arguments);
                goals.push([a0, if crossed { b1 } else { b0 }]);
                if a0 != a1 || b0 != b1 {
                    goals.push([a1, if crossed { b0 } else { b1 }]);
                }
                if !matches!(self.entries[a].label, Label::EQUAL | Label::PAIR) {
                    self.usage.count(Shortcut::Congruence(a.min(b), a.max(b)));
                }
            }
        }
    }
}
