//! Floating words, carried in an `f64`.
//!
//! A normalised word or a true zero is the `f64` of the same value. Any other word is a quiet NaN
//! with the word's sign and, as payload, its magnitude. One more NaN stands for an overflow, and
//! occurs only inside an [`Acc`](super::Acc).
//!
//! An operation is the host's, chopped to 27 bits. That is the machine's result unless the host
//! rounded up to the next 27-bit number, or the result is zero, out of range or a NaN. A cheap test
//! finds every such case and leaves it to [`Registers`].

use std::cmp::Ordering;
use std::fmt;

use super::{Int, Registers, Word};
use crate::flow::{Cause, Value};

const SIGN: u64 = 1 << 63;
const NAN: u64 = 0x7FF8 << 48;
const OVERFLOWED: u64 = NAN | 1 << 36;
/// The 26 bits of an `f64` that lie below a word's fraction.
const SPARE: u64 = (1 << 26) - 1;
/// What turns a characteristic into the exponent field of an `f64`.
const BIAS: u64 = 894;
/// The least normalised word, 2^-129.
const LEAST: f64 = f64::from_bits(BIAS << 52);
/// The least number that is too large, 2^127.
const LIMIT: f64 = f64::from_bits((BIAS + 256) << 52);
/// Integers below 2^27 are converted properly.
const WHOLE: u64 = 1 << 27;

/// A floating word: 27 bits of fraction, and a magnitude from 1.5E-39 to 1.7E38.
///
/// Words compare as the integers with the same bits do, so minus zero equals zero and an
/// unnormalised word does not equal its normalised form.
#[derive(Clone, Copy, Default)]
pub struct Real(f64);

impl Real {
    /// A zero fraction with the characteristic that puts a fraction's last bit in the units place.
    pub(crate) const UNITS: Word = Word::new(0o233000000000);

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
        self.0.is_nan() && {
            std::hint::cold_path();
            self.0.to_bits() & !SIGN == OVERFLOWED
        }
    }
}

/// The arithmetic, with `self` in the accumulator.
impl Real {
    /// The host's sum is good while the exponents differ by 26 or less.
    #[inline(always)]
    pub(crate) fn plus(self, word: Real) -> Real {
        const NEAR: u64 = 26 << 53;
        let gap = self.0.to_bits().wrapping_sub(word.0.to_bits()) << 1;
        let sum = self.0 + word.0;
        if gap.wrapping_add(NEAR) < 2 * NEAR && in_range(sum) {
            return chop(sum);
        }
        unusual_sum(self, word)
    }

    #[inline(always)]
    pub(crate) fn minus(self, word: Real) -> Real {
        self.plus(word.negated())
    }

    #[inline(always)]
    pub(super) fn taken_from(self, word: Real) -> Real {
        self.negated().plus(word)
    }

    /// A product has at most one bit too many for the host, so rounding can reach the high 27 only
    /// through a low half that is all ones. Those bits come from the fractions' low bits alone.
    #[inline(always)]
    pub(crate) fn times(self, word: Real) -> Real {
        let low = ((self.0.to_bits() >> 26) as u32).wrapping_mul((word.0.to_bits() >> 20) as u32);
        let product = self.0 * word.0;
        if low != !0 << 6 && in_range(product) {
            return chop(product);
        }
        unusual_product(self, word)
    }

    /// An inexact quotient of 27-bit numbers is too far from any other to be rounded to it.
    #[inline(always)]
    pub(crate) fn over(self, word: Real) -> Real {
        let quotient = self.0 / word.0;
        if in_range(quotient) { chop(quotient) } else { unusual_quotient(self, word) }
    }

    /// Floats the integer in the accumulator, which goes wrong from 2^27 on.
    #[inline(always)]
    pub(crate) fn floated(int: Int) -> Real {
        if (int.rank() as u64) < WHOLE { Real(int.rank() as f64) } else { unusual_float(int) }
    }

    /// Cuts off the fraction, which goes wrong from 2^27 on.
    #[inline(always)]
    pub(super) fn fixed(self) -> Int {
        if self.0.abs() < WHOLE as f64 {
            return Int::signed(self.is_negative(), self.0.abs() as i32 as u64);
        }
        unusual_fix(self)
    }
}

#[inline(always)]
fn in_range(result: f64) -> bool {
    (LEAST..LIMIT).contains(&result.abs())
}

#[inline(always)]
fn chop(result: f64) -> Real {
    Real(f64::from_bits(result.to_bits() & !SPARE))
}

#[cold]
#[inline(never)]
fn unusual_sum(left: Real, right: Real) -> Real {
    let sum = left.0 + right.0;
    if sum == 0. {
        return Real(sum.copysign(left.0));
    }
    // Across a wider gap the host can only go wrong where the smaller operand just reaches the
    // larger one's last bit, or the last of the machine's 54.
    let gap = (left.0.abs().to_bits() >> 52).abs_diff(right.0.abs().to_bits() >> 52);
    if in_range(sum) && !matches!(gap, 27 | 53 | 54) {
        return chop(sum);
    }
    by_machine(left, right, |registers, word| {
        registers.fad(word);
        Registers::sto
    })
}

#[cold]
#[inline(never)]
fn unusual_product(left: Real, right: Real) -> Real {
    let product = left.0 * right.0;
    if product == 0. {
        return Real(product);
    }
    by_machine(left, right, |registers, word| {
        registers.xca();
        registers.fmp(word);
        Registers::sto
    })
}

#[cold]
#[inline(never)]
fn unusual_quotient(left: Real, right: Real) -> Real {
    by_machine(left, right, |registers, word| {
        registers.fdp(word);
        Registers::stq
    })
}

/// Loads `left` and carries out `order`, which names the order that stores its result.
fn by_machine(
    left: Real,
    right: Real,
    order: impl FnOnce(&mut Registers, Word) -> fn(&Registers) -> Word,
) -> Real {
    let mut registers = Registers::new();
    registers.cla(left.to_word());
    let store = order(&mut registers, right.to_word());
    if left.overflowed() || right.overflowed() || registers.trap().fails() {
        return Real(f64::from_bits(OVERFLOWED));
    }
    Real::from_word(store(&registers))
}

#[cold]
#[inline(never)]
fn unusual_float(int: Int) -> Real {
    if int.magnitude() < WHOLE {
        return Real(-(int.magnitude() as f64));
    }
    let mut registers = Registers::new();
    registers.set_ac(u64::from(int.is_negative()) << 37 | int.magnitude());
    registers.ora(Real::UNITS);
    registers.fad(Real::UNITS);
    Real::from_word(registers.sto())
}

#[cold]
#[inline(never)]
fn unusual_fix(real: Real) -> Int {
    let mut registers = Registers::new();
    registers.cla(real.to_word());
    registers.ufa(Real::UNITS);
    registers.era(Real::UNITS);
    Int::signed(real.is_negative(), registers.sto().magnitude())
}

#[cold]
#[inline(never)]
fn unusual_order(left: Real, right: Real) -> Ordering {
    Int::from_word(left.to_word()).value().cmp(&Int::from_word(right.to_word()).value())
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
