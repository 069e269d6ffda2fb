//! Whole parts, remainders, positive differences and extremes.

use super::{Outcome, ZERO};
use crate::flow::{Cause, Checked, Value};
use crate::machine::ibm7090::{Int, Real, Registers, Word};

/// `x` with its fraction shifted right until no bit is left below the units place.
pub(super) fn whole_part(x: Real) -> Word {
    let mut registers = Registers::new();
    registers.cla(x.to_word());
    registers.ufa(Real::UNITS);
    registers.sto()
}

pub(super) fn int(x: Real) -> Outcome {
    let mut registers = Registers::new();
    registers.cla(whole_part(x));
    registers.fad(Real::UNITS);
    Ok(registers.sto().into())
}

pub(super) fn xint(x: Real) -> Outcome<Int> {
    let whole = whole_part(x);
    Ok(Int::signed(whole.is_negative(), whole.bits() & 0o377777))
}

#[inline(always)]
pub(super) fn integer_part(x: Real) -> Outcome<Int> {
    let whole = x.to_f64().abs() as u64;
    if whole > Word::MAGNITUDE {
        return Err(Cause::Fault("the floating value is too large for an integer variable"));
    }
    Ok(Int::signed(x.is_negative(), whole))
}

pub(super) fn modulo(x: Real, y: Real) -> Outcome {
    if y == ZERO {
        return Ok(x);
    }
    (int((-x / y).settle()?)? * y + x).settle()
}

#[inline]
pub(super) fn xmod(i: Int, j: Int) -> Outcome<Int> {
    Ok(Int::signed(i.is_negative(), i.magnitude().checked_rem(j.magnitude()).unwrap_or(0)))
}

pub(super) fn dim(x: Real, y: Real) -> Outcome {
    (x - y).settle().map(|excess| if excess.is_negative() { ZERO } else { excess })
}

#[inline]
pub(super) fn xdim(i: Int, j: Int) -> Outcome<Int> {
    (i - j).settle().map(|excess| if excess.is_negative() { Int::default() } else { excess })
}

const NO_ARGUMENTS: Cause = Cause::Fault("a maximum or minimum was given no arguments");

/// The order of words in either mode, with −0 below +0.
fn rank(word: &(impl Copy + Into<Word>)) -> i64 {
    Int::from_word((*word).into()).rank()
}

fn greatest<T: Copy + Into<Word>>(words: &[T]) -> Checked<T> {
    Checked(words.iter().copied().max_by_key(rank).ok_or(NO_ARGUMENTS))
}

fn least<T: Copy + Into<Word>>(words: &[T]) -> Checked<T> {
    Checked(words.iter().copied().min_by_key(rank).ok_or(NO_ARGUMENTS))
}

/// MAX1.: the greatest of some floating numbers.
pub fn max1(numbers: &[Real]) -> Checked<Real> {
    greatest(numbers)
}

/// MIN1.: the least of some floating numbers.
pub fn min1(numbers: &[Real]) -> Checked<Real> {
    least(numbers)
}

/// XMAX1.: XINT. of the greatest of some floating numbers.
pub fn xmax1(numbers: &[Real]) -> Checked<Int> {
    super::xint(greatest(numbers))
}

/// XMIN1.: XINT. of the least of some floating numbers.
pub fn xmin1(numbers: &[Real]) -> Checked<Int> {
    super::xint(least(numbers))
}

/// MAX0.: the greatest of some integers, floated.
pub fn max0(integers: &[Int]) -> Checked<Real> {
    greatest(integers).float().stored()
}

/// MIN0.: the least of some integers, floated.
pub fn min0(integers: &[Int]) -> Checked<Real> {
    least(integers).float().stored()
}

/// XMAX0.: the greatest of some integers.
pub fn xmax0(integers: &[Int]) -> Checked<Int> {
    greatest(integers)
}

/// XMIN0.: the least of some integers.
pub fn xmin0(integers: &[Int]) -> Checked<Int> {
    least(integers)
}
