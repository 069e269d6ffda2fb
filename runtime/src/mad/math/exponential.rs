//! Exponential, logarithm and hyperbolic tangent.

use super::{CHARACTERISTIC, ONE, Outcome, ZERO, divide, normalised, number, parts, real, square};
use crate::flow::Cause;
use crate::machine::ibm7090::{Real, Word};

/// 88.028, as a word.
const GREATEST: i64 = 0o207540071260;

pub(super) fn exp(x: Real) -> Outcome {
    if number(x.absolute()) > GREATEST {
        let fault = Cause::Fault("EXP. was given an argument greater than 88.028");
        return if x.is_negative() { Ok(ZERO) } else { Err(fault) };
    }
    let (whole, excess) = power_of_two(binary_exponent(x, 0), sign(x));
    Ok(real(number(normalised(129, excess).plus(ONE)) + whole * CHARACTERISTIC))
}

pub(super) fn tanh(x: Real) -> Outcome {
    const SCALE: Real = real(0o203561250731);
    match number(x.absolute()) {
        ..0o165544410070 => return Ok(x),
        0o204544410070.. => return Ok(ONE.with_sign(x.is_negative())),
        _ => {}
    }
    let exponent = binary_exponent(x, 192);
    if exponent >= 1 << 33 {
        let (whole, excess) = power_of_two(exponent, sign(x));
        let rising = real(number(ONE) + excess + whole * CHARACTERISTIC);
        let falling = ONE.over(rising);
        return Ok(rising.minus(falling).over(rising.plus(falling)));
    }
    let y = x.times(SCALE);
    let w = y.times(y);
    let t = real(0o204704333566).over(w.plus(real(0o211535527021))).plus(real(0o173433723377));
    Ok(y.over(t.times(w).plus(SCALE)))
}

fn sign(x: Real) -> i64 {
    if x.is_negative() { -1 } else { 1 }
}

/// |`x`|·log₂e in units of 2^−35, with `low_bits` below the fraction of `x`.
#[inline(always)]
fn binary_exponent(x: Real, low_bits: i64) -> i64 {
    let (characteristic, fraction) = parts(x);
    let product = i128::from((fraction << 8) + low_bits) * 0o270524354513;
    product.unbounded_shr((162 - characteristic) as u32) as i64
}

/// 2^(`sign`·`exponent`) as k and q such that it is 2^k·(1 + q·2^−26).
#[inline(always)]
fn power_of_two(exponent: i64, sign: i64) -> (i64, i64) {
    let fraction = (exponent & Word::MAGNITUDE as i64) >> 4;
    let (w, low) = square(fraction);
    let (term, _) = divide(0o046477071523, low, w + 0o127325604305);
    let divisor = ((w * 0o010676467774) >> 31) - term + 0o237214030720 - sign * fraction;
    let excess = ((fraction << 27) + (number(ONE) >> 8)) / divisor;
    (sign * (exponent >> 35), sign * excess)
}

pub(super) fn log(x: Real) -> Outcome {
    let (characteristic, fraction) = parts(x);
    if number(x) <= 0 {
        return Err(Cause::Fault("the logarithm of zero or of a negative number was asked for"));
    }
    if fraction < 1 << 26 {
        return Err(Cause::Fault(
            "the logarithm of an unnormalised word was asked for; perhaps it is an integer",
        ));
    }
    let sum = (fraction << 7) + 0o132404746316;
    let z = ((sum - 0o265011714634) << 29) / sum;
    let p = 25 * ((z * z) >> 28);
    let v = 0o004116753015 - (p >> 6);
    let w = ((0o002073464641 << 32) + ((p % 64) << 26)) / v - v + 0o042011037513;
    let in_octave = normalised(128, z * (w >> 7) / (1 << 26));
    Ok(in_octave.plus(normalised(154, 2 * characteristic - 257)).times(real(0o200542710277)))
}
