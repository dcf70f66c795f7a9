//! Clause storage: binary clauses live in their watches, longer ones in one arena.
//!
//! Invariant: a long clause is watched by its first two literals.

use super::Lit;
use crate::index::IdVec;
use crate::meter::Charge;

/// The offset of a clause's header in the arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClauseRef(u32);

impl ClauseRef {
    /// Marks the watch of a binary clause, whose other literal is the blocker.
    pub const BINARY: Self = Self(u32::MAX);
}

#[derive(Clone, Copy)]
pub struct Watch {
    /// Another literal of the clause; while it is true the clause need not be visited.
    pub blocker: Lit,
    pub clause: ClauseRef,
}

const _: () = assert!(size_of::<Watch>() == 8);

/// What is known of a long clause besides its literals.
#[derive(Clone, Copy)]
pub struct Usage {
    /// The fewest levels that its literals have spanned; 0 for a clause that must never be dropped.
    pub glue: u32,
    /// The number of the last conflict that it took part in, truncated.
    pub last_used: u32,
}

/// Length, glue and last use come before the literals.
const HEADER: usize = 3;

/// What the two watches of a clause take, in lists that have room to spare.
const WATCH_BYTES: usize = 3 * size_of::<Watch>();

#[derive(Clone, Default)]
pub struct Arena {
    words: Vec<Lit>,
    charge: Charge,
}

impl Arena {
    pub fn push(&mut self, lits: &[Lit], usage: Usage) -> ClauseRef {
        let start = self.words.len();
        assert!(start + HEADER + lits.len() < u32::MAX as usize, "too many clauses");
        self.words.extend([lits.len() as u32, usage.glue, usage.last_used].map(Lit));
        self.words.extend_from_slice(lits);
        self.charge.add((HEADER + lits.len()) * size_of::<Lit>() + WATCH_BYTES);
        ClauseRef(start as u32)
    }

    #[inline]
    fn span(&self, clause: ClauseRef) -> std::ops::Range<usize> {
        let start = clause.0 as usize + HEADER;
        start..start + self.words[clause.0 as usize].0 as usize
    }

    #[inline]
    pub fn lits(&self, clause: ClauseRef) -> &[Lit] {
        &self.words[self.span(clause)]
    }

    #[inline]
    pub fn lits_mut(&mut self, clause: ClauseRef) -> &mut [Lit] {
        let span = self.span(clause);
        &mut self.words[span]
    }

    #[inline]
    pub fn usage(&self, clause: ClauseRef) -> Usage {
        let at = clause.0 as usize;
        Usage { glue: self.words[at + 1].0, last_used: self.words[at + 2].0 }
    }

    #[inline]
    pub fn set_usage(&mut self, clause: ClauseRef, usage: Usage) {
        let at = clause.0 as usize;
        self.words[at + 1] = Lit(usage.glue);
        self.words[at + 2] = Lit(usage.last_used);
    }

    pub fn iter(&self) -> impl Iterator<Item = ClauseRef> {
        let at = |offset: usize| (offset < self.words.len()).then_some(ClauseRef(offset as u32));
        std::iter::successors(at(0), move |&clause| at(self.span(clause).end))
    }
}

#[derive(Clone, Default)]
pub struct Clauses {
    pub arena: Arena,
    /// For each literal, the clauses to visit when it becomes false.
    pub watches: IdVec<Lit, Vec<Watch>>,
    /// For the binary clauses.
    charge: Charge,
}

impl Clauses {
    pub fn add_var(&mut self) {
        self.watches.push(Vec::new());
        self.watches.push(Vec::new());
    }

    /// Stores a clause of two or more literals.
    pub fn attach(&mut self, lits: &[Lit], usage: Usage) -> ClauseRef {
        let clause = if lits.len() == 2 {
            self.charge.add(WATCH_BYTES);
            ClauseRef::BINARY
        } else {
            self.arena.push(lits, usage)
        };
        self.watches[lits[0]].push(Watch { blocker: lits[1], clause });
        self.watches[lits[1]].push(Watch { blocker: lits[0], clause });
        clause
    }
}
