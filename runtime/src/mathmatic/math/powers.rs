//! Powers and roots.

use rust_decimal::Decimal;

use super::exponential::{logarithm, raise};
use super::wide::{self, narrow};
use super::{binary, unary};
use crate::flow::{Cause, Checked, Subscript, Value};
use crate::machine::univac2::Real;
use crate::machine::univac2::floating::{DIVISION_BY_ZERO, Number};

/// Powers up to this are multiplied out, so that exact results are rounded rightly.
const MULTIPLIED: u64 = 1000;

const NEGATIVE_BASE: Cause =
    Cause::Numbered(5, "a fractional power needs the logarithm of a negative number");
const EVEN_ROOT: Cause = Cause::Numbered(6, "an even root of a negative number");
const SQUARE_ROOT: Cause = Cause::Numbered(7, "the square root of a negative number");
const FRACTIONAL_INTPOW: Cause = Cause::Fault("the exponent of INTPOW is not a whole number");
const IMPROPER_ROOT: Cause = Cause::Fault("the order of a ROOT is not a positive whole number");

/// `x` with the whole exponent `n`.
#[inline]
pub fn power(x: impl Value<Stored = Real>, n: impl Subscript) -> Checked<Real> {
    unary(x, |x| whole_power(x, n.index()?))
}

/// `x` with the exponent `numerator`/`denominator`: a power of a root.
pub fn fractional_power(
    x: impl Value<Stored = Real>,
    numerator: impl Subscript,
    denominator: impl Subscript,
) -> Checked<Real> {
    unary(x, |x| power_of_root(x, numerator.index()?, denominator.index()?))
}

/// `x INTPOW n`.
pub fn intpow(x: impl Value<Stored = Real>, n: impl Value<Stored = Real>) -> Checked<Real> {
    binary(x, n, |x, n| whole_power(x, n.whole().ok_or(FRACTIONAL_INTPOW)?))
}

/// `x POW y`.
pub fn pow(x: impl Value<Stored = Real>, y: impl Value<Stored = Real>) -> Checked<Real> {
    binary(x, y, |x, y| match (y.whole(), x.digits) {
        (Some(n), _) => whole_power(x, n),
        (None, 0) => power_of_zero(y.digits),
        (None, ..0) => Err(NEGATIVE_BASE),
        (None, _) => raise(logarithm(x)?, y),
    })
}

/// `n ROOT x`.
pub fn root(n: impl Value<Stored = Real>, x: impl Value<Stored = Real>) -> Checked<Real> {
    binary(n, x, |n, x| power_of_root(x, 1, n.whole().ok_or(IMPROPER_ROOT)?))
}

/// `SQR x`, the square root.
pub fn sqr(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| {
        let digits = u128::try_from(x.digits).map_err(|_| SQUARE_ROOT)?;
        let shift = 13 + x.exponent.rem_euclid(2);
        let root = (digits * 10_u128.pow(shift as u32)).isqrt();
        Number::rounded(root as i64, (x.exponent - 11 - shift) / 2)
    })
}

fn whole_power(x: Number, n: i64) -> Result<Number, Cause> {
    if n == 2 {
        return x.times(x);
    } else if x.digits == 0 || n.unsigned_abs() > MULTIPLIED {
        return power_of_root(x, n, 1);
    }
    let (mut digits, mut power) = (Decimal::ONE, 0);
    for bit in (0..u64::BITS - n.unsigned_abs().leading_zeros()).rev() {
        (digits, power) = (digits * digits, power * 2);
        if n.unsigned_abs() >> bit & 1 == 1 {
            (digits, power) = (digits * wide::mantissa(x), power + x.exponent - 1);
        }
        while digits.abs() >= Decimal::ONE_THOUSAND {
            (digits, power) = (digits * Decimal::new(1, 3), power + 3);
        }
    }
    if n < 0 { narrow(Decimal::ONE / digits, -power) } else { narrow(digits, power) }
}

fn power_of_root(x: Number, n: i64, order: i64) -> Result<Number, Cause> {
    if order < 1 {
        return Err(IMPROPER_ROOT);
    } else if x.digits == 0 {
        return power_of_zero(n);
    } else if x.digits < 0 && order % 2 == 0 {
        return Err(EVEN_ROOT);
    }
    let size = raise(logarithm(x.abs())? / Decimal::from(order), Number::rounded(n, 0)?)?;
    Ok(if x.digits < 0 && n % 2 != 0 { size.negated() } else { size })
}

fn power_of_zero(sign: i64) -> Result<Number, Cause> {
    match sign {
        ..0 => Err(DIVISION_BY_ZERO),
        0 => Ok(Number::UNIT),
        _ => Ok(Number::ZERO),
    }
}
