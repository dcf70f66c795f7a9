//! Tasks that never overlap: overload checking and edge finding (Carlier and Pinson, 1989).
//!
//! The tasks whose windows lie within one window must fit into it. If they leave no room there for a
//! further task, that task cannot come before any of them. The mirror image rules out "after".

use super::tasks::{Crowd, Set, Tasks, members};
use super::{Counters, Findings};
use crate::sat::Lit;
use crate::theory::difference::Dense;

#[derive(Clone)]
pub struct Machine {
    pub tasks: Tasks,
    /// For tasks `i` and `j`, at `i * count + j`, the literal that puts `i` first.
    orders: Vec<Lit>,
    finds_edges: bool,
    /// The windows at the latest check, and whether that found nothing.
    windows: Vec<[i64; 2]>,
    is_quiet: bool,
    /// The tasks by ascending start, and by descending end. They stay nearly sorted between checks.
    sorted: [Vec<u8>; 2],
    /// By position in `sorted`: the size of the due tasks from there on.
    loads: Vec<i64>,
}

impl Machine {
    pub fn new(tasks: Tasks, orders: Vec<Lit>, finds_edges: bool) -> Self {
        let count = tasks.all.len();
        let sorted = [(); 2].map(|()| (0..count as u8).collect());
        let (windows, loads) = (vec![[0; 2]; count], vec![0; count]);
        Self { tasks, orders, finds_edges, windows, is_quiet: false, sorted, loads }
    }

    pub fn check(
        &mut self,
        matrices: &[Dense],
        findings: &mut Findings<'_>,
        counters: &mut Counters,
    ) -> Result<(), Crowd> {
        let matrix = &matrices[self.tasks.block];
        let mut is_unchanged = std::mem::take(&mut self.is_quiet);
        for (task, known) in self.tasks.all.iter().zip(&mut self.windows) {
            let window = self.tasks.window(matrix, task);
            is_unchanged &= std::mem::replace(known, window) == window;
        }
        let before = counters.edges_found;
        if !is_unchanged {
            for is_mirrored in [false, true].into_iter().take(1 + usize::from(self.finds_edges)) {
                let swept = self.sweep(is_mirrored, matrix.time(), findings, &mut counters.edges_found);
                swept.inspect_err(|_| counters.overloads += 1)?;
            }
        }
        self.is_quiet = counters.edges_found == before;
        Ok(())
    }

    /// Takes each task's end in turn as the end of the window.
    fn sweep(
        &mut self,
        is_mirrored: bool,
        time: u32,
        findings: &mut Findings<'_>,
        found: &mut u64,
    ) -> Result<(), Crowd> {
        let Self { tasks, orders, windows, loads, .. } = self;
        let mirror = |[start, end]: [i64; 2]| if is_mirrored { [-end, -start] } else { [start, end] };
        let window = |task: u8| mirror(windows[usize::from(task)]);
        let sorted = &mut self.sorted[usize::from(is_mirrored)];
        sorted.sort_by_key(|&task| window(task)[0]);
        let (sorted, count) = (&*sorted, sorted.len());
        for end in (0..count as u8).map(|task| window(task)[1]) {
            let due_from = |position: usize| -> Set {
                sorted[position..].iter().filter(|&&task| window(task)[1] <= end).map(|task| 1 << task).sum()
            };
            let crowd = |start: i64, inside: Set, outsider: Set| {
                let (released, due) =
                    if is_mirrored { (inside, inside | outsider) } else { (inside | outsider, inside) };
                Crowd { released, due, window: mirror([start, end]), time }
            };
            let mut load = 0;
            for (position, &task) in sorted.iter().enumerate().rev() {
                let [start, own_end] = window(task);
                if own_end <= end {
                    load += tasks.sizes[usize::from(task)];
                    if start + load > end {
                        return Err(tasks.thin_out(crowd(start, due_from(position), 0), 0));
                    }
                }
                loads[position] = load;
            }
            // The earliest time at which the due tasks from some position on are done, and that position.
            let mut done = (i64::MIN, 0);
            for (position, &task) in sorted.iter().enumerate().take_while(|_| self.finds_edges) {
                let (outsider, [start, own_end]) = (usize::from(task), window(task));
                done = done.max((start + loads[position], position));
                if own_end <= end || done.0 + tasks.sizes[outsider] <= end {
                    continue;
                }
                let (start, inside) = (window(sorted[done.1])[0], due_from(done.1));
                for other in members(inside) {
                    let (first, second) = if is_mirrored { (other, outsider) } else { (outsider, other) };
                    let crowd =
                        || tasks.thin_out(crowd(start, inside, 1 << outsider), 1 << outsider | 1 << other);
                    *found += u64::from(findings.rule_out(orders[first * count + second], crowd));
                }
            }
        }
        Ok(())
    }
}
