//! Recognizes bit-vector terms.

use std::ffi::c_int;

use super::{msat_env, msat_term};
use crate::capi::memory::write_optional;
use crate::term::Op;

/// Whether the root of `t` is the operator that `op` makes from some index, which then goes to `out`.
unsafe fn has_index(e: msat_env, t: msat_term, op: fn(u32) -> Op, out: *mut usize) -> c_int {
    use Op::{BvRotateLeft, BvRotateRight, BvSignExtend, BvZeroExtend};
    e.term_is(t, |term| match term.op() {
        BvZeroExtend(index) | BvSignExtend(index) | BvRotateLeft(index) | BvRotateRight(index)
            if term.op() == op(index) =>
        {
            unsafe { write_optional(out, index as usize) };
            true
        }
        _ => false,
    })
}

/// Whether `t` is an `extract`. If so, its bounds go to the outputs that are not NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_term_is_bv_extract(
    e: msat_env,
    t: msat_term,
    out_msb: *mut usize,
    out_lsb: *mut usize,
) -> c_int {
    e.term_is(t, |term| {
        let Op::BvExtract { high, low } = term.op() else { return false };
        unsafe { write_optional(out_msb, high as usize) };
        unsafe { write_optional(out_lsb, low as usize) };
        true
    })
}

/// Whether `t` is a `zero_extend`. If so, the amount goes to `out_amount`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_term_is_bv_zext(e: msat_env, t: msat_term, out_amount: *mut usize) -> c_int {
    unsafe { has_index(e, t, Op::BvZeroExtend, out_amount) }
}

/// Whether `t` is a `sign_extend`. If so, the amount goes to `out_amount`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_term_is_bv_sext(e: msat_env, t: msat_term, out_amount: *mut usize) -> c_int {
    unsafe { has_index(e, t, Op::BvSignExtend, out_amount) }
}

/// Whether `t` is a `rotate_left`. If so, the amount goes to `out_amount`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_term_is_bv_rol(e: msat_env, t: msat_term, out_amount: *mut usize) -> c_int {
    unsafe { has_index(e, t, Op::BvRotateLeft, out_amount) }
}

/// Whether `t` is a `rotate_right`. If so, the amount goes to `out_amount`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_term_is_bv_ror(e: msat_env, t: msat_term, out_amount: *mut usize) -> c_int {
    unsafe { has_index(e, t, Op::BvRotateRight, out_amount) }
}

/// Whether `t` is a `concat`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_concat(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvConcat)
}

/// Whether `t` is a `bvnot`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_not(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvNot)
}

/// Whether `t` is a `bvand`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_and(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvAnd)
}

/// Whether `t` is a `bvor`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_or(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvOr)
}

/// Whether `t` is a `bvxor`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_xor(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvXor)
}

/// Whether `t` is a `bvshl`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_lshl(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvShl)
}

/// Whether `t` is a `bvlshr`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_lshr(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvLshr)
}

/// Whether `t` is a `bvashr`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_ashr(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvAshr)
}

/// Whether `t` is a `bvneg`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_neg(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvNeg)
}

/// Whether `t` is a `bvadd`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_plus(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvAdd)
}

/// Whether `t` is a `bvsub`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_minus(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvSub)
}

/// Whether `t` is a `bvmul`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_times(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvMul)
}

/// Whether `t` is a `bvudiv`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_udiv(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvUdiv)
}

/// Whether `t` is a `bvurem`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_urem(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvUrem)
}

/// Whether `t` is a `bvsdiv`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_sdiv(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvSdiv)
}

/// Whether `t` is a `bvsrem`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_srem(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvSrem)
}

/// Whether `t` is a `bvult`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_ult(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvUlt)
}

/// Whether `t` is a `bvule`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_uleq(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvUle)
}

/// Whether `t` is a `bvslt`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_slt(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvSlt)
}

/// Whether `t` is a `bvsle`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_sleq(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvSle)
}

/// Whether `t` is a `bvcomp`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_bv_comp(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::BvComp)
}

/// Whether `t` is a conversion from Int to bit-vector.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_int_to_bv(e: msat_env, t: msat_term) -> c_int {
    e.term_is(t, |term| matches!(term.op(), Op::IntToBv(_)))
}

/// Whether `t` is the unsigned value of a bit-vector.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_int_from_ubv(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::IntFromUbv)
}

/// Whether `t` is the signed value of a bit-vector.
#[unsafe(no_mangle)]
pub extern "C" fn msat_term_is_int_from_sbv(e: msat_env, t: msat_term) -> c_int {
    e.root_is(t, Op::IntFromSbv)
}
