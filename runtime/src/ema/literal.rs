//! The macros for constants, and the functions behind them.
//!
//! These run only while a program is compiled, so a panic here is an error message of rustc's.

use crate::machine::icl1900::{Int, Real};

/// An index constant: `int!(-5)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __ema_int {
    ($value:literal) => {
        $crate::__constant!($crate::ema::literal::int($value))
    };
}

/// The floating number that is nearest to the digits: `real!(-1.5E-3)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __ema_real {
    // A procedural macro's tokens would be spelt with a blank after the sign.
    (-$digits:literal) => {
        $crate::__constant!($crate::ema::literal::real(::core::concat!(
            "-",
            ::core::stringify!($digits)
        )))
    };
    ($digits:literal) => {
        $crate::__constant!($crate::ema::literal::real(::core::stringify!($digits)))
    };
}

/// An index given by its 24 bits: `octal!(0o77777751)` is −23.
#[doc(hidden)]
#[macro_export]
macro_rules! __ema_octal {
    ($bits:literal) => {
        $crate::__constant!($crate::ema::literal::octal($bits))
    };
}

/// The code of a character, as `φCODE` gives it: `text!("A")`, `text!("NL")`.
#[doc(hidden)]
#[macro_export]
macro_rules! __ema_text {
    ($name:literal) => {
        $crate::__constant!($crate::ema::literal::text($name))
    };
}

pub const fn int(value: i64) -> Int {
    Int::checked(value).expect("an index holds 24 bits")
}

pub const fn real(digits: &str) -> Real {
    super::constant(digits).expect("a constant must be in the 1900's range")
}

pub const fn octal(bits: u32) -> Int {
    Int::wrapping(bits as i64)
}

pub const fn text(name: &str) -> Int {
    super::named_code(name).expect("EMA has no such character")
}
