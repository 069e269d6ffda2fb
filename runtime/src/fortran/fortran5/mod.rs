//! The FORTRAN V library of the UNIVAC 1108.
//!
//! A translated program imports [`prelude`], and calls the rest as `fortran5::sqrt` and so on.
//! Nothing here is measured: the last bits of conversions and functions are assumed.

mod decimal;
mod elementary;
mod functions;
mod series;

pub use super::intrinsic::{abs, dim, max, min, sign};
pub use super::subscript::{element, element3};
pub use functions::*;

use super::System;
use super::system::{Item, Kind, PER_WORD, items, split};
use crate::machine::univac1108::{Complex, Double, Int, Real, Word, fieldata};

/// The names that a translated FORTRAN V program uses.
pub mod prelude {
    #[doc(hidden)]
    pub use super::literal;
    pub use crate::fortran::prelude::*;
    pub use crate::fortran5;
    pub use crate::machine::univac1108::{Complex, Double, Int, Real, Word};
    #[doc(inline)]
    pub use crate::{__fortran_complex as complex, __fortran_double as double};

    /// The 1108's core.
    pub type Core = crate::storage::Core<Word>;
}

/// What the macros for constants call.
#[doc(hidden)]
pub mod literal {
    pub use super::decimal::{double, real};
    use super::{Int, PER_WORD, Word, fieldata};

    pub const fn octal(bits: u64) -> Int {
        Int::from_word(Word::new(bits))
    }

    pub const fn word_of(text: &str, index: usize) -> Option<Int> {
        let (mut bits, mut place) = (0, index * PER_WORD);
        while place < (index + 1) * PER_WORD {
            let character = if place < text.len() { text.as_bytes()[place] } else { b' ' };
            let Some(code) = fieldata::encode(character as char) else { return None };
            (bits, place) = (bits << 6 | code as u64, place + 1);
        }
        Some(octal(bits))
    }
}

/// The frame that begins an unformatted record on a tape. It is no six-bit character.
const UNFORMATTED: u8 = 0o100;

/// What `Io::new` takes for FORTRAN V.
pub const SYSTEM: &System = &System {
    machine: "UNIVAC 1108",
    fields: b"IFEDGAOL",
    card_columns: usize::MAX,
    reader: Some(5),
    printers: &[6],
    writes_empty_records: true,
    encode: fieldata::encode,
    decode: fieldata::decode,
    write_number: decimal::write,
    read_number: decimal::read,
    text_frames: |text| text.chars().chain([' ']).filter_map(fieldata::encode).collect(),
    frames_text: |frames| {
        let text = frames.iter().copied().map(fieldata::decode);
        (frames.first() != Some(&UNFORMATTED)).then(|| text.collect())
    },
    word_frames: |words| {
        [UNFORMATTED].into_iter().chain(words.iter().copied().flat_map(split)).collect()
    },
    frames_words: |frames| {
        let join =
            |codes: &[u8]| codes.iter().fold(0, |word, &code| word << 6 | u64::from(code & 0o77));
        Some(frames.strip_prefix(&[UNFORMATTED])?.chunks(PER_WORD).map(join).collect())
    },
};

items!(Int: Integer, Real: Real, bool: Logical);

macro_rules! wide_items {
    ($($mode:ident),*) => {$(
        impl Item for $mode {
            const KIND: Kind = Kind::$mode;

            fn bits(self) -> [u64; 2] {
                self.words().map(Word::bits)
            }

            fn from_bits(words: [u64; 2]) -> $mode {
                $mode::from_words(words.map(Word::new))
            }
        }
    )*};
}

wide_items!(Double, Complex);
