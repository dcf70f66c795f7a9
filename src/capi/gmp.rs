//! Reads and writes GMP's numbers without linking GMP.
//!
//! The layout of `mpz_t` is part of GMP's ABI. Only its limb storage needs GMP itself: the caller will free
//! it through GMP's allocator, so it must come from there. `gmp_allocator.c` finds that allocator.

use std::ffi::{c_int, c_ulong, c_void};

use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;

use super::guard::null;
use crate::api::exact;
use crate::error::{Error, ErrorKind, Result};
use crate::num::Rational;

type Limb = c_ulong;

#[repr(C)]
pub struct Integer {
    /// In limbs. With 0, `limbs` points to storage that the number does not own.
    capacity: c_int,
    /// The number of limbs in use, negated for a negative number.
    size: c_int,
    limbs: *mut Limb,
}

#[repr(C)]
pub struct Ratio {
    numerator: Integer,
    denominator: Integer,
}

pub type mpz_t = *mut Integer;
pub type mpq_t = *mut Ratio;

unsafe extern "C" {
    fn infimum_gmp_resize(block: *mut c_void, old_size: usize, new_size: usize) -> *mut c_void;
}

impl Integer {
    fn get(&self) -> BigInt {
        let count = self.size.unsigned_abs() as usize;
        // SAFETY: a GMP integer has this many limbs, least significant first.
        let limbs = (0..count).map(|index| unsafe { self.limbs.add(index).read() });
        let magnitude = BigUint::from_bytes_le(&limbs.flat_map(Limb::to_le_bytes).collect::<Vec<_>>());
        BigInt::from_biguint(if self.size < 0 { Sign::Minus } else { Sign::Plus }, magnitude)
    }

    fn set(&mut self, value: &BigInt) -> Result<()> {
        const LIMB: usize = size_of::<Limb>();
        let too_large = || Error::new(ErrorKind::Limit, "GMP cannot hold the number");
        let count = value.bits().div_ceil(Limb::BITS.into()) as usize;
        let size = c_int::try_from(count).map_err(|_| too_large())?;
        if size > self.capacity {
            // SAFETY: the limbs came from GMP's allocator with this capacity, unless that is 0.
            let limbs =
                unsafe { infimum_gmp_resize(self.limbs.cast(), self.capacity as usize * LIMB, count * LIMB) };
            if limbs.is_null() {
                return Err(too_large());
            }
            (self.limbs, self.capacity) = (limbs.cast(), size);
        }
        let mut bytes = value.magnitude().to_bytes_le();
        bytes.resize(count * LIMB, 0);
        for (index, limb) in bytes.as_chunks().0.iter().enumerate() {
            // SAFETY: there is room for `count` limbs.
            unsafe { self.limbs.add(index).write(Limb::from_le_bytes(*limb)) };
        }
        self.size = if value.sign() == Sign::Minus { -size } else { size };
        Ok(())
    }
}

pub(super) unsafe fn read_integer(number: mpz_t) -> Result<BigInt> {
    Ok(unsafe { number.as_ref() }.ok_or_else(|| null("GMP integer"))?.get())
}

pub(super) unsafe fn read_ratio(number: mpq_t) -> Result<Rational> {
    let ratio = unsafe { number.as_ref() }.ok_or_else(|| null("GMP rational"))?;
    exact(&BigRational::new_raw(ratio.numerator.get(), ratio.denominator.get()))
}

pub(super) unsafe fn write_integer(number: mpz_t, value: &BigInt) -> Result<()> {
    unsafe { number.as_mut() }.ok_or_else(|| null("GMP integer"))?.set(value)
}

pub(super) unsafe fn write_ratio(number: mpq_t, value: &Rational) -> Result<()> {
    let ratio = unsafe { number.as_mut() }.ok_or_else(|| null("GMP rational"))?;
    ratio.numerator.set(&value.numer())?;
    ratio.denominator.set(&value.denom())
}
