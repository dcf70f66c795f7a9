//! What can be asked of arithmetic while the search stands still: solutions, extremes, and how much
//! a conflict has to spare.

use super::atoms::side_of;
use super::{Arithmetic, Engine, Solution};
use crate::num::{Delta, Rational};
use crate::sat::{Assignment, Lit, Monitor};
use crate::theory::difference::Network;
use crate::theory::linear::{Extreme, Side, Values, Variable};
use crate::theory::simplex::Bounds;

/// The true literals that a model must satisfy.
fn binding(assignment: &Assignment) -> impl Iterator<Item = Lit> {
    assignment.trail().iter().copied().filter(|&lit| assignment.is_required(lit))
}

/// The set that the binding literals of one assignment describe, in the engine's own form. It is built
/// once for all the objectives that are optimized there.
#[derive(Default)]
pub struct Region {
    network: Option<Network>,
    bounds: Option<Bounds>,
}

impl Arithmetic {
    /// Needs a fixpoint without conflict.
    pub fn solve(&self, assignment: &Assignment) -> Solution {
        let values = match &self.engine {
            Engine::Idle => Values::default(),
            Engine::Graph(graph) => graph.solve(&self.variables, binding(assignment)),
            Engine::Simplex(simplex, _) => simplex.values().clone(),
        };
        self.complete(values, assignment)
    }

    /// Drives an announced objective as far towards `side` as the true literals allow, integrality
    /// aside. Needs a fixpoint without conflict; `None` if the monitor stopped it.
    pub fn optimize(
        &mut self,
        (objective, side): (Variable, Side),
        region: &mut Region,
        assignment: &Assignment,
        monitor: &mut dyn Monitor,
    ) -> Option<(Values, Extreme)> {
        match &mut self.engine {
            Engine::Idle => unreachable!("an objective starts an engine"),
            Engine::Graph(graph) => {
                let ends = graph.admit(&self.variables, objective).expect("an announced objective");
                let network = region.network.get_or_insert_with(|| graph.network(binding(assignment)));
                Some(graph.optimize(&self.variables, network, ends, side))
            }
            // Integer reasoning goes on from the optimal basis, so there the simplex has to stay at it.
            Engine::Simplex(simplex, _) if self.filters_pure_literals && !self.variables.has_integers() => {
                let is_needed = |lit: &&Lit| assignment.is_required(**lit) || assignment.is_fact(**lit);
                let bounds = assignment.trail().iter().filter(is_needed).filter_map(|&lit| {
                    let (atom, side) = (self.atoms.get(lit.var())?, side_of(lit));
                    Some((atom.variable, side, atom.bound(side), lit))
                });
                let bounds = region
                    .bounds
                    .get_or_insert_with(|| Bounds::provisional(simplex.variable_count(), bounds));
                simplex.optimize_within(bounds, objective, side, monitor)
            }
            Engine::Simplex(simplex, _) => {
                let extreme = simplex.optimize(objective, side, monitor)?;
                Some((simplex.values().clone(), extreme))
            }
        }
    }

    /// The bounds that a model must satisfy.
    pub fn binding_bounds<'a>(
        &'a self,
        assignment: &'a Assignment,
    ) -> impl Iterator<Item = (Variable, Side, &'a Delta)> {
        binding(assignment).filter_map(|lit| {
            let (atom, side) = (self.atoms.get(lit.var())?, side_of(lit));
            Some((atom.variable, side, atom.bound(side)))
        })
    }

    /// Makes a solution of values that satisfy the binding bounds, by working out how large δ may be.
    pub fn complete(&self, values: Values, assignment: &Assignment) -> Solution {
        let mut solution = Solution::new(values);
        if solution.values.iter().all(|value| value.epsilon.is_zero()) {
            return solution;
        }
        for (variable, side, bound) in self.binding_bounds(assignment) {
            let (value, delta) = (self.evaluate(variable, &solution.values), &mut solution.largest_delta);
            match side {
                Side::Upper => value.keep_below(bound, delta),
                Side::Lower => bound.keep_below(&value, delta),
            }
        }
        solution
    }

    fn evaluate(&self, variable: Variable, values: &Values) -> Delta {
        let Some(definition) = self.variables.definition(variable) else { return values[variable].clone() };
        let mut sum = Delta::ZERO;
        definition
            .iter()
            .for_each(|(original, coefficient)| sum.add_scaled(&values[*original], &coefficient.into()));
        sum
    }

    /// Just after the search met `conflict`, which holds `lit`: the bound on the opposite side of
    /// `lit`'s variable that the other literals imply, if arithmetic found the conflict and can tell.
    pub fn bound_behind_conflict(&self, conflict: &[Lit], lit: Lit) -> Option<Delta> {
        let signed_bound =
            |lit: Lit| Some(self.atoms.get(lit.var())?.bound(side_of(lit)).scaled(&side_of(lit).sign()));
        let margin = match &self.engine {
            _ if !self.in_conflict => return None,
            Engine::Simplex(simplex, _) => simplex.conflict_margin(lit)?,
            // A cycle through the matrix omits its facts, so only the sparse engine's can be summed.
            Engine::Graph(graph) if !graph.is_dense() => {
                conflict.iter().try_fold(Delta::ZERO, |sum, &lit| Some(&sum - &signed_bound(lit)?))?
            }
            _ => return None,
        };
        Some((&signed_bound(lit)? + &margin).scaled(&side_of(lit).sign()))
    }

    /// The positive literals of a variable's atoms.
    pub fn upper_bounds(&self, variable: Variable) -> impl Iterator<Item = Lit> {
        self.atoms.upper_bounds(variable)
    }

    /// Each literal that says that two boxes are apart, after the two of which it is the disjunction.
    pub fn apart_literals(&self) -> impl Iterator<Item = (&[Lit; 2], &Lit)> {
        self.apart_literals.iter()
    }

    /// The original variables in the atom of `lit`; none if it is no atom.
    pub fn originals_of(&self, lit: Lit) -> impl Iterator<Item = Variable> {
        let variable = self.atoms.get(lit.var()).map(|atom| atom.variable);
        let definition = variable.and_then(|variable| self.variables.definition(variable));
        let terms = definition.into_iter().flat_map(|terms| terms.iter().map(|term| term.0));
        terms.chain(variable.filter(|_| definition.is_none()))
    }

    /// If set, new bounds should be multiples of one over this, or the engine must be rebuilt.
    pub fn grid(&self) -> Option<&Rational> {
        if let Engine::Graph(graph) = &self.engine { Some(graph.unit()) } else { None }
    }
}
