//! The trigonometric functions. Angles are in radians.

use rust_decimal::Decimal;

use super::wide::{self, constant, narrow, widen};
use super::{TINY, unary};
use crate::flow::{Cause, Checked, Value};
use crate::machine::univac2::Real;
use crate::machine::univac2::floating::Number;

const RIGHT_ANGLE: Decimal = constant(15707963267948966192313216916);
const THIRTY_DEGREES: Decimal = constant(5235987755982988730771072305);
const ROOT_THREE: Decimal = constant(17320508075688772935274463415);
const TAN_FIFTEEN_DEGREES: Decimal = constant(2679491924311227064725536585);

const TOO_LARGE: Cause = Cause::Fault("an angle is so large that its last digit exceeds a turn");
const INFINITE_TANGENT: Cause = Cause::Numbered(3, "the tangent is infinite");
const INFINITE: Cause = Cause::Numbered(2, "COT, SEC or CSC divides by zero");

/// `SIN x`.
pub fn sin(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| if x.exponent < TINY { Ok(x) } else { narrow(Angle::of(x)?.sine(), 0) })
}

/// `COS x`.
pub fn cos(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| narrow(Angle::of(x)?.turned().sine(), 0))
}

/// `TAN x`.
pub fn tan(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| {
        if x.exponent < TINY {
            return Ok(x);
        }
        let angle = Angle::of(x)?;
        angle.turned().divide(angle.sine()).unwrap_or(Err(INFINITE_TANGENT))
    })
}

/// `COT x`.
pub fn cot(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| over_sine(x, |angle| angle.turned().sine()))
}

/// `SEC x`.
pub fn sec(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| Angle::of(x)?.turned().divide(Decimal::ONE).unwrap_or(Err(INFINITE)))
}

/// `CSC x`.
pub fn csc(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| over_sine(x, |_| Decimal::ONE))
}

/// `ARCTAN x`.
pub fn arctan(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| {
        let angle = match x.exponent {
            ..TINY => return Ok(x),
            TINY..=0 => small_arctan(widen(x.abs())),
            1..=20 => RIGHT_ANGLE - small_arctan(Decimal::ONE / widen(x.abs())),
            _ => RIGHT_ANGLE,
        };
        narrow(if x.digits < 0 { -angle } else { angle }, 0)
    })
}

fn small_arctan(x: Decimal) -> Decimal {
    let (base, rest) = if x > TAN_FIFTEEN_DEGREES {
        (THIRTY_DEGREES, (x * ROOT_THREE - Decimal::ONE) / (x + ROOT_THREE))
    } else {
        (Decimal::ZERO, x)
    };
    base + rest * wide::inverse_series(-rest * rest)
}

fn over_sine(x: Number, dividend: fn(Angle) -> Decimal) -> Result<Number, Cause> {
    if x.exponent < TINY {
        return Number::UNIT.over(x);
    }
    let angle = Angle::of(x)?;
    angle.divide(dividend(angle)).unwrap_or(Err(INFINITE))
}

/// A whole number of right angles, and at most half of one more or less.
#[derive(Clone, Copy)]
struct Angle {
    quadrant: i64,
    rest: Decimal,
    /// Half a unit in the last digit of the angle, taken as no more than that of 100.
    tolerance: Decimal,
}

impl Angle {
    fn of(x: Number) -> Result<Angle, Cause> {
        if x.exponent > 11 {
            return Err(TOO_LARGE);
        }
        let quadrant = wide::nearest_whole(widen(x) / RIGHT_ANGLE);
        let rest = widen(x) - RIGHT_ANGLE * Decimal::from(quadrant);
        Ok(Angle { quadrant, rest, tolerance: Decimal::new(5, 12 - x.exponent.clamp(0, 3) as u32) })
    }

    /// The angle whose sine is the cosine of this.
    fn turned(self) -> Angle {
        Angle { quadrant: self.quadrant + 1, ..self }
    }

    fn sine(self) -> Decimal {
        let square = -self.rest * self.rest;
        let size = match self.quadrant & 1 {
            0 => self.rest * wide::odd_series(square),
            _ => wide::even_series(square),
        };
        if self.quadrant & 2 == 0 { size } else { -size }
    }

    /// Divides by the sine, unless the angle is as near to a zero of it as eleven digits can be.
    fn divide(self, dividend: Decimal) -> Option<Result<Number, Cause>> {
        let sine = self.sine();
        (sine.abs() > self.tolerance).then(|| narrow(dividend / sine, 0))
    }
}
