//! Random problems of the families in section 5 of Sebastiani and Tomasi, and two with general rows
//! and soft clauses. Each is a script that Infimum and Z3 read alike.

use fastrand::Rng;

pub type Family = fn(usize, &mut Rng) -> Script;

pub const FAMILIES: [(&str, Family); 6] = [
    ("strip-square", |size, rng| strip_packing(size, (size as f64).sqrt() / 2.0, rng)),
    ("strip-unit", |size, rng| strip_packing(size, 1.0, rng)),
    ("jobshop", job_shop),
    ("fischer", fischer),
    ("plant", plant),
    ("maxsmt", soft_clauses),
];

/// Lengths are whole multiples of one over this, as in the paper's files with their ten digits.
const UNIT: i64 = 10_000_000_000;

#[derive(Default)]
pub struct Script(String);

impl Script {
    fn declare(&mut self, sort: &str, name: String) -> String {
        self.0 += &format!("(declare-fun {name} () {sort})\n");
        name
    }

    fn reals(&mut self, prefix: &str, count: usize) -> Vec<String> {
        (0..count).map(|index| self.declare("Real", format!("{prefix}_{index}"))).collect()
    }

    fn assert(&mut self, formula: String) {
        self.0 += &format!("(assert {formula})\n");
    }

    fn with_cost() -> Self {
        Self("(declare-fun cost () Real)\n".to_owned())
    }

    fn minimize_cost(self) -> Self {
        Self(self.0 + "(minimize cost)\n")
    }

    pub fn finish(self) -> String {
        self.0 + "(check-sat)\n(get-objectives)\n"
    }
}

fn length(units: i64) -> String {
    format!("{}.{:010}", units / UNIT, units % UNIT)
}

fn whole(value: i64) -> String {
    if value < 0 { format!("(- {})", -value) } else { value.to_string() }
}

fn join(operator: &str, operands: impl IntoIterator<Item = String>) -> String {
    format!("({operator} {})", operands.into_iter().collect::<Vec<_>>().join(" "))
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |i| (i + 1..count).map(move |j| (i, j)))
}

/// The length of a first-fit packing into columns, longest rectangles first.
fn greedy_length(sizes: &[[i64; 2]], width: i64) -> i64 {
    let (mut sorted, mut free_heights, mut total) = (sizes.to_vec(), Vec::<i64>::new(), 0);
    sorted.sort_unstable();
    for &[length, height] in sorted.iter().rev() {
        match free_heights.iter_mut().find(|free| **free >= height) {
            Some(free) => *free -= height,
            None => {
                free_heights.push(width - height);
                total += length;
            }
        }
    }
    total
}

/// The shortest strip of a given width that holds all rectangles. `(x, y)` is an upper left corner.
fn strip_packing(count: usize, width: f64, rng: &mut Rng) -> Script {
    let width = (width * UNIT as f64) as i64;
    let sizes: Vec<[i64; 2]> =
        (0..count).map(|_| [rng.i64(1..=UNIT), rng.i64(1..=UNIT.min(width))]).collect();
    let (mut script, limit) = (Script::with_cost(), greedy_length(&sizes, width));
    let (x, y) = (script.reals("x", count), script.reals("y", count));
    for (i, &[long, high]) in sizes.iter().enumerate() {
        script.assert(format!("(>= cost (+ {} {}))", x[i], length(long)));
        script.assert(format!("(<= 0 {} {})", x[i], length(limit - long)));
        script.assert(format!("(<= {} {} {})", length(high), y[i], length(width)));
    }
    for (i, j) in pairs(count) {
        let left_of = |a: usize, b: usize| format!("(<= (+ {} {}) {})", x[a], length(sizes[a][0]), x[b]);
        let above = |a: usize, b: usize| format!("(>= (- {} {}) {})", y[a], length(sizes[a][1]), y[b]);
        script.assert(join("or", [left_of(i, j), left_of(j, i), above(i, j), above(j, i)]));
    }
    script.minimize_cost()
}

/// The least makespan of jobs that pass through eight stages without waiting.
fn job_shop(jobs: usize, rng: &mut Rng) -> Script {
    const STAGES: usize = 8;
    let mut script = Script::with_cost();
    let starts = script.reals("start", jobs);
    // For each job, when it enters each stage, and last when it ends.
    let times = starts.iter().map(|start| {
        let offsets = std::iter::successors(Some(0), |offset| Some(offset + rng.i64(1..=UNIT)));
        offsets.take(STAGES + 1).map(|offset| format!("(+ {start} {})", length(offset))).collect()
    });
    let times: Vec<Vec<String>> = times.collect();
    for (start, times) in starts.iter().zip(&times) {
        script.assert(format!("(and (>= {start} 0) (>= cost {}))", times[STAGES]));
    }
    for (i, j) in pairs(jobs) {
        for stage in 0..STAGES {
            let before = |a: usize, b: usize| format!("(<= {} {})", times[a][stage + 1], times[b][stage]);
            script.assert(join("or", [before(i, j), before(j, i)]));
        }
    }
    script.minimize_cost()
}

/// One state of Fischer's protocol. A place is 0 (idle), 1 (requesting), 2 (waiting) or 3 (critical).
struct State {
    now: String,
    lock: String,
    places: Vec<String>,
    /// When each process last moved.
    stamps: Vec<String>,
}

impl State {
    fn declare(script: &mut Script, step: usize, processes: usize) -> Self {
        let [now, lock] = ["now", "lock"].map(|name| script.declare("Real", format!("{name}_{step}")));
        let [places, stamps] =
            ["place", "stamp"].map(|name| script.reals(&format!("{name}_{step}"), processes));
        Self { now, lock, places, stamps }
    }

    /// That one process moves, at the time of `next`, and the others keep still.
    fn moves(&self, next: &Self, mover: usize, wait: i64) -> String {
        let (lock, id) = (&self.lock, mover + 1);
        let elapsed = format!("(- {} {})", next.now, self.stamps[mover]);
        let edges = [
            (0, 1, format!("(= {lock} 0)"), lock.clone()),
            (1, 2, format!("(<= {elapsed} cost)"), id.to_string()),
            (2, 3, format!("(and (>= {elapsed} {wait}) (= {lock} {id}))"), lock.clone()),
            (2, 0, format!("(and (>= {elapsed} {wait}) (not (= {lock} {id})))"), lock.clone()),
            (3, 0, "true".to_owned(), "0".to_owned()),
        ];
        let edges = edges.map(|(from, to, guard, lock)| {
            format!(
                "(and (= {} {from}) (= {} {to}) {guard} (= {} {lock}))",
                self.places[mover], next.places[mover], next.lock
            )
        });
        let still = (0..self.places.len()).filter(|&other| other != mover).map(|other| {
            format!(
                "(= {} {}) (= {} {})",
                next.places[other], self.places[other], next.stamps[other], self.stamps[other]
            )
        });
        join(
            "and",
            [join("or", edges), format!("(= {} {})", next.stamps[mover], next.now)].into_iter().chain(still),
        )
    }
}

/// The least delay in taking the lock that lets two processes into the critical section, by bounded
/// model checking. It equals the time that a process waits before it enters.
fn fischer(processes: usize, rng: &mut Rng) -> Script {
    let (mut script, steps, wait) = (Script::with_cost(), rng.usize(7..=9), rng.i64(2..=9));
    let states: Vec<State> = (0..=steps).map(|step| State::declare(&mut script, step, processes)).collect();
    let first = &states[0];
    for variable in [&first.now, &first.lock].into_iter().chain(&first.places).chain(&first.stamps) {
        script.assert(format!("(= {variable} 0)"));
    }
    for pair in states.windows(2) {
        script.assert(format!("(<= {} {})", pair[0].now, pair[1].now));
        script.assert(join("or", (0..processes).map(|mover| pair[0].moves(&pair[1], mover, wait))));
    }
    let clashes = states.iter().flat_map(|state| {
        pairs(processes).map(|(i, j)| format!("(and (= {} 3) (= {} 3))", state.places[i], state.places[j]))
    });
    script.assert(join("or", clashes));
    script.assert("(>= cost 0)".to_owned());
    script.minimize_cost()
}

/// The cheapest way to meet demands for three products. Each unit is off, or runs in one of two modes
/// with a range of loads, a fixed charge and a price.
fn plant(units: usize, rng: &mut Rng) -> Script {
    let mut script = Script::with_cost();
    let (loads, charges) = (script.reals("load", units), script.reals("charge", units));
    for (load, charge) in loads.iter().zip(&charges) {
        let modes = [(5, 20), (20, 50)].map(|(least, most)| {
            let (least, most) = (least + rng.i64(0..5), most + rng.i64(0..10));
            let (fixed, price) = (rng.i64(most..most * 4), rng.i64(2..9));
            format!("(and (<= {least} {load} {most}) (= {charge} (+ {fixed} (* {price} {load}))))")
        });
        script.assert(format!("(and (<= 0 {load} 60) (<= 0 {charge}))"));
        script.assert(join("or", [format!("(and (= {load} 0) (= {charge} 0))")].into_iter().chain(modes)));
    }
    for _ in 0..3 {
        let yields: Vec<i64> = (0..units).map(|_| rng.i64(1..10)).collect();
        let output = join("+", yields.iter().zip(&loads).map(|(rate, load)| format!("(* {rate} {load})")));
        script.assert(format!("(>= {output} {})", yields.iter().sum::<i64>() * rng.i64(18..26)));
    }
    script.assert(format!("(= cost {})", join("+", charges)));
    script.minimize_cost()
}

/// The least weight of false soft clauses, whose atoms are rows over a few bounded reals.
fn soft_clauses(clauses: usize, rng: &mut Rng) -> Script {
    let mut script = Script::default();
    let reals = script.reals("x", 2 + clauses / 8);
    reals.iter().for_each(|real| script.assert(format!("(<= (- 10) {real} 10)")));
    for _ in 0..clauses {
        let length = rng.usize(1..3);
        let atoms = (0..length).map(|_| {
            let parts = rng
                .choose_multiple(&reals, 3)
                .into_iter()
                .map(|real| format!("(* {} {real})", whole(rng.i64(-5..=5))));
            format!("(<= {} {})", join("+", parts), whole(rng.i64(-30..10)))
        });
        script.0 += &format!("(assert-soft {} :weight {})\n", join("or false", atoms), rng.i64(1..=50));
    }
    script
}
