//! The table of variables. Proportional sums share one slack.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Sum, Variable};
use crate::index::{Id, IdVec};
use crate::intern::Interner;
use crate::meter::Charge;
use crate::num::{Integer, Rational};

/// Two or more ascending originals with coprime coefficients, the first of them positive.
pub type Definition = Arc<[(Variable, Integer)]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Real,
    Integer,
    /// Whole whenever the integers are, such as a slack over integers or a choice between them.
    /// Bounds on it may be rounded, but it never needs a branch.
    ImpliedInteger,
}

#[derive(Clone)]
struct Entry {
    domain: Domain,
    definition: Option<Definition>,
}

#[derive(Clone, Default)]
pub struct Variables {
    entries: IdVec<Variable, Entry>,
    /// Anchored at their last originals.
    slacks: Interner,
    has_integers: bool,
    charge: Charge,
}

impl Variables {
    pub fn add_original(&mut self, domain: Domain) -> Variable {
        self.has_integers |= domain == Domain::Integer;
        self.entries.push(Entry { domain, definition: None })
    }

    pub fn has_integers(&self) -> bool {
        self.has_integers
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn is_integer(&self, variable: Variable) -> bool {
        self.domain(variable) != Domain::Real
    }

    pub fn domain(&self, variable: Variable) -> Domain {
        self.entries[variable].domain
    }

    /// Whether the sum is whole whatever the values of its variables.
    pub fn is_integer_sum(&self, sum: &Sum) -> bool {
        sum.constant.is_integer()
            && sum.terms().iter().all(|(variable, factor)| factor.is_integer() && self.is_integer(*variable))
    }

    /// `None` for an original.
    #[inline]
    pub fn definition(&self, variable: Variable) -> Option<&Definition> {
        self.entries[variable].definition.as_ref()
    }

    /// Writes a sum of originals, without its constant, as a variable times a factor.
    /// `None` if it has no terms.
    pub fn factor(&mut self, sum: &Sum) -> Option<(Variable, Rational)> {
        let terms = sum.terms();
        debug_assert!(terms.iter().all(|term| self.definition(term.0).is_none()));
        let [(_, leading), _, ..] = terms else { return terms.first().cloned() };
        let (mut common, mut multiple) = (Integer::ZERO, Integer::ONE);
        for (numerator, denominator) in terms.iter().map(|term| term.1.parts()) {
            (common, multiple) = (common.gcd(&numerator), multiple.lcm(&denominator));
        }
        let factor = Rational::quotient(&common, &multiple) * Rational::from(i32::from(leading.signum()));
        let inverse = factor.recip();
        let primitive: SmallVec<[(Variable, Integer); 4]> = terms
            .iter()
            .map(|(variable, coefficient)| (*variable, (coefficient * &inverse).parts().0))
            .collect();
        let (last, entries) = (terms[terms.len() - 1].0, &self.entries);
        let matches =
            |slack: usize| entries[Variable::from_index(slack)].definition.as_deref() == Some(&primitive[..]);
        if let Some(slack) = self.slacks.find_or_add(last.index(), &primitive[..], matches, entries.len()) {
            return Some((Variable::from_index(slack), factor));
        }
        let integer = terms.iter().all(|term| self.is_integer(term.0));
        let domain = if integer { Domain::ImpliedInteger } else { Domain::Real };
        let definition: Definition = primitive.into_iter().collect();
        self.charge.add(size_of_val(&*definition) + size_of::<Definition>());
        Some((self.entries.push(Entry { domain, definition: Some(definition) }), factor))
    }
}
