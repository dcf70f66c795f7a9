//! Sorts. A store holds one copy of each, so two sorts are the same when their handles are.

use super::FloatFormat;
use super::handle::handle;

/// The structure of a sort.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SortKind {
    Bool,
    Int,
    Real,
    BitVec(u32),
    Array {
        index: Sort,
        element: Sort,
    },
    Uninterpreted {
        name: Box<[u8]>,
    },
    Enum {
        name: Box<[u8]>,
        values: Box<[Box<[u8]>]>,
    },
    /// Only for declaring functions: no term has such a sort.
    Function {
        params: Box<[Sort]>,
        result: Sort,
    },
    Float(FloatFormat),
    RoundingMode,
}

pub(super) struct SortData {
    pub(super) id: u32,
    /// The number that stands for this sort in the names of array operators.
    pub(super) label: u32,
    /// How many sort symbols it has when written out.
    pub(super) size: u32,
    /// The address of the store.
    pub(super) owner: usize,
    pub(super) kind: SortKind,
}

handle! {
    /// A sort of some [`Store`](super::Store).
    Sort => SortData
}

impl Sort {
    #[inline]
    pub(crate) fn kind(self) -> &'static SortKind {
        &self.data().kind
    }

    #[inline]
    pub(crate) fn is_bool(self) -> bool {
        matches!(self.kind(), SortKind::Bool)
    }

    #[inline]
    pub(crate) fn is_int(self) -> bool {
        matches!(self.kind(), SortKind::Int)
    }

    #[inline]
    pub(crate) fn is_real(self) -> bool {
        matches!(self.kind(), SortKind::Real)
    }

    #[inline]
    pub(crate) fn is_arithmetic(self) -> bool {
        matches!(self.kind(), SortKind::Int | SortKind::Real)
    }

    pub(crate) fn bv_width(self) -> Option<u32> {
        if let SortKind::BitVec(width) = *self.kind() { Some(width) } else { None }
    }

    /// The index and element sorts of an array sort.
    pub(crate) fn as_array(self) -> Option<(Sort, Sort)> {
        if let SortKind::Array { index, element } = *self.kind() { Some((index, element)) } else { None }
    }

    pub(crate) fn float_format(self) -> Option<FloatFormat> {
        if let SortKind::Float(format) = *self.kind() { Some(format) } else { None }
    }

    /// Whether a term of sort `actual` may stand where this sort is asked for.
    #[inline]
    pub(crate) fn accepts(self, actual: Sort) -> bool {
        self == actual || (self.is_real() && actual.is_int() && self.data().owner == actual.data().owner)
    }

    /// The number of values, if it fits in 64 bits. Uninterpreted and floating-point sorts count as infinite.
    pub(crate) fn cardinality(self) -> Option<u64> {
        match self.kind() {
            SortKind::Bool => Some(2),
            SortKind::BitVec(width) => 1u64.checked_shl(*width),
            SortKind::Enum { values, .. } => Some(values.len() as u64),
            SortKind::RoundingMode => Some(super::Rounding::ALL.len() as u64),
            SortKind::Array { index, element } => match element.cardinality()? {
                1 => Some(1),
                base => base.checked_pow(index.cardinality()?.try_into().ok()?),
            },
            _ => None,
        }
    }
}
