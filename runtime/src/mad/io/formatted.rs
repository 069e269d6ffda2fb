//! A list and a format, gone through side by side (5.4).

use std::ops::Range;

use super::card::{BcdCard, characters_of, word_of};
use super::unit::{Destination, Source, Units};
use super::{Attempt, Dialect, Trouble, read_field, write_field};
use crate::device::FieldsRead;
use crate::format::{Field, Format, Step, Syntax, Walk};
use crate::machine::ibm7090::{Word, bcd};
use crate::storage::VectorMut;

const SYNTAX: Syntax = Syntax { fields: b"IFEKOCA", modifiers: b"LWVMRZ", is_fortran: false };
const WORDS_IN_CORE: i64 = 32_768;

/// A statement in progress, with the record that it is making or taking apart.
#[derive(Debug)]
pub(super) struct Formatted<R> {
    pub(super) walk: Walk,
    record: R,
    /// The next column, counted from 0.
    column: usize,
    width: usize,
}

#[derive(Debug)]
pub(super) struct Output {
    destination: Destination,
    text: Vec<u8>,
}

#[derive(Debug)]
pub(super) struct Input {
    source: Source,
    card: BcdCard,
    /// The parts of the format's text that H fields have replaced.
    replaced: Vec<Range<usize>>,
    fields: FieldsRead,
}

/// What differs between reading and writing.
pub(super) trait Record {
    /// Moves an H field between its `place` in `format` and the `columns` of the record.
    fn text(&mut self, columns: Range<usize>, format: &mut [u8], place: Range<usize>);

    fn advance(&mut self, units: &mut Units<'_>) -> Attempt;
}

/// The words of a format, by their subscripts.
pub(super) type Words<'a> = &'a dyn Fn(i64) -> Result<Word, crate::flow::Cause>;

/// Reads the format that is stored from element 0 of `words`.
pub(super) fn parse(word: Words, dialect: Dialect) -> Attempt<Walk> {
    word(0)?;
    let words = (0..WORDS_IN_CORE).map_while(|index| word(index).ok());
    let characters = &mut words.flat_map(characters_of);
    Ok(start_walk(characters, dialect))
}

fn start_walk(characters: &mut dyn Iterator<Item = u8>, dialect: Dialect) -> Walk {
    let mut walk = Walk::new(Format::parse(characters, SYNTAX));
    walk.keeps_scale = walk.format.is_bracketed && dialect == Dialect::Ctss;
    walk
}

impl<R: Record> Formatted<R> {
    /// Obeys the format up to the field of the next item, and gives that with its columns.
    fn next_field(&mut self, units: &mut Units<'_>) -> Attempt<(Field, Range<usize>)> {
        loop {
            if let Some(mut field) = self.obey_layout(units)? {
                if units.dialect() == Dialect::Illinois {
                    // 5.2.6.1
                    field.decimals %= 10;
                }
                return Ok((field, self.take_columns(field.width)?));
            }
            self.walk.restart().map_err(Trouble::Illegal)?;
            self.advance(units)?;
        }
    }

    /// Obeys the format up to a field, or to its end.
    fn obey_layout(&mut self, units: &mut Units<'_>) -> Attempt<Option<Field>> {
        loop {
            match self.walk.step().map_err(Trouble::Illegal)? {
                Step::Field(field) => return Ok(Some(field)),
                Step::End => return Ok(None),
                Step::Text(place) => {
                    let columns = self.take_columns(place.len())?;
                    self.record.text(columns, &mut self.walk.format.text, place);
                }
                // Measured.
                Step::Skip(0) if units.dialect() == Dialect::Ctss => _ = self.take_columns(1)?,
                Step::Skip(count) => _ = self.take_columns(count)?,
                Step::Column(column) => self.column = column.saturating_sub(1),
                Step::NextRecord => self.advance(units)?,
            }
        }
    }

    fn advance(&mut self, units: &mut Units<'_>) -> Attempt {
        self.column = 0;
        self.record.advance(units)
    }

    fn take_columns(&mut self, count: usize) -> Attempt<Range<usize>> {
        let (columns, width) = (self.column..self.column + count, self.width);
        if columns.end > width {
            let complaint = format!("reaches column {}, and there are only {width}", columns.end);
            return Err(Trouble::Illegal(self.walk.format.complain(&complaint)));
        }
        self.column = columns.end;
        Ok(columns)
    }
}

impl Formatted<Output> {
    pub(super) fn writing(walk: Walk, destination: Destination, units: &Units<'_>) -> Self {
        let record = Output { destination, text: Vec::with_capacity(136) };
        Formatted { walk, record, column: 0, width: units.destination_width(destination) }
    }

    pub(super) fn put(&mut self, word: Word, units: &mut Units<'_>) -> Attempt {
        let (field, columns) = self.next_field(units)?;
        Ok(write_field::write(word, field, units.style, self.record.columns(columns))?)
    }

    pub(super) fn end(mut self, units: &mut Units<'_>) -> Attempt {
        self.obey_layout(units)?;
        self.advance(units)?;
        match self.record.destination {
            Destination::Tape(unit) => units.check_end_of_tape(unit),
            _ => Ok(()),
        }
    }
}

impl Output {
    fn columns(&mut self, columns: Range<usize>) -> &mut [u8] {
        self.text.resize(self.text.len().max(columns.end), b' ');
        &mut self.text[columns]
    }
}

impl Record for Output {
    fn text(&mut self, columns: Range<usize>, format: &mut [u8], place: Range<usize>) {
        self.columns(columns).copy_from_slice(&format[place]);
    }

    fn advance(&mut self, units: &mut Units<'_>) -> Attempt {
        units.write(self.destination, &self.text).map(|()| self.text.clear())
    }
}

impl Formatted<Input> {
    pub(super) fn reading(walk: Walk, source: Source, units: &mut Units<'_>) -> Attempt<Self> {
        let card = units.read(source)?;
        let record = Input { source, card, replaced: Vec::new(), fields: FieldsRead::default() };
        Ok(Formatted { walk, record, column: 0, width: units.source_width(source) })
    }

    /// `None` for a field of width 0, which skips its item.
    pub(super) fn get(&mut self, units: &mut Units<'_>) -> Attempt<Option<Word>> {
        let (field, columns) = self.next_field(units)?;
        if field.width == 0 {
            return Ok(None);
        }
        self.record.fields.add(field.letter, columns.clone());
        let card = &self.record.card;
        let text = card.punched(columns.clone());
        read_field::read(text, field, units.dialect()).map(Some).map_err(|flaw| {
            let (first, last) = (columns.start + 1, columns.end);
            Trouble::Illegal(format!(
                "{} has \"{}\" in columns {first}-{last}, where the field {field} needs {}",
                card.place,
                String::from_utf8_lossy(text).trim(),
                flaw.expected(field, first),
            ))
        })
    }

    pub(super) fn end(&mut self, units: &mut Units<'_>) -> Attempt {
        self.obey_layout(units)?;
        self.record.leave_card(units)
    }

    /// Stores what the H fields have read in the format's `words` (5.2.10.2).
    pub(super) fn keep<T>(&self, words: &mut impl VectorMut<Item = T>) -> Attempt
    where
        T: Copy + From<Word> + Into<Word>,
    {
        for position in self.record.replaced.iter().cloned().flatten() {
            let index = (position / bcd::PER_WORD) as i64;
            let mut characters = characters_of(words.load(index)?.into());
            characters[position % bcd::PER_WORD] = self.walk.format.text[position];
            words.store(index, word_of(&characters).into())?;
        }
        Ok(())
    }
}

impl Input {
    fn leave_card(&mut self, units: &mut Units<'_>) -> Attempt {
        let card = matches!(self.source, Source::Cards).then_some(&self.card.place);
        Ok(self.fields.leave(card, &mut units.devices)?)
    }
}

impl Record for Input {
    fn text(&mut self, columns: Range<usize>, format: &mut [u8], place: Range<usize>) {
        let punched = self.card.punched(columns);
        format[place.clone()].fill(b' ');
        format[place.clone()][..punched.len()].copy_from_slice(punched);
        if !self.replaced.contains(&place) {
            self.replaced.push(place);
        }
    }

    fn advance(&mut self, units: &mut Units<'_>) -> Attempt {
        self.leave_card(units)?;
        units.read(self.source).map(|card| self.card = card)
    }
}
