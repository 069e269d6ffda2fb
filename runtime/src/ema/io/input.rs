//! The input instructions (1.4, 2.3 and 2.5).

use super::Io;
use super::description::{Direction, Document};
use super::reader::{Origin, Reader};
use crate::Devices;
use crate::ema::character::code_or_query;
use crate::ema::int_pt;
use crate::flow::{Result, Stop, Subscript, Value};
use crate::machine::icl1900::{Double, Int, OVERFLOW, Real};

impl Io<'_> {
    /// `SELECT INPUT`.
    pub fn select_input(&mut self, number: impl Subscript) -> Result {
        self.input = self.description.document(Direction::Input, number.index()?)?.number;
        Ok(())
    }

    /// `RELINQUISH INPUT`. Only a file on tape or disc can be read again, from its start.
    pub fn relinquish_input(&mut self, number: impl Subscript) -> Result {
        let document = self.description.document(Direction::Input, number.index()?)?;
        self.inputs.insert(document.number, Reader::new(document, Origin::Relinquished));
        Ok(())
    }

    /// `READ` into a variable.
    pub fn read(&mut self) -> Result<Real> {
        Ok(self.read_double()?.high)
    }

    /// `READ` into an index, which takes the integral part.
    pub fn read_index(&mut self) -> Result<Int> {
        Ok(int_pt(self.read()?).settle()?)
    }

    /// `READ` into a double-length pair.
    pub fn read_double(&mut self) -> Result<Double> {
        let (reader, devices) = self.reader()?;
        let (number, terminator) = reader.number(devices)?;
        let number = number.map_err(|_| {
            Stop::numbered(
                32,
                format!("{}, which is spurious in or before a number", reader.place()),
            )
        });
        self.terminator = terminator;
        Ok(number?.value().settle().map_err(|_| OVERFLOW)?)
    }

    /// What the last `READ` puts in T′: the five-track code of the character that ended it (5.2).
    pub fn terminator(&mut self) -> Int {
        Int::wrapping(self.terminator.into())
    }

    /// `READ CH`.
    pub fn read_ch(&mut self) -> Result<Int> {
        let (reader, devices) = self.reader()?;
        reader.coded_character(devices).map(code_or_query)
    }

    /// `READ DATA TITLE`.
    pub fn read_data_title(&mut self) -> Result {
        let (reader, devices) = self.reader()?;
        while reader.rest_of_line(devices)?.replace(' ', "") != "DATATITLE" {}
        let title = reader.coded_line(devices)?;
        self.print_line(&title)
    }

    /// `φTAPE(addend)`: the next row of five-track tape, plus `addend`.
    pub fn read_tape_ch(&mut self, addend: impl Subscript) -> Result<Int> {
        let addend = addend.index()?;
        let (reader, devices) = self.reader()?;
        if !reader.document.five_track {
            let number = reader.document.number;
            return Err(Stop::fault(format!(
                "TAPE reads only five-track tape; describe it as INPUT {number} = TR0/FIVE"
            )));
        }
        Ok(Int::checked(addend + i64::from(reader.row(devices)?)).ok_or(OVERFLOW)?)
    }

    fn reader(&mut self) -> Result<(&mut Reader, &mut Devices)> {
        self.test_overflow()?;
        let reader = match self.inputs.remove(&self.input) {
            Some(Reader { origin: Origin::Relinquished, document, .. }) => self.reopen(document)?,
            Some(reader) => reader,
            None => self.open(self.description.document(Direction::Input, self.input.into())?)?,
        };
        Ok((self.inputs.entry(self.input).or_insert(reader), &mut self.devices))
    }

    fn reopen(&mut self, document: Document) -> Result<Reader> {
        match self.open(document)? {
            Reader { origin: Origin::Host, document, .. } => Err(Stop::numbered(
                59,
                format!("input {} is read after it has been relinquished", document.number),
            )),
            reader => Ok(reader),
        }
    }

    fn open(&mut self, document: Document) -> Result<Reader> {
        let file = document.file.as_ref();
        let mut writers =
            self.outputs.values().filter(|writer| writer.document.file.as_ref() == file);
        let origin = match (file.zip(writers.next()), document.unit) {
            _ if document.suppressed => Origin::Finished,
            (Some((_, writer)), _) if writer.relinquished => Origin::Written(
                writer.kept.iter().flat_map(|text| text.lines()).map(String::from).collect(),
            ),
            (Some((file, writer)), _) => {
                let number = writer.document.number;
                return Err(Stop::fault(format!(
                    "{file} is read before RELINQUISH OUTPUT {number}"
                )));
            }
            (None, Some(unit)) if self.devices.tape(unit)?.image().is_some() => {
                self.devices.tape(unit)?.rewind();
                Origin::Tape(unit)
            }
            (None, _) => Origin::Host,
        };
        Ok(Reader::new(document, origin))
    }
}
