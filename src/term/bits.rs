//! What the bit-vector operators compute, for both folding and evaluation. Division by zero follows SMT-LIB.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Op, Sort, Value};
use crate::num::Rational;

/// The number with `width` one bits.
pub(super) fn ones(width: u32) -> BigUint {
    (BigUint::one() << width) - 1u8
}

fn signed(bits: &BigUint, width: u32) -> BigInt {
    let value = BigInt::from(bits.clone());
    if bits.bit(u64::from(width - 1)) { value - (BigInt::one() << width) } else { value }
}

/// The two's complement pattern of `value`, cut to `width` bits.
fn wrap(value: BigInt, width: u32) -> BigUint {
    (value & BigInt::from(ones(width))).into_parts().1
}

fn rotate_left(bits: &BigUint, amount: u32, width: u32) -> BigUint {
    ((bits << amount) | (bits >> (width - amount))) & ones(width)
}

/// Applies a bit-vector operator to values of the sorts `params`.
pub(super) fn evaluate(op: Op, params: &[Sort], args: &[Value]) -> Value {
    let width = |position: usize| params[position].bv_width().expect("the builder checked the sorts");
    match (op, args) {
        (Op::IntToBv(width), [Value::Number(value)]) => Value::BitVec(wrap(value.numer(), width)),
        (Op::BvConcat, [Value::BitVec(high), Value::BitVec(low)]) => Value::BitVec((high << width(1)) | low),
        (_, [Value::BitVec(a)]) => unary(op, a, width(0)),
        (_, [Value::BitVec(a), Value::BitVec(b)]) => binary(op, a, b, width(0)),
        _ => unreachable!("ill-sorted values under {op:?}"),
    }
}

fn unary(op: Op, a: &BigUint, width: u32) -> Value {
    Value::BitVec(match op {
        Op::IntFromUbv => return Value::Number(Rational::from(BigInt::from(a.clone()))),
        Op::IntFromSbv => return Value::Number(Rational::from(signed(a, width))),
        Op::BvExtract { high, low } => (a >> low) & ones(high - low + 1),
        Op::BvNot => a ^ ones(width),
        Op::BvNeg => wrap(-signed(a, width), width),
        Op::BvRotateLeft(amount) => rotate_left(a, amount % width, width),
        Op::BvRotateRight(amount) => rotate_left(a, width - amount % width, width),
        Op::BvZeroExtend(_) => a.clone(),
        Op::BvSignExtend(extra) => wrap(signed(a, width), width + extra),
        _ => unreachable!("{op:?} is not a unary bit-vector operator"),
    })
}

fn binary(op: Op, a: &BigUint, b: &BigUint, width: u32) -> Value {
    let shift = || b.to_u32().map_or(width, |amount| amount.min(width));
    Value::BitVec(match op {
        Op::BvUlt => return Value::Bool(a < b),
        Op::BvUle => return Value::Bool(a <= b),
        Op::BvSlt => return Value::Bool(signed(a, width) < signed(b, width)),
        Op::BvSle => return Value::Bool(signed(a, width) <= signed(b, width)),
        Op::BvComp => BigUint::from(a == b),
        Op::BvAnd => a & b,
        Op::BvOr => a | b,
        Op::BvXor => a ^ b,
        Op::BvAdd => (a + b) & ones(width),
        Op::BvSub => wrap(signed(a, width) - signed(b, width), width),
        Op::BvMul => (a * b) & ones(width),
        Op::BvSdiv if b.is_zero() && signed(a, width).is_negative() => BigUint::one(),
        Op::BvUdiv | Op::BvSdiv if b.is_zero() => ones(width),
        Op::BvUrem | Op::BvSrem if b.is_zero() => a.clone(),
        Op::BvUdiv => a / b,
        Op::BvUrem => a % b,
        Op::BvSdiv => wrap(signed(a, width) / signed(b, width), width),
        Op::BvSrem => wrap(signed(a, width) % signed(b, width), width),
        Op::BvShl => (a << shift()) & ones(width),
        Op::BvLshr => a >> shift(),
        Op::BvAshr => wrap(signed(a, width) >> shift(), width),
        _ => unreachable!("{op:?} is not a binary bit-vector operator"),
    })
}
