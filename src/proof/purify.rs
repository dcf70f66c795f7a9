//! Restates formulas so that no atom holds a formula, and each arithmetic atom is a normal inequality.
//!
//! A choice, or a formula that is an argument, becomes a fresh constant. Each group gets its own, so no
//! such constant is ever shared, and none can reach an interpolant.

use rustc_hash::{FxHashMap, FxHashSet};

use super::linear::Constraint;
use crate::error::Result;
use crate::term::{Op, Store, Term, post_order};

#[derive(Default)]
pub struct Purifier {
    /// Each fresh constant, and the term of the problem that it stands for.
    pub originals: FxHashMap<Term, Term>,
    /// The Bool constants that are arguments of functions, and so matter to the theories.
    pub arguments: FxHashSet<Term>,
    /// Arithmetic atoms, each with the literals whose conjunction replaced it.
    pub restated: Vec<(Term, Vec<Term>)>,
    /// What the fresh constants are. These are valid once the originals are put back.
    pub definitions: Vec<Term>,
}

impl Purifier {
    /// The formulas of one group, followed by the definitions that they need.
    pub fn purify(&mut self, formulas: &[Term], store: &Store) -> Result<Vec<Term>> {
        let first_definition = self.definitions.len();
        let mut images: FxHashMap<Term, Term> = FxHashMap::default();
        for term in post_order(formulas) {
            let mut args: Vec<Term> = term.args().iter().map(|arg| images[arg]).collect();
            let image = match term.op() {
                Op::Not | Op::And | Op::Or | Op::Iff => store.rebuild(term, &args)?,
                Op::Ite => {
                    let choice = self.name(term, store);
                    for (condition, branch) in [(args[0], args[1]), (store.not(args[0])?, args[2])] {
                        let equation = self.restate(store.eq(choice, branch)?, store)?;
                        self.definitions.push(store.implies(condition, equation)?);
                    }
                    choice
                }
                _ => {
                    for (arg, &original) in
                        args.iter_mut().zip(term.args()).filter(|(arg, _)| arg.sort().is_bool())
                    {
                        if !arg.args().is_empty() {
                            let formula = std::mem::replace(arg, self.name(original, store));
                            self.definitions.push(store.iff(*arg, formula)?);
                        }
                        self.arguments.insert(*arg);
                    }
                    self.restate(store.rebuild(term, &args)?, store)?
                }
            };
            images.insert(term, image);
        }
        let definitions = self.definitions[first_definition..].iter().copied();
        Ok(formulas.iter().map(|formula| images[formula]).chain(definitions).collect())
    }

    fn name(&mut self, original: Term, store: &Store) -> Term {
        let constant = store.fresh_constant("local", original.sort());
        self.originals.insert(constant, original);
        constant
    }

    fn restate(&mut self, term: Term, store: &Store) -> Result<Term> {
        let Some(constraint) = Constraint::of_literal(term) else { return Ok(term) };
        let parts = if constraint.is_equation() { constraint.halves().into() } else { vec![constraint] };
        let literals = parts.iter().map(|part| part.to_term(store)).collect::<Result<Vec<Term>>>()?;
        let conjunction = store.and_all(literals.iter().copied())?;
        if conjunction != term {
            self.restated.push((term, literals));
        }
        Ok(conjunction)
    }
}
