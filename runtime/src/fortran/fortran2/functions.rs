//! The built-in and library functions, the powers, and the operators of Boolean cards.

use super::math;
use crate::flow::{Cause, Checked, Value};
use crate::fortran::intrinsic::{functions, raised};
use crate::machine::flagged::{Number, Signed};
use crate::machine::ibm704::{Int, Real, Registers, Word};

/// A zero fraction with the characteristic that puts a fraction's last bit in the units place.
const UNITS: Word = Word::new(0o233000000000);

functions! {
    /// FLOATF.
    float(i: Int) -> Real = Ok(floated(i));
    /// XFIXF or XINTF: `x` cut toward zero, modulo 32768.
    fix(x: Real) -> Int = Ok(fixed(x));
    /// INTF: `x` cut toward zero.
    int(x: Real) -> Real = Ok(whole(x));
    /// MODF: the remainder of `x` by `y`.
    modulo(x: Real, y: Real) -> Real = (whole((-x / y).word) * y + x).settle();
    /// XMODF: the remainder of `i` by `j`, which has the sign of `i`.
    xmod(i: Int, j: Int) -> Int =
        Ok(Int::signed(i.is_negative(), i.count().checked_rem(j.count()).unwrap_or(0)));
    /// SQRTF, which ignores the sign.
    sqrt(x: Real) -> Real = Ok(math::sqrt(x));
    /// LOGF, which ignores the sign, and gives zero for zero.
    log(x: Real) -> Real = Ok(math::log(x));
    /// LOG10F of the later libraries. Assumed: LOGF times the logarithm of e.
    log10(x: Real) -> Real = (math::log(x) * math::word(0o177674557305)).settle();
    /// EXPF. Above 88.028 it gives `x`.
    exp(x: Real) -> Real = Ok(math::exp(x));
    /// The EXPF of a main program that has a floating exponent, which loads another routine.
    power_exp(x: Real) -> Real = Ok(math::power_exp(x));
    /// ATANF.
    atan(x: Real) -> Real = Ok(math::atan(x));
    /// SINF: the nearest word. The original's last bits depended on what was left in the MQ.
    sin(x: Real) -> Real = Ok(nearest(libm::sin, x));
    /// COSF, as [`sin`].
    cos(x: Real) -> Real = Ok(nearest(libm::cos, x));
    /// TANHF, as [`sin`].
    tanh(x: Real) -> Real = Ok(nearest(libm::tanh, x));
    /// `i**j`. A negative exponent gives minus zero, unless `i` is 1 or −1.
    power_ii(i: Int, j: Int) -> Int = match (i.count(), j.is_negative() && j.count() > 0) {
        (0, _) => Ok(i),
        (2.., true) => Ok(Int::signed(true, 0)),
        _ => repeated(i, j, Int::new(1)),
    };
    /// `x**j`. A zero base gives zero.
    power_ri(x: Real, j: Int) -> Real = match (x == Real::default(), j.is_negative()) {
        (true, _) => Ok(x),
        (_, true) => (math::ONE / repeated(x, j, math::ONE)?).settle(),
        (_, false) => repeated(x, j, math::ONE),
    };
    /// `x**y`, by logarithms, so that the sign of `x` is lost. A zero base gives zero.
    power_rr(x: Real, y: Real) -> Real =
        Ok(if x == Real::default() { x } else { math::power_exp((math::log(x) * y).word) });
    /// `*` on a Boolean card.
    and(x: Real, y: Real) -> Real = Ok(Word::new(bits(x) & bits(y)).into());
    /// `+` on a Boolean card.
    or(x: Real, y: Real) -> Real = Ok(Word::new(bits(x) | bits(y)).into());
    /// `-` on a Boolean card.
    not(x: Real) -> Real = Ok(Word::new(!bits(x)).into());
    /// The test of a Boolean IF: whether any of the 36 bits is set.
    any_bit(x: Real) -> bool = Ok(bits(x) != 0);
}

#[inline(always)]
fn bits(x: Real) -> u64 {
    Word::from(x).bits()
}

#[inline(always)]
fn floated(i: Int) -> Real {
    let magnitude = Real::exactly(i.count() as i32 as f64);
    if i.is_negative() { -magnitude } else { magnitude }
}

/// The accumulator after the fraction has been shifted out of it.
#[inline]
fn aligned(x: Real) -> Registers {
    let mut registers = Registers::new();
    registers.cla(x.into());
    registers.ufa(UNITS);
    registers
}

#[inline]
fn fixed(x: Real) -> Int {
    let word = aligned(x).sto();
    Int::signed(word.is_negative(), word.magnitude() & 0o77777)
}

fn whole(x: Real) -> Real {
    let mut registers = aligned(x);
    registers.fad(UNITS);
    registers.sto().into()
}

#[inline]
fn nearest(function: fn(f64) -> f64, x: Real) -> Real {
    Real::from_f64(function(x.to_f64())).unwrap_or_default()
}

fn repeated<T: Number>(base: T, exponent: Int, one: T) -> Result<T, Cause> {
    raised((base, exponent.count()), one, |left, right| left.product(right).settle())
}
