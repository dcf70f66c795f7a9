//! Finds, for the local terms of a cube, shared terms that its equations make equal to them: their *names*.
//!
//! Linear equations are solved for local leaves. Other equations pass a name from one side to the other,
//! and on through the operators of bit-vectors that can be undone. A shared operator whose arguments have
//! names gives its application one.

use rustc_hash::FxHashMap;

use super::cube::{Cube, holds};
use super::linear::{Constraint, Linear, Relation};
use super::vocabulary::Vocabulary;
use crate::error::Result;
use crate::term::{Op, Store, Term};

pub struct Names<'a, 'b> {
    pub cube: Cube<'a>,
    pub shared: &'b mut Vocabulary,
    /// Of terms that are not arithmetic.
    names: FxHashMap<Term, Term>,
    /// Local leaves with their values, none of which holds an earlier leaf.
    solved: Vec<(Term, Linear)>,
    /// Applications of shared operators that lack the name of an argument.
    open: Vec<Term>,
    /// Between two names of one term.
    equations: Vec<Term>,
}

impl<'a, 'b> Names<'a, 'b> {
    pub fn find(cube: Cube<'a>, shared: &'b mut Vocabulary) -> Result<Self> {
        let mut open = cube.terms();
        open.retain(|&term| {
            !matches!(term.op(), Op::Plus | Op::Times | Op::Floor)
                && shared.has_operator(term)
                && !shared.has(term)
        });
        let equations: Vec<Constraint> =
            cube.constraints.iter().filter(|constraint| constraint.is_equation()).cloned().collect();
        let mut names = Self {
            cube,
            shared,
            names: FxHashMap::default(),
            solved: Vec::new(),
            open,
            equations: Vec::new(),
        };
        for equation in &equations {
            names.solve(&equation.sum);
        }
        names.saturate()?;
        Ok(names)
    }

    fn reduce(&self, mut sum: Linear) -> Linear {
        self.solved.iter().for_each(|(leaf, value)| sum.substitute(*leaf, value));
        sum
    }

    /// Whether the equation `sum = 0` says anything new of a local leaf.
    fn solve(&mut self, sum: &Linear) -> bool {
        let sum = self.reduce(sum.clone());
        let leaf = self.shared.locals(&sum).pop();
        self.solved.extend(leaf.map(|leaf| (leaf, sum.solved_for(leaf))));
        leaf.is_some()
    }

    /// Adds `sum = 0` to the cube, unless it could name nothing.
    pub fn assume(&mut self, sum: &Linear) -> Result<()> {
        if self.solve(sum) {
            self.cube.constraints.push(Constraint::new(sum, Relation::Equal));
            self.saturate()?;
        }
        Ok(())
    }

    pub fn name(&mut self, term: Term) -> Result<Option<Term>> {
        let store = self.cube.store;
        if self.shared.has(term) {
            return Ok(Some(term));
        }
        if !term.sort().is_arithmetic() {
            return Ok(self.names.get(&term).copied());
        }
        let sum = self.reduce(Linear::of(term));
        if !self.shared.locals(&sum).is_empty() {
            return Ok(None);
        }
        let name = sum.to_term(store)?;
        Ok(Some(if term.sort().is_int() { store.floor(name)? } else { name }))
    }

    /// Whether an arithmetic argument of a shared operator has no name.
    pub fn lacks_number(&mut self) -> Result<bool> {
        let arguments: Vec<Term> = self.open.iter().flat_map(|term| term.args()).copied().collect();
        for argument in arguments.into_iter().filter(|argument| argument.sort().is_arithmetic()) {
            if self.name(argument)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The same operator on the names of the arguments, if all have one.
    fn image(&mut self, term: Term) -> Result<Option<Term>> {
        let mut names: Vec<Term> = Vec::new();
        for &arg in term.args() {
            match self.name(arg)? {
                Some(name) => names.push(name),
                None if arg.sort().is_bool() && term.op() != Op::Not => {
                    names.push(self.cube.store.truth(holds(self.cube.model, arg)?));
                }
                None => return Ok(None),
            }
        }
        self.cube.store.rebuild(term, &names).map(Some)
    }

    fn saturate(&mut self) -> Result<()> {
        loop {
            let known = (self.names.len(), self.open.len());
            for term in std::mem::take(&mut self.open) {
                match self.image(term)? {
                    None => self.open.push(term),
                    Some(image) if term.sort().is_arithmetic() => {
                        let difference = Linear::difference(term, image);
                        self.solve(&difference);
                        self.cube.constraints.push(Constraint::new(&difference, Relation::Equal));
                    }
                    Some(image) => match self.names.get(&term) {
                        Some(&name) => self.equations.push(self.cube.store.eq(name, image)?),
                        None => drop(self.names.insert(term, image)),
                    },
                }
            }
            for literal in self.cube.literals.clone() {
                let (Op::Eq, &[a, b]) = (literal.op(), literal.args()) else { continue };
                match (self.name(a)?, self.name(b)?) {
                    (Some(name), None) => drop(self.names.insert(b, name)),
                    (None, Some(name)) => drop(self.names.insert(a, name)),
                    _ => {}
                }
            }
            // Undoing an operator gives clumsier names, so it waits until nothing else does.
            if known == (self.names.len(), self.open.len()) && !self.name_an_operand()? {
                return Ok(());
            }
        }
    }

    fn name_an_operand(&mut self) -> Result<bool> {
        for term in self.open.clone().into_iter().filter(|term| term.op().is_bit_vector()) {
            let Some(&result) = self.names.get(&term) else { continue };
            let names =
                term.args().iter().map(|&arg| self.name(arg)).collect::<Result<Vec<Option<Term>>>>()?;
            for position in (0..names.len()).filter(|&position| names[position].is_none()) {
                let other = names.get(1 - position).copied().flatten();
                if let Some(name) = undo(term, position, result, other, self.cube.store)? {
                    self.names.insert(term.args()[position], name);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// What the cube says of names, besides its linear constraints.
    pub fn named_literals(&mut self) -> Result<Vec<Term>> {
        let mut literals = self.equations.clone();
        for literal in self.cube.literals.clone() {
            literals.extend(self.name(literal)?);
        }
        Ok(literals)
    }
}

/// The operand of `term` at `position`, from its `result` and its `other` operand.
fn undo(
    term: Term,
    position: usize,
    result: Term,
    other: Option<Term>,
    store: &Store,
) -> Result<Option<Term>> {
    let width = |position: usize| term.args()[position].sort().bv_width().unwrap_or_default();
    let slice = |low: u32| store.apply(Op::BvExtract { high: low + width(position) - 1, low }, &[result]);
    let operand = match (term.op(), position, other) {
        (op @ (Op::BvNot | Op::BvNeg), ..) => store.apply(op, &[result]),
        (Op::BvXor, _, Some(other)) => store.apply(Op::BvXor, &[result, other]),
        (Op::BvAdd, _, Some(other)) => store.apply(Op::BvSub, &[result, other]),
        (Op::BvSub, 0, Some(other)) => store.apply(Op::BvAdd, &[result, other]),
        (Op::BvSub, _, Some(other)) => store.apply(Op::BvSub, &[other, result]),
        (Op::BvRotateLeft(amount), ..) => store.apply(Op::BvRotateRight(amount), &[result]),
        (Op::BvRotateRight(amount), ..) => store.apply(Op::BvRotateLeft(amount), &[result]),
        (Op::BvConcat, 0, _) => slice(width(1)),
        (Op::BvConcat | Op::BvZeroExtend(_) | Op::BvSignExtend(_), ..) => slice(0),
        _ => return Ok(None),
    };
    operand.map(Some)
}
