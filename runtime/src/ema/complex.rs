//! Complex arithmetic (3.4). ICL's formulas are not known.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::checked;
use super::functions::{ANGLE, LOGARITHM, is_angle};
use crate::flow::{Cause, Checked, Value, checked_operator};
use crate::machine::icl1900::{Real, arithmetic};

/// A complex pair. It carries its faults as a [`Real`] does.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Complex(Real, Real);

impl Complex {
    fn plus(self, other: Complex) -> Complex {
        Complex(self.0 + other.0, self.1 + other.1)
    }

    fn minus(self, other: Complex) -> Complex {
        Complex(self.0 - other.0, self.1 - other.1)
    }

    fn times(self, Complex(c, d): Complex) -> Complex {
        Complex(self.0 * c - self.1 * d, self.0 * d + self.1 * c)
    }

    /// Smith's method, which squares nothing and so does not overflow on the way.
    fn over(self, Complex(c, d): Complex) -> Complex {
        let divide = |a: Real, b: Real, large: Real, small: Real| {
            let ratio = small / large;
            let size = large + small * ratio;
            Complex((a + b * ratio) / size, (b - a * ratio) / size)
        };
        if c.abs() >= d.abs() {
            divide(self.0, self.1, c, d)
        } else {
            divide(self.1, -self.0, d, -c)
        }
    }
}

arithmetic!(Complex);

impl Neg for Complex {
    type Output = Complex;

    fn neg(self) -> Complex {
        Complex(-self.0, -self.1)
    }
}

impl Value for Complex {
    type Stored = Complex;

    fn settle(self) -> Result<Complex, Cause> {
        Ok(Complex(self.0.settle()?, self.1.settle()?))
    }
}

/// The complex pair `(x, y)`.
#[inline]
pub fn complex(x: impl Value<Stored = Real>, y: impl Value<Stored = Real>) -> Checked<Complex> {
    checked(|| Ok(Complex(x.settle()?, y.settle()?)))
}

/// The first of a pair.
#[inline]
pub fn real_part(z: impl Value<Stored = Complex>) -> Checked<Real> {
    Checked(z.settle().map(|z| z.0))
}

/// The second of a pair.
#[inline]
pub fn imaginary_part(z: impl Value<Stored = Complex>) -> Checked<Real> {
    Checked(z.settle().map(|z| z.1))
}

fn function(
    z: impl Value<Stored = Complex>,
    of: fn(f64, f64) -> Result<(f64, f64), Cause>,
) -> Checked<Complex> {
    checked(|| {
        let Complex(x, y) = z.settle()?;
        let (u, v) = of(x.to_f64(), y.to_f64())?;
        Complex(Real::nearest(u), Real::nearest(v)).settle()
    })
}

/// `φSQ RT` of a complex number: the root whose real part is not negative.
pub fn complex_sqrt(z: impl Value<Stored = Complex>) -> Checked<Complex> {
    function(z, |x, y| {
        Ok(match ((x.abs() + libm::hypot(x, y)) / 2.0).sqrt() {
            0.0 => (0.0, 0.0),
            larger if x >= 0.0 => (larger, y / (2.0 * larger)),
            larger => (y.abs() / (2.0 * larger), larger.copysign(y)),
        })
    })
}

/// `φEXP` of a complex number.
pub fn complex_exp(z: impl Value<Stored = Complex>) -> Checked<Complex> {
    function(z, |x, y| {
        let size = libm::exp(x);
        is_angle(y).then(|| (size * libm::cos(y), size * libm::sin(y))).ok_or(ANGLE)
    })
}

/// `φLOG` of a complex number: the value whose imaginary part is above −π and up to π.
pub fn complex_log(z: impl Value<Stored = Complex>) -> Checked<Complex> {
    function(z, |x, y| match libm::hypot(x, y) {
        0.0 => Err(LOGARITHM),
        size => Ok((libm::log(size), libm::atan2(y, x))),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ema::prelude::real;

    #[test]
    fn division_undoes_multiplication() {
        let z = Complex(real!(3), real!(-5));
        for w in [(real!(4), real!(1)), (real!(1), real!(-4)), (real!(0), real!(2))] {
            assert_eq!(z * Complex(w.0, w.1) / Complex(w.0, w.1), z);
        }
        let large = Complex(real!(1E70), real!(1E70));
        assert_eq!(large / large, Complex(real!(1), real!(0)));
        assert!(matches!((z / Complex::default()).settle(), Err(Cause::Numbered(36, _))));
    }

    #[test]
    fn the_root_of_a_negative_number_points_upward() {
        let root = complex_sqrt(-Complex(real!(4), real!(0)));
        assert_eq!(root.settle(), Ok(Complex(real!(0), real!(2))));
    }
}
