//! The list of SAVE and RESTORE (7).

use super::{Dialect, Io};
use crate::flow::{Cause, Result, Stop, Value};
use crate::machine::ibm7090::{Int, Word};
use crate::storage::{Address, Core};

/// The words in core. Under `--storage core` no array's end stops a list.
const LONGEST: i64 = 32_768;

/// Under CTSS the first element is the count, and the values follow it (measured). The manual has
/// the values begin at the first element.
#[derive(Debug, Clone, Copy)]
pub(super) struct List {
    first: Address<Word>,
    /// The count, where it is not in core.
    count: Option<i64>,
}

impl Io<'_> {
    /// SET LIST TO.
    #[inline]
    pub fn set_list<T>(&mut self, _core: &mut Core<Word>, first: Address<T>) -> Result {
        let count = (self.units.dialect() == Dialect::Illinois).then_some(0);
        self.list = Some(List { first: first.cast(), count });
        Ok(())
    }

    /// SAVE DATA, for one value.
    #[inline]
    pub fn save(&mut self, core: &mut Core<Word>, value: impl Value<Stored: Into<Word>>) -> Result {
        let word = value.settle()?.into();
        let list = self.list.as_mut().ok_or_else(no_list)?;
        let count = list.count(core) + 1;
        core.store(list.place(count)?, word);
        list.set_count(core, count);
        Ok(())
    }

    /// RESTORE DATA, for one value.
    #[inline]
    pub fn restore<T: From<Word>>(&mut self, core: &mut Core<Word>) -> Result<T> {
        let list = self.list.as_mut().ok_or_else(no_list)?;
        let count = list.count(core);
        if count == 0 {
            return Err(Stop::fault("there is nothing to restore: the list is empty"));
        }
        let word = core.load(list.place(count)?);
        list.set_count(core, count - 1);
        Ok(word.into())
    }
}

impl List {
    #[inline]
    fn count(&self, core: &Core<Word>) -> i64 {
        self.count.unwrap_or_else(|| core.load(self.first.cast::<Int>()).into())
    }

    #[inline]
    fn set_count(&mut self, core: &mut Core<Word>, count: i64) {
        match &mut self.count {
            Some(own) => *own = count,
            None => core.store(self.first.cast(), Int::wrapping(count)),
        }
    }

    /// Where value `number` is, counting from 1.
    #[inline]
    fn place(&self, number: i64) -> Result<Address<Word>> {
        match self.first.offset(number - i64::from(self.count.is_some())) {
            Ok(place) if (1..LONGEST).contains(&number) => Ok(place),
            outside => Err(no_place(number, outside.err())),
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
