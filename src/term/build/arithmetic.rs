//! Integer and real arithmetic.
//!
//! SMT-LIB leaves division by zero unspecified, but a function of the dividend. Each kind of division by the
//! numeral zero is therefore an internal uninterpreted function, which the engines need not tell from any other.

use crate::error::{Error, ErrorKind, Result};
use crate::num::Rational;
use crate::term::limits::check_number;
use crate::term::store::ArithmeticDecls;
use crate::term::{Op, Sort, Store, Symbol, SymbolKind, Term};

const DIVIDE_BY_ZERO: &[u8] = b".divide_by_zero";
const DIV_BY_ZERO: &[u8] = b".div_by_zero";
const MOD_BY_ZERO: &[u8] = b".mod_by_zero";

impl Symbol {
    /// For the function that stands for a division by zero, that division's SMT-LIB operator.
    pub(crate) fn division_by_zero(self) -> Option<&'static str> {
        match (self.kind(), self.name()) {
            (SymbolKind::Internal, DIVIDE_BY_ZERO) => Some("/"),
            (SymbolKind::Internal, DIV_BY_ZERO) => Some("div"),
            (SymbolKind::Internal, MOD_BY_ZERO) => Some("mod"),
            _ => None,
        }
    }
}

impl Store {
    #[inline]
    pub(super) fn arithmetic_decls(&self, sort: Sort) -> &ArithmeticDecls {
        if sort == self.common.int { &self.common.on_int } else { &self.common.on_real }
    }

    /// Checks that both operands are numbers, and gives Int if both are integers.
    #[inline]
    fn numeric_sort(&self, op: &str, a: Term, b: Term) -> Result<Sort> {
        let (int, real) = (self.common.int, self.common.real);
        match [a, b].into_iter().find(|term| term.sort() != int && term.sort() != real) {
            Some(term) => Err(self.mismatch(op, "Int or Real", term)),
            None => Ok(if a.sort() == int && b.sort() == int { int } else { real }),
        }
    }

    fn expect_integers(&self, op: &str, a: Term, b: Term) -> Result<()> {
        self.expect(op, self.common.int, a)?;
        self.expect(op, self.common.int, b)
    }

    fn folded(&self, value: Rational) -> Result<Term> {
        check_number(&value)?;
        Ok(self.number(value))
    }

    pub(crate) fn leq(&self, a: Term, b: Term) -> Result<Term> {
        let sort = self.numeric_sort("<=", a, b)?;
        Ok(match (a.as_number(), b.as_number()) {
            (Some(a), Some(b)) => self.truth(a <= b),
            _ if a == b => self.truth(true),
            _ => self.node(self.arithmetic_decls(sort).leq, &[a, b]),
        })
    }

    pub(crate) fn less(&self, a: Term, b: Term) -> Result<Term> {
        self.not(self.leq(b, a)?)
    }

    pub(crate) fn plus(&self, a: Term, b: Term) -> Result<Term> {
        let sort = self.numeric_sort("+", a, b)?;
        match (a.as_number(), b.as_number()) {
            (Some(a), Some(b)) => self.folded(a + b),
            (Some(zero), _) if zero.is_zero() => Ok(b),
            (_, Some(zero)) if zero.is_zero() => Ok(a),
            _ => Ok(self.node(self.arithmetic_decls(sort).plus, &[a, b])),
        }
    }

    pub(crate) fn negate(&self, a: Term) -> Result<Term> {
        self.numeric_sort("-", a, a)?;
        self.scale(&Rational::from(-1), a)
    }

    pub(crate) fn minus(&self, a: Term, b: Term) -> Result<Term> {
        self.numeric_sort("-", a, b)?;
        self.plus(a, self.negate(b)?)
    }

    pub(crate) fn times(&self, a: Term, b: Term) -> Result<Term> {
        let sort = self.numeric_sort("*", a, b)?;
        match (a.as_number(), b.as_number()) {
            (Some(factor), _) => self.scale(factor, b),
            (_, Some(factor)) => self.scale(factor, a),
            _ => Ok(self.node(self.arithmetic_decls(sort).times, &[a, b])),
        }
    }

    /// `factor * term`, with a numeral factor of `term` merged in.
    fn scale(&self, factor: &Rational, term: Term) -> Result<Term> {
        if let Some(value) = term.as_number() {
            return self.folded(factor * value);
        }
        let inner = if matches!(term.op(), Op::Times) { term.args()[0].as_number() } else { None };
        let (factor, term) = match inner {
            Some(inner) => (factor * inner, term.args()[1]),
            None => (factor.clone(), term),
        };
        if factor.is_one() {
            return Ok(term);
        }
        if factor.is_zero() {
            return Ok(self.number(factor));
        }
        let factor = self.folded(factor)?;
        Ok(self.node(self.arithmetic_decls(self.numeric_sort("*", factor, term)?).times, &[factor, term]))
    }

    fn by_zero(&self, name: &[u8], sort: Sort, dividend: Term) -> Result<Term> {
        self.call(self.intern_symbol(name, &[sort], sort, SymbolKind::Internal), &[dividend])
    }

    /// The exact quotient, also of integers.
    pub(crate) fn divide(&self, a: Term, b: Term) -> Result<Term> {
        self.numeric_sort("/", a, b)?;
        let real = self.common.real;
        match b.as_number() {
            Some(divisor) if divisor.is_zero() => self.by_zero(DIVIDE_BY_ZERO, real, a),
            Some(divisor) => self.scale(&divisor.recip(), a),
            None => Ok(self.operation(Op::Divide, &[real, real], real, &[a, b])),
        }
    }

    pub(crate) fn floor(&self, a: Term) -> Result<Term> {
        if self.numeric_sort("to_int", a, a)?.is_int() {
            return Ok(a);
        }
        Ok(match a.as_number() {
            Some(value) => self.number(value.floor()),
            None => self.operation(Op::Floor, &[self.common.real], self.common.int, &[a]),
        })
    }

    pub(crate) fn abs(&self, a: Term) -> Result<Term> {
        self.numeric_sort("abs", a, a)?;
        self.ite(self.leq(self.number(Rational::ZERO), a)?, a, self.negate(a)?)
    }

    /// SMT-LIB's `div`, which rounds so that the remainder is not negative.
    pub(crate) fn int_div(&self, a: Term, b: Term) -> Result<Term> {
        self.expect_integers("div", a, b)?;
        self.unless_zero(b, || self.by_zero(DIV_BY_ZERO, self.common.int, a), || self.quotient(a, b))
    }

    /// SMT-LIB's `mod`, which is not negative.
    pub(crate) fn int_mod(&self, a: Term, b: Term) -> Result<Term> {
        self.expect_integers("mod", a, b)?;
        let remainder = || self.minus(a, self.times(b, self.quotient(a, b)?)?);
        self.unless_zero(b, || self.by_zero(MOD_BY_ZERO, self.common.int, a), remainder)
    }

    fn quotient(&self, a: Term, b: Term) -> Result<Term> {
        let magnitude = self.floor(self.divide(a, self.abs(b)?)?)?;
        self.ite(self.leq(self.number(Rational::ZERO), b)?, magnitude, self.negate(magnitude)?)
    }

    fn unless_zero(
        &self,
        divisor: Term,
        at_zero: impl FnOnce() -> Result<Term>,
        elsewhere: impl FnOnce() -> Result<Term>,
    ) -> Result<Term> {
        let is_zero = self.eq(divisor, self.number(Rational::ZERO))?;
        match is_zero.as_bool() {
            Some(true) => at_zero(),
            Some(false) => elsewhere(),
            None => self.ite(is_zero, at_zero()?, elsewhere()?),
        }
    }

    /// The atom that says that `a - b` is a multiple of `modulus`.
    pub(crate) fn mod_congruence(&self, modulus: &Rational, a: Term, b: Term) -> Result<Term> {
        if !modulus.is_integer() || !modulus.is_positive() {
            return Err(Error::new(ErrorKind::Argument, "a modulus must be a positive integer"));
        }
        self.expect_integers("divisible", a, b)?;
        let difference = self.minus(a, b)?;
        if let Some(value) = difference.as_number() {
            return Ok(self.truth((value / modulus).is_integer()));
        }
        let decl = self.intern_decl(Op::ModCongruence, &[self.common.int; 2], self.common.bool, modulus);
        Ok(self.node(decl, &[difference, self.number(Rational::ZERO)]))
    }

    pub(super) fn transcendental(&self, op: Op, args: &[Term]) -> Result<Term> {
        for &arg in args {
            self.numeric_sort(op.name(), arg, arg)?;
        }
        let is_natural = |term: Term| term.as_number().is_some_and(|n| n.is_integer() && !n.is_negative());
        let stays_integer = op == Op::Pow && args[0].sort().is_int() && is_natural(args[1]);
        let sort = if stays_integer { self.common.int } else { self.common.real };
        Ok(self.operation(op, &[sort; 2][..args.len()], sort, args))
    }
}
