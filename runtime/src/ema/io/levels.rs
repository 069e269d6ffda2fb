//! The levels of `JUMPDOWN` and `DOWN` (1.6.5 and 2.1.4), and the dumps that go with the latter
//! (2.2.4).
//!
//! A subroutine that is a Rust call returns by itself, and its record here is the default label.
//! Any other records the label to which it returns.

use super::Io;
use crate::flow::{Label, Result, Stop, Subscript};
use crate::machine::icl1900::{Int, Real};
use crate::storage::{Vector, VectorMut};

#[derive(Debug)]
pub(super) struct Levels {
    pub jumpdowns: Records,
    pub downs: Records,
    pub dumps: Vec<Option<Dump>>,
}

#[derive(Debug)]
pub(super) struct Records {
    points: Vec<Label>,
    pub depth: usize,
    /// The directive for the depth, and the instructions that go down and come up.
    words: [&'static str; 3],
}

#[derive(Debug, Clone, Default)]
pub(super) struct Dump {
    main: Vec<Real>,
    others: Vec<Real>,
}

impl Default for Levels {
    fn default() -> Levels {
        let records = |depth, words| Records { points: Vec::new(), depth, words };
        Levels {
            jumpdowns: records(8, ["JUMPDOWN DEPTH", "JUMPDOWN", "RETURN or UP LEVEL"]),
            downs: records(3, ["DEPTH", "DOWN", "UP"]),
            dumps: Vec::new(),
        }
    }
}

impl Levels {
    /// Whether the present chapter was entered by a Rust call, as one without labels 0 and 100 is.
    pub fn is_in_called_chapter(&self) -> bool {
        self.downs.points.last() == Some(&Label::default())
    }

    fn dump(&mut self) -> Result<&mut Option<Dump>> {
        let level = self.downs.points.len();
        let lacking = || format!("a dump at DOWN level {level} needs DUMPS {}", level + 1);
        self.dumps.get_mut(level).ok_or_else(|| Stop::numbered(53, lacking()))
    }

    fn filled_dump(&mut self) -> Result<&Dump> {
        let empty = || Stop::numbered(54, "RESTORE is obeyed before any PRESERVE at its level");
        self.dump()?.as_ref().ok_or_else(empty)
    }
}

impl Records {
    #[inline]
    fn push(&mut self, point: Label) -> Result {
        let Records { points, depth, words: [directive, down, _] } = self;
        if points.len() >= *depth {
            return Err(Stop::numbered(53, format!("{down} goes below {directive} {depth}")));
        }
        points.push(point);
        Ok(())
    }

    #[inline]
    fn pop(&mut self) -> Result<Label> {
        let [_, down, up] = self.words;
        self.points.pop().ok_or_else(|| Stop::numbered(55, format!("{up} has no {down} to match")))
    }
}

impl Io<'_> {
    /// Counts a `JUMPDOWN` that is a Rust call.
    #[inline]
    pub fn jumpdown(&mut self) -> Result {
        self.jumpdown_from(Label::default())
    }

    /// `JUMPDOWN`, which is to return to `point`.
    #[inline]
    pub fn jumpdown_from(&mut self, point: Label) -> Result {
        self.levels.jumpdowns.push(point)
    }

    /// `RETURN`: goes up a level, and gives the point to go on from.
    #[inline]
    pub fn return_point(&mut self) -> Result<Label> {
        self.levels.jumpdowns.pop()
    }

    /// `UP LEVEL`, and the end of a [`jumpdown`](Self::jumpdown).
    #[inline]
    pub fn up_level(&mut self) -> Result {
        self.return_point().map(drop)
    }

    /// `CLEAR LEVEL`.
    pub fn clear_level(&mut self) {
        self.levels.jumpdowns.points.clear();
    }

    /// Begins a call from Rust, whatever levels the one before was left at.
    #[doc(hidden)]
    pub fn clear_all_levels(&mut self) {
        self.clear_level();
        self.levels.downs.points.clear();
    }

    /// `TEST LEVEL`.
    pub fn test_level(&mut self) -> Int {
        Int::wrapping(self.levels.jumpdowns.points.len() as i64)
    }

    /// Counts a `DOWN` that is a Rust call.
    #[inline]
    pub fn down(&mut self) -> Result {
        self.down_from(Label::default())
    }

    /// `DOWN`, which is to return to `point`.
    #[inline]
    pub fn down_from(&mut self, point: Label) -> Result {
        self.levels.downs.push(point)
    }

    /// `UP`: goes up a level, and gives the point to go on from.
    #[inline]
    pub fn up_point(&mut self) -> Result<Label> {
        self.levels.downs.pop()
    }

    /// The end of a [`down`](Self::down).
    #[inline]
    pub fn up(&mut self) -> Result {
        self.up_point().map(drop)
    }

    /// `PRESERVE`: dumps `count` main variables, and the values of the `others`.
    pub fn preserve(
        &mut self,
        main: impl Vector<Item = Real>,
        count: impl Subscript,
        others: &[Real],
    ) -> Result {
        let dump = self.levels.dump()?.get_or_insert_default();
        dump.main.clear();
        for suffix in 0..count.index()? {
            dump.main.push(main.load(suffix)?);
        }
        others.clone_into(&mut dump.others);
        Ok(())
    }

    /// `RESTORE`: brings back the main variables.
    pub fn restore(&mut self, mut main: impl VectorMut<Item = Real>) -> Result {
        let mut values = (0..).zip(&self.levels.filled_dump()?.main);
        Ok(values.try_for_each(|(suffix, &value)| main.store(suffix, value))?)
    }

    /// One of the other values that were preserved, counted from 0.
    pub fn restored(&mut self, position: impl Subscript) -> Result<Real> {
        let others = &self.levels.filled_dump()?.others;
        Ok(others.get(position.index()? as usize).copied().unwrap_or_default())
    }
}
