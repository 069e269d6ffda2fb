//! A card or tape record whose characters the 7090 has.

use std::ops::Range;

use super::{Attempt, Trouble};
use crate::device::Card;
use crate::flow::Stop;
use crate::machine::ibm7090::{Word, bcd};

/// A card in ASCII. It counts as padded with blanks.
#[derive(Debug, Clone)]
pub(super) struct BcdCard {
    /// Displays as the card's place.
    pub(super) place: Card,
    pub(super) text: Vec<u8>,
}

impl BcdCard {
    /// Checks that `card` could have been punched, in at most `width` columns.
    pub(super) fn new(card: Card, width: usize) -> Attempt<BcdCard> {
        let ascii = |character| bcd::encode(character).map(|_| character as u8);
        let text = card.encode("IBM 7090", ascii).map_err(|stop| match stop {
            Stop::Fault(failure) => Trouble::Illegal(failure.message),
            other => other.into(),
        })?;
        if text.len() > width {
            let length = text.len();
            return Err(Trouble::Illegal(format!(
                "{card} has {length} columns, and {width} is the most"
            )));
        }
        Ok(BcdCard { place: card, text })
    }

    /// What is punched in `columns`, counted from 0, up to the last character on the card.
    pub(super) fn punched(&self, columns: Range<usize>) -> &[u8] {
        let length = self.text.len();
        &self.text[columns.start.min(length)..columns.end.min(length)]
    }
}

/// The word of the first six of `characters`, filled out with blanks.
pub(super) fn word_of(characters: &[u8]) -> Word {
    let code = |place: usize| bcd::encode(char::from(*characters.get(place)?));
    bcd::join(std::array::from_fn(|place| code(place).unwrap_or(bcd::BLANK)))
}

/// The six characters of `word`.
pub(super) fn characters_of(word: Word) -> [u8; bcd::PER_WORD] {
    bcd::unpack(word).map(|character| character as u8)
}
