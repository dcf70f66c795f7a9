//! Whether a solver slows down or grows over many rounds of push, assert, check and pop.
//!
//! `cargo bench --bench incremental [-- ROUNDS]`. Each round asserts atoms that no other round has. All terms are
//! built beforehand, so the heap that is counted is the solver's own. Times are CPU times.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use fastrand::Rng;
use infimum::{Answer, Context, Error, Options, Solver, Term};

const CONSTANTS: usize = 20;
const WINDOWS: usize = 10;

struct CountingHeap {
    live: AtomicUsize,
    peak: AtomicUsize,
}

// SAFETY: the system's allocator does all the work.
unsafe impl GlobalAlloc for CountingHeap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.peak.fetch_max(self.live.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.live.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static HEAP: CountingHeap = CountingHeap { live: AtomicUsize::new(0), peak: AtomicUsize::new(0) };

fn cpu_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is valid.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &raw mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

struct Family {
    name: &'static str,
    sort: &'static str,
    /// Of two constants: a term that grows with the first and falls with the second.
    gap: fn(usize, usize) -> String,
}

const FAMILIES: [Family; 4] = [
    Family { name: "differences", sort: "Real", gap: |a, b| format!("(- x{a} x{b})") },
    Family { name: "reals", sort: "Real", gap: |a, b| format!("(- (* 2 x{a}) (* 3 x{b}))") },
    Family { name: "integers", sort: "Int", gap: |a, b| format!("(- (* 2 x{a}) (* 3 x{b}))") },
    Family { name: "functions", sort: "Real", gap: |a, b| format!("(- (f x{a}) x{b})") },
];

impl Family {
    /// A chain of constants, with some choices.
    fn background(&self) -> String {
        let mut script = format!("(declare-fun f ({0}) {0})", self.sort);
        script.extend((0..CONSTANTS).map(|i| format!("(declare-const x{i} {})", self.sort)));
        for (a, b) in (1..CONSTANTS).map(|i| (i, i - 1)) {
            let gap = (self.gap)(a, b);
            script += &format!("(assert (and (< x{b} x{a}) (or (<= {gap} 5) (>= {gap} 9))))");
        }
        script
    }

    /// Unsatisfiable in odd rounds.
    fn question(&self, round: usize, rng: &mut Rng) -> String {
        let low = rng.usize(..CONSTANTS - 2);
        let high = rng.usize(low + 2..CONSTANTS);
        let (gap, bound) = ((self.gap)(high, low), round + 100);
        let order = if round % 2 == 1 { "<" } else { ">" };
        format!("(and (or (> {gap} {bound}) (< {gap} (- {bound}))) ({order} (- x{high} x{low}) (- {round})))")
    }

    fn run(&self, rounds: usize) -> Result<(), Error> {
        let (context, mut rng) = (Context::new(), Rng::with_seed(1));
        let background = context.parse_script(self.background())?;
        let questions = (0..rounds).map(|round| context.parse_term(self.question(round, &mut rng)));
        let questions = questions.collect::<Result<Vec<Term>, Error>>()?;
        let mut figures: Vec<(f64, usize)> = Vec::with_capacity(WINDOWS + 1);
        let terms = HEAP.live.load(Relaxed);
        let (mut solver, mut is_satisfiable) = (Solver::new(&context, Options::default()), true);
        solver.assert(&background)?;
        for window in questions.chunks_exact(rounds / WINDOWS) {
            let started = cpu_time();
            HEAP.peak.store(0, Relaxed);
            for question in window {
                solver.push();
                solver.assert(question)?;
                assert_eq!(solver.check()?, if is_satisfiable { Answer::Sat } else { Answer::Unsat });
                solver.pop()?;
                is_satisfiable = !is_satisfiable;
            }
            figures.push(((cpu_time() - started).as_secs_f64(), HEAP.peak.load(Relaxed) - terms));
        }
        let ((first, first_heap), (last, last_heap)) = (figures[0], figures[figures.len() - 1]);
        let (ratio, first_heap, last_heap) = (last / first, first_heap / 1024, last_heap / 1024);
        println!("| {} | {first:.3} | {last:.3} | {ratio:.2} | {first_heap} | {last_heap} |", self.name);
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rounds = match std::env::args().skip(1).find(|argument| argument != "--bench") {
        Some(text) => {
            text.parse().ok().filter(|&rounds| rounds >= WINDOWS).ok_or("ROUNDS must be 10 or more")?
        }
        None => 100_000,
    };
    println!("The first and the last {} of {rounds} rounds:\n", rounds / WINDOWS);
    println!("| Family | First (s) | Last (s) | Ratio | First peak heap (KiB) | Last peak heap (KiB) |");
    println!("|---|---|---|---|---|---|");
    Ok(FAMILIES.iter().try_for_each(|family| family.run(rounds))?)
}
