//! Gives each term its meaning, bottom-up and once.

use super::bitvector::Word;
use super::circuit::Signal;
use super::linear::{Relation, SumId};
use super::{Encoded, Engine, Refusal};
use crate::sat::Monitor;
use crate::term::{Op, Symbol, Term, TermTable};
use crate::theory::euf::Node;
use crate::theory::linear::Variable;

const TERMS_PER_POLL: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    /// Found but not yet translated, with the number of its parents among the new terms.
    Pending(u32),
    Formula(Signal),
    /// An arithmetic constant.
    Variable(Variable),
    Sum(SumId),
    Node(Node),
    Word(Word),
    /// A long sum. It is spelt out only where it is used, since storing every prefix would be quadratic.
    LongSum,
}

#[derive(Clone, Default)]
pub struct Translation {
    /// Numerals have no entry.
    pub meanings: TermTable<Meaning>,
    pub booleans: Vec<(Symbol, Signal)>,
}

pub fn unsupported<T>(term: Term) -> Encoded<T> {
    Err(Refusal::Unsupported(match term.op() {
        Op::Times | Op::Divide => "nonlinear arithmetic".to_owned(),
        Op::Apply(_) => format!("the sort {}", term.sort().describe()),
        op => format!("`{}`", op.name()),
    }))
}

impl Engine {
    /// With `substitutes`, the roots are formulas that will hold as long as the innermost scope.
    pub(super) fn translate(
        &mut self,
        roots: &[Term],
        substitutes: bool,
        monitor: &mut dyn Monitor,
    ) -> Encoded<()> {
        self.bit_vectors.work = 0;
        let order = self.discover(roots);
        let order = if substitutes { self.solve_word_equations(roots, order) } else { order };
        self.nodes.roles.note(&order);
        let namings = if substitutes && self.depth() == 0 { self.solve_equations(roots) } else { Vec::new() };
        for (position, term) in order.into_iter().enumerate() {
            if (position + 1).is_multiple_of(TERMS_PER_POLL) && monitor.should_stop() {
                return Err(Refusal::Interrupted);
            }
            if let Meaning::Pending(parents) = self.translation.meanings[&term] {
                let meaning = match self.interpret_bit_vector(term, parents > 1, monitor)? {
                    Some(meaning) => meaning,
                    None => self.interpret(term, parents > 1)?,
                };
                self.translation.meanings.insert(term, meaning);
            }
        }
        self.apply_namings(&namings);
        Ok(())
    }

    /// The new subterms of `roots`, each after its arguments, all marked as pending.
    fn discover(&mut self, roots: &[Term]) -> Vec<Term> {
        let mut order = Vec::new();
        let mut stack: Vec<(Term, bool)> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((term, arguments_done)) = stack.pop() {
            if arguments_done {
                order.push(term);
            } else if term.op() != Op::Number {
                match self.translation.meanings.slot(term) {
                    Some(Meaning::Pending(parents)) => *parents += 1,
                    Some(_) => {}
                    new @ None => {
                        *new = Some(Meaning::Pending(1));
                        stack.push((term, true));
                        stack.extend(term.args().iter().rev().map(|&argument| (argument, false)));
                    }
                }
            }
        }
        order
    }

    /// The meaning of a term whose arguments have theirs.
    fn interpret(&mut self, term: Term, is_shared: bool) -> Encoded<Meaning> {
        if self.is_node(term) {
            return self.interpret_node(term);
        }
        if term.sort().is_arithmetic() {
            return self.interpret_number(term, is_shared);
        }
        let signal = match (term.op(), term.args()) {
            (Op::True, _) => Signal::TRUE,
            (Op::False, _) => Signal::FALSE,
            (Op::Not, &[a]) => !self.signal_of(a),
            (Op::And, &[a, b]) => self.circuit.and(self.signal_of(a), self.signal_of(b)),
            (Op::Or, &[a, b]) => self.circuit.or(self.signal_of(a), self.signal_of(b)),
            (Op::Iff, &[a, b]) => !self.circuit.xor(self.signal_of(a), self.signal_of(b)),
            (Op::Leq, &[a, b]) => self.compare_terms(a, Relation::AtMost, b),
            (Op::Eq, &[a, b]) => self.interpret_equality(a, b),
            (Op::ModCongruence, &[a, _]) => self.is_multiple(a, term.modulus()),
            (Op::Apply(symbol), []) => {
                let input = self.circuit.input();
                self.translation.booleans.push((symbol, input));
                input
            }
            _ => return unsupported(term),
        };
        Ok(Meaning::Formula(signal))
    }

    /// Of a translated formula.
    pub(super) fn signal_of(&self, formula: Term) -> Signal {
        match self.translation.meanings[&formula] {
            Meaning::Formula(signal) => signal,
            other => unreachable!("a formula means {other:?}"),
        }
    }

    /// Of any term that is a translated formula.
    pub(super) fn known_signal(&self, term: Term) -> Option<Signal> {
        if let Meaning::Formula(signal) = self.translation.meanings.get(&term)? {
            Some(*signal)
        } else {
            None
        }
    }

    /// Whether anything encoded so far contains the term.
    pub fn mentions(&self, term: Term) -> bool {
        self.translation.meanings.get(&term).is_some()
    }
}
