//! Vertices seen as intervals, and the windows that the matrix leaves them.

use crate::sat::Lit;
use crate::theory::difference::{Dense, LONGEST_PATH, UNREACHABLE, Vertex};

/// A set of tasks, by their positions.
pub type Set = u64;

/// Stands for no bound. With the limits in [`Tasks::new`], no crowd fills a window that has it as an end.
const FAR: i64 = 3 * LONGEST_PATH;

#[inline]
pub fn members(set: Set) -> impl Iterator<Item = usize> + Clone {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

/// The interval from `vertex - before` to `vertex + after`.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    pub vertex: Vertex,
    pub before: i64,
    pub after: i64,
}

/// Tasks that are larger together than their window.
#[derive(Clone, Copy, Debug)]
pub struct Crowd {
    /// Those that start in the window or after it.
    pub released: Set,
    /// Those that end in the window or before it.
    pub due: Set,
    pub window: [i64; 2],
    /// How many edges the matrix had when it gave the window.
    pub time: u32,
}

#[derive(Clone)]
pub struct Tasks {
    pub block: usize,
    /// The vertex from which windows are measured.
    origin: Vertex,
    /// Largest first.
    pub all: Vec<Task>,
    pub sizes: Vec<i64>,
}

impl Tasks {
    /// Keeps the largest tasks that a set can hold. `None` if too few have a size, or sums could overflow.
    pub fn new(block: usize, matrix: &Dense, mut all: Vec<Task>) -> Option<Self> {
        all.retain(|task| {
            task.before.abs().max(task.after.abs()) < LONGEST_PATH / 4 && task.before + task.after > 0
        });
        all.sort_by_key(|task| -(task.before + task.after));
        all.truncate(Set::BITS as usize);
        let sizes: Vec<i64> = all.iter().map(|task| task.before + task.after).collect();
        sizes.iter().try_fold(0, |sum, size| Some(sum + size).filter(|&sum| sum < LONGEST_PATH))?;
        let mut tasks = Self { block, origin: 0, all, sizes };
        let mut best = (i64::MAX, 0);
        for origin in 0..matrix.size() as Vertex {
            if tasks.all.len() > 2 && tasks.all.iter().all(|task| task.vertex != origin) {
                tasks.origin = origin;
                let [start, end] = tasks.common_window(matrix);
                best = best.min((end - start, origin));
            }
        }
        tasks.origin = best.1;
        (tasks.all.len() > 2).then_some(tasks)
    }

    /// The earliest start and the latest end of a task.
    #[inline]
    pub fn window(&self, matrix: &Dense, task: &Task) -> [i64; 2] {
        let reach = |distance: i64, part: i64| if distance == UNREACHABLE { FAR } else { distance + part };
        [
            -reach(matrix.distance(task.vertex, self.origin), task.before),
            reach(matrix.distance(self.origin, task.vertex), task.after),
        ]
    }

    /// A window that holds every task.
    #[inline]
    pub fn common_window(&self, matrix: &Dense) -> [i64; 2] {
        let windows = self.all.iter().map(|task| self.window(matrix, task));
        windows.fold([FAR, -FAR], |[start, end], window| [start.min(window[0]), end.max(window[1])])
    }

    #[inline]
    pub fn size_of(&self, set: Set) -> i64 {
        members(set).map(|task| self.sizes[task]).sum()
    }

    /// Leaves out the smallest tasks that the crowd does not need, other than those of `kept`.
    pub fn thin_out(&self, mut crowd: Crowd, kept: Set) -> Crowd {
        let everyone = crowd.released | crowd.due;
        let mut excess = self.size_of(everyone) - (crowd.window[1] - crowd.window[0]);
        let mut optional = everyone & !kept;
        while optional != 0 && (crowd.released | crowd.due).count_ones() > 1 {
            let task = optional.ilog2() as usize;
            if self.sizes[task] >= excess {
                break;
            }
            excess -= self.sizes[task];
            [&mut optional, &mut crowd.released, &mut crowd.due]
                .into_iter()
                .for_each(|set| *set &= !(1 << task));
        }
        crowd
    }

    /// Appends the literals that keep the crowd in its window, widened by what it has to spare.
    pub fn explain(&self, crowd: Crowd, matrices: &mut [Dense], reason: &mut Vec<Lit>) {
        let Crowd { released, due, window: [start, end], time } = crowd;
        let spare = self.size_of(released | due) - (end - start) - 1;
        debug_assert!(spare >= 0);
        let (start, end, matrix) = (start - spare / 2, end + spare / 2, &mut matrices[self.block]);
        for task in members(released).map(|task| self.all[task]) {
            matrix.explain_path(task.vertex, self.origin, time, -start - task.before, reason);
        }
        for task in members(due).map(|task| self.all[task]) {
            matrix.explain_path(self.origin, task.vertex, time, end - task.after, reason);
        }
    }
}
