//! Where records come from and go: cards, the page, tapes, drums and storage.

use std::collections::BTreeMap;

use super::{Attempt, System, Trouble, fault};
use crate::device::Card;
use crate::device::Devices;
use crate::device::tape::{Image, Record, Tape};
use crate::flow::{Result, Stop};
use crate::text::Numbering;

/// The 704 had eight drums of 2048 words (IBM's FORTRAN manual, READ DRUM).
const DRUMS: i64 = 8;
const DRUM_WORDS: usize = 2048;
/// Four times the words in the largest core.
const LONGEST_RECORD: usize = 1 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    In,
    Out,
}

/// What a formatted statement reads or writes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Channel {
    /// The card reader, of whose cards so many columns are read.
    Reader(usize),
    Printer,
    Punch,
    Tape(u32),
    /// Records of this length in [`Units::storage`], for ENCODE and DECODE.
    Storage(usize),
}

/// What an unformatted statement reads or writes.
#[derive(Debug, Clone, Copy)]
pub(super) enum Store {
    Tape(u32),
    Drum { number: i64, first: usize },
}

/// A record that has been read.
#[derive(Debug, Default)]
pub(super) struct Line {
    pub text: Vec<u8>,
    /// Such as "card 3 of the input".
    pub place: String,
    /// The card, if it came from the reader.
    pub card: Option<Card>,
}

#[derive(Debug)]
pub(super) struct Units<'a> {
    pub devices: &'a mut Devices,
    pub system: &'static System,
    /// The characters that ENCODE has made, or that DECODE has still to read.
    pub storage: Vec<u8>,
    drums: BTreeMap<i64, Vec<u64>>,
    numbering: Numbering,
    /// The scratch tapes that have had lines written on them, and whether each has been read.
    scratched: BTreeMap<u32, bool>,
}

/// Another installation's printer would otherwise lose a program's whole output in silence.
impl Drop for Units<'_> {
    fn drop(&mut self) {
        for (unit, _) in self.scratched.iter().filter(|(_, was_read)| !**was_read) {
            let _ = self.devices.console_line(&format!(
                "note: unit {unit} is a scratch tape, and its lines were never read; \
                 --tape {unit}=FILE keeps them"
            ));
        }
    }
}

pub(super) fn unit_number(unit: i64) -> Result<u32> {
    u32::try_from(unit).map_err(|_| Stop::fault(format!("there is no unit {unit}")))
}

impl Store {
    pub fn drum(number: i64, address: i64) -> Result<Store> {
        if !(1..=DRUMS).contains(&number) {
            return Err(Stop::fault(format!("there is no drum {number}: they are 1 to {DRUMS}")));
        }
        Ok(Store::Drum { number, first: address.unsigned_abs() as usize % DRUM_WORDS })
    }

    pub fn check_room(self, words: usize) -> Attempt {
        let most = if matches!(self, Store::Tape(_)) { LONGEST_RECORD } else { DRUM_WORDS };
        if words > most {
            Err(fault(format!("the list has more than {most} words")))
        } else {
            Ok(())
        }
    }
}

impl<'a> Units<'a> {
    pub fn new(devices: &'a mut Devices, system: &'static System) -> Units<'a> {
        Units {
            devices,
            system,
            storage: Vec::new(),
            drums: BTreeMap::new(),
            numbering: Numbering::default(),
            scratched: BTreeMap::new(),
        }
    }

    /// The tape on `unit` if a file is mounted there, and otherwise `usual`.
    pub fn unless_mounted(&mut self, unit: u32, usual: Channel) -> Result<Channel> {
        Ok(if self.devices.tape(unit)?.image().is_some() { Channel::Tape(unit) } else { usual })
    }

    /// What a formatted read of `unit` takes its records from.
    pub fn source(&mut self, unit: u32) -> Result<Channel> {
        let tape = self.devices.tape(unit)?;
        let is_reader = match self.system.reader {
            Some(reader) => unit == reader,
            None => tape.position() == 0 && is_blank(tape)?,
        };
        self.unless_mounted(
            unit,
            if is_reader { Channel::Reader(usize::MAX) } else { Channel::Tape(unit) },
        )
    }

    pub fn read(&mut self, channel: Channel) -> Attempt<Line> {
        let (card, columns) = match channel {
            // Running out of cards is the usual end of a job.
            Channel::Reader(columns) => {
                (self.devices.read_card()?.ok_or(Trouble::End(Stop::End))?, columns)
            }
            Channel::Tape(unit) => {
                let frames_text = self.system.frames_text;
                let text = self.read_tape(unit, "formatted", |record| match record {
                    Record::Line(text) => Some(text.into()),
                    Record::Frames(frames) => frames_text(frames),
                    Record::Mark => None,
                })?;
                (self.devices.tape(unit)?.card(text), usize::MAX)
            }
            _ if self.storage.is_empty() => {
                return Err(fault("DECODE has only one record to read"));
            }
            _ => {
                let text = std::mem::take(&mut self.storage);
                return Ok(Line { text, place: "the text of the DECODE".into(), card: None });
            }
        };
        let ascii = |character| (self.system.encode)(character).and(u8::try_from(character).ok());
        let mut text = card.encode("machine", ascii).map_err(|stop| match stop {
            Stop::Fault(failure) => Trouble::Illegal(failure.message),
            other => other.into(),
        })?;
        text.truncate(columns);
        let place = card.to_string();
        Ok(Line { text, place, card: matches!(channel, Channel::Reader(_)).then_some(card) })
    }

    /// A record whose values have no columns of their own, without its sequence number.
    pub fn read_unnumbered(&mut self, channel: Channel) -> Attempt<Line> {
        let mut line = self.read(channel)?;
        let text = String::from_utf8_lossy(&line.text);
        let doubtful = |doubt| Trouble::Illegal(format!("{} {doubt}", line.place));
        let length = self.numbering.strip(&text).map_err(doubtful)?.len();
        line.text.truncate(length);
        Ok(line)
    }

    pub fn write(&mut self, channel: Channel, record: &[u8]) -> Result {
        let text = String::from_utf8_lossy(record);
        match channel {
            Channel::Printer | Channel::Reader(_) => self.devices.print_record(&text),
            Channel::Punch => self.devices.punch_card(&text),
            Channel::Tape(unit) => {
                let tape = self.devices.tape(unit)?;
                if tape.image().is_none() {
                    self.scratched.entry(unit).or_default();
                }
                match tape.image() {
                    None | Some(Image::Text) => tape.write(Record::Line(text.trim_end())),
                    _ => tape.write(Record::Frames(&(self.system.text_frames)(&text))),
                }
            }
            Channel::Storage(_) if !self.storage.is_empty() => {
                Err(Stop::fault("ENCODE has only one record to write"))
            }
            Channel::Storage(length) if record.trim_ascii_end().len() > length => Err(Stop::fault(
                format!("ENCODE makes {text:?}, and has room for {length} characters"),
            )),
            Channel::Storage(length) => {
                self.storage.extend(record);
                self.storage.resize(length, b' ');
                Ok(())
            }
        }
    }

    pub fn read_words(&mut self, store: Store) -> Attempt<Vec<u64>> {
        let frames_words = self.system.frames_words;
        match store {
            Store::Tape(unit) => self.read_tape(unit, "unformatted", |record| match record {
                Record::Frames(frames) => frames_words(frames),
                _ => None,
            }),
            Store::Drum { number, first } => {
                let (before, after) = self.drum(number).split_at(first);
                Ok([after, before].concat())
            }
        }
    }

    pub fn write_words(&mut self, store: Store, words: &[u64]) -> Result {
        match store {
            Store::Tape(unit) => {
                self.devices.tape(unit)?.write(Record::Frames(&(self.system.word_frames)(words)))
            }
            Store::Drum { number, first } => {
                let drum = self.drum(number);
                (first..).zip(words).for_each(|(address, &word)| drum[address % DRUM_WORDS] = word);
                Ok(())
            }
        }
    }

    fn drum(&mut self, number: i64) -> &mut [u64] {
        self.drums.entry(number).or_insert_with(|| vec![0; DRUM_WORDS])
    }

    /// The next record of a tape. `contents` gives `None` if it is not of the `kind` wanted.
    fn read_tape<T>(
        &mut self,
        unit: u32,
        kind: &str,
        contents: impl FnOnce(Record<'_>) -> Option<T>,
    ) -> Attempt<T> {
        self.scratched.insert(unit, true);
        let tape = self.devices.tape(unit)?;
        let (is_mounted, position) = (tape.image().is_some(), tape.position());
        let complaint = match tape.read()? {
            None | Some(Record::Mark) if is_mounted => return Err(Trouble::End(Stop::End)),
            Some(Record::Mark) => "at a file mark".into(),
            None if position == 0 => {
                format!("but it is blank; mount a file with --tape {unit}=FILE")
            }
            None => "beyond its last record; it may lack a REWIND".into(),
            Some(record) => {
                return contents(record).ok_or_else(|| {
                    Trouble::Illegal(format!(
                        "record {} of tape {unit} is not {kind}",
                        position + 1
                    ))
                });
            }
        };
        Err(Trouble::End(Stop::fault(format!("tape {unit} is read {complaint}"))))
    }
}

fn is_blank(tape: &mut Tape) -> Result<bool> {
    let blank = tape.read()?.is_none();
    tape.rewind();
    Ok(blank)
}
