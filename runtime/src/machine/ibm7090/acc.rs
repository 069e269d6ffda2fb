//! Results that are still in the accumulator, and the steps that take one operand.

use std::fmt;

use super::floating::OVERFLOW;
use super::{Int, Real};
use crate::flow::{Cause, Checked, Value};

/// The result of an operator, not yet stored.
///
/// An `Acc<Int>` has the accumulator's two extra bits, Q and P. It keeps them while it is added to,
/// compared or divided. An `Acc<Real>` may stand for an overflow, which passes through any further
/// operators and becomes a fault when the value is settled.
#[derive(Clone, Copy, Default)]
#[must_use]
pub struct Acc<T> {
    contents: T,
    /// It may be an overflow. The optimiser sees that a result of the inline path is not, and so
    /// settles that without a test.
    doubtful: bool,
}

impl<T> Acc<T> {
    #[inline(always)]
    pub(super) fn new(contents: T) -> Acc<T> {
        Acc { contents, doubtful: false }
    }

    #[inline(always)]
    pub(super) fn doubtful(contents: T) -> Acc<T> {
        Acc { contents, doubtful: true }
    }

    #[inline(always)]
    pub(super) fn contents(self) -> T {
        self.contents
    }
}

/// Clear and add.
impl<T> From<T> for Acc<T> {
    #[inline(always)]
    fn from(word: T) -> Acc<T> {
        Acc::new(word)
    }
}

impl Acc<Int> {
    /// The word that storing leaves, without Q and P.
    #[inline(always)]
    pub fn stored(self) -> Int {
        self.contents.without_carry()
    }
}

impl Acc<Real> {
    /// The word that storing leaves, or the overflow.
    #[inline(always)]
    pub fn stored(self) -> Checked<Real> {
        Checked(self.settle())
    }
}

impl Value for Acc<Int> {
    type Stored = Int;

    #[inline(always)]
    fn settle(self) -> Result<Int, Cause> {
        Ok(self.stored())
    }
}

impl Value for Acc<Real> {
    type Stored = Real;

    #[inline(always)]
    fn settle(self) -> Result<Real, Cause> {
        if self.doubtful && self.contents.overflowed() { Err(OVERFLOW) } else { Ok(self.contents) }
    }
}

impl fmt::Debug for Acc<Int> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Acc").field(&self.contents).finish()
    }
}

impl fmt::Debug for Acc<Real> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Acc").field(&self.settle()).finish()
    }
}

/// What can be brought into the accumulator.
pub(super) trait Operand: Copy {
    /// [`Int`] or [`Real`].
    type Mode;

    /// Whether it is there already.
    const IN_ACCUMULATOR: bool = false;

    /// The accumulator's contents with the operand in it.
    fn loaded(self) -> Self::Mode;

    /// The operand as an order finds it in storage. An overflow stays one.
    #[inline(always)]
    fn word(self) -> Self::Mode {
        self.loaded()
    }
}

macro_rules! operand {
    ($type:ty as $mode:ty, $load:expr $(, $($more:tt)*)?) => {
        impl Operand for $type {
            type Mode = $mode;

            #[inline(always)]
            fn loaded(self) -> $mode {
                $load(self)
            }

            $($($more)*)?
        }
    };
}

operand!(Int as Int, Int::from);
operand!(i64 as Int, Int::wrapping);
operand!(Real as Real, Real::from);
operand!(Acc<Real> as Real, Acc::contents, const IN_ACCUMULATOR: bool = true;);
operand!(
    Acc<Int> as Int,
    Acc::contents,
    const IN_ACCUMULATOR: bool = true;

    #[inline(always)]
    fn word(self) -> Int {
        self.stored()
    }
);

macro_rules! in_either_mode {
    ($($type:ty as $mode:ty),*) => {$(
        impl $type {
            /// The magnitude.
            #[inline(always)]
            pub fn abs(self) -> Acc<$mode> {
                Acc { contents: self.loaded().absolute(), ..Acc::<$mode>::from(self) }
            }
        }

        impl Checked<$type> {
            /// The magnitude.
            #[inline(always)]
            pub fn abs(self) -> Checked<Acc<$mode>> {
                self.map(<$type>::abs)
            }

            /// The word that storing leaves, or the fault.
            #[inline(always)]
            pub fn stored(self) -> Checked<$mode> {
                Checked(self.settle())
            }
        }

        impl std::ops::Neg for $type {
            type Output = Acc<$mode>;

            #[inline(always)]
            fn neg(self) -> Acc<$mode> {
                Acc { contents: self.loaded().negated(), ..Acc::<$mode>::from(self) }
            }
        }
    )*};
}

in_either_mode!(Int as Int, Acc<Int> as Int, Real as Real, Acc<Real> as Real);

macro_rules! words {
    ($($type:ty),*) => {$(
        impl $type {
            /// The word itself, as it is stored already.
            #[inline(always)]
            pub fn stored(self) -> $type {
                self
            }
        }
    )*};
}

words!(Int, Real);

macro_rules! integer {
    ($($type:ty),*) => {$(
        impl $type {
            /// The integer as a floating number. As in compiled MAD, this is wrong from 2^27 on,
            /// where the high bits run into the characteristic.
            #[inline(always)]
            pub fn float(self) -> Acc<Real> {
                Acc::new(Real::floated(self.loaded()))
            }
        }

        impl Checked<$type> {
            /// The integer as a floating number; see [`Int::float`].
            #[inline(always)]
            pub fn float(self) -> Checked<Acc<Real>> {
                self.map(<$type>::float)
            }
        }

        impl std::ops::Not for $type {
            type Output = Acc<Int>;

            #[inline(always)]
            fn not(self) -> Acc<Int> {
                Acc::new(self.loaded().complement())
            }
        }
    )*};
}

integer!(Int, Acc<Int>);

macro_rules! floating {
    ($($type:ty),*) => {$(
        impl $type {
            /// The number cut toward zero, as an integer. As in compiled MAD, this is wrong from
            /// 2^27 on, where part of the characteristic is left in the word.
            #[inline(always)]
            pub fn fix(self) -> Checked<Acc<Int>> {
                Checked(self.settle()).map(fixed)
            }
        }
    )*};
}

floating!(Real, Acc<Real>, Checked<Real>, Checked<Acc<Real>>);

#[inline(always)]
fn fixed(real: Real) -> Acc<Int> {
    Acc::new(real.fixed())
}
