//! The calls that SLIP makes of CTSS. Their behaviour was read from the originals' source.

use super::Io;
use super::unit::Destination;
use crate::flow::{Result, Stop, Subscript};
use crate::machine::ibm7090::{Int, Word, bcd};
use crate::storage::{Core, Vector};

/// Ends a message, with either sign.
const FENCE: u64 = 0o3777_7777_7777;
const WORDS_IN_LINE: usize = 14;
const WORDS_IN_CORE: i64 = 1 << 15;

/// Fills out a word, and is not typed.
const NULL: u8 = 0o57;

impl Io<'_> {
    /// GETMEM.: the first address that the program does not use. At the start it is `first_free`.
    pub fn memory_bound(
        &mut self,
        _core: &mut Core<Word>,
        first_free: impl Subscript,
    ) -> Result<Int> {
        Ok(Int::wrapping(self.memory_bound.unwrap_or(first_free.index()?)))
    }

    /// SETMEM. or MEMSET.: moves that bound, which may not pass `common`, the lowest address of
    /// common storage.
    pub fn set_memory_bound(
        &mut self,
        _core: &mut Core<Word>,
        bound: impl Subscript,
        common: impl Subscript,
    ) -> Result {
        let (bound, limit) = (bound.index()?, common.index()?);
        if !(0..=limit).contains(&bound) {
            return Err(Stop::fault(format!(
                "core is full: the memory bound cannot be {bound}, as free storage ends at {limit}"
            )));
        }
        self.memory_bound = Some(bound);
        Ok(())
    }

    /// PRNTP.: types the words of `message` that come before a fence, 14 to a line.
    pub fn print_fenced(&mut self, message: impl Vector<Item: Into<Word>>) -> Result {
        let mut words = Vec::new();
        for index in 0..WORDS_IN_CORE {
            let word: Word = message.load(index)?.into();
            if word.magnitude() == FENCE {
                return words.chunks(WORDS_IN_LINE).try_for_each(|line| self.type_words(line));
            }
            words.push(word);
        }
        Err(Stop::fault("the message does not end with the fence 777777777777K"))
    }

    fn type_words(&mut self, words: &[Word]) -> Result {
        let codes = words.iter().flat_map(|&word| bcd::split(word));
        let line: String = codes.filter(|&code| code != NULL).map(bcd::decode).collect();
        let typed = self.units.write(Destination::OnLine, line.as_bytes());
        typed.map_err(|trouble| self.dispatch(trouble))
    }
}
