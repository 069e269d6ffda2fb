//! Source files, and positions in them.

mod margins;
mod tabs;

use relict_runtime::flow::LINES_PER_FILE;
use relict_runtime::text::{self, PAGE_BREAK};

use margins::Margins;
use tabs::Expanded;

/// One file of a program.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<usize>,
    expanded: Option<Expanded>,
    margins: Margins,
    bundled: bool,
}

impl Source {
    /// A source with the given contents, in any of the encodings that editors save.
    ///
    /// `name` appears in diagnostics and faults, and its extension tells the language.
    pub fn new(name: impl Into<String>, contents: impl AsRef<[u8]>) -> Source {
        let text = text::decode(contents.as_ref());
        let ends = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(ends).collect();
        Source {
            name: name.into(),
            text,
            line_starts,
            expanded: None,
            margins: Margins::default(),
            bundled: false,
        }
    }

    /// A library routine that comes with the translator, written in the language that calls it.
    pub(crate) fn bundled(name: &str, text: &str) -> Source {
        Source { bundled: true, ..Source::new(name, text) }
    }

    pub(crate) fn is_bundled(&self) -> bool {
        self.bundled
    }

    /// The name that the source was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn file_name(&self) -> &str {
        file_name(&self.name)
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// The lines with their numbers, from 1, without page breaks and hidden margins.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (u32, &str)> {
        let text = self.expanded.as_ref().map_or(&self.text, |expanded| &expanded.text);
        let lines = (1..).zip(text.lines()).filter(|&(_, line)| line != PAGE_BREAK);
        lines.map(|(number, line)| (number, self.margins.trim(line)))
    }

    /// The [lines](Self::lines) from the one with this number.
    pub(crate) fn lines_from(&self, first: u32) -> impl Iterator<Item = &str> {
        self.lines().skip_while(move |&(number, _)| number < first).map(|(_, line)| line)
    }

    /// Where a span's column is in the file.
    pub(crate) fn column_of(&self, span: Span) -> u32 {
        let column = span.column.max(1) + self.margins.left as u32;
        self.expanded.as_ref().map_or(column, |it| it.position(self.line(span.line), column))
    }

    /// The whole line with this number, or nothing past the end.
    pub(crate) fn line(&self, number: u32) -> &str {
        let start = self.line_starts.get((number as usize).saturating_sub(1));
        start.and_then(|&start| self.text[start..].lines().next()).unwrap_or("")
    }
}

/// The last part of a path, on any system.
pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// Some characters of one line. Lines and columns count from 1, and a column is a character.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    /// The position of the file among the program's sources.
    pub file: u32,
    pub line: u32,
    pub column: u32,
    pub width: u32,
}

impl Span {
    /// From the start of this span to the end of `last`, if that is on the same line.
    pub fn to(self, last: Span) -> Span {
        if (self.file, self.line) != (last.file, last.line) {
            return self;
        }
        Span { width: (last.column + last.width).saturating_sub(self.column).max(1), ..self }
    }

    /// The number by which the runtime knows this line.
    pub fn runtime_line(self) -> u32 {
        self.file * LINES_PER_FILE + self.line
    }
}
