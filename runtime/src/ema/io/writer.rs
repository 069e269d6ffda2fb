//! One output document, a character at a time.

use super::description::Document;
use crate::Devices;
use crate::device::tape::{Image, Record};
use crate::ema::character::{ERASE, PAPER_THROW, STOP_CODE, code, code_or_query, punched};
use crate::flow::Result;
use crate::machine::icl1900::code::Shift;

#[derive(Debug)]
pub(super) struct Writer {
    pub document: Document,
    pub relinquished: bool,
    /// All that was written, if the program can read it back.
    pub kept: Option<String>,
    pub shift: Shift,
    /// The present line holds trace printing.
    pub tracing: bool,
    /// The unit of the tape that is mounted for it.
    tape: Option<u32>,
    column: usize,
    /// Spaces that a printer has not been sent, as the line may end with them.
    spaces: usize,
    unsent: String,
}

impl Writer {
    pub fn new(document: Document, tape: Option<u32>) -> Writer {
        let (relinquished, tracing, shift) = (false, false, Shift::default());
        let (column, spaces, unsent) = (0, 0, String::new());
        Writer { document, relinquished, kept: None, shift, tracing, tape, column, spaces, unsent }
    }

    /// Adds a character, or what the medium has in its place.
    pub fn put(&mut self, character: char) {
        let character = punched(character);
        let (five_track, printer) = (self.document.five_track, self.document.width.is_some());
        match (character, self.shift.row_of(character)) {
            (_, Some((shift, _))) if five_track => {
                self.shift = shift;
                self.place(character);
            }
            ('&', _) if five_track => self.put(','),
            ('≥', _) => self.put_all(">="),
            ('≤', _) => self.put_all("<="),
            ('→', _) => self.put_all("->"),
            ('≈', _) => self.put('='),
            ('\t', _) if five_track || printer => self.put_all("  "),
            (ERASE | STOP_CODE, _) => {}
            (PAPER_THROW, _) if printer => {
                self.end_line();
                self.unsent.push(PAPER_THROW);
            }
            (PAPER_THROW, _) => self.unsent.push(PAPER_THROW),
            _ if five_track || code(character).is_none() => self.put('?'),
            _ => self.place(character),
        }
    }

    pub fn put_all(&mut self, text: &str) {
        text.chars().for_each(|character| self.put(character));
    }

    /// Begins a new line, unless one has just been begun.
    pub fn end_line(&mut self) {
        if self.column != 0 {
            self.place('\n');
        }
    }

    pub fn is_at_margin(&self) -> bool {
        self.column == 0
    }

    fn place(&mut self, character: char) {
        if character == '\n' || self.document.width == Some(self.column) {
            self.unsent.push('\n');
            (self.column, self.spaces) = (0, 0);
        }
        match character {
            '\n' => return,
            ' ' if self.document.width.is_some() => self.spaces += 1,
            _ => {
                self.unsent.extend(std::iter::repeat_n(' ', std::mem::take(&mut self.spaces)));
                self.unsent.push(character);
            }
        }
        self.column += 1;
    }

    /// Passes on what has been added. A magnetic tape takes only whole lines.
    pub fn send(&mut self, devices: &mut Devices) -> Result {
        let length = match self.tape {
            Some(_) => self.unsent.rfind('\n').map_or(0, |end| end + 1),
            None => self.unsent.len(),
        };
        let text = self.unsent.drain(..length);
        self.kept.iter_mut().for_each(|kept| kept.push_str(text.as_str()));
        match self.tape {
            _ if self.document.suppressed => Ok(()),
            Some(unit) => text.as_str().lines().try_for_each(|line| record(devices, unit, line)),
            None => devices.write_document(self.document.number, text.as_str()),
        }
    }
}

/// A tape image gets a record of six-bit characters for each line.
fn record(devices: &mut Devices, unit: u32, line: &str) -> Result {
    let tape = devices.tape(unit)?;
    if tape.image() == Some(Image::Text) {
        return tape.write(Record::Line(line));
    }
    let line = format!("{:1}", line.replace('\t', "  ").replace(PAPER_THROW, ""));
    let frames: Vec<u8> = line.chars().map(|c| i64::from(code_or_query(c)) as u8).collect();
    tape.write(Record::Frames(&frames))
}
