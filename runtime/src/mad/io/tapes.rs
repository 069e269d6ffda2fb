//! Tape records and tape motion (5.7).

use super::card::BcdCard;
use super::unit::{LONGEST_BCD_RECORD, Units};
use super::{Attempt, Dialect, Io, Trouble};
use crate::device::tape::ibm::{self, Mode};
use crate::device::tape::{Image, Record, Tape};
use crate::flow::{Result, Stop, Subscript};
use crate::machine::ibm7090::{Word, bcd};

impl Io<'_> {
    /// REWIND TAPE.
    pub fn rewind(&mut self, unit: impl Subscript) -> Result {
        let unit = self.units.tape_number(unit)?;
        self.units.moved(unit).map(Tape::rewind)
    }

    /// UNLOAD TAPE. The operator is taken to mount the same reel again.
    pub fn unload(&mut self, unit: impl Subscript) -> Result {
        self.rewind(unit)
    }

    /// END OF FILE TAPE.
    pub fn end_file(&mut self, unit: impl Subscript) -> Result {
        let unit = self.units.tape_number(unit)?;
        self.units.moved(unit)?.write(Record::Mark)
    }

    /// BACKSPACE RECORD OF TAPE, which CTSS ignores.
    pub fn backspace_record(&mut self, unit: impl Subscript) -> Result {
        let unit = self.units.tape_number(unit)?;
        if self.units.dialect() == Dialect::Illinois {
            self.units.moved(unit)?.backspace();
        }
        Ok(())
    }

    /// BACKSPACE FILE OF TAPE, which CTSS ignores. Says whether the tape was at its load point.
    pub fn backspace_file(&mut self, unit: impl Subscript) -> Result<bool> {
        let unit = self.units.tape_number(unit)?;
        let at_load_point = self.units.devices.tape(unit)?.position() == 0;
        if self.units.dialect() == Dialect::Illinois {
            self.units.moved(unit)?.backspace_file();
        }
        Ok(at_load_point)
    }
}

impl Units<'_> {
    pub(super) fn tape_number(&self, unit: impl Subscript) -> Result<u32> {
        match (unit.index()?, self.dialect()) {
            (unit @ 1..=10, _) | (unit @ 0..=0xffff_ffff, Dialect::Ctss) => Ok(unit as u32),
            (unit, Dialect::Ctss) => Err(Stop::fault(format!("there is no tape {unit}"))),
            (unit, Dialect::Illinois) => {
                Err(Stop::fault(format!("there is no tape {unit}: they are numbered 1 to 10")))
            }
        }
    }

    pub(super) fn read_bcd(&mut self, unit: u32) -> Attempt<BcdCard> {
        let tape = self.moved(unit)?;
        let text = match tape.read()? {
            Some(Record::Line(text)) => text.to_string(),
            Some(Record::Frames(frames)) if Mode::of(frames) != Some(Mode::Binary) => {
                ibm::text(frames)
            }
            Some(Record::Frames(_)) => return Err(wrong_mode(tape, "binary", "BCD")),
            Some(Record::Mark) => return Err(self.file_mark(unit)),
            None => return Err(self.blank_tape(unit)),
        };
        BcdCard::new(tape.card(text), LONGEST_BCD_RECORD)
    }

    pub(super) fn read_words(&mut self, unit: u32) -> Attempt<Vec<Word>> {
        let tape = self.moved(unit)?;
        match tape.read()? {
            Some(Record::Frames(frames)) if Mode::of(frames) != Some(Mode::Bcd) => {
                Ok(ibm::words(frames).collect())
            }
            Some(Record::Frames(_) | Record::Line(_)) => Err(wrong_mode(tape, "BCD", "binary")),
            Some(Record::Mark) => Err(self.file_mark(unit)),
            None => Err(self.blank_tape(unit)),
        }
    }

    pub(super) fn write_bcd(&mut self, unit: u32, text: &str) -> Result {
        let tape = self.moved(unit)?;
        if tape.image() == Some(Image::Text) {
            return tape.write(Record::Line(text.trim_end()));
        }
        tape.write(Record::Frames(&ibm::bcd_frames(text.chars().filter_map(bcd::encode))))
    }

    pub(super) fn write_words(&mut self, unit: u32, words: &[Word]) -> Result {
        self.moved(unit)?.write(Record::Frames(&ibm::binary_frames(words)))
    }

    /// The last act of a statement that has written on a tape.
    pub(super) fn check_end_of_tape(&mut self, unit: u32) -> Attempt {
        if self.devices.tape(unit)?.is_near_end() { Err(Trouble::EndOfTape) } else { Ok(()) }
    }

    /// The tape on `unit`, which is about to leave the record that it last read.
    fn moved(&mut self, unit: u32) -> Result<&mut Tape> {
        self.unread.remove(&unit);
        self.devices.tape(unit)
    }

    fn file_mark(&self, unit: u32) -> Trouble {
        Trouble::EndOfFile(match self.dialect() {
            Dialect::Illinois => Stop::End,
            Dialect::Ctss => Stop::fault(format!(
                "a read has met the end of file on tape {unit}, and SETEOF. has named no label"
            )),
        })
    }

    /// The end of a mounted file counts as a file mark. On a scratch tape it shows a slip.
    fn blank_tape(&mut self, unit: u32) -> Trouble {
        let advice = match self.devices.tape(unit) {
            Ok(tape) if tape.image().is_some() => return self.file_mark(unit),
            Ok(tape) if tape.position() == 0 => format!("mount a file with --tape {unit}=FILE"),
            _ => "it may lack a REWIND TAPE or an END OF FILE TAPE".into(),
        };
        Trouble::EndOfFile(Stop::fault(format!(
            "the program reads tape {unit} where nothing is recorded; {advice}"
        )))
    }
}

fn wrong_mode(tape: &Tape, written: &str, read: &str) -> Trouble {
    let (name, number) = (tape.name(), tape.position());
    Trouble::Illegal(format!("record {number} of {name} is {written}, but is read as {read}"))
}
