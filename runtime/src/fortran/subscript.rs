//! The place of an element in its array, counted from 0 with the first subscript fastest.
//!
//! Sums wrap round, as addresses do.

use crate::flow::{Cause, Checked, Subscript};

/// The place of element (`i`, `j`) of an array that has so many `rows`.
#[inline(always)]
pub fn element(i: impl Subscript, j: impl Subscript, rows: impl Subscript) -> Checked<i64> {
    Checked(within(i.index(), rows.index(), offset(j.index())))
}

/// The place of element (`i`, `j`, `k`) of an array that has so many `rows` and `columns`.
#[inline(always)]
pub fn element3(
    i: impl Subscript,
    j: impl Subscript,
    k: impl Subscript,
    rows: impl Subscript,
    columns: impl Subscript,
) -> Checked<i64> {
    Checked(within(i.index(), rows.index(), element(j, k, columns).0))
}

type Index = Result<i64, Cause>;

#[inline(always)]
fn offset(subscript: Index) -> Index {
    Ok(subscript?.wrapping_sub(1))
}

#[inline(always)]
fn within(subscript: Index, span: Index, outer: Index) -> Index {
    Ok(offset(subscript)?.wrapping_add(span?.wrapping_mul(outer?)))
}
