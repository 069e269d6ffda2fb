//! Logarithms, exponentials and the hyperbolic functions.

use rust_decimal::Decimal;

use super::wide::{self, constant, narrow, widen};
use super::{TINY, binary, unary};
use crate::flow::{Cause, Checked, Value};
use crate::machine::univac2::Real;
use crate::machine::univac2::floating::{Number, ONE, OUT_OF_RANGE};

const LN_TWO: Decimal = constant(6931471805599453094172321215);
const LN_TEN: Decimal = constant(23025850929940456840179914547);
const LOG_E: Decimal = constant(4342944819032518276511289189);

const NO_LOGARITHM: Cause = Cause::Numbered(5, "the logarithm of a number that is not positive");

/// `EXP x`.
pub fn exp(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| raise(LOG_E, x))
}

/// `LN x`.
pub fn ln(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| narrow(logarithm(x)? * LN_TEN, 0))
}

/// `LOG x`, to the base ten.
pub fn log(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| narrow(logarithm(x)?, 0))
}

/// ARITH-MATIC's `X+A`: the power `n` of the number whose logarithm is `log`.
pub fn antilog(n: impl Value<Stored = Real>, log: impl Value<Stored = Real>) -> Checked<Real> {
    binary(n, log, |n, log| match n.digits {
        0 => Ok(Number::UNIT),
        _ => raise(wide::mantissa(n), Number { exponent: log.exponent + n.exponent - 1, ..log }),
    })
}

/// `SINH x`.
pub fn sinh(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| if x.exponent < TINY { Ok(x) } else { Hyperbola::at(x)?.part(|h| h.sinh) })
}

/// `COSH x`.
pub fn cosh(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| Hyperbola::at(x)?.part(|h| h.cosh))
}

/// `TANH x`.
pub fn tanh(x: impl Value<Stored = Real>) -> Checked<Real> {
    unary(x, |x| match x.exponent {
        ..TINY => Ok(x),
        TINY..=2 => Hyperbola::at(x).and_then(|h| narrow(h.sinh / h.cosh, 0)),
        _ => Number::rounded(x.digits.signum(), 0),
    })
}

/// The logarithm to the base ten.
pub(super) fn logarithm(x: Number) -> Result<Decimal, Cause> {
    // Numbers near one must keep the power zero, or their small logarithms would lose digits.
    let (point, doublings) = match x.digits / (ONE / 1000) {
        ..=0 => return Err(NO_LOGARITHM),
        1..150 => (10, 0),
        150..300 => (10, 1),
        300..375 => (10, 2),
        375..750 => (11, -1),
        _ => (11, 0),
    };
    let scaled = Decimal::new(x.digits, point);
    let centre = if doublings < 0 { Decimal::new(5, 1) } else { Decimal::from(1 << doublings) };
    let ratio = (scaled - centre) / (scaled + centre);
    let natural = Decimal::TWO * ratio * wide::inverse_series(ratio * ratio);
    let power = Decimal::from(x.exponent - 11 + i64::from(point));
    Ok((natural + LN_TWO * Decimal::from(doublings)) * LOG_E + power)
}

/// The power `x` of the number whose logarithm is `log`.
pub(super) fn raise(log: Decimal, x: Number) -> Result<Number, Cause> {
    let (digits, power) = raise_wide(log, x)?;
    narrow(digits, power)
}

/// The same as digits and a power of ten.
fn raise_wide(log: Decimal, x: Number) -> Result<(Decimal, i64), Cause> {
    if log.is_zero() || x.digits == 0 {
        return Ok((Decimal::ONE, 0));
    }
    let product = (x.exponent < 28).then(|| log.checked_mul(widen(x))).flatten();
    let log = product.filter(|log| log.abs() < Decimal::from(2 * ONE)).ok_or(OUT_OF_RANGE)?;
    let power = wide::nearest_whole(log);
    Ok((wide::exponential_series((log - Decimal::from(power)) * LN_TEN), power))
}

/// The hyperbolic sine and cosine of one number, each divided by 10^`power`.
struct Hyperbola {
    sinh: Decimal,
    cosh: Decimal,
    power: i64,
}

impl Hyperbola {
    fn at(x: Number) -> Result<Hyperbola, Cause> {
        if x.exponent <= 0 {
            let (x, square) = (widen(x), widen(x) * widen(x));
            let (sinh, cosh) = (x * wide::odd_series(square), wide::even_series(square));
            return Ok(Hyperbola { sinh, cosh, power: 0 });
        }
        let (rising, power) = raise_wide(LOG_E, x.abs())?;
        let falling = widen(Number { exponent: 1 - 2 * power, ..Number::UNIT }) / rising;
        let sinh = (rising - falling) / Decimal::from(2 * x.digits.signum());
        Ok(Hyperbola { sinh, cosh: (rising + falling) / Decimal::TWO, power })
    }

    fn part(self, choose: fn(&Hyperbola) -> Decimal) -> Result<Number, Cause> {
        narrow(choose(&self), self.power)
    }
}
