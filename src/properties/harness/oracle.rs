//! Brute force, sharing nothing with the solver but terms.
//!
//! Formulas are evaluated symbolically in a *world*. Where a value is open, the world forks: over the
//! two values of a comparison, or over all values of a finite sort. Functions are tables that grow as
//! they are applied. A world in which all formulas come out true is a polyhedron, whose integer points
//! are enumerated.
//!
//! The formulas must bound every integer constant, application, read and floor. Indices must not
//! depend on a comparison of arrays, and a constant array must not have an uninterpreted index sort.

use std::rc::Rc;
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::One;
use rustc_hash::FxHashMap;

use super::Referee;
use super::polyhedron::{Constraint, Linear, Polyhedron};
use crate::solver::Extended;
use crate::term::{Op, Sort, SortKind, Store, Symbol, Term, post_order};

/// Arrays are also compared at this many indices that no term denotes, which is enough to keep four
/// arrays of Booleans apart.
const UNNAMED_INDICES: u32 = 2;

#[derive(Clone)]
enum Meaning {
    Bool(bool),
    Number(Rc<Linear>),
    Element(u32),
    Unnamed(u32),
    Array(Rc<Array>),
}

enum Array {
    Unknown(usize),
    Constant(Meaning),
    Written { array: Meaning, index: Meaning, element: Meaning },
}

#[derive(Clone, Copy, PartialEq)]
enum Table {
    Function(Symbol),
    Array(usize),
    Floor,
}

#[derive(Clone, Default)]
struct World {
    known: FxHashMap<Term, Meaning>,
    entries: Vec<(Table, Rc<[Meaning]>, Meaning)>,
    decided: Vec<(Rc<Constraint>, bool)>,
    /// Never empty.
    polyhedron: Rc<Polyhedron>,
    integers: Vec<Rc<Linear>>,
    /// The elements of uninterpreted sorts used so far are those below this.
    elements: u32,
}

/// Follows one world, and leaves those that it forks off to be evaluated again from the top.
struct Explorer {
    world: World,
    forks: Vec<World>,
    indices: Vec<Term>,
}

pub struct Oracle;

impl Referee for Oracle {
    fn minimum(&self, _: &Arc<Store>, formulas: &[Term], cost: Term) -> Extended {
        let subterms = post_order(&[formulas, &[cost]].concat());
        let accesses = subterms.iter().filter(|term| matches!(term.op(), Op::Read | Op::Write));
        let mut indices: Vec<Term> = accesses.map(|access| access.args()[1]).collect();
        indices.sort_unstable();
        indices.dedup();
        let mut explorer = Explorer { world: World::default(), forks: vec![World::default()], indices };
        let floor = cost.as_number().map_or(Extended::MinusInfinity, |value| value.clone().into());
        let mut best = Extended::PlusInfinity;
        while best > floor
            && let Some(world) = explorer.forks.pop()
        {
            explorer.world = world;
            if formulas.iter().all(|&formula| explorer.truth(formula)) {
                let cost = explorer.number(cost);
                enumerate(&explorer.world.polyhedron, &explorer.world.integers, &cost, &mut best);
            }
        }
        best
    }
}

/// Lowers `best` to the least cost of the points at which all `integers` are whole.
fn enumerate(polyhedron: &Polyhedron, integers: &[Rc<Linear>], cost: &Linear, best: &mut Extended) {
    let Some([relaxed, _]) = polyhedron.range(cost).filter(|range| range[0] < *best) else { return };
    let Some((first, rest)) = integers.split_first() else {
        *best = relaxed;
        return;
    };
    let ends = polyhedron.range(first).expect("a point exists");
    let [low, high] = ends.map(|end| end.finite().expect("integers are bounded").to_big());
    let mut value = low.ceil();
    while value <= high && relaxed < *best {
        enumerate(&polyhedron.with_equation(first, &Linear::constant(value.clone())), rest, cost, best);
        value += BigRational::one();
    }
}

fn finite_values(sort: Sort) -> Option<Vec<Meaning>> {
    match sort.kind() {
        SortKind::Bool => Some(vec![Meaning::Bool(false), Meaning::Bool(true)]),
        SortKind::Enum { values, .. } => Some((0..values.len() as u32).map(Meaning::Element).collect()),
        _ => None,
    }
}

impl World {
    fn settle(&mut self, constraint: &Rc<Constraint>, holds: bool, polyhedron: Polyhedron) {
        self.decided.push((Rc::clone(constraint), holds));
        self.polyhedron = Rc::new(polyhedron);
    }
}

impl Explorer {
    fn truth(&mut self, term: Term) -> bool {
        let Meaning::Bool(value) = self.evaluate(term) else { panic!("{term} is no formula") };
        value
    }

    fn number(&mut self, term: Term) -> Rc<Linear> {
        let Meaning::Number(value) = self.evaluate(term) else { panic!("{term} is no number") };
        value
    }

    fn evaluate(&mut self, term: Term) -> Meaning {
        if let Some(meaning) = self.world.known.get(&term) {
            return meaning.clone();
        }
        let meaning = self.interpret(term);
        if let (Meaning::Number(value), Op::Apply(_) | Op::Read | Op::Floor) = (&meaning, term.op())
            && term.sort().is_int()
            && !self.world.integers.contains(value)
        {
            self.world.integers.push(Rc::clone(value));
        }
        self.world.known.insert(term, meaning.clone());
        meaning
    }

    fn interpret(&mut self, term: Term) -> Meaning {
        let number = |value: Linear| Meaning::Number(Rc::new(value));
        let numeral = |term: Term| term.as_number().expect("a numeral").to_big();
        match (term.op(), term.args()) {
            (Op::True | Op::False, _) => Meaning::Bool(term.op() == Op::True),
            (Op::Not, &[a]) => Meaning::Bool(!self.truth(a)),
            (Op::And, &[a, b]) => Meaning::Bool(self.truth(a) && self.truth(b)),
            (Op::Or, &[a, b]) => Meaning::Bool(self.truth(a) || self.truth(b)),
            (Op::Iff | Op::Eq, &[a, b]) => {
                let (left, right) = (self.evaluate(a), self.evaluate(b));
                Meaning::Bool(self.are_equal(&left, &right, a.sort()))
            }
            (Op::Leq, &[a, b]) => {
                let constraint = Constraint::at_most(&self.number(a), &self.number(b));
                Meaning::Bool(self.decide(constraint))
            }
            (Op::ModCongruence, &[a, _]) => {
                let quotient = self.number(a).times(&term.modulus().to_big().recip());
                let floor = self.floor(Rc::new(quotient.clone()));
                self.world.integers.push(Rc::clone(&floor));
                Meaning::Bool(self.decide(Constraint::at_most(&quotient, &floor)))
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                let chosen = if self.truth(condition) { then } else { otherwise };
                self.evaluate(chosen)
            }
            (Op::Number, _) => number(Linear::constant(numeral(term))),
            (Op::Plus, &[a, b]) => number(self.number(a).plus(&self.number(b))),
            (Op::Times, &[factor, a]) => number(self.number(a).times(&numeral(factor))),
            (Op::Floor, &[a]) => {
                let argument = self.number(a);
                Meaning::Number(self.floor(argument))
            }
            (Op::EnumValue(position), _) => Meaning::Element(position),
            (Op::Apply(symbol), arguments) => {
                let arguments = arguments.iter().map(|&argument| self.evaluate(argument)).collect();
                self.look_up(Table::Function(symbol), arguments, symbol.params(), term.sort())
            }
            (Op::Read, &[array, index]) => {
                let (cells, index) = (self.evaluate(array), self.evaluate(index));
                self.read(&cells, &index, array.sort())
            }
            (Op::Write, &[array, index, element]) => {
                let [array, index, element] = [array, index, element].map(|part| self.evaluate(part));
                Meaning::Array(Rc::new(Array::Written { array, index, element }))
            }
            (Op::ConstArray, &[element]) => Meaning::Array(Rc::new(Array::Constant(self.evaluate(element)))),
            _ => panic!("the oracle does not know {term}"),
        }
    }

    fn decide(&mut self, constraint: Constraint) -> bool {
        let earlier = || self.world.decided.iter().find(|decided| *decided.0 == constraint);
        if let Some(holds) = constraint.as_constant().or_else(|| earlier().map(|decided| decided.1)) {
            return holds;
        }
        let [inside, outside] =
            [constraint.clone(), constraint.negated()].map(|side| self.world.polyhedron.with([side]));
        let (constraint, holds) = (Rc::new(constraint), !inside.is_empty());
        if !holds || outside.is_empty() {
            self.world.decided.push((constraint, holds));
        } else {
            let mut fork = self.world.clone();
            fork.settle(&constraint, false, outside);
            self.forks.push(fork);
            self.world.settle(&constraint, true, inside);
        }
        holds
    }

    /// An unknown less than one below the argument. The caller says that it is an integer.
    fn floor(&mut self, argument: Rc<Linear>) -> Rc<Linear> {
        let floor = Rc::new(Linear::unknown(self.world.entries.len()));
        let next = floor.plus(&Linear::constant(BigRational::one()));
        let ends = [Constraint::at_most(&floor, &argument), Constraint::at_most(&next, &argument).negated()];
        let is_same = |old: &Meaning| matches!(old, Meaning::Number(old) if *old == argument);
        let earlier = self.world.entries.iter().find(|entry| entry.0 == Table::Floor && is_same(&entry.1[0]));
        if let Some((_, _, Meaning::Number(earlier))) = earlier {
            return Rc::clone(earlier);
        }
        self.world.polyhedron = Rc::new(self.world.polyhedron.with(ends));
        let (arguments, value) = (Rc::from([Meaning::Number(argument)]), Meaning::Number(Rc::clone(&floor)));
        self.world.entries.push((Table::Floor, arguments, value));
        floor
    }

    fn are_equal(&mut self, a: &Meaning, b: &Meaning, sort: Sort) -> bool {
        match (a, b) {
            (Meaning::Bool(a), Meaning::Bool(b)) => a == b,
            (Meaning::Element(a), Meaning::Element(b)) | (Meaning::Unnamed(a), Meaning::Unnamed(b)) => a == b,
            (Meaning::Number(a), Meaning::Number(b)) => {
                self.decide(Constraint::at_most(a, b)) && self.decide(Constraint::at_most(b, a))
            }
            (Meaning::Array(_), Meaning::Array(_)) => {
                let (index_sort, element_sort) = sort.as_array().expect("an array sort");
                self.all_indices(index_sort).iter().all(|index| {
                    let (a, b) = (self.read(a, index, sort), self.read(b, index, sort));
                    self.are_equal(&a, &b, element_sort)
                })
            }
            _ => false,
        }
    }

    fn all_indices(&mut self, sort: Sort) -> Vec<Meaning> {
        finite_values(sort).unwrap_or_else(|| {
            let named: Vec<Term> =
                self.indices.iter().copied().filter(|index| sort.accepts(index.sort())).collect();
            let unnamed = (0..UNNAMED_INDICES).map(Meaning::Unnamed);
            unnamed.chain(named.into_iter().map(|index| self.evaluate(index))).collect()
        })
    }

    fn read(&mut self, array: &Meaning, at: &Meaning, sort: Sort) -> Meaning {
        let (Meaning::Array(cells), Some((index_sort, element_sort))) = (array, sort.as_array()) else {
            panic!("only arrays are read")
        };
        match &**cells {
            Array::Unknown(id) => {
                self.look_up(Table::Array(*id), Rc::from([at.clone()]), &[index_sort], element_sort)
            }
            Array::Constant(element) => element.clone(),
            Array::Written { index, element, .. } if self.are_equal(index, at, index_sort) => element.clone(),
            Array::Written { array, .. } => self.read(array, at, sort),
        }
    }

    fn look_up(&mut self, table: Table, arguments: Rc<[Meaning]>, params: &[Sort], result: Sort) -> Meaning {
        for position in 0..self.world.entries.len() {
            if self.world.entries[position].0 == table {
                let (_, earlier, value) = self.world.entries[position].clone();
                if (0..params.len()).all(|i| self.are_equal(&earlier[i], &arguments[i], params[i])) {
                    return value;
                }
            }
        }
        let id = self.world.entries.len();
        let values = finite_values(result).unwrap_or_else(|| match result.kind() {
            SortKind::Uninterpreted { .. } => (0..=self.world.elements).map(Meaning::Element).collect(),
            SortKind::Array { .. } => vec![Meaning::Array(Rc::new(Array::Unknown(id)))],
            _ => vec![Meaning::Number(Rc::new(Linear::unknown(id)))],
        });
        let enter = |world: &mut World, value: &Meaning| {
            if let (Meaning::Element(element), SortKind::Uninterpreted { .. }) = (value, result.kind()) {
                world.elements = world.elements.max(element + 1);
            }
            world.entries.push((table, Rc::clone(&arguments), value.clone()));
        };
        for value in &values[1..] {
            let mut fork = self.world.clone();
            enter(&mut fork, value);
            self.forks.push(fork);
        }
        enter(&mut self.world, &values[0]);
        values[0].clone()
    }
}
