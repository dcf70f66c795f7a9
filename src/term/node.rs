//! Terms. A node is a 16-byte header with its arguments right behind it in the arena.
//! A term's id is above those of its arguments, so sorting by id orders any set of terms bottom-up.

use super::handle::handle;
use super::{Decl, Op, Sort, Symbol, SymbolKind};
use crate::num::Rational;

#[repr(C)]
pub(super) struct Node {
    pub(super) decl: Decl,
    pub(super) id: u32,
    pub(super) arity: u32,
}

const _: () = assert!(size_of::<Node>() <= 16 && align_of::<Node>() == align_of::<Term>());

handle! {
    /// A term of some [`Store`](super::Store). Terms of one store with the same structure are equal.
    Term => Node
}

impl Term {
    #[inline]
    pub(crate) fn decl(self) -> Decl {
        self.data().decl
    }

    #[inline]
    pub(crate) fn op(self) -> Op {
        self.decl().op()
    }

    #[inline]
    pub(crate) fn sort(self) -> Sort {
        self.decl().result()
    }

    #[inline]
    pub(crate) fn args(self) -> &'static [Term] {
        // SAFETY: the store allocates `arity` terms behind each node, in one block with it.
        unsafe { std::slice::from_raw_parts(self.0.as_ptr().add(1).cast(), self.data().arity as usize) }
    }

    /// The value of a numeral, the unsigned value of a bit-vector literal, or the bits of a float literal.
    #[inline]
    pub(crate) fn as_number(self) -> Option<&'static Rational> {
        let decl = self.decl().data();
        matches!(decl.op, Op::Number | Op::BvNumber | Op::FpNumber).then_some(&decl.number)
    }

    /// The truth value of `true` or `false`.
    #[inline]
    pub(crate) fn as_bool(self) -> Option<bool> {
        match self.op() {
            Op::True => Some(true),
            Op::False => Some(false),
            _ => None,
        }
    }

    /// The positive modulus of an [`Op::ModCongruence`].
    pub(crate) fn modulus(self) -> &'static Rational {
        debug_assert_eq!(self.op(), Op::ModCongruence);
        &self.decl().data().number
    }

    /// The symbol of a constant, variable or function application.
    #[inline]
    pub(crate) fn symbol(self) -> Option<Symbol> {
        self.decl().symbol()
    }

    /// Whether this is a symbol without arguments that no quantifier can bind.
    pub(crate) fn is_constant(self) -> bool {
        self.args().is_empty() && self.symbol().is_some_and(|symbol| symbol.kind() != SymbolKind::Variable)
    }

    pub(crate) fn is_variable(self) -> bool {
        self.symbol().is_some_and(|symbol| symbol.kind() == SymbolKind::Variable)
    }

    /// Whether this is a Bool symbol or a predicate, as opposed to a connective, quantifier or truth value.
    pub(crate) fn is_atom(self) -> bool {
        use Op::*;
        self.sort().is_bool() && !matches!(self.op(), True | False | Not | And | Or | Iff | Forall | Exists)
    }

    /// Whether this is a literal. Different literals of one sort have different values.
    pub(crate) fn is_literal(self) -> bool {
        use Op::*;
        matches!(self.op(), True | False | Number | BvNumber | FpNumber | FpRounding(_) | EnumValue(_))
    }
}
