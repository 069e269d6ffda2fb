//! Determinants and division (3.2.4). Assumed: Gaussian elimination with the largest pivot of
//! each column.

use super::{Io, dimension, forbid_overlap, overlap};
use crate::flow::{Result, Stop, Subscript, Value};
use crate::machine::icl1900::Real;

impl Io<'_> {
    /// `φ25`: the determinant of A, which is destroyed.
    pub fn determinant(&mut self, a: impl Subscript, order: impl Subscript) -> Result<Real> {
        let (store, order) = (&mut self.auxiliary, dimension(order)?);
        store.check_order(order)?;
        let a = store.run(a, order * order)?;
        let matrix = &mut store.values[a];
        let Some(sign) = eliminate(matrix, order, &mut [], 0)? else { return Ok(Real::ZERO) };
        Ok(matrix
            .iter()
            .step_by(order + 1)
            .fold(sign, |product, &pivot| product * pivot)
            .settle()?)
    }

    /// `φ28`: replaces A(p, q) by the inverse of B(p, p) times A. B is destroyed.
    pub fn divide_matrix(
        &mut self,
        a: impl Subscript,
        b: impl Subscript,
        p: impl Subscript,
        q: impl Subscript,
    ) -> Result {
        let (store, p, q) = (&mut self.auxiliary, dimension(p)?, dimension(q)?);
        store.check_order(p)?;
        let (a, b) = (store.run(a, p * q)?, store.run(b, p * p)?);
        forbid_overlap(overlap(&a, &b))?;
        let sides = &mut store.result;
        store.values[a.clone()].clone_into(sides);
        let matrix = &mut store.values[b];
        if eliminate(matrix, p, sides, q)?.is_none() {
            return Err(Stop::numbered(37, "a matrix is divided by a singular one"));
        }
        for (row, side) in (0..p).rev().flat_map(|row| (0..q).map(move |side| (row, side))) {
            let rest = (row + 1..p).fold(sides[row * q + side], |rest, k| {
                rest - matrix[row * p + k] * sides[k * q + side]
            });
            sides[row * q + side] = (rest / matrix[row * p + row]).settle()?;
        }
        store.values[a].copy_from_slice(sides);
        Ok(())
    }
}

/// Makes `matrix` upper triangular, and does the same to the rows of `sides`. Gives the sign of
/// the interchanges, or `None` at a zero pivot.
fn eliminate(
    matrix: &mut [Real],
    order: usize,
    sides: &mut [Real],
    width: usize,
) -> Result<Option<Real>> {
    let mut sign = Real::ONE;
    for column in 0..order {
        let size = |row: usize| matrix[row * order + column].abs();
        let best = (column..order)
            .fold(column, |best, row| if size(row) > size(best) { row } else { best });
        if best != column {
            (0..order).for_each(|k| matrix.swap(best * order + k, column * order + k));
            (0..width).for_each(|k| sides.swap(best * width + k, column * width + k));
            sign = -sign;
        }
        let pivot = matrix[column * order + column];
        if pivot == Real::ZERO {
            return Ok(None);
        }
        for row in column + 1..order {
            let factor = matrix[row * order + column] / pivot;
            for (values, width, from) in [(&mut *matrix, order, column), (&mut *sides, width, 0)] {
                for k in from..width {
                    let reduced = values[row * width + k] - factor * values[column * width + k];
                    values[row * width + k] = reduced.settle()?;
                }
            }
        }
    }
    Ok(Some(sign))
}
