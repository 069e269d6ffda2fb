//! Format specifications, apart from any language's conversion of fields.
//!
//! [`Format::parse`] turns the text into a flat list of terms. A [`Walk`] goes through them,
//! dealing with counts, groups and the return to the last group, and gives one [`Step`] at a time.
//! What a field's letter means, and where records go, is for the language's library to say.

mod parse;
mod walk;

use std::fmt;
use std::ops::Range;

pub(crate) use walk::{Step, Walk};

/// The greatest count or width: the 7090 held them in 15 bits.
const GREATEST_COUNT: i64 = 32_767;

/// The letters that a language's formats may use.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Syntax {
    /// Those of fields that take an item of the list.
    pub(crate) fields: &'static [u8],
    /// Those that may stand before a field's letter.
    pub(crate) modifiers: &'static [u8],
    /// The format ends with its parenthesis, quotes enclose text, and `nP` is a term of its own.
    pub(crate) is_fortran: bool,
}

/// A parsed format. A slip in it is a fault only if it is reached, as it was on the machines.
#[derive(Debug, Clone, Default)]
pub(crate) struct Format {
    /// The characters that were read.
    pub(crate) text: Vec<u8>,
    /// The last is [`Term::End`] or [`Term::Bad`].
    terms: Vec<(Number, Term)>,
    /// The term at which a list that outlasts the format goes on.
    restart: usize,
    /// The whole format stands in parentheses, as in FORTRAN.
    pub(crate) is_bracketed: bool,
}

/// A count, width or scale as it is written.
#[derive(Debug, Clone, PartialEq, Eq)]
enum Number {
    Fixed(i64),
    /// The present value of a named variable.
    Variable(Box<str>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum Term {
    Field(Field<Number, Option<Number>>),
    Text(Range<usize>),
    Skip(Number),
    Column(Number),
    NextRecord,
    Scale(i64),
    /// The start of a group, with the place of the term after its end.
    Open(usize),
    Close,
    End,
    Bad(String),
}

/// A field that takes an item of the list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Field<N = usize, Scale = i64> {
    pub(crate) letter: u8,
    pub(crate) modifiers: Letters,
    pub(crate) width: N,
    /// 0 if none are written.
    pub(crate) decimals: N,
    /// The power of ten that `nP` gives.
    pub(crate) scale: Scale,
}

impl Field {
    /// A field without modifiers or a scale.
    pub(crate) const fn new(letter: u8, width: usize, decimals: usize) -> Field {
        Field { letter, modifiers: Letters(0), width, decimals, scale: 0 }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", char::from(self.letter), self.width)?;
        if self.decimals > 0 { write!(formatter, ".{}", self.decimals) } else { Ok(()) }
    }
}

/// A set of capital letters.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Letters(u32);

impl Letters {
    pub(crate) fn has(self, letter: u8) -> bool {
        self.0 & Letters::bit(letter) != 0
    }

    fn add(&mut self, letter: u8) {
        self.0 |= Letters::bit(letter);
    }

    fn bit(letter: u8) -> u32 {
        1 << (letter % 32)
    }
}

impl Format {
    /// The sentence about the format's first slip, if it has one.
    pub(crate) fn slip(&self) -> Option<String> {
        match self.terms.last() {
            Some((_, Term::Bad(complaint))) => Some(self.complain(complaint)),
            _ => None,
        }
    }

    /// Whether there is nothing between its parentheses.
    pub(crate) fn is_empty(&self) -> bool {
        matches!(self.terms[..], [_, (_, Term::End)]) && self.is_bracketed
    }

    /// A sentence about this format, which ends with `complaint`.
    pub(crate) fn complain(&self, complaint: &str) -> String {
        const SHOWN: usize = 100;
        let text = String::from_utf8_lossy(&self.text[..self.text.len().min(SHOWN)]);
        let more = if self.text.len() > SHOWN { "..." } else { "" };
        format!("the format \"{}{more}\" {complaint}", text.trim())
    }
}
