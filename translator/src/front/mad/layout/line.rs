//! One line, in the columns of a card.

use std::ops::Range;

use relict_runtime::machine::ibm7090::bcd;
use relict_runtime::text::capital;

use super::geometry::{Geometry, MARK};
use super::{Char, FIELD_WIDTH, Setting};
use crate::front::mad::keyword;
use crate::source::Span;

const TAB_STOP: usize = 8;

/// What a line is.
#[derive(Debug, Clone, Copy)]
pub enum Role {
    Remark {
        mark: usize,
    },
    Continuation {
        mark: usize,
    },
    /// Whatever comes before `start` is the label.
    Statement {
        start: usize,
    },
}

/// A line with its tabs expanded and without trailing blanks.
#[derive(Debug, Clone)]
pub struct Line {
    file: u32,
    pub number: u32,
    /// Each character as it was written, with its position in the source's line.
    cells: Vec<(char, u32)>,
}

impl Line {
    pub fn new(file: u32, number: u32, text: &str) -> Line {
        let mut cells = Vec::with_capacity(text.len());
        let mut characters = text.trim_end().chars().zip(1..).peekable();
        while let Some((character, position)) = characters.next() {
            if character != '\t' {
                cells.push((character, position));
                continue;
            }
            // On CTSS a tab led to column 12, and a colon or a backspace stepped back to the mark.
            let stop = if cells.len() > MARK {
                (cells.len() + 1).next_multiple_of(TAB_STOP)
            } else {
                let back = characters.next_if(|(next, _)| matches!(next, ':' | '\u{8}')).is_some();
                if back || characters.peek().is_some_and(|(next, _)| next.is_ascii_digit()) {
                    MARK
                } else {
                    MARK + 1
                }
            };
            cells.resize(stop, (' ', position));
        }
        Line { file, number, cells }
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn is_blank(&self) -> bool {
        self.first_from(0).is_none()
    }

    pub fn is_blank_at(&self, column: usize) -> bool {
        self.at(column) == ' '
    }

    /// The first column from `column` on that is not blank.
    pub fn first_from(&self, column: usize) -> Option<usize> {
        (column..self.len()).find(|&column| !self.is_blank_at(column))
    }

    pub fn indentation(&self) -> usize {
        self.first_from(0).unwrap_or(0)
    }

    /// The number of characters before the first that is not blank, counting a tab as one.
    pub fn indentation_in_source(&self) -> usize {
        self.span(self.indentation()).column as usize - 1
    }

    pub fn truncate(&mut self, column: usize) {
        self.cells.truncate(column);
        while self.cells.pop_if(|cell| cell.0 == ' ').is_some() {}
    }

    pub fn span(&self, column: usize) -> Span {
        let column = self.cells.get(column).map_or(1, |cell| cell.1);
        Span { file: self.file, line: self.number, column, width: 1 }
    }

    pub fn chars(&self, columns: Range<usize>) -> Vec<Char> {
        columns.map(|column| Char { value: self.at(column), span: self.span(column) }).collect()
    }

    /// The first character that could not have been punched.
    pub fn first_lacking(&self) -> Option<Char> {
        let column = (0..self.len()).find(|&column| bcd::encode(self.at(column)).is_none())?;
        self.chars(column..column + 1).pop()
    }

    /// All that is not blank from `column` on.
    pub fn letters(&self, column: usize) -> impl Iterator<Item = char> + Clone {
        (column..self.len()).map(|column| self.at(column)).filter(|&letter| letter != ' ')
    }

    /// Its runs of letters and digits.
    pub fn words(&self) -> impl Iterator<Item = String> {
        let runs = self.cells.split(|cell| !capital(cell.0).is_ascii_alphanumeric());
        runs.filter(|run| !run.is_empty())
            .map(|run| run.iter().map(|cell| capital(cell.0)).collect())
    }

    /// The names that its statement uses as labels.
    pub fn targets(&self) -> Vec<String> {
        let letters: String = self.letters(0).collect();
        let after = ["TRANSFERTO", "T'O", "THROUGH", "T'H"]
            .iter()
            .flat_map(|words| letters.split(words).skip(1));
        after.map(|rest| rest.chars().take_while(char::is_ascii_alphanumeric).collect()).collect()
    }

    pub fn remark(&self, mark: usize) -> String {
        let start = mark + 1 + usize::from(self.is_blank_at(mark + 1));
        self.cells.iter().skip(start).map(|cell| cell.0).collect()
    }

    /// The word on a card that is meant for the operating system.
    pub fn control_word(&self, setting: Setting) -> Option<String> {
        let first = self.indentation();
        if !matches!(self.at(first), '$' | '*') {
            return None;
        }
        let field = (first + 1..self.len().min(first + FIELD_WIDTH)).map(|column| self.at(column));
        let word: String =
            field.filter(|&letter| letter != ' ').take_while(char::is_ascii_alphabetic).collect();
        let indented =
            word == "DATA" && self.at(first) == '$' && !self.letters(first + 1).any(|c| c == '$');
        (first == 0 || indented || (setting == Setting::Inline && self.at(first) == '*'))
            .then_some(word)
    }

    /// Whether what lies from `column` on is set apart from the statement, or is a number.
    pub fn ends_in_identification(&self, column: usize) -> bool {
        let is_name = self.letters(column).all(|letter| letter.is_ascii_alphanumeric());
        let fills_field = self.len() == column + 8 && self.at(column + 7).is_ascii_digit();
        is_name && (fills_field || (self.is_blank_at(column - 1) && self.is_blank_at(column - 2)))
    }

    /// Where a last word starts that lies apart, from `least` on, and ends in a digit.
    pub fn sequence_number(&self, least: usize) -> Option<usize> {
        let start = (0..self.len()).rfind(|&column| self.is_blank_at(column))? + 1;
        (start >= least && self.is_blank_at(start - 2) && self.at(self.len() - 1).is_ascii_digit())
            .then_some(start)
    }

    /// The column of a statement that begins with one of MAD's own words.
    pub fn keyword_column(&self) -> Option<usize> {
        let first = self.indentation();
        // A statement that begins with an R may really be a remark.
        let starts = |column: &usize| {
            self.at(*column) != 'R' && keyword::begins_statement(self.letters(*column))
        };
        if self.plain_mark().is_some() || self.at(first) == 'R' || self.has_mark_at(MARK) {
            return None;
        }
        self.after_label(first)
            .filter(starts)
            .or(Some(first).filter(starts).filter(|_| self.fits_words(first)))
    }

    /// The column of a first character that can only be a mark.
    pub fn plain_mark(&self) -> Option<usize> {
        let first = self.indentation();
        let remark = self.at(first) == 'R'
            && !self.at(first + 1).is_alphanumeric()
            && !self.is_statement(first);
        (remark || self.at(first).is_ascii_digit()).then_some(first)
    }

    pub fn role(&self, geometry: &Geometry) -> Role {
        let first = self.indentation();
        let marked = |mark| {
            if self.at(mark) == 'R' { Role::Remark { mark } } else { Role::Continuation { mark } }
        };
        let label = self.after_label(first).filter(|_| !self.fits_words(first));
        let known_label =
            label.filter(|_| self.words().next().is_some_and(|word| geometry.occurs_again(&word)));
        match geometry.mark {
            Some(mark) if self.has_mark_at(mark) => return marked(mark),
            Some(mark) if first < mark && self.is_blank_at(mark) => {
                let label_alone = self.at(first) != 'R'
                    || self.at(first + 1) != ' '
                    || self.first_from(first + 1) > Some(mark);
                if label_alone && !self.at(first).is_ascii_digit() {
                    return Role::Statement { start: mark.min(self.len()) };
                }
            }
            _ => {}
        }
        let outdented = first < geometry.statements;
        let joined_remark = outdented
            && self.at(first) == 'R'
            && !self.is_statement(first)
            && known_label.is_none();
        if self.plain_mark().is_some()
            || (joined_remark && (label.is_none() || first + 1 == geometry.statements))
        {
            return marked(first);
        }
        // Blanks mean nothing within a statement, so a name among the statements needs more proof.
        let proven = |&start: &usize| {
            let word = self.words().next().unwrap_or_default();
            keyword::length(self.letters(first)).is_none_or(|length| length <= word.len())
                && (geometry.is_target(&word) || keyword::begins_statement(self.letters(start)))
        };
        let label = if outdented || geometry.mark.is_none() { label } else { label.filter(proven) };
        Role::Statement { start: label.unwrap_or(first) }
    }

    fn has_mark_at(&self, column: usize) -> bool {
        (self.at(column) == 'R' || self.at(column).is_ascii_digit()) && self.is_blank_at(column - 1)
    }

    /// Whether the words from `column` on begin with a keyword that starts and ends with them.
    fn fits_words(&self, column: usize) -> bool {
        let Some(length) = keyword::length(self.letters(column)) else { return false };
        let last = (column..self.len()).filter(|&column| !self.is_blank_at(column)).nth(length - 1);
        last.is_some_and(|last| !self.at(last + 1).is_ascii_alphanumeric())
            || self.after_label(column).is_none()
    }

    /// Whether the text from `column` on has the shape of a statement.
    fn is_statement(&self, column: usize) -> bool {
        let rest = self.first_from(self.after_designator(column)).unwrap_or(self.len());
        let next = self.letters(rest + 1).next();
        match self.at(rest) {
            '=' => next.is_some_and(|next| next != '='),
            '.' => next == Some('(') || (next.is_none() && rest > column + 1),
            _ => self.fits_words(column),
        }
    }

    /// If a name at `column` is followed by blanks and another name, the column of that.
    fn after_label(&self, column: usize) -> Option<usize> {
        let end = self.after_designator(column);
        let next =
            self.first_from(end).filter(|&next| next > end && self.at(next).is_ascii_alphabetic());
        next.filter(|_| self.at(column).is_ascii_alphabetic())
    }

    /// The column after a name and its subscript.
    fn after_designator(&self, column: usize) -> usize {
        let end =
            (column..).find(|&column| !self.at(column).is_ascii_alphanumeric()).unwrap_or(column);
        let Some(open) = self.first_from(end).filter(|&open| self.at(open) == '(') else {
            return end;
        };
        let mut depth = 0;
        let close = (open..self.len()).find(|&column| {
            depth += i32::from(self.at(column) == '(') - i32::from(self.at(column) == ')');
            depth == 0
        });
        close.map_or(end, |close| close + 1)
    }

    fn at(&self, column: usize) -> char {
        self.cells.get(column).map_or(' ', |cell| capital(cell.0))
    }
}
