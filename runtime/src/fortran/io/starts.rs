//! The first link of each statement, its format, and the statements that move tapes.

use super::formatted::Formatted;
use super::units::{Channel, Direction, Store, Units, unit_number};
use super::{Attempt, Io, Statement, fault, free, misplaced};
use crate::device::tape::Record;
use crate::flow::{Result, Subscript};
use crate::fortran::system::{Datum, Item, PER_WORD};
use crate::storage::{Vector, VectorMut};

/// Under `--storage core` no array's end stops a format or a record.
const LONGEST_TEXT: i64 = 32_768;

impl Io<'_> {
    /// Begins a READ of cards.
    pub fn read_cards(&mut self) -> &mut Self {
        self.open(Direction::In, |units| Ok(Channel::Reader(units.system.card_columns)))
    }

    /// Begins PRINT.
    pub fn print(&mut self) -> &mut Self {
        self.open(Direction::Out, |_| Ok(Channel::Printer))
    }

    /// Begins PUNCH.
    pub fn punch(&mut self) -> &mut Self {
        self.open(Direction::Out, |_| Ok(Channel::Punch))
    }

    /// Begins a formatted READ of a unit.
    pub fn read(&mut self, unit: impl Subscript) -> &mut Self {
        self.open(Direction::In, |units| units.source(number(unit)?))
    }

    /// Begins a formatted WRITE on a unit, which may be the system's printer.
    pub fn write(&mut self, unit: impl Subscript) -> &mut Self {
        match number(unit) {
            Ok(number) if self.units.system.printers.contains(&number) => self.write_listing(unit),
            _ => self.write_tape(unit),
        }
    }

    /// Begins a formatted WRITE on a tape that goes to the printer, unless a file is mounted.
    pub fn write_listing(&mut self, unit: impl Subscript) -> &mut Self {
        self.open(Direction::Out, |units| units.unless_mounted(number(unit)?, Channel::Printer))
    }

    /// Begins a formatted WRITE on a tape that is kept.
    pub fn write_tape(&mut self, unit: impl Subscript) -> &mut Self {
        self.open(Direction::Out, |_| number(unit).map(Channel::Tape))
    }

    /// Begins ENCODE, of `length` characters. [`end_into`](Self::end_into) ends it.
    pub fn encode(&mut self, length: impl Subscript) -> &mut Self {
        self.units.storage.clear();
        self.start(|_| Ok(Statement::Opened(Direction::Out, Channel::Storage(size(length)?))))
    }

    /// Begins DECODE, of the first `length` characters in `words`.
    pub fn decode(&mut self, length: impl Subscript, words: impl Vector<Item: Item>) -> &mut Self {
        self.start(|units| {
            let length = size(length)?;
            units.storage = characters(&words, units).take(length).collect();
            Ok(Statement::Opened(Direction::In, Channel::Storage(length)))
        })
    }

    /// Begins an unformatted READ.
    pub fn read_binary(&mut self, unit: impl Subscript) -> &mut Self {
        self.start(|units| reading(Store::Tape(number(unit)?), units))
    }

    /// Begins an unformatted WRITE.
    pub fn write_binary(&mut self, unit: impl Subscript) -> &mut Self {
        self.start(|_| Ok(Statement::WriteWords(Store::Tape(number(unit)?), Vec::new())))
    }

    /// Begins READ DRUM.
    pub fn read_drum(&mut self, drum: impl Subscript, address: impl Subscript) -> &mut Self {
        self.start(|units| reading(Store::drum(drum.index()?, address.index()?)?, units))
    }

    /// Begins WRITE DRUM.
    pub fn write_drum(&mut self, drum: impl Subscript, address: impl Subscript) -> &mut Self {
        let store = || Store::drum(drum.index()?, address.index()?);
        self.start(|_| Ok(Statement::WriteWords(store()?, Vec::new())))
    }

    /// Gives the statement its format.
    pub fn format(&mut self, text: &str) -> &mut Self {
        self.format_from(&mut text.bytes())
    }

    /// Gives the statement the format that is stored in `words`.
    pub fn format_in(&mut self, words: impl Vector<Item: Item>) -> &mut Self {
        let mut characters = characters(&words, &self.units);
        self.format_from(&mut characters)
    }

    /// Ends ENCODE, and stores its characters in `words`.
    pub fn end_into(&mut self, mut words: impl VectorMut<Item: Item>) -> Result {
        self.step(|statement, units| {
            statement.end(units)?;
            store_text(&std::mem::take(&mut units.storage), &mut words, units)
        });
        self.statement = None;
        self.check()
    }

    /// Ends a READ, and stores what its H fields have read in its `format`.
    pub fn end_keeping(&mut self, mut format: impl VectorMut<Item: Item>) -> Result {
        self.step(|statement, units| match statement {
            Statement::Formatted(formatted) => {
                formatted.end(units)?;
                formatted.changed_text().map_or(Ok(()), |text| store_text(text, &mut format, units))
            }
            _ => statement.end(units),
        });
        self.statement = None;
        self.check()
    }

    /// REWIND.
    pub fn rewind(&mut self, unit: impl Subscript) -> Result {
        self.units.devices.tape(number(unit)?).map(|tape| tape.rewind())
    }

    /// BACKSPACE.
    pub fn backspace(&mut self, unit: impl Subscript) -> Result {
        self.units.devices.tape(number(unit)?).map(|tape| _ = tape.backspace())
    }

    /// END FILE.
    pub fn end_file(&mut self, unit: impl Subscript) -> Result {
        self.units.devices.tape(number(unit)?)?.write(Record::Mark)
    }

    fn open(
        &mut self,
        direction: Direction,
        channel: impl Fn(&mut Units<'_>) -> Result<Channel>,
    ) -> &mut Self {
        self.start(|units| Ok(Statement::Opened(direction, channel(units)?)))
    }

    fn format_from(&mut self, characters: &mut dyn Iterator<Item = u8>) -> &mut Self {
        self.step(|statement, units| {
            let Statement::Opened(direction, channel) = *statement else { return Err(misplaced()) };
            let format = units.system.parse(characters);
            *statement = match (format.is_empty(), direction) {
                (true, Direction::In) => Statement::ReadFree(free::Reader::new(channel, units)?),
                (true, Direction::Out) => Statement::WriteFree(free::Writer::new(channel)),
                _ => {
                    Statement::Formatted(Formatted::new(format, direction, channel, units)?.into())
                }
            };
            Ok(())
        })
    }
}

fn number(unit: impl Subscript) -> Result<u32> {
    unit_number(unit.index()?)
}

fn size(length: impl Subscript) -> Attempt<usize> {
    match length.index()? {
        length @ 1..=LONGEST_TEXT => Ok(length as usize),
        length => Err(fault(format!("a record cannot have {length} characters"))),
    }
}

fn reading(store: Store, units: &mut Units<'_>) -> Attempt<Statement> {
    Ok(Statement::ReadWords(units.read_words(store)?.into_iter()))
}

/// The characters in `words`, as far as the array goes.
fn characters<'v, V: Vector<Item: Item>>(
    words: &'v V,
    units: &Units<'_>,
) -> impl Iterator<Item = u8> + use<'v, V> {
    let system = units.system;
    let data = (0..LONGEST_TEXT).map_while(|index| words.load(index).ok().map(Datum::of));
    let words = data.flat_map(|datum| datum.words.into_iter().take(datum.kind.words()));
    words.flat_map(|word| system.characters(word))
}

fn store_text<T: Item>(
    text: &[u8],
    words: &mut impl VectorMut<Item = T>,
    units: &Units<'_>,
) -> Attempt {
    for (index, piece) in (0..).zip(text.chunks(PER_WORD * T::KIND.words())) {
        let bits = super::fields::packed(piece, units.system).ok_or_else(|| {
            let (text, machine) = (String::from_utf8_lossy(piece), units.system.machine);
            fault(format!("{text:?} has a character that the {machine} has no code for"))
        })?;
        words.store(index, T::from_bits(bits))?;
    }
    Ok(())
}
