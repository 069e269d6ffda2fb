//! Finds where a file's columns are.

use std::collections::{HashMap, HashSet};

use super::line::Line;
use super::{FIELD_WIDTH, Setting};
use crate::source::Span;

/// Column 11, counted from 0 as all columns are here.
pub const MARK: usize = 10;

/// Column 73.
const END: usize = MARK + 1 + FIELD_WIDTH;

/// What a file has kept of the card layout.
#[derive(Debug)]
pub struct Geometry {
    /// The column of the remark and continuation marks, unless statements start too far left.
    pub mark: Option<usize>,
    /// The leftmost column in which a statement is seen to start.
    pub statements: usize,
    right: RightMargin,
    /// How often each word occurs, which tells a label from the start of a statement.
    words: HashMap<String, usize>,
    /// The names that follow TRANSFER TO or THROUGH.
    targets: HashSet<String>,
}

#[derive(Debug, Clone, Copy)]
enum RightMargin {
    /// Most lines have an identification from this column on.
    Numbered(usize),
    /// The lines are cards, which end before this column.
    Card(usize),
    /// Column 12 is never used, as in texts that were not punched. A statement may run past this
    /// column, and only an identification there is dropped.
    Open(usize),
    /// The columns are shifted, so that only a stray sequence number can be dropped.
    Shifted,
    None,
}

impl Geometry {
    pub fn of(lines: &[Line], setting: Setting) -> Geometry {
        let mut words = HashMap::new();
        lines.iter().flat_map(Line::words).for_each(|word| *words.entry(word).or_default() += 1);
        let statements = lines.iter().filter_map(Line::keyword_column).min().unwrap_or(MARK + 1);
        let marks =
            lines.iter().filter_map(Line::plain_mark).filter(|&column| column >= MARK).min();

        // A whole listing may be indented, but no label, mark or statement can lie left of its place.
        let leftmost = lines.iter().map(Line::indentation).min().unwrap_or(0);
        let margin = statements.checked_sub(MARK + 1).map(|margin| margin.min(leftmost));
        let margin = margin.map(|margin| marks.map_or(margin, |mark| margin.min(mark - MARK)));
        let cards =
            margin.filter(|margin| statements == margin + MARK + 1 || marks == Some(margin + MARK));

        let right = match (numbered_from(lines, cards.map_or(END, |margin| margin + END)), cards) {
            (Some(column), _) => RightMargin::Numbered(column),
            _ if setting == Setting::Inline => RightMargin::None,
            (None, Some(margin)) if statements == margin + MARK + 1 => {
                RightMargin::Card(margin + END)
            }
            (None, Some(margin)) => RightMargin::Open(margin + END),
            (None, None) => RightMargin::Shifted,
        };
        let targets = lines.iter().flat_map(Line::targets).collect();
        Geometry { mark: margin.map(|margin| margin + MARK), statements, right, words, targets }
    }

    pub fn is_target(&self, word: &str) -> bool {
        self.targets.contains(word)
    }

    pub fn occurs_again(&self, word: &str) -> bool {
        self.words.get(word).is_some_and(|&count| count > 1)
    }

    /// Drops a line's identification field. Gives the place of what does not look like one.
    pub fn cut(&self, line: &mut Line) -> Option<Span> {
        match self.right {
            RightMargin::Numbered(column) => line.truncate(column),
            RightMargin::Card(column) => {
                let lost = line.first_from(column).filter(|_| !line.ends_in_identification(column));
                let lost = lost.map(|first| line.span(first).to(line.span(line.len() - 1)));
                line.truncate(column);
                return lost;
            }
            RightMargin::Open(column) if line.ends_in_identification(column) => {
                line.truncate(column)
            }
            RightMargin::Shifted => {
                line.sequence_number(END).into_iter().for_each(|column| line.truncate(column))
            }
            RightMargin::Open(_) | RightMargin::None => {}
        }
        None
    }
}

/// The column, `least` or beyond, from which most lines have an identification.
fn numbered_from(lines: &[Line], least: usize) -> Option<usize> {
    let mut starts: HashMap<usize, usize> = HashMap::new();
    for start in lines
        .iter()
        .filter_map(|line| line.first_from(least).filter(|_| line.is_blank_at(least - 1)))
    {
        *starts.entry(start).or_default() += 1;
    }
    let (&start, &count) = starts.iter().max_by_key(|&(&start, &count)| (count, start))?;
    // Numbers may be set to the right of the field, but the field has only eight columns.
    (count * 2 > lines.len()).then_some(if start < least + 7 { least } else { start })
}
