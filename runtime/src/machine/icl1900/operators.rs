//! The arithmetic operators, for every mix of words, results and [`Checked`](crate::flow::Checked)
//! ones.

use std::ops::{Add, Div, Mul, Sub};

use super::{Double, Int, Real, Total};
use crate::flow::checked_operator;

/// Makes operators of the methods of `$result`, into which both operands are converted.
macro_rules! arithmetic {
    ($number:ty) => {
        arithmetic!($number, $number => $number);
        arithmetic!(Div::div = over, $number, $number => $number);
    };
    ($left:ty, $right:ty => $result:ty) => {
        arithmetic!(Add::add = plus, $left, $right => $result);
        arithmetic!(Sub::sub = minus, $left, $right => $result);
        arithmetic!(Mul::mul = times, $left, $right => $result);
    };
    ($operator:ident::$method:ident = $own:ident, $left:ty, $right:ty => $result:ty) => {
        impl $operator<$right> for $left {
            type Output = $result;

            #[inline(always)]
            fn $method(self, right: $right) -> $result {
                <$result>::from(self).$own(right.into())
            }
        }

        checked_operator!($operator::$method, $left, $right);
    };
}

pub(crate) use arithmetic;

arithmetic!(Real);
arithmetic!(Double);
arithmetic!(Int, Int => Total);
arithmetic!(Int, Total => Total);
arithmetic!(Int, i64 => Total);
arithmetic!(Total, Int => Total);
arithmetic!(Total, Total => Total);
arithmetic!(Total, i64 => Total);
arithmetic!(i64, Int => Total);
arithmetic!(i64, Total => Total);
