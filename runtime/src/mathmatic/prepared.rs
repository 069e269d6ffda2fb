//! An input tape that is given as text. It is converted as it is read, to suit each sentence.

use super::blocks::{BLOCK, Grouping};
use super::edit::Editing;
use crate::flow::{Result, Stop};
use crate::machine::univac2::Real;

/// The end of the text counts as a sentinel, but a program may not go on asking for ever.
const MOST_ENDS: usize = 100;

/// Gives the next set of the text, if there is one.
pub(super) type Sets<'a> = &'a mut dyn FnMut() -> Result<Option<Vec<Real>>>;

/// The sets that a servo has been given, and a position in them.
#[derive(Debug, Default)]
pub(super) struct Prepared {
    sets: Vec<Vec<Real>>,
    set: usize,
    /// How many values of the set have been read.
    taken: usize,
    /// How much of the present block those would fill, with their padding.
    filled: usize,
    /// The numbers of values in the items that have been read from the set, the latest last.
    counts: Vec<usize>,
    ends: usize,
}

impl Prepared {
    /// Whether the text had no set for this servo when it was first read.
    pub fn is_blank(&self) -> bool {
        self.ends > 0 && self.sets.is_empty()
    }

    /// Whether a sentinel stands where the next item of `count` values would. If so it is passed.
    ///
    /// A sentence that first reads when others have used up a set begins the next, as it would
    /// begin the next block of a tape.
    pub fn pass_sentinel(&mut self, count: usize, sets: Sets<'_>) -> Result<bool> {
        if !self.rest(sets)?.is_empty() {
            return Ok(false);
        }
        let anothers = !self.counts.is_empty() && !self.counts.contains(&count);
        self.begin(self.set + 1);
        if anothers { self.pass_sentinel(count, sets) } else { Ok(true) }
    }

    /// The next `count` values, or as many as the set has left.
    pub fn take(&mut self, count: usize, sets: Sets<'_>) -> Result<Vec<Real>> {
        let item: Vec<Real> = self.rest(sets)?.iter().take(count).copied().collect();
        let size = Grouping::Item.size(count, Editing::Unedited);
        self.taken += item.len();
        self.filled = if self.filled + 2 * size > BLOCK { 0 } else { self.filled + size };
        self.counts.retain(|&other| other != count);
        self.counts.push(count);
        Ok(item)
    }

    /// Passes a sentinel, if that is what comes next.
    pub fn end_array(&mut self) {
        self.filled = 0;
        if self.left() == 0 {
            self.begin(self.set + 1);
        }
    }

    /// Drops the items that share a block with the last one read, and any sentinel there.
    pub fn drop_block(&mut self) {
        let Some(&count) = self.counts.last().filter(|_| self.filled > 0) else { return };
        let items = (BLOCK - self.filled) / Grouping::Item.size(count, Editing::Unedited);
        if self.left() < items * count {
            self.begin(self.set + 1);
        } else {
            (self.taken, self.filled) = (self.taken + items * count, 0);
        }
    }

    /// Goes to the start of a set.
    pub fn begin(&mut self, set: usize) {
        (self.set, self.taken, self.filled) = (set.min(self.sets.len()), 0, 0);
        self.counts.clear();
    }

    fn left(&self) -> usize {
        self.sets.get(self.set).map_or(0, |set| set.len() - self.taken)
    }

    fn rest(&mut self, sets: Sets<'_>) -> Result<&[Real]> {
        if self.set == self.sets.len() {
            self.sets.extend(sets()?);
        }
        let Some(set) = self.sets.get(self.set) else {
            self.ends += 1;
            if self.ends > MOST_ENDS {
                return Err(Stop::fault("the program goes on reading past the end of its data"));
            }
            return Ok(&[]);
        };
        if self.taken == 0 && self.set == 0 {
            self.ends = 0;
        }
        Ok(&set[self.taken..])
    }
}
