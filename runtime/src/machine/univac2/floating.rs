//! Floating decimal arithmetic. Each operation finds the leading digits of its exact result in
//! one machine integer, chopped, and those decide a rounding that takes halves away from zero.

use std::cmp::Ordering;

use crate::flow::Cause;

/// One more than the greatest eleven digits.
pub(crate) const ONE: i64 = 100_000_000_000;
/// The manual's run error 01 is an exponent of twelve digits.
pub(crate) const LARGEST_EXPONENT: i64 = ONE - 1;
pub(crate) const OUT_OF_RANGE: Cause =
    Cause::Numbered(1, "the exponent of a result has more than eleven digits");
pub(crate) const DIVISION_BY_ZERO: Cause = Cause::Numbered(2, "division by zero");

const POWERS: [i64; 19] = {
    let mut powers = [1; 19];
    let mut at = 1;
    while at < powers.len() {
        powers[at] = powers[at - 1] * 10;
        at += 1;
    }
    powers
};

/// `digits` / 10¹¹ × 10^`exponent`. There are exactly eleven digits, or both parts are zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Number {
    pub digits: i64,
    pub exponent: i64,
}

impl Number {
    pub const ZERO: Number = Number { digits: 0, exponent: 0 };
    pub const UNIT: Number = Number { digits: ONE / 10, exponent: 1 };

    /// The number nearest to `digits` × 10^`scale`.
    #[inline(always)]
    pub const fn rounded(digits: i64, scale: i64) -> Result<Number, Cause> {
        let Some(last) = digits.unsigned_abs().checked_ilog10() else { return Ok(Number::ZERO) };
        let mut exponent = scale + last as i64 + 1;
        let mut size = if last <= 10 {
            digits.abs() * POWERS[10 - last as usize]
        } else {
            let unit = POWERS[last as usize - 10] as u64;
            ((digits.unsigned_abs() + unit / 2) / unit) as i64
        };
        if size == ONE {
            (size, exponent) = (ONE / 10, exponent + 1);
        }
        if exponent.abs() > LARGEST_EXPONENT {
            return Err(OUT_OF_RANGE);
        }
        Ok(Number { digits: size * digits.signum(), exponent })
    }

    #[inline(always)]
    pub fn plus(self, other: Number) -> Result<Number, Cause> {
        /// As many places as an `i64` has to spare.
        const GUARD: i64 = 7;
        if self.digits == 0 || other.digits == 0 {
            return Ok(if self.digits == 0 { other } else { self });
        }
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let gap = large.exponent - small.exponent;
        if gap <= GUARD {
            let sum = large.digits * POWERS[gap as usize] + small.digits;
            return Number::rounded(sum, small.exponent - 11);
        } else if gap > 12 {
            return Ok(large);
        }
        let sign = large.digits.signum();
        let chopped = (small.digits * sign).div_euclid(POWERS[(gap - GUARD) as usize]) * sign;
        let sum = large.digits * POWERS[GUARD as usize] + chopped;
        Number::rounded(sum, large.exponent - 11 - GUARD)
    }

    #[inline(always)]
    pub fn minus(self, other: Number) -> Result<Number, Cause> {
        self.plus(other.negated())
    }

    #[inline(always)]
    pub fn times(self, other: Number) -> Result<Number, Cause> {
        const SPLIT: i64 = 1_000_000;
        let (high, low) = (self.digits / SPLIT, self.digits % SPLIT);
        let product = high * other.digits + low * other.digits / SPLIT;
        Number::rounded(product, self.exponent + other.exponent - 16)
    }

    #[inline(always)]
    pub fn over(self, other: Number) -> Result<Number, Cause> {
        const STEP: i64 = 1_000_000;
        if other.digits == 0 {
            return Err(DIVISION_BY_ZERO);
        }
        let (high, rest) = (self.digits * STEP / other.digits, self.digits * STEP % other.digits);
        let quotient = high * STEP + rest * STEP / other.digits;
        Number::rounded(quotient, self.exponent - other.exponent - 12)
    }

    #[inline(always)]
    pub fn negated(self) -> Number {
        Number { digits: -self.digits, ..self }
    }

    pub fn abs(self) -> Number {
        Number { digits: self.digits.abs(), ..self }
    }

    /// The value, if it is a whole number of at most eleven digits.
    #[inline]
    pub fn whole(self) -> Option<i64> {
        let unit = POWERS[..=11].get(usize::try_from(11 - self.exponent).ok()?)?;
        (self.digits % unit == 0).then_some(self.digits / unit)
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        let rank = |x: &Number| (x.digits.signum(), x.digits.signum() * x.exponent, x.digits);
        rank(self).cmp(&rank(other))
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rust_decimal::{Decimal, RoundingStrategy};

    use super::*;

    fn decimal(x: Number) -> Decimal {
        let scale = 11 - x.exponent;
        let whole = i128::from(x.digits) * 10_i128.pow((-scale).max(0) as u32);
        Decimal::from_i128_with_scale(whole, scale.max(0) as u32)
    }

    /// Runs of nines, zeros and fives are where rounding goes wrong.
    fn numbers(exponents: std::ops::Range<i64>) -> impl Strategy<Value = Number> {
        let edges = vec![ONE / 10, ONE / 10 + 1, ONE / 2, ONE / 2 + 1, ONE / 2 - 1, ONE - 1];
        let digits = prop_oneof![ONE / 10..ONE, prop::sample::select(edges)];
        (digits, prop::sample::select(vec![-1, 1]), exponents)
            .prop_map(|(digits, sign, exponent)| Number { digits: digits * sign, exponent })
    }

    fn nearest(exact: Decimal) -> Decimal {
        exact.round_sf_with_strategy(11, RoundingStrategy::MidpointAwayFromZero).unwrap()
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(20_000))]

        #[test]
        fn sums_are_rounded_exactly(a in numbers(-4..11), b in numbers(-4..11)) {
            prop_assert_eq!(decimal(a.plus(b).unwrap()), nearest(decimal(a) + decimal(b)));
            prop_assert_eq!(decimal(a.minus(b).unwrap()), nearest(decimal(a) - decimal(b)));
        }

        #[test]
        fn products_and_quotients_are_rounded_exactly(a in numbers(2..6), b in numbers(-2..2)) {
            prop_assert_eq!(decimal(a.times(b).unwrap()), nearest(decimal(a) * decimal(b)));
            prop_assert_eq!(decimal(a.over(b).unwrap()), nearest(decimal(a) / decimal(b)));
        }
    }

    #[test]
    fn faults_have_the_manuals_numbers() {
        let huge = Number { exponent: LARGEST_EXPONENT, ..Number::UNIT };
        let tiny = Number { exponent: -LARGEST_EXPONENT, ..Number::UNIT };
        assert_eq!([huge.times(huge), tiny.times(tiny)], [Err(OUT_OF_RANGE); 2]);
        assert_eq!(huge.plus(tiny), Ok(huge));
        assert_eq!(Number::UNIT.over(Number::ZERO), Err(DIVISION_BY_ZERO));
    }
}
