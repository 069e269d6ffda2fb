//! The floating-point orders.
//!
//! A result has 54 bits of fraction: the high half goes to the accumulator and the low half to the
//! MQ, with a characteristic 27 less. Nothing is rounded.

use super::registers::{ACCUMULATOR, P};
use super::{Registers, Word};
use crate::flow::{Cause, Checked};

/// The fault of a floating result that is too large.
pub(crate) const OVERFLOW: Cause =
    Cause::Fault("floating overflow: a result is larger than 1.7E38, the most that a word holds");

// The bits of a trap code.
const IN_MQ: u8 = 0o1;
const IN_AC: u8 = 0o2;
const TOO_LARGE: u8 = 0o4;
const IN_DIVISION: u8 = 0o10;

/// A number on its way through the floating unit.
#[derive(Clone, Copy)]
struct Long {
    negative: bool,
    characteristic: i64,
    /// 54 bits.
    fraction: u64,
}

impl Long {
    const fn of(word: Word) -> Long {
        Long {
            negative: word.is_negative(),
            characteristic: word.characteristic(),
            fraction: word.fraction() << 27,
        }
    }

    /// The same number with its fraction moved left.
    const fn shifted(self, places: u32) -> Long {
        let characteristic = self.characteristic - places as i64;
        Long { characteristic, fraction: self.fraction << places, ..self }
    }

    /// Moves a carry out of the fraction back in, losing the lowest bit.
    const fn carried(self) -> Long {
        let carry = self.fraction >> 54;
        let characteristic = self.characteristic + carry as i64;
        Long { characteristic, fraction: self.fraction >> carry, ..self }
    }
}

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
    /// Floating multiply of the MQ. The product is normalised by one place at most.
    pub const fn fmp(&mut self, word: Word) {
        let product = self.product(word);
        let product = product.shifted((product.fraction >> 53 == 0) as u32);
        if product.fraction >> 27 == 0 {
            self.deliver_zero(product.negative, product.fraction);
        } else {
            self.deliver(product);
        }
    }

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
        let mut dividend = Long::of(self.sto());
        let (negative, divisor) = (dividend.negative != word.is_negative(), word.fraction());
        self.mq = Word::signed(negative, 0);
        self.trap_code = 0;
        if dividend.fraction >> 28 >= divisor {
            self.divide_check = true;
            return;
        }
        if dividend.fraction == 0 {
            return self.zac();
        }
        if dividend.fraction >> 27 >= divisor {
            dividend.fraction >>= 1;
            dividend.characteristic += 1;
        }
        let characteristic = dividend.characteristic - word.characteristic() + 128;
        self.load_ac(dividend.characteristic - 27, dividend.fraction % divisor);
        self.load_mq(negative, characteristic, dividend.fraction / divisor);
        if self.trap_code != 0 {
            self.trap_code |= IN_DIVISION;
        }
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

    const fn product(&self, word: Word) -> Long {
        Long {
            negative: self.mq.is_negative() != word.is_negative(),
            characteristic: self.mq.characteristic() + word.characteristic() - 128,
            fraction: self.mq.fraction() * word.fraction(),
        }
    }

    const fn deliver(&mut self, result: Long) {
        self.trap_code = 0;
        self.negative = result.negative;
        self.load_ac(result.characteristic, result.fraction >> 27);
        self.load_mq(result.negative, result.characteristic - 27, result.fraction & Word::FRACTION);
    }

    /// Delivers a result whose high half is zero, with both characteristics cleared.
    const fn deliver_zero(&mut self, negative: bool, low_half: u64) {
        self.trap_code = 0;
        self.negative = negative;
        self.set_long(low_half as u128);
    }

    /// A characteristic that is out of range runs into P and Q.
    const fn load_ac(&mut self, characteristic: i64, fraction: u64) {
        self.magnitude = ((characteristic as u64) << 27 | fraction) & ACCUMULATOR;
        self.ac_overflow |= self.spills(characteristic, IN_AC);
    }

    const fn load_mq(&mut self, negative: bool, characteristic: i64, fraction: u64) {
        self.mq = Word::signed(negative, (characteristic as u64) << 27 | fraction);
        self.mq_overflow |= self.spills(characteristic, IN_MQ);
    }

    /// Whether `characteristic` is out of range, which is then added to the trap code.
    const fn spills(&mut self, characteristic: i64, register: u8) -> bool {
        match characteristic {
            0..=255 => return false,
            ..0 => self.trap_code |= register,
            _ => self.trap_code |= register | TOO_LARGE,
        }
        true
    }
}
