//! The numbers of compiled FORTRAN: integers in the decrement, and floating words.
//!
//! ```text
//!          S 1          17 18            35
//! integer |±|  magnitude  |     zeros      |
//! ```

use super::{Ibm704, Registers, Word};
use crate::machine::carried::out_of_line;
use crate::machine::flagged::{
    DIVIDE_CHECK, Flagged, Number, OVERFLOW, QUOTIENT_OVERFLOW, Signed, integer, number,
};
use crate::machine::ibm::registers::ACCUMULATOR;
use crate::machine::single::{FloatingUnit, Order, Single};

const SIGN: u64 = 1 << 63;
/// The places below the decrement.
const SHIFT: u32 = 18;

/// A FORTRAN II integer: a sign and 17 bits. Minus zero equals zero, but keeps its sign.
///
/// The rest of the word is kept, added and compared too, as it may hold characters.
#[derive(Debug, Clone, Copy, Default)]
pub struct Int(u64);

/// A floating word of the 704.
pub type Real = Single<Ibm704>;

impl Int {
    /// The sign of `value` and the low 17 bits of its magnitude.
    #[inline(always)]
    pub const fn new(value: i64) -> Int {
        Int::signed(value < 0, value.unsigned_abs())
    }

    /// `value`, if it fits.
    #[inline]
    pub const fn checked(value: i64) -> Option<Int> {
        if Int::new(value).value() == value { Some(Int::new(value)) } else { None }
    }

    /// The number in the decrement.
    #[inline(always)]
    pub const fn value(self) -> i64 {
        if self.0 & SIGN != 0 {
            std::hint::cold_path();
            return -(self.count() as i64);
        }
        (self.0 >> SHIFT) as i64
    }

    #[inline(always)]
    pub(crate) const fn signed(negative: bool, count: u64) -> Int {
        Int((negative as u64) << 63 | count << SHIFT & Word::MAGNITUDE)
    }

    /// The magnitude of the number in the decrement.
    #[inline(always)]
    pub(crate) const fn count(self) -> u64 {
        self.magnitude() >> SHIFT
    }

    #[inline(always)]
    pub(crate) const fn from_word(word: Word) -> Int {
        Int((word.is_negative() as u64) << 63 | word.magnitude())
    }

    /// In a result that is not yet stored, it includes the accumulator's bits Q and P.
    #[inline(always)]
    const fn magnitude(self) -> u64 {
        self.0 & !SIGN
    }

    #[inline(always)]
    const fn rank(self) -> i64 {
        let sign = self.0.cast_signed() >> 63;
        (self.magnitude().cast_signed() ^ sign) - sign
    }

    #[inline(always)]
    fn moved_by(self, step: i64) -> Flagged<Int> {
        let sum = self.rank() + step;
        let sign = if sum == 0 { self.0 } else { sum.cast_unsigned() } & SIGN;
        let flags = if sum.unsigned_abs() > Word::MAGNITUDE { OVERFLOW } else { 0 };
        Flagged { word: Int(sign | sum.unsigned_abs() & ACCUMULATOR), flags }
    }
}

impl Number for Int {
    const FAULTS: bool = false;

    #[inline(always)]
    fn sum(self, other: Int) -> Flagged<Int> {
        let sum = self.0.wrapping_add(other.0);
        if sum | self.0 | other.0 <= Word::MAGNITUDE {
            return Int(sum).into();
        }
        std::hint::cold_path();
        self.moved_by(other.rank())
    }

    #[inline(always)]
    fn difference(self, other: Int) -> Flagged<Int> {
        let difference = self.0.wrapping_sub(other.0);
        if difference | other.0 <= Word::MAGNITUDE {
            return Int(difference).into();
        }
        std::hint::cold_path();
        self.moved_by(-other.rank())
    }

    /// MPY, then ALS 17.
    #[inline(always)]
    fn product(self, other: Int) -> Flagged<Int> {
        let long = u128::from(self.stored().magnitude()) * u128::from(other.magnitude());
        let shifted = ((long >> 35) as u64) << 17;
        let word = Int((self.0 ^ other.0) & SIGN | shifted & Word::MAGNITUDE);
        Flagged { word, flags: if shifted > Word::MAGNITUDE { OVERFLOW } else { 0 } }
    }

    #[inline(always)]
    fn quotient(self, other: Int) -> Flagged<Int> {
        let negative = (self.0 ^ other.0) & SIGN != 0;
        match self.stored().magnitude().checked_div(other.magnitude()) {
            Some(quotient) => Int::signed(negative, quotient).into(),
            None => Flagged { word: Int::signed(negative, 0), flags: DIVIDE_CHECK },
        }
    }

    #[inline(always)]
    fn negated(self) -> Int {
        Int(self.0 ^ SIGN)
    }

    #[inline(always)]
    fn stored(self) -> Int {
        Int(self.0 & (SIGN | Word::MAGNITUDE))
    }
}

impl Signed for Int {
    #[inline(always)]
    fn is_negative(self) -> bool {
        self.0 & SIGN != 0
    }
}

impl FloatingUnit for Ibm704 {
    /// A little lower, the low half of a result leaves its range.
    const LEAST: f64 = 1. / (1u128 << 100) as f64;
    const ROUNDS_DIFFERENCES: bool = true;
    const FAULTS: bool = false;

    #[inline(always)]
    fn obey(order: Order, left: Real, right: Real) -> Flagged<Real> {
        by_machine(order, left, right)
    }
}

out_of_line! {
    fn by_machine(order: Order, left: Real, right: Real) -> Flagged<Real> {
        let mut registers = Registers::new();
        registers.cla(left.into());
        registers.ldq(left.into());
        match order {
            Order::Add => registers.fad(right.into()),
            Order::Multiply => registers.fmp(right.into()),
            Order::Divide => registers.fdp(right.into()),
        }
        let word = if order == Order::Divide { registers.stq() } else { registers.sto() };
        let flags = (u8::from(registers.ac_overflow) * OVERFLOW)
            | (u8::from(registers.mq_overflow) * QUOTIENT_OVERFLOW)
            | (u8::from(registers.divide_check) * DIVIDE_CHECK);
        Flagged { word: word.into(), flags }
    }
}

integer!(Int);
number!(Real);

impl From<Word> for Int {
    #[inline(always)]
    fn from(word: Word) -> Int {
        Int::from_word(word)
    }
}

impl From<Int> for Word {
    #[inline(always)]
    fn from(int: Int) -> Word {
        Word::signed(int.is_negative(), int.0)
    }
}

impl From<Word> for Real {
    #[inline(always)]
    fn from(word: Word) -> Real {
        Real::signed(word.is_negative(), word.magnitude())
    }
}

impl From<Real> for Word {
    #[inline(always)]
    fn from(real: Real) -> Word {
        Word::signed(real.is_negative(), real.magnitude())
    }
}
