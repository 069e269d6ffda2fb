//! The list of SAVE and RESTORE (7).

use std::hint::cold_path;

use super::{Dialect, Io};
use crate::flow::{Cause, Result, Stop, Value};
use crate::machine::ibm7090::{Int, Word};
use crate::storage::{Address, Core};

/// The words in core. Under `--storage core` no array's end stops a list.
const LONGEST: u64 = 32_768;

/// Under CTSS the first element is the count, and the values follow it (measured). The manual has
/// the values begin at the first element.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct List {
    first: Option<Address<Word>>,
    /// The machine address of the word before the first value.
    base: usize,
    /// How many values it can hold.
    room: u64,
    /// The count, where it is not in core.
    count: Option<u64>,
}

impl Io<'_> {
    /// SET LIST TO.
    #[inline]
    pub fn set_list<T>(&mut self, core: &mut Core<Word>, first: Address<T>) -> Result {
        let (first, own) = (first.cast(), self.units.dialect() == Dialect::Illinois);
        self.list = List {
            first: Some(first),
            base: core.locate(first) + usize::from(own),
            room: first.following().saturating_add(own.into()).min(LONGEST - 1),
            count: own.then_some(0),
        };
        Ok(())
    }

    /// SAVE DATA, for one value.
    #[inline(always)]
    pub fn save(&mut self, core: &mut Core<Word>, value: impl Value<Stored: Into<Word>>) -> Result {
        let word = value.settle()?.into();
        let mut count = self.list.count(core);
        if count >= self.list.room {
            cold_path();
            count = self.list.unusual(count, 1)?;
        }
        *self.list.value(core, count + 1) = word;
        self.list.set_count(core, count + 1);
        Ok(())
    }

    /// RESTORE DATA, for one value.
    #[inline(always)]
    pub fn restore<T: From<Word>>(&mut self, core: &mut Core<Word>) -> Result<T> {
        let mut count = self.list.count(core);
        if count.wrapping_sub(1) >= self.list.room {
            cold_path();
            count = self.list.unusual(count, 0)?;
        }
        let word = *self.list.value(core, count);
        self.list.set_count(core, count - 1);
        Ok(word.into())
    }
}

impl List {
    /// The bits of the count, so that a negative one is large.
    #[inline(always)]
    fn count(&self, core: &mut Core<Word>) -> u64 {
        self.count.unwrap_or_else(|| self.value(core, 0).bits())
    }

    #[inline(always)]
    fn set_count(&mut self, core: &mut Core<Word>, count: u64) {
        match &mut self.count {
            Some(own) => *own = count,
            None => *self.value(core, 0) = Word::new(count),
        }
    }

    /// The word of value `number`, counting from 1.
    #[inline(always)]
    fn value<'a>(&self, core: &'a mut Core<Word>, number: u64) -> &'a mut Word {
        core.word(self.base.wrapping_sub(number as usize))
    }

    /// Why the value `ahead` of the last has no place, unless the count is merely minus zero.
    #[cold]
    #[inline(never)]
    fn unusual(&self, count: u64, ahead: i64) -> Result<u64> {
        let first = self.first.ok_or_else(no_list)?;
        let count = i64::from(Int::from_word(Word::new(count)));
        let number = count + ahead;
        match count {
            0 if ahead == 0 => Err(Stop::fault("there is nothing to restore: the list is empty")),
            0 if self.room > 0 => Ok(0),
            _ => {
                Err(no_place(number, first.offset(number - i64::from(self.count.is_some())).err()))
            }
        }
    }
}

#[cold]
fn no_list() -> Stop {
    Stop::fault("SET LIST TO must come before the first SAVE or RESTORE")
}

#[cold]
fn no_place(number: i64, cause: Option<Cause>) -> Stop {
    Stop::fault(match cause {
        Some(Cause::Subscript { array, index }) => {
            format!(
                "the list has no room for value {number}: {array}({index}) lies outside {array}"
            )
        }
        _ => format!("the list has no room for value {number}"),
    })
}
