//! Negative cycles in a large graph (Cotton and Maler, "Fast and Flexible Difference Constraint
//! Propagation for DPLL(T)", 2006).
//!
//! Invariant: `potential[to] <= potential[from] + weight` on every asserted edge. Dropping an edge
//! cannot break that, so backtracking leaves the potentials alone. A violated edge is repaired in
//! Dijkstra's manner, by lowering what lies after it or by raising what lies before it. Either may
//! be far cheaper, so the two are tried in turn with growing allowances.

use std::collections::BinaryHeap;

use super::{Edge, Vertex};
use crate::sat::Lit;

const FIRST_ALLOWANCE: usize = 32;

/// An edge as seen from one of its ends.
#[derive(Clone, Copy)]
struct Arc {
    neighbour: Vertex,
    lit: Lit,
    weight: i64,
}

enum Repair {
    Done,
    Cycle,
    TooLong,
}

#[derive(Clone, Default)]
pub struct Sparse {
    /// A repair moves a potential by less than 2^63 more than the spread of those it touches, so
    /// 128 bits outlast any search.
    potentials: Vec<i128>,
    /// Outgoing arcs, then incoming ones, for each vertex.
    arcs: Vec<[Vec<Arc>; 2]>,
    edges: Vec<Edge>,
    level_starts: Vec<usize>,
    /// During a repair: how far each vertex must move, and the arc that says so.
    moves: Vec<(i128, Option<Arc>)>,
    touched: Vec<Vertex>,
    frontier: BinaryHeap<(i128, Vertex)>,
}

impl Sparse {
    pub fn new(size: usize) -> Self {
        let arcs = vec![Default::default(); size];
        Self { potentials: vec![0; size], arcs, moves: vec![(0, None); size], ..Self::default() }
    }

    pub fn potentials(&self) -> &[i128] {
        &self.potentials
    }

    /// By how much the potentials violate the edge; not positive if they satisfy it.
    #[inline]
    pub fn violation(&self, from: Vertex, to: Vertex, weight: i64) -> i128 {
        self.potentials[to as usize] - self.potentials[from as usize] - i128::from(weight)
    }

    /// False if the edge closes a negative cycle, whose literals are then in `conflict`.
    pub fn add_edge(&mut self, edge: Edge, conflict: &mut Vec<Lit>) -> bool {
        let Edge { from, to, weight, lit } = edge;
        let (mut backward, mut allowance) = (false, FIRST_ALLOWANCE);
        while self.violation(from, to, weight) > 0 {
            let repair = self.repair(edge, backward, allowance, conflict);
            for vertex in self.touched.drain(..) {
                let (distance, _) = std::mem::take(&mut self.moves[vertex as usize]);
                if let Repair::Done = repair {
                    self.potentials[vertex as usize] += if backward { distance } else { -distance };
                }
            }
            if let Repair::Cycle = repair {
                return false;
            }
            (backward, allowance) = (!backward, allowance * 2);
        }
        self.arcs[from as usize][0].push(Arc { neighbour: to, lit, weight });
        self.arcs[to as usize][1].push(Arc { neighbour: from, lit, weight });
        self.edges.push(edge);
        true
    }

    /// Works out `moves`, looking at no more than `allowance` arcs.
    fn repair(
        &mut self,
        edge: Edge,
        backward: bool,
        mut allowance: usize,
        conflict: &mut Vec<Lit>,
    ) -> Repair {
        let (start, anchor) = if backward { (edge.from, edge.to) } else { (edge.to, edge.from) };
        let violation = self.violation(edge.from, edge.to, edge.weight);
        self.moves[start as usize] = (violation, None);
        self.touched.push(start);
        self.frontier.clear();
        self.frontier.push((violation, start));
        while let Some((distance, vertex)) = self.frontier.pop() {
            if distance != self.moves[vertex as usize].0 {
                continue;
            }
            let arcs = &self.arcs[vertex as usize][usize::from(backward)];
            let Some(left) = allowance.checked_sub(arcs.len()) else { return Repair::TooLong };
            allowance = left;
            for &arc in arcs {
                let (from, to) = if backward { (arc.neighbour, vertex) } else { (vertex, arc.neighbour) };
                let needed = distance + self.violation(from, to, arc.weight);
                let planned = &mut self.moves[arc.neighbour as usize];
                if needed <= planned.0 {
                    continue;
                }
                let back = Arc { neighbour: vertex, ..arc };
                if arc.neighbour == anchor {
                    let path =
                        std::iter::successors(Some(back), |step| self.moves[step.neighbour as usize].1);
                    conflict.extend(path.map(|step| step.lit).chain([edge.lit]));
                    return Repair::Cycle;
                }
                if std::mem::replace(planned, (needed, Some(back))).0 == 0 {
                    self.touched.push(arc.neighbour);
                }
                self.frontier.push((needed, arc.neighbour));
            }
        }
        Repair::Done
    }

    pub fn open_level(&mut self) {
        self.level_starts.push(self.edges.len());
    }

    pub fn backtrack(&mut self, level: u32) {
        let Some(&start) = self.level_starts.get(level as usize) else { return };
        self.level_starts.truncate(level as usize);
        for edge in self.edges.drain(start..) {
            self.arcs[edge.from as usize][0].pop();
            self.arcs[edge.to as usize][1].pop();
        }
    }
}
