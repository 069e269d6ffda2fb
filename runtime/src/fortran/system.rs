//! What is a dialect's own in input and output.

use crate::format::{Field, Format, Syntax};

/// The characters in a word.
pub(super) const PER_WORD: usize = 6;

/// One machine's FORTRAN system.
#[derive(Debug)]
pub struct System {
    pub(super) machine: &'static str,
    /// The letters of the fields that take an item.
    pub(super) fields: &'static [u8],
    /// The columns of a card that the reader gives.
    pub(super) card_columns: usize,
    /// The unit that is the card reader. If none is named, every blank tape is.
    pub(super) reader: Option<u32>,
    /// The units that are the printer, unless a file is mounted.
    pub(super) printers: &'static [u32],
    /// Whether the end of a format writes a record that is empty.
    pub(super) writes_empty_records: bool,
    pub(super) encode: fn(char) -> Option<u8>,
    pub(super) decode: fn(u8) -> char,
    /// The text of a numeric field, no wider than the field.
    pub(super) write_number: fn(Datum, Field) -> String,
    pub(super) read_number: fn(&[u8], Field, Kind) -> Option<[u64; 2]>,
    /// The record on a tape image for a line, and the line in a record that is one.
    pub(super) text_frames: fn(&str) -> Vec<u8>,
    pub(super) frames_text: fn(&[u8]) -> Option<String>,
    /// The same for the words of an unformatted record.
    pub(super) word_frames: fn(&[u64]) -> Vec<u8>,
    pub(super) frames_words: fn(&[u8]) -> Option<Vec<u64>>,
}

/// The mode of an item in a list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Integer,
    Real,
    Double,
    Complex,
    Logical,
}

/// An item's value.
#[derive(Debug, Clone, Copy)]
pub(super) struct Datum {
    pub kind: Kind,
    pub words: [u64; 2],
}

/// A mode that can stand in a list.
pub trait Item: Copy {
    /// Which one it is.
    const KIND: Kind;

    /// Its words. The second is zero if it has only one.
    fn bits(self) -> [u64; 2];

    /// The value in these words.
    fn from_bits(words: [u64; 2]) -> Self;
}

/// Makes items of the modes that convert to and from the `Word` in scope.
macro_rules! items {
    ($($mode:ty: $kind:ident),*) => {$(
        impl $crate::fortran::system::Item for $mode {
            const KIND: Kind = Kind::$kind;

            fn bits(self) -> [u64; 2] {
                [Word::from(self).bits(), 0]
            }

            fn from_bits([bits, _]: [u64; 2]) -> $mode {
                Word::new(bits).into()
            }
        }
    )*};
}

pub(super) use items;

impl Kind {
    pub(super) fn words(self) -> usize {
        if matches!(self, Kind::Double | Kind::Complex) { 2 } else { 1 }
    }
}

impl Datum {
    pub fn of<T: Item>(value: T) -> Datum {
        Datum { kind: T::KIND, words: value.bits() }
    }

    pub fn used(&self) -> &[u64] {
        &self.words[..self.kind.words()]
    }

    /// The halves of a complex value.
    pub fn parts(self) -> [Datum; 2] {
        self.words.map(|word| Datum { kind: Kind::Real, words: [word, 0] })
    }
}

impl System {
    /// What is wrong with a format, if anything.
    #[doc(hidden)]
    pub fn slip_in(&self, format: &str) -> Option<String> {
        self.parse(&mut format.bytes()).slip()
    }

    /// Whether the machine has a code for `character`.
    #[doc(hidden)]
    pub fn has(&self, character: char) -> bool {
        (self.encode)(character).is_some()
    }

    pub(super) fn parse(&self, characters: &mut dyn Iterator<Item = u8>) -> Format {
        Format::parse(characters, Syntax { fields: self.fields, modifiers: b"", is_fortran: true })
    }

    pub(super) fn characters(&self, word: u64) -> [u8; PER_WORD] {
        split(word).map(|code| (self.decode)(code) as u8)
    }

    /// Word `index` of `text`, which counts as padded with blanks.
    pub(super) fn word_of(&self, text: &[u8], index: usize) -> Option<u64> {
        (index * PER_WORD..(index + 1) * PER_WORD).try_fold(0, |word, place| {
            let code = (self.encode)(text.get(place).map_or(' ', |&byte| byte.into()))?;
            Some(word << 6 | u64::from(code))
        })
    }
}

/// The six codes of a word, the highest first.
pub(super) fn split(word: u64) -> [u8; PER_WORD] {
    std::array::from_fn(|place| (word >> (30 - 6 * place)) as u8 & 0o77)
}
