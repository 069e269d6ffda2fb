//! Results that carry the machine's indicators, and the operators that make them.

use std::ops::Neg;

use crate::flow::{Cause, Checked, Value};

/// The indicators, as bits.
pub(crate) const OVERFLOW: u8 = 1;
pub(crate) const QUOTIENT_OVERFLOW: u8 = 2;
pub(crate) const DIVIDE_CHECK: u8 = 4;

/// The result of an operator, with the indicators that were turned on in making it.
///
/// On the 704 they are dropped when it is settled, and on the 1108 they are a fault. A program that
/// tests them passes its results through `Io::watch` instead.
#[derive(Debug, Clone, Copy)]
#[must_use]
#[repr(C)]
pub struct Flagged<T> {
    pub(crate) word: T,
    pub(crate) flags: u8,
}

/// A mode that has the four operations.
pub trait Number: Copy + Default {
    /// Whether an indicator that is not watched stops the program.
    const FAULTS: bool;

    /// `self + other`.
    fn sum(self, other: Self) -> Flagged<Self>;
    /// `self * other`.
    fn product(self, other: Self) -> Flagged<Self>;
    /// `self / other`.
    fn quotient(self, other: Self) -> Flagged<Self>;
    /// `-self`.
    fn negated(self) -> Self;

    /// `self - other`.
    #[inline(always)]
    fn difference(self, other: Self) -> Flagged<Self> {
        self.sum(other.negated())
    }

    /// What is left when a result is stored.
    #[inline(always)]
    fn stored(self) -> Self {
        self
    }
}

/// A mode that has a sign.
pub trait Signed: Number + PartialOrd {
    /// Whether the sign is minus, as it is for minus zero.
    fn is_negative(self) -> bool;

    /// The magnitude.
    #[inline(always)]
    fn absolute(self) -> Self {
        if self.is_negative() { self.negated() } else { self }
    }
}

/// A result whose indicators can be taken from it.
pub trait Watched {
    /// The mode of the result.
    type Mode: Number;

    /// The result, or the fault that took its place.
    fn flagged(self) -> Result<Flagged<Self::Mode>, Cause>;
}

impl<T: Number> Watched for Flagged<T> {
    type Mode = T;

    #[inline(always)]
    fn flagged(self) -> Result<Flagged<T>, Cause> {
        Ok(self)
    }
}

impl<T: Number> Watched for Checked<Flagged<T>> {
    type Mode = T;

    #[inline(always)]
    fn flagged(self) -> Result<Flagged<T>, Cause> {
        self.0
    }
}

impl<T> From<T> for Flagged<T> {
    #[inline(always)]
    fn from(word: T) -> Flagged<T> {
        Flagged { word, flags: 0 }
    }
}

impl<T> Flagged<T> {
    #[inline(always)]
    pub(crate) fn with(self, flags: u8) -> Flagged<T> {
        Flagged { flags: self.flags | flags, ..self }
    }
}

impl<T: Number> Value for Flagged<T> {
    type Stored = T;

    #[inline(always)]
    fn settle(self) -> Result<T, Cause> {
        if !T::FAULTS || self.flags == 0 {
            Ok(self.word.stored())
        } else if self.flags & DIVIDE_CHECK != 0 {
            Err(Cause::Fault("a number is divided by zero"))
        } else {
            Err(Cause::Fault("a result is too large for the machine"))
        }
    }
}

impl<T: Number> Neg for Flagged<T> {
    type Output = Flagged<T>;

    #[inline(always)]
    fn neg(self) -> Flagged<T> {
        Flagged { word: self.word.negated(), ..self }
    }
}

/// Gives a [`Number`] its operators, for any mix of words, results and `Checked` ones.
macro_rules! number {
    ($mode:ty) => {
        impl $crate::flow::Value for $mode {
            type Stored = $mode;

            #[inline(always)]
            fn settle(self) -> Result<$mode, $crate::flow::Cause> {
                Ok(self)
            }
        }

        impl std::ops::Neg for $mode {
            type Output = $mode;

            #[inline(always)]
            fn neg(self) -> $mode {
                Number::negated(self)
            }
        }

        number!($mode: $mode, $mode);
        number!($mode: $mode, Flagged<$mode>);
        number!($mode: Flagged<$mode>, $mode);
        number!($mode: Flagged<$mode>, Flagged<$mode>);
    };
    ($mode:ty: $left:ty, $right:ty) => {
        number!($mode: $left, $right: Add::add sum, Sub::sub difference);
        number!($mode: $left, $right: Mul::mul product, Div::div quotient);
    };
    ($mode:ty: $left:ty, $right:ty: $($operator:ident::$method:ident $step:ident),*) => {$(
        const _: () = {
            use std::ops::$operator;

            impl $operator<$right> for $left {
                type Output = Flagged<$mode>;

                #[inline(always)]
                fn $method(self, right: $right) -> Flagged<$mode> {
                    let (left, right) = (Flagged::<$mode>::from(self), Flagged::<$mode>::from(right));
                    Number::$step(left.word, right.word.stored()).with(left.flags).with(right.flags)
                }
            }

            $crate::flow::checked_operator!($operator::$method, $left, $right);
        };
    )*};
}

/// As [`number`], for a mode that has `new(i64)` and `value()`, and so mixes with bare numbers.
macro_rules! integer {
    ($mode:ty) => {
        number!($mode);
        number!($mode: $mode, i64);
        number!($mode: i64, $mode);
        number!($mode: Flagged<$mode>, i64);
        number!($mode: i64, Flagged<$mode>);
        integer!(compare $mode, $mode);
        integer!(compare $mode, i64);
        integer!(compare i64, $mode);

        impl From<i64> for Flagged<$mode> {
            #[inline(always)]
            fn from(value: i64) -> Flagged<$mode> {
                <$mode>::new(value).into()
            }
        }

        impl $crate::flow::Counter for $mode {
            const UNITS: [$mode; 2] = [<$mode>::new(1), <$mode>::new(-1)];

            #[inline(always)]
            fn stepped(self, step: $mode, _natural: bool) -> $mode {
                self.sum(step).word.stored()
            }

            #[inline(always)]
            fn has_plus_sign(self) -> bool {
                !self.is_negative()
            }
        }

        impl From<$mode> for i64 {
            #[inline(always)]
            fn from(int: $mode) -> i64 {
                int.value()
            }
        }

        impl std::fmt::Display for $mode {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                self.value().fmt(formatter)
            }
        }
    };
    (compare $left:ty, $right:ty) => {
        impl PartialEq<$right> for $left {
            #[inline(always)]
            fn eq(&self, right: &$right) -> bool {
                self.partial_cmp(right) == Some(std::cmp::Ordering::Equal)
            }
        }

        impl PartialOrd<$right> for $left {
            #[inline(always)]
            fn partial_cmp(&self, right: &$right) -> Option<std::cmp::Ordering> {
                let (left, right) = (Flagged::<Int>::from(*self), Flagged::<Int>::from(*right));
                Some(left.word.rank().cmp(&right.word.rank()))
            }
        }
    };
}

pub(super) use {integer, number};
