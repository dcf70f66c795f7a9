//! Model-based projection: shared literals that hold in a model, and say what a formula does around it.
//!
//! A shared function of a local argument can only be spoken of once the argument has a name. The more
//! effort, the more arguments are tied to shared terms that the formula does not force, so the smaller
//! the cube, and the likelier it is to exclude the other side.

use num_bigint::BigUint;

use super::cube::{Cube, holds, number};
use super::eliminate::eliminate;
use super::linear::{Constraint, Linear, Relation};
use super::names::Names;
use super::vocabulary::Vocabulary;
use crate::error::Result;
use crate::num::Rational;
use crate::term::{Model, Op, SortKind, Store, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// Takes integers for reals, equations apart, and lets different applications of a function collide.
    Loose,
    /// Exact for arithmetic and local functions.
    Exact,
    /// An argument equals a bound that it touches. Exact for functions over the reals.
    Touching,
    /// An integer argument keeps its distance from its nearest bound.
    Offset,
    /// An argument keeps its value.
    Fixed,
}

impl Effort {
    pub const ALL: [Self; 5] = [Self::Loose, Self::Exact, Self::Touching, Self::Offset, Self::Fixed];
}

/// Plain literals come first, so that a core is likelier to keep them than the others.
pub fn project(
    formula: Term,
    model: &Model,
    shared: &mut Vocabulary,
    effort: Effort,
    store: &Store,
) -> Result<Vec<Term>> {
    let mut names = name_locals(formula, model, shared, effort, store)?;
    if effort >= Effort::Touching {
        let mut formula = formula;
        while let Some(simpler) = choose_witness(formula, &mut names, effort)? {
            formula = simpler;
            names = name_locals(formula, model, names.shared, effort, store)?;
        }
        tie_arguments(&mut names, effort)?;
    }
    let literals = names.named_literals()?;
    let (constraints, congruences) = eliminate(names.cube, shared, effort > Effort::Loose)?;
    let mut cube: Vec<Term> = Vec::new();
    for constraint in constraints {
        let parts = if constraint.is_equation() { constraint.halves().into() } else { vec![constraint] };
        parts.iter().try_for_each(|part| part.to_term(store).map(|term| cube.push(term)))?;
    }
    let mut kept: Vec<Term> = Vec::new();
    for literal in cube.into_iter().chain(literals).chain(congruences) {
        if literal.as_bool().is_none()
            && shared.has(literal)
            && holds(model, literal)?
            && !kept.contains(&literal)
        {
            kept.push(literal);
        }
    }
    Ok(kept)
}

fn name_locals<'a, 'b>(
    formula: Term,
    model: &'a Model,
    shared: &'b mut Vocabulary,
    effort: Effort,
    store: &'a Store,
) -> Result<Names<'a, 'b>> {
    let mut cube = Cube::implicant(formula, model, shared, store)?;
    cube.define_writes(shared)?;
    cube.relate_applications(effort > Effort::Loose, shared)?;
    cube.define_floors(shared);
    cube.find_equations();
    Names::find(cube, shared)
}

/// Adds equations that hold in the model, until each arithmetic argument has a name or the effort is spent.
fn tie_arguments(names: &mut Names<'_, '_>, effort: Effort) -> Result<()> {
    if !names.lacks_number()? {
        return Ok(());
    }
    let mut guesses: Vec<(Rational, Linear)> = Vec::new();
    for index in 0..names.cube.constraints.len() {
        let sum = names.cube.constraints[index].sum.clone();
        let slack = -names.cube.value(&sum)?;
        if !slack.is_zero() && effort == Effort::Touching && !names.shared.locals(&sum).is_empty() {
            names.cube.constraints[index] = Constraint::new(&sum, Relation::Below);
        }
        if slack.is_zero() || (effort >= Effort::Offset && sum.has_integer_leaves()) {
            guesses.push((slack.clone(), sum.shifted(&slack)));
        }
    }
    guesses.sort_by(|a, b| a.0.cmp(&b.0));
    let mut guesses: Vec<Linear> = guesses.into_iter().map(|guess| guess.1).collect();
    if effort == Effort::Fixed {
        for term in names.cube.terms().into_iter().filter(|term| term.sort().is_arithmetic()) {
            guesses.push(Linear::of(term).shifted(&-number(names.cube.model, term)?));
        }
    }
    for guess in guesses {
        if names.lacks_number()? {
            names.assume(&guess)?;
        }
    }
    Ok(())
}

/// The formula with a shared term in place of one nameless constant of a finite sort, such that the model
/// still satisfies it: if possible a term that the constant is compared with, or a neighbour of that.
fn choose_witness(formula: Term, names: &mut Names<'_, '_>, effort: Effort) -> Result<Option<Term>> {
    let (model, store, terms) = (names.cube.model, names.cube.store, names.cube.terms());
    for &constant in terms.iter().filter(|term| term.is_constant()) {
        let sort = constant.sort();
        if !matches!(sort.kind(), SortKind::BitVec(_) | SortKind::Enum { .. })
            || names.name(constant)?.is_some()
        {
            continue;
        }
        let mut candidates: Vec<Term> = Vec::new();
        for atom in terms.iter().filter(|term| term.is_atom() && term.args().contains(&constant)) {
            for &other in atom.args().iter().filter(|other| other.sort() == sort) {
                let Some(name) = names.name(other)? else { continue };
                candidates.push(name);
                if let Some(width) = sort.bv_width() {
                    let one = store.bv_number(BigUint::from(1_u8), width)?;
                    candidates.extend([
                        store.apply(Op::BvAdd, &[name, one])?,
                        store.apply(Op::BvSub, &[name, one])?,
                    ]);
                }
            }
        }
        if effort > Effort::Touching {
            candidates.push(store.value_term(&model.evaluate(constant)?, sort)?);
        }
        for candidate in candidates {
            let simpler = store.substitute(formula, [(constant, candidate)])?;
            if holds(model, simpler)? {
                return Ok(Some(simpler));
            }
        }
    }
    Ok(None)
}
