//! Floating numbers, carried in an `f64` for speed.
//!
//! Every normal number of the machine is an `f64` with 16 bits to spare. An operation is one
//! operation of the host and a rounding of those bits, and goes to [`Floating`] when in doubt.
//! Any other 48 bits, such as packed characters, travel inside a NaN, and so always go there.

use std::cmp::Ordering;
use std::fmt;
use std::hint::cold_path;
use std::ops::Neg;

use super::{DIVISION_BY_ZERO, Floating, Int, OVERFLOW};
use crate::flow::{Cause, Checked, Label, Value};
use crate::storage::CoreWord;

const SPARE: u64 = 0xffff;
const TIE: u64 = 0x8000;
const BOXED: u64 = 0x7ff8 << 48;
const WORDS: u64 = (1 << 48) - 1;

/// A floating number. It also carries an overflow or a division by zero until it is settled.
#[derive(Clone, Copy, Default)]
pub struct Real(u64);

/// The two words of core that hold one variable.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Word(u64);

impl Real {
    pub(crate) const ZERO: Real = Real(0);
    pub(crate) const ONE: Real = Real(1_f64.to_bits());
    pub(crate) const HALF: Real = Real(0.5_f64.to_bits());
    pub(crate) const OVERFLOWED: Real = Real::from_words(Floating::OVERFLOWED);
    const UNDEFINED: Real = Real(Real::OVERFLOWED.0 | 1 << 48);

    /// The nearest number to `value`, or `None` if that is too large or is not a number.
    pub fn from_f64(value: f64) -> Option<Real> {
        Real::nearest(value).settle().ok()
    }

    /// The value, exactly.
    #[inline(always)]
    pub fn to_f64(self) -> f64 {
        if self.host().is_nan() {
            cold_path();
            return value_of(self.words());
        }
        self.host()
    }

    /// The magnitude.
    #[inline(always)]
    #[must_use]
    pub fn abs(self) -> Real {
        if ordinary(self.0) { Real(self.0 << 1 >> 1) } else { self.unusual_abs() }
    }

    /// The nearest integer. A half goes upward.
    #[inline(always)]
    pub fn fix(self) -> Checked<Int> {
        Checked(self.settle().and_then(|real| Int::floor(real.to_f64() + 0.5)))
    }

    /// The nearest number to `value`, which overflows if there is none.
    #[inline(always)]
    pub(crate) fn nearest(value: f64) -> Real {
        Real::round(value).unwrap_or_else(|| Real::nearest_unusual(value))
    }

    /// A whole number of no more than 37 bits.
    #[inline(always)]
    pub(crate) const fn whole(value: i64) -> Real {
        Real((value as f64).to_bits())
    }

    pub(crate) const fn from_words(words: Floating) -> Real {
        Real(if words.is_normal() { value_of(words).to_bits() } else { BOXED | words.0 })
    }

    pub(crate) fn words(self) -> Floating {
        if self.host().is_nan() { Floating(self.0 & WORDS) } else { words_of(self.host()) }
    }

    #[inline(always)]
    pub(crate) fn plus(self, other: Real) -> Real {
        let sum = self.summed(other, self.host() + other.host());
        sum.unwrap_or_else(|| self.slowly(other, |a, b| Some(a.plus(b))))
    }

    #[inline(always)]
    pub(crate) fn minus(self, other: Real) -> Real {
        let difference = self.summed(other, self.host() - other.host());
        difference.unwrap_or_else(|| self.slowly(other, |a, b| Some(a.minus(b))))
    }

    #[inline(always)]
    pub(crate) fn times(self, other: Real) -> Real {
        let product = self.host() * other.host();
        // The host's product is exact if a factor has no more than 16 bits.
        let long = (self.0 << 27).min(other.0 << 27) != 0;
        let sure = if long {
            Real::split(product)
        } else if (self.0 << 12).min(other.0 << 12) == 0 && ordinary(product.to_bits()) {
            // A power of two leaves nothing to round.
            Some(Real(product.to_bits()))
        } else {
            Real::round(product)
        };
        sure.unwrap_or_else(|| self.slowly(other, |a, b| Some(a.times(b))))
    }

    #[inline(always)]
    pub(crate) fn over(self, other: Real) -> Real {
        let sure = Real::split(self.host() / other.host());
        sure.unwrap_or_else(|| self.slowly(other, Floating::over))
    }

    #[inline(always)]
    const fn host(self) -> f64 {
        f64::from_bits(self.0)
    }

    /// The host's sum is exact if the exponents are close. Ties are then common, so the exponents
    /// are looked at first, which the host predicts better.
    #[inline(always)]
    fn summed(self, other: Real, sum: f64) -> Option<Real> {
        let gap = (self.0 << 1 >> 53).wrapping_sub(other.0 << 1 >> 53);
        if gap.wrapping_add(15) > 30 {
            cold_path();
            if is_tie(sum) {
                return None;
            }
        }
        Real::round(sum)
    }

    /// Rounds a value that is zero or well within the machine's range.
    #[inline(always)]
    fn round(value: f64) -> Option<Real> {
        let bits = value.to_bits();
        if !ordinary(bits) {
            cold_path();
            return (value == 0.0).then_some(Real::ZERO);
        }
        Some(Real((bits + TIE - (bits >> 63)) & !SPARE))
    }

    /// Rounds a value that is not a tie, by Veltkamp's method. That is quicker than
    /// [`Real::round`], as the value stays in the host's floating-point registers.
    #[inline(always)]
    fn split(value: f64) -> Option<Real> {
        if is_tie(value) || !ordinary(value.to_bits()) {
            cold_path();
            return (value == 0.0).then_some(Real::ZERO);
        }
        let scaled = value * (SPARE + 2) as f64;
        Some(Real((scaled - (scaled - value)).to_bits()))
    }

    #[cold]
    #[inline(never)]
    fn slowly(self, other: Real, order: fn(Floating, Floating) -> Option<Floating>) -> Real {
        if [self.0, other.0].contains(&Real::UNDEFINED.0) {
            return Real::UNDEFINED;
        }
        order(self.words(), other.words()).map_or(Real::UNDEFINED, Real::from_words)
    }

    #[cold]
    fn nearest_unusual(value: f64) -> Real {
        Real::from_words(words_of(value))
    }

    #[cold]
    fn unusual_abs(self) -> Real {
        if self.to_f64() < 0.0 { -self } else { self }
    }
}

/// Whether an `f64` is so far inside the machine's range that rounding and negation stay there.
#[inline(always)]
const fn ordinary(bits: u64) -> bool {
    (bits << 1).wrapping_sub((1023 - 256) << 53) < 510 << 53
}

/// A result of the host that looks like a tie may have become one by the host's own rounding.
#[inline(always)]
const fn is_tie(value: f64) -> bool {
    value.to_bits() & SPARE == TIE
}

const fn value_of(words: Floating) -> f64 {
    let (mantissa, scale) = words.parts();
    mantissa as f64 * f64::from_bits(((1023 + scale) as u64) << 52)
}

/// Zero and subnormal values fall below the machine's range, and infinities and NaNs above it.
fn words_of(value: f64) -> Floating {
    let bits = value.to_bits();
    let size = i128::from(bits << 12 >> 12 | 1 << 52);
    Floating::nearest(if value < 0.0 { -size } else { size }, (bits << 1 >> 53) as i32 - 1075)
}

impl Value for Real {
    type Stored = Real;

    #[inline(always)]
    fn settle(self) -> Result<Real, Cause> {
        if self.host().is_nan() {
            cold_path();
            if Floating(self.0).overflowed() {
                return Err(if self.0 == Real::UNDEFINED.0 { DIVISION_BY_ZERO } else { OVERFLOW });
            }
        }
        Ok(self)
    }
}

impl Neg for Real {
    type Output = Real;

    #[inline(always)]
    fn neg(self) -> Real {
        if ordinary(self.0) {
            return Real(self.0 ^ 1 << 63);
        }
        cold_path();
        Real::ZERO.minus(self)
    }
}

impl Checked<Real> {
    /// As [`Real::abs`].
    #[inline(always)]
    pub fn abs(self) -> Checked<Real> {
        self.map(Real::abs)
    }

    /// As [`Real::fix`].
    #[inline(always)]
    pub fn fix(self) -> Checked<Int> {
        Checked(self.0.and_then(|real| real.fix().0))
    }
}

impl PartialEq for Real {
    #[inline(always)]
    fn eq(&self, other: &Real) -> bool {
        self.to_f64() == other.to_f64()
    }
}

impl PartialOrd for Real {
    #[inline(always)]
    fn partial_cmp(&self, other: &Real) -> Option<Ordering> {
        self.to_f64().partial_cmp(&other.to_f64())
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.to_f64(), f)
    }
}

impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.to_f64(), f)
    }
}

impl From<Real> for f64 {
    fn from(real: Real) -> f64 {
        real.to_f64()
    }
}

impl CoreWord for Word {
    const STEP: i64 = 1;
}

impl From<Real> for Word {
    #[inline(always)]
    fn from(real: Real) -> Word {
        Word(real.0)
    }
}

impl From<Word> for Real {
    #[inline(always)]
    fn from(word: Word) -> Real {
        Real(word.0)
    }
}

/// No program can see an index's cell as a variable, so it holds the index's value.
impl From<Int> for Word {
    #[inline(always)]
    fn from(int: Int) -> Word {
        int.float().into()
    }
}

impl From<Word> for Int {
    #[inline(always)]
    fn from(word: Word) -> Int {
        Int::wrapping(Real::from(word).host() as i64)
    }
}

impl From<Label> for Word {
    #[inline(always)]
    fn from(label: Label) -> Word {
        Word(label.0)
    }
}

impl From<Word> for Label {
    #[inline(always)]
    fn from(word: Word) -> Label {
        Label(word.0)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::floating::tests::operands;
    use super::*;

    fn agrees(a: Floating, b: Floating) {
        let (x, y) = (Real::from_words(a), Real::from_words(b));
        assert_eq!((x.words(), y.words()), (a, b));
        assert_eq!((x + y).words(), a.plus(b), "{a:?} + {b:?}");
        assert_eq!((x - y).words(), a.minus(b), "{a:?} - {b:?}");
        assert_eq!((x * y).words(), a.times(b), "{a:?} * {b:?}");
        assert_eq!((x / y).words(), a.over(b).unwrap_or(Floating::OVERFLOWED), "{a:?} / {b:?}");
        assert_eq!((-x).words(), Floating::ZERO.minus(a), "-{a:?}");
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(20_000))]

        #[test]
        fn the_fast_path_equals_the_reference((a, b) in operands(), any in 0..=WORDS) {
            agrees(a, b);
            agrees(Floating(any), b);
            agrees(Floating::nearest(-1, (any % 500) as i32 - 250), b);
        }
    }

    #[test]
    fn a_tie_that_the_host_made_is_not_taken_for_one() {
        // Each result is a little below a tie, by less than the host can hold.
        agrees(Floating::nearest(1, 0), Floating::nearest((1 << 37) - 1, -74));
        agrees(Floating::nearest((1 << 36) + 1, 0), Floating::nearest((3 << 35) - 1, 0));
        let almost_half_a_unit = Real::from_words(Floating::nearest((1 << 37) - 1, -74));
        assert_eq!(Real::ONE + almost_half_a_unit, Real::ONE);
    }

    #[test]
    fn faults_travel_to_the_end_of_an_expression() {
        let large = Real::nearest(1e60);
        assert_eq!((large * large * Real::ZERO).settle(), Err(OVERFLOW));
        assert_eq!((-(Real::ZERO / Real::ZERO).abs() + large).settle(), Err(DIVISION_BY_ZERO));
        assert_eq!((Real::ONE / large / large).settle(), Ok(Real::ZERO));
        assert_eq!([1e77, f64::NAN, f64::INFINITY].map(Real::from_f64), [None; 3]);
    }

    #[test]
    fn a_half_is_fixed_upward() {
        let fixed = [2.5, -0.5, -2.75, 8388607.4].map(|x| Real::nearest(x).fix().0.map(i64::from));
        assert_eq!(fixed, [Ok(3), Ok(0), Ok(-3), Ok(8388607)]);
        assert!(Real::nearest(8388607.5).fix().fails());
    }
}
