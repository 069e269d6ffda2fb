//! Sine, cosine, tangent and cotangent.

use super::{HALF_PI, ONE, Outcome, divide, normalised, packed, parts, real, square};
use crate::flow::{Cause, Value};
use crate::machine::ibm7090::Real;

/// π in units of 2^−32, which is π/2 in units of 2^−33.
const PI: i64 = 0o144417665210;

/// Works in units of 2^−32 radian.
pub(super) fn sin(x: Real) -> Outcome {
    const RIGHT_ANGLE: i64 = 0o062207732503;
    const THREE_TENTHS: i64 = 0o011463146314;
    let (characteristic, fraction) = parts(x);
    Ok(match characteristic {
        ..=120 => x,
        121..=126 => sine_ratio(fraction << 3 >> (126 - characteristic)).times(x),
        165.. => real(fraction << 10).with_sign(x.is_negative()),
        _ => {
            let (half_turns, angle) = reduce(fraction, characteristic - 123, PI);
            let angle = if angle > RIGHT_ANGLE { PI - angle } else { angle };
            let magnitude = if angle <= THREE_TENTHS {
                sine_ratio(angle).times(normalised(127, angle >> 4))
            } else {
                cosine(RIGHT_ANGLE - angle)
            };
            magnitude.with_sign(x.is_negative() != (half_turns & 1 == 1))
        }
    })
}

pub(super) fn cos(x: Real) -> Outcome {
    sin((x + HALF_PI).settle()?)
}

/// The quotient and remainder of `fraction`·2^`shift` by `period`.
#[inline(always)]
fn reduce(fraction: i64, shift: i64, period: i64) -> (i64, i64) {
    if shift < i64::from(fraction.leading_zeros()) {
        return ((fraction << shift) / period, (fraction << shift) % period);
    }
    let (angle, period) = (i128::from(fraction) << shift, i128::from(period));
    ((angle / period) as i64, (angle % period) as i64)
}

/// The rounded high half and the low half of `angle`².
#[inline(always)]
fn rounded_square(angle: i64) -> (i64, i64) {
    let (high, low) = square(angle);
    (high + (low >> 34), low)
}

/// sin(`angle`) / `angle`, for a small angle.
#[inline(always)]
fn sine_ratio(angle: i64) -> Real {
    let (w, low) = rounded_square(angle);
    let (q, _) = divide(0o202273236275, low, w + 0o310075742536);
    packed(128, (2 * (q - 0o236610717605) + w) >> 4)
}

#[inline(always)]
fn cosine(angle: i64) -> Real {
    let (w, low) = rounded_square(angle);
    let (q, remainder) = divide(0o107367056521, low, w + 0o140450575062);
    let divisor = (2 * (q + 0o245122165275) + w) >> 2;
    let high = 0o146305340704 - 2 * (w + (w >> 2)) - (w >> 1 & 1);
    let (g, _) = divide(high, ((w & 1) << 34) + 2 * (remainder >> 2), divisor);
    let u = ((0o233642316731 - g) / 4 - w).abs();
    if u >= 1 << 27 { packed(128, u >> 1) } else { packed(127, u) }
}

pub(super) fn tan(x: Real) -> Outcome {
    match parts(x).0 {
        ..=1 => Ok(x),
        164.. => Err(Cause::Fault("TAN. was given an argument of magnitude 2^35 or more")),
        _ => match octant(x)? {
            Octant::Cotangent(y) => (ONE / y).settle(),
            Octant::Tangent(y) => Ok(y),
        },
    }
}

pub(super) fn cot(x: Real) -> Outcome {
    match parts(x).0 {
        ..=1 => Err(Cause::Fault("COT. was given zero, or an argument too near to it")),
        164.. => Err(Cause::Fault("COT. was given an argument of magnitude 2^35 or more")),
        _ => match octant(x)? {
            Octant::Cotangent(y) => Ok(y),
            Octant::Tangent(y) => (ONE / y).settle(),
        },
    }
}

/// Whichever of the two functions is 1 or more in magnitude.
enum Octant {
    Cotangent(Real),
    Tangent(Real),
}

/// Works in units of 2^−33 radian. From 16384 up, the original let bits of the argument's address
/// leak into the angle; here they are assumed to be zeros.
fn octant(x: Real) -> Outcome<Octant> {
    let (characteristic, fraction) = parts(x);
    let fraction = (fraction << 10) + 768;
    if characteristic <= 127 {
        let angle = fraction.unbounded_shr((132 - characteristic) as u32);
        return cotangent(angle, x).map(Octant::Cotangent);
    }
    let shift = characteristic - 132;
    let past_pole = reduce(fraction >> (-shift).max(0), shift.max(0), 0o311037552421).1 - PI;
    let negative = x.is_negative() != (past_pole >= 0);
    let of = |angle| cotangent(angle, normalised(128, angle >> 6).with_sign(negative));
    if past_pole.abs() >= PI / 2 {
        of(PI - past_pole.abs()).map(Octant::Cotangent)
    } else {
        of(past_pole.abs()).map(Octant::Tangent)
    }
}

/// The cotangent of an angle of at most π/4, given both in fixed point and as a floating word.
fn cotangent(angle: i64, floating: Real) -> Outcome {
    let (w, low) = rounded_square(angle);
    let t = 0o332601443732 - ((13 * w) >> 5) - divide(0o144717750230, low, 0o246731005174 - w).0;
    let t = if t >= 0o077411676105 { t - 451 } else { t };
    let product = packed(128, t >> 6);
    if parts(product).1 >= 2 * parts(floating).1 {
        return Err(Cause::Fault(
            "TAN. or COT. was given a multiple of a right angle, at which the original routine \
             halted the machine by dividing by zero",
        ));
    }
    (product / floating).settle()
}
