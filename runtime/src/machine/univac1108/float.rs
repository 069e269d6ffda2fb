//! The plain floating routine: 64 bits of fraction, any exponent, and every result chopped.
//!
//! Chopping such a result again gives the exact one chopped to 27 or to 60 bits. The library's
//! functions and conversions use the spare bits.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::machine::flagged::{DIVIDE_CHECK, Flagged, OVERFLOW};
use crate::machine::single::Order;

/// ±`fraction` × 2^(`exponent` − 64). The fraction is zero or has its top bit set.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Float {
    pub negative: bool,
    pub exponent: i32,
    pub fraction: u64,
}

/// The layout of a floating number's magnitude.
#[derive(Debug, Clone, Copy)]
pub(super) struct Form {
    pub fraction_bits: u32,
    pub bias: i32,
}

impl Float {
    pub const ZERO: Float = Float { negative: false, exponent: 0, fraction: 0 };
    pub const ONE: Float = Float::whole(1);

    /// ±`number` × 2^`scale`, chopped.
    #[inline(always)]
    pub const fn new(negative: bool, number: u128, scale: i32) -> Float {
        if number == 0 {
            return Float::ZERO;
        }
        let zeros = number.leading_zeros();
        let fraction = (number << zeros >> 64) as u64;
        Float { negative, exponent: scale + 128 - zeros as i32, fraction }
    }

    #[inline]
    pub const fn whole(value: i64) -> Float {
        Float::new(value < 0, value.unsigned_abs() as u128, 0)
    }

    #[inline(always)]
    pub const fn is_zero(self) -> bool {
        self.fraction == 0
    }

    /// The number times 2^`places`.
    #[inline]
    pub const fn shifted(self, places: i32) -> Float {
        Float { exponent: self.exponent + places, ..self }
    }

    pub const fn absolute(self) -> Float {
        Float { negative: false, ..self }
    }

    /// Whether its magnitude is less than that of `other`.
    #[inline(always)]
    pub fn is_below(self, other: Float) -> bool {
        let size = |float: Float| (!float.is_zero(), float.exponent, float.fraction);
        !other.is_zero() && size(self) < size(other)
    }

    /// The whole part.
    pub fn truncated(self) -> Float {
        match self.exponent {
            ..=0 => Float::ZERO,
            64.. => self,
            kept => Float { fraction: self.fraction & !(u64::MAX >> kept), ..self },
        }
    }

    /// The whole part, if it is below 2^62.
    pub fn to_whole(self) -> Option<i64> {
        let places = u32::try_from(64 - self.exponent).ok().filter(|&places| places >= 2)?;
        let magnitude = self.fraction.unbounded_shr(places).cast_signed();
        Some(if self.negative { -magnitude } else { magnitude })
    }

    /// What gives the nearest number when it is chopped to `bits`.
    pub const fn rounded(self, bits: u32) -> Float {
        if self.is_zero() {
            return self;
        }
        Float::new(self.negative, self.fraction as u128 + (1 << (63 - bits)), self.exponent - 64)
    }

    #[inline(always)]
    pub const fn times(self, other: Float) -> Float {
        let product = self.fraction as u128 * other.fraction as u128;
        Float::new(self.negative != other.negative, product, self.exponent + other.exponent - 128)
    }

    /// A zero divisor gives zero.
    #[inline(always)]
    pub const fn over(self, other: Float) -> Float {
        if other.is_zero() {
            return Float::ZERO;
        }
        let quotient = ((self.fraction as u128) << 64) / other.fraction as u128;
        Float::new(self.negative != other.negative, quotient, self.exponent - other.exponent - 64)
    }

    /// The number times 10^`power`.
    pub const fn scaled(mut self, mut power: i64) -> Float {
        /// The greatest power of ten that has only 64 significant bits.
        const EXACT: u64 = 27;
        while power != 0 {
            let step = if power.unsigned_abs() < EXACT { power.unsigned_abs() } else { EXACT };
            let factor = Float::new(false, 10u128.pow(step as u32), 0);
            self = if power < 0 { self.over(factor) } else { self.times(factor) };
            power -= step as i64 * power.signum();
        }
        self
    }

    #[inline(always)]
    pub(super) const fn unpacked(negative: bool, magnitude: u128, form: Form) -> Float {
        let characteristic = (magnitude >> form.fraction_bits) as i32;
        let fraction = magnitude & ((1 << form.fraction_bits) - 1);
        let scale = characteristic - form.bias - form.fraction_bits as i32;
        Float { negative, ..Float::new(negative, fraction, scale) }
    }

    /// The sign and magnitude of the chopped number, or `None` if it is too large.
    #[inline(always)]
    pub(super) const fn packed(self, form: Form) -> Option<(bool, u128)> {
        let characteristic = self.exponent + form.bias;
        if self.is_zero() {
            Some((self.negative, 0))
        } else if characteristic < 0 {
            Some((false, 0))
        } else if characteristic < 2 * form.bias {
            let fraction = self.fraction >> (64 - form.fraction_bits);
            Some((self.negative, (characteristic as u128) << form.fraction_bits | fraction as u128))
        } else {
            None
        }
    }

    /// Carries out an order. `pack` makes a word of the result, unless it is too large.
    #[inline(always)]
    pub(super) fn obey<T: Default>(
        order: Order,
        (left, right): (Float, Float),
        pack: impl FnOnce(Float) -> Option<T>,
    ) -> Flagged<T> {
        let result = match order {
            Order::Add => left + right,
            Order::Multiply => left * right,
            Order::Divide if right.is_zero() => {
                return Flagged { word: T::default(), flags: DIVIDE_CHECK };
            }
            Order::Divide => left / right,
        };
        pack(result).map_or(Flagged { word: T::default(), flags: OVERFLOW }, Flagged::from)
    }
}

impl Add for Float {
    type Output = Float;

    #[inline(always)]
    fn add(self, other: Float) -> Float {
        let (high, low) = if self.is_below(other) { (other, self) } else { (self, other) };
        if low.is_zero() {
            return Float { negative: high.negative && (low.negative || !high.is_zero()), ..high };
        }
        let (large, small) = (u128::from(high.fraction) << 63, u128::from(low.fraction) << 63);
        // A term that is shifted right out still lowers a difference.
        let gap = high.exponent.abs_diff(low.exponent).min(127);
        let aligned = small >> gap | u128::from(gap > small.trailing_zeros());
        let sum = if high.negative == low.negative { large + aligned } else { large - aligned };
        Float::new(high.negative, sum, high.exponent - 127)
    }
}

impl Neg for Float {
    type Output = Float;

    #[inline(always)]
    fn neg(self) -> Float {
        Float { negative: !self.negative, ..self }
    }
}

impl Sub for Float {
    type Output = Float;

    #[inline(always)]
    fn sub(self, other: Float) -> Float {
        self.add(other.neg())
    }
}

impl Mul for Float {
    type Output = Float;

    #[inline(always)]
    fn mul(self, other: Float) -> Float {
        self.times(other)
    }
}

impl Div for Float {
    type Output = Float;

    #[inline(always)]
    fn div(self, other: Float) -> Float {
        self.over(other)
    }
}
