//! Arctangent, arcsine and arccosine.

use super::{CHARACTERISTIC, HALF_PI, ONE, Outcome, ZERO, divide, number, packed, parts, real};
use crate::flow::Cause;
use crate::machine::ibm7090::{Real, Word};

/// A range of arguments from `bound` up, brought near zero as a − b / (x + c).
struct Sector {
    bound: i64,
    a: Real,
    b: Real,
    c: Real,
    /// The arctangent at the middle of the range.
    angle: Real,
}

const fn sector([bound, a, b, c, angle]: [i64; 5]) -> Sector {
    Sector { bound, a: real(a), b: real(b), c: real(c), angle: real(angle) }
}

static SECTORS: [Sector; 4] = [
    sector([0o176551074172, 0o177714301134, 0o201546070234, 0o202537532534, 0o177545343022]),
    sector([0o200447464721, 0o176617307170, 0o177625431617, 0o201461055415, 0o200545343022]),
    sector([0o201461055415, 0o175602761366, 0o176676654157, 0o200447464721, 0o201414052216]),
    sector([0o202537532534, 0o173730570600, 0o176531427747, 0o176551074172, 0o201545343022]),
];

pub(super) fn atan(x: Real) -> Outcome {
    let size = x.absolute();
    let magnitude = match number(size) {
        0o233000000000.. => HALF_PI,
        ..=0o143000000000 => size,
        word => {
            let (z, angle) = match SECTORS.iter().rfind(|sector| sector.bound <= word) {
                Some(Sector { a, b, c, angle, .. }) => (a.minus(b.over(size.plus(*c))), *angle),
                None => (size.times(real(0o176517101123)), ZERO),
            };
            let w = z.times(z);
            let inner = real(0o170543147755).over(w.plus(real(0o174642612432)));
            z.over(real(0o176673545053).minus(inner).plus(w)).plus(angle)
        }
    };
    Ok(magnitude.with_sign(x.is_negative()))
}

pub(super) fn asin(x: Real) -> Outcome {
    arcsine(x).ok_or(Cause::Fault("ASIN. was given an argument of magnitude greater than 1"))
}

pub(super) fn acos(x: Real) -> Outcome {
    let arcsine = arcsine(x).map(|angle| angle.negated().plus(HALF_PI));
    arcsine.ok_or(Cause::Fault("ACOS. was given an argument of magnitude greater than 1"))
}

const JUST_OVER_ONE: Real = real(0o201400000001);

fn arcsine(x: Real) -> Option<Real> {
    let size = x.absolute();
    let magnitude = match number(size) {
        word if word > number(ONE) => return None,
        ..=0o166400000000 => size,
        0o166400000001..=0o200552023631 => small_arcsine(size),
        0o200552023632..=0o200731015363 => {
            let cosine = real(number(size.times(size)) + CHARACTERISTIC).minus(JUST_OVER_ONE);
            real(number(small_arcsine(cosine).absolute().plus(HALF_PI)) - CHARACTERISTIC)
        }
        _ => {
            let factor = size.times(real(0o176535032322)).minus(real(0o202425634611));
            factor.times(root_of_half(JUST_OVER_ONE.minus(size))).plus(HALF_PI)
        }
    };
    Some(magnitude.with_sign(x.is_negative()))
}

fn small_arcsine(y: Real) -> Real {
    let t = y.times(y).minus(real(0o201552325267));
    let t = real(0o177524102606).over(t).minus(t).plus(real(0o202422111244));
    real(0o201624034437).over(t).plus(real(0o200414631020)).times(y)
}

/// About √(`x`/2), by a square root of the routine's own.
fn root_of_half(x: Real) -> Real {
    let (characteristic, fraction) = parts(x);
    let g = (fraction << 8) + characteristic - 27;
    let (g, slope, offset) = match characteristic % 2 {
        1 => (g, 37, 0o154000000000),
        _ => (g >> 1, 52, 0o115377746653),
    };
    let guess = ((g * slope) >> 6) + offset;
    let (q, remainder) = divide(0, (g << 14) + ((g * slope % 64) << 8), guess);
    let sum = (q << 21) + guess;
    let better = sum >> 1 | ((1 << 21) - 1);
    let low = ((sum & 1) << 34) + (((remainder << 21) & Word::MAGNITUDE as i64) >> 1);
    packed((characteristic + 128) >> 1, (divide(g, low, better).0 + better) >> 9)
}
