//! The arithmetic atoms. Each says `variable <= limit`; its negation is a lower bound.
//!
//! The atoms of one variable are totally ordered, and each is tied to its neighbours by binary
//! clauses, so that unit propagation derives every weaker bound from a stronger one.

use smallvec::SmallVec;

use crate::index::{IdVec, define_id};
use crate::num::{Delta, Rational};
use crate::sat::{self, Lit, Var};
use crate::theory::linear::{Side, Sum, Variable, Variables};

define_id! {
    pub struct AtomId;
}

/// `variable <= value`, or `<` if strict. On an integer variable it is weak, with a whole value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Limit {
    pub variable: Variable,
    pub value: Rational,
    pub strict: bool,
}

impl Limit {
    pub fn new(variables: &Variables, variable: Variable, value: Rational, strict: bool) -> Self {
        if variables.is_integer(variable) {
            Self { variable, value: Delta::new(value, -i8::from(strict)).floor(), strict: false }
        } else {
            Self { variable, value, strict }
        }
    }

    /// The greatest value that satisfies the limit.
    pub fn upper(&self) -> Delta {
        Delta::new(self.value.clone(), -i8::from(self.strict))
    }

    /// The least value that does not.
    pub fn lower(&self, variables: &Variables) -> Delta {
        if variables.is_integer(self.variable) {
            (&self.value + Rational::ONE).into()
        } else {
            Delta::new(self.value.clone(), i8::from(!self.strict))
        }
    }
}

/// An inequality in normal form.
#[derive(Clone)]
pub enum Comparison {
    Constant(bool),
    /// The limit holds (for `Side::Upper`) or fails (for `Side::Lower`).
    Bound(Limit, Side),
}

impl Comparison {
    /// `sum <= 0`, or `sum < 0` if strict.
    pub fn new(variables: &mut Variables, sum: &Sum, strict: bool) -> Self {
        let Some((variable, factor)) = variables.factor(sum) else {
            return Self::Constant(sum.constant.is_negative() || (sum.constant.is_zero() && !strict));
        };
        let side = Side::Upper.flipped_if(factor.is_negative());
        Self::bound(variables, variable, side, -&sum.constant / factor, strict)
    }

    /// `variable` does not pass `value` towards `side`, nor reach it if strict.
    pub fn bound(
        variables: &Variables,
        variable: Variable,
        side: Side,
        value: Rational,
        strict: bool,
    ) -> Self {
        Self::Bound(Limit::new(variables, variable, value, strict == (side == Side::Upper)), side)
    }
}

#[derive(Clone)]
pub struct Atom {
    pub variable: Variable,
    pub var: Var,
    /// There is also the atom with the same value and the other strictness, as the two halves of an
    /// equation are.
    pub has_twin: bool,
    /// The lower bound that the atom's negation asserts, and the upper bound that the atom does.
    pub bounds: [Delta; 2],
}

impl Atom {
    #[inline]
    pub fn lit(&self, side: Side) -> Lit {
        self.var.lit(side == Side::Upper)
    }

    #[inline]
    pub fn bound(&self, side: Side) -> &Delta {
        &self.bounds[side as usize]
    }
}

/// The side of the bound that a literal of an atom asserts.
#[inline]
pub fn side_of(lit: Lit) -> Side {
    if lit.is_positive() { Side::Upper } else { Side::Lower }
}

#[derive(Clone, Default)]
pub struct Atoms {
    all: IdVec<AtomId, Atom>,
    of_var: IdVec<Var, Option<AtomId>>,
    /// Each variable's atoms, by ascending limit.
    of_variable: IdVec<Variable, SmallVec<[AtomId; 4]>>,
}

impl Atoms {
    /// In order of creation.
    pub fn all(&self) -> &[Atom] {
        &self.all
    }

    #[inline]
    pub fn get(&self, var: Var) -> Option<&Atom> {
        Some(&self.all[(*self.of_var.get(var)?)?])
    }

    /// Finds or creates the atom. Creating it may backtrack.
    pub fn intern(&mut self, limit: &Limit, variables: &Variables, sat: &mut sat::Solver) -> Var {
        let upper = limit.upper();
        let sorted = self.of_variable.grow_to(limit.variable);
        let position = match sorted.binary_search_by(|&id| self.all[id].bound(Side::Upper).cmp(&upper)) {
            Ok(position) => return self.all[sorted[position]].var,
            Err(position) => position,
        };
        let var = sat.new_var();
        if let Some(&stronger) = sorted[..position].last() {
            sat.add_clause(&[self.all[stronger].var.lit(false), var.lit(true)]);
        }
        if let Some(&weaker) = sorted.get(position) {
            sat.add_clause(&[var.lit(false), self.all[weaker].var.lit(true)]);
        }
        let mut has_twin = false;
        for &neighbour in sorted[..position].last().into_iter().chain(sorted.get(position)) {
            let is_twin = self.all[neighbour].bound(Side::Upper).real == upper.real;
            self.all[neighbour].has_twin |= is_twin;
            has_twin |= is_twin;
        }
        let id = self.all.push(Atom {
            variable: limit.variable,
            var,
            has_twin,
            bounds: [limit.lower(variables), upper],
        });
        sorted.insert(position, id);
        *self.of_var.grow_to(var) = Some(id);
        var
    }

    /// The strongest literal that follows if `variable` does not pass `value` towards `side`.
    #[inline]
    pub fn strongest_implied(&self, variable: Variable, side: Side, value: &Delta) -> Option<Lit> {
        let sorted = self.of_variable.get(variable)?;
        let id = match side {
            Side::Upper => sorted.get(sorted.partition_point(|&id| self.all[id].bound(side) < value)),
            Side::Lower => sorted[..sorted.partition_point(|&id| self.all[id].bound(side) <= value)].last(),
        };
        Some(self.all[*id?].lit(side))
    }

    /// The positive literals of a variable's atoms, strongest first.
    pub fn upper_bounds(&self, variable: Variable) -> impl Iterator<Item = Lit> {
        self.of_variable.get(variable).into_iter().flatten().map(|&id| self.all[id].lit(Side::Upper))
    }

    #[inline]
    pub fn has_atoms(&self, variable: Variable) -> bool {
        self.of_variable.get(variable).is_some_and(|sorted| !sorted.is_empty())
    }
}
