//! READ DATA (5.1.1): cards that name the variables which they set.

mod datum;
mod scan;

use std::collections::VecDeque;
use std::fmt;

use super::card::BcdCard;
use super::mode::Mode;
use super::unit::{Destination, Source, Units};
use super::{Attempt, Dialect, Io, Trouble};
use crate::flow::Result;
use crate::machine::ibm7090::Int;
use crate::mad::element_n;
use crate::storage::{Vector, VectorMut};
use datum::Datum;
use scan::{Item, Token};

const LONGEST_NAME: usize = 31;

/// The name of a variable on a data card.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct DatumName {
    length: u8,
    characters: [u8; LONGEST_NAME],
}

impl DatumName {
    /// The name, which is empty after the closing `*`.
    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.characters[..self.length.into()]).unwrap_or_default()
    }

    fn new(name: &str) -> Option<DatumName> {
        let mut characters = [0; LONGEST_NAME];
        characters.get_mut(..name.len())?.copy_from_slice(name.as_bytes());
        Some(DatumName { length: name.len() as u8, characters })
    }
}

impl fmt::Debug for DatumName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(formatter)
    }
}

impl Io<'_> {
    /// Begins READ DATA.
    pub fn read_data(&mut self) -> Result {
        self.data = Reader::default();
        Ok(())
    }

    /// Begins READ AND PRINT DATA, which prints each card as it is read.
    pub fn read_and_print_data(&mut self) -> Result {
        self.data = Reader { prints_cards: true, ..Reader::default() };
        Ok(())
    }

    /// The next variable that the cards name.
    pub fn next_datum(&mut self) -> Result<DatumName> {
        self.data.next_name(&mut self.units).map_err(|trouble| self.dispatch(trouble))
    }

    /// Stores all the values that follow the last name in `variable`, converted to its mode.
    pub fn store_datum(
        &mut self,
        mut variable: impl VectorMut<Item: Mode>,
        dimensions: impl Vector<Item = Int>,
    ) -> Result {
        let stored = self.data.store(&mut variable, dimensions, &mut self.units);
        stored.map_err(|trouble| self.dispatch(trouble))
    }

    /// Reports that the last name is not one of the program's.
    pub fn unknown_datum(&mut self) -> Result {
        let name = self.data.name.as_str();
        Err(self.dispatch(self.data.complain(&format!("{name} is not a variable of the program"))))
    }
}

/// A statement in progress.
#[derive(Debug, Default)]
pub(super) struct Reader {
    prints_cards: bool,
    card: Option<BcdCard>,
    /// What is left of the card.
    tokens: VecDeque<Token>,
    /// The columns of the last token that was taken.
    columns: std::ops::Range<usize>,
    name: DatumName,
    subscripts: Vec<Int>,
}

impl Reader {
    fn next_name(&mut self, units: &mut Units<'_>) -> Attempt<DatumName> {
        (self.name, self.subscripts) = match self.take(units)? {
            Item::Name(name, subscripts) => (name, subscripts),
            Item::End => Default::default(),
            Item::Value(_) => return Err(self.complain("a name and = must come first")),
            Item::Bad(complaint) => return Err(self.complain(complaint)),
        };
        Ok(self.name)
    }

    fn store<T: Mode>(
        &mut self,
        variable: &mut impl VectorMut<Item = T>,
        dimensions: impl Vector<Item = Int>,
        units: &mut Units<'_>,
    ) -> Attempt {
        let mut index = match self.subscripts[..] {
            [] => 0,
            [linear] => linear.into(),
            _ => element_n(dimensions, &self.subscripts).0.map_err(|_| {
                self.complain(&format!("{} does not have that many dimensions", self.name.as_str()))
            })?,
        };
        while let Some(datum) = self.take_value(units)? {
            let word = datum.word(T::KIND).map_err(|complaint| self.complain(complaint))?;
            variable.store(index, word.into()).map_err(|_| {
                let name = self.name.as_str();
                self.complain(&format!("that would be {name}({index}), which lies outside {name}"))
            })?;
            index = index.wrapping_add(1);
        }
        Ok(())
    }

    /// The next item, if it is a value.
    fn take_value(&mut self, units: &mut Units<'_>) -> Attempt<Option<Datum>> {
        match self.take(units)? {
            Item::Value(datum) => Ok(Some(datum)),
            item => {
                self.tokens.push_front(Token { item, columns: self.columns.clone() });
                Ok(None)
            }
        }
    }

    fn take(&mut self, units: &mut Units<'_>) -> Attempt<Item> {
        loop {
            if let Some(token) = self.tokens.pop_front() {
                self.columns = token.columns;
                return Ok(token.item);
            }
            let card = units.read(Source::Cards)?;
            if self.prints_cards {
                units.echo(&card)?;
            }
            self.tokens = scan::tokens(&card.text);
            self.card = Some(card);
        }
    }

    fn complain(&self, complaint: &str) -> Trouble {
        let Some(card) = &self.card else { return Trouble::Illegal(complaint.into()) };
        let text = String::from_utf8_lossy(card.punched(self.columns.clone()));
        let first = self.columns.start + 1 + text.len() - text.trim_start().len();
        let (text, place) = (text.trim(), &card.place);
        let last = first + text.len().saturating_sub(1);
        Trouble::Illegal(format!(
            "{place} has \"{text}\" in columns {first}-{last}, but {complaint}"
        ))
    }
}

impl Units<'_> {
    /// Prints a card as it stands, so its first column must not pass for carriage control.
    fn echo(&mut self, card: &BcdCard) -> Attempt {
        match self.dialect() {
            Dialect::Ctss => self.write(Destination::Printer, &card.text),
            Dialect::Illinois => self.write(Destination::Printer, &[b" ", &card.text[..]].concat()),
        }
    }
}
