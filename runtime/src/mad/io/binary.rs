//! READ BINARY TAPE and WRITE BINARY TAPE (5.7.3, 5.7.4).

use super::unit::Units;
use super::{Attempt, Dialect};
use crate::flow::Stop;
use crate::machine::ibm7090::Word;

/// 32 times the words in core.
const LONGEST_RECORD: usize = 1 << 20;

/// A record that is being gathered.
#[derive(Debug)]
pub(super) struct Writer {
    unit: u32,
    words: Vec<Word>,
}

impl Writer {
    pub(super) fn new(unit: u32) -> Writer {
        Writer { unit, words: Vec::new() }
    }

    pub(super) fn put(&mut self, word: Word) -> Attempt {
        if self.words.len() == LONGEST_RECORD {
            return Err(
                Stop::fault(format!("a record has more than {LONGEST_RECORD} words")).into()
            );
        }
        self.words.push(word);
        Ok(())
    }

    pub(super) fn end(mut self, units: &mut Units<'_>) -> Attempt {
        if self.words.is_empty() {
            match units.dialect() {
                Dialect::Ctss => return Ok(()),
                // Assumed: the statement makes a record, and a record cannot be empty.
                Dialect::Illinois => self.words.push(Word::new(0)),
            }
        }
        units.write_words(self.unit, &self.words)?;
        units.check_end_of_tape(self.unit)
    }
}

/// A statement reads one record, but under CTSS a tape is one stream of words.
#[derive(Debug)]
pub(super) struct Reader {
    unit: u32,
    words: std::vec::IntoIter<Word>,
}

impl Reader {
    pub(super) fn new(unit: u32, units: &mut Units<'_>) -> Attempt<Reader> {
        let words = match units.dialect() {
            Dialect::Illinois => units.read_words(unit)?.into_iter(),
            Dialect::Ctss => units.unread.remove(&unit).unwrap_or_default(),
        };
        Ok(Reader { unit, words })
    }

    /// `None` once the record is used up.
    pub(super) fn get(&mut self, units: &mut Units<'_>) -> Attempt<Option<Word>> {
        if self.words.len() == 0 && units.dialect() == Dialect::Ctss {
            self.words = units.read_words(self.unit)?.into_iter();
        }
        Ok(self.words.next())
    }

    pub(super) fn end(self, units: &mut Units<'_>) {
        if units.dialect() == Dialect::Ctss {
            units.unread.insert(self.unit, self.words);
        }
    }
}
