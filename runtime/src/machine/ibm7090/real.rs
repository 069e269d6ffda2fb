//! Floating words, carried in an `f64`.
//!
//! A normalised word or a true zero is the `f64` of the same value. Any other word is a quiet NaN
//! with the word's sign and, as payload, its magnitude. One more NaN stands for an overflow, and
//! occurs only inside an [`Acc`](super::Acc).

use std::cmp::Ordering;
use std::fmt;

use super::fast::out_of_line;
use super::{Int, Word};
use crate::flow::{Cause, Value};

const SIGN: u64 = 1 << 63;
const NAN: u64 = 0x7FF8 << 48;
/// The 26 bits of an `f64` that lie below a word's fraction.
pub(super) const SPARE: u64 = (1 << 26) - 1;
/// What turns a characteristic into the exponent field of an `f64`.
const BIAS: u64 = 894;
/// The least normalised word, 2^-129.
pub(super) const LEAST: f64 = f64::from_bits(BIAS << 52);
/// The least number that is too large, 2^127.
pub(super) const LIMIT: f64 = f64::from_bits((BIAS + 256) << 52);

/// A floating word: 27 bits of fraction, and a magnitude from 1.5E-39 to 1.7E38.
///
/// Words compare as the integers with the same bits do, so minus zero equals zero and an
/// unnormalised word does not equal its normalised form.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct Real(pub(super) f64);

impl Real {
    /// A zero fraction with the characteristic that puts a fraction's last bit in the units place.
    pub(crate) const UNITS: Word = Word::new(0o233000000000);

    pub(super) const OVERFLOWED: Real = Real(f64::from_bits(NAN | 1 << 36));

    /// The word nearest to `value`, or `None` if that is too large or not a number.
    pub fn from_f64(value: f64) -> Option<Real> {
        if !value.is_finite() {
            return None;
        }
        let bits = value.abs().to_bits();
        let nearest = f64::from_bits((bits + SPARE / 2 + (bits >> 26 & 1)) & !SPARE);
        let magnitude = if value.abs() <= LEAST / 2. { 0. } else { nearest.max(LEAST) };
        (magnitude < LIMIT).then_some(Real(magnitude.copysign(value)))
    }

    /// The word's value, exactly.
    #[inline]
    pub const fn to_f64(self) -> f64 {
        if !self.0.is_nan() {
            return self.0;
        }
        let word = self.to_word();
        let unit = f64::from_bits((word.characteristic() as u64 + BIAS - 26) << 52);
        (word.fraction() as f64 * unit).copysign(self.0)
    }

    /// The word read as a floating number.
    #[inline(always)]
    pub const fn from_word(word: Word) -> Real {
        let magnitude = word.magnitude();
        let bits = if magnitude & 1 << 26 != 0 {
            ((magnitude >> 27) + BIAS) << 52 | (magnitude & SPARE) << 26
        } else if magnitude == 0 {
            0
        } else {
            NAN | magnitude
        };
        Real(f64::from_bits((word.is_negative() as u64) << 63 | bits))
    }

    /// The number's 36 bits.
    #[inline(always)]
    pub const fn to_word(self) -> Word {
        let bits = self.0.to_bits() & !SIGN;
        let characteristic = (bits >> 52).wrapping_sub(BIAS);
        let magnitude = if characteristic < 256 {
            characteristic << 27 | 1 << 26 | bits >> 26 & SPARE
        } else {
            bits
        };
        Word::signed(self.is_negative(), magnitude)
    }

    /// Whether the sign is minus, as it is for minus zero.
    #[inline(always)]
    pub(crate) const fn is_negative(self) -> bool {
        self.0.is_sign_negative()
    }

    #[inline(always)]
    pub(crate) const fn negated(self) -> Real {
        Real(-self.0)
    }

    #[inline(always)]
    pub(crate) const fn absolute(self) -> Real {
        Real(self.0.abs())
    }

    #[inline(always)]
    pub(crate) const fn with_sign(self, negative: bool) -> Real {
        Real(if negative { -self.0.abs() } else { self.0.abs() })
    }

    /// `value`, which must be a zero or the value of a normalised word.
    #[inline(always)]
    pub(crate) const fn exactly(value: f64) -> Real {
        Real(value)
    }

    #[inline(always)]
    pub(super) fn overflowed(self) -> bool {
        self.absolute().0.to_bits() == Real::OVERFLOWED.0.to_bits()
    }
}

out_of_line! {
    fn unusual_order(left: Real, right: Real) -> Ordering {
        Int::from_word(left.to_word()).value().cmp(&Int::from_word(right.to_word()).value())
    }
}

impl PartialEq for Real {
    #[inline(always)]
    fn eq(&self, other: &Real) -> bool {
        self.0 == other.0 || self.0.to_bits() == other.0.to_bits()
    }
}

macro_rules! relations {
    ($($method:ident $test:ident),*) => {$(
        #[inline(always)]
        fn $method(&self, other: &Real) -> bool {
            if self.0.is_nan() || other.0.is_nan() {
                return unusual_order(*self, *other).$test();
            }
            self.0.$method(&other.0)
        }
    )*};
}

impl PartialOrd for Real {
    #[inline]
    fn partial_cmp(&self, other: &Real) -> Option<Ordering> {
        Some(self.0.partial_cmp(&other.0).unwrap_or_else(|| unusual_order(*self, *other)))
    }

    relations!(lt is_lt, le is_le, gt is_gt, ge is_ge);
}

impl Value for Real {
    type Stored = Real;

    #[inline(always)]
    fn settle(self) -> Result<Real, Cause> {
        Ok(self)
    }
}

impl From<Word> for Real {
    #[inline(always)]
    fn from(word: Word) -> Real {
        Real::from_word(word)
    }
}

impl From<Real> for Word {
    #[inline(always)]
    fn from(real: Real) -> Word {
        real.to_word()
    }
}

/// As the `f64` of the same value.
impl fmt::Display for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.to_f64(), formatter)
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:?} (0o{})", self.to_f64(), self.to_word())
    }
}
