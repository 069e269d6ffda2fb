//! Floating words, carried in an `f64`.
//!
//! Beside the forms that [`carried`] gives, one more NaN stands for an overflow. It occurs only
//! inside an [`Acc`](super::Acc).

use std::cmp::Ordering;
use std::fmt;

use super::{Int, Word};
use crate::flow::{Cause, Value};
use crate::machine::carried::{self, NAN, out_of_line};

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
        carried::nearest(value).map(Real)
    }

    /// The word's value, exactly.
    #[inline]
    pub const fn to_f64(self) -> f64 {
        carried::value(self.0)
    }

    /// The word read as a floating number.
    #[inline(always)]
    pub const fn from_word(word: Word) -> Real {
        Real(carried::carry(word.is_negative(), word.magnitude()))
    }

    /// The number's 36 bits.
    #[inline(always)]
    pub const fn to_word(self) -> Word {
        Word::signed(self.is_negative(), carried::magnitude(self.0))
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
