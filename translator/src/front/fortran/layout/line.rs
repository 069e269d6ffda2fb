//! The fields of one card: a label in columns 1 to 5, a mark of continuation in 6, and a statement
//! in 7 to 72.

use crate::front::fortran::ast::Mark;

pub const STATEMENT_COLUMNS: usize = 66;

/// A card that is not a comment.
#[derive(Debug)]
pub struct Fields<'a> {
    pub mark: Mark,
    pub label: &'a str,
    pub continues: bool,
    pub statement: &'a str,
    /// Where the statement begins in the line.
    pub column: u32,
    /// What follows column 72.
    beyond: &'a str,
}

impl<'a> Fields<'a> {
    /// The fields of a line, or else its comment, if it is not blank.
    pub fn of(line: &'a str) -> Result<Fields<'a>, Option<&'a str>> {
        let used = split(line, 6 + STATEMENT_COLUMNS).0;
        if let Some(remark) = line.strip_prefix(['C', 'c', '*']) {
            // A comment that was typed without regard to cards may run on.
            let is_numbered = line.trim_end().len() <= 80
                && !line[used.len()..].trim().contains(' ')
                && line.trim_end().ends_with(|last: char| last.is_ascii_digit());
            let remark = if is_numbered { &used[1..] } else { remark };
            let indent = remark.bytes().take(5).take_while(|&byte| byte == b' ').count();
            return Err(Some(remark[indent..].trim_end()));
        }
        if used.trim().is_empty() {
            return Err(None);
        }
        let mark = match line.as_bytes()[0].to_ascii_uppercase() {
            b'B' => Mark::Boolean,
            b'D' => Mark::Double,
            b'I' => Mark::Complex,
            b'F' => Mark::Functions,
            _ => Mark::None,
        };
        let (label, continues, rest) = match split(line, 6).0.find('\t') {
            // After a tab, a digit marks a continuation.
            Some(tab) => {
                let rest = &line[tab + 1..];
                let continued = rest.strip_prefix(|it| ('1'..='9').contains(&it));
                (&line[..tab], continued.is_some(), continued.unwrap_or(rest))
            }
            None => {
                let (label, rest) = split(line, 5);
                let (sixth, rest) = split(rest, 1);
                (label, !matches!(sixth, "" | " " | "0"), rest)
            }
        };
        let column = line[..line.len() - rest.len()].chars().count() as u32 + 1;
        let (statement, beyond) = split(rest, STATEMENT_COLUMNS);
        let label = &label[usize::from(mark != Mark::None)..];
        Ok(Fields { mark, label, continues, statement, column, beyond })
    }

    /// Whether what follows column 72 looks like more of the statement, and not like a card's number.
    pub fn seems_cut(&self) -> bool {
        let runs_on = !self.statement.ends_with(' ') && self.beyond.trim_end().len() > 8;
        (runs_on || self.beyond.contains(['(', ')', ',', '=', '+', '*', '\'']))
            && !self.statement.contains('@')
    }
}

/// The first `columns` characters, and the rest.
pub fn split(text: &str, columns: usize) -> (&str, &str) {
    match text.get(..columns) {
        Some(first) if first.is_ascii() => text.split_at(columns),
        _ => text.split_at(text.char_indices().nth(columns).map_or(text.len(), |(at, _)| at)),
    }
}
