//! Decides which arithmetic equalities and choices are the e-graph's business.
//!
//! Terms that equalities and if-then-else connect form a *circle*. One that holds no application and
//! no argument is left to arithmetic. One that is never computed with uses numbers as mere names, as
//! models of hardware do, and arithmetic hears of its equalities only if a final check finds the need.
//! Any choice is sound: it moves work between the encoding and the final check.

use rustc_hash::FxHashMap;

use super::nodes::is_application;
use crate::index::{IdVec, define_id};
use crate::term::{Op, Term};

define_id! {
    struct Circle;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Arithmetic,
    Name,
    Shared,
}

#[derive(Clone, Copy)]
struct Member {
    leader: Circle,
    is_applied: bool,
    is_computed: bool,
}

#[derive(Clone, Default)]
pub struct Roles {
    /// `None` for a choice among numerals, which like a numeral connects nothing.
    circles: FxHashMap<Term, Option<Circle>>,
    members: IdVec<Circle, Member>,
}

impl Roles {
    /// Takes in new terms, each after its arguments. It is free until the first application appears.
    pub fn note(&mut self, terms: &[Term]) {
        if self.members.is_empty() && !terms.iter().any(|&term| is_application(term)) {
            return;
        }
        for &term in terms {
            let numbers = term.args().iter().copied().filter(|argument| argument.sort().is_arithmetic());
            if term.sort().is_arithmetic() {
                let is_numeric =
                    term.op() == Op::Ite && numbers.clone().all(|branch| self.is_numeric(branch));
                let is_computed = !matches!(term.op(), Op::Apply(_) | Op::Read | Op::Ite);
                let circle = (!is_numeric).then(|| self.add(is_application(term), is_computed));
                self.circles.insert(term, circle);
            }
            let mut joined = if term.op() == Op::Ite { self.circle(term) } else { None };
            for argument in numbers {
                let Some(circle) = self.circle(argument) else { continue };
                match term.op() {
                    Op::Ite | Op::Eq => self.join(*joined.get_or_insert(circle), circle),
                    _ if is_application(term) => self.members[circle].is_applied = true,
                    _ => self.members[circle].is_computed = true,
                }
            }
        }
    }

    fn is_numeric(&self, term: Term) -> bool {
        term.op() == Op::Number || self.circles.get(&term) == Some(&None)
    }

    fn add(&mut self, is_applied: bool, is_computed: bool) -> Circle {
        self.members.push(Member { leader: self.members.next_id(), is_applied, is_computed })
    }

    /// The leader of an arithmetic term's circle. A term older than all applications is taken as computed.
    fn circle(&mut self, term: Term) -> Option<Circle> {
        if self.is_numeric(term) || !term.sort().is_arithmetic() {
            return None;
        }
        if !self.circles.contains_key(&term) {
            let circle = self.add(false, true);
            self.circles.insert(term, Some(circle));
        }
        let mut circle = self.circles[&term]?;
        while self.members[circle].leader != circle {
            self.members[circle].leader = self.members[self.members[circle].leader].leader;
            circle = self.members[circle].leader;
        }
        Some(circle)
    }

    fn join(&mut self, leader: Circle, other: Circle) {
        let Member { is_applied, is_computed, .. } = self.members[other];
        self.members[other].leader = leader;
        self.members[leader].is_applied |= is_applied;
        self.members[leader].is_computed |= is_computed;
    }

    /// Of an arithmetic term.
    pub fn of(&mut self, term: Term) -> Role {
        if self.members.is_empty() {
            return Role::Arithmetic;
        }
        match self.circle(term).map(|circle| self.members[circle]) {
            Some(Member { is_applied: true, is_computed: true, .. }) => Role::Shared,
            Some(Member { is_applied: true, .. }) => Role::Name,
            _ => Role::Arithmetic,
        }
    }

    /// Of the equality of two arithmetic terms.
    pub fn of_equality(&mut self, a: Term, b: Term) -> Role {
        match (self.of(a), self.of(b)) {
            (role, _) if b.op() == Op::Number => role,
            (_, role) if a.op() == Op::Number => role,
            (first, second) if first == second => first,
            _ => Role::Arithmetic,
        }
    }
}
