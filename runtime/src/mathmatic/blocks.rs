//! How items lie in the blocks of a tape (manual, chapter IV, part IV).

use std::collections::VecDeque;
use std::mem;

use super::conversion::SENTINEL;
use super::edit::{Editing, FIELD};
use crate::device::tape::{Record, Tape};
use crate::flow::{Result, Stop};
use crate::machine::univac2::{Real, Word, code};

/// The values in a block of 60 words.
pub(super) const BLOCK: usize = 30;

pub(super) type Block = [Real; BLOCK];

/// How a sentence groups its values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Grouping {
    /// As READ, READ-ITEM, WRITE and WRITE-ITEM do: padded to an allowable item size.
    Item,
    /// As READ-ARRAY and WRITE-ARRAY do: padded to whole blocks.
    Array,
}

impl Grouping {
    /// The number of values, with padding, that `count` of them take.
    pub(super) fn size(self, count: usize, editing: Editing) -> usize {
        let (small, step): (&[usize], _) = match (self, editing) {
            (Grouping::Array, _) => (&[], BLOCK),
            (_, Editing::Unedited) => (&[1, 2, 3, 4, 5, 6, 10, 15, 30], 5),
            (_, Editing::Uniprinter) => (&[1, 2, 3, 4, 5, 6, 10, 15], BLOCK),
            (_, Editing::Edit | Editing::Convert) => (&[5, 10, 15], BLOCK),
        };
        small.iter().copied().find(|&size| size >= count).unwrap_or(count.next_multiple_of(step))
    }
}

/// How many values each block of an item of more than a block holds. The next to last is short,
/// since the last overlays it in memory.
fn shares(size: usize) -> Vec<usize> {
    let mut shares = vec![BLOCK; size / BLOCK];
    if !size.is_multiple_of(BLOCK) {
        shares.insert(shares.len().saturating_sub(1), size % BLOCK);
    }
    shares
}

/// What ends a tape's data: Z's, or printer stops if it is edited.
pub(super) fn sentinel(editing: Editing) -> Real {
    let word = match editing {
        Editing::Unedited => Word::parse(SENTINEL).unwrap_or_default(),
        _ => Word([code::PRINTER_STOP; 12]),
    };
    Real::from_words([word; 2])
}

fn is_sentinel(value: Real) -> bool {
    value.number().is_err() && value.words()[0] == sentinel(Editing::Unedited).words()[0]
}

/// Gathers items into blocks.
#[derive(Debug, Default)]
pub(super) struct Packer {
    /// The items of a block that has room for another of `size`.
    pending: Vec<Real>,
    size: usize,
    padding: Real,
}

impl Packer {
    /// Adds an item, and gives the blocks that are now full. Items of another size begin a block.
    pub fn add(&mut self, values: &[Real], grouping: Grouping, editing: Editing) -> Vec<Block> {
        let size = grouping.size(values.len(), editing);
        let mut full = Vec::new();
        if size != self.size {
            full.extend(self.flush());
        }
        self.size = size;
        self.padding = match editing {
            Editing::Unedited => Real::default(),
            _ => Real::from_words([Word::SPACES; 2]),
        };
        let mut item = values.iter().copied().chain(std::iter::repeat(self.padding));
        for share in shares(size) {
            self.pending.extend(item.by_ref().take(share));
            if self.pending.len() + size > BLOCK {
                full.extend(self.flush());
            }
        }
        full
    }

    /// The block that has been begun, if any, filled with padding.
    pub fn flush(&mut self) -> Option<Block> {
        (!self.pending.is_empty()).then(|| self.fill(self.padding))
    }

    /// The last block of a set, filled with sentinels.
    pub fn close(&mut self, editing: Editing) -> Block {
        self.fill(sentinel(editing))
    }

    pub fn fill(&mut self, filling: Real) -> Block {
        let pending = mem::take(&mut self.pending);
        std::array::from_fn(|at| pending.get(at).copied().unwrap_or(filling))
    }
}

/// Takes items out of a tape's blocks.
#[derive(Debug, Default)]
pub(super) struct Unpacker {
    /// The rest of the block last read.
    rest: VecDeque<Real>,
    size: usize,
    /// The item sizes that have been read from the present set.
    sizes: Vec<usize>,
}

impl Unpacker {
    /// Whether a sentinel stands where the next item of `size` would. If so it is passed.
    pub fn pass_sentinel(&mut self, tape: &mut Tape, size: usize) -> Result<bool> {
        let resized = mem::replace(&mut self.size, size) != size;
        let room = self.rest.len() >= size.min(BLOCK) && !resized;
        if !room && !self.at_sentinel() {
            self.rest = read(tape)?.into();
        }
        if !self.at_sentinel() {
            return Ok(false);
        }
        let anothers = !self.sizes.is_empty() && !self.sizes.contains(&size);
        *self = Unpacker::default();
        if anothers { self.pass_sentinel(tape, size) } else { Ok(true) }
    }

    /// The next item, with its padding, after [`pass_sentinel`](Self::pass_sentinel) found none.
    pub fn take(&mut self, tape: &mut Tape) -> Result<Vec<Real>> {
        if !self.sizes.contains(&self.size) {
            self.sizes.push(self.size);
        }
        let mut item = Vec::with_capacity(self.size);
        for (index, share) in shares(self.size).into_iter().enumerate() {
            if index > 0 {
                self.rest = read(tape)?.into();
            }
            item.extend(self.rest.drain(..share));
        }
        if item.iter().copied().any(is_sentinel) {
            return Err(Stop::fault(format!("{} has a sentinel within an item", tape.name())));
        }
        Ok(item)
    }

    /// Passes a block of sentinels, if that is what comes next.
    pub fn end_array(&mut self, tape: &mut Tape) -> Result {
        *self = Unpacker::default();
        if let Some(record) = tape.read()?
            && !decode(record).is_some_and(|block| is_sentinel(block[0]))
        {
            tape.backspace();
        }
        Ok(())
    }

    fn at_sentinel(&self) -> bool {
        self.rest.front().copied().is_some_and(is_sentinel)
    }
}

/// A tape holds a block as one record of 720 characters, a frame each.
pub(super) fn encode(block: &Block) -> Vec<u8> {
    block.iter().flat_map(|value| value.words()).flat_map(|word| word.0).collect()
}

/// The block that `record` holds, if it is one. Parity bits are ignored.
pub(super) fn decode(record: Record<'_>) -> Option<Block> {
    let Record::Frames(frames) = record else { return None };
    let word = |at: usize| Word(std::array::from_fn(|place| frames[at * 12 + place] & 0o77));
    (frames.len() == BLOCK * FIELD)
        .then(|| std::array::from_fn(|at| Real::from_words([word(2 * at), word(2 * at + 1)])))
}

pub(super) fn read(tape: &mut Tape) -> Result<Block> {
    match tape.read()?.filter(|record| *record != Record::Mark).map(decode) {
        Some(Some(block)) => Ok(block),
        Some(None) => Err(Stop::host(format!(
            "record {} of {} is not a UNIVAC block of 720 characters",
            tape.position(),
            tape.name()
        ))),
        None => Err(Stop::fault(format!("{} has no more blocks", tape.name()))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn counting(count: usize) -> Vec<Real> {
        (1..=count).map(|n| Real::parse(&n.to_string()).unwrap()).collect()
    }

    #[test]
    fn items_are_padded_to_the_manuals_sizes() {
        let sizes = |editing| [1, 4, 7, 16, 31, 74].map(|n| Grouping::Item.size(n, editing));
        assert_eq!(sizes(Editing::Unedited), [1, 4, 10, 30, 35, 75]);
        assert_eq!(sizes(Editing::Edit), [5, 5, 10, 30, 60, 90]);
        assert_eq!(sizes(Editing::Uniprinter), [1, 4, 10, 30, 60, 90]);
        assert_eq!([1, 30, 31].map(|n| Grouping::Array.size(n, Editing::Unedited)), [30, 30, 60]);
    }

    #[test]
    fn seven_items_of_four_fill_a_block() {
        let mut packer = Packer::default();
        let full = [(); 8].map(|()| packer.add(&counting(4), Grouping::Item, Editing::Unedited));
        assert_eq!(full.map(|blocks| blocks.len()), [0, 0, 0, 0, 0, 0, 1, 0]);
        assert_eq!(packer.close(Editing::Unedited).iter().position(|&x| is_sentinel(x)), Some(4));
    }

    #[test]
    fn the_next_to_last_block_of_a_long_item_is_short() {
        let item = counting(85);
        let blocks = Packer::default().add(&item, Grouping::Item, Editing::Unedited);
        assert_eq!([&blocks[0][..], &blocks[1][..25], &blocks[2][..]].concat(), item);
        assert_eq!(decode(Record::Frames(&encode(&blocks[1]))), Some(blocks[1]));
    }
}
