//! The macros for constants, and the functions behind them.
//!
//! These run only while a program is compiled, so a panic here is an error message of rustc's.

use crate::machine::ibm7090::{Int, Real, Word, bcd};

/// An integer constant: `int!(-5)`. `int!(-0)` is minus zero.
#[doc(hidden)]
#[macro_export]
macro_rules! __mad_int {
    (- $magnitude:literal) => {
        $crate::__constant!($crate::mad::literal::negative($magnitude))
    };
    ($magnitude:literal) => {
        $crate::__constant!($crate::mad::literal::int($magnitude))
    };
}

/// A floating constant, converted as the MAD compiler did: `real!(-1.5E-3)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __mad_real {
    // A procedural macro's tokens would be spelt with a blank after the sign.
    (-$digits:literal) => {
        $crate::__constant!($crate::mad::literal::real(::core::concat!(
            "-",
            ::core::stringify!($digits)
        )))
    };
    ($digits:literal) => {
        $crate::__constant!($crate::mad::literal::real(::core::stringify!($digits)))
    };
}

/// An integer given by its 36 bits: `octal!(0o400000000007)` is −7.
#[doc(hidden)]
#[macro_export]
macro_rules! __mad_octal {
    ($bits:literal) => {
        $crate::__constant!($crate::mad::literal::octal($bits))
    };
}

/// Up to six characters in one word, padded with blanks: `text!("ABC")`.
#[doc(hidden)]
#[macro_export]
macro_rules! __mad_text {
    ($text:literal) => {
        $crate::__constant!($crate::mad::literal::text($text))
    };
}

/// Any number of characters in an array of words, padded with blanks: `texts!("I5,F8.2*")`.
#[doc(hidden)]
#[macro_export]
macro_rules! __mad_texts {
    ($text:literal) => {
        const {
            $crate::mad::literal::texts::<{ $crate::machine::ibm7090::bcd::word_count($text) }>(
                $text,
            )
        }
    };
}

pub const fn int(value: i64) -> Int {
    Int::checked(value).expect("an integer constant must be less than 2^35")
}

pub const fn negative(magnitude: i64) -> Int {
    int(magnitude).negated()
}

pub const fn real(digits: &str) -> Real {
    super::constant(digits).expect("a floating constant must be in the 7090's range")
}

pub const fn octal(bits: u64) -> Int {
    assert!(bits <= Word::BITS, "an octal constant has at most 12 digits");
    Int::from_word(Word::new(bits))
}

pub const fn text(text: &str) -> Int {
    Int::from_word(bcd::pack(text).expect("a word holds up to six characters of the BCD code"))
}

pub const fn texts<const N: usize>(text: &str) -> [Int; N] {
    let mut words = [int(0); N];
    let mut index = 0;
    while index < N {
        let word = bcd::word_of(text, index).expect("a character is not in the BCD code");
        words[index] = Int::from_word(word);
        index += 1;
    }
    words
}
