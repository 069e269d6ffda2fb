//! Tabs that an editor has put for blanks, in a language whose columns matter.

use relict_runtime::text::expand_tabs;

use super::Source;

/// The distances between tab stops that editors use.
const STOPS: [usize; 2] = [8, 4];

/// A source's text with blanks for its tabs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Expanded {
    pub text: String,
    stop: usize,
}

impl Expanded {
    /// Which character of `line`, as it is in the file, has become column `column`.
    pub fn position(&self, line: &str, column: u32) -> u32 {
        let (mut width, mut position) = (0, 0);
        for character in line.chars() {
            width += if character == '\t' { self.stop - width % self.stop } else { 1 };
            position += 1;
            if width >= column as usize {
                return position;
            }
        }
        position + column - width as u32
    }
}

impl Source {
    /// Reads tabs as an editor shows them, if that puts more lines in place than the language's
    /// own rule for tabs, which `is_in_place` must apply.
    pub(crate) fn fit_tabs(&mut self, is_in_place: impl Fn(&str) -> bool) {
        let tabbed = || self.text.lines().filter(|line| line.contains('\t'));
        let mut best = (tabbed().filter(|line| is_in_place(line)).count(), None);
        for stop in STOPS {
            let count = tabbed().filter(|line| is_in_place(&expand_tabs(line, stop))).count();
            if count > best.0 {
                best = (count, Some(stop));
            }
        }
        self.expanded = None;
        best.1.into_iter().for_each(|stop| self.expand_tabs(stop));
    }

    /// Reads tabs as leading to every `stop`th column.
    pub(crate) fn expand_tabs(&mut self, stop: usize) {
        let text = self.text.lines().map(|line| expand_tabs(line, stop) + "\n").collect();
        self.expanded = Some(Expanded { text, stop });
    }
}
