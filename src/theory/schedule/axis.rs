//! Tasks of which the search decides whether they are apart, as along one axis of a packing.
//!
//! Tasks that are pairwise apart form a clique. One that is larger than the room is a conflict, and an
//! apart literal that would complete one is false.

use super::Findings;
use super::tasks::{Crowd, Set, Tasks, members};
use crate::sat::Lit;
use crate::theory::difference::Dense;

/// Many small tasks have too many cliques. A search visits at most this many for one new pair.
const CLIQUES_PER_PAIR: u32 = 200;

/// A window that holds every task, since this level and this time of the matrix.
#[derive(Clone, Copy)]
struct Room {
    window: [i64; 2],
    level: u32,
    time: u32,
}

#[derive(Clone)]
pub struct Axis {
    pub tasks: Tasks,
    /// By pair of tasks. A pair whose relation is settled at the root has none.
    literals: Vec<Option<Lit>>,
    /// For each task, those that are apart from it, and those for which that is open.
    apart: Vec<Set>,
    open: Vec<Set>,
    /// Each is narrower than the one before.
    rooms: Vec<Room>,
}

struct CliqueSearch<'a, 'b> {
    axis: &'a Axis,
    room: Room,
    findings: &'a mut Findings<'b>,
    found: &'a mut u64,
    allowance: u32,
}

impl Axis {
    pub fn new(tasks: Tasks) -> Self {
        let count = tasks.all.len();
        let (apart, open) = (vec![0; count], vec![0; count]);
        Self { tasks, literals: vec![None; count * count], apart, open, rooms: Vec::new() }
    }

    /// The two tasks are apart if the open literal is true; without one, always.
    pub fn relate(&mut self, i: usize, j: usize, lit: Option<Lit>) {
        for (i, j) in [(i, j), (j, i)] {
            self.literals[i * self.apart.len() + j] = lit;
            *if lit.is_some() { &mut self.open[i] } else { &mut self.apart[i] } |= 1 << j;
        }
    }

    /// Records the value of a pair's literal, or forgets it again.
    #[inline]
    pub fn toggle(&mut self, i: u8, j: u8, is_apart: bool) {
        for (i, j) in [(usize::from(i), j), (usize::from(j), i)] {
            self.open[i] ^= 1 << j;
            self.apart[i] ^= Set::from(is_apart) << j;
        }
    }

    /// The apart literals among some tasks.
    pub fn literals(&self, set: Set) -> impl Iterator<Item = Lit> {
        let row = move |i: usize| members(set & ((1 << i) - 1)).filter_map(move |j| self.literal(i, j));
        members(set).flat_map(row)
    }

    #[inline]
    fn literal(&self, i: usize, j: usize) -> Option<Lit> {
        self.literals[i * self.apart.len() + j]
    }

    /// Searches the cliques that hold two tasks which have just come apart.
    #[inline]
    pub fn search_pair(
        &self,
        i: u8,
        j: u8,
        findings: &mut Findings<'_>,
        found: &mut u64,
    ) -> Result<(), Crowd> {
        let Some(&room) = self.rooms.last() else { return Ok(()) };
        let (i, j, sizes) = (usize::from(i), usize::from(j), &self.tasks.sizes);
        let left = room.window[1] - room.window[0] - sizes[i] - sizes[j];
        let near = (self.apart[i] & self.open[j]) | (self.open[i] & self.apart[j]);
        let mut search = CliqueSearch { axis: self, room, findings, found, allowance: CLIQUES_PER_PAIR };
        search.extend(1 << i | 1 << j, left, self.apart[i] & self.apart[j], near)
    }

    /// Searches all cliques again if the room has shrunk.
    #[inline]
    pub fn narrow(
        &mut self,
        matrices: &[Dense],
        findings: &mut Findings<'_>,
        found: &mut u64,
    ) -> Result<(), Crowd> {
        let matrix = &matrices[self.tasks.block];
        let window = self.tasks.common_window(matrix);
        if self.rooms.last().is_some_and(|room| room.window == window) {
            return Ok(());
        }
        let room = Room { window, level: findings.assignment.level(), time: matrix.time() };
        self.rooms.pop_if(|old| old.level == room.level);
        self.rooms.push(room);
        let count = self.apart.len() as u32;
        let mut search =
            CliqueSearch { axis: self, room, findings, found, allowance: CLIQUES_PER_PAIR * count };
        search.extend(0, window[1] - window[0], Set::MAX >> (Set::BITS - count), 0)
    }

    pub fn backtrack(&mut self, level: u32) {
        while self.rooms.pop_if(|room| room.level > level).is_some() {}
    }
}

impl CliqueSearch<'_, '_> {
    /// The clique leaves `left` of the room. Each task of `fitting` is apart from all its members; each of
    /// `near` is apart from all but one, and open with that one. Recurses at most once for each task.
    fn extend(&mut self, clique: Set, left: i64, mut fitting: Set, mut near: Set) -> Result<(), Crowd> {
        let Axis { tasks, apart, open, .. } = self.axis;
        if left < 0 && clique != 0 {
            *self.found += 1;
            return Err(self.crowd(clique, 0));
        }
        for task in members(near).take_while(|&task| tasks.sizes[task] > left) {
            near ^= 1 << task;
            let partner = (clique & open[task]).trailing_zeros() as usize;
            let lit = self.axis.literal(task, partner).expect("an open pair has a literal");
            let crowd = Crowd { released: clique | 1 << task, due: clique | 1 << task, ..self.empty_crowd() };
            let is_news = self.findings.rule_out(lit, || tasks.thin_out(crowd, 1 << task | 1 << partner));
            *self.found += u64::from(is_news);
        }
        let mut reach = tasks.size_of(fitting) + members(near).next().map_or(0, |task| tasks.sizes[task]);
        for task in members(fitting) {
            if reach <= left || self.allowance == 0 {
                break;
            }
            self.allowance -= 1;
            fitting ^= 1 << task;
            reach -= tasks.sizes[task];
            let near = (near & apart[task]) | (fitting & open[task]);
            self.extend(clique | 1 << task, left - tasks.sizes[task], fitting & apart[task], near)?;
        }
        Ok(())
    }

    fn empty_crowd(&self) -> Crowd {
        Crowd { released: 0, due: 0, window: self.room.window, time: self.room.time }
    }

    fn crowd(&self, clique: Set, kept: Set) -> Crowd {
        self.axis.tasks.thin_out(Crowd { released: clique, due: clique, ..self.empty_crowd() }, kept)
    }
}
