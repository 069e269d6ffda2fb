//! FORTRAN's input and output statements, and the console's lights and indicators.
//!
//! A statement with a list is a chain: a start, a format, a step for each item, and a finisher.
//! After a fault the steps do nothing, and the finisher reports it.

mod console;
mod fields;
mod formatted;
mod free;
mod namelist;
mod starts;
mod steps;
mod units;

use super::System;
use super::system::{Datum, Kind};
use crate::device::{Carriage, Devices};
use crate::flow::{Result, Stop};
use formatted::Formatted;
use units::{Channel, Direction, Units};

/// The FORTRAN library's state during one run.
#[derive(Debug)]
pub struct Io<'a> {
    units: Units<'a>,
    statement: Option<Statement>,
    /// What stopped the statement in progress, or the last one.
    trouble: Option<Trouble>,
    /// Whether the statement has END= and ERR=.
    catches_end: bool,
    catches_error: bool,
    /// A bit for each sense light.
    lights: u8,
    indicators: u8,
}

/// A statement that has begun.
#[derive(Debug)]
enum Statement {
    /// Its format or its NAMELIST is still to come.
    Opened(Direction, Channel),
    Formatted(Box<Formatted>),
    ReadFree(free::Reader),
    WriteFree(free::Writer),
    ReadGroup(namelist::Group),
    ReadWords(std::vec::IntoIter<u64>),
    WriteWords(units::Store, Vec<u64>),
}

/// Why a statement cannot go on.
#[derive(Debug, Clone)]
enum Trouble {
    Stop(Stop),
    /// What ERR= catches.
    Illegal(String),
    /// What END= catches, with what happens otherwise.
    End(Stop),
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
    pub fn new(devices: &'a mut Devices, system: &'static System) -> Io<'a> {
        devices.default_carriage(Carriage::Page);
        Io {
            units: Units::new(devices, system),
            statement: None,
            trouble: None,
            catches_end: false,
            catches_error: false,
            lights: 0,
            indicators: 0,
        }
    }

    /// END=: the end of the data is no fault in this statement.
    pub fn catch_end(&mut self) -> &mut Self {
        self.catches_end = true;
        self
    }

    /// ERR=: illegal data is no fault in this statement.
    pub fn catch_error(&mut self) -> &mut Self {
        self.catches_error = true;
        self
    }

    /// Whether the last statement met the end of its data.
    pub fn met_end(&mut self) -> Result<bool> {
        Ok(matches!(self.trouble, Some(Trouble::End(_))))
    }

    /// Whether the last statement met illegal data.
    pub fn met_error(&mut self) -> Result<bool> {
        Ok(matches!(self.trouble, Some(Trouble::Illegal(_))))
    }

    /// Reports what has gone wrong in the statement so far. If that is caught, the answer is no.
    pub fn goes_on(&mut self) -> Result<bool> {
        match &self.trouble {
            None => Ok(true),
            Some(Trouble::End(_)) if self.catches_end => Ok(false),
            Some(Trouble::Illegal(_)) if self.catches_error => Ok(false),
            Some(Trouble::Stop(stop) | Trouble::End(stop)) => Err(stop.clone()),
            Some(Trouble::Illegal(message)) => Err(Stop::fault(message)),
        }
    }

    /// Reports what has gone wrong in the statement so far, which stays open.
    pub fn check(&mut self) -> Result {
        self.goes_on().map(drop)
    }

    /// Ends the statement.
    pub fn end(&mut self) -> Result {
        self.step(Statement::end).statement = None;
        self.check()
    }

    /// This and `step` are compiled into each program, so they only pass their closures on.
    fn start(&mut self, start: impl Fn(&mut Units<'_>) -> Attempt<Statement>) -> &mut Self {
        self.start_with(&start)
    }

    fn start_with(&mut self, start: &dyn Fn(&mut Units<'_>) -> Attempt<Statement>) -> &mut Self {
        let started = match self.statement.take() {
            None => start(&mut self.units),
            Some(_) => Err(fault("a function in a list has begun input or output of its own")),
        };
        self.trouble = started.map(|statement| self.statement = Some(statement)).err();
        (self.catches_end, self.catches_error) = (false, false);
        self
    }

    /// Does one step of the statement. Trouble closes it.
    fn step(
        &mut self,
        mut step: impl FnMut(&mut Statement, &mut Units<'_>) -> Attempt,
    ) -> &mut Self {
        self.step_with(&mut step)
    }

    fn step_with(
        &mut self,
        step: &mut dyn FnMut(&mut Statement, &mut Units<'_>) -> Attempt,
    ) -> &mut Self {
        if let Some(statement) = &mut self.statement
            && let Err(trouble) = step(statement, &mut self.units)
        {
            (self.statement, self.trouble) = (None, Some(trouble));
        }
        self
    }
}

impl Statement {
    fn put(&mut self, datum: Datum, units: &mut Units<'_>) -> Attempt {
        match self {
            Statement::Formatted(_) if datum.kind == Kind::Complex => {
                datum.parts().into_iter().try_for_each(|part| self.put(part, units))
            }
            Statement::Formatted(formatted) => formatted.put(datum, units),
            Statement::WriteFree(writer) => writer.put(datum, units),
            Statement::WriteWords(store, words) => {
                words.extend(datum.used());
                store.check_room(words.len())
            }
            _ => Err(misplaced()),
        }
    }

    fn get(&mut self, kind: Kind, units: &mut Units<'_>) -> Attempt<[u64; 2]> {
        match self {
            _ if kind == Kind::Complex => {
                Ok([self.get(Kind::Real, units)?[0], self.get(Kind::Real, units)?[0]])
            }
            Statement::Formatted(formatted) => formatted.get(kind, units),
            Statement::ReadFree(reader) => reader.get(kind, units),
            Statement::ReadWords(words) => {
                let short = || Trouble::Illegal("the list is longer than the record".into());
                let mut taken = [0; 2];
                for word in &mut taken[..kind.words()] {
                    *word = words.next().ok_or_else(short)?;
                }
                Ok(taken)
            }
            _ => Err(misplaced()),
        }
    }

    fn end(&mut self, units: &mut Units<'_>) -> Attempt {
        match self {
            Statement::Opened(..) => Err(misplaced()),
            Statement::Formatted(formatted) => formatted.end(units),
            Statement::WriteFree(writer) => writer.end(units),
            Statement::ReadGroup(group) => group.end(),
            Statement::WriteWords(store, words) => Ok(units.write_words(*store, words)?),
            Statement::ReadFree(_) | Statement::ReadWords(_) => Ok(()),
        }
    }
}

fn fault(message: impl Into<String>) -> Trouble {
    Stop::fault(message).into()
}

/// Translated code makes no such call.
fn misplaced() -> Trouble {
    fault("this step does not belong in the statement that is in progress")
}
