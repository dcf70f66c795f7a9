//! An unsatisfiable problem as propositional clauses, for tools that find cores without knowing any theory.
//!
//! Each assertion is one unit clause in a group of its own. The definitions of connectives, the theory lemmas
//! of the proof and the assumptions are group 0.

use rustc_hash::FxHashMap;

use super::Session;
use crate::error::{Error, ErrorKind, Result};
use crate::term::{Op, Phase, Step, Term, walk};

#[derive(Default)]
pub(crate) struct Skeleton {
    /// As in DIMACS: variables count from 1, and 0 ends each clause.
    pub(crate) literals: Vec<i32>,
    /// For each clause, 0 or the position of its assertion, counted from 1.
    pub(crate) groups: Vec<i32>,
}

impl Skeleton {
    fn add(&mut self, group: i32, clauses: &[&[i32]]) {
        for clause in clauses {
            self.literals.extend(clause.iter().chain([&0]));
            self.groups.push(group);
        }
    }

    fn define(&mut self, gate: i32, op: Op, args: &[i32]) {
        match (op, args) {
            (Op::True, _) => self.add(0, &[&[gate]]),
            (Op::False, _) => self.add(0, &[&[-gate]]),
            (Op::And, &[a, b]) => self.add(0, &[&[-gate, a], &[-gate, b], &[gate, -a, -b]]),
            (Op::Or, &[a, b]) => self.add(0, &[&[gate, -a], &[gate, -b], &[-gate, a, b]]),
            (Op::Iff, &[a, b]) => {
                self.add(0, &[&[-gate, -a, b], &[-gate, a, -b], &[gate, a, b], &[gate, -a, -b]]);
            }
            _ => {}
        }
    }
}

impl Session {
    /// Whenever there is an unsat core.
    pub(crate) fn skeleton(&mut self) -> Result<Skeleton> {
        self.unsat_core()?;
        let mut formulas = self.with_proof(|grouped, work| grouped.proof.lemmas(work.store))?;
        formulas.extend(self.unasserted_formulas()?);
        let background = formulas.len();
        formulas.extend(self.assertions());

        let mut nodes: Vec<Term> = Vec::new();
        walk(&formulas, |term, phase| {
            if phase == Phase::Before && matches!(term.op(), Op::Not | Op::And | Op::Or | Op::Iff) {
                return Step::Continue;
            }
            nodes.push(term);
            Step::Skip
        });
        if i32::try_from(nodes.len().max(formulas.len()) + 1).is_err() {
            return Err(Error::new(ErrorKind::Limit, "the problem has too many terms to number with an int"));
        }
        let (mut skeleton, mut variables) = (Skeleton::default(), 0);
        let mut literals: FxHashMap<Term, i32> = FxHashMap::default();
        for node in nodes {
            let args: Vec<i32> = node.args().iter().filter_map(|arg| literals.get(arg)).copied().collect();
            if node.op() == Op::Not {
                literals.insert(node, -args[0]);
            } else {
                variables += 1;
                literals.insert(node, variables);
                skeleton.define(variables, node.op(), &args);
            }
        }
        for (group, formula) in std::iter::repeat_n(0, background).chain(1..).zip(&formulas) {
            skeleton.add(group, &[&[literals[formula]]]);
        }
        Ok(skeleton)
    }
}
