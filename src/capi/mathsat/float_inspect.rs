//! Recognizes floating-point terms.

use std::ffi::c_int;

use super::{msat_env, msat_term};
use crate::term::{Op, Rounding};

/// Whether `t` is the mode `RNE`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_roundingmode_nearest_even(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpRounding(Rounding::NearestEven))
}

/// Whether `t` is the mode `RTZ`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_roundingmode_zero(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpRounding(Rounding::TowardZero))
}

/// Whether `t` is the mode `RTP`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_roundingmode_plus_inf(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpRounding(Rounding::TowardPositive))
}

/// Whether `t` is the mode `RTN`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_roundingmode_minus_inf(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpRounding(Rounding::TowardNegative))
}

/// Whether `t` is an `fp.eq`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_equal(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpEq)
}

/// Whether `t` is an `fp.lt`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_lt(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpLt)
}

/// Whether `t` is an `fp.leq`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_leq(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpLe)
}

/// Whether `t` is an `fp.neg`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_neg(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpNeg)
}

/// Whether `t` is an `fp.abs`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_abs(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpAbs)
}

/// Whether `t` is an `fp.min`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_min(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpMin)
}

/// Whether `t` is an `fp.max`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_max(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpMax)
}

/// Whether `t` is an `fp.add`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_plus(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpAdd)
}

/// Whether `t` is an `fp.sub`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_minus(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpSub)
}

/// Whether `t` is an `fp.mul`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_times(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpMul)
}

/// Whether `t` is an `fp.div`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_div(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpDiv)
}

/// Whether `t` is an `fp.sqrt`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_sqrt(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpSqrt)
}

/// Whether `t` is an `fp.roundToIntegral`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_round_to_int(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpRoundToInt)
}

/// Whether `t` is a conversion between float formats.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_cast(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, |term| matches!(term.op(), Op::FpCast(_)))
}

/// Whether `t` is an `fp.to_sbv`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_to_sbv(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, |term| matches!(term.op(), Op::FpToSbv(_)))
}

/// Whether `t` is an `fp.to_ubv`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_to_ubv(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, |term| matches!(term.op(), Op::FpToUbv(_)))
}

/// Whether `t` is a conversion from signed bit-vector to float.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_from_sbv(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, |term| matches!(term.op(), Op::FpFromSbv(_)))
}

/// Whether `t` is a conversion from unsigned bit-vector to float.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_from_ubv(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, |term| matches!(term.op(), Op::FpFromUbv(_)))
}

/// Whether `t` is the encoding of a float.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_as_ieeebv(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpToBits)
}

/// Whether `t` is a float made from its encoding.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_from_ieeebv(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, |term| matches!(term.op(), Op::FpFromBits(_)))
}

/// Whether `t` is an `fp.isNaN`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_isnan(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpIsNan)
}

/// Whether `t` is an `fp.isInfinite`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_isinf(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpIsInfinite)
}

/// Whether `t` is an `fp.isZero`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_iszero(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpIsZero)
}

/// Whether `t` is an `fp.isSubnormal`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_issubnormal(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpIsSubnormal)
}

/// Whether `t` is an `fp.isNormal`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_isnormal(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpIsNormal)
}

/// Whether `t` is an `fp.isNegative`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_isneg(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpIsNegative)
}

/// Whether `t` is an `fp.isPositive`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_ispos(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::FpIsPositive)
}

/// The same as `msat_term_is_fp_to_sbv`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_fp_to_bv(e: msat_env, t: msat_term) -> c_int {
    msat_term_is_fp_to_sbv(e, t)
}
