//! Arithmetic terms as linear sums, and their comparisons as bounds.
//!
//! What is not linear becomes a variable with a definition. A definition only says what its own
//! variable is, so it is emitted outside all scopes, and only once an atom needs it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::choice::{Choice, Lifted};
use super::circuit::Signal;
use super::translate::{Meaning, unsupported};
use super::{Encoded, Engine};
use crate::index::{IdVec, define_id};
use crate::meter::{self, Charge, Heap, HeapSize};
use crate::num::Rational;
use crate::term::{Op, Symbol, Term};
use crate::theory::arithmetic::Comparison;
use crate::theory::euf::Node;
use crate::theory::linear::{Domain, Sum, Variable};

define_id! {
    pub struct SumId;
}

/// Sums of more terms than this are not stored for inner nodes.
const SHORT_SUM: usize = 8;

/// How a sum compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    AtMost,
    Below,
    Equal,
}

/// What the encoder knows of an original variable.
#[derive(Clone, Default)]
pub struct Unknown {
    pub choice: Option<Box<Choice>>,
    /// For a choice, set once it is first needed.
    pub definition: Option<Signal>,
    /// The application whose value it is.
    pub node: Option<Node>,
    /// Set if it was eliminated. It may hold variables that were eliminated later.
    pub replacement: Option<Heap<Sum>>,
    /// Something has been built on it, so it can no longer be eliminated.
    pub is_pinned: bool,
    /// It is the choice that replaced a [constant of two values](super::switches).
    pub is_switch: bool,
}

#[derive(Clone, Default)]
pub struct Unknowns {
    pub table: IdVec<Variable, Unknown>,
    pub symbols: Vec<(Symbol, Variable)>,
    /// In order of elimination.
    pub eliminated: Vec<Variable>,
    pub lifted: FxHashMap<Lifted, Signal>,
    sums: IdVec<SumId, Sum>,
    floors: FxHashMap<Sum, Variable>,
    charge: Charge,
}

impl Engine {
    pub(super) fn add_unknown(&mut self, domain: Domain) -> Variable {
        let variable = self.theories.arithmetic.variables.add_original(domain);
        self.unknowns.table.grow_to(variable);
        variable
    }

    pub(super) fn remember(&mut self, sum: Sum) -> Meaning {
        self.unknowns.charge.add(sum.heap_size() - size_of::<Sum>());
        meter::step(sum.terms().len());
        Meaning::Sum(self.unknowns.sums.push(sum))
    }

    /// The meaning of an arithmetic term whose arguments have theirs.
    pub(super) fn interpret_number(&mut self, term: Term, is_shared: bool) -> Encoded<Meaning> {
        let sum = match (term.op(), term.args()) {
            (Op::Apply(symbol), []) => return Ok(Meaning::Variable(self.add_symbol(symbol))),
            (Op::Plus, &[a, b]) => {
                self.short_sum(a).zip(self.short_sum(b)).map(|(a, b)| a.plus_scaled(&b, &Rational::ONE))
            }
            (Op::Times, &[factor, a]) => match factor.as_number() {
                Some(factor) => self.short_sum(a).map(|sum| sum.scaled(factor)),
                None => return unsupported(term),
            },
            (Op::Ite, &[condition, then, otherwise]) => {
                let branches = [self.sum_of(then), self.sum_of(otherwise)];
                Some(self.choose(self.signal_of(condition), branches, is_shared))
            }
            (Op::Floor, &[a]) => {
                let sum = self.sum_of(a);
                Some(self.floor(sum))
            }
            _ => return unsupported(term),
        };
        Ok(sum.map_or(Meaning::LongSum, |sum| self.remember(sum)))
    }

    fn add_symbol(&mut self, symbol: Symbol) -> Variable {
        let variable =
            self.add_unknown(if symbol.result().is_int() { Domain::Integer } else { Domain::Real });
        self.unknowns.symbols.push((symbol, variable));
        variable
    }

    /// The variable of an arithmetic constant that is pending, ahead of its turn.
    pub(super) fn translate_symbol(&mut self, constant: Term, symbol: Symbol) -> Variable {
        let variable = self.add_symbol(symbol);
        self.translation.meanings.insert(constant, Meaning::Variable(variable));
        variable
    }

    fn stored_sum(&self, term: Term) -> Option<Cow<'_, Sum>> {
        match *self.translation.meanings.get(&term)? {
            Meaning::Variable(variable) => Some(Cow::Owned(variable.into())),
            Meaning::Sum(id) => Some(Cow::Borrowed(&self.unknowns.sums[id])),
            _ => None,
        }
    }

    fn short_sum(&self, term: Term) -> Option<Sum> {
        match term.as_number() {
            Some(number) => Some(number.clone().into()),
            None => self.stored_sum(term).filter(|sum| sum.terms().len() <= SHORT_SUM).map(Cow::into_owned),
        }
    }

    /// Of a translated arithmetic term. It may hold eliminated variables.
    pub(super) fn sum_of(&mut self, term: Term) -> Sum {
        if let Some(sum) = self.short_sum(term).or_else(|| self.stored_sum(term).map(Cow::into_owned)) {
            return sum;
        }
        let sum = self.spell_out(term, usize::MAX).expect("a translated term is linear");
        let meaning = self.remember(sum.clone());
        self.translation.meanings.insert(term, meaning);
        sum
    }

    /// Collects the leaves under the sums and products of `root`, parents before children so that a
    /// shared node is visited once. Gives up after `budget` nodes, or at a leaf that has no meaning yet
    /// and is not a constant.
    pub(super) fn spell_out(&mut self, root: Term, mut budget: usize) -> Option<Sum> {
        let mut weights = BTreeMap::from([(root, Rational::ONE)]);
        let (mut terms, mut constant) = (Vec::new(), Rational::ZERO);
        while let Some((term, weight)) = weights.pop_last() {
            budget = budget.checked_sub(1)?;
            if let Some(sum) = self.stored_sum(term) {
                terms.extend(sum.terms().iter().map(|(variable, factor)| (*variable, factor * &weight)));
                constant.add_product(&sum.constant, &weight);
                continue;
            }
            match (term.op(), term.args()) {
                (Op::Number, _) => constant.add_product(term.as_number()?, &weight),
                (Op::Plus, parts) => {
                    parts.iter().for_each(|&part| *weights.entry(part).or_default() += &weight)
                }
                (Op::Times, &[factor, a]) => {
                    weights.entry(a).or_default().add_product(factor.as_number()?, &weight)
                }
                (Op::Apply(symbol), []) => terms.push((self.translate_symbol(term, symbol), weight)),
                _ => return None,
            }
        }
        Some(Sum::new(terms, constant))
    }

    pub(super) fn compare_terms(&mut self, a: Term, relation: Relation, b: Term) -> Signal {
        let difference = self.sum_of(a).minus(&self.sum_of(b));
        self.compare(difference, relation)
    }

    /// Compares a resolved sum with zero, treating choices as plain variables.
    pub(super) fn bound(&mut self, sum: &Sum, relation: Relation) -> Signal {
        if let Some(signal) = self.compare_digits(sum, relation) {
            return signal;
        }
        sum.terms().iter().for_each(|term| self.unknowns.table[term.0].is_pinned = true);
        let mut below = |strict| {
            self.circuit.comparison(Comparison::new(&mut self.theories.arithmetic.variables, sum, strict))
        };
        match relation {
            Relation::AtMost => below(false),
            Relation::Below => below(true),
            Relation::Equal => {
                let (at_most, at_least) = (below(false), !below(true));
                self.circuit.and(at_most, at_least)
            }
        }
    }

    fn floor(&mut self, sum: Sum) -> Sum {
        let sum = self.resolve(sum);
        if let Some(value) = sum.as_constant() {
            return value.floor().into();
        }
        if self.theories.arithmetic.variables.is_integer_sum(&sum) {
            return sum;
        }
        if let Some(&known) = self.unknowns.floors.get(&sum) {
            return known.into();
        }
        let floor = self.add_unknown(Domain::Integer);
        let mut fraction = sum.minus(&floor.into());
        let not_negative = !self.bound(&fraction, Relation::Below);
        fraction.constant -= Rational::ONE;
        let below_one = self.bound(&fraction, Relation::Below);
        self.unknowns.table[floor].definition = Some(self.circuit.and(not_negative, below_one));
        self.unknowns.floors.insert(sum, floor);
        floor.into()
    }

    pub(super) fn is_multiple(&mut self, term: Term, modulus: &Rational) -> Signal {
        let quotient = self.sum_of(term).scaled(&modulus.recip());
        let fraction = quotient.minus(&self.floor(quotient.clone()));
        self.compare(fraction, Relation::AtMost)
    }

    /// Requires the definitions of a variable's originals.
    pub(super) fn require_variable(&mut self, variable: Variable) {
        match self.theories.arithmetic.variables.definition(variable).cloned() {
            Some(originals) => originals.iter().for_each(|term| self.require_original(term.0)),
            None => self.require_original(variable),
        }
    }

    fn require_original(&mut self, variable: Variable) {
        let unknown = &mut self.unknowns.table[variable];
        unknown.is_pinned = true;
        if let Some(node) = unknown.node {
            return self.nodes.pending.push(node);
        }
        if unknown.definition.is_none() && unknown.choice.is_some() {
            self.unknowns.table[variable].definition = Some(self.define_choice(variable));
        }
        if let Some(definition) = self.unknowns.table[variable].definition {
            let lit = self.require(definition);
            self.sat.add_clause(&[lit]);
        }
    }
}
