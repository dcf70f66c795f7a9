//! Branch and bound that floating point steers and exact arithmetic confirms.
//!
//! A leaf is closed only by an exact certificate, and a solution counts only once it has been evaluated
//! exactly. Where neither works, the exact [`Tree`] searches the node.

use super::branching::{Chooser, Fork, Path};
use super::certify::{Boxed, Certificate, End, Source, preferred_side};
use super::equations::{Failure, round_inwards};
use super::reasons::Reasons;
use super::system::{SIDES, evaluate, value_of};
use super::tree::Tree;
use crate::num::{Delta, Rational};
use crate::theory::budget::Budget;
use crate::theory::linear::{Side, Values};
use crate::theory::sketch::Guess;

/// A value this near to a whole number is taken for it.
const WHOLE: f64 = 1e-6;

/// A cost must pass the ceiling by this share of it before a certificate is likely to hold.
const CLEAR_EXCESS: f64 = 1e-9;

#[derive(Clone)]
enum Node {
    Closed,
    /// The place and value to branch on.
    Split(usize, f64),
    Solution(Values),
    Unclear,
}

pub struct Guided<'a> {
    boxed: Boxed<'a>,
    chooser: Chooser,
    path: Path,
    /// Replaced ends, each with the length of the path at the time.
    trail: Vec<(usize, usize, Side, End)>,
    /// Values for the columns that no row holds.
    point: Values,
    /// The exact tree is searching the current node.
    is_delegated: bool,
}

impl<'a> Guided<'a> {
    /// `None` unless floating point suits the tree's system and all its columns prove to be bounded.
    pub fn new(
        tree: &Tree<'a>,
        reasons: &mut Reasons,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Self>, Failure> {
        let (system, point) = (tree.program.system, tree.program.column_values());
        budget.spend(2 * system.size())?;
        let Some(mut boxed) = Boxed::new(system, &point, tree.minimizes) else { return Ok(None) };
        if !boxed.prove_ends(reasons, budget)? {
            return Ok(None);
        }
        boxed.aim_at_cost();
        let chooser = Chooser::new(tree.order, boxed.columns.len());
        Ok(Some(Self {
            boxed,
            chooser,
            path: Path::default(),
            trail: Vec::new(),
            point,
            is_delegated: false,
        }))
    }

    /// As [`Tree::next_solution`], whose ceiling it shares.
    pub fn next_solution(
        &mut self,
        tree: &mut Tree<'a>,
        reasons: &mut Reasons,
        budget: &mut Budget<'_>,
    ) -> Result<Values, Failure> {
        // Rounding a derived bound inwards may have emptied a column's range.
        if self.boxed.ends.iter().any(|[lower, upper]| lower.value > upper.value) {
            return tree.next_solution(reasons, budget);
        }
        let mut is_new = false;
        loop {
            let (node, cost) = if self.is_delegated {
                match tree.next_solution(reasons, budget) {
                    Err(Failure::Refuted) => self.is_delegated = false,
                    other => return other,
                }
                (Node::Closed, 0.0)
            } else {
                match self.examine(tree.ceiling.as_ref(), reasons, budget)? {
                    (Node::Unclear, cost) => (self.delegate(tree, reasons, budget)?, cost),
                    clear => clear,
                }
            };
            if std::mem::take(&mut is_new) {
                self.chooser.learn(self.path.last(), cost);
            }
            match node {
                Node::Solution(values) => return Ok(values),
                Node::Unclear => continue,
                Node::Split(place, value) => {
                    self.path.push(Fork::new(
                        place,
                        (value.floor() as i64).into(),
                        value - value.floor(),
                        cost,
                    ));
                }
                Node::Closed => {
                    self.path.turn()?;
                    while let Some((_, place, side, end)) =
                        self.trail.pop_if(|entry| entry.0 >= self.path.len())
                    {
                        self.boxed.set_end(place, side, end);
                    }
                }
            }
            let fork = self.path.last();
            self.tighten(fork.column, fork.side, fork.bound(), Source::Branch(self.path.len() - 1));
            (is_new, tree.nodes) = (true, tree.nodes + 1);
        }
    }

    fn tighten(&mut self, place: usize, side: Side, value: Delta, source: Source) {
        let old = self.boxed.set_end(place, side, End { value, source });
        self.trail.push((self.path.len(), place, side, old));
    }

    fn blame(&mut self, certificate: &Certificate, reasons: &mut Reasons) {
        self.boxed.blame(certificate, reasons, |depth| self.path.blame(depth));
    }

    /// What to do with the current node, and its estimated cost.
    fn examine(
        &mut self,
        ceiling: Option<&Delta>,
        reasons: &mut Reasons,
        budget: &mut Budget<'_>,
    ) -> Result<(Node, f64), Failure> {
        let sketched = ceiling.map(|ceiling| self.boxed.sketched_cost(ceiling));
        let cutoff = sketched.map_or(f64::INFINITY, |cost| cost + (1.0 + cost.abs()) * CLEAR_EXCESS);
        let (certificate, cost) = match self.boxed.sketch.solve(cutoff, budget)? {
            Guess::Stalled => return Ok((Node::Unclear, 0.0)),
            Guess::Infeasible(multipliers) => {
                (Some(self.boxed.certify(multipliers, None, budget)?), f64::INFINITY)
            }
            Guess::Cost(cost) if ceiling.is_none() => (None, cost),
            Guess::Cost(cost) => {
                (Some(self.boxed.certify(self.boxed.sketch.duals(), ceiling, budget)?), cost)
            }
        };
        let estimate =
            if cost.is_finite() { cost } else { sketched.unwrap_or_else(|| self.path.cost() + 1.0) };
        if let Some(certificate) = certificate.as_ref().filter(|certificate| certificate.room < Delta::ZERO) {
            self.blame(certificate, reasons);
            return Ok((Node::Closed, estimate));
        }
        let values = &self.boxed.sketch.values;
        let places = (0..self.boxed.columns.len()).filter(|&place| self.boxed.is_integer(place));
        let is_inside = |place: usize| {
            let [low, high] = self.boxed.sketch.bounds[place];
            low < values[place] && values[place] < high
        };
        let fractions = places
            .filter(|&place| is_inside(place))
            .map(|place| (place, values[place] - values[place].floor()));
        let chosen = self.chooser.choose(fractions.filter(|entry| (WHOLE..1.0 - WHOLE).contains(&entry.1)));
        let node = match chosen {
            _ if cost == f64::INFINITY => Node::Unclear,
            Some(place) => {
                let value = values[place];
                certificate
                    .iter()
                    .for_each(|certificate| self.fix_by_reduced_costs(certificate, place, reasons));
                Node::Split(place, value)
            }
            None => self.rounded_solution(ceiling).map_or(Node::Unclear, Node::Solution),
        };
        Ok((node, estimate))
    }

    /// Narrows the integers that cannot go far before the certificate's room is used up.
    fn fix_by_reduced_costs(&mut self, certificate: &Certificate, spared: usize, reasons: &mut Reasons) {
        let (room, known) = (certificate.room.real.to_f64(), self.trail.len());
        for (place, rate) in certificate.rates.iter().enumerate() {
            let [low, high] = self.boxed.sketch.bounds[place];
            if place != spared && rate.to_f64().abs() * (high - low) > room && self.boxed.is_integer(place) {
                let side = !preferred_side(rate);
                let limit = round_inwards(&self.boxed.implied_end(certificate, place), side);
                if side.is_beyond(&self.boxed.ends[place][side as usize].value, &limit) {
                    self.tighten(place, side, limit, Source::Given(None));
                }
            }
        }
        if self.trail.len() > known {
            self.blame(certificate, reasons);
        }
    }

    /// The sketch's point, if it has no reals and proves to be a wanted solution.
    fn rounded_solution(&self, ceiling: Option<&Delta>) -> Option<Values> {
        let (system, mut values) = (self.boxed.system, self.point.clone());
        for (place, &column) in self.boxed.columns.iter().enumerate() {
            let rounded = Rational::from(self.boxed.sketch.values[place].round() as i64);
            values[column] = self.boxed.is_integer(place).then_some(rounded)?.into();
        }
        let is_feasible = system.rows.iter().all(|row| {
            let value = evaluate(row.sum.terms(), &values);
            SIDES
                .into_iter()
                .all(|side| row.bound(side).is_none_or(|bound| !side.is_beyond(&value, &bound.value)))
        });
        (is_feasible && ceiling.is_none_or(|ceiling| value_of(&system.cost, &values) <= *ceiling))
            .then_some(values)
    }

    /// Hands the current node to the exact tree, whose proof may then depend on any branch.
    fn delegate(
        &mut self,
        tree: &mut Tree<'a>,
        reasons: &mut Reasons,
        budget: &mut Budget<'_>,
    ) -> Result<Node, Failure> {
        (0..self.path.len()).for_each(|depth| self.path.blame(depth));
        let narrowed = self.trail.iter().map(|&(_, place, side, _)| {
            (self.boxed.columns[place], side, &self.boxed.ends[place][side as usize].value)
        });
        let restarted = tree.restart_within(narrowed, reasons, budget);
        self.boxed.sketch.rebuild();
        self.is_delegated = restarted.is_ok();
        match restarted {
            Err(Failure::Refuted) => Ok(Node::Closed),
            other => other.map(|()| Node::Unclear),
        }
    }
}
