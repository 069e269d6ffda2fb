//! What a listing has to the left and the right of its cards.

use relict_runtime::text::Tail;

use super::Source;

/// The part of every line that front ends do not see.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Margins {
    /// So many blanks or tabs.
    pub left: usize,
    numbers: Numbers,
}

/// Which words in columns 73 to 80 are sequence numbers.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Numbers {
    #[default]
    None,
    Unmistakable,
    All,
}

impl Margins {
    pub fn trim(self, line: &str) -> &str {
        let line = line.get(self.left..).unwrap_or("");
        match self.numbers {
            Numbers::None => None,
            Numbers::Unmistakable => Tail::of(line).filter(Tail::is_sequence_number),
            Numbers::All => Tail::of(line),
        }
        .map_or(line, |tail| tail.text)
    }
}

impl Source {
    /// How many blanks or tabs begin every line that is not blank.
    pub(crate) fn indentation(&self) -> usize {
        let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        self.filled_lines().map(indentation).min().unwrap_or(0)
    }

    /// Hides `width` characters of the [indentation](Self::indentation). Columns then count from
    /// there, but diagnostics show them as they are in the file.
    pub(crate) fn hide_margin(&mut self, width: usize) {
        self.margins.left += width;
    }

    /// For a language without columns: hides the indentation, and any sequence numbers.
    pub(crate) fn hide_margins(&mut self) {
        self.hide_margin(self.indentation());
        let numbered = self.filled_lines().filter_map(Tail::of).count();
        let most = 2 * numbered > self.filled_lines().count();
        self.margins.numbers = if most { Numbers::All } else { Numbers::Unmistakable };
    }

    /// A copy whose [margins are hidden](Self::hide_margins).
    pub(crate) fn without_margins(&self) -> Source {
        let mut copy = self.clone();
        copy.hide_margins();
        copy
    }

    fn filled_lines(&self) -> impl Iterator<Item = &str> {
        self.lines().map(|(_, line)| line).filter(|line| !line.trim().is_empty())
    }
}
