//! Sums, products and special matrices (3.2.4). A difference is a sum with a negative `x`.

use super::{Io, dimension, forbid_overlap, overlap};
use crate::flow::{Result, Subscript, Value};
use crate::machine::icl1900::Real;

/// How the second factor of a product is held.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Held {
    ByRows,
    Transposed,
}

impl Io<'_> {
    /// `φ11` to `φ14`: A = B + xC, with `count` elements each.
    pub fn add_matrix(
        &mut self,
        a: impl Subscript,
        b: impl Subscript,
        x: impl Value<Stored = Real>,
        c: impl Subscript,
        count: impl Subscript,
    ) -> Result {
        let (store, x, count) = (&mut self.auxiliary, x.settle()?, dimension(count)?);
        let a = store.run(a, count)?;
        let (b, c) = (store.operand(b, count, &a)?.start, store.operand(c, count, &a)?.start);
        store.fill(a, |values, at| values[b + at] + x * values[c + at])
    }

    /// `φ16`: A is the transpose of B, which has `rows` and `columns`.
    pub fn transpose(
        &mut self,
        a: impl Subscript,
        b: impl Subscript,
        rows: impl Subscript,
        columns: impl Subscript,
    ) -> Result {
        let (store, rows, columns) = (&mut self.auxiliary, dimension(rows)?, dimension(columns)?);
        let a = store.run(a, rows * columns)?;
        let b = store.operand(b, a.len(), &a)?.start;
        store.fill(a, |values, at| values[b + at % rows * columns + at / rows])
    }

    /// `φ17` to `φ20`: A = B + xI.
    pub fn add_unit(
        &mut self,
        a: impl Subscript,
        b: impl Subscript,
        x: impl Value<Stored = Real>,
        order: impl Subscript,
    ) -> Result {
        let (store, x, order) = (&mut self.auxiliary, x.settle()?, dimension(order)?);
        let a = store.run(a, order * order)?;
        let b = store.operand(b, a.len(), &a)?.start;
        store.fill(a, |values, at| values[b + at] + on_diagonal(at, order, x))
    }

    /// `φ21` to `φ24`: A = B + xD, where only the diagonal of D is held.
    pub fn add_diagonal(
        &mut self,
        a: impl Subscript,
        b: impl Subscript,
        x: impl Value<Stored = Real>,
        d: impl Subscript,
        order: impl Subscript,
    ) -> Result {
        let (store, x, order) = (&mut self.auxiliary, x.settle()?, dimension(order)?);
        let (a, d) = (store.run(a, order * order)?, store.run(d, order)?);
        forbid_overlap(overlap(&a, &d))?;
        let b = store.operand(b, a.len(), &a)?.start;
        store.fill(a, |values, at| {
            values[b + at] + on_diagonal(at, order, x * values[d.start + at / order])
        })
    }

    /// `φ26`: A(p, q) = B(p, r) C(r, q).
    pub fn multiply(
        &mut self,
        a: impl Subscript,
        b: impl Subscript,
        c: impl Subscript,
        p: impl Subscript,
        q: impl Subscript,
        r: impl Subscript,
    ) -> Result {
        let shape = [dimension(p)?, dimension(q)?, dimension(r)?];
        self.product([a.index()?, b.index()?, c.index()?], shape, Held::ByRows)
    }

    /// `φ27`: A(p, q) = B(p, r) times the transpose of C(q, r).
    pub fn multiply_by_transpose(
        &mut self,
        a: impl Subscript,
        b: impl Subscript,
        c: impl Subscript,
        p: impl Subscript,
        q: impl Subscript,
        r: impl Subscript,
    ) -> Result {
        let starts = [a.index()?, b.index()?, c.index()?];
        self.product(starts, [dimension(p)?, dimension(q)?, dimension(r)?], Held::Transposed)
    }

    fn product(&mut self, [a, b, c]: [i64; 3], [p, q, r]: [usize; 3], held: Held) -> Result {
        let store = &mut self.auxiliary;
        store.check_order(p.max(q))?;
        forbid_overlap(a == b && (a == c || q > r) || a == c && held == Held::Transposed && p > r)?;
        let a = store.run(a, p * q)?;
        let (b, c) = (store.operand(b, p * r, &a)?.start, store.operand(c, r * q, &a)?.start);
        let (down, across) = if held == Held::ByRows { (q, 1) } else { (1, r) };
        store.fill(a, |values, at| {
            let (row, column) = (b + at / q * r, c + at % q * across);
            (0..r).fold(Real::ZERO, |sum, k| sum + values[row + k] * values[column + k * down])
        })
    }

    /// `φ29`, and `φ30` with one argument: A = xI.
    pub fn unit_matrix(
        &mut self,
        a: impl Subscript,
        x: impl Value<Stored = Real>,
        order: impl Subscript,
    ) -> Result {
        let (store, x, order) = (&mut self.auxiliary, x.settle()?, dimension(order)?);
        store.fill(store.run(a, order * order)?, |_, at| on_diagonal(at, order, x))
    }

    /// `φ31`, and `φ30` with two arguments: D is the diagonal of B.
    pub fn diagonal(
        &mut self,
        d: impl Subscript,
        b: impl Subscript,
        order: impl Subscript,
    ) -> Result {
        let (store, order) = (&mut self.auxiliary, dimension(order)?);
        let d = store.run(d, order)?;
        let b = store.operand(b, order * order, &d)?.start;
        store.fill(d, |values, at| values[b + at * (order + 1)])
    }
}

fn on_diagonal(position: usize, order: usize, value: Real) -> Real {
    if position.is_multiple_of(order + 1) { value } else { Real::ZERO }
}
