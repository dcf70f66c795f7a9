//! Arithmetic if-then-else.
//!
//! A choice is a variable that equals one of two sums. A comparison is *lifted* over a choice, into
//! a Boolean choice between two comparisons, where that is cheap: if nothing else reads the choice, or
//! if its leaves and the other side are all numerals, in which case no arithmetic is left at all; or if it
//! is between two numerals and a difference constraint is left.
//! The variable is defined only if some atom still holds it.

use super::circuit::{Gate, Signal};
use super::linear::Relation;
use super::{Encoded, Engine};
use crate::num::Rational;
use crate::sat::Monitor;
use crate::term::Term;
use crate::theory::linear::{Domain, Sum, Variable};

/// Lifting copies the rest of the sum into each branch, so it stops at sums of this many terms.
const LONGEST_LIFTED: usize = 4;

#[derive(Clone)]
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
        let is_row = sum.terms().len() > 2 || sum.terms().iter().any(|term| self.choice(term.0).is_none());
        for (variable, _) in sum.terms() {
            if let Some(choice) = &mut self.unknowns.table[*variable].choice {
                choice.is_constrained |= is_row;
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
        for excess in self.bounds_of_extremum(variable).into_iter().flatten() {
            let within = self.bound(&excess, Relation::AtMost);
            definition = self.circuit.and(definition, within);
        }
        if let Some([low, high]) = range.map(|range| range.map(Sum::from)) {
            for excess in [low.minus(&own), own.minus(&high)] {
                let within = self.bound(&excess, Relation::AtMost);
                definition = self.circuit.and(definition, within);
            }
        }
        definition
    }

    /// If the choice takes the lesser or the greater of its branches: two sums that are never positive.
    fn bounds_of_extremum(&mut self, variable: Variable) -> Option<[Sum; 2]> {
        let Choice { condition, branches, .. } = self.choice(variable).filter(|_| self.options.extrema)?;
        let Gate::Bound(id) = self.circuit.gate(*condition) else { return None };
        let (limit, gap) = (self.circuit.limit(id), branches[0].minus(&branches[1]));
        // The condition compares the branches if its variable, less its limit, is a multiple of their gap.
        let mut excess = match self.theories.arithmetic.variables.definition(limit.variable) {
            Some(terms) => Sum::new(terms.iter().map(|term| (term.0, (&term.1).into())), Rational::ZERO),
            None => limit.variable.into(),
        };
        let factor = &gap.terms().first()?.1 / &excess.terms().first()?.1;
        excess.constant = -&limit.value;
        let shift = gap.plus_scaled(&excess, &-&factor).as_constant()? / &factor;
        let is_whole = self.theories.arithmetic.variables.is_integer(limit.variable);
        (shift.is_zero() || is_whole && (-shift).is_one()).then_some(())?;
        let is_minimum = factor.is_negative() == condition.is_negated();
        let own = Sum::from(variable);
        let bounds =
            branches.each_ref().map(|branch| if is_minimum { own.minus(branch) } else { branch.minus(&own) });
        self.counters.extrema += 1;
        Some(bounds)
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
                    let signal = self.choose_comparison(condition, then, otherwise);
                    self.unknowns.lifted.extend(key.map(|sum| ((sum, relation), signal)));
                    results.push(signal);
                }
            }
        }
        results[0]
    }

    /// Whether the sum is a difference, apart from at most two choices between numerals.
    fn is_nearly_difference(&self, sum: &Sum) -> bool {
        let mut others = sum.terms().iter().filter(|term| self.as_numeral_choice(term.0).is_none());
        if others.clone().any(|term| self.choice(term.0).is_some()) {
            return false;
        }
        let plain = others.clone().take(3).count();
        let is_balanced = others.next().zip(others.next()).is_none_or(|(a, b)| a.1 == -&b.1);
        sum.terms().len() <= plain + 2 && plain <= 2 && is_balanced
    }

    /// Of two bounds on one side of a sum, the weaker holds either way. Saying so lets it propagate.
    fn choose_comparison(&mut self, condition: Signal, then: Signal, otherwise: Signal) -> Signal {
        match self.circuit.is_stronger(then, otherwise) {
            Some(then_is_stronger) => {
                let (strong, weak) = if then_is_stronger { (then, otherwise) } else { (otherwise, then) };
                let needs_strong = self.circuit.or(condition ^ then_is_stronger, strong);
                self.circuit.and(weak, needs_strong)
            }
            None => self.circuit.ite(condition, then, otherwise),
        }
    }

    /// The comparison's signal, unless it was lifted into further tasks.
    fn step(
        &mut self,
        sum: Sum,
        relation: Relation,
        defined: Option<Variable>,
        tasks: &mut Vec<Task>,
    ) -> Option<Signal> {
        let condition_of = |term: &(Variable, Rational)| {
            Some(self.choice(term.0).filter(|_| Some(term.0) != defined)?.condition)
        };
        let Some(condition) = sum.terms().iter().find_map(condition_of).filter(|_| self.options.lift_ite)
        else {
            return Some(self.bound(&sum, relation));
        };
        // All choices on one condition are lifted over together.
        let is_together = |term: &&_| condition_of(term).is_some_and(|own| own.gate() == condition.gate());
        let together: Vec<(Variable, Rational)> = sum.terms().iter().filter(is_together).cloned().collect();
        let is_alone = sum.terms().iter().filter_map(condition_of).count() == together.len();
        let numerals = self.choice(together[0].0)?.range.as_ref().filter(|_| sum.terms().len() == 1);
        let is_cached = numerals.is_some();
        if let Some(range) = numerals {
            let [a, b] = range.each_ref().map(|end| (end * &together[0].1 + &sum.constant).signum());
            let decided = match (relation, a.min(b), a.max(b)) {
                (Relation::AtMost, _, ..=0) | (Relation::Below, _, -1) => Some(Signal::TRUE),
                (_, 1, _) | (Relation::Below, 0, _) | (Relation::Equal, _, -1) => Some(Signal::FALSE),
                _ => self.unknowns.lifted.get(&(sum.clone(), relation)).copied(),
            };
            if decided.is_some() {
                return decided;
            }
        } else if !(defined.is_none() && self.is_nearly_difference(&sum)
            || is_alone && sum.terms().len() <= LONGEST_LIFTED && self.claim_choices(&together))
        {
            return Some(self.bound(&sum, relation));
        }
        self.counters.lifted_comparisons += 1;
        let mut cases = [sum.clone(), sum.clone()];
        for (variable, factor) in &together {
            let choice = self.choice(*variable)?;
            for (position, case) in cases.iter_mut().enumerate() {
                let branch = &choice.branches[position ^ usize::from(choice.condition != condition)];
                *case = case.plus_scaled(&branch.minus(&(*variable).into()), factor);
            }
        }
        let [then, otherwise] = cases.map(Task::Compare);
        tasks.extend([Task::Join(condition, is_cached.then_some(sum)), otherwise, then]);
        None
    }

    /// Whether nothing else reads these choices. From now on something does.
    fn claim_choices(&mut self, terms: &[(Variable, Rational)]) -> bool {
        let claim = |term: &&(Variable, Rational)| {
            let choice = self.unknowns.table[term.0].choice.as_mut();
            choice.is_some_and(|choice| std::mem::replace(&mut choice.is_shared, true))
        };
        terms.iter().filter(claim).count() == 0
    }
}
