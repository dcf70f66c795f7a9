//! Connectives, equality, if-then-else and quantifiers.

use crate::error::{Error, ErrorKind, Result};
use crate::term::{Decl, Op, Store, Term};

fn negates(a: Term, b: Term) -> bool {
    matches!(a.op(), Op::Not) && a.args()[0] == b
}

fn are_opposite(a: Term, b: Term) -> bool {
    negates(a, b) || negates(b, a)
}

impl Store {
    #[inline]
    pub(crate) fn truth(&self, value: bool) -> Term {
        self.common.truth[usize::from(value)]
    }

    #[inline]
    fn expect_formulas(&self, op: &str, a: Term, b: Term) -> Result<()> {
        self.expect(op, self.common.bool, a)?;
        self.expect(op, self.common.bool, b)
    }

    pub(crate) fn not(&self, a: Term) -> Result<Term> {
        self.expect("not", self.common.bool, a)?;
        Ok(match a.op() {
            Op::True => self.truth(false),
            Op::False => self.truth(true),
            Op::Not => a.args()[0],
            _ => self.node(self.common.not, &[a]),
        })
    }

    /// A conjunction or disjunction, whose `neutral` operand is true or false.
    #[inline]
    fn junction(&self, decl: Decl, neutral: bool, a: Term, b: Term) -> Term {
        let (neutral, absorbing) = (self.truth(neutral), self.truth(!neutral));
        if a == neutral || a == b {
            b
        } else if b == neutral {
            a
        } else if a == absorbing || b == absorbing || are_opposite(a, b) {
            absorbing
        } else {
            self.node(decl, &[a, b])
        }
    }

    pub(crate) fn and(&self, a: Term, b: Term) -> Result<Term> {
        self.expect_formulas("and", a, b)?;
        Ok(self.junction(self.common.and, true, a, b))
    }

    pub(crate) fn or(&self, a: Term, b: Term) -> Result<Term> {
        self.expect_formulas("or", a, b)?;
        Ok(self.junction(self.common.or, false, a, b))
    }

    /// The conjunction of any number of formulas, nested to the left.
    pub(crate) fn and_all(&self, formulas: impl IntoIterator<Item = Term>) -> Result<Term> {
        formulas.into_iter().try_fold(self.truth(true), |all, formula| self.and(all, formula))
    }

    pub(crate) fn implies(&self, a: Term, b: Term) -> Result<Term> {
        self.expect_formulas("=>", a, b)?;
        self.or(self.not(a)?, b)
    }

    pub(crate) fn xor(&self, a: Term, b: Term) -> Result<Term> {
        self.expect_formulas("xor", a, b)?;
        self.not(self.iff(a, b)?)
    }

    pub(crate) fn iff(&self, a: Term, b: Term) -> Result<Term> {
        self.expect_formulas("iff", a, b)?;
        match (a.as_bool(), b.as_bool()) {
            (Some(true), _) => Ok(b),
            (_, Some(true)) => Ok(a),
            (Some(false), _) => self.not(b),
            (_, Some(false)) => self.not(a),
            _ if a == b || are_opposite(a, b) => Ok(self.truth(a == b)),
            _ => Ok(self.node(self.common.iff, &[a, b])),
        }
    }

    /// Equality on any sort; on Bool it is [`Store::iff`].
    pub(crate) fn eq(&self, a: Term, b: Term) -> Result<Term> {
        let sort = self.common_sort("=", a, b)?;
        if sort.is_bool() {
            self.iff(a, b)
        } else if a == b || (a.is_literal() && b.is_literal()) {
            Ok(self.truth(a == b))
        } else if sort.is_arithmetic() {
            Ok(self.node(self.arithmetic_decls(sort).eq, &[a, b]))
        } else {
            Ok(self.operation(Op::Eq, &[sort, sort], self.common.bool, &[a, b]))
        }
    }

    /// If-then-else on any sort; on Bool it is a conjunction of two implications.
    pub(crate) fn ite(&self, condition: Term, then: Term, otherwise: Term) -> Result<Term> {
        self.expect("ite", self.common.bool, condition)?;
        let sort = self.common_sort("ite", then, otherwise)?;
        if let Some(holds) = condition.as_bool() {
            return Ok(if holds { then } else { otherwise });
        }
        if then == otherwise {
            return Ok(then);
        }
        if !sort.is_bool() {
            let params = [self.common.bool, sort, sort];
            return Ok(self.operation(Op::Ite, &params, sort, &[condition, then, otherwise]));
        }
        match (then.as_bool(), otherwise.as_bool()) {
            (Some(false), _) => self.and(self.not(condition)?, otherwise),
            (_, Some(false)) => self.and(condition, then),
            _ => self.and(self.implies(condition, then)?, self.or(condition, otherwise)?),
        }
    }

    pub(super) fn quantify(&self, op: Op, variable: Term, body: Term) -> Result<Term> {
        let (sort, bool) = (self.expect_own(variable)?, self.common.bool);
        if !variable.is_variable() {
            return Err(Error::new(ErrorKind::Argument, format!("`{}` can only bind a variable", op.name())));
        }
        self.expect(op.name(), bool, body)?;
        Ok(self.operation(op, &[sort, bool], bool, &[variable, body]))
    }
}
