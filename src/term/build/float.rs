//! Floating-point terms. They can be built, inspected and printed; no engine solves them.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};
use smallvec::SmallVec;

use crate::error::{Error, ErrorKind, Result};
use crate::num::Rational;
use crate::term::bits::ones;
use crate::term::{FloatFormat, Op, Rounding, Sort, Store, Term};

impl FloatFormat {
    /// The bit pattern of positive infinity. Larger patterns without the sign bit are NaN.
    pub(crate) fn infinity(self) -> BigUint {
        ones(self.exponent) << self.mantissa
    }

    /// The one bit pattern that stands for every NaN.
    pub(crate) fn nan(self) -> BigUint {
        ones(self.exponent + 1) << (self.mantissa - 1)
    }

    fn with_sign(self, negative: bool, mut magnitude: BigUint) -> BigUint {
        magnitude.set_bit(u64::from(self.width() - 1), negative);
        magnitude
    }

    /// The bit pattern of `value` after rounding.
    fn round(self, value: &Rational, mode: Rounding) -> BigUint {
        if value.is_zero() {
            return BigUint::ZERO;
        }
        let negative = value.is_negative();
        let (numerator, denominator) = (value.numer().into_parts().1, value.denom().into_parts().1);
        let over_power = |exponent: i64| match exponent {
            0.. => (numerator.clone(), &denominator << exponent),
            _ => (&numerator << -exponent, denominator.clone()),
        };
        let estimate = numerator.bits() as i64 - denominator.bits() as i64;
        let (top, bottom) = over_power(estimate);
        let least_exponent = 2 - (1i64 << (self.exponent - 1));
        let exponent = (estimate - i64::from(top < bottom)).max(least_exponent);

        let (top, bottom) = over_power(exponent - i64::from(self.mantissa));
        let (significand, remainder) = top.div_rem(&bottom);
        let twice = &remainder << 1u8;
        let may_grow = match mode {
            Rounding::NearestEven | Rounding::NearestAway => true,
            Rounding::TowardZero => false,
            Rounding::TowardPositive => !negative,
            Rounding::TowardNegative => negative,
        };
        let grows = match mode {
            Rounding::NearestEven => twice > bottom || (twice == bottom && significand.is_odd()),
            Rounding::NearestAway => twice >= bottom,
            _ => may_grow && !remainder.is_zero(),
        };
        // The hidden bit of a normal number, and a carry from rounding, add to the exponent field.
        let field = BigUint::from((exponent - least_exponent).unsigned_abs());
        let magnitude = (field << self.mantissa) + significand + u8::from(grows);
        let largest = if may_grow { self.infinity() } else { self.infinity() - BigUint::one() };
        self.with_sign(negative, magnitude.min(largest))
    }
}

impl Store {
    pub(crate) fn rounding_mode(&self, mode: Rounding) -> Term {
        self.operation(Op::FpRounding(mode), &[], self.rounding_mode_sort(), &[])
    }

    /// The literal with this IEEE 754 bit pattern.
    pub(crate) fn float_from_bits(&self, bits: BigUint, format: FloatFormat) -> Result<Term> {
        let sort = self.float_sort(format)?;
        if bits.bits() > u64::from(format.width()) {
            let message =
                format!("a pattern of {} bits does not fit a float of {}", bits.bits(), format.width());
            return Err(Error::new(ErrorKind::Argument, message));
        }
        let is_nan = format.with_sign(false, bits.clone()) > format.infinity();
        let bits = Rational::from(BigInt::from(if is_nan { format.nan() } else { bits }));
        Ok(self.node(self.intern_decl(Op::FpNumber, &[], sort, &bits), &[]))
    }

    pub(crate) fn float_nan(&self, format: FloatFormat) -> Result<Term> {
        self.float_sort(format)?;
        self.float_from_bits(format.nan(), format)
    }

    pub(crate) fn float_infinity(&self, negative: bool, format: FloatFormat) -> Result<Term> {
        self.float_sort(format)?;
        self.float_from_bits(format.with_sign(negative, format.infinity()), format)
    }

    pub(crate) fn float_zero(&self, negative: bool, format: FloatFormat) -> Result<Term> {
        self.float_sort(format)?;
        self.float_from_bits(format.with_sign(negative, BigUint::ZERO), format)
    }

    /// `value` rounded as the term `mode` says: a literal, or a choice of literals if the mode is not one.
    pub(crate) fn float_from_rational(
        &self,
        value: &Rational,
        format: FloatFormat,
        mode: Term,
    ) -> Result<Term> {
        self.float_sort(format)?;
        self.expect("to_fp", self.rounding_mode_sort(), mode)?;
        let rounded = |case: Rounding| self.float_from_bits(format.round(value, case), format);
        Rounding::ALL[1..].iter().try_fold(rounded(Rounding::ALL[0])?, |rest, &case| {
            self.ite(self.eq(mode, self.rounding_mode(case))?, rounded(case)?, rest)
        })
    }

    /// Checks the operands and gives the sort of the result.
    fn float_result(&self, op: Op, args: &[Term]) -> Result<Sort> {
        use Op::*;
        let name = op.name();
        let rounds = matches!(op, FpAdd | FpSub | FpMul | FpDiv | FpSqrt | FpRoundToInt)
            || matches!(op, FpCast(_) | FpFromSbv(_) | FpFromUbv(_) | FpToSbv(_) | FpToUbv(_));
        if rounds {
            self.expect(name, self.rounding_mode_sort(), args[0])?;
        }
        let operands = &args[usize::from(rounds)..];
        let first = operands[0];
        if let FpFromSbv(format) | FpFromUbv(format) | FpFromBits(format) = op {
            let sort = self.float_sort(format)?;
            self.expect_bv(name, first)?;
            if !rounds {
                self.expect(name, self.bv_sort(format.width())?, first)?;
            }
            return Ok(sort);
        }
        let sort = self.expect_own(first)?;
        let format = sort.float_format().ok_or_else(|| self.mismatch(name, "a float", first))?;
        operands.iter().try_for_each(|&operand| self.expect(name, sort, operand))?;
        match op {
            FpNeg | FpAbs | FpMin | FpMax | FpAdd | FpSub | FpMul | FpDiv | FpSqrt | FpRoundToInt => Ok(sort),
            FpCast(target) => self.float_sort(target),
            FpToSbv(width) | FpToUbv(width) => self.bv_sort(width),
            FpToBits => self.bv_sort(format.width()),
            _ => Ok(self.common.bool),
        }
    }

    pub(super) fn float_operation(&self, op: Op, args: &[Term]) -> Result<Term> {
        if let Op::FpRounding(mode) = op {
            return Ok(self.rounding_mode(mode));
        }
        let result = self.float_result(op, args)?;
        if let (Op::FpFromBits(format), Some(bits)) = (op, args[0].as_number()) {
            return self.float_from_bits(bits.numer().into_parts().1, format);
        }
        if let (Op::FpNeg | Op::FpAbs, Some(format), Some(bits)) =
            (op, result.float_format(), args[0].as_number())
        {
            let bits = bits.numer().into_parts().1;
            let negative = op == Op::FpNeg && !bits.bit(u64::from(format.width() - 1));
            return self.float_from_bits(format.with_sign(negative, bits), format);
        }
        let params: SmallVec<[Sort; 3]> = args.iter().map(|arg| arg.sort()).collect();
        Ok(self.operation(op, &params, result, args))
    }
}
