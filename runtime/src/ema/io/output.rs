//! The output instructions (1.4, 2.3 and 2.5), query printing and trace (4.9).

use super::Io;
use super::description::Direction;
use super::style::{Number, styled};
use super::writer::Writer;
use crate::Devices;
use crate::ema::character::{PAPER_THROW, character_of};
use crate::flow::{Result, Stop, Subscript, Value};
use crate::machine::icl1900::code::Shift;

/// Bits 19 and 0 of word 30, which are set to stop the printing (4.9.2 and 4.9.3).
const NO_QUERIES: i64 = 1 << 4;
const NO_TRACE: i64 = 1 << 23;

impl Io<'_> {
    /// `SELECT OUTPUT`.
    pub fn select_output(&mut self, number: impl Subscript) -> Result {
        self.output = self.description.document(Direction::Output, number.index()?)?.number;
        Ok(())
    }

    /// `RELINQUISH OUTPUT`.
    pub fn relinquish_output(&mut self, number: impl Subscript) -> Result {
        let number = self.description.document(Direction::Output, number.index()?)?.number;
        let (writer, devices) = self.writer(number)?;
        writer.end_line();
        writer.relinquished = true;
        writer.send(devices)
    }

    /// `PRINT (x) whole, decimals`.
    pub fn print(
        &mut self,
        x: impl Value<Stored: Number>,
        whole: impl Subscript,
        decimals: impl Subscript,
    ) -> Result {
        match (x.settle()?, whole.index()?, decimals.index()?) {
            (x, whole @ 0.., decimals @ 0..) => self.print_text(&styled(x, (whole, decimals))),
            _ => Err(Stop::fault("a number is to be printed with a negative number of places")),
        }
    }

    /// `PRINT (x)` without a style, on a new line.
    pub fn print_alone<N: Number>(&mut self, x: impl Value<Stored = N>) -> Result {
        self.print_line(&styled(x.settle()?, N::STYLE))
    }

    /// `PRINT ('text')` and `CAPTION`.
    pub fn print_text(&mut self, text: &str) -> Result {
        self.write(|writer| {
            writer.put_all(text);
            writer.shift = Shift::Figures;
        })
    }

    /// `PRINTLINE`: a new line, and then the text.
    pub fn print_line(&mut self, text: &str) -> Result {
        self.print_text(&format!("\n{text}"))
    }

    /// `PRINT CH`.
    pub fn print_ch(&mut self, code: impl Subscript) -> Result {
        let character = usize::try_from(code.index()?).ok().and_then(character_of);
        self.write(|writer| writer.put(character.unwrap_or('?')))
    }

    /// `SPACE`.
    pub fn space(&mut self, count: impl Subscript) -> Result {
        let count = count.index()?;
        self.write(|writer| (0..count).for_each(|_| writer.put(' ')))
    }

    /// `NEWLINE`.
    pub fn newline(&mut self, count: impl Subscript) -> Result {
        let count = count.index()?;
        self.write(|writer| (0..count).for_each(|_| writer.put('\n')))
    }

    /// `RUNOUT`: a form feed.
    pub fn runout(&mut self) -> Result {
        self.write(|writer| writer.put(PAPER_THROW))
    }

    /// `PUNCH`: the low five bits of `row`, as a teleprinter would print them.
    pub fn punch(&mut self, row: impl Subscript) -> Result {
        let row = (row.index()? & 31) as u8;
        self.write(|writer| writer.shift.print(row).into_iter().for_each(|c| writer.put(c)))
    }

    /// The printing of an instruction that is marked with `?`.
    pub fn query<N: Number>(&mut self, x: impl Value<Stored = N>) -> Result {
        if self.switches & NO_QUERIES == 0 { self.print_alone(x) } else { Ok(()) }
    }

    /// `START QUERIES`.
    pub fn start_queries(&mut self) {
        self.switches &= !NO_QUERIES;
    }

    /// `STOP QUERIES`.
    pub fn stop_queries(&mut self) {
        self.switches |= NO_QUERIES;
    }

    /// `START TRACE`.
    pub fn start_trace(&mut self) {
        self.switches &= !NO_TRACE;
    }

    /// `STOP TRACE`.
    pub fn stop_trace(&mut self) {
        self.switches |= NO_TRACE;
    }

    /// Traces a label, a change of routine or chapter, or the return from one.
    pub fn trace(&mut self, item: &'static str) -> Result {
        self.faults.remember(item);
        if self.switches & NO_TRACE != 0 {
            return Ok(());
        }
        let (writer, devices) = self.writer(self.output)?;
        if !std::mem::replace(&mut writer.tracing, true) || begins_line(item) {
            writer.end_line();
        }
        if !writer.is_at_margin() {
            writer.put(' ');
        }
        writer.put_all(item);
        if ends_line(item) {
            writer.end_line();
        }
        writer.send(devices)
    }

    pub(super) fn end_lines(&mut self) {
        for writer in self.outputs.values_mut().filter(|writer| !writer.is_at_margin()) {
            writer.end_line();
            // A device remembers its failure, and the end of the run reports it.
            let _ = writer.send(&mut self.devices);
        }
    }

    fn write(&mut self, add: impl FnOnce(&mut Writer)) -> Result {
        self.test_overflow()?;
        let (writer, devices) = self.writer(self.output)?;
        if std::mem::take(&mut writer.tracing) {
            writer.end_line();
        }
        add(writer);
        writer.send(devices)
    }

    fn writer(&mut self, number: u32) -> Result<(&mut Writer, &mut Devices)> {
        if !self.outputs.contains_key(&number) {
            let writer = self.create(number)?;
            self.outputs.insert(number, writer);
        }
        let writer = self.outputs.get_mut(&number).filter(|writer| !writer.relinquished);
        let gone = || Stop::numbered(59, format!("output {number} has been relinquished"));
        Ok((writer.ok_or_else(gone)?, &mut self.devices))
    }

    fn create(&mut self, number: u32) -> Result<Writer> {
        let document = self.description.document(Direction::Output, number.into())?;
        let mut mounted = None;
        if let Some(unit) = document.unit {
            let tape = self.devices.tape(unit)?;
            tape.rewind();
            mounted = tape.image().map(|_| unit);
        }
        let kept = document.file.iter().any(|file| self.description.reads_back(file));
        let mut writer = Writer::new(document, mounted);
        writer.kept = kept.then(String::new);
        Ok(writer)
    }
}

/// As in the listings of 4.12, where `JUMPDOWN R2` begins a line and `RETURN` ends one.
pub(super) fn begins_line(item: &str) -> bool {
    item.contains(' ')
}

pub(super) fn ends_line(item: &str) -> bool {
    matches!(item, "RETURN" | "UP")
}
