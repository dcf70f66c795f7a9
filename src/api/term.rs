//! Sorts, functions and terms that keep their context alive.

use std::fmt;
use std::hash::{Hash, Hasher};

use num_rational::BigRational;

use super::Context;
use crate::error::Result;
use crate::format;
use crate::num::Rational;
use crate::term::{self, Store};

/// A sort. `Display` gives its SMT-LIB form.
#[derive(Clone)]
pub struct Sort {
    pub(super) raw: term::Sort,
    pub(super) _context: Context,
}

/// An uninterpreted function. `Display` gives its name.
#[derive(Clone)]
pub struct Function {
    pub(super) raw: term::Symbol,
    pub(super) context: Context,
}

/// A term or formula. `Display` gives its SMT-LIB form.
///
/// `==` compares structure, in constant time; [`Term::equals`] builds an equation. Building fails when an
/// operand has the wrong sort or comes from another context. [`Context::apply`] has the other operators.
#[derive(Clone)]
pub struct Term {
    pub(crate) raw: term::Term,
    pub(crate) context: Context,
}

macro_rules! value_traits {
    ($($name:ident shown by $show:expr;)+) => {$(
        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.raw == other.raw
            }
        }

        impl Eq for $name {}

        impl Hash for $name {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.raw.hash(state);
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&String::from_utf8_lossy($show(self.raw).as_ref()))
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    )+};
}

value_traits! {
    Sort shown by term::Sort::describe;
    Function shown by term::Symbol::name;
    Term shown by format::print_term;
}

impl Function {
    /// The application of the function to `arguments`.
    pub fn call(&self, arguments: &[&Term]) -> Result<Term> {
        let arguments: Vec<_> = arguments.iter().map(|term| term.raw).collect();
        self.context.built(self.context.store.call(self.raw, &arguments))
    }
}

impl Term {
    /// The context that the term belongs to.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// The term's sort.
    pub fn sort(&self) -> Sort {
        self.context.sort(self.raw.sort())
    }

    /// The SMT-LIB name of the built-in operator at the root; `None` for symbols and literals.
    pub fn operator(&self) -> Option<&'static str> {
        (self.raw.symbol().is_none() && !self.raw.is_literal()).then(|| self.raw.op().name())
    }

    /// The declared symbol at the root. That of a constant has no parameters.
    pub fn function(&self) -> Option<Function> {
        self.raw.symbol().map(|raw| Function { raw, context: self.context.clone() })
    }

    /// The operands of the root.
    pub fn arguments(&self) -> Vec<Term> {
        self.raw.args().iter().map(|&raw| self.context.term(raw)).collect()
    }

    /// The value of `true` or `false`.
    pub fn as_bool(&self) -> Option<bool> {
        self.raw.as_bool()
    }

    /// The value of a numeral, or the unsigned value of a bit-vector literal.
    pub fn as_number(&self) -> Option<BigRational> {
        self.raw.as_number().map(Rational::to_big)
    }

    /// The term with the first of each pair replaced by the second, all at once.
    pub fn substitute(&self, pairs: &[(&Term, &Term)]) -> Result<Term> {
        let pairs = pairs.iter().map(|(old, new)| (old.raw, new.raw));
        self.context.built(self.context.store.substitute(self.raw, pairs))
    }

    /// `(not self)`.
    pub fn not(&self) -> Result<Term> {
        self.context.built(self.context.store.not(self.raw))
    }

    /// `(and self other)`.
    pub fn and(&self, other: &Term) -> Result<Term> {
        self.with(other, Store::and)
    }

    /// `(or self other)`.
    pub fn or(&self, other: &Term) -> Result<Term> {
        self.with(other, Store::or)
    }

    /// `(=> self other)`.
    pub fn implies(&self, other: &Term) -> Result<Term> {
        self.with(other, Store::implies)
    }

    /// `(ite self then otherwise)`, for branches of any sort.
    pub fn ite(&self, then: &Term, otherwise: &Term) -> Result<Term> {
        self.context.built(self.context.store.ite(self.raw, then.raw, otherwise.raw))
    }

    /// `(= self other)`, for any sort.
    pub fn equals(&self, other: &Term) -> Result<Term> {
        self.with(other, Store::eq)
    }

    /// `(<= self other)`.
    pub fn le(&self, other: &Term) -> Result<Term> {
        self.with(other, Store::leq)
    }

    /// `(< self other)`.
    pub fn lt(&self, other: &Term) -> Result<Term> {
        self.with(other, Store::less)
    }

    /// `(>= self other)`.
    pub fn ge(&self, other: &Term) -> Result<Term> {
        other.le(self)
    }

    /// `(> self other)`.
    pub fn gt(&self, other: &Term) -> Result<Term> {
        other.lt(self)
    }

    /// `(+ self other)`.
    pub fn plus(&self, other: &Term) -> Result<Term> {
        self.with(other, Store::plus)
    }

    /// `(- self other)`.
    pub fn minus(&self, other: &Term) -> Result<Term> {
        self.with(other, Store::minus)
    }

    /// `(* self other)`. A check gives `Unknown` unless one factor is a numeral.
    pub fn times(&self, other: &Term) -> Result<Term> {
        self.with(other, Store::times)
    }

    fn with(
        &self,
        other: &Term,
        build: fn(&Store, term::Term, term::Term) -> Result<term::Term>,
    ) -> Result<Term> {
        self.context.built(build(&self.context.store, self.raw, other.raw))
    }
}
