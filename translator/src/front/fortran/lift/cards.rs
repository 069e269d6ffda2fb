//! Puts statements on cards.

use crate::front::bell::Line;
use crate::front::fortran::ast::Statement;
use crate::front::fortran::layout::{Fields, STATEMENT_COLUMNS};

/// The lines up to the end of a statement, with any `new` statements in place of its own cards.
pub fn replaced(lines: &[Line], statement: &Statement, new: Option<&Vec<String>>) -> String {
    let is_kept = |line: &&Line| new.is_none() || Fields::of(line.1).is_err();
    let mut text: String = lines.iter().filter(is_kept).flat_map(|line| [line.1, "\n"]).collect();
    let mut label = statement.label.map(|label| label.number);
    text.extend(new.into_iter().flatten().map(|new| punched(label.take(), new)));
    text
}

/// The cards of one statement, whose characters are ASCII.
pub fn punched(label: Option<u32>, mut statement: &str) -> String {
    // A short card would add blanks to any text that it ended in.
    let has_text = statement.contains(['\'', '"'])
        || statement.as_bytes().windows(2).any(|pair| pair[0].is_ascii_digit() && pair[1] == b'H');
    let mut start = format!("{:>5} ", label.map(|label| label.to_string()).unwrap_or_default());
    let mut cards = String::new();
    for mark in ('1'..='9').cycle() {
        let length = match statement.get(..STATEMENT_COLUMNS) {
            Some(full) if full.len() < statement.len() && !has_text => {
                full.rfind([' ', ',']).map_or(full.len(), |at| at + 1)
            }
            _ => statement.len().min(STATEMENT_COLUMNS),
        };
        cards.extend([&start, statement[..length].trim_end(), "\n"]);
        (start, statement) = (format!("     {mark}"), &statement[length..]);
        if statement.is_empty() {
            break;
        }
    }
    cards
}
