//! Arguments that a routine must find in core.

use std::ops::Range;

use crate::flow::{Result, Stop};
use crate::storage::{Address, Core, CoreWord, Occupant};

/// The addresses that are still free for the arguments of one call.
#[derive(Debug)]
pub struct Room(pub Range<u32>);

impl Room {
    /// Takes the addresses for `length` words, which are called `name` in faults.
    pub fn take<W: CoreWord, T>(
        &mut self,
        _core: &Core<W>,
        name: &'static str,
        length: usize,
    ) -> Result<Address<T>> {
        let (start, words) = (self.0.start, length.max(1));
        if words > self.0.len() {
            return Err(Stop::fault(format!("core has no room for the {length} words of {name}")));
        }
        self.0.start += words as u32;
        let origin = if W::STEP < 0 { self.0.start - 1 } else { start };
        Ok(Address::new(name, origin, 0..=length as i64 - 1))
    }
}

/// Makes sure that an array of `most` words has room for `length`.
pub fn fit(name: &str, length: usize, most: usize) -> Result {
    if length > most {
        return Err(Stop::fault(format!("{name} needs {length} words, but its array has {most}")));
    }
    Ok(())
}

/// Copies `words` to an array that [`Room::take`] has made, or that they [`fit`].
pub fn put<W: CoreWord, T: Copy + Occupant<W>>(core: &mut Core<W>, array: Address<T>, words: &[T]) {
    core.preset(array, 0, words);
}

/// Copies back what was [`put`].
pub fn fetch<W: CoreWord, T: Copy + Occupant<W>>(
    core: &Core<W>,
    array: Address<T>,
    words: &mut [T],
) {
    for (index, word) in (0_i64..).zip(words) {
        *word = core.get(array, index).0.unwrap_or(*word);
    }
}
