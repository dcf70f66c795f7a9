//! Bit-vectors, and their conversions to and from integers.

use num_bigint::{BigInt, BigUint};
use smallvec::SmallVec;

use crate::error::{Error, ErrorKind, Result};
use crate::num::Rational;
use crate::term::{Op, Sort, Store, Term, Value, bits};

impl Store {
    /// The literal with this unsigned value, which must fit.
    pub(crate) fn bv_number(&self, value: BigUint, width: u32) -> Result<Term> {
        let sort = self.bv_sort(width)?;
        if value.bits() > u64::from(width) {
            let message = format!("a value of {} bits does not fit a bit-vector of {width}", value.bits());
            return Err(Error::new(ErrorKind::Argument, message));
        }
        let value = Rational::from(BigInt::from(value));
        Ok(self.node(self.intern_decl(Op::BvNumber, &[], sort, &value), &[]))
    }

    pub(crate) fn expect_bv(&self, op: &str, operand: Term) -> Result<u32> {
        self.expect_own(operand)?.bv_width().ok_or_else(|| self.mismatch(op, "a bit-vector", operand))
    }

    /// Checks the operands and gives the sort of the result.
    fn bit_vector_result(&self, op: Op, args: &[Term]) -> Result<Sort> {
        if let Op::IntToBv(width) = op {
            self.expect(op.name(), self.common.int, args[0])?;
            return self.bv_sort(width);
        }
        let width = self.expect_bv(op.name(), args[0])?;
        if let &[first, second] = args
            && op != Op::BvConcat
        {
            self.expect(op.name(), first.sort(), second)?;
        }
        match op {
            Op::BvConcat => self.bv_sort(width + self.expect_bv(op.name(), args[1])?),
            Op::BvExtract { high, low } if low <= high && high < width => self.bv_sort(high - low + 1),
            Op::BvExtract { high, low } => {
                let message =
                    format!("cannot extract bits {high} down to {low} from a bit-vector of {width}");
                Err(Error::new(ErrorKind::Argument, message))
            }
            Op::BvZeroExtend(extra) | Op::BvSignExtend(extra) => self.bv_sort(width.saturating_add(extra)),
            Op::BvUlt | Op::BvSlt | Op::BvUle | Op::BvSle => Ok(self.common.bool),
            Op::BvComp => self.bv_sort(1),
            Op::IntFromUbv | Op::IntFromSbv => Ok(self.common.int),
            _ => Ok(args[0].sort()),
        }
    }

    pub(super) fn bit_vector_operation(&self, op: Op, args: &[Term]) -> Result<Term> {
        let result = self.bit_vector_result(op, args)?;
        let params: SmallVec<[Sort; 2]> = args.iter().map(|arg| arg.sort()).collect();
        if args.iter().all(|arg| arg.is_literal()) {
            let values: SmallVec<[Value; 2]> =
                args.iter().filter_map(|&arg| Value::of_literal(arg)).collect();
            return self.value_term(&bits::evaluate(op, &params, &values), result);
        }
        if matches!(op, Op::BvExtract { .. } | Op::BvZeroExtend(_) | Op::BvSignExtend(_))
            && result == params[0]
        {
            return Ok(args[0]);
        }
        Ok(self.operation(op, &params, result, args))
    }

    /// SMT-LIB's `bvsmod`: the signed remainder, moved to the divisor's side of zero.
    pub(crate) fn bv_smod(&self, a: Term, b: Term) -> Result<Term> {
        let zero = self.bv_number(BigUint::ZERO, self.expect_bv("bvsmod", a)?)?;
        self.expect("bvsmod", a.sort(), b)?;
        let remainder = self.apply(Op::BvSrem, &[a, b])?;
        let same_sign = self.iff(self.apply(Op::BvSlt, &[a, zero])?, self.apply(Op::BvSlt, &[b, zero])?)?;
        let stays = self.or(same_sign, self.eq(remainder, zero)?)?;
        self.ite(stays, remainder, self.apply(Op::BvAdd, &[remainder, b])?)
    }

    /// `count` copies of `a` side by side, built by doubling.
    pub(crate) fn bv_repeat(&self, a: Term, count: u32) -> Result<Term> {
        self.bv_sort(self.expect_bv("repeat", a)?.saturating_mul(count))?;
        (0..count.ilog2()).rev().try_fold(a, |half, bit| {
            let doubled = self.apply(Op::BvConcat, &[half, half])?;
            if count >> bit & 1 == 1 { self.apply(Op::BvConcat, &[doubled, a]) } else { Ok(doubled) }
        })
    }
}
