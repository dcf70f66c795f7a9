//! Bounds the cost by the convex hulls of the disjunctions, during the search.
//!
//! A dual simplex in floating point solves the [program] under the disjuncts decided so far, and steers
//! the next decision. Its multipliers count only once [exact arithmetic](bound) has confirmed that they
//! exceed the cost's bound: that is a conflict, or decides a disjunct. The program was read off the root,
//! so every explanation names its guard.

mod bound;
mod branching;
mod program;
mod ranges;

pub use program::Program;
pub use ranges::{Disjunct, Row};

use bound::Combination;
use branching::Branching;
use program::{GRAIN, in_grains};

use super::budget::Budget;
use super::linear::{Side, Variable};
use super::simplex::Simplex;
use super::sketch::{Guess, Multipliers, Sketch};
use crate::num::Rational;
use crate::sat::{Assignment, Halt, Lit, Monitor, Token};

/// Marks the tokens of literals that the hull implied.
pub const OWNER: u8 = 3;

/// The dense tableau may have this many entries.
const LARGEST_TABLEAU: usize = 1_000_000;

/// A program that takes longer than this is given up.
const FIRST_SOLVE_TICKS: u64 = 20_000_000;

/// Exact multipliers resolve one part in this many.
const RESOLUTION: f64 = 4e9;

#[derive(Clone, Copy, Default)]
pub struct Counters {
    pub solves: u64,
    pub conflicts: u64,
    pub propagations: u64,
}

impl Counters {
    pub fn named(&self) -> [(&'static str, u64); 3] {
        [
            ("hull_solves", self.solves),
            ("hull_conflicts", self.conflicts),
            ("hull_propagations", self.propagations),
        ]
    }
}

#[derive(Clone)]
pub struct Hull {
    guard: Option<Lit>,
    aim: (Variable, Side),
    program: Program,
    sketch: Sketch,
    /// The sketch's rows, and last its cost, are the program's over these.
    norms: Vec<f64>,
    /// The columns' bounds under the current assignment, and the literals behind those that differ.
    columns: Vec<[i64; 2]>,
    fixings: Vec<(Lit, usize)>,
    /// The fixings and the cost's bound at the latest check, if that found nothing; and the sketch's cost.
    settled: Option<(Vec<(Lit, usize)>, Lit)>,
    cost: f64,
    combination: Combination,
    branching: Branching,
    /// Of implied literals, each with its level.
    reasons: Vec<(u32, Vec<Lit>)>,
}

impl Hull {
    pub fn new(program: Program, guard: Option<Lit>, aim: (Variable, Side)) -> Option<Self> {
        let width = program.columns.len();
        if width * program.rows.len() > LARGEST_TABLEAU || program.cost.is_empty() || program.rows.is_empty()
        {
            return None;
        }
        let reach: Vec<f64> = program
            .columns
            .iter()
            .map(|[low, high]| (*low as f64).abs().max((*high as f64).abs()).max(1.0))
            .collect();
        let (mut matrix, mut norms) = (Vec::new(), Vec::new());
        for terms in program.rows.iter().map(|row| &row.terms).chain([&program.cost]) {
            let entries = terms.iter().map(|&(column, factor)| (column, factor as f64 * reach[column]));
            let (norm, start) =
                (entries.clone().map(|entry| entry.1.abs()).fold(0.0, f64::max), matrix.len());
            matrix.resize(start + width, 0.0);
            entries.for_each(|(column, entry)| matrix[start + column] = entry / norm);
            norms.push(norm);
        }
        let cost = matrix.split_off(matrix.len() - width);
        let columns = program
            .columns
            .iter()
            .zip(&reach)
            .map(|(bounds, reach)| bounds.map(|bound| bound as f64 / reach));
        let rows = program.rows.iter().zip(&norms).map(|(row, norm)| {
            let [low, high] = row.range.map(|bound| bound.map(|bound| bound as f64 / norm));
            [low.unwrap_or(f64::NEG_INFINITY), high.unwrap_or(f64::INFINITY)]
        });
        let mut sketch = Sketch::new(matrix, columns.chain(rows).collect(), width);
        sketch.set_cost(cost);
        Some(Self {
            guard,
            aim,
            columns: program.columns.clone(),
            program,
            sketch,
            norms,
            fixings: Vec::new(),
            settled: None,
            cost: 0.0,
            combination: Combination::default(),
            branching: Branching::new(width),
            reasons: Vec::new(),
        })
    }

    fn cost_norm(&self) -> f64 {
        self.norms[self.program.rows.len()]
    }

    /// Solves the program with no disjunct decided. `None` unless that bounds the objective better than
    /// `plain`, the bound without it.
    pub fn if_stronger_than(mut self, plain: Option<&Rational>, monitor: &mut dyn Monitor) -> Option<Self> {
        let relaxed =
            match self.sketch.solve(f64::INFINITY, &mut Budget::new(FIRST_SOLVE_TICKS, 0, monitor)).ok()? {
                Guess::Cost(cost) => cost,
                Guess::Infeasible(_) => f64::INFINITY,
                Guess::Stalled => return None,
            };
        let scale = self.program.cost_scale.to_f64() * GRAIN as f64 / self.cost_norm();
        let plain = plain.map_or(f64::NEG_INFINITY, |plain| plain.to_f64() * scale);
        (relaxed - plain > 1e-4 * (1.0 + relaxed.abs().min(plain.abs()))).then_some(self)
    }

    /// A false disjunct gets no share, and the first true one of a disjunction gets all.
    fn read_fixings(&mut self, assignment: &Assignment) {
        self.fixings.clear();
        for shares in &self.program.shares {
            let chosen = shares.iter().find(|share| assignment.is_true(share.0));
            for share @ &(lit, column) in shares {
                let ends = [chosen == Some(share), !assignment.is_false(lit)];
                self.columns[column] = ends.map(|is_one| i64::from(is_one) * GRAIN);
                self.sketch.bounds[column] = ends.map(f64::from);
                self.fixings.extend((ends[0] == ends[1]).then_some((lit ^ !ends[0], column)));
            }
        }
    }

    pub fn check(
        &mut self,
        simplex: &Simplex,
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
        (monitor, counters): (&mut dyn Monitor, &mut Counters),
    ) -> Result<(), Halt> {
        let is_in_force = self.guard.is_none_or(|guard| assignment.is_true(guard));
        let Some((limit, capping)) = simplex.bound(self.aim.0, !self.aim.1).filter(|_| is_in_force) else {
            return Ok(());
        };
        let Some(cap) = in_grains(&(&limit.real * &self.program.cost_scale), Side::Upper) else {
            return Ok(());
        };
        let cutoff = cap as f64 / self.cost_norm();
        self.read_fixings(assignment);
        if self.settled.as_ref().is_some_and(|settled| settled.0 == self.fixings && settled.1 == capping) {
            return Ok(());
        }
        let mut settled = self.settled.take().map_or_else(Vec::new, |settled| settled.0);
        counters.solves += 1;
        let mut budget = Budget::new(u64::MAX, 0, monitor);
        let guess = self.sketch.solve(cutoff + 1e-6 * (1.0 + cutoff.abs()), &mut budget);
        let (weight, multipliers) = match guess.map_err(|_| Halt::Interrupted)? {
            Guess::Cost(cost) => (1.0, self.note_cost(cost, self.sketch.duals())),
            Guess::Infeasible(multipliers) => (0.0, self.note_cost(cutoff, multipliers)),
            Guess::Stalled => {
                self.sketch.rebuild();
                return Ok(());
            }
        };
        let premises = [self.guard, (weight > 0.0).then_some(capping)];
        if self.combine(weight, cap, multipliers).is_some() {
            if self.combination.slack < 0 {
                counters.conflicts += 1;
                conflict.extend(premises.into_iter().flatten());
                self.blame(self.combination.slack, conflict);
                return Err(Halt::Conflict);
            }
            counters.propagations += self.decide_costly_shares(premises, assignment);
        }
        settled.clone_from(&self.fixings);
        self.settled = Some((settled, capping));
        Ok(())
    }

    fn note_cost(&mut self, cost: f64, multipliers: Multipliers) -> Multipliers {
        self.cost = cost;
        self.branching.observe(cost);
        multipliers
    }

    fn combine(&mut self, weight: f64, cap: i128, multipliers: Multipliers) -> Option<()> {
        let largest = multipliers.iter().map(|entry| entry.1.abs()).fold(weight, f64::max);
        let scale = RESOLUTION * self.norms.iter().copied().fold(0.0, f64::max) / largest;
        let whole = |row: usize, multiplier: f64| (multiplier * scale / self.norms[row]) as i128;
        let cost = (whole(self.program.rows.len(), weight).max(0), cap);
        let rows = multipliers.into_iter().map(|(row, multiplier)| (row, whole(row, multiplier)));
        self.combination.set(&self.program, &self.columns, cost, rows)
    }

    /// Appends the fixings without which the combination would make up for this negative slack.
    fn blame(&self, mut slack: i128, reason: &mut Vec<Lit>) {
        let holds_back =
            |column: usize| (self.combination.coefficients[column] > 0) == (self.columns[column][0] > 0);
        let blamed = self.fixings.iter().filter(|fixing| holds_back(fixing.1));
        let mut swings: Vec<(i128, Lit)> =
            blamed.map(|&(lit, column)| (self.combination.swing(column), lit)).collect();
        swings.sort_unstable();
        for (swing, lit) in swings {
            slack = slack.saturating_add(swing);
            reason.extend((slack >= 0).then_some(lit));
        }
    }

    /// Reduced-cost fixing, in the disjunctions that have no true literal. Returns how many it decided.
    fn decide_costly_shares(&mut self, premises: [Option<Lit>; 2], assignment: &mut Assignment) -> u64 {
        let known = self.reasons.len();
        let is_undecided =
            |shares: &&Vec<(Lit, usize)>| shares.iter().all(|share| self.columns[share.1][0] == 0);
        for &(lit, column) in self.program.shares.iter().filter(is_undecided).flatten() {
            let slack = self.combination.slack - self.combination.swing(column);
            if slack < 0 && assignment.is_open(lit) {
                let mut reason: Vec<Lit> = premises.into_iter().flatten().collect();
                self.blame(slack, &mut reason);
                let token = Token { owner: OWNER, data: self.reasons.len() as u32 };
                assignment.imply(lit ^ (self.combination.coefficients[column] > 0), token);
                self.reasons.push((assignment.level(), reason));
            }
        }
        (self.reasons.len() - known) as u64
    }

    pub fn explain(&self, token: Token, reason: &mut Vec<Lit>) {
        reason.extend(&self.reasons[token.data as usize].1);
    }

    pub fn decision(&mut self, assignment: &Assignment) -> Option<Lit> {
        self.settled.as_ref()?;
        let open = self.program.shares.iter().flatten().filter(|share| assignment.is_open(share.0));
        self.branching.choose(open.map(|&(lit, column)| (lit, column, self.sketch.values[column])), self.cost)
    }

    pub fn backtrack(&mut self, level: u32) {
        while self.reasons.pop_if(|reason| reason.0 > level).is_some() {}
        self.branching.abandon();
        self.settled = None;
    }
}
