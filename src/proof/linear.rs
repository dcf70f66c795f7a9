//! Linear constraints over terms. A *leaf* is any arithmetic term but a numeral, a sum or a multiple.

use std::collections::BTreeMap;

use crate::error::Result;
use crate::num::{Integer, Rational};
use crate::term::{Op, Store, Term};

/// Invariant: no coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    pub terms: BTreeMap<Term, Rational>,
    pub constant: Rational,
}

impl Linear {
    pub fn of(term: Term) -> Self {
        Self::spell_out(BTreeMap::from([(term, Rational::ONE)]))
    }

    pub fn difference(a: Term, b: Term) -> Self {
        let mut weights = BTreeMap::from([(a, Rational::ONE)]);
        *weights.entry(b).or_default() -= Rational::ONE;
        Self::spell_out(weights)
    }

    /// Parents come before their arguments, so a shared node is visited once.
    fn spell_out(mut weights: BTreeMap<Term, Rational>) -> Self {
        let mut sum = Self::default();
        while let Some((term, weight)) = weights.pop_last() {
            match (term.op(), term.args(), term.args().first().and_then(|first| first.as_number())) {
                _ if weight.is_zero() => {}
                (Op::Plus, parts, _) => {
                    parts.iter().for_each(|&part| *weights.entry(part).or_default() += &weight);
                }
                (Op::Times, &[_, a], Some(factor)) => {
                    weights.entry(a).or_default().add_product(factor, &weight)
                }
                _ => match term.as_number() {
                    Some(number) => sum.constant.add_product(number, &weight),
                    None => drop(sum.terms.insert(term, weight)),
                },
            }
        }
        sum
    }

    pub fn leaves(&self) -> impl Iterator<Item = Term> + '_ {
        self.terms.keys().copied()
    }

    pub fn coefficient(&self, leaf: Term) -> Rational {
        self.terms.get(&leaf).cloned().unwrap_or_default()
    }

    pub fn has_integer_leaves(&self) -> bool {
        self.leaves().all(|leaf| leaf.sort().is_int())
    }

    pub fn add_scaled(&mut self, other: &Self, factor: &Rational) {
        self.constant.add_product(&other.constant, factor);
        for (&leaf, coefficient) in &other.terms {
            let own = self.terms.entry(leaf).or_default();
            own.add_product(coefficient, factor);
            if own.is_zero() {
                self.terms.remove(&leaf);
            }
        }
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        let mut result = Self::default();
        result.add_scaled(self, factor);
        result
    }

    pub fn negated(&self) -> Self {
        self.scaled(&-Rational::ONE)
    }

    pub fn shifted(mut self, amount: &Rational) -> Self {
        self.constant += amount;
        self
    }

    /// What `leaf` equals where this sum, which holds it, is zero.
    pub fn solved_for(&self, leaf: Term) -> Self {
        let mut value = self.scaled(&-self.terms[&leaf].recip());
        value.terms.remove(&leaf);
        value
    }

    pub fn substitute(&mut self, leaf: Term, value: &Self) {
        if let Some(coefficient) = self.terms.remove(&leaf) {
            self.add_scaled(value, &coefficient);
        }
    }

    /// The positive number that leaves the coefficients whole and coprime; 1 if there are none.
    pub fn content(&self) -> Rational {
        let (mut common, mut multiple) = (Integer::ZERO, Integer::ONE);
        for (numerator, denominator) in self.terms.values().map(Rational::parts) {
            (common, multiple) = (common.gcd(&numerator), multiple.lcm(&denominator));
        }
        if common.is_zero() { Rational::ONE } else { Rational::quotient(&common, &multiple) }
    }

    pub fn starts_negative(&self) -> bool {
        self.terms.values().next().is_some_and(Rational::is_negative)
    }

    pub fn to_term(&self, store: &Store) -> Result<Term> {
        let mut total = store.number(Rational::ZERO);
        for (&leaf, coefficient) in &self.terms {
            total = store.plus(total, store.times(store.number(coefficient.clone()), leaf)?)?;
        }
        store.plus(total, store.number(self.constant.clone()))
    }

    /// Two terms whose difference this is: two leaves if it is no more than that, or else a sum and a numeral.
    fn sides(&self, store: &Store) -> Result<(Term, Term)> {
        let mut terms = self.terms.iter();
        if let (Some((&a, first)), Some((&b, second)), None) = (terms.next(), terms.next(), terms.next())
            && first.is_one()
            && (first + second).is_zero()
            && self.constant.is_zero()
        {
            return Ok((a, b));
        }
        let sum = Self { terms: self.terms.clone(), constant: Rational::ZERO };
        Ok((sum.to_term(store)?, store.number(-&self.constant)))
    }
}

/// How a sum compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    AtMost,
    Below,
    Equal,
}

/// Invariant: the coefficients are whole and coprime, and those of an equation start with a positive one.
/// An inequality over integers is weak, with a whole constant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub sum: Linear,
    pub relation: Relation,
}

impl Constraint {
    pub fn new(sum: &Linear, mut relation: Relation) -> Self {
        let factor = sum.content().recip();
        let flips = relation == Relation::Equal && sum.starts_negative();
        let mut sum = sum.scaled(&if flips { -factor } else { factor });
        if relation != Relation::Equal && sum.has_integer_leaves() {
            sum.constant = match relation {
                Relation::Below => sum.constant.floor() + Rational::ONE,
                _ => sum.constant.ceil(),
            };
            relation = Relation::AtMost;
        }
        Self { sum, relation }
    }

    pub fn inequality(sum: &Linear, strict: bool) -> Self {
        Self::new(sum, if strict { Relation::Below } else { Relation::AtMost })
    }

    /// Of an inequality, its negation, or an arithmetic equation.
    pub fn of_literal(literal: Term) -> Option<Self> {
        match (literal.op(), literal.args()) {
            (Op::Leq, &[a, b]) => Some(Self::inequality(&Linear::difference(a, b), false)),
            (Op::Not, &[atom]) if atom.op() == Op::Leq => {
                Some(Self::inequality(&Linear::difference(atom.args()[1], atom.args()[0]), true))
            }
            (Op::Eq, &[a, b]) if a.sort().is_arithmetic() => {
                Some(Self::new(&Linear::difference(a, b), Relation::Equal))
            }
            _ => None,
        }
    }

    pub fn is_strict(&self) -> bool {
        self.relation == Relation::Below
    }

    pub fn is_equation(&self) -> bool {
        self.relation == Relation::Equal
    }

    /// Of an inequality.
    pub fn negation(&self) -> Self {
        Self::inequality(&self.sum.negated(), !self.is_strict())
    }

    /// The two inequalities that make up an equation.
    pub fn halves(&self) -> [Self; 2] {
        [Self::inequality(&self.sum, false), Self::inequality(&self.sum.negated(), false)]
    }

    /// Equal constraints give the same term.
    pub fn to_term(&self, store: &Store) -> Result<Term> {
        let flips = self.sum.starts_negative();
        let (low, high) = match flips {
            true => self.sum.negated().sides(store).map(|(a, b)| (b, a))?,
            false => self.sum.sides(store)?,
        };
        match self.relation {
            Relation::AtMost => store.leq(low, high),
            Relation::Below => store.less(low, high),
            Relation::Equal => store.eq(low, high),
        }
    }
}

/// What is left of `value` after taking out whole multiples of the positive `modulus`.
pub fn remainder(value: &Rational, modulus: &Rational) -> Rational {
    value - (value / modulus).floor() * modulus
}
