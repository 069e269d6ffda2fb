//! The FORTRAN II library of the IBM 704.
//!
//! A translated program imports [`prelude`], and calls the rest as `fortran2::sqrt` and so on. The
//! rules were measured on the compiler and library of January 1959 (see `docs/fortran.md`).

mod decimal;
mod functions;
mod math;

pub use super::intrinsic::{abs, dim, max, min, sign};
pub use super::subscript::{element, element3};
pub use functions::*;

use super::System;
use super::system::{Kind, items};
use crate::device::tape::ibm::{self, Mode};
use crate::machine::ibm704::{Int, Real, Word, bcd};

/// The names that a translated FORTRAN II program uses.
pub mod prelude {
    #[doc(hidden)]
    pub use super::literal;
    pub use crate::fortran::prelude::*;
    pub use crate::fortran2;
    pub use crate::machine::ibm704::{Int, Real, Word};

    /// The 704's core.
    pub type Core = crate::storage::Core<Word>;
}

/// What the macros for constants call.
#[doc(hidden)]
pub mod literal {
    pub use super::decimal::constant as real;
    use super::{Int, Word, bcd};

    pub const fn octal(bits: u64) -> Int {
        Int::from_word(Word::new(bits))
    }

    pub const fn word_of(text: &str, index: usize) -> Option<Int> {
        match bcd::word_of(text, index) {
            Some(word) => Some(Int::from_word(word)),
            None => None,
        }
    }
}

/// What `Io::new` takes for FORTRAN II.
pub const SYSTEM: &System = &System {
    machine: "IBM 704",
    fields: b"IFEAO",
    card_columns: 72,
    reader: None,
    // IBM's monitor listed tape 6, and the Bell system tape 9.
    printers: &[6, 9],
    writes_empty_records: false,
    encode: bcd::encode,
    decode: bcd::decode,
    write_number: decimal::write,
    read_number: decimal::read,
    text_frames: |text| {
        ibm::bcd_frames(text.chars().map(|it| bcd::encode(it).unwrap_or(bcd::BLANK)))
    },
    frames_text: |frames| (Mode::of(frames) != Some(Mode::Binary)).then(|| ibm::text(frames)),
    // A binary record begins with a word of zeros.
    word_frames: |words| {
        ibm::binary_frames(&[0].iter().chain(words).copied().map(Word::new).collect::<Vec<_>>())
    },
    frames_words: |frames| {
        let words = ibm::words(frames).skip(1).map(Word::bits);
        (Mode::of(frames) != Some(Mode::Bcd)).then(|| words.collect())
    },
};

items!(Int: Integer, Real: Real);
