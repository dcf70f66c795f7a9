//! The last resort for bit-vectors: a propositional interpolant over the bits of the shared constants.
//!
//! The right side is blasted on copies of those constants, so the sides share no gate. Clauses of the
//! right side then tie each bit to its copy.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::formula::{Formula, Formulas};
use super::resolution::{Cut, Resolution};
use super::vocabulary::Vocabulary;
use super::{Work, internal, interrupted, refused};
use crate::encode::Engine;
use crate::error::Result;
use crate::options::Options;
use crate::sat::{EntryId, Event, Lit, Var};
use crate::term::{Op, Store, Term, post_order};

const LEFT: u32 = 0;
const RIGHT: u32 = 1;

/// Whether clauses alone decide formulas that are made of these terms.
pub fn can_interpolate(terms: &[Term]) -> bool {
    terms.iter().all(|term| {
        (term.sort().is_bool() || term.sort().bv_width().is_some())
            && (term.symbol().is_none() || term.is_constant())
    })
}

/// The literals that both sides know, and what they say.
struct Interface(FxHashMap<Var, (Lit, Term)>);

impl Cut for Interface {
    fn is_in_a(&self, tag: u32) -> bool {
        tag == LEFT
    }

    fn home(&self, _: Var) -> u32 {
        RIGHT
    }

    fn literal(&mut self, lit: Lit, formulas: &mut Formulas, _: &mut Work<'_>) -> Result<Formula> {
        let &(known, bit) = self.0.get(&lit.var()).ok_or_else(|| internal("the two sides share a gate"))?;
        Ok(formulas.import(bit).negated_if(lit != known))
    }

    fn lemma(&mut self, _: EntryId, _: &[bool], _: &mut Formulas, _: &mut Work<'_>) -> Result<Formula> {
        Err(internal("a proof about bits has a lemma"))
    }
}

/// The formulas that say that each bit is set.
fn bits_of(constant: Term, store: &Store) -> Result<Vec<Term>> {
    let Some(width) = constant.sort().bv_width() else { return Ok(vec![constant]) };
    let one = store.bv_number(BigUint::from(1_u8), 1)?;
    (0..width)
        .map(|bit| store.eq(store.apply(Op::BvExtract { high: bit, low: bit }, &[constant])?, one))
        .collect()
}

pub fn interpolate(left: Term, right: Term, work: &mut Work<'_>) -> Result<Term> {
    let (store, mut shared) = (work.store, Vocabulary::shared_by(left, right));
    let constants = post_order(&[left]).into_iter().filter(|&term| term.is_constant() && shared.has(term));
    let copies: Vec<(Term, Term)> =
        constants.map(|constant| (constant, store.fresh_constant("copy", constant.sort()))).collect();
    let mut bits: Vec<(Term, Term)> = vec![(store.truth(true), store.truth(true))];
    for &(constant, copy) in &copies {
        bits.extend(bits_of(constant, store)?.into_iter().zip(bits_of(copy, store)?));
    }

    let mut options: Options = work.options.clone();
    options.substitution = false;
    let mut engine = Box::new(Engine::new(&options));
    engine.defer_nothing();
    engine.sat.start_log();
    engine.sat.tag_clauses(Some(LEFT));
    let mut lits: Vec<Lit> = Vec::new();
    for &(bit, _) in &bits {
        lits.push(engine.encode_exactly(bit, work.monitor).map_err(refused)?);
    }
    engine.assert(&[left], work.monitor).map_err(refused)?;
    engine.sat.tag_clauses(Some(RIGHT));
    for (&(_, copy), &lit) in bits.iter().zip(&lits) {
        let copy = engine.encode_exactly(copy, work.monitor).map_err(refused)?;
        engine.add_clause(&[lit, !copy]);
        engine.add_clause(&[!lit, copy]);
    }
    engine.assert(&[store.substitute(right, copies)?], work.monitor).map_err(refused)?;
    engine.sat.tag_clauses(None);
    match engine.solve(work.monitor) {
        Err(Event::Unsat) => {}
        Err(_) => return Err(interrupted()),
        Ok(_) => return Err(internal("the sides of a lemma do not conflict")),
    }

    let (log, root) = engine.sat.finish_log(&mut engine.theories);
    let mut interface =
        Interface(lits.iter().zip(&bits).map(|(&lit, bit)| (lit.var(), (lit, bit.0))).collect());
    let mut formulas = Formulas::new();
    let interpolant = Resolution::new(log, root).interpolate(&mut interface, &mut formulas, work)?;
    formulas.to_term(interpolant, store)
}
