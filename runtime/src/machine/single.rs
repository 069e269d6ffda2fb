//! The floating words of the 704 and the 1108, computed at nearly the host's speed.
//!
//! An operation is the host's, cut to 27 bits, wherever that is sure to be the machine's result.
//! The machine's own routine does the rest.

use std::cmp::Ordering;
use std::fmt;
use std::marker::PhantomData;

use super::carried::{self, Doubled, SPARE};
use super::flagged::{Flagged, Number, Signed};

/// A floating word of the machine `M`: 27 bits of fraction, and a magnitude up to 1.7E38.
///
/// Words compare by their bits, but minus zero equals zero.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct Single<M>(f64, PhantomData<M>);

/// An operation of the floating unit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Order {
    Add,
    Multiply,
    Divide,
}

/// What is a machine's own in its floating arithmetic.
pub trait FloatingUnit: Copy + Default {
    /// Below this magnitude an operation may turn an indicator on, or give zero.
    const LEAST: f64;
    /// Whether a sum of unlike signs has its magnitude rounded up, and not chopped.
    const ROUNDS_DIFFERENCES: bool;
    /// As [`Number::FAULTS`].
    const FAULTS: bool;

    /// Carries out `order` on the words themselves.
    fn obey(order: Order, left: Single<Self>, right: Single<Self>) -> Flagged<Single<Self>>;
}

impl<M: FloatingUnit> Single<M> {
    /// The word nearest to `value`, or `None` if that is too large or not a number.
    #[inline]
    pub fn from_f64(value: f64) -> Option<Single<M>> {
        carried::nearest(value).map(Single::exactly)
    }

    /// The word's value, exactly.
    #[inline]
    pub const fn to_f64(self) -> f64 {
        carried::value(self.0)
    }

    /// `value`, which must be a zero or the value of a normalised word.
    #[inline(always)]
    pub(crate) const fn exactly(value: f64) -> Single<M> {
        Single(value, PhantomData)
    }

    /// The word with this sign, whose characteristic and fraction are `magnitude`.
    #[inline(always)]
    pub(crate) const fn signed(negative: bool, magnitude: u64) -> Single<M> {
        Single::exactly(carried::carry(negative, magnitude))
    }

    /// The characteristic and the fraction.
    #[inline(always)]
    pub(crate) const fn magnitude(self) -> u64 {
        carried::magnitude(self.0)
    }

    #[inline(always)]
    fn in_range(value: f64) -> bool {
        Doubled::of(value).is_from(M::LEAST)
    }

    #[inline(always)]
    fn rank(self) -> i64 {
        if self.is_negative() { -(self.magnitude() as i64) } else { self.magnitude() as i64 }
    }
}

impl<M: FloatingUnit> Number for Single<M> {
    const FAULTS: bool = M::FAULTS;

    #[inline(always)]
    fn sum(self, other: Self) -> Flagged<Self> {
        let mut sum = self.0 + other.0;
        if M::ROUNDS_DIFFERENCES {
            let unlike = (self.0.to_bits() ^ other.0.to_bits()).cast_signed() >> 63;
            sum = f64::from_bits(sum.to_bits().wrapping_add(unlike.cast_unsigned() & SPARE));
        }
        if carried::are_close(self.0, other.0) && Self::in_range(sum) {
            return Single::exactly(carried::chop(sum)).into();
        }
        M::obey(Order::Add, self, other)
    }

    #[inline(always)]
    fn product(self, other: Self) -> Flagged<Self> {
        let product = self.0 * other.0;
        if Self::in_range(product) && !Doubled::of(product).may_be_rounded_up(self.0, other.0) {
            return Single::exactly(carried::chop(product)).into();
        }
        M::obey(Order::Multiply, self, other)
    }

    /// An inexact quotient of 27-bit numbers is too far from any other to be rounded to it.
    #[inline(always)]
    fn quotient(self, other: Self) -> Flagged<Self> {
        let quotient = self.0 / other.0;
        if Self::in_range(quotient) && self.0.abs() >= M::LEAST {
            return Single::exactly(carried::chop(quotient)).into();
        }
        M::obey(Order::Divide, self, other)
    }

    #[inline(always)]
    fn negated(self) -> Self {
        Single::exactly(-self.0)
    }
}

impl<M: FloatingUnit> Signed for Single<M> {
    #[inline(always)]
    fn is_negative(self) -> bool {
        self.0.is_sign_negative()
    }

    #[inline(always)]
    fn absolute(self) -> Self {
        Single::exactly(self.0.abs())
    }
}

impl<M: FloatingUnit> PartialEq for Single<M> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || self.0.to_bits() == other.0.to_bits()
    }
}

impl<M: FloatingUnit> PartialOrd for Single<M> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.0.partial_cmp(&other.0).or_else(|| {
            std::hint::cold_path();
            Some(self.rank().cmp(&other.rank()))
        })
    }
}

/// As the `f64` of the same value.
impl<M: FloatingUnit> fmt::Display for Single<M> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.to_f64(), formatter)
    }
}

impl<M: FloatingUnit> fmt::Debug for Single<M> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:?} (0o{:012o})", self.to_f64(), self.magnitude())
    }
}
