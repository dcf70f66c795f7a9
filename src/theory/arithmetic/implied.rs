//! Theory propagation for the simplex: bounds that follow from one short definition.
//!
//! It reads the definitions of slacks rather than rows of the tableau. Those are short, never
//! change, and are there even while their rows are parked; reading rows as well costs more than it
//! saves. A derived bound is used only if it
//! decides an open atom, so there are finitely many.

use smallvec::SmallVec;

use super::atoms::Atoms;
use crate::index::IdVec;
use crate::num::{Delta, Rational};
use crate::sat::{Assignment, Lit, Token};
use crate::theory::linear::{Side, Variable, Variables};
use crate::theory::simplex::Simplex;

/// Longer definitions rarely have enough bounds to imply one.
const LONGEST_DEFINITION: usize = 8;

/// `Σ coefficient * variable = 0`: a definition with its slack.
type Equation = SmallVec<[(Variable, Rational); 3]>;

#[derive(Clone, Default)]
pub struct ImpliedBounds {
    equations: Vec<Equation>,
    /// For each variable, its equations and whether its coefficient there is negative.
    occurrences: IdVec<Variable, SmallVec<[(u32, bool); 2]>>,
    /// Equations whose terms have a new bound on this side.
    touched: Vec<(u32, Side)>,
    is_touched: Vec<[bool; 2]>,
    /// The reasons of implied literals, one after the other; `ends` has where each stops.
    reasons: Vec<Lit>,
    ends: Vec<usize>,
    level_starts: Vec<usize>,
}

impl ImpliedBounds {
    /// Takes note that `variable` has an atom.
    pub fn watch(&mut self, variables: &Variables, variable: Variable) {
        let Some(definition) = variables.definition(variable) else { return };
        if definition.len() > LONGEST_DEFINITION || !self.occurrences.grow_to(variable).is_empty() {
            return;
        }
        let originals = definition.iter().map(|(original, coefficient)| (*original, coefficient.into()));
        let equation: Equation = originals.chain([(variable, -Rational::ONE)]).collect();
        for (member, coefficient) in &equation {
            self.occurrences[*member].push((self.equations.len() as u32, coefficient.is_negative()));
        }
        self.equations.push(equation);
        self.is_touched.push([false; 2]);
    }

    #[inline]
    pub fn note_bound(&mut self, variable: Variable, side: Side) {
        for &(equation, negative) in self.occurrences.get(variable).map_or(&[][..], SmallVec::as_slice) {
            let side = side.flipped_if(negative);
            if !std::mem::replace(&mut self.is_touched[equation as usize][side as usize], true) {
                self.touched.push((equation, side));
            }
        }
    }

    pub fn propagate(&mut self, simplex: &Simplex, atoms: &Atoms, owner: u8, assignment: &mut Assignment) {
        while let Some((equation, side)) = self.touched.pop() {
            self.is_touched[equation as usize][side as usize] = false;
            let terms = &self.equations[equation as usize];
            let bound = |(variable, coefficient): &(Variable, Rational)| {
                simplex.bound(*variable, side.flipped_if(coefficient.is_negative()))
            };
            let mut unbounded = (0..terms.len()).filter(|&index| bound(&terms[index]).is_none());
            let targets = match (unbounded.next(), unbounded.next()) {
                (None, _) => 0..terms.len(),
                (Some(only), None) => only..only + 1,
                _ => continue,
            };
            for target in targets {
                let (variable, coefficient) = &terms[target];
                let own_side = !side.flipped_if(coefficient.is_negative());
                if !atoms.has_atoms(*variable) {
                    continue;
                }
                let others = terms
                    .iter()
                    .filter(|term| term.0 != *variable)
                    .filter_map(|term| Some((term, bound(term)?)));
                let mut total = Delta::ZERO;
                others.clone().for_each(|(term, (value, _))| total.add_scaled(value, &term.1));
                let derived = total.scaled(&-coefficient.recip());
                if let Some(lit) = atoms.strongest_implied(*variable, own_side, &derived)
                    && assignment.is_open(lit)
                {
                    assignment.imply(lit, Token { owner, data: self.ends.len() as u32 });
                    self.reasons.extend(others.map(|(_, (_, reason))| reason));
                    self.ends.push(self.reasons.len());
                }
            }
        }
    }

    fn start_of(&self, index: usize) -> usize {
        self.ends[..index].last().copied().unwrap_or(0)
    }

    pub fn explain(&self, token: Token, reason: &mut Vec<Lit>) {
        let index = token.data as usize;
        reason.extend(&self.reasons[self.start_of(index)..self.ends[index]]);
    }

    pub fn open_level(&mut self) {
        self.level_starts.push(self.ends.len());
    }

    pub fn backtrack(&mut self, level: u32) {
        let Some(&start) = self.level_starts.get(level as usize) else { return };
        self.level_starts.truncate(level as usize);
        self.reasons.truncate(self.start_of(start));
        self.ends.truncate(start);
        for (equation, side) in self.touched.drain(..) {
            self.is_touched[equation as usize][side as usize] = false;
        }
    }
}
