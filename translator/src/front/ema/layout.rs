//! Source lines, and what on them is not program (4.3.2, 4.3.3 and 4.3.7).

use relict_runtime::text::capital;

use crate::limits::EXPRESSION_DEPTH;
use crate::source::{Source, Span};

/// Where a tab in text leads, counted from column 0 (4.3.3).
const TAB_STOPS: [usize; 7] = [6, 12, 15, 35, 69, 72, 75];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    File,
    /// Within Rust, where all the lines may be indented.
    Inline,
}

impl Form {
    /// The most characters of a line: those of paper tape, or as many as are safe to nest.
    pub fn longest_line(self) -> usize {
        if self == Form::File { 128 } else { EXPRESSION_DEPTH }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Line<'a> {
    /// Without the margin or a card's sequence number.
    pub text: &'a str,
    /// Where the text begins.
    pub span: Span,
}

/// Hides what is round the program. Within Rust, lines have no right margin.
pub fn hide_margins(source: &mut Source, form: Form) {
    match form {
        Form::File => source.hide_margins(),
        Form::Inline => source.hide_margin(source.indentation()),
    }
}

pub fn lines(file: u32, source: &Source) -> Vec<Line<'_>> {
    let lines = source.lines().map(|(line, text)| {
        let text = text.trim_end_matches(' ');
        Line { text, span: Span { file, line, column: 1, width: text.chars().count() as u32 } }
    });
    lines.collect()
}

impl<'a> Line<'a> {
    /// The program on the line, and the comment after it.
    pub fn split(&self) -> (&'a str, Option<&'a str>) {
        if let Some(comment) = self.text.trim_start().strip_prefix(">>") {
            return ("", Some(comment.trim()));
        }
        let code = without_comment(self.text);
        (code, self.text.get(code.len() + 1..).map(str::trim))
    }

    /// The place of the character that begins at byte `at`.
    pub fn span_at(&self, at: usize) -> Span {
        Span { column: self.text[..at].chars().count() as u32 + 1, width: 1, ..self.span }
    }

    /// The line as the text of a `PRINTLINE` or `CAPTION`.
    pub fn caption(&self) -> String {
        let mut text = String::new();
        for character in self.text.chars().take_while(|&character| !is_bar(character)) {
            let column = text.chars().count();
            match TAB_STOPS.into_iter().find(|&stop| stop > column) {
                Some(stop) if character == '\t' => text += &" ".repeat(stop - column),
                _ => text.push(capital(character)),
            }
        }
        text
    }
}

/// A line up to its vertical bar. One within the quotation of a `PRINT` is taken for text.
pub fn without_comment(line: &str) -> &str {
    let bar = |from: usize| line[from..].find(is_bar).map_or(line.len(), |at| from + at);
    let quoted = quotation(line).filter(|text| text.start <= bar(0));
    &line[..bar(quoted.map_or(0, |text| text.end))]
}

/// Where the text of `('text')` lies. It ends at the first prime that has only a bracket and
/// perhaps a comment after it, so it may hold primes of its own.
pub fn quotation(line: &str) -> Option<std::ops::Range<usize>> {
    let mut primes = line.match_indices(['\'', '′']);
    let (open, prime) =
        primes.next().filter(|&(at, _)| line[..at].trim_end().ends_with(['(', '[']))?;
    let closes = |&(at, prime): &(usize, &str)| {
        let after = line[at + prime.len()..].trim_start().strip_prefix([')', ']']);
        after.is_some_and(|after| after.trim_start().chars().next().is_none_or(is_bar))
    };
    primes.find(closes).map(|(close, _)| open + prime.len()..close)
}

pub fn is_bar(character: char) -> bool {
    matches!(character, '!' | '|')
}
