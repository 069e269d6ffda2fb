//! Integers. They are carried as the host's, with one number far out of range for minus zero.

use std::hint::cold_path;

use super::Word;
use crate::machine::flagged::{DIVIDE_CHECK, Flagged, Number, Signed, integer, number};

const GREATEST: i64 = Word::MAGNITUDE as i64;
const MINUS_ZERO: i64 = 1 << 62;

/// An integer word, from −(2^35 − 1) to 2^35 − 1. Minus zero equals zero, but keeps its bits.
///
/// A result that does not fit keeps its low 36 bits, and is no fault.
#[derive(Debug, Clone, Copy, Default)]
pub struct Int(i64);

impl Int {
    /// `value`, or the low 36 bits of its ones' complement form.
    #[inline(always)]
    pub const fn new(value: i64) -> Int {
        if fits(value) { Int(value) } else { Int::low_bits(value as i128) }
    }

    /// `value`, if it fits.
    #[inline]
    pub const fn checked(value: i64) -> Option<Int> {
        if Int::new(value).value() == value { Some(Int::new(value)) } else { None }
    }

    /// The number.
    #[inline(always)]
    pub const fn value(self) -> i64 {
        self.0 << 2 >> 2
    }

    #[inline(always)]
    pub(crate) const fn from_word(word: Word) -> Int {
        match word.bits().cast_signed() << 28 >> 28 {
            -1 => Int(MINUS_ZERO),
            extended => Int(extended - (extended >> 63)),
        }
    }

    #[inline(always)]
    const fn rank(self) -> i64 {
        self.value()
    }

    #[inline(always)]
    const fn low_bits(value: i128) -> Int {
        Int::from_word(Word::new(value.unsigned_abs() as u64).complemented_if(value < 0))
    }

    /// The machine's adder, with its end-around carry. It gives minus zero only from two of them.
    #[inline(always)]
    fn added(self, other: Int) -> Int {
        let (left, right) = (Word::from(self).bits(), Word::from(other).bits());
        let difference = left.wrapping_sub(!right & Word::BITS);
        Int::from_word(Word::new(difference.wrapping_sub(difference >> 63)))
    }
}

#[inline(always)]
const fn fits(value: i64) -> bool {
    value.wrapping_add(GREATEST) as u64 <= 2 * GREATEST as u64
}

impl Number for Int {
    const FAULTS: bool = true;

    #[inline(always)]
    fn sum(self, other: Int) -> Flagged<Int> {
        let sum = self.0.wrapping_add(other.0);
        if fits(sum) {
            return Int(sum).into();
        }
        cold_path();
        self.added(other).into()
    }

    #[inline(always)]
    fn difference(self, other: Int) -> Flagged<Int> {
        let difference = self.0.wrapping_sub(other.0);
        if fits(difference) {
            return Int(difference).into();
        }
        cold_path();
        self.added(other.negated()).into()
    }

    #[inline(always)]
    fn product(self, other: Int) -> Flagged<Int> {
        match self.0.checked_mul(other.0) {
            Some(product) if fits(product) => Int(product).into(),
            _ => {
                cold_path();
                Int::low_bits(i128::from(self.value()) * i128::from(other.value())).into()
            }
        }
    }

    #[inline(always)]
    fn quotient(self, other: Int) -> Flagged<Int> {
        match self.value().checked_div(other.value()) {
            Some(quotient) => Int(quotient).into(),
            None => Flagged { word: Int(0), flags: DIVIDE_CHECK },
        }
    }

    #[inline(always)]
    fn negated(self) -> Int {
        Int(if self.0 == 0 { MINUS_ZERO } else { -self.value() })
    }
}

impl Signed for Int {
    #[inline(always)]
    fn is_negative(self) -> bool {
        self.0.cast_unsigned() >= MINUS_ZERO as u64
    }
}

integer!(Int);

impl From<Word> for Int {
    #[inline(always)]
    fn from(word: Word) -> Int {
        Int::from_word(word)
    }
}

impl From<Int> for Word {
    #[inline(always)]
    fn from(int: Int) -> Word {
        Word::new((int.0 - i64::from(int.is_negative())).cast_unsigned())
    }
}
