//! Scheduling and packing, whose structure the solver exploits, and problems that only nearly have it.

use super::harness::{Constants, Generator, Oracle, PlainSolver, Step, survey};
use crate::num::Rational;
use crate::solver::{Objective, Sense};
use crate::term::Term;

/// Builds such a problem, with flaws at a given rate.
struct Workshop {
    generator: Generator,
    cost: Term,
    /// The percentage of constraints that are left out, weakened or otherwise out of pattern.
    flaws: u8,
    /// Each atom of a disjunction, for use as an assumption.
    orders: Vec<Term>,
}

impl Workshop {
    fn new(seed: u64, variables: usize) -> Self {
        let mut generator = Generator::new(seed, 0, 2);
        // The smallest problems go to the oracle, for which integers of this range are too many.
        let sort = if variables > 3 && generator.chance(25) {
            generator.store.int_sort()
        } else {
            generator.store.real_sort()
        };
        (generator.numbers, generator.constants) =
            (generator.declare_several("x", variables, sort), Constants::Whole(8));
        let (cost, flaws) = (generator.declare("cost", sort), generator.pick(&[0, 0, 4, 15]));
        if sort.is_int() {
            let all = generator.numbers.iter().chain([&cost]);
            generator.domains = all.map(|&variable| generator.between(-3, variable, 200)).collect();
        }
        Self { generator, cost, flaws, orders: Vec::new() }
    }

    fn is_flawed(&mut self) -> bool {
        self.generator.chance(self.flaws)
    }

    fn size(&mut self) -> Rational {
        let denominator = self.generator.pick(&[1, 1, 1, 2]);
        Rational::ratio(self.generator.rng.i64(1..7), denominator)
    }

    /// `a + gap <= b`.
    fn precedes(&mut self, a: Term, gap: &Rational, b: Term) -> Term {
        let gap =
            if self.is_flawed() { gap + Rational::from(self.generator.rng.i64(-6..3)) } else { gap.clone() };
        let (is_strict, store) = (self.is_flawed(), &self.generator.store);
        let end = store.plus(a, store.number(gap)).unwrap();
        if is_strict { store.less(end, b) } else { store.leq(end, b) }.unwrap()
    }

    fn require(&mut self, mut options: Vec<Term>) {
        self.orders.extend(options.iter().filter(|_| options.len() > 1));
        if self.is_flawed() {
            match self.generator.rng.u8(..4) {
                0 => return,
                1 => self.generator.steps.push(Step::Push),
                2 if options.len() > 1 => _ = options.swap_remove(self.generator.rng.usize(..options.len())),
                _ => options.push(self.generator.literal()),
            }
        }
        let clause = options.into_iter().reduce(|a, b| self.generator.store.or(a, b).unwrap()).unwrap();
        self.generator.steps.push(Step::Assert(clause));
    }

    /// That something of this size lies between zero and `end`.
    fn confine(&mut self, start: Term, size: &Rational, end: Term) {
        let zero = self.generator.store.number(Rational::ZERO);
        for bound in [self.precedes(zero, &Rational::ZERO, start), self.precedes(start, size, end)] {
            self.require(vec![bound]);
        }
    }

    /// Minimizes the cost, and then again under assumptions, further constraints, and after pops. What
    /// the first check took for granted, such as a symmetry, must not outlive it.
    fn finish(mut self) -> Generator {
        let generator = &mut self.generator;
        let minimize = Step::Optimize(Objective::new(Sense::Minimize, self.cost));
        generator.numbers.push(self.cost);
        generator.propositions.extend(&self.orders);
        generator.steps.extend([Step::Push, minimize.clone(), Step::Check(Vec::new())]);
        let assumptions = (0..2).map(|_| generator.pick(&self.orders)).collect();
        generator.steps.extend([Step::Check(assumptions), Step::Pop]);
        for _ in 0..2 {
            let priority = generator.pick(&["box", "lex"]);
            generator.prioritize(priority);
            generator.wander(1, 2, &mut |generator| {
                generator.steps.push(minimize.clone());
                (0..generator.rng.u8(..2)).for_each(|_| generator.add_objective());
            });
            generator.steps.push(Step::Pop);
        }
        self.generator
    }
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |i| (0..i).map(move |j| (i, j)))
}

/// Jobs pass through stages without waiting, and no two share a stage.
fn job_shop(seed: u64, jobs: usize) -> Generator {
    let mut shop = Workshop::new(seed, jobs);
    let (starts, stages) = (shop.generator.numbers.clone(), shop.generator.rng.usize(1..4));
    let mut offsets = vec![vec![Rational::ZERO]; jobs];
    for (&start, offsets) in starts.iter().zip(&mut offsets) {
        (0..stages).for_each(|stage| offsets.push(&offsets[stage] + shop.size()));
        shop.confine(start, &offsets[stages], shop.cost);
    }
    for (i, j) in pairs(jobs) {
        for stage in 0..stages {
            let mut before = |a: usize, b: usize| {
                shop.precedes(starts[a], &(&offsets[a][stage + 1] - &offsets[b][stage]), starts[b])
            };
            let options = vec![before(i, j), before(j, i)];
            shop.require(options);
        }
    }
    shop.finish()
}

/// Rectangles, some of them equal, in a strip of least length.
fn strip_packing(seed: u64, count: usize) -> Generator {
    let mut shop = Workshop::new(seed, 2 * count);
    let corners: Vec<[Term; 2]> = shop.generator.numbers.chunks(2).map(|pair| [pair[0], pair[1]]).collect();
    let width = shop.generator.store.number(shop.generator.rng.i64(6..11).into());
    let mut sizes: Vec<[Rational; 2]> = Vec::new();
    for corner in &corners {
        let twin = sizes.last().cloned().filter(|_| shop.generator.chance(25));
        let size = twin.unwrap_or_else(|| [shop.size(), shop.size()]);
        shop.confine(corner[0], &size[0], shop.cost);
        shop.confine(corner[1], &size[1], width);
        sizes.push(size);
    }
    for (i, j) in pairs(count) {
        let ways = [(i, j, 0), (j, i, 0), (i, j, 1), (j, i, 1)];
        let options =
            ways.map(|(a, b, axis)| shop.precedes(corners[a][axis], &sizes[a][axis], corners[b][axis]));
        shop.require(options.into());
    }
    shop.finish()
}

#[test]
fn small_job_shops_match_brute_force() {
    survey(40, &Oracle, |seed| job_shop(seed, 3)).expect(&["attained", "strict", "dense"]);
}

#[test]
fn job_shops_match_the_plain_solver() {
    survey(40, &PlainSolver, |seed| job_shop(seed, 4 + seed as usize % 3))
        .expect(&["attained", "strict", "restarts"]);
}

#[test]
fn strip_packings_match_the_plain_solver() {
    survey(50, &PlainSolver, |seed| strip_packing(seed, 3 + seed as usize % 3))
        .expect(&["attained", "strict", "unsat"]);
}
