//! Reads numerals exactly.

use num_bigint::BigInt;

use super::Rational;

/// Larger exponents are refused: a few bytes would otherwise ask for gigabytes.
const MAX_EXPONENT: u32 = 100_000;

/// This many decimal digits always fit in an `i64`.
const WORD_DIGITS: usize = 18;

impl Rational {
    /// Reads `7`, `-7`, `3/4`, `3 / 4`, `0.5` or `1e-3`. Anything else, a zero denominator or an exponent
    /// beyond 100,000 gives `None`.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let Some(slash) = text.iter().position(|&byte| byte == b'/') else { return decimal(text) };
        let divisor = decimal(text[slash + 1..].trim_ascii_start()).filter(|divisor| !divisor.is_zero())?;
        Some(decimal(text[..slash].trim_ascii_end())? / divisor)
    }
}

fn decimal(text: &[u8]) -> Option<Rational> {
    let (negative, text) = match text {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    };
    let (whole, rest) = split_digits(text);
    let (fraction, rest) = rest.strip_prefix(b".").map_or((&[][..], rest), split_digits);
    let exponent: i32 = match rest {
        [] => 0,
        [b'e' | b'E', digits @ ..] => str::from_utf8(digits).ok()?.parse().ok()?,
        _ => return None,
    };
    let length = whole.len() + fraction.len();
    if length == 0 || exponent.unsigned_abs() > MAX_EXPONENT {
        return None;
    }
    let digits = if length <= WORD_DIGITS {
        let word = whole.iter().chain(fraction).fold(0, |word, digit| word * 10 + i64::from(digit - b'0'));
        Rational::from(word)
    } else {
        BigInt::parse_bytes(&[whole, fraction].concat(), 10)?.into()
    };
    let shift = i64::from(exponent) - fraction.len() as i64;
    let power = power_of_ten(u32::try_from(shift.unsigned_abs()).ok()?);
    let magnitude = if shift < 0 { digits / power } else { digits * power };
    Some(if negative { -magnitude } else { magnitude })
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len()))
}

fn power_of_ten(exponent: u32) -> Rational {
    10i64.checked_pow(exponent).map_or_else(|| BigInt::from(10).pow(exponent).into(), Rational::from)
}
