//! Arithmetic if-then-else.
//!
//! A choice is a variable that equals one of two sums. A comparison is *lifted* over a choice, into
//! a Boolean choice between two comparisons, where that is cheap: if nothing else reads the choice, or
//! if its leaves and the other side are all numerals, in which case no arithmetic is left at all.
//! The variable is defined only if some atom still holds it.

use super::circuit::Signal;
use super::linear::Relation;
use super::{Encoded, Engine};
use crate::num::Rational;
use crate::sat::Monitor;
use crate::term::Term;
use crate::theory::linear::{Domain, Sum, Variable};

/// Lifting copies the rest of the sum into each branch, so it stops at sums of this many terms.
const LONGEST_LIFTED: usize = 4;

pub struct Choice {
    condition: Signal,
    branches: [Sum; 2],
    /// The least and the greatest leaf, if all leaves are numerals.
    range: Option<[Rational; 2]>,
    /// It has several readers, or a comparison has been lifted over it already.
    is_shared: bool,
    /// It occurs in a comparison with other variables.
    is_constrained: bool,
}

/// A comparison of a choice among numerals with a numeral.
pub type Lifted = (Sum, Relation);

enum Task {
    Compare(Sum),
    /// Joins the two topmost results.
    Join(Signal, Option<Sum>),
}

impl Engine {
    pub(super) fn choose(&mut self, condition: Signal, branches: [Sum; 2], is_shared: bool) -> Sum {
        let [then, otherwise] = branches.map(|branch| self.resolve(branch));
        if condition == Signal::TRUE || then == otherwise {
            return then;
        }
        if condition == Signal::FALSE {
            return otherwise;
        }
        let range = self.numeral_range(&then).zip(self.numeral_range(&otherwise));
        let range =
            range.map(|([low, high], [other_low, other_high])| [low.min(other_low), high.max(other_high)]);
        let branches = [then, otherwise];
        branches.iter().flat_map(Sum::terms).for_each(|term| self.unknowns.table[term.0].is_pinned = true);
        let is_whole =
            branches.iter().all(|branch| self.theories.arithmetic.variables.is_integer_sum(branch));
        let variable = self.add_unknown(if is_whole { Domain::ImpliedInteger } else { Domain::Real });
        self.unknowns.table[variable].is_pinned = true;
        self.unknowns.table[variable].choice =
            Some(Box::new(Choice { condition, branches, range, is_shared, is_constrained: false }));
        variable.into()
    }

    fn choice(&self, variable: Variable) -> Option<&Choice> {
        self.unknowns.table[variable].choice.as_deref()
    }

    /// The condition and the two values of a choice between two numerals.
    pub fn as_numeral_choice(&self, variable: Variable) -> Option<(Signal, [&Rational; 2])> {
        let Choice { condition, branches: [then, otherwise], .. } = self.choice(variable)?;
        Some((*condition, [then.as_constant()?, otherwise.as_constant()?]))
    }

    pub fn is_constrained_choice(&self, variable: Variable) -> bool {
        self.choice(variable).is_some_and(|choice| choice.is_constrained)
    }

    /// As [`Self::encode_sum`], but without emitting the definitions of the sum's variables.
    pub fn peek_sum(&mut self, term: Term, monitor: &mut dyn Monitor) -> Encoded<Sum> {
        self.translate(&[term], false, monitor)?;
        let sum = self.sum_of(term);
        let sum = self.resolve(sum);
        sum.terms().iter().for_each(|term| self.unknowns.table[term.0].is_pinned = true);
        Ok(sum)
    }

    fn numeral_range(&self, sum: &Sum) -> Option<[Rational; 2]> {
        match sum.terms() {
            [] => Some([sum.constant.clone(), sum.constant.clone()]),
            [(variable, factor)] if factor.is_one() && sum.constant.is_zero() => {
                self.choice(*variable)?.range.clone()
            }
            _ => None,
        }
    }

    /// Compares a sum with zero.
    pub(super) fn compare(&mut self, sum: Sum, relation: Relation) -> Signal {
        let sum = self.resolve(sum);
        if sum.terms().iter().all(|term| self.choice(term.0).is_none()) {
            return self.bound(&sum, relation);
        }
        for (variable, _) in sum.terms() {
            if let Some(choice) = &mut self.unknowns.table[*variable].choice {
                choice.is_constrained |= sum.terms().len() > 1;
            }
        }
        self.run(vec![Task::Compare(sum)], relation, None)
    }

    /// That the variable equals the branch chosen, and lies between its numerals whichever that is.
    pub(super) fn define_choice(&mut self, variable: Variable) -> Signal {
        let (own, choice) = (Sum::from(variable), self.choice(variable).expect("a choice"));
        let [then, otherwise] = [0, 1].map(|branch| Task::Compare(own.minus(&choice.branches[branch])));
        let (tasks, range) =
            (vec![Task::Join(choice.condition, None), otherwise, then], choice.range.clone());
        let mut definition = self.run(tasks, Relation::Equal, Some(variable));
        if let Some([low, high]) = range.map(|range| range.map(Sum::from)) {
            for excess in [low.minus(&own), own.minus(&high)] {
                let within = self.bound(&excess, Relation::AtMost);
                definition = self.circuit.and(definition, within);
            }
        }
        definition
    }

    /// Never lifts over the variable that is being `defined`.
    fn run(&mut self, mut tasks: Vec<Task>, relation: Relation, defined: Option<Variable>) -> Signal {
        let mut results: Vec<Signal> = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Compare(sum) => results.extend(self.step(sum, relation, defined, &mut tasks)),
                Task::Join(condition, key) => {
                    let (otherwise, then) = (results.pop(), results.pop());
                    let (then, otherwise) = then.zip(otherwise).expect("both branches are done");
                    let signal = self.circuit.ite(condition, then, otherwise);
                    self.unknowns.lifted.extend(key.map(|sum| ((sum, relation), signal)));
                    results.push(signal);
                }
            }
        }
        results[0]
    }

    /// The comparison's signal, unless it was lifted into further tasks.
    fn step(
        &mut self,
        sum: Sum,
        relation: Relation,
        defined: Option<Variable>,
        tasks: &mut Vec<Task>,
    ) -> Option<Signal> {
        let is_lifted_over =
            |term: &&(Variable, Rational)| Some(term.0) != defined && self.choice(term.0).is_some();
        let mut choices = sum.terms().iter().filter(is_lifted_over);
        let (Some((variable, factor)), None, true) = (choices.next(), choices.next(), self.options.lift_ite)
        else {
            return Some(self.bound(&sum, relation));
        };
        let choice = self.unknowns.table[*variable].choice.as_mut()?;
        let numerals = choice.range.as_ref().filter(|_| sum.terms().len() == 1);
        if let Some(range) = numerals {
            let [a, b] = range.each_ref().map(|end| (end * factor + &sum.constant).signum());
            let decided = match (relation, a.min(b), a.max(b)) {
                (Relation::AtMost, _, ..=0) | (Relation::Below, _, -1) => Some(Signal::TRUE),
                (_, 1, _) | (Relation::Below, 0, _) | (Relation::Equal, _, -1) => Some(Signal::FALSE),
                _ => self.unknowns.lifted.get(&(sum.clone(), relation)).copied(),
            };
            if decided.is_some() {
                return decided;
            }
        } else if sum.terms().len() > LONGEST_LIFTED || std::mem::replace(&mut choice.is_shared, true) {
            return Some(self.bound(&sum, relation));
        }
        let is_cached = choice.range.is_some() && sum.terms().len() == 1;
        let rest = sum.plus_scaled(&(*variable).into(), &-factor);
        let [then, otherwise] =
            choice.branches.each_ref().map(|branch| Task::Compare(rest.plus_scaled(branch, factor)));
        tasks.extend([Task::Join(choice.condition, is_cached.then_some(sum)), otherwise, then]);
        None
    }
}
