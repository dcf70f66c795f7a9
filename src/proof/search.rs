//! The logged search. Its lemmas hold only atoms of the problem, so no literal mixes two groups.
//!
//! A complete assignment that its own theories accept goes to the oracle, and a core that is found there
//! becomes a lemma.

use super::clauses::Clausifier;
use super::oracle::Oracle;
use super::purify::Purifier;
use super::resolution::Resolution;
use super::{Proof, Work, interrupted, literal_term};
use crate::error::Result;
use crate::sat::{Event, Lit};
use crate::term::Term;

impl Proof {
    /// Searches the groups' formulas to the end, whether they have a model or not.
    pub fn search(groups: &[Vec<Term>], work: &mut Work<'_>) -> Result<Self> {
        let (mut purifier, mut clausifier) = (Purifier::default(), Clausifier::new(work.options));
        for (group, formulas) in (0..).zip(groups) {
            work.poll()?;
            clausifier.add_group(group, &purifier.purify(formulas, work.store)?, work.store)?;
        }
        for &(atom, lit) in &clausifier.synonyms {
            purifier.restated.push((atom, vec![literal_term(&clausifier.meanings, lit, work.store)?]));
        }
        let Clausifier { mut sat, mut theories, meanings, .. } = clausifier;
        theories.start(&mut sat);
        let mut oracle = Oracle::new(&[], work)?;
        let concerns_theories = |lit: Lit| {
            let meaning = &meanings[lit.var()];
            meaning.is_atom
                && (!meaning.formula.is_constant() || purifier.arguments.contains(&meaning.formula))
        };
        loop {
            match sat.search(&mut theories, work.monitor) {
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
        let (log, root) = sat.finish_log(&mut theories);
        Ok(Self { resolution: Resolution::new(log, root), meanings, purifier, lemmas: Default::default() })
    }
}
