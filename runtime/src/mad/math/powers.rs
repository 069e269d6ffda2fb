//! The operator `.P.`. Any base to the power zero is 1, and otherwise a zero base is the result.

use super::exponential::{exp, log};
use super::root::sqrt;
use super::small::{int, whole_part};
use super::{ONE, Outcome, ZERO, number};
use crate::flow::{Cause, Value};
use crate::machine::ibm7090::{Int, Real};

pub(super) fn power_ii(base: Int, exponent: Int) -> Outcome<Int> {
    if exponent != 0 && base == 0 {
        return Ok(base);
    }
    if exponent < 0 {
        return Ok(Int::default());
    }
    by_squaring(base, exponent, Int::wrapping(1), |left, right| (left * right).settle())
}

pub(super) fn power_fi(base: Real, exponent: Int) -> Outcome {
    if exponent != 0 && base == ZERO {
        return Ok(base);
    }
    let base = if exponent < 0 { (ONE / base).settle()? } else { base };
    by_squaring(base, exponent, ONE, |left, right| (left * right).settle())
}

pub(super) fn power_ff(base: Real, exponent: Real) -> Outcome {
    if exponent == ZERO {
        return Ok(ONE);
    }
    if base == ZERO {
        return Ok(base);
    }
    if base.is_negative() && int(exponent)? != exponent {
        return Err(Cause::Fault("a negative number was raised to a power that is not whole"));
    }
    if number(exponent) == 0o200400000000 {
        return sqrt(base);
    }
    let magnitude = exp((log(base.absolute())? * exponent).settle()?)
        .or(Err(Cause::Fault("a power is larger than 1.7E38, the most that a word holds")))?;
    Ok(magnitude.with_sign(base.is_negative() && whole_part(exponent).bits() & 1 == 1))
}

/// `base` to the magnitude of `exponent`, whose bits are taken from the lowest.
#[inline(always)]
fn by_squaring<T: Copy>(
    mut base: T,
    exponent: Int,
    mut power: T,
    multiply: impl Fn(T, T) -> Outcome<T>,
) -> Outcome<T> {
    let mut bits = exponent.magnitude();
    loop {
        if bits & 1 == 1 {
            power = multiply(power, base)?;
        }
        bits >>= 1;
        if bits == 0 {
            return Ok(power);
        }
        base = multiply(base, base)?;
    }
}
