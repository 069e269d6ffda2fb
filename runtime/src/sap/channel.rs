//! Selecting a unit, and copying words to or from it. Tapes and drums.
//!
//! Time is not kept, so a copy is never late. A record ends at the next order that selects or
//! moves a unit, or with the job.

use std::collections::BTreeMap;

use super::unit_record::Exits;
use super::{Cpu, Operand};
use crate::device::tape::ibm::{self, Mode};
use crate::device::tape::{Image, Record};
use crate::flow::{Result, Stop};
use crate::machine::ibm704::{Word, bcd, card};

/// The Bell system's output tape, which is the page.
pub(super) const PRINT_TAPE: u32 = 9;

const DRUM_WORDS: usize = 2048;

/// More than a reel holds.
const LONGEST_RECORD: usize = 1 << 22;

/// What a copy met. Its value is the number of orders that are skipped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Copied {
    /// It transferred a word.
    Word = 0,
    /// A file mark, or an empty card reader.
    EndOfFile = 1,
    /// The record has no more words.
    EndOfRecord = 2,
}

/// The unit that is selected, and the state of those that keep any.
#[derive(Default)]
pub(super) struct Channel {
    selection: Selection,
    drums: BTreeMap<u16, Vec<Word>>,
    tape_check: bool,
    end_of_tape: bool,
    pub exits: Exits,
}

#[derive(Default)]
enum Selection {
    #[default]
    None,
    Reading(std::vec::IntoIter<Word>),
    EndOfFile,
    Writing(Sink, Vec<Word>),
    /// The printer with echo checking: the words sent, and the number of copies.
    Echoing(Vec<Word>, usize),
    Drum {
        number: u16,
        address: usize,
        direction: Direction,
    },
}

#[derive(Clone, Copy, PartialEq)]
enum Sink {
    Tape(u32, Mode),
    Printer,
    Punch,
}

#[derive(Clone, Copy)]
enum Direction {
    Read,
    Write,
}

impl Cpu<'_> {
    /// Read select.
    pub fn rds(&mut self, unit: impl Into<Operand>) -> Result {
        self.disconnect()?;
        self.channel.selection = match self.effective(unit) {
            unit @ (0o201..=0o212 | 0o221..=0o232) => {
                reading(self.read_tape(number(unit), mode(unit))?)
            }
            number @ 0o301..=0o310 => {
                Selection::Drum { number, address: 0, direction: Direction::Read }
            }
            0o321 => reading(self.read_card()?),
            0o361 => Selection::Echoing(Vec::new(), 0),
            unit => return Err(no_unit("RDS", unit)),
        };
        Ok(())
    }

    /// Write select. IOD, which only waits, leaves the selection as it is.
    pub fn wrs(&mut self, unit: impl Into<Operand>) -> Result {
        let writing = |sink| Selection::Writing(sink, Vec::new());
        let selection = match self.effective(unit) {
            0o333 => return Ok(()),
            unit @ (0o201..=0o212 | 0o221..=0o232) => writing(Sink::Tape(number(unit), mode(unit))),
            number @ 0o301..=0o310 => {
                Selection::Drum { number, address: 0, direction: Direction::Write }
            }
            0o341 => writing(Sink::Punch),
            0o361 => writing(Sink::Printer),
            unit => return Err(no_unit("WRS", unit)),
        };
        self.disconnect()?;
        self.channel.selection = selection;
        Ok(())
    }

    /// Locates the drum address that is in the word at `address`.
    pub fn lda(&mut self, address: impl Into<Operand>) -> Result {
        let located = self.fetch(address).bits() as usize % DRUM_WORDS;
        let Selection::Drum { address, .. } = &mut self.channel.selection else {
            return Err(Stop::fault("LDA is obeyed while no drum is selected"));
        };
        *address = located;
        Ok(())
    }

    /// Backspaces a tape by one record or file mark.
    pub fn bst(&mut self, unit: impl Into<Operand>) -> Result {
        let number = self.moved("BST", unit.into())?;
        if number == PRINT_TAPE {
            return Err(Stop::fault("tape 9 is the page, and cannot be backspaced"));
        }
        self.devices.tape(number).map(|tape| _ = tape.backspace())
    }

    /// Writes a file mark. It does not show on the page.
    pub fn wef(&mut self, unit: impl Into<Operand>) -> Result {
        let number = self.moved("WEF", unit.into())?;
        self.devices.tape(number)?.write(Record::Mark)
    }

    /// Rewinds a tape. What has been printed stays.
    pub fn rew(&mut self, unit: impl Into<Operand>) -> Result {
        let number = self.moved("REW", unit.into())?;
        self.devices.tape(number).map(|tape| tape.rewind())
    }

    /// Whether the tape check indicator was off. A record read in the wrong mode turns it on.
    pub fn rtt(&mut self) -> bool {
        !std::mem::take(&mut self.channel.tape_check)
    }

    /// Whether the end-of-tape indicator was off.
    pub fn ett(&mut self) -> bool {
        !std::mem::take(&mut self.channel.end_of_tape)
    }

    /// Every word that is copied passes through the MQ.
    pub(super) fn copy(&mut self, location: u16) -> Result<Copied> {
        let mut word = self.word(location);
        match &mut self.channel.selection {
            Selection::None => return Err(Stop::fault("a copy is made while no unit is selected")),
            Selection::EndOfFile => return Ok(Copied::EndOfFile),
            Selection::Reading(words) => match words.next() {
                Some(next) => word = next,
                None => return Ok(Copied::EndOfRecord),
            },
            Selection::Writing(sink, words) => {
                let most =
                    if matches!(sink, Sink::Tape(..)) { LONGEST_RECORD } else { card::WORDS };
                if words.len() == most {
                    return Err(Stop::fault(format!(
                        "more than {most} words are copied to one record"
                    )));
                }
                words.push(word);
                self.channel.exits.begun = true;
            }
            Selection::Echoing(sent, copies) => {
                word = super::unit_record::echo(sent, *copies, word)?;
                *copies += 1;
                self.channel.exits.begun = true;
            }
            Selection::Drum { number, address, direction } => {
                let drum = self
                    .channel
                    .drums
                    .entry(*number)
                    .or_insert_with(|| vec![Word::new(0); DRUM_WORDS]);
                match direction {
                    Direction::Read => word = drum[*address],
                    Direction::Write => drum[*address] = word,
                }
                *address = (*address + 1) % DRUM_WORDS;
            }
        }
        self.registers.ldq(word);
        self.put(location, word);
        Ok(Copied::Word)
    }

    /// Ends the record that is being read or written.
    pub(super) fn disconnect(&mut self) -> Result {
        let exits = std::mem::take(&mut self.channel.exits);
        match std::mem::take(&mut self.channel.selection) {
            Selection::Writing(Sink::Tape(number, mode), words) => {
                self.write_tape(number, mode, &words)
            }
            Selection::Writing(Sink::Punch, words) => self.punch(&words),
            Selection::Writing(Sink::Printer, words) | Selection::Echoing(words, _) => {
                self.print(&words, exits)
            }
            _ => Ok(()),
        }
    }

    /// The words of the next record, or `None` at a file mark.
    pub(super) fn read_tape(&mut self, number: u32, mode: Mode) -> Result<Option<Vec<Word>>> {
        let tape = self.devices.tape(number)?;
        let mounted = tape.image().is_some();
        let (written, frames) = match tape.read()? {
            Some(Record::Frames(frames)) => (Mode::of(frames), frames.to_vec()),
            Some(Record::Line(text)) => {
                let text = text.to_string();
                let mut codes = tape.card(text).encode("704", bcd::encode)?;
                codes.resize(codes.len().max(80), bcd::BLANK);
                (Some(Mode::Bcd), ibm::bcd_frames(codes))
            }
            Some(Record::Mark) => return Ok(None),
            None if mounted => return Ok(None),
            None => {
                return Err(Stop::fault(format!(
                    "the program reads tape {number} where nothing is recorded; it may lack a REW \
                     or a WEF, or need a file mounted with --tape {number}=FILE"
                )));
            }
        };
        self.channel.tape_check |= written.is_some_and(|written| written != mode);
        if mode == Mode::Binary {
            return Ok(Some(ibm::words(&frames).collect()));
        }
        let text = ibm::text(&frames);
        let word = |index| bcd::word_of(&text, index).unwrap_or_default();
        Ok(Some((0..frames.len().div_ceil(bcd::PER_WORD)).map(word).collect()))
    }

    pub(super) fn write_tape(&mut self, number: u32, mode: Mode, words: &[Word]) -> Result {
        match mode {
            _ if words.is_empty() => Ok(()),
            Mode::Bcd => self.write_line(number, &text_of(words)),
            Mode::Binary if number == PRINT_TAPE => {
                Err(Stop::fault("tape 9 is the page, and cannot take a binary record"))
            }
            Mode::Binary => self.record(number, Record::Frames(&ibm::binary_frames(words))),
        }
    }

    /// Writes a BCD record.
    pub(super) fn write_line(&mut self, number: u32, line: &str) -> Result {
        if number == PRINT_TAPE {
            self.devices.print_record(line)
        } else if self.devices.tape(number)?.image() == Some(Image::Text) {
            self.record(number, Record::Line(line.trim_end()))
        } else {
            self.record(
                number,
                Record::Frames(&ibm::bcd_frames(line.chars().filter_map(bcd::encode))),
            )
        }
    }

    fn record(&mut self, number: u32, record: Record<'_>) -> Result {
        let tape = self.devices.tape(number)?;
        tape.write(record)?;
        self.channel.end_of_tape |= tape.is_near_end();
        Ok(())
    }

    /// The number of the tape that `order` is about to move.
    fn moved(&mut self, order: &str, unit: Operand) -> Result<u32> {
        self.disconnect()?;
        match self.effective(unit) {
            unit @ (0o201..=0o212 | 0o221..=0o232) => Ok(number(unit)),
            unit => Err(no_unit(order, unit)),
        }
    }
}

/// The characters that words hold.
pub(super) fn text_of(words: &[Word]) -> String {
    words.iter().flat_map(|&word| bcd::unpack(word)).collect()
}

fn reading(words: Option<Vec<Word>>) -> Selection {
    words.map_or(Selection::EndOfFile, |words| Selection::Reading(words.into_iter()))
}

fn number(tape: u16) -> u32 {
    u32::from(tape) % 0o20
}

fn mode(tape: u16) -> Mode {
    if tape & 0o20 == 0 { Mode::Bcd } else { Mode::Binary }
}

fn no_unit(order: &str, unit: u16) -> Stop {
    let what = match unit {
        0o30 => "the cathode-ray tube (WTV), which is not provided",
        0o321..=0o332 if order == "WRS" => "simultaneous tape writing (WTS), which is not provided",
        _ => "no unit that can take it",
    };
    Stop::fault(format!("{order} has the address {unit:o} octal, which selects {what}"))
}
