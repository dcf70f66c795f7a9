//! Solutions and extremes of a consistent set of edges, read off shortest paths.
//!
//! Every value returned is the length of a simple path plus whole units, so that
//! [`Scale::length`](super::Scale::length) recovers its infinitesimal part.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Edge, Vertex};
use crate::sat::Lit;

pub struct Network {
    /// Sorted by source.
    edges: Vec<Edge>,
    /// Where the edges of each vertex start.
    starts: Vec<usize>,
    /// A solution; it makes all weights non-negative for Dijkstra's algorithm.
    potentials: Vec<i128>,
}

/// A vertex's distance, and the index of the last edge on the way to it.
type Arrival = Option<(i128, Option<usize>)>;

impl Network {
    /// `potentials` may be any solution.
    pub fn new(mut edges: Vec<Edge>, potentials: Vec<i128>) -> Self {
        edges.sort_unstable_by_key(|edge| (edge.from, edge.lit));
        let vertices = 0..=potentials.len() as Vertex;
        let starts = vertices.map(|vertex| edges.partition_point(|edge| edge.from < vertex)).collect();
        let mut network = Self { edges, starts, potentials };
        let arrivals = network.shortest_paths(0..network.potentials.len() as Vertex);
        network.potentials = arrivals.into_iter().flatten().map(|arrival| arrival.0).collect();
        network
    }

    pub fn solution(&self) -> &[i128] {
        &self.potentials
    }

    /// Maximizes `to - from`, given the weight of one `whole` unit. Returns a solution, and either the
    /// literals of the path that makes it optimal, or the vertices that can rise for ever.
    pub fn maximize(
        &self,
        from: Vertex,
        to: Vertex,
        whole: i128,
    ) -> (Vec<i128>, Result<Vec<Lit>, Vec<bool>>) {
        let (mut values, arrivals) = (self.potentials.clone(), self.shortest_paths(from..from + 1));
        let Some((distance, last)) = arrivals[to as usize] else {
            return (values, Err(arrivals.iter().map(Option::is_none).collect()));
        };
        // The minimum of two solutions is one too; the first is lifted clear of both ends.
        let gap = (distance - values[to as usize]).max(-values[from as usize]);
        let lift = (gap.div_euclid(whole) + 1) * whole;
        for (value, arrival) in values.iter_mut().zip(&arrivals) {
            *value = arrival.map_or(*value + lift, |(distance, _)| distance.min(*value + lift));
        }
        let path = std::iter::successors(last, |&edge| arrivals[self.edges[edge].from as usize]?.1);
        (values, Ok(path.map(|edge| self.edges[edge].lit).collect()))
    }

    /// Distances from the nearest of `sources`.
    fn shortest_paths(&self, sources: std::ops::Range<Vertex>) -> Vec<Arrival> {
        let mut arrivals: Vec<Arrival> = vec![None; self.potentials.len()];
        let key =
            |vertex: Vertex, distance: i128| Reverse((distance - self.potentials[vertex as usize], vertex));
        sources.clone().for_each(|source| arrivals[source as usize] = Some((0, None)));
        let mut frontier: BinaryHeap<_> = sources.map(|source| key(source, 0)).collect();
        while let Some(popped @ Reverse((_, vertex))) = frontier.pop() {
            let current = arrivals[vertex as usize].filter(|arrival| key(vertex, arrival.0) == popped);
            let Some((distance, _)) = current else { continue };
            for index in self.starts[vertex as usize]..self.starts[vertex as usize + 1] {
                let Edge { to, weight, .. } = self.edges[index];
                let through = distance + i128::from(weight);
                if arrivals[to as usize].is_none_or(|(known, _)| through < known) {
                    arrivals[to as usize] = Some((through, Some(index)));
                    frontier.push(key(to, through));
                }
            }
        }
        arrivals
    }
}
