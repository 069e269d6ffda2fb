//! One input document, a character at a time.

use std::collections::VecDeque;

use super::description::Document;
use crate::Devices;
use crate::device::tape::Record;
use crate::ema::character::{self, ERASE, STOP_CODE, character_of, punched};
use crate::ema::decimal::Written;
use crate::flow::{Result, Stop};
use crate::machine::icl1900::code::{self, Shift};
use crate::text::Numbering;

/// Where the lines come from.
#[derive(Debug)]
pub(super) enum Origin {
    Host,
    Tape(u32),
    /// What the program itself wrote.
    Written(VecDeque<String>),
    Finished,
    Relinquished,
}

#[derive(Debug)]
pub(super) struct Reader {
    pub document: Document,
    pub origin: Origin,
    /// What is left of the present line, with its line feed. Each character has its column.
    line: VecDeque<(char, usize)>,
    /// The number of the present line.
    number: u64,
    numbering: Numbering,
    shift: Shift,
    /// Five-track tape has passed the carriage return of a newline, but not its line feed.
    before_line_feed: bool,
    /// Five-track tape has passed the next character, which was spurious.
    past_next: bool,
}

impl Reader {
    pub fn new(document: Document, origin: Origin) -> Reader {
        let (line, shift) = (VecDeque::new(), Shift::default());
        let (number, numbering) = (0, Numbering::default());
        let (before_line_feed, past_next) = (false, false);
        Reader { document, origin, line, number, numbering, shift, before_line_feed, past_next }
    }

    /// The start of a sentence about the next character.
    pub fn place(&self) -> String {
        let (character, column) = self.line.front().copied().unwrap_or(('\n', 1));
        format!("{} has {character:?} in column {column}", self.line_name())
    }

    /// The next character, for an instruction that takes any which EMA has.
    pub fn coded_character(&mut self, devices: &mut Devices) -> Result<char> {
        match self.peek(devices)? {
            known if known == '≈' || character::code(known).is_some() => self.character(devices),
            _ => Err(Stop::fault(format!(
                "{}, and the ICL 1900 has no such character",
                self.place()
            ))),
        }
    }

    /// As [`rest_of_line`](Self::rest_of_line), for a line that is to be printed.
    pub fn coded_line(&mut self, devices: &mut Devices) -> Result<String> {
        let mut text = String::new();
        while self.peek(devices)? != '\n' {
            text.push(self.coded_character(devices)?);
        }
        self.rest_of_line(devices).map(|_| text)
    }

    pub fn character(&mut self, devices: &mut Devices) -> Result<char> {
        let character = self.peek(devices)?;
        self.line.pop_front();
        self.shift = self.shift.row_of(character).map_or(self.shift, |(shift, _)| shift);
        (self.before_line_feed, self.past_next) = (false, false);
        Ok(character)
    }

    /// The rest of the present line, without its line feed.
    pub fn rest_of_line(&mut self, devices: &mut Devices) -> Result<String> {
        self.peek(devices)?;
        (self.before_line_feed, self.past_next, self.shift) = (false, false, Shift::Figures);
        Ok(self.line.drain(..).map(|cell| cell.0).filter(|&character| character != '\n').collect())
    }

    /// The next row of a five-track tape that has a shift only where it needs one.
    pub fn row(&mut self, devices: &mut Devices) -> Result<u8> {
        if self.past_next {
            self.before_line_feed = self.character(devices)? == '\n';
        }
        if std::mem::take(&mut self.before_line_feed) {
            return Ok(code::LINE_FEED);
        }
        let character = self.peek(devices)?;
        let Some((shift, _)) = self.shift.row_of(character) else {
            let place = self.place();
            return Err(Stop::fault(format!("{place}, and five-track tape has no such character")));
        };
        if std::mem::replace(&mut self.shift, shift) != shift {
            return Ok(shift as u8);
        }
        self.take_row(devices)
    }

    /// Reads a number (4.8.4), or stops before a spurious character. Either way it also gives the
    /// five-track code of the character that ended the reading.
    pub fn number(&mut self, devices: &mut Devices) -> Result<(Result<Written, char>, u8)> {
        while matches!(self.peek(devices)?, ' ' | '\n' | '\'' | '→') || self.skip_arrow_shaft() {
            self.character(devices)?;
        }
        let (mut number, mut after_space) = (Written::new(), false);
        loop {
            let character = self.peek(devices)?;
            let taken = match character {
                ' ' if !after_space || number.awaits_exponent() => true,
                ' ' | '\n' | '\'' if number.is_complete() => {
                    return Ok((Ok(number), self.take_row(devices)?));
                }
                '&' | ',' => number.accept('E'),
                'E' if self.document.five_track => false,
                _ => number.accept(character),
            };
            if !taken {
                return Ok((Err(character), self.spurious(character)));
            }
            after_space = self.character(devices)? == ' ';
        }
    }

    /// Passes the first half of an arrow that is spelt `->`.
    fn skip_arrow_shaft(&mut self) -> bool {
        self.line.iter().take(2).map(|cell| cell.0).eq(['-', '>'])
            && self.line.pop_front().is_some()
    }

    fn spurious(&mut self, character: char) -> u8 {
        match Shift::Figures.row_of(character) {
            Some((Shift::Letters, _)) if self.document.five_track => {
                self.shift = Shift::Letters;
                Shift::Letters as u8
            }
            _ => {
                self.past_next = true;
                first_row(character)
            }
        }
    }

    fn take_row(&mut self, devices: &mut Devices) -> Result<u8> {
        let character = self.character(devices)?;
        self.before_line_feed = character == '\n';
        Ok(first_row(character))
    }

    fn peek(&mut self, devices: &mut Devices) -> Result<char> {
        loop {
            if let Some(&(character, _)) = self.line.front() {
                return Ok(character);
            }
            let Some(line) = self.next_line(devices)? else {
                let number = self.document.number;
                return Err(Stop::numbered(51, format!("the data of input {number} has run out")));
            };
            let unnumbered = match self.origin {
                Origin::Written(_) => Ok(&*line),
                _ => self.numbering.strip(&line),
            };
            let doubtful = |doubt| Stop::fault(format!("{} {doubt}", self.line_name()));
            let unnumbered = unnumbered.map_err(doubtful)?;
            self.edit(unnumbered.trim_end_matches(' '));
        }
    }

    /// Makes a line what the instructions see (2.3.4 and 4.3.3).
    fn edit(&mut self, line: &str) {
        let cells = line.chars().map(punched).zip(1..).take_while(|cell| cell.0 != '!');
        let cells = cells.filter(|cell| !matches!(cell.0, ERASE | STOP_CODE));
        match String::from_iter(cells.clone().map(|cell| cell.0)).trim() {
            "****" | "***Z" => self.origin = Origin::Finished,
            "***T" => {}
            _ => {
                for (character, column) in cells {
                    match character {
                        '\t' => self.line.extend([(' ', column); 2]),
                        _ => self.line.push_back((character, column)),
                    }
                }
                self.line.push_back(('\n', self.line.back().map_or(1, |last| last.1 + 1)));
            }
        }
    }

    fn line_name(&self) -> String {
        format!("line {} of input {}", self.number, self.document.number)
    }

    fn next_line(&mut self, devices: &mut Devices) -> Result<Option<String>> {
        let decode = |&frame: &u8| character_of(usize::from(frame & 0o77));
        self.number += 1;
        Ok(match &mut self.origin {
            Origin::Host => devices.read_document(self.document.number)?.map(|line| {
                self.number = line.number;
                line.text
            }),
            Origin::Written(lines) => lines.pop_front(),
            Origin::Tape(unit) => match devices.tape(*unit)?.read()? {
                Some(Record::Line(line)) => Some(line.into()),
                Some(Record::Frames(frames)) => Some(frames.iter().filter_map(decode).collect()),
                Some(Record::Mark) | None => None,
            },
            Origin::Finished | Origin::Relinquished => None,
        })
    }
}

/// A newline begins with a carriage return. A character that the tape lacks counts as an erase.
fn first_row(character: char) -> u8 {
    match character {
        '\n' => code::CARRIAGE_RETURN,
        _ => Shift::Figures.row_of(character).map_or(code::ERASE, |(_, row)| row),
    }
}
