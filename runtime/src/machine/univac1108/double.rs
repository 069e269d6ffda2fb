//! Double-precision floating numbers.

use std::cmp::Ordering;

use super::float::Form;
use super::{Float, Word};
use crate::machine::flagged::{Flagged, Number, Signed, number};
use crate::machine::single::Order;
use crate::storage::Occupant;

const FORM: Form = Form { fraction_bits: 60, bias: 1024 };

/// Two words: 60 bits of fraction, and a magnitude from 2.8E-309 to 9.0E307.
///
/// Numbers compare by their bits, but minus zero equals zero.
#[derive(Debug, Clone, Copy, Default)]
pub struct Double {
    negative: bool,
    characteristic: u16,
    fraction: u64,
}

impl Double {
    /// The number in these words, the high one first.
    #[inline(always)]
    pub fn from_words(words: [Word; 2]) -> Double {
        let negative = words[0].is_negative();
        let [high, low] = words.map(|word| u128::from(word.complemented_if(negative).bits()));
        Double::signed(negative, high << 36 | low)
    }

    /// The number's words, the high one first.
    #[inline(always)]
    pub fn words(self) -> [Word; 2] {
        let word = |shift: u32| Word::new((self.magnitude() >> shift) as u64);
        [word(36).complemented_if(self.negative), word(0).complemented_if(self.negative)]
    }

    /// The same number, or `None` if it is too large or not a number.
    pub fn from_f64(value: f64) -> Option<Double> {
        let (fraction, exponent) = libm::frexp(value.abs());
        let fraction = libm::scalbn(fraction, 64) as u128;
        Float::new(value < 0., fraction, exponent - 64).to_double().filter(|_| value.is_finite())
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        let float = Float::from(self);
        let magnitude = libm::scalbn(float.fraction as f64, float.exponent - 64);
        if self.negative { -magnitude } else { magnitude }
    }

    #[inline(always)]
    const fn signed(negative: bool, magnitude: u128) -> Double {
        let fraction = magnitude as u64 & ((1 << FORM.fraction_bits) - 1);
        Double { negative, characteristic: (magnitude >> FORM.fraction_bits) as u16, fraction }
    }

    #[inline(always)]
    fn magnitude(self) -> u128 {
        u128::from(self.characteristic) << FORM.fraction_bits | u128::from(self.fraction)
    }

    #[inline(always)]
    fn rank(self) -> i128 {
        if self.negative { -self.magnitude().cast_signed() } else { self.magnitude().cast_signed() }
    }

    #[inline(always)]
    fn obey(self, order: Order, other: Double) -> Flagged<Double> {
        Float::obey(order, (self.into(), other.into()), Float::to_double)
    }
}

impl Float {
    /// The number chopped to two words, or `None` if it is too large.
    #[inline(always)]
    pub(crate) const fn to_double(self) -> Option<Double> {
        match self.packed(FORM) {
            Some((negative, magnitude)) => Some(Double::signed(negative, magnitude)),
            None => None,
        }
    }
}

impl From<Double> for Float {
    #[inline(always)]
    fn from(double: Double) -> Float {
        let Double { negative, characteristic, fraction } = double;
        if fraction.leading_zeros() != 64 - FORM.fraction_bits {
            std::hint::cold_path();
            return Float::unpacked(negative, double.magnitude(), FORM);
        }
        let exponent = i32::from(characteristic) - FORM.bias;
        Float { negative, exponent, fraction: fraction << (64 - FORM.fraction_bits) }
    }
}

impl Number for Double {
    const FAULTS: bool = true;

    fn sum(self, other: Double) -> Flagged<Double> {
        self.obey(Order::Add, other)
    }

    fn product(self, other: Double) -> Flagged<Double> {
        self.obey(Order::Multiply, other)
    }

    fn quotient(self, other: Double) -> Flagged<Double> {
        self.obey(Order::Divide, other)
    }

    #[inline(always)]
    fn negated(self) -> Double {
        Double { negative: !self.negative, ..self }
    }
}

impl Signed for Double {
    #[inline(always)]
    fn is_negative(self) -> bool {
        self.negative
    }
}

number!(Double);

impl PartialEq for Double {
    #[inline]
    fn eq(&self, other: &Double) -> bool {
        self.rank() == other.rank()
    }
}

impl PartialOrd for Double {
    #[inline]
    fn partial_cmp(&self, other: &Double) -> Option<Ordering> {
        Some(self.rank().cmp(&other.rank()))
    }
}

/// Lets a mode that has `words` and `from_words` live in core.
macro_rules! in_two_words {
    ($mode:ty) => {
        impl Occupant<Word> for $mode {
            #[inline(always)]
            fn read(word: impl Fn(i64) -> Word) -> $mode {
                <$mode>::from_words([word(0), word(1)])
            }

            #[inline(always)]
            fn write(self, mut put: impl FnMut(i64, Word)) {
                let [first, second] = self.words();
                put(0, first);
                put(1, second);
            }
        }
    };
}

in_two_words!(Double);
in_two_words!(super::Complex);
