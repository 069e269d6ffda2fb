//! From the lines of a file to statements without their blanks.
//!
//! [`fit()`] finds the columns, [`deck`] takes out the control cards and the data, [`line`] finds the fields of one card, and
//! [`squeeze`] joins the cards of a statement.

mod deck;
mod fit;
mod line;
mod squeeze;

use std::ops::RangeInclusive;

pub use deck::{Deck, Monitor};
pub use fit::{fit, sense};
pub use line::{Fields, STATEMENT_COLUMNS};

use super::Version;
use super::ast::{Label, Mark};
use super::slip::{Fallible, reported, slip, slip_with_help};
use crate::diagnostic::Findings;
use crate::front::bell::Line;
use crate::source::Span;
use squeeze::Squeezer;

/// Is added to each character of Hollerith text, so that it is never taken for punctuation.
pub const QUOTED: u8 = 0x80;

/// One statement, from its first card and any continuations.
#[derive(Debug, Clone)]
pub struct Card {
    pub remarks: Vec<String>,
    pub label: Option<Label>,
    pub mark: Mark,
    /// Its characters in capitals. The only blanks are those of Hollerith text.
    pub code: Vec<u8>,
    /// The line and the column of each.
    places: Vec<(u32, u32)>,
    file: u32,
    pub lines: RangeInclusive<u32>,
}

impl Card {
    /// Where the characters from `start` up to `end` are, as far as they are on one line.
    pub fn span(&self, start: usize, end: usize) -> Span {
        let after = self.places.last().map_or((*self.lines.start(), 1), |&(l, c)| (l, c + 1));
        let (line, column) = self.places.get(start).copied().unwrap_or(after);
        let within = self.places.get(start..end).unwrap_or_default();
        let last = within[..within.partition_point(|place| place.0 == line)].last();
        Span { file: self.file, line, column, width: last.map_or(1, |last| last.1 + 1 - column) }
    }

    /// The characters from `start` on, with one blank wherever a card has any between them.
    pub fn spelt(&self, start: usize) -> String {
        let mut text = String::new();
        let mut next = None;
        for (&byte, &(line, column)) in self.code.iter().zip(&self.places).skip(start) {
            text.extend(
                next.is_some_and(|(own, next)| own == line && next < column).then_some(' '),
            );
            text.push(char::from(byte & !QUOTED));
            next = Some((line, column + 1));
        }
        text
    }

    pub fn whole(&self) -> Span {
        self.span(0, self.code.len())
    }
}

/// The statements on some lines of a file.
pub fn cards(lines: &[Line], file: u32, version: Version, findings: &mut Findings) -> Vec<Card> {
    let (cards, remarks) = (Vec::new(), Vec::new());
    let mut reader = Reader { file, version, findings, cards, open: None, remarks };
    for &(number, text) in lines {
        let taken = reader.take(number, text);
        reported(taken, reader.findings);
    }
    reader.close();
    reader.cards
}

struct Reader<'a> {
    file: u32,
    version: Version,
    findings: &'a mut Findings,
    cards: Vec<Card>,
    open: Option<Squeezer>,
    /// Those that wait for the next statement.
    remarks: Vec<String>,
}

impl Reader<'_> {
    fn span(&self, line: u32, column: u32, width: u32) -> Span {
        Span { file: self.file, line, column, width }
    }

    fn take(&mut self, line: u32, text: &str) -> Fallible {
        let fields = match Fields::of(text) {
            Err(remark) => {
                self.remarks.extend(remark.map(|remark| remark.replace('\t', " ")));
                return Ok(());
            }
            Ok(fields) => fields,
        };
        if fields.seems_cut() {
            let span = self.span(line, fields.column + STATEMENT_COLUMNS as u32, 8);
            self.findings
                .warning(span, "what follows column 72 is not part of the statement")
                .help("go on with a continuation card, which has a mark in column 6");
        }
        let label = self.label(line, &fields);
        if !fields.continues {
            self.close();
            self.open = Some(Squeezer::new(Card {
                remarks: Vec::new(),
                label: label.as_ref().ok().copied().flatten(),
                mark: fields.mark,
                code: Vec::with_capacity(fields.statement.len()),
                places: Vec::with_capacity(fields.statement.len()),
                file: self.file,
                lines: line..=line,
            }));
        }
        let label = label.inspect_err(|_| self.open = None)?;
        let sixth = self.span(line, 6, 1);
        let Some(open) = &mut self.open else {
            return slip(sixth, "column 6 marks a continuation, but no statement comes before it");
        };
        if fields.continues && label.is_some() {
            let help = "a label ends by column 5, and a statement begins in column 7";
            return slip_with_help(
                sixth,
                "column 6 marks a continuation, which has no label",
                help,
            );
        }
        open.card.remarks.append(&mut self.remarks);
        open.add(line, fields.column, fields.statement)
    }

    fn label(&self, line: u32, fields: &Fields) -> Fallible<Option<Label>> {
        let span = self.span(line, 1, 5);
        let first = 1 + u32::from(fields.mark != Mark::None);
        let mut digits = fields.label.chars().filter(|&it| it != ' ').peekable();
        let is_marked_wrongly = fields.mark != Mark::None && self.version == Version::Five;
        if digits.peek().is_none() && !is_marked_wrongly {
            return Ok(None);
        }
        match digits.try_fold(0, |number, digit| Some(number * 10 + digit.to_digit(10)?)) {
            Some(_) if is_marked_wrongly => slip_with_help(
                self.span(line, 1, 1),
                "FORTRAN V has no cards with a letter other than C in column 1",
                "if the program is in FORTRAN II, give --lang fortran2 or use relict lift",
            ),
            Some(number) => Ok((number > 0).then_some(Label { number, span })),
            None => slip_with_help(
                self.span(
                    line,
                    first
                        + fields
                            .label
                            .chars()
                            .take_while(|it| matches!(it, ' ' | '0'..='9'))
                            .count() as u32,
                    1,
                ),
                "columns 1 to 5 may hold only a label",
                "a statement begins in column 7 or after a tab, and a comment has C in column 1",
            ),
        }
    }

    fn close(&mut self) {
        let Some(open) = self.open.take() else { return };
        let Some(mut card) = reported(open.finish(), self.findings) else { return };
        match card.label {
            _ if !card.code.is_empty() => self.cards.push(card),
            Some(label) => _ = self.findings.error(label.span, "this label has no statement"),
            None => _ = self.remarks.splice(0..0, card.remarks.drain(..)),
        }
    }
}
