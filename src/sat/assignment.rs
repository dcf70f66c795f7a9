//! The trail: which literals are true, since when, and why.

use super::clauses::ClauseRef;
use super::{Lit, Var};
use crate::index::IdVec;

/// What a theory needs in order to explain one of its propagations later.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// Tells the members of a combination of theories apart.
    pub owner: u8,
    pub data: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    Decision,
    /// The other, false literal of a binary clause.
    Binary(Lit),
    /// The implied literal is the clause's first.
    Clause(ClauseRef),
    Theory {
        owner: u8,
        data: u32,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub level: u32,
    pub reason: Reason,
    /// Where the analyzer keeps the theory's explanation; 0 until it has asked for one.
    pub explanation: u32,
}

const _: () = assert!(size_of::<Origin>() == 16);

#[derive(Clone, Default)]
pub struct Assignment {
    /// 1 for true, -1 for false, 0 for open; kept for both signs, to save a branch.
    values: IdVec<Lit, i8>,
    pub(super) required: IdVec<Lit, bool>,
    pub(super) borrowed: IdVec<Lit, bool>,
    pub(super) origins: IdVec<Var, Origin>,
    trail: Vec<Lit>,
    level_starts: Vec<u32>,
}

impl Assignment {
    pub(super) fn add_var(&mut self) -> Var {
        for _sign in 0..2 {
            self.values.push(0);
            self.required.push(false);
            self.borrowed.push(false);
        }
        self.origins.push(Origin { level: 0, reason: Reason::Decision, explanation: 0 })
    }

    pub(super) fn var_count(&self) -> usize {
        self.origins.len()
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit] > 0
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.values[lit] < 0
    }

    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        self.values[lit] == 0
    }

    /// Whether the current problem may depend on `lit` being true.
    #[inline]
    pub fn is_required(&self, lit: Lit) -> bool {
        self.required[lit]
    }

    /// Whether a theory must take `lit` in when it is true.
    #[inline]
    pub fn is_shown(&self, lit: Lit) -> bool {
        self.required[lit] || self.borrowed[lit]
    }

    /// Whether `lit` is true for good, whatever is assumed.
    pub fn is_fact(&self, lit: Lit) -> bool {
        self.is_true(lit) && self.level_of(lit) == 0
    }

    #[inline]
    pub fn level(&self) -> u32 {
        self.level_starts.len() as u32
    }

    /// The level of an assigned literal or of its negation.
    #[inline]
    pub fn level_of(&self, lit: Lit) -> u32 {
        self.origins[lit.var()].level
    }

    #[inline]
    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// Makes the open literal `lit` true on a theory's word.
    #[inline]
    pub fn imply(&mut self, lit: Lit, Token { owner, data }: Token) {
        self.assign(lit, Reason::Theory { owner, data });
    }

    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, reason: Reason) {
        debug_assert!(self.is_open(lit));
        self.values[lit] = 1;
        self.values[!lit] = -1;
        self.origins[lit.var()] = Origin { level: self.level(), reason, explanation: 0 };
        self.trail.push(lit);
    }

    pub(super) fn open_level(&mut self) {
        self.level_starts.push(self.trail.len() as u32);
    }

    #[inline]
    pub(super) fn undo_to(&mut self, level: u32, mut unassigned: impl FnMut(Lit)) {
        for lit in self.trail.drain(self.level_starts[level as usize] as usize..) {
            self.values[lit] = 0;
            self.values[!lit] = 0;
            unassigned(lit);
        }
        self.level_starts.truncate(level as usize);
    }
}
