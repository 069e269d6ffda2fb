//! The magnetic tape instructions (2.6).
//!
//! A block is one record of 512 values, each as eight frames of six bits. The labels of a real
//! tape are not known, and are left out.

use super::Io;
use crate::device::tape::{Record, Tape};
use crate::flow::{Result, Stop, Subscript};
use crate::machine::icl1900::{Floating, Real};
use crate::storage::{Vector, VectorMut};

const BLOCK: i64 = 512;
const FRAMES: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Deck {
    Writable,
    ReadOnly,
    Relinquished,
}

impl Io<'_> {
    /// `WIND TAPE`: makes `block` the next, counted from 1.
    pub fn wind_tape(&mut self, tape: impl Subscript, block: impl Subscript) -> Result {
        let (tape, block) = (self.deck(tape.index()?)?, block.index()?);
        let lacking =
            |tape: &Tape| Stop::numbered(46, format!("{} has no block {block}", tape.name()));
        let before = usize::try_from(block - 1).map_err(|_| lacking(tape))?;
        while tape.position() > before {
            tape.backspace();
        }
        while tape.position() < before {
            if matches!(tape.read()?, None | Some(Record::Mark)) {
                return Err(lacking(tape));
            }
        }
        Ok(())
    }

    /// `REWIND`.
    pub fn rewind(&mut self, tape: impl Subscript) -> Result {
        self.deck(tape.index()?).map(Tape::rewind)
    }

    /// `RELINQUISH DECK`.
    pub fn relinquish_deck(&mut self, tape: impl Subscript) -> Result {
        self.rewind(tape)?;
        self.description.decks.insert(tape.index()?, Deck::Relinquished);
        Ok(())
    }

    /// `WRITE`. The blocks after this one are lost.
    pub fn write_block(&mut self, tape: impl Subscript, from: impl Vector<Item = Real>) -> Result {
        let number = tape.index()?;
        if self.description.decks.get(&number) == Some(&Deck::ReadOnly) {
            return Err(Stop::numbered(46, format!("INPUT MT {number} cannot be written")));
        }
        let mut frames = Vec::new();
        for suffix in 0..BLOCK {
            let words = from.load(suffix)?.words().0;
            frames.extend((0..FRAMES).rev().map(|frame| (words >> (6 * frame) & 0o77) as u8));
        }
        self.deck(number)?.write(Record::Frames(&frames))
    }

    /// `READ FWD`.
    pub fn read_fwd(&mut self, tape: impl Subscript, into: impl VectorMut<Item = Real>) -> Result {
        let number = tape.index()?;
        match self.deck(number)?.read()? {
            None | Some(Record::Mark) => {
                Err(Stop::numbered(51, format!("tape {number} is read past its last block")))
            }
            Some(record) => unblock(number, record, into),
        }
    }

    /// `READ BKD`: reads the block before the present position, and stays before it.
    pub fn read_bkd(&mut self, tape: impl Subscript, into: impl VectorMut<Item = Real>) -> Result {
        let number = tape.index()?;
        let at_start =
            || Stop::numbered(46, format!("tape {number} is read backward from its start"));
        unblock(number, self.deck(number)?.backspace().ok_or_else(at_start)?, into)
    }

    /// Tape k was unit k + 8 (4.3.8). A file may be mounted under either number.
    fn deck(&mut self, number: i64) -> Result<&mut Tape> {
        self.test_overflow()?;
        match self.description.decks.get(&number) {
            Some(Deck::Writable | Deck::ReadOnly) => {}
            None if self.description.name.is_none() && (0..8).contains(&number) => {}
            Some(Deck::Relinquished) => {
                return Err(Stop::numbered(46, format!("tape {number} has been relinquished")));
            }
            None => {
                return Err(Stop::numbered(
                    47,
                    format!("the program description has no MT {number}"),
                ));
            }
        }
        let (own, unit) = (number as u32, number as u32 + 8);
        let by_unit =
            self.description.has_document_on(own) || self.devices.tape(unit)?.image().is_some();
        self.devices.tape(if by_unit { unit } else { own })
    }
}

fn unblock(number: i64, record: Record<'_>, mut into: impl VectorMut<Item = Real>) -> Result {
    let frames = match record {
        Record::Frames(frames) if frames.len() == BLOCK as usize * FRAMES => frames,
        _ => {
            return Err(Stop::numbered(
                46,
                format!("tape {number} does not hold blocks of 512 values"),
            ));
        }
    };
    for (suffix, value) in (0..).zip(frames.chunks(FRAMES)) {
        let words = value.iter().fold(0, |words, frame| words << 6 | u64::from(frame & 0o77));
        into.store(suffix, Real::from_words(Floating(words)))?;
    }
    Ok(())
}
