//! Linear subscripts from dimension vectors (MAD manual, 3.6.2 and 12.1.3).
//!
//! Element 0 of a dimension vector is the number of dimensions, and element 1 the linear subscript
//! of the base element, whose subscripts are all 1. The spans of all subscripts but the first follow.

use crate::flow::{Cause, Checked, Subscript};
use crate::machine::ibm7090::Int;
use crate::storage::{Slice, Vector};

/// The dimension vector of an argument that came without one.
pub const NO_DIMENSIONS: Slice<'static, Int> = Slice::new("", &[]);

const MISSING: Cause =
    Cause::Fault("an array is given several subscripts, but it has no dimension vector");
const MISCOUNTED: Cause = Cause::Fault(
    "the number of subscripts differs from the number of dimensions in the array's dimension vector",
);

/// The linear subscript of element (`i`, `j`) of a matrix stored by rows.
#[inline(always)]
pub fn element(
    dimensions: impl Vector<Item = Int>,
    i: impl Subscript,
    j: impl Subscript,
) -> Checked<i64> {
    Checked(Place::find(&dimensions, i.index(), j.index()).map(Place::by_rows))
}

/// TRANSP.: the linear subscript of element (`j`, `i`).
#[inline(always)]
pub fn transposed(
    dimensions: impl Vector<Item = Int>,
    i: impl Subscript,
    j: impl Subscript,
) -> Checked<i64> {
    element(dimensions, j, i)
}

/// SYMM.: the linear subscript of element (`i`, `j`) of a symmetric matrix, of which only the
/// diagonal and what lies above it are stored, by rows.
#[inline(always)]
pub fn symmetric(
    dimensions: impl Vector<Item = Int>,
    i: impl Subscript,
    j: impl Subscript,
) -> Checked<i64> {
    Checked(Place::find(&dimensions, i.index(), j.index()).map(Place::in_upper_triangle))
}

/// The linear subscript of an element of an array with any number of dimensions.
#[inline(always)]
pub fn element_n(dimensions: impl Vector<Item = Int>, subscripts: &[Int]) -> Checked<i64> {
    Checked(linear(&dimensions, subscripts))
}

/// A linear subscript as an integer word.
#[inline(always)]
pub fn as_integer(subscript: impl Subscript) -> Checked<Int> {
    Checked(subscript.index().map(Int::wrapping))
}

#[inline(always)]
fn linear(dimensions: &impl Vector<Item = Int>, subscripts: &[Int]) -> Result<i64, Cause> {
    let base = base(dimensions, subscripts.len())?;
    let mut offset: i64 = 0;
    for (position, subscript) in (1..).zip(subscripts) {
        if position > 1 {
            offset = offset.wrapping_mul(dimensions.load(position)?.into());
        }
        offset = offset.wrapping_add(i64::from(*subscript) - 1);
    }
    Ok(base.wrapping_add(offset))
}

/// The base element's linear subscript, provided that the array has `count` dimensions.
#[inline(always)]
fn base(dimensions: &impl Vector<Item = Int>, count: usize) -> Result<i64, Cause> {
    match dimensions.load(0) {
        Ok(declared) if declared == count as i64 => Ok(dimensions.load(1)?.into()),
        Ok(_) => Err(MISCOUNTED),
        Err(Cause::Subscript { array: "", .. }) => Err(MISSING),
        Err(cause) => Err(cause),
    }
}

/// An element of a matrix, with its row and column counted from 0. Sums wrap round, as addresses do.
#[derive(Clone, Copy)]
struct Place {
    base: i64,
    columns: i64,
    row: i64,
    column: i64,
}

impl Place {
    #[inline(always)]
    fn find(
        dimensions: &impl Vector<Item = Int>,
        i: Result<i64, Cause>,
        j: Result<i64, Cause>,
    ) -> Result<Place, Cause> {
        let (column, row) = (j?.wrapping_sub(1), i?.wrapping_sub(1));
        Ok(Place { base: base(dimensions, 2)?, columns: dimensions.load(2)?.into(), row, column })
    }

    #[inline(always)]
    fn by_rows(self) -> i64 {
        self.row.wrapping_mul(self.columns).wrapping_add(self.base).wrapping_add(self.column)
    }

    #[inline(always)]
    fn in_upper_triangle(self) -> i64 {
        let (row, column) = (self.row.min(self.column), self.row.max(self.column));
        let left_out = row.wrapping_mul(row.wrapping_add(1)) / 2;
        Place { row, column, ..self }.by_rows().wrapping_sub(left_out)
    }
}
