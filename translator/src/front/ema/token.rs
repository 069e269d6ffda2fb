//! The characters of one line that mean something.
//!
//! Blanks and case mean nothing (1.1.7), and letters that stand together are a product, so EMA has
//! no words that could be found ahead of the grammar. The printed symbols become those of cards.

use relict_runtime::text::capital;

use crate::front::spelling;
use crate::source::Span;

/// A compilation fault, with its number in 4.7.3.
#[derive(Debug)]
pub struct Fault {
    pub number: u32,
    pub span: Span,
    pub message: String,
}

pub type Parsed<T> = Result<T, Fault>;

#[derive(Debug)]
pub struct Cursor {
    text: String,
    /// The column of each byte of the text, and then of its end.
    columns: Vec<u32>,
    line: Span,
    pub at: usize,
}

fn punched(character: char) -> impl Iterator<Item = char> {
    let (first, second) = match character {
        'φ' | 'ϕ' | 'Φ' | 'ψ' | 'Ψ' => ('%', None),
        'π' | 'Π' => ('£', None),
        '≠' => ('#', None),
        '≈' => ('=', None),
        '′' => ('\'', None),
        '→' => ('-', Some('>')),
        '≥' => ('>', Some('=')),
        '≤' => ('<', Some('=')),
        other => (capital(other), None),
    };
    [first].into_iter().chain(second).filter(|character| !character.is_whitespace())
}

pub fn squeezed(code: &str) -> String {
    code.chars().flat_map(punched).collect()
}

/// A question about the word of `table` that `written` is one slip away from, or else nothing.
pub fn guess<T>(written: &str, table: &[(&str, T)]) -> String {
    let words: Vec<String> = table.iter().map(|row| squeezed(row.0)).collect();
    let nearest = spelling::nearest(written, words.iter().map(String::as_str));
    let row = table.iter().find(|row| Some(&*squeezed(row.0)) == nearest);
    row.map_or(String::new(), |row| format!("; is {} meant?", row.0))
}

impl Cursor {
    /// A cursor at the start of `code`, which begins where `line` does.
    pub fn new(code: &str, line: Span) -> Cursor {
        let mut columns = Vec::new();
        for (column, character) in (line.column..).zip(code.chars()) {
            columns
                .extend(std::iter::repeat_n(column, punched(character).map(char::len_utf8).sum()));
        }
        columns.push(columns.last().map_or(line.column, |last| last + 1));
        Cursor { text: squeezed(code), columns, line, at: 0 }
    }

    pub fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn is_done(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        let found = self.rest().starts_with(wanted);
        self.at += if found { wanted.len() } else { 0 };
        found
    }

    /// Drops the last character of the line if it is `wanted`.
    pub fn eat_last(&mut self, wanted: char) -> bool {
        self.rest().ends_with(wanted) && self.text.pop().is_some()
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &str {
        let start = self.at;
        self.at += self.rest().find(|character| !wanted(character)).unwrap_or(self.rest().len());
        &self.text[start..self.at]
    }

    pub fn skip_rest(&mut self) {
        self.at = self.text.len();
    }

    /// Takes the longest of the words in `table` that comes next. Their blanks are for the reader.
    pub fn word<'t, T>(&mut self, table: &'t [(&'static str, T)]) -> Option<&'t (&'static str, T)> {
        let rows = table.iter().map(|row| (squeezed(row.0), row));
        let found = rows.filter(|(word, _)| self.rest().starts_with(word));
        let (word, row) = found.max_by_key(|(word, _)| word.len())?;
        self.at += word.len();
        Some(row)
    }

    /// An unsigned integer. One too long to hold counts as very large.
    pub fn integer(&mut self) -> Option<i64> {
        let digits = self.take_while(|character| character.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse::<u32>().unwrap_or(u32::MAX).into())
    }

    pub fn signed_integer(&mut self) -> Option<i64> {
        let sign = if !self.eat("+") && self.eat("-") { -1 } else { 1 };
        self.integer().map(|size| sign * size)
    }

    /// Takes an opening bracket, and gives the one that must close it.
    pub fn open(&mut self) -> Option<&'static str> {
        [("(", ")"), ("[", "]")]
            .into_iter()
            .find(|(open, _)| self.eat(open))
            .map(|(_, close)| close)
    }

    pub fn expect(&mut self, wanted: &str, number: u32) -> Parsed<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(number, &format!("`{wanted}`"))) }
    }

    pub fn expected(&self, number: u32, what: &str) -> Fault {
        let found = self.peek().map_or("the line ends".into(), |next| format!("`{next}` comes"));
        self.fault(number, self.at, format!("{found} where {what} should"))
    }

    /// A fault in what has been taken since `start`, or else in the next character.
    pub fn fault(&self, number: u32, start: usize, message: impl Into<String>) -> Fault {
        Fault { number, span: self.since(start), message: message.into() }
    }

    pub fn since(&self, start: usize) -> Span {
        let (column, last) =
            (self.columns[start], self.columns[self.at.saturating_sub(1).max(start)]);
        Span { column, width: last + 1 - column, ..self.line }
    }

    pub fn text_since(&self, start: usize) -> &str {
        &self.text[start..self.at]
    }
}
