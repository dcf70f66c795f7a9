//! One matrix for each part of a graph that meets the rest only in vertex 0.
//!
//! No simple cycle leaves such a part, and no atom asks about a path between two of them. So the two
//! axes of a packing need two small matrices, and a quarter of the work of one large one.

use super::dense::{Dense, UNREACHABLE};
use super::{Edge, Vertex};
use crate::sat::{Assignment, Lit, Token};

/// Each matrix costs a little at every level, so smaller parts, and any beyond this many, share one.
const SMALLEST_PART: usize = 4;
const MOST_BLOCKS: usize = 6;

#[derive(Clone)]
pub struct Blocks {
    matrices: Vec<Dense>,
    /// For each vertex, its matrix and its number there. Vertex 0 is number 0 in all of them.
    places: Vec<(usize, Vertex)>,
}

impl Blocks {
    /// Edges may later join any two vertices that `links` connect.
    pub fn new(size: usize, links: impl Iterator<Item = [Vertex; 2]>) -> Self {
        let parts = super::components(size, links.filter(|link| !link.contains(&0)));
        let mut places = vec![(0, 0); size];
        let mut sizes = vec![1];
        for part in parts.iter().filter(|part| part[0] != 0) {
            let is_separate = part.len() >= SMALLEST_PART && sizes.len() < MOST_BLOCKS;
            sizes.extend(is_separate.then_some(1));
            let block = if is_separate { sizes.len() - 1 } else { 0 };
            for &vertex in part {
                places[vertex as usize] = (block, sizes[block]);
                sizes[block] += 1;
            }
        }
        Self { matrices: sizes.into_iter().map(|size| Dense::new(size as usize)).collect(), places }
    }

    /// The matrix that holds both vertices, and their numbers there.
    #[inline]
    pub fn locate(&self, from: Vertex, to: Vertex) -> Option<(usize, [Vertex; 2])> {
        let ((first, from), (second, to)) = (self.places[from as usize], self.places[to as usize]);
        (first == second || from == 0 || to == 0).then_some((first.max(second), [from, to]))
    }

    #[inline]
    pub fn localize(&self, edge: Edge) -> (usize, Edge) {
        let (block, [from, to]) = self.locate(edge.from, edge.to).expect("an edge stays within its block");
        (block, Edge { from, to, ..edge })
    }

    pub fn matrices(&self) -> &[Dense] {
        &self.matrices
    }

    pub fn matrices_mut(&mut self) -> &mut [Dense] {
        &mut self.matrices
    }

    pub fn watch(&mut self, edge: Edge) {
        let (block, edge) = self.localize(edge);
        self.matrices[block].watch(edge);
    }

    #[inline]
    pub fn add_edge(
        &mut self,
        edge: Edge,
        owner: u8,
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
    ) -> bool {
        let (block, edge) = self.localize(edge);
        self.matrices[block].add_edge(edge, owner, assignment, conflict)
    }

    pub fn explain(&mut self, implied: Edge, token: Token, reason: &mut Vec<Lit>) {
        let (block, Edge { from, to, weight, .. }) = self.localize(implied);
        self.matrices[block].explain_path(from, to, token.data, weight, reason);
    }

    pub fn open_level(&mut self) {
        self.matrices.iter_mut().for_each(Dense::open_level);
    }

    pub fn backtrack(&mut self, level: u32) {
        self.matrices.iter_mut().for_each(|matrix| matrix.backtrack(level));
    }

    /// Values of the vertices that satisfy every asserted edge: the shortest paths that end in each.
    pub fn potentials(&self) -> Vec<i128> {
        let within: Vec<Vec<i64>> = self.matrices.iter().map(Dense::potentials).collect();
        let zero = within.iter().map(|potentials| potentials[0]).min().unwrap_or(0);
        let potential = |&(block, vertex): &(usize, Vertex)| {
            let (own, onward) = (within[block][vertex as usize], self.matrices[block].distance(0, vertex));
            if onward == UNREACHABLE { own } else { own.min(zero + onward) }
        };
        self.places.iter().map(potential).map(i128::from).collect()
    }
}
