//! The functional call words and exponents (manual, chapter III).
//!
//! The original's methods are lost. These work to about twenty digits and round once.

mod circular;
mod exponential;
mod powers;
mod wide;

pub use circular::{arctan, cos, cot, csc, sec, sin, tan};
pub use exponential::{antilog, cosh, exp, ln, log, sinh, tanh};
pub use powers::{fractional_power, intpow, pow, power, root, sqr};

use crate::flow::{Cause, Checked, Value};
use crate::machine::univac2::Real;
use crate::machine::univac2::floating::Number;

/// Below this exponent, the odd functions equal their arguments to eleven digits.
const TINY: i64 = -6;

#[inline(always)]
fn number(x: impl Value<Stored = Real>) -> Result<Number, Cause> {
    x.settle()?.number()
}

#[inline(always)]
fn unary(
    x: impl Value<Stored = Real>,
    function: impl FnOnce(Number) -> Result<Number, Cause>,
) -> Checked<Real> {
    Checked(number(x).and_then(function).map(Real::new))
}

#[inline(always)]
fn binary(
    x: impl Value<Stored = Real>,
    y: impl Value<Stored = Real>,
    function: fn(Number, Number) -> Result<Number, Cause>,
) -> Checked<Real> {
    unary(x, |x| function(x, number(y)?))
}
