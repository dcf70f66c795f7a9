//! The source of sorts, symbols and literals.

use std::fmt;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

use super::{Function, Sort, Term};
use crate::error::{Error, ErrorKind, Result};
use crate::format;
use crate::num::Rational;
use crate::term::{self, Store};

/// A store of sorts, symbols and terms, which any number of solvers and threads may share.
///
/// A clone is the same context. Its memory is released with the last value that came from it.
#[derive(Clone)]
pub struct Context {
    pub(crate) store: Arc<Store>,
}

impl Context {
    /// An empty context.
    pub fn new() -> Self {
        Self { store: Store::new() }
    }

    /// `Bool`.
    pub fn bool_sort(&self) -> Sort {
        self.sort(self.store.bool_sort())
    }

    /// `Int`. A term of this sort may stand wherever a Real one may.
    pub fn int_sort(&self) -> Sort {
        self.sort(self.store.int_sort())
    }

    /// `Real`.
    pub fn real_sort(&self) -> Sort {
        self.sort(self.store.real_sort())
    }

    /// `(_ BitVec width)`.
    pub fn bit_vector_sort(&self, width: u32) -> Result<Sort> {
        Ok(self.sort(self.store.bv_sort(width)?))
    }

    /// `(Array index element)`.
    pub fn array_sort(&self, index: &Sort, element: &Sort) -> Result<Sort> {
        Ok(self.sort(self.store.array_sort(index.raw, element.raw)?))
    }

    /// The uninterpreted sort of this name.
    pub fn uninterpreted_sort(&self, name: &str) -> Sort {
        self.sort(self.store.uninterpreted_sort(name.as_bytes()))
    }

    /// A sort with exactly the named values, and those values in the same order.
    pub fn enum_sort(&self, name: &str, values: &[&str]) -> Result<(Sort, Vec<Term>)> {
        let names: Vec<_> = values.iter().map(|value| value.as_bytes()).collect();
        let sort = self.store.enum_sort(name.as_bytes(), &names)?;
        let terms = (0..).zip(values).map(|(index, _)| self.built(self.store.enum_value(sort, index)));
        Ok((self.sort(sort), terms.collect::<Result<_>>()?))
    }

    /// Declares a constant. The same name gives the same constant again, but only with the same sort.
    pub fn constant(&self, name: &str, sort: &Sort) -> Result<Term> {
        self.function(name, &[], sort)?.call(&[])
    }

    /// Declares an uninterpreted function. Its name is subject to the same rule as a constant's.
    pub fn function(&self, name: &str, parameters: &[&Sort], result: &Sort) -> Result<Function> {
        let parameters: Vec<_> = parameters.iter().map(|sort| sort.raw).collect();
        let raw = self.store.declare(name.as_bytes(), self.store.function_sort(&parameters, result.raw)?)?;
        Ok(Function { raw, context: self.clone() })
    }

    /// `true` or `false`.
    pub fn truth(&self, value: bool) -> Term {
        self.term(self.store.truth(value))
    }

    /// An Int numeral.
    pub fn integer(&self, value: impl Into<BigInt>) -> Term {
        self.term(self.store.number(value.into().into()))
    }

    /// A numeral: Int if the value is whole, and Real otherwise.
    pub fn number(&self, value: &BigRational) -> Result<Term> {
        Ok(self.term(self.store.number(exact(value)?)))
    }

    /// A bit-vector literal. The value must fit the width.
    pub fn bit_vector(&self, value: impl Into<BigUint>, width: u32) -> Result<Term> {
        self.built(self.store.bv_number(value.into(), width))
    }

    /// The array of sort `sort` that has `element` in every cell.
    pub fn constant_array(&self, sort: &Sort, element: &Term) -> Result<Term> {
        self.built(self.store.const_array(sort.raw, element.raw))
    }

    /// Applies the built-in operator that SMT-LIB calls `name`, such as `+`, `distinct`, `select` or `bvadd`.
    pub fn apply(&self, name: &str, arguments: &[&Term]) -> Result<Term> {
        self.apply_indexed(name, &[], arguments)
    }

    /// Applies an indexed operator: `("extract", &[7, 0], ..)` stands for `(_ extract 7 0)`.
    pub fn apply_indexed(&self, name: &str, indices: &[u32], arguments: &[&Term]) -> Result<Term> {
        let arguments = arguments.iter().map(|term| self.own(term.raw)).collect::<Result<Vec<_>>>()?;
        self.built(format::apply_operator(&self.store, name.as_bytes(), indices, &arguments))
    }

    /// Reads one SMT-LIB term over the symbols declared so far.
    pub fn parse_term(&self, text: impl AsRef<[u8]>) -> Result<Term> {
        self.built(format::parse_term(&self.store, text.as_ref()))
    }

    /// Reads an SMT-LIB script of declarations, definitions and assertions, and gives the conjunction of
    /// the assertions. The declarations stay in the context.
    pub fn parse_script(&self, text: impl AsRef<[u8]>) -> Result<Term> {
        self.built(self.store.and_all(format::parse_script(&self.store, text.as_ref())?.assertions))
    }

    /// The same term in this context, declaring the symbols that it lacks.
    pub fn import(&self, term: &Term) -> Result<Term> {
        self.built(self.store.import(term.raw))
    }

    /// Refuses a term of another context. Holding on to one would not keep its store alive.
    pub(crate) fn own(&self, raw: term::Term) -> Result<term::Term> {
        self.store.owns(raw).then_some(raw).ok_or_else(|| foreign("term"))
    }

    /// Wraps a term that is known to be of this context.
    pub(crate) fn term(&self, raw: term::Term) -> Term {
        debug_assert!(self.store.owns(raw));
        Term { raw, context: self.clone() }
    }

    pub(crate) fn built(&self, raw: Result<term::Term>) -> Result<Term> {
        Ok(self.term(self.own(raw?)?))
    }

    pub(super) fn sort(&self, raw: term::Sort) -> Sort {
        Sort { raw, _context: self.clone() }
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").finish_non_exhaustive()
    }
}

pub(crate) fn foreign(what: &str) -> Error {
    Error::new(ErrorKind::Argument, format!("the {what} belongs to another term store"))
}

/// `Ratio::new_raw` lets callers make ratios that are not in lowest terms, or have no value at all.
pub(crate) fn exact(value: &BigRational) -> Result<Rational> {
    if *value.denom() == BigInt::ZERO {
        return Err(Error::new(ErrorKind::Argument, "the denominator is zero"));
    }
    Ok(Rational::from(value.numer().clone()) / Rational::from(value.denom().clone()))
}
