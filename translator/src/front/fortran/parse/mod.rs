//! Parses statements, and sorts them into program units.

mod assemble;
mod declaration;
mod expression;
mod statement;
mod transmit;

use std::collections::HashMap;

pub use assemble::{Procedures, units};

use super::Version;
use super::ast::{Kind, Mark};
use super::layout::Card;
use super::slip::{Fallible, slip, too_new};
use super::token::Cursor;
use crate::limits::EXPRESSION_DEPTH;

/// The values that PARAMETER statements have given so far.
type Parameters = HashMap<String, i64>;

/// Whether a card is a statement of either version.
pub fn is_statement(card: &Card) -> bool {
    let parses = |version| Parser::new(card, version, &mut Parameters::new()).whole().is_ok();
    parses(Version::Five) || parses(Version::Two)
}

/// Parses one statement.
struct Parser<'a> {
    card: &'a Card,
    at: Cursor<'a>,
    version: Version,
    parameters: &'a mut Parameters,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(card: &'a Card, version: Version, parameters: &'a mut Parameters) -> Parser<'a> {
        Parser { card, at: Cursor::new(card), version, parameters, depth: 0 }
    }

    fn whole(&mut self) -> Fallible<Kind> {
        self.check_brackets()?;
        let kind = match self.card.mark {
            Mark::Functions => Kind::External(self.list(|this| this.at.name())?),
            _ => self.statement()?,
        };
        self.finish().map(|()| kind)
    }

    fn finish(&self) -> Fallible {
        if self.at.is_at_end() { Ok(()) } else { self.at.expected("the end of the statement") }
    }

    fn check_brackets(&self) -> Fallible {
        let mut open = Vec::new();
        let span = |position| self.card.span(position, position + 1);
        let is_format = self.at.sees("FORMAT(");
        let hint = if is_format { "; an H field may have the wrong count" } else { "" };
        for (position, &byte) in self.card.code.iter().enumerate() {
            match byte {
                b'(' => open.push(position),
                b')' if open.pop().is_none() => {
                    return slip(span(position), format!("this parenthesis closes nothing{hint}"));
                }
                _ => {}
            }
        }
        let unclosed = |&at| slip(span(at), format!("this parenthesis is not closed{hint}"));
        open.first().map_or(Ok(()), unclosed)
    }

    /// One or more, with commas between them.
    fn list<T>(&mut self, mut one: impl FnMut(&mut Self) -> Fallible<T>) -> Fallible<Vec<T>> {
        let mut all = vec![one(self)?];
        while self.at.take(",") {
            all.push(one(self)?);
        }
        Ok(all)
    }

    fn bracketed<T>(&mut self, inner: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        self.at.expect("(")?;
        let parsed = self.nested(inner)?;
        self.at.expect(")").map(|()| parsed)
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        if self.depth == EXPRESSION_DEPTH {
            let message = format!("an expression may be at most {EXPRESSION_DEPTH} deep");
            return slip(self.at.since(self.at.position), message);
        }
        self.depth += 1;
        let parsed = inner(self);
        self.depth -= 1;
        parsed
    }

    /// Rejects in FORTRAN II the construct that has been read from `start` on.
    fn only_five(&self, start: usize, construct: &str) -> Fallible {
        if self.version == Version::Two { too_new(self.at.since(start), construct) } else { Ok(()) }
    }
}
