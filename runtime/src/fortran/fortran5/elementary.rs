//! The mathematical functions in each mode. A result is the number nearest to the one computed.

use super::series;
use crate::flow::Cause;
use crate::machine::flagged::{Number, Signed};
use crate::machine::univac1108::{Complex, Double, Float, Real};

pub(super) type Outcome<T> = Result<T, Cause>;

pub(super) const TOO_LARGE: Cause =
    Cause::Fault("a function's result is too large for the machine");
const NEGATIVE_ROOT: Cause = Cause::Fault("the square root of a negative number is asked for");
const NO_LOGARITHM: Cause =
    Cause::Fault("the logarithm of zero or of a negative number is asked for");
const NO_ANGLE: Cause = Cause::Fault("the angle of the point (0, 0) is asked for");
const NO_ARC: Cause = Cause::Fault("the arcsine or arccosine of more than 1 is asked for");
const HUGE_ANGLE: Cause = Cause::Fault("an angle is too large to have a sine or a cosine");
const NO_POWER: Cause =
    Cause::Fault("a negative number has a floating exponent, or zero one that is not positive");

/// A function of one argument.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Elementary {
    Sqrt,
    Exp,
    Log,
    Log10,
    Sin,
    Cos,
    Tan,
    Atan,
    Asin,
    Acos,
    Sinh,
    Cosh,
    Tanh,
    Cbrt,
}

/// A real, double or complex mode.
pub trait Inexact: Number {
    /// The number 1.
    fn one() -> Self;

    /// The value of `function` at this number.
    fn apply(self, function: Elementary) -> Outcome<Self>;

    /// `self**exponent`.
    fn power(self, exponent: Self) -> Outcome<Self>;
}

/// A real or double mode.
pub trait Floating: Inexact + Signed {
    /// The number in double precision.
    fn widened(self) -> Double;

    /// The number chopped to this mode.
    fn chopped(double: Double) -> Outcome<Self>;

    /// The angle of the point (`x`, `self`).
    fn angle(self, x: Self) -> Outcome<Self>;
}

fn unless(wrong: bool, cause: Cause) -> Outcome<()> {
    if wrong { Err(cause) } else { Ok(()) }
}

#[inline(always)]
fn check_domain<T: Floating>(x: T, function: Elementary) -> Outcome<()> {
    match function {
        Elementary::Sqrt => unless(x < T::default(), NEGATIVE_ROOT),
        Elementary::Log | Elementary::Log10 => unless(x <= T::default(), NO_LOGARITHM),
        Elementary::Asin | Elementary::Acos => unless(x.absolute() > T::one(), NO_ARC),
        _ => Ok(()),
    }
}

fn check_power<T: Floating>(base: T, exponent: T) -> Outcome<()> {
    let zero = T::default();
    unless(base < zero || (base == zero && exponent <= zero), NO_POWER)
}

#[inline(always)]
pub(super) fn nearest(value: f64) -> Outcome<Real> {
    Real::from_f64(value).ok_or(TOO_LARGE)
}

fn nearest_double(value: Float) -> Outcome<Double> {
    value.rounded(60).to_double().ok_or(TOO_LARGE)
}

impl Inexact for Real {
    #[inline(always)]
    fn one() -> Real {
        Real::exactly(1.)
    }

    #[inline(always)]
    fn apply(self, function: Elementary) -> Outcome<Real> {
        check_domain(self, function)?;
        let routine = match function {
            // IEEE 754 defines this one to the last bit.
            Elementary::Sqrt => f64::sqrt,
            Elementary::Exp => libm::exp,
            Elementary::Log => libm::log,
            Elementary::Log10 => libm::log10,
            Elementary::Sin => libm::sin,
            Elementary::Cos => libm::cos,
            Elementary::Tan => libm::tan,
            Elementary::Atan => libm::atan,
            Elementary::Asin => libm::asin,
            Elementary::Acos => libm::acos,
            Elementary::Sinh => libm::sinh,
            Elementary::Cosh => libm::cosh,
            Elementary::Tanh => libm::tanh,
            Elementary::Cbrt => libm::cbrt,
        };
        nearest(routine(self.to_f64()))
    }

    fn power(self, exponent: Real) -> Outcome<Real> {
        check_power(self, exponent)?;
        nearest(libm::pow(self.to_f64(), exponent.to_f64()))
    }
}

impl Floating for Real {
    #[inline]
    fn widened(self) -> Double {
        Float::from(self).to_double().unwrap_or_default()
    }

    #[inline]
    fn chopped(double: Double) -> Outcome<Real> {
        Float::from(double).to_real().ok_or(Cause::Fault("a double is too large to be made real"))
    }

    fn angle(self, x: Real) -> Outcome<Real> {
        unless(self == Real::default() && x == self, NO_ANGLE)?;
        nearest(libm::atan2(self.to_f64() + 0., x.to_f64()))
    }
}

impl Inexact for Double {
    fn one() -> Double {
        Real::one().widened()
    }

    fn apply(self, function: Elementary) -> Outcome<Double> {
        check_domain(self, function)?;
        let x = Float::from(self);
        let sin = |right_angles| series::sin(x, right_angles).ok_or(HUGE_ANGLE);
        let other_side = || series::sqrt(((Float::ONE - x) * (Float::ONE + x)).absolute());
        nearest_double(match function {
            Elementary::Sqrt => series::sqrt(x),
            Elementary::Exp => series::exp(x),
            Elementary::Log => series::log(x),
            Elementary::Log10 => series::log(x) / series::LOG_10,
            Elementary::Sin => sin(0)?,
            Elementary::Cos => sin(1)?,
            Elementary::Tan => sin(0)? / sin(1)?,
            Elementary::Atan => series::atan(x),
            Elementary::Asin => series::atan2(x, other_side()),
            Elementary::Acos => series::atan2(other_side(), x),
            Elementary::Sinh => series::sinh(x),
            Elementary::Cosh => series::cosh(x),
            Elementary::Tanh => series::sinh(x) / series::cosh(x),
            Elementary::Cbrt => {
                let guess = Double::from_f64(libm::cbrt(self.to_f64())).ok_or(TOO_LARGE)?;
                let guess = Float::from(guess);
                guess + (x / (guess * guess) - guess) / Float::whole(3)
            }
        })
    }

    fn power(self, exponent: Double) -> Outcome<Double> {
        check_power(self, exponent)?;
        if self == Double::default() {
            return Ok(self);
        }
        nearest_double(series::exp(series::log(self.into()) * exponent.into()))
    }
}

impl Floating for Double {
    #[inline(always)]
    fn widened(self) -> Double {
        self
    }

    #[inline(always)]
    fn chopped(double: Double) -> Outcome<Double> {
        Ok(double)
    }

    fn angle(self, x: Double) -> Outcome<Double> {
        unless(self == Double::default() && x == self, NO_ANGLE)?;
        nearest_double(series::atan2(self.into(), x.into()))
    }
}

/// The parts of a complex number, without minus zeros.
fn parts(z: Complex) -> (f64, f64) {
    (z.real.to_f64() + 0., z.imaginary.to_f64() + 0.)
}

fn complex((real, imaginary): (f64, f64)) -> Outcome<Complex> {
    Ok(Complex { real: nearest(real)?, imaginary: nearest(imaginary)? })
}

fn logarithm((x, y): (f64, f64)) -> Outcome<(f64, f64)> {
    unless(x == 0. && y == 0., NO_LOGARITHM)?;
    Ok((libm::log(libm::hypot(x, y)), libm::atan2(y, x)))
}

fn exponential((x, y): (f64, f64)) -> (f64, f64) {
    (libm::exp(x) * libm::cos(y), libm::exp(x) * libm::sin(y))
}

impl Inexact for Complex {
    fn one() -> Complex {
        Complex { real: Real::one(), ..Complex::default() }
    }

    fn apply(self, function: Elementary) -> Outcome<Complex> {
        use libm::{cos, cosh, sin, sinh};
        let (x, y) = parts(self);
        complex(match function {
            Elementary::Sqrt if self == Complex::default() => (0., 0.),
            Elementary::Sqrt => {
                let larger = ((libm::hypot(x, y) + x.abs()) / 2.).sqrt();
                let smaller = y / (2. * larger);
                if x < 0. { (smaller.abs(), larger.copysign(y)) } else { (larger, smaller) }
            }
            Elementary::Exp => exponential((x, y)),
            Elementary::Log => logarithm((x, y))?,
            Elementary::Sin => (sin(x) * cosh(y), cos(x) * sinh(y)),
            Elementary::Cos => (cos(x) * cosh(y), 0. - sin(x) * sinh(y)),
            Elementary::Sinh => (sinh(x) * cos(y), cosh(x) * sin(y)),
            Elementary::Cosh => (cosh(x) * cos(y), sinh(x) * sin(y)),
            _ => return Err(Cause::Fault("this function has no complex form")),
        })
    }

    fn power(self, exponent: Complex) -> Outcome<Complex> {
        let ((a, b), (c, d)) = (logarithm(parts(self))?, parts(exponent));
        complex(exponential((a * c - b * d, a * d + b * c)))
    }
}
