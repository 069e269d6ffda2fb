//! The Bell system's routines (training manual, chapters VII, IX and XI), and the ends of a job.
//!
//! The system itself was not at hand. Its routines are taken to leave every register as it was.

use super::channel::{PRINT_TAPE, text_of};
use super::orders::{Instruction, WHOLE};
use super::{Cpu, Operand, address_in, decrement_in, fields};
use crate::device::tape::ibm::Mode;
use crate::device::{Card, FieldsRead};
use crate::flow::{Result, Stop};
use crate::format::{Format, Step, Walk};
use crate::machine::ibm704::{Registers, Word, bcd};

/// Where the system's storage begins. Its entries are taken to lie there.
const SYSTEM_ORIGIN: u16 = 0o70000;

const LONGEST_FORMAT: u16 = 1000;
const LONGEST_LINE: usize = 1 << 20;

/// What a program runs under.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Monitor {
    /// It came as a job, which ends at ENDJOB. A halt is a fault.
    Bell,
    /// It came without control cards, and a halt order is how it ends.
    None,
}

/// A routine of the system.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum System {
    /// Writes a block under a format.
    Output,
    /// Reads a block under a format.
    Xinput,
    /// Prints a block of characters.
    Xprint,
    /// Ends the job.
    Endjob,
}

impl System {
    /// Each routine with its symbol, in the order of their entries.
    pub const ALL: [(System, &str); 4] = [
        (System::Output, "OUTPUT"),
        (System::Xinput, "XINPUT"),
        (System::Xprint, "XPRINT"),
        (System::Endjob, "ENDJOB"),
    ];

    /// The routine whose entry is `location`.
    #[inline]
    pub fn at(location: u16) -> Option<System> {
        System::ALL.get(usize::from(location.wrapping_sub(SYSTEM_ORIGIN))).map(|entry| entry.0)
    }

    /// Its entry.
    pub fn location(self) -> u16 {
        SYSTEM_ORIGIN + self as u16
    }

    /// The number of words that follow the TSX.
    pub fn parameters(self) -> u16 {
        [2, 2, 1, 0][self as usize]
    }
}

impl Cpu<'_> {
    /// Writes the words `first` to `last` on a tape, under the format at `format`.
    pub fn output(
        &mut self,
        format: impl Into<Operand>,
        tape: impl Into<Operand>,
        first: impl Into<Operand>,
        last: impl Into<Operand>,
    ) -> Result {
        self.disconnect()?;
        let tape = self.tape_number(tape.into())?.unwrap_or(PRINT_TAPE);
        let format = self.format_text(self.effective(format))?;
        let words: Vec<Word> =
            self.block(first.into(), last.into())?.map(|at| self.word(at)).collect();
        if let Some(width) = fields::characters_only(&format) {
            let lines = words.chunks(width.div_ceil(bcd::PER_WORD)).map(text_of);
            return lines
                .into_iter()
                .try_for_each(|line| self.write_line(tape, &line[..width.min(line.len())]));
        }
        let (mut walk, mut words, mut line) = (walk(&format), words.into_iter(), String::new());
        loop {
            match walk.step().map_err(Stop::fault)? {
                Step::Field(field) => match words.next() {
                    Some(word) => line += &self.fitted(fields::write(word, field), field.width)?,
                    None => return self.write_line(tape, &line),
                },
                Step::Text(range) => line += &format[range],
                Step::Skip(columns) => line += &" ".repeat(columns),
                Step::Column(_) => return Err(Stop::fault(walk.format.complain("has a T field"))),
                Step::End if words.len() == 0 => return self.write_line(tape, &line),
                step @ (Step::NextRecord | Step::End) => {
                    self.write_line(tape, &std::mem::take(&mut line))?;
                    if step == Step::End {
                        walk.restart().map_err(Stop::fault)?;
                    }
                }
            }
            if line.len() > LONGEST_LINE {
                return Err(Stop::fault(
                    walk.format.complain("makes a line of a million characters"),
                ));
            }
        }
    }

    /// Prints the words `first` to `last` as one line, which begins with its carriage control.
    pub fn xprint(&mut self, first: impl Into<Operand>, last: impl Into<Operand>) -> Result {
        self.disconnect()?;
        let words: Vec<Word> =
            self.block(first.into(), last.into())?.map(|at| self.word(at)).collect();
        self.devices.print_record(&text_of(&words))
    }

    /// Ends the job, with its post-mortem. This is never `Ok`.
    pub fn endjob(&mut self) -> Result {
        self.disconnect()?;
        self.devices.console_line(&format!("POST-MORTEM DUMP  {}", self.panel()))?;
        self.post_mortem_dumps()?;
        Err(Stop::End)
    }

    /// Stops the machine at the order in `location`. This is never `Ok`.
    pub fn halt(&mut self, location: i64) -> Result {
        self.disconnect()?;
        self.post_mortem_dumps()?;
        let word = Instruction(self.word(location as u16).bits());
        let (reason, intended) = match word.operation() {
            0 if word.0 == 0 => ("a word of zeros", false),
            0 => ("HTR", true),
            0o420 => ("HPR", true),
            _ => ("a divide check", false),
        };
        let report = format!("the machine halts at {location:05o} on {reason}: {}", self.panel());
        if !intended || self.monitor == Monitor::Bell {
            return Err(Stop::fault(report));
        }
        self.devices.console_line(&report)?;
        Err(Stop::End)
    }

    /// The WTB control card: writes a block, and its check sum, as one binary record.
    pub fn write_block(&mut self, tape: u32, first: i64, last: i64) -> Result {
        let mut words: Vec<Word> =
            self.block(first.into(), last.into())?.map(|at| self.word(at)).collect();
        let mut sum = Registers::new();
        words.iter().for_each(|&word| sum.acl(word));
        words.push(sum.slw());
        self.write_tape(tape, Mode::Binary, &words)
    }

    /// Carries out the calling sequence at `call`, and gives the location of its return.
    pub(super) fn call_system(&mut self, routine: System, call: u16) -> Result<u16> {
        let [one, two] = [1, 2].map(|offset| i64::from(call) + offset);
        let [a, b, c, d] = [address_in(one), decrement_in(one), address_in(two), decrement_in(two)];
        match routine {
            System::Output => self.output(a, b, c, d)?,
            System::Xinput => self.noted().xinput(a, b, c, d)?,
            System::Xprint => self.xprint(a, b)?,
            System::Endjob => self.endjob()?,
        }
        Ok(call.wrapping_add(1 + routine.parameters()))
    }

    pub(super) fn read_block(
        &mut self,
        format: Operand,
        tape: Operand,
        first: Operand,
        last: Operand,
    ) -> Result {
        self.disconnect()?;
        let (tape, format) = (self.tape_number(tape)?, self.format_text(self.effective(format))?);
        let (mut walk, mut block) = (walk(&format), self.block(first, last)?.peekable());
        let (mut card, mut column) = (self.next_card(tape)?, 0);
        let mut read = FieldsRead::default();
        while let Some(&location) = block.peek() {
            match walk.step().map_err(Stop::fault)? {
                Step::Field(field) => {
                    read.add(field.letter, column..column + field.width);
                    let text: String = card.1.chars().skip(column).take(field.width).collect();
                    let word = fields::read(&text, field).ok_or_else(|| {
                        let (first, last) = (column + 1, column + field.width);
                        let place = format!("{} has {text:?} in columns {first}-{last}", card.0);
                        Stop::fault(format!("{place}, which the field {field} cannot read"))
                    })?;
                    self.put(location, word);
                    block.next();
                    column += field.width;
                }
                Step::Text(range) => column += range.len(),
                Step::Skip(columns) => column += columns,
                Step::Column(_) => return Err(Stop::fault(walk.format.complain("has a T field"))),
                step @ (Step::NextRecord | Step::End) => {
                    if step == Step::End {
                        walk.restart().map_err(Stop::fault)?;
                    }
                    read.leave(card.2.as_ref(), self.devices)?;
                    (card, column) = (self.next_card(tape)?, 0);
                }
            }
        }
        read.leave(card.2.as_ref(), self.devices)
    }

    /// The next card's place and text, and the card if the reader had it. Running out of data ends the job.
    fn next_card(&mut self, tape: Option<u32>) -> Result<(String, String, Option<Card>)> {
        let card = match tape {
            Some(tape) => self
                .read_tape(tape, Mode::Bcd)?
                .map(|words| (format!("a record of tape {tape}"), text_of(&words), None)),
            None => self
                .devices
                .read_card()?
                .map(|card| (card.to_string(), card.columns().iter().collect(), Some(card))),
        };
        match card {
            Some(card) => Ok(card),
            None => {
                self.devices.console_line("note: XINPUT has come to the end of the data")?;
                self.endjob().and(Err(Stop::End))
            }
        }
    }

    /// `None` for 0, which stands for the job's own cards or page.
    fn tape_number(&self, tape: Operand) -> Result<Option<u32>> {
        match self.effective(tape) {
            0 => Ok(None),
            number @ 1..=10 => Ok(Some(number.into())),
            number => {
                Err(Stop::fault(format!("there is no tape {number}: they are numbered 1 to 10")))
            }
        }
    }

    fn block(&self, first: Operand, last: Operand) -> Result<std::ops::RangeInclusive<u16>> {
        match (self.effective(first), self.effective(last)) {
            (first, last) if first <= last => Ok(first..=last),
            (first, last) => Err(Stop::fault(format!(
                "the block from {first:05o} to {last:05o} ends before it begins"
            ))),
        }
    }

    /// A format is ended by a word of ones.
    fn format_text(&self, first: u16) -> Result<String> {
        let words = (first..first + LONGEST_FORMAT).map(|location| self.word(location));
        let words: Vec<Word> = words.take_while(|word| word.bits() != WHOLE).collect();
        if words.len() == usize::from(LONGEST_FORMAT) {
            return Err(Stop::fault(format!(
                "the format at {first:05o} is not ended by SVN -1,7,-1"
            )));
        }
        Ok(text_of(&words))
    }

    /// As in the FORTRAN of the day, a field that is too narrow loses its left end.
    fn fitted(&mut self, text: String, width: usize) -> Result<String> {
        if text.len() > width {
            self.devices
                .console_line(&format!("note: {text} does not fit a field of {width} columns"))?;
        }
        Ok(format!("{:>width$}", &text[text.len().saturating_sub(width)..]))
    }
}

fn walk(format: &str) -> Walk {
    let mut walk = Walk::new(Format::parse(format.bytes(), fields::SYNTAX));
    walk.keeps_scale = true;
    walk
}
