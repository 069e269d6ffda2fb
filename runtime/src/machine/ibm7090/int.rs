//! Integers: a sign and 35 bits.
//!
//! They are carried in ones' complement, where −n is `!n`. That form has a minus zero, leaves
//! positive numbers as they are, and gives a zero sum the sign that the machine gives it.

use std::fmt;
use std::hint::cold_path;

use super::Word;
use crate::flow::{Cause, Counter, Value};

const WORD: i64 = Word::MAGNITUDE as i64;
const ACCUMULATOR: i64 = crate::machine::ibm::registers::ACCUMULATOR as i64;

/// An integer word. Minus zero equals zero, but keeps its sign.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct Int(i64);

impl Int {
    /// `value` as a word, or `None` if its magnitude needs more than 35 bits.
    #[inline]
    pub const fn checked(value: i64) -> Option<Int> {
        if value.unsigned_abs() <= Word::MAGNITUDE { Some(Int::wrapping(value)) } else { None }
    }

    /// The word read as an integer.
    #[inline(always)]
    pub const fn from_word(word: Word) -> Int {
        Int::signed(word.is_negative(), word.magnitude())
    }

    /// The integer's 36 bits.
    #[inline(always)]
    pub const fn to_word(self) -> Word {
        Word::signed(self.is_negative(), self.magnitude())
    }

    /// The sign and the low 35 bits of the magnitude of `value`.
    #[inline(always)]
    pub(crate) const fn wrapping(value: i64) -> Int {
        Int::signed(value < 0, value.unsigned_abs())
    }

    /// The integer with the given sign and the low 35 bits of `magnitude`.
    #[inline(always)]
    pub(crate) const fn signed(negative: bool, magnitude: u64) -> Int {
        Int(magnitude as i64 & WORD ^ -(negative as i64))
    }

    /// Whether the sign is minus, as it is for minus zero.
    #[inline(always)]
    pub(crate) const fn is_negative(self) -> bool {
        self.0 < 0
    }

    #[inline(always)]
    pub(crate) const fn magnitude(self) -> u64 {
        (self.0 ^ self.sign()) as u64
    }

    #[inline(always)]
    pub(crate) const fn value(self) -> i64 {
        self.0 - self.sign()
    }

    /// A number that is in the order of the values, with −0 just below +0.
    #[inline(always)]
    pub(crate) const fn rank(self) -> i64 {
        self.0
    }

    /// `value` for comparing only, as it may be too large for any register.
    #[inline(always)]
    pub(super) const fn unlimited(value: i64) -> Int {
        Int(value.saturating_add(value >> 63))
    }

    /// Only the limit's zero needs care, and in a loop that is done once.
    #[inline(always)]
    pub(super) const fn below(self, limit: Int) -> bool {
        self.0 < limit.0 - (limit.0 == 0) as i64
    }

    #[inline(always)]
    pub(super) const fn above(self, limit: Int) -> bool {
        self.0 > limit.0 + (limit.0 == -1) as i64
    }

    /// All ones for a minus sign, and otherwise none.
    #[inline(always)]
    const fn sign(self) -> i64 {
        self.0 >> 63
    }

    /// Keeps the sign, and the bits of the magnitude that are in `mask`.
    #[inline(always)]
    const fn keep(self, mask: i64) -> Int {
        Int(self.0 & mask | self.sign() & !mask)
    }
}

/// The arithmetic. Inside an [`Acc`](super::Acc), `self` may have bits Q and P as well.
impl Int {
    #[inline(always)]
    pub(super) const fn without_carry(self) -> Int {
        if self.0 as u64 <= Word::MAGNITUDE {
            return self;
        }
        cold_path();
        self.keep(WORD)
    }

    #[inline(always)]
    pub(crate) const fn negated(self) -> Int {
        Int(!self.0)
    }

    #[inline(always)]
    pub(super) const fn absolute(self) -> Int {
        Int(self.magnitude() as i64)
    }

    #[inline(always)]
    pub(super) const fn sum(self, word: Int) -> Int {
        let sum = self.0 + word.0;
        if (sum | self.0 | word.0) as u64 <= Word::MAGNITUDE {
            return Int(sum);
        }
        cold_path();
        self.moved_by(word.value())
    }

    #[inline(always)]
    pub(super) const fn difference(self, word: Int) -> Int {
        let difference = self.0 - word.0;
        if (difference | word.0) as u64 <= Word::MAGNITUDE {
            return Int(difference);
        }
        cold_path();
        self.moved_by(-word.value())
    }

    /// (−`self`) + `word`, which makes −0 of two equal positive numbers.
    #[inline(always)]
    pub(super) const fn reversed_difference(self, word: Int) -> Int {
        let difference = word.0 - self.0;
        if (difference | self.0) as u64 <= Word::MAGNITUDE {
            return Int(difference - (difference == 0) as i64);
        }
        cold_path();
        self.negated().moved_by(word.value())
    }

    /// A step that passes both zeros has gone one too short a way.
    #[inline(always)]
    const fn moved_by(self, step: i64) -> Int {
        let sum = Int(self.0 + step);
        Int(sum.0 + sum.sign() - self.sign()).keep(ACCUMULATOR)
    }

    #[inline(always)]
    pub(super) const fn product(self, word: Int) -> Int {
        if (self.0 | word.0) >= 0 {
            return Int(self.0.wrapping_mul(word.0) & WORD);
        }
        cold_path();
        let magnitude = self.magnitude().wrapping_mul(word.magnitude());
        Int::signed((self.0 ^ word.0) < 0, magnitude)
    }

    /// After a divide check, the MQ still holds the dividend's sign and low 35 bits.
    #[inline(always)]
    pub(super) const fn quotient(self, word: Int) -> Int {
        if self.0 as u64 <= Word::MAGNITUDE && word.0 > 0 {
            return Int((self.0 as u64 / word.0 as u64) as i64);
        }
        cold_path();
        if self.magnitude() >> 35 >= word.magnitude() {
            return self.keep(WORD);
        }
        Int::signed((self.0 ^ word.0) < 0, self.magnitude() / word.magnitude())
    }

    #[inline(always)]
    pub(super) const fn and(self, word: Int) -> Int {
        Int::from_bits(self.bits() & word.bits())
    }

    #[inline(always)]
    pub(super) const fn or(self, word: Int) -> Int {
        Int::from_bits(self.bits() | word.bits())
    }

    #[inline(always)]
    pub(super) const fn xor(self, word: Int) -> Int {
        Int::from_bits(self.bits() ^ word.bits())
    }

    #[inline(always)]
    pub(super) const fn complement(self) -> Int {
        Int::from_bits(!self.bits())
    }

    #[inline(always)]
    pub(super) const fn shifted_left(self, count: Int) -> Int {
        Int::from_bits(self.bits().unbounded_shl(count.places()))
    }

    #[inline(always)]
    pub(super) const fn shifted_right(self, count: Int) -> Int {
        Int::from_bits(self.bits().unbounded_shr(count.places()))
    }

    /// A shifting order reads only the low eight bits of its count.
    #[inline(always)]
    const fn places(self) -> u32 {
        (self.magnitude() % 256) as u32
    }

    #[inline(always)]
    const fn bits(self) -> u64 {
        self.to_word().bits()
    }

    #[inline(always)]
    const fn from_bits(bits: u64) -> Int {
        Int::from_word(Word::new(bits))
    }
}

impl Value for Int {
    type Stored = Int;

    #[inline(always)]
    fn settle(self) -> Result<Int, Cause> {
        Ok(self)
    }
}

impl Counter for Int {
    const UNITS: [Int; 2] = [Int(1), Int(!1)];

    #[inline(always)]
    fn stepped(self, step: Int, natural: bool) -> Int {
        if natural { Int((self.0 + step.0) & WORD) } else { self.sum(step).without_carry() }
    }

    #[inline(always)]
    fn has_plus_sign(self) -> bool {
        !self.is_negative()
    }
}

impl From<Int> for i64 {
    #[inline(always)]
    fn from(int: Int) -> i64 {
        int.value()
    }
}

impl From<Word> for Int {
    #[inline(always)]
    fn from(word: Word) -> Int {
        Int::from_word(word)
    }
}

impl From<Int> for Word {
    #[inline(always)]
    fn from(int: Int) -> Word {
        int.to_word()
    }
}

/// The value in decimal; minus zero is `-0`.
impl fmt::Display for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad_integral(!self.is_negative(), "", &self.magnitude().to_string())
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
