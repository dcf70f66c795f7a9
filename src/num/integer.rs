//! Integers of any size, for the rows of the tableau.
//!
//! Invariant: a value is `Small` exactly when its magnitude fits in 63 bits. So equal values have
//! equal representations, and negation never overflows.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg};

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::gcd::{gcd_big, gcd_word};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Integer(pub(super) Repr);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Repr {
    Small(i64),
    Big(Box<BigInt>),
}

use Repr::{Big, Small};

impl Integer {
    pub const ZERO: Self = Self(Small(0));
    pub const ONE: Self = Self(Small(1));

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(n) => *n < 0,
            Big(n) => n.is_negative(),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn to_big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Small(n) => Cow::Owned((*n).into()),
            Big(n) => Cow::Borrowed(n),
        }
    }

    /// Never negative.
    #[inline]
    pub fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => Self(Small(gcd_word(a.unsigned_abs(), b.unsigned_abs()) as i64)),
            _ => BigInt::from(gcd_big(self.to_big().magnitude(), other.to_big().magnitude())).into(),
        }
    }

    pub fn lcm(&self, other: &Self) -> Self {
        (&self.divide_exactly(&self.gcd(other)) * other).abs()
    }

    /// The quotient by a divisor of `self`.
    #[inline]
    pub fn divide_exactly(&self, divisor: &Self) -> Self {
        match (&self.0, &divisor.0) {
            (_, Small(1)) => self.clone(),
            (Small(a), Small(b)) => Self(Small(a / b)),
            (Big(a), Small(b)) => (&**a / *b).into(),
            _ => (&*self.to_big() / &*divisor.to_big()).into(),
        }
    }

    /// `self += a * b`.
    #[inline]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        *self = match (&self.0, &a.0, &b.0) {
            (Small(sum), Small(a), Small(b)) => (i128::from(*sum) + i128::from(*a) * i128::from(*b)).into(),
            _ => &*self + &(a * b),
        };
    }
}

impl From<i64> for Integer {
    #[inline]
    fn from(value: i64) -> Self {
        i128::from(value).into()
    }
}

impl From<i128> for Integer {
    #[inline]
    fn from(value: i128) -> Self {
        #[cold]
        fn boxed(value: i128) -> Integer {
            Integer(Big(Box::new(value.into())))
        }
        match i64::try_from(value) {
            Ok(word) if word != i64::MIN => Self(Small(word)),
            _ => boxed(value),
        }
    }
}

impl From<BigInt> for Integer {
    fn from(value: BigInt) -> Self {
        match value.to_i64() {
            Some(word) if word != i64::MIN => Self(Small(word)),
            _ => Self(Big(Box::new(value))),
        }
    }
}

impl Add for &Integer {
    type Output = Integer;

    #[inline]
    fn add(self, other: Self) -> Integer {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => (i128::from(*a) + i128::from(*b)).into(),
            (Small(a), Big(b)) | (Big(b), Small(a)) => (&**b + *a).into(),
            (Big(a), Big(b)) => (&**a + &**b).into(),
        }
    }
}

impl Mul for &Integer {
    type Output = Integer;

    #[inline]
    fn mul(self, other: Self) -> Integer {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => (i128::from(*a) * i128::from(*b)).into(),
            (Small(a), Big(b)) | (Big(b), Small(a)) => (&**b * *a).into(),
            (Big(a), Big(b)) => (&**a * &**b).into(),
        }
    }
}

impl Neg for &Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        Integer(match &self.0 {
            Small(n) => Small(-n),
            Big(n) => Big(Box::new(-&**n)),
        })
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
