//! All shortest paths of a small graph, kept up to date in a matrix.
//!
//! A new edge `u -> v` can shorten only paths from the sources that now reach `v` sooner to the
//! targets that `u` now reaches sooner. Each shortened cell is looked up for the literal that it
//! implies, so propagation is complete. A cell's changes form a list that backtracking unwinds, and
//! that lets an explanation see the matrix as it was when its literal was implied.

use smallvec::SmallVec;

use super::scale::LONGEST_PATH;
use super::{Edge, Vertex};
use crate::meter::Charge;
use crate::sat::{Assignment, Lit, Token};

pub const UNREACHABLE: i64 = 4 * LONGEST_PATH;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Cell {
    distance: i64,
    /// The latest entry of `history` about this cell. Facts leave none.
    last_change: u32,
    /// Index into `candidates`.
    candidates: u32,
}

#[derive(Clone, Copy)]
struct Change {
    old_distance: i64,
    cell: u32,
    previous: u32,
    /// The edge that the shorter path runs through, as an index into `edges`.
    edge: u32,
}

#[derive(Clone)]
pub struct Dense {
    size: usize,
    cells: Vec<Cell>,
    /// For a cell, the edges that literals could put there, lightest first.
    candidates: Vec<SmallVec<[(i64, Lit); 2]>>,
    /// The asserted edges that shortened something.
    edges: Vec<Edge>,
    history: Vec<Change>,
    /// The lengths of `edges` and `history` when each level opened.
    level_starts: Vec<(usize, usize)>,
    targets: Vec<(Vertex, i64)>,
    /// Paths still to be explained: their cells, and how many edges existed at the time.
    pending: Vec<(Vertex, Vertex, u32)>,
    charge: Charge,
}

impl Dense {
    pub fn new(size: usize) -> Self {
        let mut cells =
            vec![Cell { distance: UNREACHABLE, last_change: NONE, candidates: NONE }; size * size];
        cells.iter_mut().step_by(size + 1).for_each(|cell| cell.distance = 0);
        let mut charge = Charge::default();
        charge.add(size_of_val(&cells[..]));
        Self {
            charge,
            size,
            cells,
            candidates: Vec::new(),
            edges: Vec::new(),
            history: Vec::new(),
            level_starts: Vec::new(),
            targets: Vec::new(),
            pending: Vec::new(),
        }
    }

    #[inline]
    fn at(&self, from: Vertex, to: Vertex) -> usize {
        from as usize * self.size + to as usize
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Counts the edges that have shortened something.
    #[inline]
    pub fn time(&self) -> u32 {
        self.edges.len() as u32
    }

    #[inline]
    pub fn distance(&self, from: Vertex, to: Vertex) -> i64 {
        self.cells[self.at(from, to)].distance
    }

    /// From now on, implies the edge's literal as soon as a path is as short as the edge.
    pub fn watch(&mut self, edge: Edge) {
        let at = self.at(edge.from, edge.to);
        if self.cells[at].candidates == NONE {
            self.cells[at].candidates = self.candidates.len() as u32;
            self.candidates.push(SmallVec::new());
        }
        let list = &mut self.candidates[self.cells[at].candidates as usize];
        list.insert(list.partition_point(|other| other.0 < edge.weight), (edge.weight, edge.lit));
    }

    /// Whether the asserted edges imply this one.
    pub fn implies(&self, edge: Edge) -> bool {
        self.distance(edge.from, edge.to) <= edge.weight
    }

    /// False if the edge closes a negative cycle, whose literals are then in `conflict`.
    pub fn add_edge(
        &mut self,
        edge: Edge,
        owner: u8,
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
    ) -> bool {
        let Edge { from, to, weight, lit } = edge;
        if self.implies(edge) {
            return true;
        }
        if self.distance(to, from) + weight < 0 {
            conflict.push(lit);
            self.explain_path(to, from, self.edges.len() as u32, -weight - 1, conflict);
            return false;
        }
        let (from_row, to_row) =
            (&self.cells[self.at(from, 0)..][..self.size], &self.cells[self.at(to, 0)..]);
        self.targets.clear();
        for (target, (old, onward)) in from_row.iter().zip(to_row).enumerate() {
            if onward.distance != UNREACHABLE && weight + onward.distance < old.distance {
                self.targets.push((target as Vertex, weight + onward.distance));
            }
        }
        let index = self.edges.len() as u32;
        self.edges.push(edge);
        let (token, undoable) = (Token { owner, data: index + 1 }, !self.level_starts.is_empty());
        for (source, row) in self.cells.chunks_exact_mut(self.size).enumerate() {
            let approach = row[from as usize].distance;
            if approach == UNREACHABLE || approach + weight >= row[to as usize].distance {
                continue;
            }
            for &(target, onward) in &self.targets {
                let (cell, distance) = (&mut row[target as usize], approach + onward);
                if distance >= cell.distance {
                    continue;
                }
                if undoable {
                    let previous = std::mem::replace(&mut cell.last_change, self.history.len() as u32);
                    let at = (source * self.size) as u32 + target;
                    self.charge.push(
                        &mut self.history,
                        Change { old_distance: cell.distance, cell: at, previous, edge: index },
                    );
                }
                cell.distance = distance;
                // Weaker literals of the cell follow from the strongest by their binary clauses.
                if let Some(list) = self.candidates.get(cell.candidates as usize)
                    && let Some(&(_, implied)) = list.iter().find(|candidate| candidate.0 >= distance)
                    && assignment.is_open(implied)
                {
                    assignment.imply(implied, token);
                }
            }
        }
        true
    }

    /// Appends the literals of a path of at most `budget` among the first `time` edges. Whatever the
    /// budget has to spare buys older, longer pieces, which belong to earlier levels.
    pub fn explain_path(&mut self, from: Vertex, to: Vertex, time: u32, budget: i64, reason: &mut Vec<Lit>) {
        let mut spare = budget - self.look_back(from, to, time).0;
        self.pending.push((from, to, time));
        while let Some((from, to, time)) = self.pending.pop() {
            let (mut distance, mut latest) = self.look_back(from, to, time);
            while let Some(change) = latest.filter(|change| change.old_distance - distance <= spare) {
                spare -= change.old_distance - distance;
                (distance, latest) =
                    (change.old_distance, self.history.get(change.previous as usize).copied());
            }
            if let Some(change) = latest {
                let edge = self.edges[change.edge as usize];
                reason.push(edge.lit);
                self.pending.extend([(from, edge.from, change.edge), (edge.to, to, change.edge)]);
            }
        }
    }

    /// A cell's distance, and the change that set it, when only `time` edges existed.
    #[inline]
    fn look_back(&self, from: Vertex, to: Vertex, time: u32) -> (i64, Option<Change>) {
        let Cell { mut distance, mut last_change, .. } = self.cells[self.at(from, to)];
        loop {
            match self.history.get(last_change as usize) {
                Some(change) if change.edge >= time => {
                    (distance, last_change) = (change.old_distance, change.previous)
                }
                change => return (distance, change.copied()),
            }
        }
    }

    pub fn open_level(&mut self) {
        self.level_starts.push((self.edges.len(), self.history.len()));
    }

    pub fn backtrack(&mut self, level: u32) {
        let Some(&(edges, history)) = self.level_starts.get(level as usize) else { return };
        self.level_starts.truncate(level as usize);
        self.edges.truncate(edges);
        for change in self.history.drain(history..).rev() {
            let cell = &mut self.cells[change.cell as usize];
            (cell.distance, cell.last_change) = (change.old_distance, change.previous);
        }
    }

    /// Values of the vertices that satisfy every asserted edge.
    pub fn potentials(&self) -> Vec<i64> {
        let mut lowest = vec![0; self.size];
        for row in self.cells.chunks_exact(self.size) {
            lowest.iter_mut().zip(row).for_each(|(lowest, cell)| *lowest = cell.distance.min(*lowest));
        }
        lowest
    }
}
