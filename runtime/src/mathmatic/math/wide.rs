//! Working numbers of 28 digits, and the two power series that all the functions use.

use rust_decimal::Decimal;

use crate::flow::Cause;
use crate::machine::univac2::floating::Number;

const PLACES: u32 = 28;
const UNIT: u128 = 10_u128.pow(PLACES);

/// 1/0!, 1/1!, 1/2!, ...
const FACTORIALS: [Decimal; 24] = {
    let (mut terms, mut term, mut n) = ([Decimal::ZERO; 24], UNIT, 0);
    while n < terms.len() {
        terms[n] = constant(term);
        n += 1;
        term /= n as u128;
    }
    terms
};

/// 1/1, 1/3, 1/5, ...
const ODDS: [Decimal; 18] = {
    let (mut terms, mut n) = ([Decimal::ZERO; 18], 0);
    while n < terms.len() {
        terms[n] = constant(UNIT / (2 * n as u128 + 1));
        n += 1;
    }
    terms
};

/// A number below 7.9, given by its digits to 28 places.
pub(super) const fn constant(digits: u128) -> Decimal {
    Decimal::from_parts(digits as u32, (digits >> 32) as u32, (digits >> 64) as u32, false, PLACES)
}

/// The value of `x`, which must be below 10²⁸, to 28 places.
pub(super) fn widen(x: Number) -> Decimal {
    let scale = 11 - x.exponent;
    let kept = scale.clamp(0, PLACES.into());
    let shift = 10_i128.pow((scale - kept).abs().min(20) as u32);
    let digits = i128::from(x.digits);
    let digits = if scale < 0 { digits * shift } else { digits / shift };
    Decimal::from_i128_with_scale(digits, kept as u32)
}

/// The digits of `x`, with the point after the first.
pub(super) fn mantissa(x: Number) -> Decimal {
    Decimal::new(x.digits, 10)
}

/// The number nearest to `x` × 10^`power`.
pub(super) fn narrow(x: Decimal, power: i64) -> Result<Number, Cause> {
    let surplus = x.mantissa().unsigned_abs().checked_ilog10().unwrap_or(0).saturating_sub(17);
    let digits = (x.mantissa() / 10_i128.pow(surplus)) as i64;
    Number::rounded(digits, power + i64::from(surplus) - i64::from(x.scale()))
}

/// The whole number nearest to `x`, which must be below 10¹⁸.
pub(super) fn nearest_whole(x: Decimal) -> i64 {
    x.round().mantissa() as i64
}

/// e^`x`, for |`x`| < 1.2.
pub(super) fn exponential_series(x: Decimal) -> Decimal {
    polynomial(FACTORIALS.iter(), x)
}

/// Given x², cosh x; and given -x², cos x. For |x| < 1.2.
pub(super) fn even_series(square: Decimal) -> Decimal {
    polynomial(FACTORIALS.iter().step_by(2), square)
}

/// Given x², sinh x / x; and given -x², sin x / x. For |x| < 1.2.
pub(super) fn odd_series(square: Decimal) -> Decimal {
    polynomial(FACTORIALS[1..].iter().step_by(2), square)
}

/// Given x², artanh x / x; and given -x², arctan x / x. For |x| < 0.27.
pub(super) fn inverse_series(square: Decimal) -> Decimal {
    polynomial(ODDS.iter(), square)
}

fn polynomial<'a>(terms: impl DoubleEndedIterator<Item = &'a Decimal>, x: Decimal) -> Decimal {
    terms.rfold(Decimal::ZERO, |sum, term| sum * x + term)
}
