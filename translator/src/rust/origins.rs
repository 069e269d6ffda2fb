//! Tells the source of each printed line, from the markers and the indentation.

use crate::source::Span;

/// A line belongs to the last statement that began at its own depth or a lesser one.
#[derive(Debug, Default)]
pub struct Origins {
    lines: Vec<Option<Span>>,
    open: Vec<(usize, Option<Span>)>,
    /// Where the latest `else if` began.
    alternative: usize,
}

impl Origins {
    /// A statement begins on the next line.
    pub fn begin(&mut self, indent: usize, span: Option<Span>) {
        self.open.retain(|&(outer, _)| outer < indent);
        self.open.push((indent, span));
    }

    /// The `else if` that has just been printed has a source of its own.
    pub fn amend(&mut self, span: Option<Span>) {
        self.lines[self.alternative..].fill(span);
    }

    pub fn line(&mut self, indent: usize, code: &str) {
        if code.starts_with("} else if") {
            self.alternative = self.lines.len();
        }
        self.open.retain(|&(outer, _)| outer <= indent);
        self.lines.push(self.open.last().and_then(|&(_, span)| span));
    }

    pub fn into_lines(self) -> Vec<Option<Span>> {
        self.lines
    }
}
