//! Builds bit-vector terms.

use std::ffi::{c_char, c_int};

use super::{msat_env, msat_term};
use crate::capi::memory::{digits, invalid, narrow};
use crate::term::Op;

fn rotate(e: msat_env, op: fn(u32) -> Op, amount: usize, t: msat_term) -> msat_term {
    e.build(|env| {
        let term = t.get()?;
        let width = env.store().expect_bv(op(0).name(), term)?;
        let amount = u32::try_from(amount).unwrap_or_else(|_| narrow(amount % width as usize));
        env.store().apply(op(amount), &[term])
    })
}

/// The literal written by `num_rep`, without sign or prefix, in base 2, 10 or 16. It must fit `width`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_make_bv_number(
    e: msat_env,
    num_rep: *const c_char,
    width: usize,
    base: usize,
) -> msat_term {
    e.build(|env| env.store().bv_number(unsafe { digits(num_rep, narrow(base)) }?, narrow(width)))
}

/// The literal with this unsigned value, which must fit `width`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_int_number(e: msat_env, value: c_int, width: usize) -> msat_term {
    e.build(|env| {
        let value = value.try_into().map_err(|_| invalid("the value of a bit-vector cannot be negative"))?;
        env.store().bv_number(value, narrow(width))
    })
}

/// The bits of `t1`, followed at the low end by those of `t2`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_concat(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvConcat, &[t1, t2])
}

/// Bits `msb` to `lsb` of `t`, inclusive. Bit 0 is the lowest.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_extract(e: msat_env, msb: usize, lsb: usize, t: msat_term) -> msat_term {
    e.apply(Op::BvExtract { high: narrow(msb), low: narrow(lsb) }, &[t])
}

/// `t` with `amount` more bits, and the same unsigned value.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_zext(e: msat_env, amount: usize, t: msat_term) -> msat_term {
    e.apply(Op::BvZeroExtend(narrow(amount)), &[t])
}

/// `t` with `amount` more bits, and the same signed value.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_sext(e: msat_env, amount: usize, t: msat_term) -> msat_term {
    e.apply(Op::BvSignExtend(narrow(amount)), &[t])
}

/// Bitwise complement.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_not(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::BvNot, &[t])
}

/// Bitwise and. This and the binary operators below need operands of one width.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_and(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvAnd, &[t1, t2])
}

/// Bitwise or.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_or(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvOr, &[t1, t2])
}

/// Bitwise exclusive or.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_xor(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvXor, &[t1, t2])
}

/// `t1` shifted left by `t2`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_lshl(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvShl, &[t1, t2])
}

/// `t1` shifted right by `t2`, filled with zeros.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_lshr(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvLshr, &[t1, t2])
}

/// `t1` shifted right by `t2`, filled with its sign.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_ashr(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvAshr, &[t1, t2])
}

/// Two's complement negation.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_neg(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::BvNeg, &[t])
}

/// Wrapping sum.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_plus(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvAdd, &[t1, t2])
}

/// Wrapping difference.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_minus(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvSub, &[t1, t2])
}

/// Wrapping product.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_times(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvMul, &[t1, t2])
}

/// Unsigned quotient. Division by zero is as SMT-LIB defines it.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_udiv(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvUdiv, &[t1, t2])
}

/// Unsigned remainder.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_urem(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvUrem, &[t1, t2])
}

/// Signed quotient, rounded towards zero.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_sdiv(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvSdiv, &[t1, t2])
}

/// Signed remainder, with the sign of `t1`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_srem(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvSrem, &[t1, t2])
}

/// Unsigned `t1 < t2`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_ult(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvUlt, &[t1, t2])
}

/// Unsigned `t1 <= t2`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_uleq(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvUle, &[t1, t2])
}

/// Signed `t1 < t2`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_slt(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvSlt, &[t1, t2])
}

/// Signed `t1 <= t2`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_sleq(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvSle, &[t1, t2])
}

/// One bit, set where `t1` equals `t2`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_comp(e: msat_env, t1: msat_term, t2: msat_term) -> msat_term {
    e.apply(Op::BvComp, &[t1, t2])
}

/// The low `width` bits of the Int `t`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_int_to_bv(e: msat_env, width: usize, t: msat_term) -> msat_term {
    e.apply(Op::IntToBv(narrow(width)), &[t])
}

/// The unsigned value of `t` as an Int.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_int_from_ubv(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::IntFromUbv, &[t])
}

/// The signed value of `t` as an Int.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_int_from_sbv(e: msat_env, t: msat_term) -> msat_term {
    e.apply(Op::IntFromSbv, &[t])
}

/// `t` rotated left by `amount` bits.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_rol(e: msat_env, amount: usize, t: msat_term) -> msat_term {
    rotate(e, Op::BvRotateLeft, amount, t)
}

/// `t` rotated right by `amount` bits.
#[unsafe(no_mangle)]
pub extern "C" fn msat_make_bv_ror(e: msat_env, amount: usize, t: msat_term) -> msat_term {
    rotate(e, Op::BvRotateRight, amount, t)
}
