//! The ranges of VARY and EXECUTE sentences (chapter III).
//!
//! The original inserted code after a range's last sentence: a VARY's step and test, or the place
//! where an EXECUTE plants its return. A range that control cannot leave by any other way, and
//! whose return nothing can disturb, is *closed*, and becomes a routine.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::super::ast::{Kind, Problem, Range};

/// A range, by the positions of its sentences.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Extent {
    pub first: usize,
    pub last: usize,
}

/// What stands after the last sentence of a range.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    /// The return to the EXECUTE at this position.
    Return(usize),
    /// The step of the VARY at this position.
    Step(Reverse<usize>),
}

#[derive(Debug, Default)]
pub struct Ranges {
    /// By the position of each VARY and EXECUTE.
    extents: BTreeMap<usize, (Extent, Ending)>,
    pub closed: BTreeSet<Extent>,
}

impl Extent {
    fn holds(self, position: usize) -> bool {
        (self.first..=self.last).contains(&position)
    }
}

impl Ranges {
    pub fn of(problem: &Problem) -> Ranges {
        let mut ranges = Ranges::default();
        for (position, sentence) in problem.sentences.iter().enumerate() {
            let (Range { first, last }, ending) = match sentence.kind {
                Kind::Execute(range) => (range, Ending::Return(position)),
                Kind::Vary(_, range) => (range, Ending::Step(Reverse(position))),
                _ => continue,
            };
            if let (Some(first), Some(last)) = (problem.find(first.label), problem.find(last.label))
            {
                ranges.extents.insert(position, (Extent { first, last }, ending));
            }
        }
        let executed = ranges.executed().map(|(_, extent)| extent);
        ranges.closed = executed.filter(|&extent| ranges.is_tight(extent, problem)).collect();
        while let Some(&disturbed) = ranges.closed.iter().find(|&&it| ranges.is_disturbed(it)) {
            ranges.closed.remove(&disturbed);
        }
        ranges
    }

    pub fn extent(&self, position: usize) -> Extent {
        self.extents[&position].0
    }

    /// What stands after the sentence `last`, innermost range first.
    pub fn endings(&self, last: usize) -> Vec<(Extent, Ending)> {
        let ending_here = self.extents.values().filter(|(extent, _)| extent.last == last);
        let mut endings: Vec<_> = ending_here.copied().collect();
        endings.sort_by_key(|&(extent, ending)| (Reverse(extent.first), ending));
        endings
    }

    /// Each EXECUTE's position and range.
    fn executed(&self) -> impl Iterator<Item = (usize, Extent)> {
        let is_execute = |(_, (_, ending)): &(_, &(_, Ending))| matches!(ending, Ending::Return(_));
        self.extents.iter().filter(is_execute).map(|(&position, &(extent, _))| (position, extent))
    }

    /// Whether no jump and no VARY leads out of a range.
    fn is_tight(&self, extent: Extent, problem: &Problem) -> bool {
        if extent.first > extent.last {
            return false;
        }
        let sentences = problem.sentences[extent.first..=extent.last].iter();
        let jumps =
            sentences.flat_map(|it| problem.jumps(it)).filter_map(|to| problem.find(to.label));
        let steps = self.extents.values().filter(|(inner, ending)| {
            let is_passed = inner.last < extent.last || inner.first > extent.first;
            matches!(ending, Ending::Step(_)) && extent.holds(inner.last) && is_passed
        });
        jumps.chain(steps.map(|(inner, _)| inner.first)).all(|target| extent.holds(target))
    }

    /// Whether a range holds a part of an EXECUTE that is not closed, or executes its own end.
    fn is_disturbed(&self, extent: Extent) -> bool {
        let mut open = self.executed().filter(|(_, other)| !self.closed.contains(other));
        if open.any(|(position, other)| extent.holds(position) || extent.holds(other.last)) {
            return true;
        }
        let (mut called, mut pending) = (BTreeSet::new(), vec![extent]);
        while let Some(caller) = pending.pop() {
            let callees = self.executed().filter(|&(position, _)| caller.holds(position));
            pending.extend(callees.map(|(_, callee)| callee).filter(|&it| called.insert(it)));
        }
        called.iter().any(|callee| callee.holds(extent.last))
    }
}
