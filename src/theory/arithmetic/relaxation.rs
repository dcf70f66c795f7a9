//! The linear relaxation, as integer reasoning sees it.

use super::atoms::side_of;
use super::{Arithmetic, Engine};
use crate::num::Delta;
use crate::sat::Lit;
use crate::theory::linear::{Side, Variable, Variables};
use crate::theory::simplex::Simplex;

impl Arithmetic {
    /// `None` on a graph, whose solutions are whole by themselves.
    pub fn relaxation(&mut self) -> Option<(&Variables, &mut Simplex)> {
        if let Engine::Simplex(simplex, ..) = &mut self.engine {
            Some((&self.variables, simplex))
        } else {
            None
        }
    }

    /// The bound that a literal asserts, if it is arithmetic.
    pub fn bound_of(&self, lit: Lit) -> Option<(Variable, Side, &Delta)> {
        self.atoms.get(lit.var()).map(|atom| (atom.variable, side_of(lit), atom.bound(side_of(lit))))
    }
}
