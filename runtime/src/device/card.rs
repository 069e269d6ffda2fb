//! A line of data as a punched card.

use std::fmt;
use std::sync::Arc;

use crate::flow::{Result, Stop};
use crate::text::{Line, capital, expand_tabs};

const TAB_STOP: usize = 8;

/// A line of data in capitals, with tabs expanded, Ø read as O and no trailing blanks.
///
/// It displays as its place, such as `card 3 of the input`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Card {
    number: u64,
    source: Arc<str>,
    columns: Vec<char>,
}

impl Card {
    /// The card that `line` of the document called `source` stands for.
    pub fn new(line: &Line, source: Arc<str>) -> Card {
        let text = expand_tabs(line.text.trim_end_matches([' ', '\t']), TAB_STOP);
        let columns = text.chars().map(capital).collect();
        Card { number: line.number, source, columns }
    }

    /// The characters, from column 1.
    pub fn columns(&self) -> &[char] {
        &self.columns
    }

    /// The columns in the character code `code` of `machine`. One that it lacks is a fault.
    pub fn encode<T>(&self, machine: &str, code: impl Fn(char) -> Option<T>) -> Result<Vec<T>> {
        let encode = |(&character, column): (&char, usize)| {
            code(character).ok_or_else(|| {
                Stop::fault(format!(
                    "{self} has {character:?} in column {column}, and the {machine} has no such \
                     character"
                ))
            })
        };
        self.columns.iter().zip(1..).map(encode).collect()
    }
}

impl fmt::Display for Card {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "card {} of {}", self.number, self.source)
    }
}
