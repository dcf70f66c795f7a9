//! A conjunction of literals that hold in a model, and what functions and arrays add to it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::linear::{Constraint, Linear, Relation, remainder};
use super::vocabulary::Vocabulary;
use crate::error::Result;
use crate::num::Rational;
use crate::term::{Decl, Model, Op, Store, Term, Value, post_order};

pub struct Cube<'a> {
    pub constraints: Vec<Constraint>,
    /// The literals that are not linear constraints.
    pub literals: Vec<Term>,
    pub model: &'a Model,
    pub store: &'a Store,
    seen: FxHashSet<(Term, bool)>,
}

pub fn holds(model: &Model, formula: Term) -> Result<bool> {
    Ok(model.evaluate(formula)? == Value::Bool(true))
}

pub fn number(model: &Model, term: Term) -> Result<Rational> {
    Ok(model.evaluate(term)?.as_number().cloned().unwrap_or_default())
}

impl<'a> Cube<'a> {
    /// Literals that are true in the model and imply the formula.
    pub fn implicant(
        formula: Term,
        model: &'a Model,
        shared: &mut Vocabulary,
        store: &'a Store,
    ) -> Result<Self> {
        let mut cube =
            Self { constraints: Vec::new(), literals: Vec::new(), model, store, seen: FxHashSet::default() };
        cube.justify(formula, shared)?;
        Ok(cube)
    }

    /// Adds literals that give the formula the value that it has in the model.
    fn justify(&mut self, formula: Term, shared: &mut Vocabulary) -> Result<()> {
        let mut stack: Vec<Term> = vec![formula];
        while let Some(formula) = stack.pop() {
            let value = holds(self.model, formula)?;
            match (formula.op(), formula.args()) {
                _ if !self.seen.insert((formula, value)) => {}
                (Op::True | Op::False, _) => {}
                (op @ (Op::And | Op::Or), &[a, b]) if (op == Op::Or) == value => {
                    stack.push(if holds(self.model, a)? == value { a } else { b });
                }
                (Op::Not | Op::And | Op::Or | Op::Iff, args) => stack.extend(args.iter().rev()),
                (Op::Eq, &[a, b]) if !value && a.sort().is_arithmetic() && !shared.has(formula) => {
                    let (low, high) =
                        if number(self.model, a)? < number(self.model, b)? { (a, b) } else { (b, a) };
                    self.constraints.push(Constraint::inequality(&Linear::difference(low, high), true));
                }
                (Op::ModCongruence, &[a, _]) if !shared.has(formula) => {
                    let (store, modulus) = (self.store, formula.modulus());
                    let quotient = store.floor(store.divide(a, store.number(modulus.clone()))?)?;
                    let mut rest = Linear::of(a).shifted(&-remainder(&number(self.model, a)?, modulus));
                    rest.add_scaled(&Linear::of(quotient), &-modulus);
                    self.constraints.push(Constraint::new(&rest, Relation::Equal));
                }
                _ => {
                    let literal = if value { formula } else { self.store.not(formula)? };
                    match Constraint::of_literal(literal) {
                        Some(constraint) => self.constraints.push(constraint),
                        None => self.literals.push(literal),
                    }
                }
            }
        }
        Ok(())
    }

    /// Every term in the cube, each after its arguments.
    pub fn terms(&self) -> Vec<Term> {
        let leaves = self.constraints.iter().flat_map(|constraint| constraint.sum.leaves());
        post_order(&self.literals.iter().copied().chain(leaves).collect::<Vec<Term>>())
    }

    /// Adds that the terms are equal or that they differ, whichever holds; says which.
    fn compare(&mut self, a: Term, b: Term, shared: &mut Vocabulary) -> Result<bool> {
        let equation = self.store.eq(a, b)?;
        self.justify(equation, shared)?;
        holds(self.model, equation)
    }

    /// Bounds each floor that is not shared, so that it can be taken for an integer variable.
    pub fn define_floors(&mut self, shared: &mut Vocabulary) {
        for floor in self.terms().into_iter().filter(|&term| term.op() == Op::Floor && !shared.has(term)) {
            let excess = Linear::difference(floor, floor.args()[0]);
            self.constraints.push(Constraint::inequality(&excess.negated().shifted(&-Rational::ONE), true));
            self.constraints.push(Constraint::inequality(&excess, false));
        }
    }

    /// Says what each written array holds at each index that the cube mentions.
    pub fn define_writes(&mut self, shared: &mut Vocabulary) -> Result<()> {
        let (terms, store) = (self.terms(), self.store);
        let accesses = terms.iter().filter(|term| matches!(term.op(), Op::Read | Op::Write));
        let indices: Vec<&[Term]> = accesses.map(|access| access.args()).collect();
        for &write in terms.iter().filter(|term| term.op() == Op::Write) {
            let &[array, place, element] = write.args() else { continue };
            for index in indices.iter().filter(|args| args[0].sort() == array.sort()).map(|args| args[1]) {
                let content =
                    if self.compare(place, index, shared)? { element } else { store.read(array, index)? };
                self.compare(store.read(write, index)?, content, shared)?;
            }
        }
        Ok(())
    }

    /// Ackermann's reduction along the model: two applications of one function have equal arguments and
    /// results, or, if `separates`, one pair of arguments that differ.
    pub fn relate_applications(&mut self, separates: bool, shared: &mut Vocabulary) -> Result<()> {
        let mut earlier: FxHashMap<Decl, Vec<Term>> = FxHashMap::default();
        let is_application =
            |term: &Term| matches!(term.op(), Op::Apply(_) | Op::Read) && !term.args().is_empty();
        for term in self.terms().into_iter().filter(is_application) {
            let others = earlier.entry(term.decl()).or_default();
            for &other in others.iter() {
                if shared.has(term) && shared.has(other) {
                    continue;
                }
                let pairs = || term.args().iter().copied().zip(other.args().iter().copied());
                match pairs().rfind(|&(a, b)| self.model.evaluate(a) != self.model.evaluate(b)) {
                    Some((a, b)) if separates => drop(self.compare(a, b, shared)?),
                    Some(_) => {}
                    None => pairs()
                        .chain([(term, other)])
                        .try_for_each(|(a, b)| self.compare(a, b, shared).map(drop))?,
                }
            }
            others.push(term);
        }
        Ok(())
    }

    /// Drops repeated constraints, and makes an equation of each two inequalities that meet.
    pub fn find_equations(&mut self) {
        let all: FxHashSet<Constraint> = self.constraints.iter().cloned().collect();
        for constraint in &mut self.constraints {
            if constraint.relation == Relation::AtMost && all.contains(&constraint.halves()[1]) {
                *constraint = Constraint::new(&constraint.sum, Relation::Equal);
            }
        }
        let mut seen: FxHashSet<Constraint> = FxHashSet::default();
        self.constraints.retain(|constraint| seen.insert(constraint.clone()));
    }

    pub fn value(&self, sum: &Linear) -> Result<Rational> {
        sum.terms.iter().try_fold(sum.constant.clone(), |total, (&leaf, factor)| {
            Ok(total + number(self.model, leaf)? * factor)
        })
    }
}
