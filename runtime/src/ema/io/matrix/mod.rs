//! The auxiliary variables (2.2.3), and the instructions that move them. A matrix is a run of
//! them, row after row, and is named by the number of its first.

mod algebra;
mod elimination;

use std::ops::Range;

use super::Io;
use crate::flow::{Result, Stop, Subscript, Value};
use crate::machine::icl1900::Real;
use crate::storage::{Vector, VectorMut};

#[derive(Debug, Default)]
pub(super) struct Auxiliary {
    first: i64,
    values: Vec<Real>,
    /// The directive's L, which limits the order of a product or an elimination (3.2.2).
    working: usize,
    /// A result under construction. It is kept so that a loop does not allocate.
    result: Vec<Real>,
}

/// Positions in [`Auxiliary::values`].
type Run = Range<usize>;

impl Auxiliary {
    pub fn reserve(&mut self, first: i64, last: i64, working: i64) {
        self.values.resize(usize::try_from(last - first + 1).unwrap_or(0), Real::ZERO);
        (self.first, self.working) = (first, usize::try_from(working).unwrap_or(0));
    }

    fn run(&self, start: impl Subscript, length: usize) -> Result<Run> {
        let (start, first) = (start.index()?, self.first);
        match usize::try_from(start - first) {
            _ if length == 0 => Ok(0..0),
            Ok(position) if position + length <= self.values.len() => {
                Ok(position..position + length)
            }
            _ => {
                let (end, last) = (start + length as i64 - 1, first + self.values.len() as i64 - 1);
                let wanted = format!("auxiliary variables {start} to {end}");
                Err(Stop::numbered(
                    10,
                    format!("{wanted} are not all in AUXILIARY ({first}, {last})"),
                ))
            }
        }
    }

    /// The run of an operand. It may overlap the result only if they begin together (3.2.4).
    fn operand(&self, start: impl Subscript, length: usize, result: &Run) -> Result<Run> {
        let run = self.run(start, length)?;
        forbid_overlap(run.start != result.start && overlap(&run, result)).map(|()| run)
    }

    fn check_order(&self, order: usize) -> Result {
        if order <= self.working {
            return Ok(());
        }
        Err(Stop::numbered(
            10,
            format!("this matrix needs {order} as the third number of AUXILIARY"),
        ))
    }

    /// Fills `result` with what `element` makes of the values as they were.
    fn fill(&mut self, result: Run, element: impl Fn(&[Real], usize) -> Real) -> Result {
        self.result.clear();
        for position in 0..result.len() {
            self.result.push(element(&self.values, position).settle()?);
        }
        self.values[result].copy_from_slice(&self.result);
        Ok(())
    }
}

fn dimension(count: impl Subscript) -> Result<usize> {
    usize::try_from(count.index()?)
        .map_err(|_| Stop::numbered(8, "a dimension of a matrix is negative"))
}

fn overlap(one: &Run, other: &Run) -> bool {
    one.start < other.end && other.start < one.end
}

fn forbid_overlap(found: bool) -> Result {
    if found {
        Err(Stop::numbered(9, "the result overlaps an operand in a way that is not allowed"))
    } else {
        Ok(())
    }
}

impl Io<'_> {
    /// `φ6`: copies `count` auxiliary variables into the working store.
    pub fn copy_from_auxiliary(
        &mut self,
        a: impl Subscript,
        mut into: impl VectorMut<Item = Real>,
        count: impl Subscript,
    ) -> Result {
        let run = self.auxiliary.run(a, dimension(count)?)?;
        let mut values = (0..).zip(&self.auxiliary.values[run]);
        Ok(values.try_for_each(|(suffix, &value)| into.store(suffix, value))?)
    }

    /// `φ7`: copies `count` variables of the working store into auxiliary ones.
    pub fn copy_to_auxiliary(
        &mut self,
        a: impl Subscript,
        from: impl Vector<Item = Real>,
        count: impl Subscript,
    ) -> Result {
        for (suffix, position) in (0..).zip(self.auxiliary.run(a, dimension(count)?)?) {
            self.auxiliary.values[position] = from.load(suffix)?;
        }
        Ok(())
    }

    /// `φ8` and `φ9`: prints a number a line, and a clear line between rows.
    pub fn print_matrix(
        &mut self,
        a: impl Subscript,
        rows: impl Subscript,
        columns: impl Subscript,
        whole: impl Subscript,
        decimals: impl Subscript,
    ) -> Result {
        let columns = dimension(columns)?;
        for (count, position) in self.auxiliary.run(a, dimension(rows)? * columns)?.enumerate() {
            self.newline(if count > 0 && count % columns == 0 { 2_i64 } else { 1 })?;
            self.print(self.auxiliary.values[position], whole, decimals)?;
        }
        Ok(())
    }

    /// `φ10`.
    pub fn read_matrix(&mut self, a: impl Subscript, count: impl Subscript) -> Result {
        for position in self.auxiliary.run(a, dimension(count)?)? {
            self.auxiliary.values[position] = self.read()?;
        }
        Ok(())
    }

    /// `a = φ15 (b, count)`: a copy. The two may overlap in any way.
    pub fn copy_matrix(
        &mut self,
        a: impl Subscript,
        b: impl Subscript,
        count: impl Subscript,
    ) -> Result {
        let (store, count) = (&mut self.auxiliary, dimension(count)?);
        let (a, b) = (store.run(a, count)?, store.run(b, count)?);
        store.values.copy_within(b, a.start);
        Ok(())
    }
}
