//! The bounds that a model must satisfy under the current assignment, split into independent parts.
//!
//! Branches, cuts and what closed scopes left behind are not among them. So what is proved of a part
//! holds for the assignment's whole region, and is stated in the problem's own literals.

use smallvec::SmallVec;

use super::reasons::Reasons;
use super::system::{Bound, Row, SIDES, System, Term, evaluate};
use crate::index::IdVec;
use crate::num::{Delta, Rational};
use crate::sat::{Assignment, Lit};
use crate::theory::arithmetic::{Arithmetic, Solution};
use crate::theory::linear::{Side, Sum, Values, Variable, Variables};

/// A variable that has bounds or is the objective.
struct Constraint<'a> {
    terms: SmallVec<[Term; 2]>,
    bounds: [Option<(&'a Delta, Lit)>; 2],
    is_taken: bool,
}

pub struct Snapshot<'a> {
    variables: &'a Variables,
    constraints: Vec<Constraint<'a>>,
    constraint_of: IdVec<Variable, Option<u32>>,
    /// The constraints that hold each original.
    occurrences: IdVec<Variable, SmallVec<[u32; 4]>>,
    /// While a part is gathered, the column of each of its originals.
    columns: IdVec<Variable, Option<Variable>>,
    objective: Option<(u32, Side)>,
}

pub struct Part {
    pub system: System,
    pub reasons: Reasons,
    /// The variable of each of the system's first columns.
    pub originals: Vec<Variable>,
    pub has_objective: bool,
}

/// A variable as a sum of originals.
pub fn terms_of(variables: &Variables, variable: Variable) -> SmallVec<[Term; 2]> {
    match variables.definition(variable) {
        Some(definition) => definition.iter().map(|(original, factor)| (*original, factor.into())).collect(),
        None => [(variable, Rational::ONE)].into_iter().collect(),
    }
}

impl<'a> Snapshot<'a> {
    pub fn new(
        arithmetic: &'a Arithmetic,
        assignment: &Assignment,
        objective: Option<(Variable, Side)>,
    ) -> Self {
        let count = arithmetic.variables.count();
        let mut snapshot = Self {
            variables: &arithmetic.variables,
            constraints: Vec::new(),
            constraint_of: IdVec::filled(None, count),
            occurrences: IdVec::default(),
            columns: IdVec::filled(None, count),
            objective: None,
        };
        for &lit in assignment.trail().iter().filter(|&&lit| assignment.is_required(lit)) {
            let Some((variable, side, value)) = arithmetic.bound_of(lit) else { continue };
            let index = snapshot.constraint(variable);
            let bound = &mut snapshot.constraints[index as usize].bounds[side as usize];
            if bound.is_none_or(|old| side.is_beyond(old.0, value)) {
                *bound = Some((value, lit));
            }
        }
        snapshot.objective = objective.map(|(variable, side)| (snapshot.constraint(variable), side));
        snapshot
    }

    fn constraint(&mut self, variable: Variable) -> u32 {
        *self.constraint_of[variable].get_or_insert_with(|| {
            let (index, terms) = (self.constraints.len() as u32, terms_of(self.variables, variable));
            terms.iter().for_each(|term| self.occurrences.grow_to(term.0).push(index));
            self.constraints.push(Constraint { terms, bounds: [None, None], is_taken: false });
            index
        })
    }

    pub fn size(&self) -> u64 {
        self.constraints.iter().map(|constraint| constraint.terms.len() as u64).sum()
    }

    pub fn is_unconstrained(&self, original: Variable) -> bool {
        self.occurrences.get(original).is_none_or(SmallVec::is_empty)
    }

    /// The constraints connected to `seed`, which no earlier part held. A fixed variable connects nothing.
    pub fn part_around(&mut self, seed: Variable, values: &Values) -> Part {
        let mut part = Part {
            system: System::default(),
            reasons: Reasons::default(),
            originals: Vec::new(),
            has_objective: false,
        };
        self.column(seed, values, &mut part);
        let mut visited = 0;
        while let Some(&original) = part.originals.get(visited) {
            visited += 1;
            let is_fixed = |&own: &u32| matches!(self.constraints[own as usize].bounds, [Some(lower), Some(upper)] if lower.0 == upper.0);
            if let Some(own) = self.constraint_of[original].filter(is_fixed) {
                self.add_row(own, values, &mut part);
                continue;
            }
            for index in std::mem::take(self.occurrences.grow_to(original)) {
                if std::mem::replace(&mut self.constraints[index as usize].is_taken, true) {
                    continue;
                }
                self.add_row(index, values, &mut part);
                if let Some((_, side)) = self.objective.filter(|objective| objective.0 == index) {
                    part.system.cost = part.system.rows.last().expect("its row").sum.scaled(&-side.sign());
                    part.has_objective = true;
                }
            }
        }
        part.originals.iter().for_each(|&original| self.columns[original] = None);
        part
    }

    fn column(&mut self, original: Variable, values: &Values, part: &mut Part) -> Variable {
        *self.columns[original].get_or_insert_with(|| {
            part.originals.push(original);
            part.system.add_column(self.variables.is_integer(original), values[original].real.clone())
        })
    }

    fn add_row(&mut self, index: u32, values: &Values, part: &mut Part) {
        let Constraint { terms, bounds, .. } = &self.constraints[index as usize];
        let bounds = bounds.map(|bound| {
            bound.map(|(value, lit)| Bound { value: value.clone(), why: part.reasons.literal(lit) })
        });
        let terms =
            terms.clone().into_iter().map(|(original, factor)| (self.column(original, values, part), factor));
        let sum = Sum::new(terms, Rational::ZERO);
        part.system.add_row(Row { sum, bounds });
    }

    /// Works out how large δ may be for values that satisfy the bounds.
    pub fn limit_delta(&self, solution: &mut Solution) {
        solution.largest_delta = Rational::ONE;
        for constraint in &self.constraints {
            let value = evaluate(&constraint.terms, &solution.values);
            for (side, bound) in SIDES.into_iter().zip(constraint.bounds) {
                let Some((bound, _)) = bound else { continue };
                let (below, above) = if side == Side::Upper { (&value, bound) } else { (bound, &value) };
                assert!(below <= above, "integer reasoning broke a bound");
                below.keep_below(above, &mut solution.largest_delta);
            }
        }
    }
}
