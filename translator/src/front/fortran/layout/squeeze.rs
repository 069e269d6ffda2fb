//! Takes the blanks out of a statement, which needs a knowledge of where its Hollerith text is.

use relict_runtime::text::capital;

use super::line::STATEMENT_COLUMNS;
use super::{Card, QUOTED};
use crate::front::fortran::slip::{Fallible, slip, slip_with_help};
use crate::source::Span;

/// A statement whose cards are being read.
pub struct Squeezer {
    pub card: Card,
    state: State,
    /// Where the last Hollerith text began.
    opening: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Code,
    /// So many characters of an `nH` are still to come.
    Counted(usize),
    /// Within these quotes.
    Quoted(u8),
    /// Just after the closing quote, so that another would double it.
    Closed(u8),
}

impl Squeezer {
    pub fn new(card: Card) -> Squeezer {
        Squeezer { card, state: State::Code, opening: 0 }
    }

    /// Adds the statement field of a card, which begins in `column`.
    pub fn add(&mut self, line: u32, column: u32, field: &str) -> Fallible {
        self.card.lines = *self.card.lines.start()..=line;
        let mut characters = field.chars();
        let mut stranger = None;
        for column in (column..).take(STATEMENT_COLUMNS) {
            let is_text = matches!(self.state, State::Counted(_) | State::Quoted(_));
            let byte = match characters.next().map(capital) {
                None if is_text => b' ',
                None => break,
                Some('@') if !is_text => {
                    self.card.remarks.push(characters.as_str().trim().into());
                    break;
                }
                Some('\t') => b' ',
                Some(character @ ' '..='~') => character as u8,
                Some(character) => {
                    stranger.get_or_insert((column, character));
                    b' '
                }
            };
            self.take(byte, (line, column));
        }
        stranger.map_or(Ok(()), |(column, character)| {
            let span = Span { file: self.card.file, line, column, width: 1 };
            slip(span, format!("a card cannot hold the character {character:?}"))
        })
    }

    pub fn finish(self) -> Fallible<Card> {
        let span = self.card.span(self.opening, self.opening + 1);
        match self.state {
            State::Counted(_) => slip_with_help(
                span,
                "the statement ends within this Hollerith text",
                "the number before the H counts every character of the text, blanks too",
            ),
            State::Quoted(_) => slip(span, "this quote is not closed"),
            _ => Ok(self.card),
        }
    }

    fn take(&mut self, byte: u8, place: (u32, u32)) {
        let (kept, state) = match (self.state, byte) {
            (State::Counted(1), _) => (byte | QUOTED, State::Code),
            (State::Counted(left), _) => (byte | QUOTED, State::Counted(left - 1)),
            (State::Quoted(quote), _) if byte == quote => (byte, State::Closed(quote)),
            (State::Quoted(_), _) => (byte | QUOTED, self.state),
            (State::Closed(quote), _) if byte == quote => (byte, State::Quoted(quote)),
            (_, b' ') => return self.state = State::Code,
            (_, b'\'' | b'"') => {
                // Two texts with only blanks between them must not become one.
                if self.card.code.last() == Some(&byte) {
                    self.push(b',', place);
                }
                self.opening = self.card.code.len();
                (byte, State::Quoted(byte))
            }
            (_, b'H') if let Some(count) = self.count() => {
                self.opening = self.card.code.len();
                (byte, State::Counted(count))
            }
            _ => (byte, State::Code),
        };
        self.state = state;
        self.push(kept, place);
    }

    fn push(&mut self, byte: u8, place: (u32, u32)) {
        self.card.code.push(byte);
        self.card.places.push(place);
    }

    /// The number at the end of the code, if an H after it begins text.
    fn count(&self) -> Option<usize> {
        let code = &self.card.code[..];
        let (before, digits) = code.split_at(code.iter().rposition(|it| !it.is_ascii_digit())? + 1);
        let is_length = matches!(before, b"REAL*" | b"INTEGER*" | b"LOGICAL*" | b"COMPLEX*");
        let follows_operator = b"(),/=*+-.".contains(before.last()?) && !is_length;
        let counts = follows_operator
            || before.ends_with(b"PAUSE")
            || before.ends_with(b"STOP")
            || code.starts_with(b"FORMAT(");
        str::from_utf8(digits).ok()?.parse().ok().filter(|&count| counts && count > 0)
    }
}
