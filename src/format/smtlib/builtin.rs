//! The names that the reader knows without a declaration, whatever the logic.

use crate::term::{FloatFormat, Op, Rounding, Sort};

/// A reserved word that starts a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    Let,
    Forall,
    Exists,
    Annotate,
    Indexed,
    As,
}

/// How a built-in name turns its arguments into a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Builtin {
    Syntax(Syntax),
    /// The operator itself, with its own number of arguments.
    Plain(Op),
    /// A binary operator, nested to the left.
    Fold(Op),
    /// A relation between each argument and the next, perhaps with its sides swapped, perhaps negated.
    Chain {
        op: Op,
        swap: bool,
        negate: bool,
    },
    /// The complement of a bit-wise operator.
    Complement(Op),
    Implies,
    Xor,
    Distinct,
    Minus,
    Div,
    Mod,
    Abs,
    ToReal,
    IsInt,
    BvSmod,
    FloatFromFields,
    /// Valid SMT-LIB that has no term in MathSAT's interface.
    Unsupported,

    // The rest are indexed or qualified. Indices that are numbers of any size come as leading arguments.
    Repeat(u32),
    Divisible,
    ToFloat(FloatFormat),
    ConstArray(Sort),
    /// Compares a weighted count of true arguments with a bound; with `weights` 0, each counts once.
    Count {
        op: Op,
        swap: bool,
        weights: u32,
    },
}

impl Builtin {
    /// Whether it belongs to the language or the Core theory. Any other name may be declared anew, since a logic
    /// without its theory leaves it free.
    pub(super) fn is_core(self) -> bool {
        matches!(self, Self::Syntax(_) | Self::Xor | Self::Distinct)
            || matches!(self, Self::Plain(Op::True | Op::False | Op::Not) | Self::Fold(Op::And | Op::Or))
            || matches!(self, Self::Chain { op: Op::Eq, .. })
    }

    pub(super) fn named(name: &[u8]) -> Option<Self> {
        use Builtin::{Complement, Fold, Plain};
        let chain = |op: Op, swap: bool| Self::Chain { op, swap, negate: false };
        Some(match name {
            b"let" => Self::Syntax(Syntax::Let),
            b"forall" => Self::Syntax(Syntax::Forall),
            b"exists" => Self::Syntax(Syntax::Exists),
            b"!" => Self::Syntax(Syntax::Annotate),
            b"_" => Self::Syntax(Syntax::Indexed),
            b"as" => Self::Syntax(Syntax::As),

            b"true" => Plain(Op::True),
            b"false" => Plain(Op::False),
            b"not" => Plain(Op::Not),
            b"and" => Fold(Op::And),
            b"or" => Fold(Op::Or),
            b"=>" | b"implies" => Self::Implies,
            b"xor" => Self::Xor,
            b"=" => chain(Op::Eq, false),
            b"iff" => chain(Op::Iff, false),
            b"distinct" => Self::Distinct,
            b"ite" | b"if" => Plain(Op::Ite),

            b"+" => Fold(Op::Plus),
            b"-" => Self::Minus,
            b"*" => Fold(Op::Times),
            b"/" => Fold(Op::Divide),
            b"<=" => chain(Op::Leq, false),
            b">=" => chain(Op::Leq, true),
            b"<" => Self::Chain { op: Op::Leq, swap: true, negate: true },
            b">" => Self::Chain { op: Op::Leq, swap: false, negate: true },
            b"div" => Self::Div,
            b"mod" => Self::Mod,
            b"abs" => Self::Abs,
            b"to_real" => Self::ToReal,
            b"to_int" => Plain(Op::Floor),
            b"is_int" => Self::IsInt,
            b"real.pi" => Plain(Op::Pi),
            b"exp" => Plain(Op::Exp),
            b"sin" => Plain(Op::Sin),
            b"log" => Plain(Op::Log),
            b"pow" | b"^" => Plain(Op::Pow),
            b"arcsin" | b"asin" => Plain(Op::Asin),

            b"select" => Plain(Op::Read),
            b"store" => Plain(Op::Write),

            b"concat" => Fold(Op::BvConcat),
            b"bvnot" => Plain(Op::BvNot),
            b"bvand" => Fold(Op::BvAnd),
            b"bvor" => Fold(Op::BvOr),
            b"bvxor" => Fold(Op::BvXor),
            b"bvnand" => Complement(Op::BvAnd),
            b"bvnor" => Complement(Op::BvOr),
            b"bvxnor" => Complement(Op::BvXor),
            b"bvcomp" => Plain(Op::BvComp),
            b"bvneg" => Plain(Op::BvNeg),
            b"bvadd" => Fold(Op::BvAdd),
            b"bvsub" => Fold(Op::BvSub),
            b"bvmul" => Fold(Op::BvMul),
            b"bvudiv" => Plain(Op::BvUdiv),
            b"bvsdiv" => Plain(Op::BvSdiv),
            b"bvurem" => Plain(Op::BvUrem),
            b"bvsrem" => Plain(Op::BvSrem),
            b"bvsmod" => Self::BvSmod,
            b"bvshl" => Plain(Op::BvShl),
            b"bvlshr" => Plain(Op::BvLshr),
            b"bvashr" => Plain(Op::BvAshr),
            b"bvult" => Plain(Op::BvUlt),
            b"bvule" => Plain(Op::BvUle),
            b"bvslt" => Plain(Op::BvSlt),
            b"bvsle" => Plain(Op::BvSle),
            b"bvugt" => chain(Op::BvUlt, true),
            b"bvuge" => chain(Op::BvUle, true),
            b"bvsgt" => chain(Op::BvSlt, true),
            b"bvsge" => chain(Op::BvSle, true),
            b"ubv_to_int" | b"bv2nat" | b"bv2int" => Plain(Op::IntFromUbv),
            b"sbv_to_int" => Plain(Op::IntFromSbv),

            b"RNE" | b"roundNearestTiesToEven" => Plain(Op::FpRounding(Rounding::NearestEven)),
            b"RNA" | b"roundNearestTiesToAway" => Plain(Op::FpRounding(Rounding::NearestAway)),
            b"RTP" | b"roundTowardPositive" => Plain(Op::FpRounding(Rounding::TowardPositive)),
            b"RTN" | b"roundTowardNegative" => Plain(Op::FpRounding(Rounding::TowardNegative)),
            b"RTZ" | b"roundTowardZero" => Plain(Op::FpRounding(Rounding::TowardZero)),
            b"fp" => Self::FloatFromFields,
            b"fp.eq" => chain(Op::FpEq, false),
            b"fp.lt" => chain(Op::FpLt, false),
            b"fp.leq" => chain(Op::FpLe, false),
            b"fp.gt" => chain(Op::FpLt, true),
            b"fp.geq" => chain(Op::FpLe, true),
            b"fp.neg" => Plain(Op::FpNeg),
            b"fp.abs" => Plain(Op::FpAbs),
            b"fp.min" => Plain(Op::FpMin),
            b"fp.max" => Plain(Op::FpMax),
            b"fp.add" => Plain(Op::FpAdd),
            b"fp.sub" => Plain(Op::FpSub),
            b"fp.mul" => Plain(Op::FpMul),
            b"fp.div" => Plain(Op::FpDiv),
            b"fp.sqrt" => Plain(Op::FpSqrt),
            b"fp.roundToIntegral" => Plain(Op::FpRoundToInt),
            b"fp.to_ieee_bv" | b"fp.as_ieee_bv" => Plain(Op::FpToBits),
            b"fp.isNaN" => Plain(Op::FpIsNan),
            b"fp.isInfinite" => Plain(Op::FpIsInfinite),
            b"fp.isZero" => Plain(Op::FpIsZero),
            b"fp.isSubnormal" => Plain(Op::FpIsSubnormal),
            b"fp.isNormal" => Plain(Op::FpIsNormal),
            b"fp.isNegative" => Plain(Op::FpIsNegative),
            b"fp.isPositive" => Plain(Op::FpIsPositive),

            b"fp.fma" | b"fp.rem" | b"fp.to_real" | b"match" | b"lambda" => Self::Unsupported,
            _ => return None,
        })
    }
}

/// Whether a user's symbol or sort of this name must be written between bars to tell it from a built-in one.
pub(super) fn is_reserved(name: &[u8]) -> bool {
    Builtin::named(name).is_some()
        || matches!(name, b"Bool" | b"Int" | b"Real" | b"Array" | b"RoundingMode" | b"par")
        || matches!(name, b"Float16" | b"Float32" | b"Float64" | b"Float128")
}

/// Whether SMT-LIB reserves the word as the name of a command. No term or sort can be mistaken for one.
pub(super) fn is_command(name: &[u8]) -> bool {
    matches!(name, b"assert" | b"check-sat" | b"check-sat-assuming" | b"echo" | b"exit" | b"pop" | b"push")
        || matches!(name, b"reset" | b"reset-assertions" | b"set-info" | b"set-logic" | b"set-option")
        || matches!(
            name.strip_prefix(b"declare-"),
            Some(b"const" | b"datatype" | b"datatypes" | b"fun" | b"sort")
        )
        || matches!(
            name.strip_prefix(b"define-"),
            Some(b"const" | b"fun" | b"fun-rec" | b"funs-rec" | b"sort")
        )
        || name.strip_prefix(b"get-").is_some_and(|what| {
            matches!(what, b"assertions" | b"assignment" | b"info" | b"model" | b"option" | b"proof")
                || matches!(what, b"unsat-assumptions" | b"unsat-core" | b"value")
        })
}
