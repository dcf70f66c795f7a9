//! What an identifier stands for, alone or at the head of an application: plain, indexed or qualified.

use num_bigint::BigUint;

use super::apply::{Head, Operand};
use super::builtin::Builtin;
use super::lexer::{Kind, Token};
use super::names::{Binding, Name};
use super::parser::Parser;
use crate::error::{Error, ErrorKind, Result};
use crate::term::{Decl, Op, Term};

impl Parser<'_> {
    /// The symbol that the caller of the library declared under this name.
    fn listed(&self, name: Name) -> Option<Decl> {
        let context = &*self.context;
        context.for_library.then(|| context.store.find_decl(context.names.text(name))).flatten()
    }

    /// The term that a name is bound to, locally or by a declaration.
    #[inline]
    fn bound_term(&self, name: Name) -> Option<Term> {
        let entry = self.context.names.entry(name);
        entry.local.or(match entry.declared {
            Some(Binding::Constant(term) | Binding::Alias(term) | Binding::Implicit(term)) => Some(term),
            _ => None,
        })
    }

    /// A name on its own.
    #[inline]
    pub(super) fn constant(&mut self, token: Token) -> Result<Operand> {
        let name = self.name(token);
        match self.bound_term(name) {
            Some(term) => Ok(Operand::Term(term)),
            None => self.unbound_constant(name, token),
        }
    }

    fn unbound_constant(&mut self, name: Name, token: Token) -> Result<Operand> {
        let store = &self.context.store;
        let builtin = |name: Name| match self.context.names.entry(name).builtin {
            Some(Builtin::Plain(op)) if op.arity() == 0 => store.apply(op, &[]).ok(),
            _ => None,
        };
        let listed = || store.apply_decl(self.listed(name)?, &[]).ok();
        let other = || {
            self.context.names.entry(name).other.and_then(|other| self.bound_term(other).or(builtin(other)))
        };
        if let Some(term) = builtin(name).or_else(listed).or_else(other) {
            return Ok(Operand::Term(term));
        }
        if let [b'-', b'0'..=b'9', ..] = self.raw(token) {
            return self.number(token).map(Operand::Number);
        }
        match self.function(name) {
            Some(_) => {
                Err(self.error(ErrorKind::Sort, token, format!("{} needs arguments", self.show(token))))
            }
            None => Err(self.unknown(token)),
        }
    }

    fn unknown(&self, token: Token) -> Error {
        let text = String::from_utf8_lossy(self.raw(token));
        let hint = if text.starts_with(['\u{2212}', '\u{2010}', '\u{2011}', '\u{2013}', '\u{2014}']) {
            "; it starts with a typographic dash, where `-` may be meant"
        } else {
            ""
        };
        self.error(ErrorKind::Parse, token, format!("unknown symbol {}{hint}", self.show(token)))
    }

    #[inline]
    fn function(&self, name: Name) -> Option<Head> {
        let own = |name: Name| {
            let entry = self.context.names.entry(name);
            match entry.declared {
                Some(Binding::Function(symbol)) => Some(Head::Builtin(Builtin::Plain(Op::Apply(symbol)))),
                Some(Binding::Definition(index)) => Some(Head::Definition(index)),
                _ => entry.builtin.map(Head::Builtin),
            }
        };
        let listed = || Some(Head::Builtin(Builtin::Plain(Op::Apply(self.listed(name)?.symbol()?))));
        own(name).or_else(listed).or_else(|| own(self.context.names.entry(name).other?))
    }

    /// A name at the head of an application.
    #[inline]
    pub(super) fn head(&mut self, token: Token) -> Result<Head> {
        let name = self.name(token);
        self.function(name).ok_or_else(|| match self.bound_term(name) {
            Some(_) => self.error(ErrorKind::Sort, token, format!("{} is not a function", self.show(token))),
            None => self.unknown(token),
        })
    }

    /// The rest of `(_ name index...)` as a term.
    pub(super) fn indexed_constant(&mut self) -> Result<Term> {
        let token = self.symbol()?;
        let term = match self.raw(token) {
            [b'b', b'v', digits @ ..] if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) => {
                self.check_length(token)?;
                let (value, width) = (BigUint::parse_bytes(digits, 10).unwrap_or_default(), self.count()?);
                let excess = (&value >> width) << width;
                self.context.store.bv_number(value - excess, width)
            }
            special @ (b"NaN" | b"+oo" | b"-oo" | b"+zero" | b"-zero") => {
                let (format, store) = (self.float_format()?, &self.context.store);
                match special {
                    [sign, b'o', ..] => store.float_infinity(*sign == b'-', format),
                    [sign, b'z', ..] => store.float_zero(*sign == b'-', format),
                    _ => store.float_nan(format),
                }
            }
            _ => Err(self.unknown(token)),
        };
        let term = term.map_err(|error| self.locate(error, token))?;
        self.close().map(|()| term)
    }

    /// The rest of `(as name Sort)` as a term.
    pub(super) fn qualified_constant(&mut self) -> Result<Term> {
        let token = self.symbol()?;
        let (term, sort) = (self.constant(token)?.into_term(&self.context.store), self.sort()?);
        if !sort.accepts(term.sort()) {
            let message =
                format!("{} has sort {}, not {}", self.show(token), term.sort().describe(), sort.describe());
            return Err(self.error(ErrorKind::Sort, token, message));
        }
        self.close().map(|()| term)
    }

    /// The rest of `(_ name index...)` or `(as name Sort)` at the head of an application.
    pub(super) fn compound_head(&mut self) -> Result<Head> {
        let (marker, token) = (self.next()?, self.peek()?);
        let head = match self.raw(marker) {
            b"_" => Head::Builtin(self.indexed_function()?),
            b"as" if self.raw(token) == b"const" => {
                Head::Builtin(Builtin::ConstArray(self.next().and_then(|_| self.sort())?))
            }
            b"as" => {
                let head = self.symbol().and_then(|token| self.head(token))?;
                self.sort().map(|_| head)?
            }
            _ => return Err(self.unexpected(marker, "`_` or `as`")),
        };
        self.close().map(|()| head)
    }

    fn indexed_function(&mut self) -> Result<Builtin> {
        let token = self.symbol()?;
        let op = match self.raw(token) {
            b"extract" => Op::BvExtract { high: self.count()?, low: self.count()? },
            b"zero_extend" => Op::BvZeroExtend(self.count()?),
            b"sign_extend" => Op::BvSignExtend(self.count()?),
            b"rotate_left" => Op::BvRotateLeft(self.exact_count()?),
            b"rotate_right" => Op::BvRotateRight(self.exact_count()?),
            b"int_to_bv" | b"to_bv" | b"int2bv" | b"nat2bv" => Op::IntToBv(self.count()?),
            b"fp.to_sbv" => Op::FpToSbv(self.count()?),
            b"fp.to_ubv" => Op::FpToUbv(self.count()?),
            b"to_fp_unsigned" => Op::FpFromUbv(self.float_format()?),
            b"to_fp" => return self.float_format().map(Builtin::ToFloat),
            b"repeat" => return self.count().map(Builtin::Repeat),
            b"divisible" => return self.leading_number().map(|()| Builtin::Divisible),
            b"at-most" | b"pble" => return self.count_head(Op::Leq, false),
            b"at-least" | b"pbge" => return self.count_head(Op::Leq, true),
            b"pbeq" => return self.count_head(Op::Eq, false),
            b"is" => {
                let value = self.symbol().and_then(|token| self.constant(token))?;
                self.context.stacks.operands.push(value);
                Op::Eq
            }
            _ => return Err(self.unknown(token)),
        };
        Ok(Builtin::Plain(op))
    }

    /// A count that no later check would refuse if it had been cut to fit.
    fn exact_count(&mut self) -> Result<u32> {
        let token = self.peek()?;
        match self.count()? {
            u32::MAX => {
                Err(self.error(ErrorKind::Limit, token, format!("the limit on an index is {}", u32::MAX - 1)))
            }
            count => Ok(count),
        }
    }

    fn leading_number(&mut self) -> Result<()> {
        let number = self.expect(Kind::Number, "a number").and_then(|token| self.number(token))?;
        self.context.stacks.operands.push(Operand::Number(number));
        Ok(())
    }

    /// The bound, and any weights, of one of Z3's pseudo-Boolean constraints.
    fn count_head(&mut self, op: Op, swap: bool) -> Result<Builtin> {
        self.leading_number()?;
        let mut weights: u32 = 0;
        while self.peek()?.kind != Kind::Close {
            self.leading_number()?;
            weights += 1;
        }
        Ok(Builtin::Count { op, swap, weights })
    }
}
