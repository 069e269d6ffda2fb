//! Rust's numbers as words, and words as Rust's numbers.

use std::fmt::Debug;

use crate::flow::{Result, Stop};

/// A machine's type that has a counterpart in Rust.
pub trait Counterpart: Copy + Default {
    /// `f64`, `i64` or `bool`.
    type Plain: Copy + Default + Debug;

    /// What the word is called in a fault.
    const NAME: &str;

    /// The nearest word, unless `value` is out of the machine's range.
    fn nearest(value: Self::Plain) -> Option<Self>;

    /// The word's exact value.
    fn plain(self) -> Self::Plain;

    /// Whether nothing tells two values apart, not even the sign of a zero.
    fn same(one: Self::Plain, other: Self::Plain) -> bool;
}

/// The word for `value`, which is called `name` in a fault.
#[inline]
pub fn word<W: Counterpart>(name: &str, value: W::Plain) -> Result<W> {
    W::nearest(value).ok_or_else(|| misfit::<W>(name, value))
}

#[cold]
pub(super) fn misfit<W: Counterpart>(name: &str, value: W::Plain) -> Stop {
    Stop::fault(format!("{name} is {value:?}, which does not fit {}", W::NAME))
}

impl Counterpart for bool {
    type Plain = bool;

    const NAME: &str = "a truth value";

    #[inline]
    fn nearest(value: bool) -> Option<bool> {
        Some(value)
    }

    #[inline]
    fn plain(self) -> bool {
        self
    }

    #[inline]
    fn same(one: bool, other: bool) -> bool {
        one == other
    }
}

#[allow(unused_macros, reason = "only a machine's feature brings a user")]
macro_rules! numbers {
    ($machine:ident, $name:literal) => {
        impl Counterpart for crate::machine::$machine::Real {
            type Plain = f64;

            const NAME: &str = concat!("a floating word of the ", $name);

            #[inline]
            fn nearest(value: f64) -> Option<Self> {
                Self::from_f64(value).filter(|word| value == 0.0 || word.to_f64() != 0.0)
            }

            #[inline]
            fn plain(self) -> f64 {
                self.to_f64()
            }

            #[inline]
            fn same(one: f64, other: f64) -> bool {
                one.to_bits() == other.to_bits()
            }
        }

        impl Counterpart for crate::machine::$machine::Int {
            type Plain = i64;

            const NAME: &str = concat!("an integer word of the ", $name);

            #[inline]
            fn nearest(value: i64) -> Option<Self> {
                Self::checked(value)
            }

            #[inline]
            fn plain(self) -> i64 {
                self.into()
            }

            #[inline]
            fn same(one: i64, other: i64) -> bool {
                one == other
            }
        }
    };
}

#[cfg(feature = "ibm7090")]
numbers!(ibm7090, "IBM 7090");
#[cfg(feature = "icl1900")]
numbers!(icl1900, "ICL 1900");
