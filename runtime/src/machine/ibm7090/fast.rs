//! Floating arithmetic at nearly the host's speed.
//!
//! An operation is the host's, chopped to 27 bits. That is the machine's result unless the host
//! rounded up to the next 27-bit number, or the result is a zero sum, out of range or a NaN. There
//! are three tiers. Inline, a cheap test lets the common cases through. Out of line, a closer one
//! takes zeros and wide gaps. [`Registers`] does the rest.

use super::{Acc, Int, Real, Registers};
use crate::machine::carried::{self, Doubled, LEAST, OCTAVE, out_of_line};

/// Integers below 2^27 are converted properly.
const WHOLE: u64 = 1 << 27;

/// The arithmetic, with `self` in the accumulator.
impl Real {
    /// The host's sum is good while the exponents differ by 26 or less.
    #[inline(always)]
    pub(super) fn sum(self, word: Real) -> Acc<Real> {
        let sum = self.0 + word.0;
        if carried::are_close(self.0, word.0) && in_range(sum) {
            return Acc::new(chop(sum));
        }
        Acc::doubtful(unusual_sum(self, word))
    }

    #[inline(always)]
    pub(super) fn difference(self, word: Real) -> Acc<Real> {
        self.sum(word.negated())
    }

    /// (−`self`) + `word`.
    #[inline(always)]
    pub(super) fn reversed_difference(self, word: Real) -> Acc<Real> {
        self.negated().sum(word)
    }

    #[inline(always)]
    pub(super) fn product(self, word: Real) -> Acc<Real> {
        let product = self.0 * word.0;
        if in_range(product) && !Doubled::of(product).may_be_rounded_up(self.0, word.0) {
            return Acc::new(chop(product));
        }
        Acc::doubtful(unusual_product(self, word))
    }

    /// An inexact quotient of 27-bit numbers is too far from any other to be rounded to it.
    #[inline(always)]
    pub(super) fn quotient(self, word: Real) -> Acc<Real> {
        let quotient = self.0 / word.0;
        if in_range(quotient) {
            return Acc::new(chop(quotient));
        }
        Acc::doubtful(unusual_quotient(self, word))
    }

    /// Floats the integer in the accumulator, which goes wrong from 2^27 on.
    #[inline(always)]
    pub(super) fn floated(int: Int) -> Real {
        if (int.rank() as u64) < WHOLE { Real(int.rank() as f64) } else { unusual_float(int) }
    }

    /// Cuts off the fraction, which goes wrong from 2^27 on.
    #[inline(always)]
    pub(super) fn fixed(self) -> Int {
        if self.0.abs() < WHOLE as f64 {
            return Int::signed(self.is_negative(), self.0.abs() as i32 as u64);
        }
        unusual_fix(self)
    }
}

#[inline(always)]
fn in_range(result: f64) -> bool {
    Doubled::of(result).is_from(LEAST)
}

#[inline(always)]
fn chop(result: f64) -> Real {
    Real(carried::chop(result))
}

out_of_line! {
    fn unusual_sum(left: Real, right: Real) -> Real {
        let sum = left.0 + right.0;
        if sum == 0. {
            return Real(sum.copysign(left.0));
        }
        // Across a wide gap the host can only go wrong where the smaller operand just reaches the
        // larger one's last bit, or the last of the machine's 54.
        let exponent = |real: Real| (real.0.to_bits() << 1) / OCTAVE;
        let gap = exponent(left).abs_diff(exponent(right));
        if in_range(sum) && !matches!(gap, 27 | 53 | 54) {
            return chop(sum);
        }
        by_machine(left, right, Order::Add)
    }

    fn unusual_product(left: Real, right: Real) -> Real {
        let product = left.0 * right.0;
        if product == 0. { Real(product) } else { by_machine(left, right, Order::Multiply) }
    }

    fn unusual_quotient(left: Real, right: Real) -> Real {
        let quotient = left.0 / right.0;
        if quotient == 0. { Real(quotient) } else { by_machine(left, right, Order::Divide) }
    }

    fn by_machine(left: Real, right: Real, order: Order) -> Real {
        let mut registers = Registers::new();
        registers.cla(left.to_word());
        registers.ldq(left.to_word());
        match order {
            Order::Add => registers.fad(right.to_word()),
            Order::Multiply => registers.fmp(right.to_word()),
            Order::Divide => registers.fdp(right.to_word()),
        }
        if left.overflowed() || right.overflowed() || registers.trap().fails() {
            return Real::OVERFLOWED;
        }
        Real::from_word(if order == Order::Divide { registers.stq() } else { registers.sto() })
    }

    fn unusual_float(int: Int) -> Real {
        if int.magnitude() < WHOLE {
            return Real(-(int.magnitude() as f64));
        }
        let mut registers = Registers::new();
        registers.set_ac(u64::from(int.is_negative()) << 37 | int.magnitude());
        registers.ora(Real::UNITS);
        registers.fad(Real::UNITS);
        Real::from_word(registers.sto())
    }

    fn unusual_fix(real: Real) -> Int {
        let mut registers = Registers::new();
        registers.cla(real.to_word());
        registers.ufa(Real::UNITS);
        registers.era(Real::UNITS);
        Int::signed(real.is_negative(), registers.sto().magnitude())
    }
}

#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
enum Order {
    Add,
    Multiply,
    Divide,
}

/// For library routines, at steps that cannot overflow.
macro_rules! unchecked {
    ($($name:ident $step:ident),*) => {
        impl Real {$(
            #[inline(always)]
            pub(crate) fn $name(self, word: Real) -> Real {
                self.$step(word).contents()
            }
        )*}
    };
}

unchecked!(plus sum, minus difference, times product, over quotient);
