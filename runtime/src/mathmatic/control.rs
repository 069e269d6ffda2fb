//! Subscripts and loop tests.

use crate::flow::{Cause, Checked, Subscript, Value};
use crate::machine::univac2::Real;

/// The position, from 1, of element (`row`, `column`) of an array that is stored by rows.
#[inline]
pub fn element(
    row: impl Value<Stored = Real>,
    column: impl Value<Stored = Real>,
    columns: impl Subscript,
) -> Checked<i64> {
    Checked(whole(row).and_then(|row| linear(row, column, columns)).map(Real::position))
}

/// The position, from 1, of an element of an array of planes, each of which is stored by rows.
#[inline]
pub fn element3(
    plane: impl Value<Stored = Real>,
    row: impl Value<Stored = Real>,
    column: impl Value<Stored = Real>,
    rows: impl Subscript,
    columns: impl Subscript,
) -> Checked<i64> {
    let row = whole(plane).and_then(|plane| linear(plane, row, rows));
    Checked(row.and_then(|row| linear(row, column, columns)).map(Real::position))
}

/// Whether a variable that moves by `step` has not yet passed `limit`.
#[inline]
pub fn within(variable: Real, step: Real, limit: Real) -> Checked<bool> {
    Checked(Ok(if step < Real::default() { variable >= limit } else { variable <= limit }))
}

#[inline(always)]
fn whole(subscript: impl Value<Stored = Real>) -> Result<i64, Cause> {
    subscript.settle()?.subscript()
}

#[inline(always)]
fn linear(
    outer: i64,
    inner: impl Value<Stored = Real>,
    span: impl Subscript,
) -> Result<i64, Cause> {
    Ok(outer.saturating_sub(1).saturating_mul(span.index()?).saturating_add(whole(inner)?))
}
