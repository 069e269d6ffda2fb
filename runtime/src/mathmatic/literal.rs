//! The macros for constants. They run while a program is compiled, so a panic is rustc's error.

use crate::machine::univac2::Real;

/// A count: `int!(3)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __mathmatic_int {
    ($count:literal) => {
        $crate::mathmatic::literal::int($count)
    };
}

/// A number, rounded to eleven digits: `real!(-1.5E-3)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __mathmatic_real {
    ($digits:literal) => {
        $crate::__constant!($crate::mathmatic::literal::real(::core::stringify!($digits)))
    };
}

pub const fn int(count: i64) -> i64 {
    count
}

pub const fn real(digits: &str) -> Real {
    Real::parse(digits).expect("a constant must be a decimal number in the UNIVAC's range")
}
