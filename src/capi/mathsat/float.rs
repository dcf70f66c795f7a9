//! Builds floating-point terms.

use std::ffi::c_char;

use super::{msat_env, msat_term};
use crate::capi::memory::{digits, narrow, rational};
use crate::term::{FloatFormat, Op, Rounding};

pub(super) fn format(exponent: usize, mantissa: usize) -> FloatFormat {
    FloatFormat { exponent: narrow(exponent), mantissa: narrow(mantissa) }
}

/// Rounding to nearest, ties to even. Floats can be built, but not solved.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_roundingmode_nearest_even(e: msat_env) -> msat_term {
    e.apply(Op::FpRounding(Rounding::NearestEven), &[])
}

/// Rounding towards zero.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_roundingmode_zero(e: msat_env) -> msat_term {
    e.apply(Op::FpRounding(Rounding::TowardZero), &[])
}

/// Rounding up.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_roundingmode_plus_inf(e: msat_env) -> msat_term {
    e.apply(Op::FpRounding(Rounding::TowardPositive), &[])
}

/// Rounding down.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_roundingmode_minus_inf(e: msat_env) -> msat_term {
    e.apply(Op::FpRounding(Rounding::TowardNegative), &[])
}

/// IEEE 754 equality: both zeros are equal, and NaN equals nothing.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_equal(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::FpEq, &[t1, t2])
}

/// `t1 < t2` on floats.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_lt(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::FpLt, &[t1, t2])
}

/// `t1 <= t2` on floats.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_leq(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::FpLe, &[t1, t2])
}

/// `t` with the opposite sign.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_neg(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::FpNeg, &[t])
}

/// `t` with a positive sign.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_abs(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::FpAbs, &[t])
}

/// The smaller of two floats.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_min(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::FpMin, &[t1, t2])
}

/// The larger of two floats.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_max(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::FpMax, &[t1, t2])
}

/// The rounded sum.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_plus(
    e: msat_env,
    rounding: msat_term,
    t1: msat_term,
    t2: msat_term,
) -> msat_term {
    e.apply(Op::FpAdd, &[rounding, t1, t2])
}

/// The rounded difference.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_minus(
    e: msat_env,
    rounding: msat_term,
    t1: msat_term,
    t2: msat_term,
) -> msat_term {
    e.apply(Op::FpSub, &[rounding, t1, t2])
}

/// The rounded product.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_times(
    e: msat_env,
    rounding: msat_term,
    t1: msat_term,
    t2: msat_term,
) -> msat_term {
    e.apply(Op::FpMul, &[rounding, t1, t2])
}

/// The rounded quotient.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_div(
    e: msat_env,
    rounding: msat_term,
    t1: msat_term,
    t2: msat_term,
) -> msat_term {
    e.apply(Op::FpDiv, &[rounding, t1, t2])
}

/// The rounded square root.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_sqrt(e: msat_env, rounding: msat_term, t: msat_term) -> msat_term {
    e.apply(Op::FpSqrt, &[rounding, t])
}

/// `t` rounded to a float that is a whole number.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_round_to_int(e: msat_env, rounding: msat_term, t: msat_term) -> msat_term {
    e.apply(Op::FpRoundToInt, &[rounding, t])
}

/// The float `t` in another format.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_cast(
    e: msat_env,
    exp_w: usize,
    mant_w: usize,
    rounding: msat_term,
    t: msat_term,
) -> msat_term {
    e.apply(Op::FpCast(format(exp_w, mant_w)), &[rounding, t])
}

/// `t` rounded to a signed bit-vector.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_to_sbv(
    e: msat_env,
    width: usize,
    rounding: msat_term,
    t: msat_term,
) -> msat_term {
    e.apply(Op::FpToSbv(narrow(width)), &[rounding, t])
}

/// `t` rounded to an unsigned bit-vector.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_to_ubv(
    e: msat_env,
    width: usize,
    rounding: msat_term,
    t: msat_term,
) -> msat_term {
    e.apply(Op::FpToUbv(narrow(width)), &[rounding, t])
}

/// The signed bit-vector `t` rounded to a float.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_from_sbv(
    e: msat_env,
    exp_w: usize,
    mant_w: usize,
    rounding: msat_term,
    t: msat_term,
) -> msat_term {
    e.apply(Op::FpFromSbv(format(exp_w, mant_w)), &[rounding, t])
}

/// The unsigned bit-vector `t` rounded to a float.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_from_ubv(
    e: msat_env,
    exp_w: usize,
    mant_w: usize,
    rounding: msat_term,
    t: msat_term,
) -> msat_term {
    e.apply(Op::FpFromUbv(format(exp_w, mant_w)), &[rounding, t])
}

/// The bits that encode the float `t`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_as_ieeebv(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::FpToBits, &[t])
}

/// The float that the bit-vector `t` encodes.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_from_ieeebv(
    e: msat_env,
    exp_w: usize,
    mant_w: usize,
    t: msat_term,
) -> msat_term {
    e.apply(Op::FpFromBits(format(exp_w, mant_w)), &[t])
}

/// The formula that `t` is NaN.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_isnan(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::FpIsNan, &[t])
}

/// The formula that `t` is infinite.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_isinf(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::FpIsInfinite, &[t])
}

/// The formula that `t` is a zero.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_iszero(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::FpIsZero, &[t])
}

/// The formula that `t` is subnormal.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_issubnormal(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::FpIsSubnormal, &[t])
}

/// The formula that `t` is normal.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_isnormal(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::FpIsNormal, &[t])
}

/// The formula that `t` is negative.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_isneg(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::FpIsNegative, &[t])
}

/// The formula that `t` is positive.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_ispos(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::FpIsPositive, &[t])
}

/// The same as `msat_make_fp_to_sbv`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_to_bv(
    e: msat_env,
    width: usize,
    rounding: msat_term,
    t: msat_term,
) -> msat_term {
    msat_make_fp_to_sbv(e, width, rounding, t)
}

/// Plus infinity, with widths as for `msat_get_fp_type`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_plus_inf(e: msat_env, exp_w: usize, mant_w: usize) -> msat_term {
    e.build(|env| env.store().float_infinity(false, format(exp_w, mant_w)))
}

/// Minus infinity.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_minus_inf(e: msat_env, exp_w: usize, mant_w: usize) -> msat_term {
    e.build(|env| env.store().float_infinity(true, format(exp_w, mant_w)))
}

/// NaN.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_fp_nan(e: msat_env, exp_w: usize, mant_w: usize) -> msat_term {
    e.build(|env| env.store().float_nan(format(exp_w, mant_w)))
}

/// The number that `msat_make_number` would read, rounded to a float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_fp_rat_number(
    e: msat_env,
    num_rep: *const c_char,
    exp_w: usize,
    mant_w: usize,
    rounding: msat_term,
) -> msat_term {
    e.build(|env| {
        let value = unsafe { rational(num_rep) }?;
        env.store().float_from_rational(&value, format(exp_w, mant_w), rounding.get()?)
    })
}

/// The float whose encoding, as an unsigned decimal number, is `bits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_fp_bits_number(
    e: msat_env,
    bits: *const c_char,
    exp_w: usize,
    mant_w: usize,
) -> msat_term {
    e.build(|env| env.store().float_from_bits(unsafe { digits(bits, 10) }?, format(exp_w, mant_w)))
}
