//! The line printer and its carriage.

use super::Outlet;
use crate::flow::{Result, Stop};

/// Assumed: the printed part of an 11-inch form at six lines to the inch.
const LINES_PER_PAGE: u64 = 60;
/// Text beyond this counts as another line, so that a limit stops a line that never ends.
const LONGEST_LINE: usize = 1000;

/// What the printer does with the first character of a line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Carriage {
    /// It moves the paper, and is not printed: blank for the next line, `0` for a blank line
    /// first, `1` for a form feed, `+` for a carriage return.
    Page,
    /// It is printed like the rest.
    Raw,
}

pub(crate) struct Printer {
    pub(crate) outlet: Outlet,
    most_lines: Option<u64>,
    lines: u64,
    lines_on_page: u64,
    /// The last line has no line feed yet, as the next may overprint it.
    open: bool,
    /// The length of a line that [`Printer::text`] has counted, but not ended.
    text_width: usize,
}

impl Printer {
    pub(crate) fn new(outlet: Outlet, most_lines: Option<u64>) -> Printer {
        Printer { outlet, most_lines, lines: 0, lines_on_page: 0, open: false, text_width: 0 }
    }

    pub(super) fn line(&mut self, line: &str) -> Result {
        self.end_line()?;
        self.count_line()?;
        self.text_width = 0;
        self.outlet.write_line(line)
    }

    pub(super) fn text(&mut self, text: &str) -> Result {
        self.end_line()?;
        for piece in text.split_inclusive('\n') {
            if !(1..LONGEST_LINE).contains(&self.text_width) {
                self.count_line()?;
                self.text_width = 0;
            }
            self.text_width = if piece.ends_with('\n') { 0 } else { self.text_width + piece.len() };
            self.outlet.write(piece)?;
        }
        Ok(())
    }

    /// Obeys the first character (MAD manual, 5.2.14.2) and prints the rest.
    pub(super) fn controlled_line(&mut self, record: &str) -> Result {
        let mut characters = record.chars();
        let control = characters.next().unwrap_or(' ');
        for _ in 0..self.blank_lines_before(control) {
            self.line("")?;
        }
        self.count_line()?;
        match control {
            '+' if self.open => {
                self.lines_on_page -= 1;
                self.outlet.write("\r")?;
            }
            '1' => {
                self.end_line()?;
                self.lines_on_page = 1;
                self.outlet.write("\x0c")?;
            }
            _ => self.end_line()?,
        }
        self.open = true;
        self.outlet.write(characters.as_str().trim_end_matches(' '))
    }

    /// Gives up the chance of overprinting the last line.
    pub(crate) fn end_line(&mut self) -> Result {
        if std::mem::take(&mut self.open) { self.outlet.write("\n") } else { Ok(()) }
    }

    fn blank_lines_before(&self, control: char) -> u64 {
        let to_next = |parts| {
            self.lines_on_page.next_multiple_of(LINES_PER_PAGE / parts) - self.lines_on_page
        };
        match control {
            '0' => 1,
            '-' => 2,
            '2' => to_next(2),
            '4' => to_next(4),
            '6' => to_next(6),
            _ => 0,
        }
    }

    fn count_line(&mut self) -> Result {
        if self.most_lines == Some(self.lines) {
            let lines = self.lines;
            return Err(Stop::fault(format!("the limit on printed lines, {lines}, is reached")));
        }
        self.lines += 1;
        self.lines_on_page += 1;
        Ok(())
    }
}
