//! Declarations: an operator together with the sorts at which it is used.
//!
//! Every term points to one. Each literal has its own, which holds the value, so a declaration and a list of
//! arguments are always enough to build a term again.

use std::fmt;

use super::handle::handle;
use super::{Op, Sort};
use crate::num::Rational;

/// Where a symbol comes from. The engines treat all kinds alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SymbolKind {
    /// Declared by the user.
    Declared,
    /// May be bound by a quantifier.
    Variable,
    /// Made by the library. It differs from any declared symbol, even one of the same name.
    Internal,
    /// Stands for the value at this position of an uninterpreted sort.
    Element(u32),
}

pub(super) struct DeclData {
    pub(super) id: u32,
    pub(super) op: Op,
    pub(super) result: Sort,
    pub(super) params: &'static [Sort],
    /// The value of a literal or the modulus of a congruence; otherwise zero.
    pub(super) number: Rational,
    /// Empty except for symbols.
    pub(super) name: &'static [u8],
    pub(super) kind: SymbolKind,
}

handle! {
    /// The head of a term: a symbol, a literal, or a built-in operator at particular sorts.
    Decl => DeclData
}

impl Decl {
    #[inline]
    pub(crate) fn op(self) -> Op {
        self.data().op
    }

    #[inline]
    pub(crate) fn params(self) -> &'static [Sort] {
        self.data().params
    }

    #[inline]
    pub(crate) fn result(self) -> Sort {
        self.data().result
    }

    #[inline]
    pub(crate) fn symbol(self) -> Option<Symbol> {
        if let Op::Apply(symbol) = self.op() { Some(symbol) } else { None }
    }
}

/// The declaration of an uninterpreted constant or function.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Symbol(pub(super) Decl);

impl Symbol {
    #[inline]
    pub(crate) fn decl(self) -> Decl {
        self.0
    }

    /// The id of the declaration: symbols share their numbering with operators and literals.
    #[inline]
    pub(crate) fn id(self) -> u32 {
        self.0.id()
    }

    /// Any bytes, without quoting.
    #[inline]
    pub(crate) fn name(self) -> &'static [u8] {
        self.0.data().name
    }

    #[inline]
    pub(crate) fn params(self) -> &'static [Sort] {
        self.0.params()
    }

    #[inline]
    pub(crate) fn result(self) -> Sort {
        self.0.result()
    }

    pub(crate) fn kind(self) -> SymbolKind {
        self.0.data().kind
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(self.name()))
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
