//! The macros for constants. Each calls the `literal` module of the prelude that is in use.
//!
//! That runs only while a program is compiled, so a panic there is an error message of rustc's.

/// An integer constant: `int!(-5)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __fortran_int {
    ($value:literal) => {
        const { Int::new($value) }
    };
}

/// A floating constant, converted as the compiler did: `real!(-1.5E-3)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __fortran_real {
    ($digits:literal) => {
        const { literal::real(::core::stringify!($digits)).expect("a constant is out of range") }
    };
}

/// A double-precision constant: `double!(1.5E-300)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __fortran_double {
    ($digits:literal) => {
        const { literal::double(::core::stringify!($digits)).expect("a constant is out of range") }
    };
}

/// A complex constant: `complex!(0., -1.)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __fortran_complex {
    ($real:literal, $imaginary:literal) => {
        Complex {
            real: $crate::__fortran_real!($real),
            imaginary: $crate::__fortran_real!($imaginary),
        }
    };
}

/// An integer given by its 36 bits: `octal!(0o777)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __fortran_octal {
    ($bits:literal) => {
        const { literal::octal($bits) }
    };
}

/// Up to six characters in one word, padded with blanks: `text!("ABC")`.
#[doc(hidden)]
#[macro_export]
macro_rules! __fortran_text {
    ($text:literal) => {
        $crate::__fortran_texts!($text)[0]
    };
}

/// Any number of characters in an array of words, padded with blanks: `texts!("(I5,F8.2)")`.
#[doc(hidden)]
#[macro_export]
macro_rules! __fortran_texts {
    ($text:literal) => {
        const {
            let mut words = [Int::new(0); $text.len().div_ceil(6)];
            let mut index = 0;
            while index < words.len() {
                words[index] = literal::word_of($text, index).expect("a character has no code");
                index += 1;
            }
            words
        }
    };
}
