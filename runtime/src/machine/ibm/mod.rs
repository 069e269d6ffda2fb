//! What the IBM 704 and its successor the 7090 have in common: the word, the character code, and
//! all the arithmetic orders but some floating ones. Each machine's module exports its share.

pub mod bcd;
pub(super) mod floating;
pub(super) mod registers;
mod shifts;
mod word;

pub use registers::Registers;
pub use word::Word;
