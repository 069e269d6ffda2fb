//! The integer functions (1.2.5), among them the logical operations (3.6).

use super::checked;
use super::functions::host;
use crate::flow::{Cause, Checked, Subscript, Value};
use crate::machine::icl1900::{Int, Real};

const BITS: i64 = 0o7777_7777;

#[inline(always)]
fn word(compute: impl FnOnce() -> Result<i64, Cause>) -> Checked<Int> {
    Checked(compute().map(Int::wrapping))
}

/// `φINT PT`: the greatest integer that is not above `x`.
#[inline(always)]
pub fn int_pt(x: impl Value<Stored = Real>) -> Checked<Int> {
    checked(|| Int::floor(host(x)?))
}

/// `φSIGN`, which is 1 for zero.
#[inline]
pub fn sign(x: impl Value<Stored = Real>) -> Checked<Int> {
    word(|| Ok(if host(x)? < 0.0 { -1 } else { 1 }))
}

/// `φPARITY`: 1 for an even number and −1 for an odd one.
#[inline]
pub fn parity(p: impl Subscript) -> Checked<Int> {
    word(|| Ok(1 - 2 * (p.index()? & 1)))
}

/// `φEXPONENT`: the power of two that goes with the normal fraction of `x`. Assumed 0 for zero.
pub fn exponent(x: impl Value<Stored = Real>) -> Checked<Int> {
    word(|| {
        let (fraction, exponent) = libm::frexp(host(x)?);
        Ok(i64::from(exponent) - i64::from(fraction == -0.5))
    })
}

/// `φAND`.
#[inline]
pub fn and(p: impl Subscript, q: impl Subscript) -> Checked<Int> {
    word(|| Ok(p.index()? & q.index()?))
}

/// `φOR`.
#[inline]
pub fn or(p: impl Subscript, q: impl Subscript) -> Checked<Int> {
    word(|| Ok(p.index()? | q.index()?))
}

/// `φNONEQ`: the bits that differ.
#[inline]
pub fn noneq(p: impl Subscript, q: impl Subscript) -> Checked<Int> {
    word(|| Ok(p.index()? ^ q.index()?))
}

/// `φSHIFT LEFT`. Zeros come in, and a negative count shifts right.
#[inline]
pub fn shift_left(p: impl Subscript, places: impl Subscript) -> Checked<Int> {
    word(|| Ok((p.index()? & BITS) << 24 >> (24 - places.index()?.clamp(-24, 24))))
}

/// `φSHIFT RIGHT`. Zeros come in, and a negative count shifts left.
#[inline]
pub fn shift_right(p: impl Subscript, places: impl Subscript) -> Checked<Int> {
    checked(|| shift_left(p, -places.index()?).0)
}

/// `φSIDE ADD`: the number of 1-bits.
#[inline]
pub fn side_add(p: impl Subscript) -> Checked<Int> {
    word(|| Ok((p.index()? & BITS).count_ones().into()))
}

/// What a label-setting instruction puts in an index: the label's number added to `base`, which
/// stands for the chapter.
#[inline]
pub fn label(base: impl Subscript, number: impl Subscript) -> Checked<Int> {
    word(|| match number.index()? {
        number @ 0..128 => Ok(base.index()? + number),
        _ => Err(Cause::Numbered(12, "an index is set to a label outside 0 to 127")),
    })
}
