//! The start and the finish of a statement that has a list.

use super::formatted::{self, Formatted, Input, Output, Words};
use super::results::{Notation, Results};
use super::unit::{Destination, Source, Units};
use super::{Attempt, Io, Trouble, binary};
use crate::flow::{Cause, Label, Result, Stop, Subscript};
use crate::machine::ibm7090::Word;
use crate::storage::{Vector, VectorMut};

/// A jump out of a list leaves its statement open for ever, so the oldest are forgotten.
const MOST_OPEN: usize = 256;

/// A statement that has begun.
#[derive(Debug)]
pub(super) enum Statement {
    Write(Formatted<Output>),
    Read(Formatted<Input>),
    WriteBinary(binary::Writer),
    ReadBinary(binary::Reader),
    Results(Results),
}

impl Io<'_> {
    /// Begins PRINT FORMAT.
    pub fn print(&mut self, format: impl Vector<Item: Into<Word>>) -> &mut Self {
        self.start(|units| writing(&words(&format), Destination::Printer, units))
    }

    /// Begins PRINT ON LINE FORMAT.
    pub fn print_on_line(&mut self, format: impl Vector<Item: Into<Word>>) -> &mut Self {
        self.start(|units| writing(&words(&format), Destination::OnLine, units))
    }

    /// Begins PUNCH FORMAT.
    pub fn punch(&mut self, format: impl Vector<Item: Into<Word>>) -> &mut Self {
        self.start(|units| writing(&words(&format), Destination::Punch, units))
    }

    /// Begins WRITE BCD TAPE.
    pub fn write_tape(
        &mut self,
        unit: impl Subscript,
        format: impl Vector<Item: Into<Word>>,
    ) -> &mut Self {
        self.start(|units| {
            writing(&words(&format), Destination::Tape(units.tape_number(unit)?), units)
        })
    }

    /// Begins READ FORMAT.
    pub fn read(&mut self, format: impl Vector<Item: Into<Word>>) -> &mut Self {
        self.start(|units| reading(&words(&format), Source::Cards, units))
    }

    /// Begins LOOK AT FORMAT, which reads the next card and leaves it in the reader.
    pub fn look_at(&mut self, format: impl Vector<Item: Into<Word>>) -> &mut Self {
        self.start(|units| reading(&words(&format), Source::NextCard, units))
    }

    /// Begins READ BCD TAPE.
    pub fn read_tape(
        &mut self,
        unit: impl Subscript,
        format: impl Vector<Item: Into<Word>>,
    ) -> &mut Self {
        self.start(|units| reading(&words(&format), Source::Tape(units.tape_number(unit)?), units))
    }

    /// Begins WRITE BINARY TAPE.
    pub fn write_binary(&mut self, unit: impl Subscript) -> &mut Self {
        self.start(|units| {
            Ok(Statement::WriteBinary(binary::Writer::new(units.tape_number(unit)?)))
        })
    }

    /// Begins READ BINARY TAPE.
    pub fn read_binary(&mut self, unit: impl Subscript) -> &mut Self {
        self.start(|units| {
            binary::Reader::new(units.tape_number(unit)?, units).map(Statement::ReadBinary)
        })
    }

    /// Begins PRINT RESULTS.
    pub fn results(&mut self, notation: Notation) -> &mut Self {
        self.start(|_| Ok(Statement::Results(Results::new(notation))))
    }

    /// Reports what has gone wrong in the statement so far. If nothing has, it stays open.
    pub fn check(&mut self) -> Result {
        self.trouble.take().map_or(Ok(()), |trouble| Err(self.dispatch(trouble)))
    }

    /// Ends the statement.
    pub fn end(&mut self) -> Result {
        self.check()?;
        let ended = match self.open.pop_back() {
            Some(statement) => statement.end(&mut self.units),
            None => Err(misplaced()),
        };
        match ended {
            Err(Trouble::EndOfTape) if self.on_end_of_tape == Label(0) => Ok(()),
            _ => ended.map_err(|trouble| self.dispatch(trouble)),
        }
    }

    /// Ends a read, and stores what its H fields have read in its `format`.
    pub fn end_keeping(
        &mut self,
        mut format: impl VectorMut<Item: From<Word> + Into<Word>>,
    ) -> Result {
        self.step(|statement, units| match statement {
            Statement::Read(read) => read.end(units).and_then(|()| read.keep(&mut format)),
            _ => Err(misplaced()),
        });
        self.check().map(|()| _ = self.open.pop_back())
    }

    /// This and `step` are compiled into each program, so they only pass their closures on.
    fn start(&mut self, start: impl Fn(&mut Units<'_>) -> Attempt<Statement>) -> &mut Self {
        self.start_with(&start)
    }

    fn start_with(&mut self, start: &dyn Fn(&mut Units<'_>) -> Attempt<Statement>) -> &mut Self {
        if self.open.len() == MOST_OPEN {
            self.open.pop_front();
        }
        self.trouble = start(&mut self.units).map(|statement| self.open.push_back(statement)).err();
        self
    }

    /// Does one step of the innermost statement. Trouble closes the statement.
    pub(super) fn step(
        &mut self,
        mut step: impl FnMut(&mut Statement, &mut Units<'_>) -> Attempt,
    ) -> &mut Self {
        self.step_with(&mut step)
    }

    fn step_with(
        &mut self,
        step: &mut dyn FnMut(&mut Statement, &mut Units<'_>) -> Attempt,
    ) -> &mut Self {
        if self.trouble.is_none() {
            let statement = self.open.back_mut().ok_or_else(misplaced);
            if let Err(trouble) = statement.and_then(|statement| step(statement, &mut self.units)) {
                self.trouble = Some(trouble);
                self.open.pop_back();
            }
        }
        self
    }
}

impl Statement {
    pub(super) fn put(&mut self, word: Word, units: &mut Units<'_>) -> Attempt {
        match self {
            Statement::Write(write) => write.put(word, units),
            Statement::WriteBinary(write) => write.put(word),
            _ => Err(misplaced()),
        }
    }

    /// `None` if the item keeps its value.
    pub(super) fn get(&mut self, units: &mut Units<'_>) -> Attempt<Option<Word>> {
        match self {
            Statement::Read(read) => read.get(units),
            Statement::ReadBinary(read) => read.get(units),
            _ => Err(misplaced()),
        }
    }

    fn end(self, units: &mut Units<'_>) -> Attempt {
        match self {
            Statement::Write(write) => write.end(units)?,
            Statement::Read(mut read) => read.end(units)?,
            Statement::WriteBinary(write) => write.end(units)?,
            Statement::ReadBinary(read) => read.end(units),
            Statement::Results(mut results) => results.end(units)?,
        }
        Ok(())
    }
}

fn words(format: &impl Vector<Item: Into<Word>>) -> impl Fn(i64) -> Result<Word, Cause> {
    |index| format.load(index).map(Into::into)
}

fn writing(format: Words, destination: Destination, units: &Units<'_>) -> Attempt<Statement> {
    let walk = formatted::parse(format, units.dialect())?;
    Ok(Statement::Write(Formatted::writing(walk, destination, units)))
}

fn reading(format: Words, source: Source, units: &mut Units<'_>) -> Attempt<Statement> {
    let walk = formatted::parse(format, units.dialect())?;
    Formatted::reading(walk, source, units).map(Statement::Read)
}

/// A step or a finisher has found no statement of its kind open.
pub(super) fn misplaced() -> Trouble {
    Stop::fault("this list cannot go on after the input or output of a function called in it")
        .into()
}
