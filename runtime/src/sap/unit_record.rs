//! The card reader, the punch and the on-line printer, which all deal in card images.
//!
//! The printer's sense exits are taken to be wired as on the SHARE standard board.

use super::Cpu;
use crate::flow::{Result, Stop};
use crate::machine::ibm704::card::{self, Image};
use crate::machine::ibm704::{Word, bcd};

const EJECT: usize = 1;
const SPACE_AFTER: usize = 3;
const DOUBLE_SPACE: usize = 4;
const NO_SPACE: usize = 5;
/// This exit is wired back to the entry that SPT tests.
const ECHOED: usize = 7;
/// Prints the image on the right of the line before, from position 73.
const RIGHT_HALF: usize = 9;

/// The printer's exits that have been pulsed since it was selected.
#[derive(Debug, Default)]
pub(super) struct Exits {
    before: [bool; 11],
    after: [bool; 11],
    /// A word has been copied.
    pub begun: bool,
}

impl Cpu<'_> {
    /// Pulses one of the printer's ten sense exits.
    pub fn spr(&mut self, exit: usize) {
        let exits = &mut self.channel.exits;
        (if exits.begun { &mut exits.after } else { &mut exits.before })[exit % 11] = true;
    }

    /// Whether the printer's sense entry has been pulsed.
    pub fn spt(&mut self) -> bool {
        self.channel.exits.before[ECHOED] || self.channel.exits.after[ECHOED]
    }

    /// Pulses one of the punch's sense exits, to which nothing is wired.
    pub fn spu(&mut self, _exit: usize) {}

    /// The next card's image, or `None` if the reader is empty.
    pub(super) fn read_card(&mut self) -> Result<Option<Vec<Word>>> {
        let codes = self.devices.read_card()?.map(|card| card.encode("704", bcd::encode));
        Ok(codes.transpose()?.map(|codes| card::punched(&codes).into()))
    }

    /// A card that holds no text is kept as its 24 words in octal.
    pub(super) fn punch(&mut self, words: &[Word]) -> Result {
        let image = image(words);
        let binary = || image.map(|word| word.to_string()).join(" ");
        self.devices.punch_card(&card::text(&image).unwrap_or_else(binary))
    }

    pub(super) fn print(&mut self, words: &[Word], exits: Exits) -> Result {
        let text = card::text(&image(words)).ok_or_else(|| {
            Stop::fault("a line sent to the printer has a column that is no character")
        })?;
        let pulsed = |exit| exits.before[exit] || exits.after[exit];
        let line = match exits.before {
            _ if pulsed(RIGHT_HALF) => format!("+{:72}{text}", ""),
            before if before[EJECT] => format!("1{text}"),
            before if before[NO_SPACE] => format!("+{text}"),
            before if before[DOUBLE_SPACE] => format!("0{text}"),
            _ => format!(" {text}"),
        };
        if exits.begun || exits.before[EJECT] {
            self.devices.print_record(&line)?;
        }
        match exits.after[EJECT] {
            true => self.devices.print_record("1"),
            false if pulsed(SPACE_AFTER) => self.devices.print_record(" "),
            false => Ok(()),
        }
    }
}

fn image(words: &[Word]) -> Image {
    std::array::from_fn(|half| words.get(half).copied().unwrap_or_default())
}

/// One of the 46 copies after RPR: `word` is sent, or the printer echoes a row that it was sent.
pub(super) fn echo(sent: &mut Vec<Word>, copies: usize, word: Word) -> Result<Word> {
    let row = |digit: usize| sent[2 * (9 - digit) + copies % 2].bits();
    let echo = match copies / 2 {
        9 => row(8) & row(4),
        11 => row(8) & row(3),
        13 => row(9),
        15 => row(8) & !row(4) & !row(3),
        pair @ (19 | 20) => row(23 - pair) & !row(8),
        pair @ 16..=22 => row(23 - pair),
        23.. => return Err(Stop::fault("more than 46 copies follow RPR")),
        _ => {
            sent.push(word);
            word.bits()
        }
    };
    Ok(Word::new(echo))
}
