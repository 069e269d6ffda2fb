//! What works on a run of main variables.

use super::checked;
use crate::flow::{Cause, Checked, Result, Stop, Subscript, Value};
use crate::machine::icl1900::{Floating, Int, Real};
use crate::storage::{Vector, VectorMut};

/// `φMAX`: the lowest suffix, from `first` to `last`, of the greatest of `set`.
pub fn max(
    set: impl Vector<Item = Real>,
    first: impl Subscript,
    last: impl Subscript,
) -> Checked<Int> {
    checked(|| extreme(&set, first.index()?, last.index()?, Real::gt))
}

/// `φMIN`: the lowest suffix, from `first` to `last`, of the least of `set`.
pub fn min(
    set: impl Vector<Item = Real>,
    first: impl Subscript,
    last: impl Subscript,
) -> Checked<Int> {
    checked(|| extreme(&set, first.index()?, last.index()?, Real::lt))
}

fn extreme(
    set: &impl Vector<Item = Real>,
    first: i64,
    last: i64,
    beats: impl Fn(&Real, &Real) -> bool,
) -> Result<Int, Cause> {
    if last < first {
        return Err(Cause::Numbered(41, "the last suffix for MAX or MIN is below the first"));
    }
    let mut best = (first, set.load(first)?);
    for suffix in first + 1..=last {
        let value = set.load(suffix)?;
        if beats(&value, &best.1) {
            best = (suffix, value);
        }
    }
    Ok(Int::wrapping(best.0))
}

/// `φPOLY`, by Horner's rule. The constant term comes first.
pub fn poly(
    x: impl Value<Stored = Real>,
    coefficients: impl Vector<Item = Real>,
    degree: impl Subscript,
) -> Checked<Real> {
    checked(|| match (x.settle()?, degree.index()?) {
        (_, ..0) => Err(Cause::Numbered(40, "the degree of a polynomial is negative")),
        (x, degree) => (0..degree).rev().try_fold(coefficients.load(degree)?, |sum, power| {
            Ok(sum * x + coefficients.load(power)?)
        }),
    })
}

/// `PACK`: puts the low 12 bits of `value` in a position, four to a variable (2.3.6).
pub fn pack(
    mut variables: impl VectorMut<Item = Real>,
    position: impl Subscript,
    value: impl Subscript,
) -> Result {
    let (suffix, shift) = locate(position)?;
    let others = variables.load(suffix)?.words().0 & !(0o7777 << shift);
    let words = Floating(others | (value.index()? as u64 & 0o7777) << shift);
    variables.store(suffix, Real::from_words(words)).map_err(Stop::from)
}

/// `UNPACK`: the 12 bits in a position.
pub fn unpack(variables: impl Vector<Item = Real>, position: impl Subscript) -> Checked<Int> {
    checked(|| {
        let (suffix, shift) = locate(position)?;
        Ok(Int::wrapping((variables.load(suffix)?.words().0 >> shift & 0o7777) as i64))
    })
}

/// Position 0 is assumed to be the most significant.
fn locate(position: impl Subscript) -> Result<(i64, i64), Cause> {
    match position.index()? {
        ..0 => Err(Cause::Fault("the position for PACK or UNPACK is negative")),
        position => Ok((position / 4, 36 - 12 * (position % 4))),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn any_four_values_survive_packing(values in [0..4096_i64, 0..4096, 0..4096, 0..4096]) {
            let mut variable = Real::ONE;
            for (position, value) in (0_i64..).zip(values) {
                pack(&mut variable, position, value - 4096).unwrap();
            }
            prop_assert_eq!([0_i64, 1, 2, 3].map(|at| unpack(&variable, at).index().unwrap()), values);
        }
    }
}
