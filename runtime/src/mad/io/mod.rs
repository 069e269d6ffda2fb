//! MAD's input and output statements, and the rest of the library that keeps state.
//!
//! A statement with a list is a chain: a start, a step for each item, and a finisher. After a
//! fault the steps do nothing, and the finisher reports it.

mod binary;
mod card;
mod data;
mod formatted;
mod list;
mod mode;
mod read_field;
mod results;
mod statements;
mod steps;
mod supervisor;
mod tapes;
mod unit;
mod write_field;

use std::collections::VecDeque;

pub use data::DatumName;
pub use mode::Mode;
pub use results::Notation;

use super::Random;
use crate::device::{Carriage, Lease};
use crate::flow::{Label, Result, Stop, Value};
use crate::machine::ibm7090::{Int, Real};
use statements::Statement;
use unit::Units;

/// Whose MAD system a program expects.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Dialect {
    /// The batch system that the 1962 Illinois manual describes.
    #[default]
    Illinois,
    /// MIT's time-sharing system, as measured.
    Ctss,
}

/// The MAD library's state during one run.
#[derive(Debug)]
pub struct Io<'a> {
    units: Units<'a>,
    /// The statements that have begun and not ended. A function in a list may begin another.
    open: VecDeque<Statement>,
    /// What stopped the chain in progress.
    trouble: Option<Trouble>,
    data: data::Reader,
    list: list::List,
    random: Random,
    memory_bound: Option<i64>,
    on_end_of_file: Label,
    on_end_of_tape: Label,
    on_error: Label,
}

/// Why a statement cannot go on.
#[derive(Debug)]
enum Trouble {
    Stop(Stop),
    /// Illegal data or an illegal format, which SETERR. catches.
    Illegal(String),
    /// What SETEOF. catches, with what happens otherwise.
    EndOfFile(Stop),
    /// What SETETT. catches. Otherwise it is no trouble, so it comes only when a statement is done.
    EndOfTape,
}

type Attempt<T = ()> = Result<T, Trouble>;

impl<S: Into<Stop>> From<S> for Trouble {
    fn from(stop: S) -> Trouble {
        Trouble::Stop(stop.into())
    }
}

crate::job::runs_main!(Io);

impl<'a> Io<'a> {
    /// The library at the start of a run.
    pub fn new(devices: impl Into<Lease<'a>>, dialect: Dialect) -> Io<'a> {
        Io::leasing(devices.into(), dialect)
    }

    fn leasing(mut devices: Lease<'a>, dialect: Dialect) -> Io<'a> {
        devices.default_carriage(match dialect {
            Dialect::Illinois => Carriage::Page,
            Dialect::Ctss => Carriage::Raw,
        });
        Io {
            units: Units::new(devices, dialect),
            open: VecDeque::new(),
            trouble: None,
            data: data::Reader::default(),
            list: list::List::default(),
            random: Random::default(),
            memory_bound: None,
            on_end_of_file: Label(0),
            on_end_of_tape: Label(0),
            on_error: Label(0),
        }
    }

    /// PRINT COMMENT.
    pub fn comment(&mut self, text: &str) -> Result {
        self.units.devices.print_record(text)
    }

    /// PAUSE NO.: tells the operator, who is taken to restart the machine at once.
    pub fn pause(&mut self, number: &str) -> Result {
        self.units.devices.console_line(&format!("PAUSE {number}"))
    }

    /// SETEOF.: where to go at the end of the cards or at a file mark. `Label(0)` cancels it.
    pub fn set_eof(&mut self, label: Label) -> Result {
        self.on_end_of_file = label;
        Ok(())
    }

    /// SETETT.: where to go after a write past the end-of-tape marker. `Label(0)` cancels it.
    pub fn set_ett(&mut self, label: Label) -> Result {
        self.on_end_of_tape = label;
        Ok(())
    }

    /// SETERR.: where to go on illegal data or an illegal format. `Label(0)` cancels it.
    pub fn set_err(&mut self, label: Label) -> Result {
        self.on_error = label;
        Ok(())
    }

    /// IOHSIZ.: unless `switch` is 0, a number too wide for its field is cut and is not a fault.
    pub fn set_size_check(&mut self, switch: impl Value<Stored = Int>) -> Result {
        self.units.style.cuts_wide_numbers = i64::from(switch.settle()?) != 0;
        Ok(())
    }

    /// SETU.: starts the random numbers again from `seed`.
    pub fn set_random(&mut self, seed: impl Value<Stored = Int>) -> Result {
        self.random.seed(seed.settle()?);
        Ok(())
    }

    /// RANNO.: the next random number.
    #[inline]
    pub fn random(&mut self) -> Result<Real> {
        Ok(self.random.next_real())
    }

    /// Sends `trouble` to the label that the program has named for it, if any (5.7.9, 14.4).
    fn dispatch(&self, trouble: Trouble) -> Stop {
        let (label, otherwise) = match trouble {
            Trouble::Stop(stop) => return stop,
            Trouble::Illegal(message) => (self.on_error, Stop::fault(message)),
            Trouble::EndOfFile(otherwise) => (self.on_end_of_file, otherwise),
            Trouble::EndOfTape => (self.on_end_of_tape, Stop::End),
        };
        if label == Label(0) { otherwise } else { Stop::Jump(label, 0) }
    }
}
