//! The floating-point orders that are the 7090's own: its adder, rounding and the trap.

use super::{Registers, Word};
use crate::flow::{Cause, Checked};
use crate::machine::ibm::floating::{IN_AC, IN_MQ, Long, TOO_LARGE};
use crate::machine::ibm::registers::{ACCUMULATOR, P};

/// The fault of a floating result that is too large.
pub(crate) const OVERFLOW: Cause =
    Cause::Fault("floating overflow: a result is larger than 1.7E38, the most that a word holds");

/// The adder, in which the 7090 differs from the 704.
impl Registers {
    /// Floating add.
    pub const fn fad(&mut self, word: Word) {
        let sum = self.sum(word);
        if sum.fraction == 0 {
            self.deliver_zero(sum.negative, 0);
        } else {
            self.deliver(sum.shifted(sum.fraction.leading_zeros() - 10));
        }
    }

    /// Floating subtract.
    pub const fn fsb(&mut self, word: Word) {
        self.fad(word.negated());
    }

    /// Unnormalised floating add.
    pub const fn ufa(&mut self, word: Word) {
        self.deliver(self.sum(word));
    }

    /// Unnormalised floating subtract.
    pub const fn ufs(&mut self, word: Word) {
        self.ufa(word.negated());
    }

    const fn sum(&self, word: Word) -> Long {
        // Q and P count as part of the characteristic until the operands are put in order. If the
        // accumulator's is the greater, they are then lost, and P shows as a minus sign.
        let (mut low, mut high) = (Long::of(self.sto()), Long::of(word));
        if (self.magnitude >> 27) as i64 > high.characteristic {
            low.negative |= self.pbt();
            (low, high) = (high, low);
        }
        let aligned = low.fraction.unbounded_shr((high.characteristic - low.characteristic) as u32);
        if low.negative == high.negative {
            Long { fraction: high.fraction + aligned, ..high }.carried()
        } else if aligned >= high.fraction {
            Long { negative: low.negative, fraction: aligned - high.fraction, ..high }
        } else {
            Long { fraction: high.fraction - aligned, ..high }
        }
    }
}

impl Registers {
    /// Unnormalised floating multiply.
    pub const fn ufm(&mut self, word: Word) {
        let product = self.product(word);
        if word.magnitude() == 0 {
            self.deliver_zero(product.negative, 0);
        } else {
            self.deliver(product);
        }
    }

    /// Floating divide or proceed: the quotient goes to the MQ and the remainder to the
    /// accumulator. A divide check leaves a zero quotient.
    pub const fn fdp(&mut self, word: Word) {
        self.floating_divide(word);
    }

    /// Floating round: raise the accumulator's fraction by one if the MQ's begins with a 1.
    pub const fn frn(&mut self) {
        self.trap_code = 0;
        if self.mq.fraction() >> 26 == 0 {
            return;
        }
        self.magnitude = (self.magnitude + 1) & ACCUMULATOR;
        if self.magnitude == P {
            self.ac_overflow = true;
            self.trap_code = TOO_LARGE | IN_AC;
        }
        if self.magnitude & Word::FRACTION == 0 {
            self.magnitude |= 1 << 26;
        }
    }

    /// What a floating trap after the latest floating order would store in the decrement of word
    /// 0, or 0 if that order left both characteristics in range.
    #[inline]
    pub const fn trap_code(&self) -> u8 {
        self.trap_code
    }

    /// Does what a monitor's floating trap does after a floating order: a register that underflowed
    /// becomes +0, and an overflow is a fault.
    #[inline]
    pub const fn trap(&mut self) -> Checked<()> {
        let code = std::mem::replace(&mut self.trap_code, 0);
        if code & TOO_LARGE != 0 {
            return Checked(Err(OVERFLOW));
        }
        if code & IN_AC != 0 {
            self.zac();
        }
        if code & IN_MQ != 0 {
            self.mq = Word::new(0);
        }
        Checked(Ok(()))
    }
}
