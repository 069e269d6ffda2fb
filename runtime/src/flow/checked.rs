//! Values that carry their own faults.

use std::ops::{Neg, Not};

use super::{Function, Label};

/// Stands for the subscript 0 of an array that begins at 1, but is kept with an unused element 0.
/// It lies outside every array, so the fault has the array's name.
pub(crate) const BEFORE_FIRST: i64 = i64::MIN;

/// What went wrong inside an expression.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// A subscript left its array.
    Subscript {
        /// The array's name in the source.
        array: &'static str,
        /// The subscript, counted from the array's element 0.
        index: i64,
    },
    /// A fault without a number.
    Fault(&'static str),
    /// A fault with the number that the language's manual gives it.
    Numbered(u32, &'static str),
}

/// Anything that an expression can yield.
pub trait Value: Copy {
    /// The type of a variable that can hold it.
    type Stored: Copy;

    /// The word that storing the value leaves, or the fault that it carries.
    fn settle(self) -> Result<Self::Stored, Cause>;
}

/// A value that can select an element.
pub trait Subscript: Copy {
    /// The subscript as a plain number.
    fn index(self) -> Result<i64, Cause>;
}

impl<V: Value<Stored: Into<i64>>> Subscript for V {
    #[inline(always)]
    fn index(self) -> Result<i64, Cause> {
        match self.settle() {
            Ok(value) => Ok(value.into()),
            Err(cause) => Err(cause),
        }
    }
}

/// A value, or the fault that took its place. It has the operators of `T`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub struct Checked<T>(pub Result<T, Cause>);

impl<T> Checked<T> {
    /// Applies `operation` to the value, if there is one.
    #[inline(always)]
    pub fn map<U>(self, operation: impl FnOnce(T) -> U) -> Checked<U> {
        match self.0 {
            Ok(value) => Checked(Ok(operation(value))),
            Err(cause) => Checked(Err(cause)),
        }
    }
}

impl<V: Value> Checked<V> {
    /// Whether [`At::at`](super::At::at) would give a fault.
    #[inline]
    pub fn fails(self) -> bool {
        self.settle().is_err()
    }
}

impl<V: Value> Value for Checked<V> {
    type Stored = V::Stored;

    #[inline(always)]
    fn settle(self) -> Result<V::Stored, Cause> {
        match self.0 {
            Ok(value) => value.settle(),
            Err(cause) => Err(cause),
        }
    }
}

impl<T: Neg> Neg for Checked<T> {
    type Output = Checked<T::Output>;

    #[inline(always)]
    fn neg(self) -> Self::Output {
        self.map(T::neg)
    }
}

impl<T: Not> Not for Checked<T> {
    type Output = Checked<T::Output>;

    #[inline(always)]
    fn not(self) -> Self::Output {
        self.map(T::not)
    }
}

macro_rules! faultless {
    ($($type:ty),*) => {$(
        impl Value for $type {
            type Stored = $type;

            #[inline(always)]
            fn settle(self) -> Result<$type, Cause> {
                Ok(self)
            }
        }
    )*};
}

faultless!((), bool, i64, Label, Function);

/// Given `Left: Operator<Right>`, lets either operand or both be [`Checked`].
///
/// The operand types are spelt out because blanket implementations send rustc's inference round
/// in circles.
#[allow(unused_macros, reason = "only a machine's feature brings a user")]
macro_rules! checked_operator {
    ($operator:ident::$method:ident, $left:ty, $right:ty) => {
        impl $operator<$right> for $crate::flow::Checked<$left> {
            type Output = $crate::flow::Checked<<$left as $operator<$right>>::Output>;

            #[inline(always)]
            fn $method(self, right: $right) -> Self::Output {
                $crate::flow::Checked(match self.0 {
                    Ok(left) => Ok($operator::$method(left, right)),
                    Err(cause) => Err(cause),
                })
            }
        }

        impl $operator<$crate::flow::Checked<$right>> for $left {
            type Output = $crate::flow::Checked<<$left as $operator<$right>>::Output>;

            #[inline(always)]
            fn $method(self, right: $crate::flow::Checked<$right>) -> Self::Output {
                $crate::flow::Checked(match right.0 {
                    Ok(right) => Ok($operator::$method(self, right)),
                    Err(cause) => Err(cause),
                })
            }
        }

        impl $operator<$crate::flow::Checked<$right>> for $crate::flow::Checked<$left> {
            type Output = $crate::flow::Checked<<$left as $operator<$right>>::Output>;

            #[inline(always)]
            fn $method(self, right: $crate::flow::Checked<$right>) -> Self::Output {
                match right.0 {
                    Ok(right) => $operator::$method(self, right),
                    Err(cause) => $crate::flow::Checked(Err(cause)),
                }
            }
        }
    };
}

pub(crate) use checked_operator;
