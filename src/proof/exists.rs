//! Eliminates existential Bool, Int and Real constants from linear arithmetic, one model at a time.
//!
//! The *projection* around a model is a conjunction without those constants that holds in the model and implies
//! the quantified formula. A formula has finitely many, so their disjunction is complete once no model lies
//! outside it (Monniaux, 2008; Bjørner and Janota, 2015). Subformulas without the constants stay whole.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cube::{Cube, holds};
use super::eliminate::eliminate;
use super::oracle::Oracle;
use super::simplify::operands;
use super::vocabulary::Vocabulary;
use super::{Work, internal};
use crate::error::{Error, ErrorKind, Result};
use crate::term::{Model, Op, Store, Term};

/// A formula without `constants` that holds exactly where some values of them satisfy `formula`.
pub fn eliminate_constants(formula: Term, constants: &[Term], work: &mut Work<'_>) -> Result<Term> {
    let (store, mut free) = (work.store, vocabulary(formula, constants)?);
    let (kept, bound): (Vec<Term>, Vec<Term>) =
        operands(formula, Op::And, |_| true).into_iter().partition(|&conjunct| free.has(conjunct));
    let body = store.and_all(bound)?;
    let mut oracle = Oracle::new(&[body], work)?;
    let mut union = store.truth(false);
    while oracle.core(&[], work)?.is_none() {
        work.poll()?;
        let projection = project(body, &oracle.model(), &mut free, store)?;
        union = store.or(union, projection)?;
        oracle.require(store.not(projection)?, work)?;
    }
    store.and(store.and_all(kept)?, union)
}

/// The projection around a model in which each pair of `assignment` is equal.
pub fn project_constants(
    formula: Term,
    constants: &[Term],
    assignment: &[(Term, Term)],
    work: &mut Work<'_>,
) -> Result<Term> {
    let (store, mut free) = (work.store, vocabulary(formula, constants)?);
    let equations = assignment.iter().map(|&(term, value)| store.eq(term, value));
    let mut oracle = Oracle::new(&equations.chain([Ok(formula)]).collect::<Result<Vec<Term>>>()?, work)?;
    if oracle.core(&[], work)?.is_some() {
        return Err(Error::new(ErrorKind::Argument, "the formula has no model with these values"));
    }
    project(formula, &oracle.model(), &mut free, store)
}

fn vocabulary(formula: Term, constants: &[Term]) -> Result<Vocabulary> {
    expect_constants(constants)?;
    Ok(Vocabulary::all_but(formula, constants))
}

pub fn expect_constants(terms: &[Term]) -> Result<()> {
    match terms.iter().find(|term| !term.args().is_empty() || term.symbol().is_none()) {
        Some(term) => {
            Err(Error::new(ErrorKind::Argument, format!("cannot eliminate `{term}`: not a constant")))
        }
        None => Ok(()),
    }
}

fn project(formula: Term, model: &Model, free: &mut Vocabulary, store: &Store) -> Result<Term> {
    let implicant = Implicant { pending: vec![formula], images: FxHashMap::default(), model, free, store };
    let (mut literals, arithmetic): (Vec<Term>, Vec<Term>) =
        implicant.literals()?.into_iter().partition(|&literal| free.has(literal));
    let mut cube = Cube::implicant(store.and_all(arithmetic)?, model, free, store)?;
    let is_linear = |term: Term| match term.op() {
        Op::Plus | Op::Floor => true,
        Op::Times => term.args()[0].as_number().is_some(),
        _ => term.args().is_empty() && term.sort().is_arithmetic(),
    };
    if let Some(term) = cube.terms().into_iter().find(|&term| !is_linear(term) && !free.has(term)) {
        let place = String::from_utf8_lossy(&term.decl().name()).into_owned();
        let message =
            format!("unsupported: only Booleans and linear arithmetic can be eliminated, not {place}");
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    cube.define_floors(free);
    cube.find_equations();
    let (constraints, congruences) = eliminate(cube, free, true)?;
    for constraint in constraints {
        literals.push(constraint.to_term(store)?);
    }
    let mut seen: FxHashSet<Term> = FxHashSet::default();
    let projection =
        store.and_all(literals.into_iter().chain(congruences).filter(|&term| seen.insert(term)))?;
    if free.has(projection) && holds(model, projection)? {
        Ok(projection)
    } else {
        Err(internal("a projection lost its model"))
    }
}

/// The search for formulas that are true in the model, and imply a given one if the bound Bool constants have
/// their values. Each is free, or else a literal with no bound constant inside a choice or an inner formula.
struct Implicant<'a> {
    /// The formulas whose values are yet to be justified.
    pending: Vec<Term>,
    /// What terms come to, once those are.
    images: FxHashMap<Term, Term>,
    model: &'a Model,
    free: &'a mut Vocabulary,
    store: &'a Store,
}

impl Implicant<'_> {
    fn literals(mut self) -> Result<Vec<Term>> {
        let (model, store) = (self.model, self.store);
        let mut literals: Vec<Term> = Vec::new();
        let mut seen: FxHashSet<Term> = FxHashSet::default();
        while let Some(formula) = self.pending.pop() {
            let value = holds(model, formula)?;
            let signed = |term: Term| if value { Ok(term) } else { store.not(term) };
            match (formula.op(), formula.args()) {
                _ if !seen.insert(formula) => {}
                _ if self.free.has(formula) => literals.push(signed(formula)?),
                (op @ (Op::And | Op::Or), &[a, b]) if (op == Op::Or) == value => {
                    let takes_b =
                        holds(model, b)? == value && (holds(model, a)? != value || self.free.has(b));
                    self.pending.push(if takes_b { b } else { a });
                }
                (Op::Not | Op::And | Op::Or | Op::Iff, args) => self.pending.extend(args.iter().rev()),
                (_, []) => {}
                (_, args) => {
                    let args = args.iter().map(|&arg| self.settle(arg)).collect::<Result<Vec<Term>>>()?;
                    literals.push(signed(store.rebuild(formula, &args)?)?);
                }
            }
        }
        Ok(literals)
    }

    /// The term with the model's branch for each choice, and its value for each formula, that is not free.
    fn settle(&mut self, root: Term) -> Result<Term> {
        let mut stack: Vec<Term> = vec![root];
        while let Some(term) = stack.pop() {
            let parts = match (term.op(), term.args()) {
                _ if self.images.contains_key(&term) => continue,
                _ if self.free.has(term) || term.sort().is_bool() => &[],
                (Op::Ite, args) if holds(self.model, args[0])? => &args[1..2],
                (Op::Ite, args) => &args[2..],
                (_, args) => args,
            };
            let known: Option<Vec<Term>> = parts.iter().map(|part| self.images.get(part).copied()).collect();
            let Some(known) = known else {
                stack.extend([term].iter().chain(parts));
                continue;
            };
            let image = if self.free.has(term) {
                term
            } else if term.sort().is_bool() {
                self.pending.push(term);
                self.store.truth(holds(self.model, term)?)
            } else if term.op() == Op::Ite {
                self.pending.push(term.args()[0]);
                known[0]
            } else {
                self.store.rebuild(term, &known)?
            };
            self.images.insert(term, image);
        }
        Ok(self.images[&root])
    }
}
