//! Whoever says what the right answer is.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::Settings;
use crate::num::Rational;
use crate::solver::{Answer, Extended, Objective, Sense, Session};
use crate::term::{Store, Term, post_order};

pub trait Referee {
    /// The infimum of `cost` over the models of `formulas`; plus infinity if there is none.
    fn minimum(&self, store: &Arc<Store>, formulas: &[Term], cost: Term) -> Extended;
}

/// For problems too big for brute force: a new session for each question, on the simplex, with every
/// shortcut off, and with functions removed by Ackermann's expansion.
pub struct PlainSolver;

impl Referee for PlainSolver {
    fn minimum(&self, store: &Arc<Store>, formulas: &[Term], cost: Term) -> Extended {
        let mut session = Session::new(Arc::clone(store), Settings::plain().options());
        let (formulas, cost) = without_functions(store, formulas, cost);
        formulas.into_iter().for_each(|formula| session.assert(formula).unwrap());
        session.add_objective(Objective::new(Sense::Minimize, cost)).unwrap();
        let answer = session.check(&[], &mut ()).unwrap();
        assert!(!matches!(answer, Answer::Unknown(_)), "the plain solver says {answer:?}");
        session.outcome(0).unwrap().best.clone()
    }
}

/// Replaces each application by a constant, and says that equal arguments give equal constants.
fn without_functions(store: &Store, formulas: &[Term], cost: Term) -> (Vec<Term>, Term) {
    let subterms = post_order(&[formulas, &[cost]].concat());
    let calls = subterms.into_iter().filter(|term| term.symbol().is_some() && !term.args().is_empty());
    let names: Vec<(Term, Term)> =
        calls.map(|call| (call, store.fresh_constant("call", call.sort()))).collect();
    let mut formulas = formulas.to_vec();
    for (position, &(a, _)) in names.iter().enumerate() {
        for &(b, _) in names[..position].iter().filter(|other| other.0.symbol() == a.symbol()) {
            let arguments = a.args().iter().zip(b.args()).map(|(&x, &y)| store.eq(x, y).unwrap());
            formulas.push(store.implies(store.and_all(arguments).unwrap(), store.eq(a, b).unwrap()).unwrap());
        }
    }
    let replace = |term| store.substitute(term, names.iter().copied()).unwrap();
    (formulas.into_iter().map(replace).collect(), replace(cost))
}

/// Asks a referee each question once, however many settings a script runs under.
pub struct Rulings<'a> {
    store: &'a Arc<Store>,
    referee: &'a dyn Referee,
    minima: RefCell<BTreeMap<(Vec<Term>, Term), Extended>>,
}

impl<'a> Rulings<'a> {
    pub fn new(store: &'a Arc<Store>, referee: &'a dyn Referee) -> Self {
        Self { store, referee, minima: RefCell::default() }
    }

    pub fn minimum(&self, formulas: &[Term], cost: Term) -> Extended {
        let mut minima = self.minima.borrow_mut();
        let entry = minima.entry((formulas.to_vec(), cost));
        entry.or_insert_with(|| self.referee.minimum(self.store, formulas, cost)).clone()
    }

    pub fn is_satisfiable(&self, formulas: &[Term]) -> bool {
        self.minimum(formulas, self.store.number(Rational::ZERO)) != Extended::PlusInfinity
    }
}
