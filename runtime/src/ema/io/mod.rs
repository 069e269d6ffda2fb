//! Everything in a run that is not a variable of the program.

mod description;
mod faults;
mod input;
mod levels;
mod matrix;
mod output;
mod reader;
mod step;
mod style;
mod tape;
#[cfg(test)]
mod tests;
mod writer;

use std::collections::BTreeMap;

pub use style::Number;

use super::random::Residue;
use crate::device::Lease;
use crate::flow::{Result, Subscript};
use crate::machine::icl1900::{Int, Real};

/// The documents, tapes, backing store and subroutine levels of one run.
#[derive(Debug)]
pub struct Io<'a> {
    devices: Lease<'a>,
    description: description::Description,
    inputs: BTreeMap<u32, reader::Reader>,
    outputs: BTreeMap<u32, writer::Writer>,
    /// The selected documents.
    input: u32,
    output: u32,
    /// The five-track code of the last character that a `READ` took.
    terminator: u8,
    levels: levels::Levels,
    auxiliary: matrix::Auxiliary,
    step: step::Step,
    faults: faults::Faults,
    random: Residue,
    /// Word 30, which stands for the handkeys, and word 31 (5.2).
    switches: i64,
    indicator: i64,
}

crate::job::runs_main!(Io);

impl<'a> Io<'a> {
    /// A run without a program description, which may use any document or tape.
    pub fn new(devices: impl Into<Lease<'a>>) -> Io<'a> {
        Io::leasing(devices.into())
    }

    #[inline(never)]
    fn leasing(devices: Lease<'a>) -> Io<'a> {
        Io {
            devices,
            description: description::Description::default(),
            inputs: BTreeMap::new(),
            outputs: BTreeMap::new(),
            input: 1,
            output: 1,
            terminator: 0,
            levels: levels::Levels::default(),
            auxiliary: matrix::Auxiliary::default(),
            step: step::Step::default(),
            faults: faults::Faults::default(),
            random: Residue(1).next(),
            switches: 0,
            indicator: 0,
        }
    }

    /// `HALT`: tells the operator the last label, and goes on as if restarted.
    pub fn halt(&mut self, label: impl Subscript) -> Result {
        let name = self.description.name.as_deref().unwrap_or("");
        self.devices.console_line(&format!("#{name}: HALTED:- {:02}", label.index()? % 100))
    }

    /// `HANDKEYS`.
    pub fn handkeys(&mut self) -> Int {
        Int::wrapping(self.switches)
    }

    /// `INDICATE`.
    pub fn indicate(&mut self, value: impl Subscript) -> Result {
        self.indicator = value.index()?;
        Ok(())
    }

    /// `TEST INDICATOR`.
    pub fn test_indicator(&mut self) -> Int {
        Int::wrapping(self.indicator)
    }

    /// `RANDOM NO`.
    pub fn random_no(&mut self) -> Real {
        self.random = self.random.next();
        self.random.fraction()
    }

    /// One of the four integers of `FROM RANDOM`, counted from 0.
    pub fn random_part(&mut self, part: impl Subscript) -> Result<Int> {
        Ok(Int::wrapping((self.random.0 >> (36 - 12 * (part.index()? & 3)) & 0o7777) as i64))
    }

    /// `TO RANDOM`.
    pub fn restart_random(&mut self, parts: &[Int]) {
        let joined = parts.iter().fold(0, |bits, &part| bits << 12 | i64::from(part) & 0o7777);
        self.random = Residue(joined as u64);
    }
}

/// The last line of a document is printed even if the program did not end it.
impl Drop for Io<'_> {
    fn drop(&mut self) {
        self.end_lines();
    }
}
