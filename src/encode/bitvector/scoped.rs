//! Lets equations be solved inside scopes.
//!
//! Words and gates mean the same in every scope, but a term that contains a solved constant does not. So
//! such terms lose their meanings when the scope in which they were translated closes. So do the
//! bit-vector constants that the scope brought, which leaves the next scope free to solve for them. A
//! constant that returns unsolved gets its old bits, and with them its old gates and what was learnt.

use rustc_hash::FxHashSet;

use crate::encode::Engine;
use crate::term::Term;

#[derive(Clone, Default)]
pub struct Scoped {
    terms: FxHashSet<Term>,
    /// The same terms in order of translation, each with the depth at the time.
    journal: Vec<(usize, Term)>,
}

impl Engine {
    /// For each term as it is translated.
    pub(super) fn note_if_scoped(&mut self, term: Term) {
        let (depth, state) = (self.depth(), &mut self.bit_vectors);
        let is_scoped = match term.args() {
            _ if depth == 0 => false,
            [] => {
                term.is_constant()
                    && (term.sort().bv_width().is_some() || state.solved.definitions.contains_key(&term))
            }
            arguments => arguments.iter().any(|argument| state.scoped.terms.contains(argument)),
        };
        if is_scoped {
            state.scoped.terms.insert(term);
            state.scoped.journal.push((depth, term));
        }
    }

    /// After scopes have closed.
    pub(in crate::encode) fn forget_scoped_words(&mut self) {
        let (depth, state) = (self.depth(), &mut self.bit_vectors);
        while let Some((_, term)) = state.scoped.journal.pop_if(|entry| entry.0 > depth) {
            state.scoped.terms.remove(&term);
            state.solved.forget(term);
            state.reads.remove(&term);
            *self.translation.meanings.slot(term) = None;
        }
        self.review_operations();
    }
}
