//! The general functions (1.2.5 and 5.2), and the parts of double-length numbers (3.5).
//!
//! ICL's algorithms are not known. Each function is computed to 53 bits and then rounded.

use super::checked;
use crate::flow::{Cause, Checked, Subscript, Value};
use crate::machine::icl1900::{Double, Real};

pub(super) const LOGARITHM: Cause =
    Cause::Numbered(35, "the logarithm is taken of zero or of a negative number");

#[inline(always)]
pub(super) fn host(x: impl Value<Stored = Real>) -> Result<f64, Cause> {
    x.settle().map(Real::to_f64)
}

/// `function` of an argument that `allowed` accepts.
#[inline(always)]
fn within(
    x: impl Value<Stored = Real>,
    allowed: impl FnOnce(f64) -> bool,
    function: impl FnOnce(f64) -> f64,
    fault: Cause,
) -> Checked<Real> {
    checked(|| match host(x)? {
        x if allowed(x) => Ok(Real::nearest(function(x))),
        _ => Err(fault),
    })
}

/// An angle has no fractional places left from 2^37 on, which is "approximately 10^11" (1.2.10).
pub(super) fn is_angle(x: f64) -> bool {
    x.abs() < (1_u64 << 37) as f64
}

pub(super) const ANGLE: Cause = Cause::Numbered(42, "an angle is too large to have any meaning");
const SINE: Cause = Cause::Numbered(43, "the argument of ARCSIN or ARCCOS is outside -1 to 1");

/// `φSQ RT`.
#[inline]
pub fn sqrt(x: impl Value<Stored = Real>) -> Checked<Real> {
    let fault = Cause::Numbered(33, "the square root is taken of a negative number");
    within(x, |x| x >= 0.0, f64::sqrt, fault)
}

/// `φEXP`.
#[inline]
pub fn exp(x: impl Value<Stored = Real>) -> Checked<Real> {
    checked(|| Real::nearest(libm::exp(host(x)?)).settle())
}

/// `φLOG`.
#[inline]
pub fn log(x: impl Value<Stored = Real>) -> Checked<Real> {
    within(x, |x| x > 0.0, libm::log, LOGARITHM)
}

/// `φSIN`.
#[inline]
pub fn sin(x: impl Value<Stored = Real>) -> Checked<Real> {
    within(x, is_angle, libm::sin, ANGLE)
}

/// `φCOS`.
#[inline]
pub fn cos(x: impl Value<Stored = Real>) -> Checked<Real> {
    within(x, is_angle, libm::cos, ANGLE)
}

/// `φTAN`.
#[inline]
pub fn tan(x: impl Value<Stored = Real>) -> Checked<Real> {
    within(x, is_angle, libm::tan, ANGLE)
}

/// `φARCSIN`.
#[inline]
pub fn arcsin(x: impl Value<Stored = Real>) -> Checked<Real> {
    within(x, |x| x.abs() <= 1.0, libm::asin, SINE)
}

/// `φARCCOS`.
#[inline]
pub fn arccos(x: impl Value<Stored = Real>) -> Checked<Real> {
    within(x, |x| x.abs() <= 1.0, libm::acos, SINE)
}

/// `φARCTAN` of one argument.
#[inline]
pub fn arctan(x: impl Value<Stored = Real>) -> Checked<Real> {
    checked(|| Ok(Real::nearest(libm::atan(host(x)?))))
}

/// `φARCTAN(x, y)`: the angle of the point (x, y), above −π and up to π.
#[inline]
pub fn angle(x: impl Value<Stored = Real>, y: impl Value<Stored = Real>) -> Checked<Real> {
    checked(|| match (host(x)?, host(y)?) {
        (0.0, 0.0) => Err(Cause::Numbered(44, "both arguments of ARCTAN are zero")),
        (x, y) => Ok(Real::nearest(libm::atan2(y, x))),
    })
}

/// `φRADIUS`.
#[inline]
pub fn radius(x: impl Value<Stored = Real>, y: impl Value<Stored = Real>) -> Checked<Real> {
    checked(|| Ok(Real::nearest(libm::hypot(host(x)?, host(y)?))))
}

/// `φFR PT`: what `x` has above the integer below it.
#[inline]
pub fn fr_pt(x: impl Value<Stored = Real>) -> Checked<Real> {
    checked(|| x.settle().map(|x| x - Real::nearest(libm::floor(x.to_f64()))))
}

/// `φCHANGE EXPONENT`: x × 2^t.
pub fn change_exponent(x: impl Value<Stored = Real>, t: impl Subscript) -> Checked<Real> {
    checked(|| Ok(Real::nearest(libm::scalbn(host(x)?, t.index()? as i32))))
}

/// `φFLOATING POINT`: the fraction of x, times 2^t.
pub fn floating_point(x: impl Value<Stored = Real>, t: impl Subscript) -> Checked<Real> {
    checked(|| change_exponent(x, t.index()? - super::exponent(x).index()?).0)
}

/// How many cycles a `LOOP` makes (1.3.4): it ends within half a step of `end`.
pub fn cycles(
    start: impl Value<Stored = Real>,
    step: impl Value<Stored = Real>,
    end: impl Value<Stored = Real>,
) -> Checked<Real> {
    checked(|| {
        let steps = match (host(end)? - host(start)?, host(step)?) {
            (0.0, _) => 0.0,
            (_, 0.0) => -1.0,
            (distance, step) => libm::floor(distance / step + 0.5),
        };
        Ok(Real::nearest((steps + 1.0).max(0.0)))
    })
}

/// The double-length pair `((x, y))`, which is worth x + y.
pub fn double(x: impl Value<Stored = Real>, y: impl Value<Stored = Real>) -> Checked<Double> {
    checked(|| Ok(Double::new(x.settle()?, y.settle()?)))
}

/// The nearest single-length number: the first of a pair.
pub fn single(x: impl Value<Stored = Double>) -> Checked<Real> {
    Checked(x.settle().map(|x| x.high))
}

/// The second of a double-length pair.
pub fn correction(x: impl Value<Stored = Double>) -> Checked<Real> {
    Checked(x.settle().map(|x| x.low))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ema::prelude::real;

    #[test]
    fn arguments_out_of_range_have_the_manuals_numbers() {
        let (zero, large) = (real!(0), real!(2E11));
        let results =
            [sqrt(-large), exp(large), log(zero), sin(large), arccos(large), angle(zero, zero)];
        let number = |result: Checked<Real>| match result.settle() {
            Err(Cause::Numbered(number, _)) => number,
            _ => 0,
        };
        assert_eq!(results.map(number), [33, 34, 35, 42, 43, 44]);
        assert_eq!(exp(-large).settle(), Ok(zero));
    }

    #[test]
    fn a_negative_power_of_two_has_the_fraction_minus_one() {
        assert_eq!(floating_point(real!(-8), 0_i64).settle(), Ok(real!(-1)));
        assert_eq!(floating_point(real!(8), 2_i64).settle(), Ok(real!(2)));
    }

    #[test]
    fn the_negative_axis_has_the_angle_plus_pi() {
        assert_eq!(angle(real!(-1), real!(0) * real!(-1)).settle(), Ok(real!(3.14159265359)));
    }

    #[test]
    fn a_loop_without_a_step_is_not_closed() {
        assert_eq!(cycles(real!(1), real!(0), real!(2)).settle(), Ok(real!(0)));
        assert_eq!(cycles(real!(1), real!(0), real!(1)).settle(), Ok(real!(1)));
    }
}
