//! Depth-first branch and bound on a linear program.
//!
//! The rows behind each closed leaf are blamed, so a finished search is a proof. The second side of a
//! branch is skipped if closing the first did not depend on the branch.

use super::budget::Budget;
use super::equations::{Failure, round_inwards};
use super::program::{Program, Tag};
use super::reasons::Reasons;
use crate::index::IdVec;
use crate::num::{Delta, Rational};
use crate::theory::linear::{Extreme, Side, Values, Variable};

const NODE_TICKS: u64 = 40;

/// How to choose among fractional columns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// The one whose branches have gained most so far: its *pseudo-costs*.
    Promising,
    /// The last, which in a reduced basis is the direction in which the region is thinnest.
    Last,
}

struct Branch {
    column: Variable,
    /// The parent's value of the column, and its least cost.
    value: Delta,
    parent_cost: f64,
    /// The side of the bound being tried.
    side: Side,
    is_second: bool,
    is_blamed: bool,
}

/// A running mean.
#[derive(Clone, Copy, Default)]
struct Gain {
    total: f64,
    count: f64,
}

impl Gain {
    fn add(&mut self, gain: f64) {
        (self.total, self.count) = (self.total + gain, self.count + 1.0);
    }

    fn mean_or(self, guess: f64) -> f64 {
        if self.count > 0.0 { self.total / self.count } else { guess }
    }
}

pub struct Tree<'a> {
    program: Program<'a>,
    integers: Vec<Variable>,
    order: Order,
    /// The greatest cost that is still wanted.
    ceiling: Option<Delta>,
    /// Otherwise the cost is ignored.
    minimizes: bool,
    /// The search gives up below this depth.
    pub depth_limit: usize,
    path: Vec<Branch>,
    /// For each unit by which a bound on this side moved the column.
    gains: IdVec<Variable, [Gain; 2]>,
    overall_gain: Gain,
    pub nodes: u64,
}

/// How far a bound on `side` must move a fractional value.
fn distance(value: &Delta, side: Side) -> f64 {
    (&value.real - round_inwards(value, side).real).to_f64().abs().max(1e-6)
}

/// The side of the bound that leads to the nearer whole number.
pub fn nearer_side(value: &Delta) -> Side {
    if distance(value, Side::Upper) < 0.5 { Side::Upper } else { Side::Lower }
}

impl<'a> Tree<'a> {
    /// Needs feasible values at level 1 and, if it `minimizes`, a cost that is bounded below.
    pub fn new(program: Program<'a>, order: Order, minimizes: bool) -> Self {
        Self {
            integers: program.system.used_columns(true),
            gains: IdVec::filled([Gain::default(); 2], program.system.columns.len()),
            program,
            order,
            ceiling: None,
            minimizes,
            depth_limit: usize::MAX,
            path: Vec::new(),
            overall_gain: Gain::default(),
            nodes: 0,
        }
    }

    /// From now on only costs up to `ceiling` are wanted.
    pub fn demand(&mut self, ceiling: Delta) {
        self.ceiling = Some(match &self.program.cost {
            Some((variable, factor)) if self.program.variables.is_integer(*variable) => {
                let constant = Delta::from(self.program.system.cost.constant.clone());
                let steps = (&ceiling - &constant).scaled(&factor.abs().recip()).floor();
                &constant + &(steps * factor.abs()).into()
            }
            _ => ceiling,
        });
    }

    /// The next solution, whose reals are optimal if the tree minimizes; `Refuted` if none is left.
    /// Before a further call, [`Self::demand`] must rule that solution out.
    pub fn next_solution(
        &mut self,
        reasons: &mut Reasons,
        budget: &mut Budget<'_>,
    ) -> Result<Values, Failure> {
        let mut node = self.relax(budget);
        loop {
            match node {
                Ok(cost) => {
                    let Some((column, value)) = self.choose() else {
                        return Ok(self.program.column_values());
                    };
                    if self.path.len() >= self.depth_limit {
                        return Err(Failure::Exhausted);
                    }
                    if self.fix_by_reduced_costs(&cost) {
                        self.blame(reasons);
                    }
                    let (side, parent_cost) = (nearer_side(&value), cost.real.to_f64());
                    self.path.push(Branch {
                        column,
                        value,
                        parent_cost,
                        side,
                        is_second: false,
                        is_blamed: false,
                    });
                }
                Err(Failure::Refuted) => {
                    self.blame(reasons);
                    while self.path.pop_if(|branch| branch.is_second || !branch.is_blamed).is_some() {}
                    let branch = self.path.last_mut().ok_or(Failure::Refuted)?;
                    (branch.side, branch.is_second) = (!branch.side, true);
                    self.program.simplex.backtrack(self.path.len() as u32);
                }
                Err(Failure::Exhausted) => return Err(Failure::Exhausted),
            }
            node = self.descend(budget);
        }
    }

    /// Enters the side that the last branch is trying.
    fn descend(&mut self, budget: &mut Budget<'_>) -> Result<Delta, Failure> {
        self.nodes += 1;
        budget.spend(NODE_TICKS + self.integers.len() as u64)?;
        let depth = self.path.len() - 1;
        let Branch { column, ref value, side, parent_cost, .. } = self.path[depth];
        let (bound, distance) = (round_inwards(value, side), distance(value, side));
        self.program.simplex.open_level();
        let node =
            self.program.assert(column, side, &bound, Tag::Branch(depth)).and_then(|()| self.relax(budget));
        let gain = match (&node, &self.ceiling) {
            (Ok(cost), _) | (Err(_), Some(cost)) => cost.real.to_f64() - parent_cost,
            (Err(_), None) => 1.0,
        };
        self.gains[column][side as usize].add(gain / distance);
        self.overall_gain.add(gain / distance);
        node
    }

    /// The least cost at this node, integrality aside. It leaves the bounds that keep the cost so high,
    /// or that refute the node, as the program's conflict.
    fn relax(&mut self, budget: &mut Budget<'_>) -> Result<Delta, Failure> {
        self.program.check(budget)?;
        if !self.minimizes {
            return Ok(Delta::ZERO);
        }
        let Extreme::Reached(cost, tags) = self.program.push_cost(Side::Lower, budget)? else {
            unreachable!("the cost is bounded at the root");
        };
        self.program.conflict = tags;
        if self.ceiling.as_ref().is_some_and(|ceiling| cost > *ceiling) {
            Err(Failure::Refuted)
        } else {
            Ok(cost)
        }
    }

    fn blame(&mut self, reasons: &mut Reasons) {
        self.program.blame_rows(reasons);
        for &lit in &self.program.conflict {
            if let Tag::Branch(depth) = lit.into() {
                self.path[depth].is_blamed = true;
            }
        }
    }

    fn choose(&self) -> Option<(Variable, Delta)> {
        let values = self.program.simplex.values();
        let mut fractional = self.integers.iter().copied().filter(|&column| !values[column].is_integer());
        let usual = self.overall_gain.mean_or(1.0).max(1e-9);
        let expected = |column: Variable, side: Side| {
            self.gains[column][side as usize].mean_or(usual).max(usual / 100.0)
                * distance(&values[column], side)
        };
        let column = match self.order {
            Order::Last => fractional.next_back()?,
            Order::Promising => {
                let score = |column| (expected(column, Side::Lower) * expected(column, Side::Upper), column);
                fractional.map(score).max_by(|a, b| a.0.total_cmp(&b.0))?.1
            }
        };
        Some((column, values[column].clone()))
    }

    /// At an optimum, moving a non-basic variable raises the cost at a known rate, so the ceiling limits
    /// how far it can go anywhere below this node. Returns whether that tightened a bound.
    fn fix_by_reduced_costs(&mut self, cost: &Delta) -> bool {
        let Program { simplex, variables, cost: Some((objective, factor)), .. } = &mut self.program else {
            return false;
        };
        let (Some(ceiling), Some(rates)) = (&self.ceiling, simplex.row_rates(*objective)) else {
            return false;
        };
        let room = (ceiling - cost).scaled(&factor.abs().recip());
        let cost_side = Side::Lower.flipped_if(factor.is_negative());
        // A bound on the cost itself may have stopped the simplex short of an optimal basis.
        if simplex.bound(*objective, cost_side).is_some_and(|bound| *bound.0 == simplex.values()[*objective])
        {
            return false;
        }
        let tighter = |(variable, rate): (Variable, Rational)| {
            let side = (!cost_side).flipped_if(rate.is_negative());
            let (value, old) =
                (&simplex.values()[variable], simplex.bound(variable, side).map(|bound| bound.0));
            if !variables.is_integer(variable) || old == Some(value) {
                return None;
            }
            let steps = room.scaled(&rate.abs().recip()).floor();
            let limit = value + &(&steps * side.sign()).into();
            old.map_or(steps.is_zero(), |old| side.is_beyond(old, &limit)).then_some((variable, side, limit))
        };
        let bounds: Vec<(Variable, Side, Delta)> = rates.filter_map(tighter).collect();
        for (variable, side, limit) in &bounds {
            simplex
                .assert_bound(*variable, *side, limit, Tag::Settled.into())
                .expect("the value is within it");
        }
        !bounds.is_empty()
    }
}
