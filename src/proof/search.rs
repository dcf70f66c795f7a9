//! The logged search. Its lemmas hold only atoms of the problem, so no literal mixes two groups.
//!
//! Linear arithmetic takes part as usual, with all else as opaque leaves. A complete assignment goes to
//! the oracle, and a core that it finds there becomes a lemma.

use super::clauses::Clausifier;
use super::oracle::Oracle;
use super::purify::Purifier;
use super::resolution::Resolution;
use super::{Proof, Work, interrupted, literal_term};
use crate::error::Result;
use crate::sat::{Assignment, Event, Halt, Lit, Monitor, Theory, Token, Var};
use crate::term::Term;
use crate::theory::arithmetic::Arithmetic;

type Consistent = std::result::Result<(), Halt>;

/// Arithmetic that is one level deeper than the search. At its level 0 it would leave facts out of its
/// explanations, which would then not be valid on their own.
struct Candid(Arithmetic);

impl Theory for Candid {
    fn assert(&mut self, assignment: &mut Assignment, from: usize, conflict: &mut Vec<Lit>) -> Consistent {
        self.0.assert(assignment, from, conflict)
    }

    fn check(
        &mut self,
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
        monitor: &mut dyn Monitor,
    ) -> Consistent {
        self.0.check(assignment, conflict, monitor)
    }

    fn explain(&mut self, lit: Lit, token: Token, reason: &mut Vec<Lit>) {
        self.0.explain(lit, token, reason);
    }

    fn open_level(&mut self) {
        self.0.open_level();
    }

    fn backtrack(&mut self, level: u32) {
        self.0.backtrack(level + 1);
    }

    fn phase(&mut self, var: Var) -> Option<bool> {
        self.0.phase(var)
    }
}

impl Proof {
    /// Searches the groups' formulas to the end, whether they have a model or not.
    pub fn search(groups: &[Vec<Term>], work: &mut Work<'_>) -> Result<Self> {
        let (mut purifier, mut clausifier) = (Purifier::default(), Clausifier::new(work.options));
        for (group, formulas) in (0..).zip(groups) {
            work.poll()?;
            clausifier.add_group(group, &purifier.purify(formulas, work.store)?, work.store)?;
        }
        let Clausifier { mut sat, mut arithmetic, meanings, .. } = clausifier;
        arithmetic.prepare(&mut sat);
        arithmetic.open_level();
        let (mut theory, mut oracle) = (Candid(arithmetic), Oracle::new(&[], work)?);
        let concerns_theories = |lit: Lit| {
            let meaning = &meanings[lit.var()];
            meaning.is_atom
                && (!meaning.formula.is_constant() || purifier.arguments.contains(&meaning.formula))
        };
        loop {
            match sat.search(&mut theory, work.monitor) {
                Event::Complete => {}
                Event::Unsat => break,
                _ => return Err(interrupted()),
            }
            let assignment = sat.assignment();
            let mut lits: Vec<Lit> = assignment.trail().to_vec();
            lits.retain(|&lit| assignment.is_required(lit) && concerns_theories(lit));
            let terms = lits.iter().map(|&lit| literal_term(&meanings, lit, work.store));
            let terms = terms.collect::<Result<Vec<Term>>>()?;
            let Some(core) = oracle.core(&terms, work)? else { break };
            let mut core = core.into_iter().peekable();
            let blamed = lits.iter().zip(&terms).filter(|(_, term)| core.next_if_eq(term).is_some());
            sat.add_clause(&blamed.map(|(&lit, _)| !lit).collect::<Vec<Lit>>());
        }
        let (log, root) = sat.finish_log(&mut theory);
        Ok(Self { resolution: Resolution::new(log, root), meanings, purifier, lemmas: Default::default() })
    }
}
