//! The square root.

use super::{Outcome, ZERO, number, real};
use crate::flow::Cause;
use crate::machine::ibm7090::Real;

/// A linear first guess and two of Newton's steps, which average the words as integers.
pub(super) fn sqrt(x: Real) -> Outcome {
    let word = number(x.absolute());
    let eighth = (word % (1 << 28)) >> 3;
    if eighth == 0 {
        return Ok(ZERO);
    }
    if x.is_negative() {
        return Err(Cause::Fault("SQRT. was given a negative argument"));
    }
    if eighth == (1 << 24) - 1 {
        return Ok(real((word >> 1) + 0o100400000000));
    }
    let even = word >> 27 & 1 == 0;
    let guess = (word + if even { 0o200700000000 + eighth } else { 0o201540000000 - eighth }) >> 1;
    let better = (number(x.over(real(guess))) + guess) >> 1;
    Ok(real((number(x.over(real(better))) + better + 1) >> 1))
}
