//! Reads the pieces of a statement. There are no blanks and no reserved words, so the parser says
//! what it expects next.

use super::ast::{ExprKind, Label, Name};
use super::layout::{Card, QUOTED};
use super::slip::{Fallible, slip};
use crate::ir::Relation;
use crate::source::Span;

pub const RELATIONS: [(&str, Relation); 6] = [
    (".LT.", Relation::Less),
    (".LE.", Relation::LessOrEqual),
    (".EQ.", Relation::Equal),
    (".NE.", Relation::NotEqual),
    (".GT.", Relation::Greater),
    (".GE.", Relation::GreaterOrEqual),
];

/// A place in a statement.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    card: &'a Card,
    pub position: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(card: &'a Card) -> Cursor<'a> {
        Cursor { card, position: 0 }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.card.code[self.position..]
    }

    pub fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn sees(&self, text: &str) -> bool {
        self.rest().starts_with(text.as_bytes())
    }

    pub fn sees_digit(&self) -> bool {
        self.rest().first().is_some_and(u8::is_ascii_digit)
    }

    pub fn sees_letter(&self) -> bool {
        self.rest().first().is_some_and(u8::is_ascii_alphabetic)
    }

    pub fn sees_number(&self) -> bool {
        matches!(self.rest(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..])
    }

    pub fn take(&mut self, text: &str) -> bool {
        let is_there = self.sees(text);
        self.position += if is_there { text.len() } else { 0 };
        is_there
    }

    pub fn expect(&mut self, text: &str) -> Fallible {
        if self.take(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    pub fn expected<T>(&self, what: &str) -> Fallible<T> {
        let span = self.card.span(self.position, self.position + 1);
        match self.rest().first() {
            Some(&byte) => {
                slip(span, format!("{what} should come here, not `{}`", char::from(byte & !QUOTED)))
            }
            None => slip(span, format!("the statement ends where {what} should come")),
        }
    }

    /// Where the characters from `start` up to here are.
    pub fn since(&self, start: usize) -> Span {
        self.card.span(start, self.position)
    }

    /// All the rest, as it was written but for the blanks.
    pub fn take_rest(&mut self) -> String {
        self.take_while(|_| true)
    }

    fn take_while(&mut self, belongs: impl Fn(&u8) -> bool) -> String {
        let taken = self.rest().iter().take_while(|byte| belongs(byte));
        let text: String = taken.map(|&byte| char::from(byte & !QUOTED)).collect();
        self.position += text.len();
        text
    }

    pub fn digits(&mut self) -> String {
        self.take_while(u8::is_ascii_digit)
    }

    pub fn name(&mut self) -> Fallible<Name> {
        if !self.sees_letter() {
            return self.expected("a name");
        }
        let start = self.position;
        Ok(Name { text: self.take_while(u8::is_ascii_alphanumeric), span: self.since(start) })
    }

    pub fn label(&mut self) -> Fallible<Label> {
        if !self.sees_digit() {
            return self.expected("a label");
        }
        let start = self.position;
        match self.digits().parse() {
            Ok(number @ 1..=99_999) => Ok(Label { number, span: self.since(start) }),
            _ => slip(self.since(start), "a label is a number from 1 to 99999"),
        }
    }

    /// An unsigned number, or text with a count.
    pub fn number(&mut self) -> Fallible<ExprKind> {
        let start = self.position;
        let mut digits = self.digits();
        if matches!(self.rest(), [b'H', QUOTED..=u8::MAX, ..]) {
            self.position += 1;
            return Ok(ExprKind::Text(self.take_while(|&byte| byte >= QUOTED)));
        }
        let whole = digits.len();
        if !self.sees_operator() && self.take(".") {
            digits = format!("{digits}.{}", self.digits());
        }
        let is_double = self.sees("D");
        if let [b'E' | b'D', b'0'..=b'9', ..] | [b'E' | b'D', b'+' | b'-', b'0'..=b'9', ..] =
            self.rest()
        {
            self.position += 1;
            let sign = if self.take("-") { "-" } else { "" };
            self.take("+");
            digits = format!("{digits}E{sign}{}", self.digits());
            if is_double {
                return Ok(ExprKind::Double(digits.strip_suffix("E0").unwrap_or(&digits).into()));
            }
        }
        match digits.parse() {
            _ if digits.len() > whole => Ok(ExprKind::Real(digits)),
            Ok(value) => Ok(ExprKind::Integer(value)),
            Err(_) => slip(self.since(start), format!("{digits} is too large for an integer")),
        }
    }

    /// Text in quotes, if that comes next.
    pub fn quoted(&mut self) -> Option<String> {
        let quote = ["'", "\""].into_iter().find(|quote| self.sees(quote))?;
        let mut pieces = Vec::new();
        while self.take(quote) {
            pieces.push(self.take_while(|&byte| byte >= QUOTED));
            self.take(quote);
        }
        Some(pieces.join(quote))
    }

    /// Whether the next point begins a word such as `.EQ.`.
    fn sees_operator(&self) -> bool {
        matches!(self.rest(), [b'.', b'A'..=b'Z', b'A'..=b'Z', ..])
    }

    /// The place after the parenthesis that closes the one here.
    pub fn after_brackets(&self) -> Option<Cursor<'a>> {
        let inside = Cursor { position: self.position + usize::from(self.sees("(")), ..*self };
        inside.after(b')').filter(|_| self.sees("("))
    }

    /// The place after the next `wanted` that is not within further parentheses.
    pub fn after(&self, wanted: u8) -> Option<Cursor<'a>> {
        let mut depth = 0_usize;
        for (position, &byte) in (self.position + 1..).zip(self.rest()) {
            match byte {
                _ if byte == wanted && depth == 0 => return Some(Cursor { position, ..*self }),
                b'(' => depth += 1,
                b')' => depth = depth.checked_sub(1)?,
                _ => {}
            }
        }
        None
    }
}
