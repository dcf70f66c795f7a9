//! Operators. Each has a fixed number of arguments; indices that are not terms sit in the variant.

use super::Symbol;

/// The widths of a floating-point sort. The mantissa leaves out the hidden bit: single precision is 8 and 23.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FloatFormat {
    pub(crate) exponent: u32,
    pub(crate) mantissa: u32,
}

impl FloatFormat {
    /// The width of the IEEE 754 bit pattern.
    pub(crate) fn width(self) -> u32 {
        1 + self.exponent + self.mantissa
    }
}

/// An IEEE 754 rounding mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rounding {
    NearestEven,
    TowardZero,
    TowardPositive,
    TowardNegative,
    NearestAway,
}

impl Rounding {
    /// Every mode, at the index of its discriminant.
    pub(crate) const ALL: [Self; 5] =
        [Self::NearestEven, Self::TowardZero, Self::TowardPositive, Self::TowardNegative, Self::NearestAway];
}

/// The operator at the root of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    True,
    False,
    Not,
    And,
    Or,
    Iff,
    /// Equality on any sort but Bool.
    Eq,
    /// If-then-else on any sort but Bool.
    Ite,
    /// A declared function; a constant or a bindable variable when there are no arguments.
    Apply(Symbol),
    /// The value of an enumerated sort at this position.
    EnumValue(u32),

    /// An Int or Real numeral; see `Term::as_number`.
    Number,
    Leq,
    Plus,
    /// A numeral factor, if there is one, is argument 0.
    Times,
    /// Real division. The divisor is never a numeral.
    Divide,
    Floor,
    /// Argument 0 is a multiple of `Term::modulus`; argument 1 is always the numeral 0.
    ModCongruence,
    Pi,
    Exp,
    Sin,
    Log,
    Pow,
    Asin,

    Read,
    /// Arguments: array, index, element.
    Write,
    ConstArray,

    /// A bit-vector literal; `Term::as_number` gives its unsigned value.
    BvNumber,
    /// Argument 0 gives the high bits.
    BvConcat,
    BvExtract {
        high: u32,
        low: u32,
    },
    BvNot,
    BvAnd,
    BvOr,
    BvXor,
    BvUlt,
    BvSlt,
    BvUle,
    BvSle,
    BvComp,
    BvNeg,
    BvAdd,
    BvSub,
    BvMul,
    BvUdiv,
    BvSdiv,
    BvUrem,
    BvSrem,
    BvShl,
    BvLshr,
    BvAshr,
    BvRotateLeft(u32),
    BvRotateRight(u32),
    /// Widens by this many bits.
    BvZeroExtend(u32),
    BvSignExtend(u32),
    IntFromUbv,
    IntFromSbv,
    /// Reduces an integer to this width.
    IntToBv(u32),

    /// A floating-point literal; `Term::as_number` gives its bit pattern.
    FpNumber,
    FpRounding(Rounding),
    FpEq,
    FpLt,
    FpLe,
    FpNeg,
    FpAbs,
    FpMin,
    FpMax,
    /// This operator and those down to `FpToUbv` take a rounding mode as argument 0.
    FpAdd,
    FpSub,
    FpMul,
    FpDiv,
    FpSqrt,
    FpRoundToInt,
    FpCast(FloatFormat),
    FpFromSbv(FloatFormat),
    FpFromUbv(FloatFormat),
    FpToSbv(u32),
    FpToUbv(u32),
    FpToBits,
    FpFromBits(FloatFormat),
    FpIsNan,
    FpIsInfinite,
    FpIsZero,
    FpIsSubnormal,
    FpIsNormal,
    FpIsNegative,
    FpIsPositive,

    /// Arguments: variable, body.
    Forall,
    Exists,
}

impl Op {
    /// The number of arguments.
    pub(crate) fn arity(self) -> usize {
        use Op::*;
        match self {
            Apply(symbol) => symbol.params().len(),
            True | False | EnumValue(_) | Number | Pi | BvNumber | FpNumber | FpRounding(_) => 0,
            Not | Floor | Exp | Sin | Log | Asin | ConstArray => 1,
            BvExtract { .. } | BvNot | BvNeg | BvRotateLeft(_) | BvRotateRight(_) => 1,
            BvZeroExtend(_) | BvSignExtend(_) | IntFromUbv | IntFromSbv | IntToBv(_) => 1,
            FpNeg | FpAbs | FpToBits | FpFromBits(_) | FpIsNan | FpIsInfinite | FpIsZero => 1,
            FpIsSubnormal | FpIsNormal | FpIsNegative | FpIsPositive => 1,
            And | Or | Iff | Eq | Leq | Plus | Times | Divide | ModCongruence | Pow | Read => 2,
            BvConcat | BvAnd | BvOr | BvXor | BvUlt | BvSlt | BvUle | BvSle | BvComp | BvAdd | BvSub => 2,
            BvMul | BvUdiv | BvSdiv | BvUrem | BvSrem | BvShl | BvLshr | BvAshr => 2,
            FpEq | FpLt | FpLe | FpMin | FpMax | FpSqrt | FpRoundToInt | FpCast(_) | FpFromSbv(_) => 2,
            FpFromUbv(_) | FpToSbv(_) | FpToUbv(_) | Forall | Exists => 2,
            Ite | Write | FpAdd | FpSub | FpMul | FpDiv => 3,
        }
    }

    /// Whether the two orders of the arguments give the same term.
    pub(super) fn is_commutative(self) -> bool {
        use Op::*;
        matches!(self, And | Or | Iff | Eq | Plus | Times | BvAnd | BvOr | BvXor | BvComp | BvAdd | BvMul)
    }

    /// Whether this is an operator on bit-vectors, a conversion to or from Int included.
    pub(crate) fn is_bit_vector(self) -> bool {
        use Op::*;
        matches!(self, BvNumber | BvConcat | BvExtract { .. } | BvNot | BvAnd | BvOr | BvXor)
            || matches!(self, BvUlt | BvSlt | BvUle | BvSle | BvComp | BvNeg | BvAdd | BvSub | BvMul)
            || matches!(self, BvUdiv | BvSdiv | BvUrem | BvSrem | BvShl | BvLshr | BvAshr)
            || matches!(self, BvRotateLeft(_) | BvRotateRight(_) | BvZeroExtend(_) | BvSignExtend(_))
            || matches!(self, IntFromUbv | IntFromSbv | IntToBv(_))
    }

    /// The operator's SMT-LIB name, without indices. Symbols and literals have a description instead.
    pub(crate) fn name(self) -> &'static str {
        use Op::*;
        match self {
            True => "true",
            False => "false",
            Not => "not",
            And => "and",
            Or => "or",
            Iff | Eq => "=",
            Ite => "ite",
            Apply(_) => "function application",
            EnumValue(_) => "enumeration value",
            Number | BvNumber | FpNumber => "numeral",
            Leq => "<=",
            Plus => "+",
            Times => "*",
            Divide => "/",
            Floor => "to_int",
            ModCongruence => "divisible",
            Pi => "real.pi",
            Exp => "exp",
            Sin => "sin",
            Log => "log",
            Pow => "pow",
            Asin => "arcsin",
            Read => "select",
            Write => "store",
            ConstArray => "const",
            BvConcat => "concat",
            BvExtract { .. } => "extract",
            BvNot => "bvnot",
            BvAnd => "bvand",
            BvOr => "bvor",
            BvXor => "bvxor",
            BvUlt => "bvult",
            BvSlt => "bvslt",
            BvUle => "bvule",
            BvSle => "bvsle",
            BvComp => "bvcomp",
            BvNeg => "bvneg",
            BvAdd => "bvadd",
            BvSub => "bvsub",
            BvMul => "bvmul",
            BvUdiv => "bvudiv",
            BvSdiv => "bvsdiv",
            BvUrem => "bvurem",
            BvSrem => "bvsrem",
            BvShl => "bvshl",
            BvLshr => "bvlshr",
            BvAshr => "bvashr",
            BvRotateLeft(_) => "rotate_left",
            BvRotateRight(_) => "rotate_right",
            BvZeroExtend(_) => "zero_extend",
            BvSignExtend(_) => "sign_extend",
            IntFromUbv => "ubv_to_int",
            IntFromSbv => "sbv_to_int",
            IntToBv(_) => "int_to_bv",
            FpRounding(Rounding::NearestEven) => "RNE",
            FpRounding(Rounding::TowardZero) => "RTZ",
            FpRounding(Rounding::TowardPositive) => "RTP",
            FpRounding(Rounding::TowardNegative) => "RTN",
            FpRounding(Rounding::NearestAway) => "RNA",
            FpEq => "fp.eq",
            FpLt => "fp.lt",
            FpLe => "fp.leq",
            FpNeg => "fp.neg",
            FpAbs => "fp.abs",
            FpMin => "fp.min",
            FpMax => "fp.max",
            FpAdd => "fp.add",
            FpSub => "fp.sub",
            FpMul => "fp.mul",
            FpDiv => "fp.div",
            FpSqrt => "fp.sqrt",
            FpRoundToInt => "fp.roundToIntegral",
            FpCast(_) | FpFromSbv(_) | FpFromBits(_) => "to_fp",
            FpFromUbv(_) => "to_fp_unsigned",
            FpToSbv(_) => "fp.to_sbv",
            FpToUbv(_) => "fp.to_ubv",
            FpToBits => "fp.to_ieee_bv",
            FpIsNan => "fp.isNaN",
            FpIsInfinite => "fp.isInfinite",
            FpIsZero => "fp.isZero",
            FpIsSubnormal => "fp.isSubnormal",
            FpIsNormal => "fp.isNormal",
            FpIsNegative => "fp.isNegative",
            FpIsPositive => "fp.isPositive",
            Forall => "forall",
            Exists => "exists",
        }
    }
}
