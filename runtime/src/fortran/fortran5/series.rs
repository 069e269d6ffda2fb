//! The functions in double precision, by series that carry four bits more than the result.

use crate::machine::univac1108::Float;

const ONE: Float = Float::ONE;
/// The natural logarithm of 2 and a quarter of π, to 128 binary places.
const LOG_2: u128 = 0xB172_17F7_D1CF_79AB_C9E3_B398_03F2_F6AF;
const QUARTER_PI: u128 = 0xC90F_DAA2_2168_C234_C4C6_628B_80DC_1CD1;

pub(super) const PI: Float = Float::new(false, QUARTER_PI, -126);
pub(super) const LOG_10: Float = Float::new(false, 0x935D_8DDD_AAA8_AC17, -62);

/// The whole number of periods nearest to `x`, and what is left. A period is `digits` × 2^`scale`.
///
/// It is taken off in pieces whose multiples are exact, up to 2^32 periods.
fn reduced(x: Float, digits: u128, scale: i32) -> Option<(i64, Float)> {
    let half = Float { negative: x.negative, ..ONE.shifted(-1) };
    let periods = (x / Float::new(false, digits, scale) + half).to_whole()?;
    let pieces = [96, 64, 32, 0].map(|shift| digits & (0xFFFF_FFFF << shift));
    let less = |rest, piece| rest - Float::whole(periods) * Float::new(false, piece, scale);
    Some((periods, pieces.into_iter().fold(x, less)))
}

/// 1 + x/d(1) × (1 + x/d(2) × (...)), to `terms` terms.
fn nested(x: Float, terms: i64, divisor: impl Fn(i64) -> i64) -> Float {
    (1..=terms).rev().fold(ONE, |sum, term| ONE + sum * x / Float::whole(divisor(term)))
}

/// z × (1 + q/3 + q²/5 + ...), for a q of at most 0.04.
fn odd_powers(z: Float, q: Float) -> Float {
    z * (0..15).rev().fold(Float::ZERO, |sum, term| ONE / Float::whole(2 * term + 1) + sum * q)
}

/// `x` must not be negative.
pub(super) fn sqrt(x: Float) -> Float {
    let odd = x.exponent & 1;
    let root = (u128::from(x.fraction) << (64 - odd)).isqrt();
    Float::new(false, root, (x.exponent + odd) / 2 - 64)
}

pub(super) fn exp(x: Float) -> Float {
    /// Far beyond the range of a double.
    const MOST_OCTAVES: i64 = 10_000;
    match reduced(x, LOG_2, -128).filter(|(octaves, _)| octaves.abs() < MOST_OCTAVES) {
        Some((octaves, rest)) => nested(rest, 18, |term| term).shifted(octaves as i32),
        None if x.negative => Float::ZERO,
        None => ONE.shifted(MOST_OCTAVES as i32),
    }
}

/// `x` must be positive.
pub(super) fn log(x: Float) -> Float {
    /// The fraction of the square root of 2.
    const MIDDLE: u64 = 0xB504_F333 << 32;
    let octaves = x.exponent - i32::from(x.fraction < MIDDLE);
    let near_one = x.shifted(-octaves);
    let z = (near_one - ONE) / (near_one + ONE);
    Float::whole(octaves.into()) * Float::new(false, LOG_2, -128) + odd_powers(z, z * z).shifted(1)
}

/// The sine of `x` and so many right angles, or `None` if `x` is too large to have one.
pub(super) fn sin(x: Float, right_angles: i64) -> Option<Float> {
    let (periods, rest) = reduced(x, QUARTER_PI, -127)?;
    let (quadrant, square) = ((periods + right_angles).rem_euclid(4), -(rest * rest));
    let value = match quadrant % 2 {
        0 => rest * nested(square, 10, |term| 2 * term * (2 * term + 1)),
        _ => nested(square, 10, |term| 2 * term * (2 * term - 1)),
    };
    Some(if quadrant < 2 { value } else { -value })
}

pub(super) fn atan(x: Float) -> Float {
    if ONE.is_below(x) {
        return Float { negative: x.negative, ..PI.shifted(-1) } - atan(ONE / x);
    }
    let halved = |x: Float| x / (ONE + sqrt(ONE + x * x));
    let quarter = halved(halved(x));
    odd_powers(quarter, -(quarter * quarter)).shifted(2)
}

/// The angle of the point (`x`, `y`), from −π to π.
pub(super) fn atan2(y: Float, x: Float) -> Float {
    let half_turn = Float { negative: y.negative && !y.is_zero(), ..PI };
    match (x.is_zero(), x.negative) {
        (true, _) => half_turn.shifted(-1),
        (_, true) => atan(y / x) + half_turn,
        _ => atan(y / x),
    }
}

pub(super) fn sinh(x: Float) -> Float {
    if x.is_below(ONE) {
        return x * nested(x * x, 11, |term| 2 * term * (2 * term + 1));
    }
    (exp(x) - exp(-x)).shifted(-1)
}

pub(super) fn cosh(x: Float) -> Float {
    (exp(x) + exp(-x)).shifted(-1)
}
