//! Cards that a format reads without a fault, but perhaps not as their typist meant.

use std::ops::Range;

use super::{Card, Devices};
use crate::flow::Result;

/// The columns after these identify a card.
const DATA_COLUMNS: usize = 72;

/// What a format has read from the present card.
#[derive(Debug, Default)]
pub struct FieldsRead {
    has_number: bool,
    /// The columns of the latest field, from 0, if that is a number.
    last_number: Option<Range<usize>>,
}

impl FieldsRead {
    /// Takes note of a field, by its letter in the format.
    pub fn add(&mut self, letter: u8, columns: Range<usize>) {
        let is_number = !matches!(letter, b'A' | b'C' | b'L');
        self.has_number |= is_number;
        self.last_number = is_number.then_some(columns);
    }

    /// Ends the reading of a record, which is `card` if it came from the reader.
    pub fn leave(&mut self, card: Option<&Card>, devices: &mut Devices) -> Result {
        let read = std::mem::take(self);
        card.and_then(|card| read.doubt(card)).map_or(Ok(()), |doubt| devices.warn_once(&doubt))
    }

    fn doubt(self, card: &Card) -> Option<String> {
        let columns = card.columns();
        if self.has_number && columns.is_empty() {
            return Some(format!("{card} is blank, and its numbers were read as zeros"));
        }
        let in_number = |column: usize| matches!(columns.get(column), Some('0'..='9' | '.'));
        let Range { start, end } = self.last_number?;
        let is_cut = (1..DATA_COLUMNS).contains(&end) && in_number(end - 1) && in_number(end);
        // What is packed from end to end was meant so.
        (is_cut && columns[start..end].contains(&' ')).then(|| {
            format!("{card} has a number that goes on past column {end}, where its format ends")
        })
    }
}
