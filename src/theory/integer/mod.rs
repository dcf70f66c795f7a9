//! Integrality, as a ladder of techniques for a solution of the relaxation that is not whole.
//!
//! Patching and the gcd test are cheap, and come first. Then two searches take turns, and share the
//! work. One [solves the conjunction](conjunction) of the current bounds on its own; it is
//! complete, and its budget doubles whenever it runs out. The other hands a cut or a branch to the
//! Boolean search, which learns from it across assignments.

mod bounded;
mod branching;
mod certify;
mod conjunction;
mod cuts;
mod equations;
mod guided;
mod lattice;
mod patch;
mod program;
mod reasons;
mod schedule;
mod snapshot;
mod system;
#[cfg(test)]
mod tests;
mod tree;

use cuts::Cut;
use equations::common_divisor;
use schedule::{FIRST_BUDGET, Schedule};
use snapshot::{Part, Snapshot};
use system::{SIDES, nearest};

use super::Verdict;
use super::arithmetic::{Arithmetic, Comparison, Limit, Solution};
use super::linear::{Domain, Ray, Side, Values, Variable, Variables};
use crate::num::Delta;
use crate::options::Options;
use crate::sat::{self, Lit, Monitor};

/// One in this many turns of the Boolean search tries to cut rather than branch.
const CUT_PERIOD: u64 = 4;
const CUTS_PER_TURN: usize = 2;

/// Cuts with larger coefficients slow the simplex more than they help.
const LARGEST_CUT_COEFFICIENT: f64 = 1000.0;

/// A branch on a variable with a range this narrow is much like a Boolean, and is decided like one.
const NARROW_RANGE: f64 = 4.0;

#[derive(Clone, Copy)]
struct Techniques {
    cuts: bool,
    conjunctions: bool,
    equations: bool,
    cubes: bool,
    /// Floating point steers branch and bound.
    sketches: bool,
}

#[derive(Clone, Default)]
struct Counters {
    patches: u64,
    gcd_conflicts: u64,
    attempts: u64,
    solved: u64,
    refuted: u64,
    equation_conflicts: u64,
    cubes: u64,
    reductions: u64,
    nodes: u64,
    guided: u64,
    cuts: u64,
    branches: u64,
}

/// The premises imply the conclusion, or are contradictory if there is none.
#[derive(Clone)]
struct Lemma {
    premises: Vec<Lit>,
    conclusion: Option<Comparison>,
}

#[derive(Clone)]
pub struct Integers {
    techniques: Techniques,
    schedule: Schedule,
    /// That the last accepted solution was optimal. Adding it at once would have undone the assignment.
    optimality: Option<Lemma>,
    turns: u64,
    random: u64,
    counters: Counters,
}

fn fractional<'a>(variables: &'a Variables, values: &'a Values) -> impl Iterator<Item = Variable> + 'a {
    let integers = values.enumerate().filter(|(variable, _)| variables.domain(*variable) == Domain::Integer);
    integers.filter(|(_, value)| !value.is_integer()).map(|(variable, _)| variable)
}

impl Lemma {
    fn conflict(premises: Vec<Lit>) -> Self {
        Self { premises, conclusion: None }
    }

    fn add(self, arithmetic: &mut Arithmetic, sat: &mut sat::Solver) {
        let mut clause: Vec<Lit> = self.premises.into_iter().map(|lit| !lit).collect();
        match self.conclusion {
            Some(Comparison::Constant(true)) => return,
            Some(Comparison::Constant(false)) | None => {}
            Some(Comparison::Bound(limit, side)) => {
                let lit = arithmetic.literal(&limit, side, sat);
                sat.borrow(lit);
                clause.push(lit);
            }
        }
        sat.add_lemma(&clause);
    }
}

impl Integers {
    pub fn new(options: &Options) -> Self {
        Self {
            techniques: Techniques {
                cuts: options.integer_cuts,
                equations: options.integer_equations,
                cubes: options.integer_cubes,
                sketches: options.integer_guidance,
                conjunctions: options.integer_conjunctions,
            },
            schedule: Schedule::new(),
            optimality: None,
            turns: 0,
            random: options.seed,
            counters: Counters::default(),
        }
    }

    pub fn accepts(&self, arithmetic: &Arithmetic, solution: &Solution) -> bool {
        fractional(&arithmetic.variables, &solution.values).next().is_none()
    }

    /// `solution` must be the relaxation's current one, and optimal if there is an `objective`.
    pub fn final_check(
        &mut self,
        arithmetic: &mut Arithmetic,
        sat: &mut sat::Solver,
        solution: &mut Solution,
        objective: Option<(Variable, Side)>,
        monitor: &mut dyn Monitor,
    ) -> Verdict {
        let mut open: Vec<Variable> = fractional(&arithmetic.variables, &solution.values).collect();
        if open.is_empty() {
            return Verdict::Accepted;
        }
        if let Some(lemma) = self.optimality.take() {
            lemma.add(arithmetic, sat);
            return Verdict::Refined;
        }
        let (variables, simplex) = arithmetic.relaxation().expect("graphs have whole solutions");
        let sample = open[self.draw(open.len())];
        self.schedule.credit_search(sat.statistics.propagations, simplex, sample);
        let mut is_patched = false;
        for &variable in open.iter().filter(|_| objective.is_none()) {
            if !simplex.values()[variable].is_integer() && patch::patch(variables, simplex, variable) {
                self.counters.patches += 1;
                is_patched = true;
            }
            if monitor.should_stop() {
                return Verdict::Interrupted;
            }
        }
        open.retain(|&variable| !simplex.values()[variable].is_integer());
        let conflicts =
            open.iter().filter_map(|&basic| cuts::divisibility_conflict(variables, simplex, basic));
        if let Some(premises) = conflicts.min_by_key(Vec::len) {
            self.counters.gcd_conflicts += 1;
            monitor.count_conflict();
            Lemma::conflict(premises).add(arithmetic, sat);
            return Verdict::Refined;
        }
        if is_patched {
            *solution = arithmetic.solve(sat.assignment());
            open = fractional(&arithmetic.variables, &solution.values).collect();
        }
        if open.is_empty() {
            return Verdict::Accepted;
        }
        if self.schedule.is_due() && self.techniques.conjunctions {
            match self.solve_conjunction(arithmetic, sat, solution, objective, monitor) {
                Some(Ok(())) => return Verdict::Accepted,
                Some(Err(premises)) => {
                    monitor.count_conflict();
                    Lemma::conflict(premises).add(arithmetic, sat);
                    return Verdict::Refined;
                }
                None if monitor.should_stop() => return Verdict::Interrupted,
                None => {}
            }
        }
        self.turns += 1;
        let is_cutting_turn = self.techniques.cuts && self.turns.is_multiple_of(CUT_PERIOD);
        if !(is_cutting_turn && self.cut(arithmetic, sat, &open)) {
            self.branch(arithmetic, sat, &open);
        }
        Verdict::Refined
    }

    /// Replaces `solution` by a whole one, or gives literals that conflict; `None` if out of budget.
    fn solve_conjunction(
        &mut self,
        arithmetic: &Arithmetic,
        sat: &sat::Solver,
        solution: &mut Solution,
        objective: Option<(Variable, Side)>,
        monitor: &mut dyn Monitor,
    ) -> Option<Result<(), Vec<Lit>>> {
        let (variables, mut snapshot) =
            (&arithmetic.variables, Snapshot::new(arithmetic, sat.assignment(), objective));
        let size = snapshot.size();
        let mut budget = self.schedule.grant(size, monitor);
        budget.spent = 4 * size;
        self.counters.attempts += 1;
        let (mut candidate, mut optimality) = (solution.clone(), None);
        let (mut result, mut is_complete) = (Some(Ok(())), true);
        for seed in fractional(variables, &solution.values) {
            if candidate.values[seed].is_integer() {
                continue;
            }
            if snapshot.is_unconstrained(seed) {
                candidate.values[seed] = nearest(&solution.values[seed].real).into();
                continue;
            }
            let Part { system, mut reasons, originals, has_objective } =
                snapshot.part_around(seed, &solution.values);
            let outcome =
                conjunction::solve(system, self.techniques, &mut reasons, &mut budget, &mut self.counters);
            is_complete &= outcome.is_complete;
            let Some(values) = outcome.solution else {
                result = outcome.is_complete.then(|| Err(reasons.into_blamed()));
                break;
            };
            originals
                .iter()
                .zip(values.iter())
                .for_each(|(&original, value)| candidate.values[original] = value.clone());
            if let Some(rates) = outcome.ray {
                let ray: Ray =
                    originals.into_iter().zip(rates.iter().map(|rate| rate.real.clone())).collect();
                candidate.set_ray(&ray);
            } else if let Some(goal) = objective.filter(|_| has_objective && outcome.is_complete) {
                let conclusion = Some(no_better(variables, goal, &candidate.values));
                optimality = Some(Lemma { premises: reasons.into_blamed(), conclusion });
            }
            // A part that ran out of budget must leave the others the means to finish.
            budget.limit = budget.limit.max(budget.spent + FIRST_BUDGET);
        }
        self.schedule.charge(&budget, is_complete);
        match result {
            Some(Ok(())) => {
                snapshot.limit_delta(&mut candidate);
                (*solution, self.optimality) = (candidate, optimality);
                self.counters.solved += 1;
            }
            Some(Err(_)) => self.counters.refuted += 1,
            None => {}
        }
        result
    }

    /// Whether it found a cut worth adding.
    fn cut(&mut self, arithmetic: &mut Arithmetic, sat: &mut sat::Solver, open: &[Variable]) -> bool {
        let (variables, simplex) = arithmetic.relaxation().expect("graphs have whole solutions");
        let largest = |cut: &Cut| {
            let largest = cut.excess.terms().iter().map(|term| term.1.abs()).max();
            largest.map_or(0.0, |largest| (largest / common_divisor(cut.excess.terms())).to_f64())
        };
        const ROWS_TRIED: usize = 8;
        let first = self.draw(open.len());
        let tried = open[first..].iter().chain(&open[..first]).take(ROWS_TRIED);
        let mut cuts: Vec<Cut> =
            tried.filter_map(|&basic| cuts::gomory_cut(variables, simplex, basic)).collect();
        cuts.retain(|cut| largest(cut) <= LARGEST_CUT_COEFFICIENT);
        cuts.sort_by_key(|cut| cut.excess.terms().len());
        cuts.truncate(CUTS_PER_TURN);
        let has_cut = !cuts.is_empty();
        for Cut { premises, excess } in cuts {
            let conclusion = Some(Comparison::new(&mut arithmetic.variables, &excess, false));
            Lemma { premises, conclusion }.add(arithmetic, sat);
            self.counters.cuts += 1;
        }
        has_cut
    }

    /// Splits on a variable with the narrowest range, the nearer side first.
    fn branch(&mut self, arithmetic: &mut Arithmetic, sat: &mut sat::Solver, open: &[Variable]) {
        let (variables, simplex) = arithmetic.relaxation().expect("graphs have whole solutions");
        let range = |variable: Variable| match SIDES.map(|side| simplex.bound(variable, side)) {
            [Some(lower), Some(upper)] => (&upper.0.real - &lower.0.real).to_f64(),
            _ => f64::INFINITY,
        };
        let first = self.draw(open.len());
        let candidates =
            open[first..].iter().chain(&open[..first]).map(|&variable| (range(variable), variable));
        let (range, variable) = candidates.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a fractional variable");
        let value = simplex.value(variable);
        let limit = Limit::new(variables, variable, value.floor(), false);
        let branch = arithmetic.literal(&limit, branching::nearer_side(branching::fraction_of(&value)), sat);
        sat.split(branch, range <= NARROW_RANGE);
        self.counters.branches += 1;
    }

    /// A pseudo-random number below `count`.
    fn draw(&mut self, count: usize) -> usize {
        self.random = self.random.wrapping_mul(0x2545_F491_4F6C_DD1D).wrapping_add(0x9E37_79B9);
        (self.random >> 33) as usize % count
    }

    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        let counters = &self.counters;
        vec![
            ("integer_patches", counters.patches),
            ("integer_gcd_conflicts", counters.gcd_conflicts),
            ("integer_conjunctions", counters.attempts),
            ("integer_conjunctions_solved", counters.solved),
            ("integer_conjunctions_refuted", counters.refuted),
            ("integer_equation_conflicts", counters.equation_conflicts),
            ("integer_cubes", counters.cubes),
            ("integer_reductions", counters.reductions),
            ("integer_guided_searches", counters.guided),
            ("integer_nodes", counters.nodes),
            ("integer_cuts", counters.cuts),
            ("integer_branches", counters.branches),
        ]
    }
}

/// That the objective goes no further towards `side` than it does at `values`.
fn no_better(variables: &Variables, (objective, side): (Variable, Side), values: &Values) -> Comparison {
    let Delta { real, epsilon } = system::evaluate(&snapshot::terms_of(variables, objective), values);
    Comparison::bound(variables, objective, side, real, !epsilon.is_zero())
}
