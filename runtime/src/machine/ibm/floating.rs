//! What the floating-point orders of the two machines have in common.
//!
//! A result has 54 bits of fraction: the high half goes to the accumulator and the low half to the
//! MQ, with a characteristic 27 less. Nothing is rounded.

use super::registers::ACCUMULATOR;
use super::{Registers, Word};

// The bits of a trap code.
pub(in crate::machine) const IN_MQ: u8 = 0o1;
pub(in crate::machine) const IN_AC: u8 = 0o2;
pub(in crate::machine) const TOO_LARGE: u8 = 0o4;
const IN_DIVISION: u8 = 0o10;

/// A number on its way through the floating unit.
#[derive(Clone, Copy)]
pub(in crate::machine) struct Long {
    pub negative: bool,
    pub characteristic: i64,
    /// 54 bits.
    pub fraction: u64,
}

impl Long {
    #[inline]
    pub const fn of(word: Word) -> Long {
        Long {
            negative: word.is_negative(),
            characteristic: word.characteristic(),
            fraction: word.fraction() << 27,
        }
    }

    /// The same number with its fraction moved left.
    #[inline]
    pub const fn shifted(self, places: u32) -> Long {
        let characteristic = self.characteristic - places as i64;
        Long { characteristic, fraction: self.fraction << places, ..self }
    }

    /// Moves a carry out of the fraction back in, losing the lowest bit.
    #[inline]
    pub const fn carried(self) -> Long {
        let carry = self.fraction >> 54;
        let characteristic = self.characteristic + carry as i64;
        Long { characteristic, fraction: self.fraction >> carry, ..self }
    }
}

impl<M> Registers<M> {
    /// Floating multiply of the MQ. The product is normalised by one place at most.
    #[inline(always)]
    pub const fn fmp(&mut self, word: Word) {
        let product = self.product(word);
        // Normalised factors, whose product is in range with or without a shift.
        if product.fraction >> 52 != 0 && matches!(product.characteristic, 28..=255) {
            return self.deliver_in_range(product.shifted((product.fraction >> 53) as u32 ^ 1));
        }
        std::hint::cold_path();
        let product = product.shifted((product.fraction >> 53 == 0) as u32);
        if product.fraction >> 27 == 0 {
            self.deliver_zero(product.negative, product.fraction);
        } else {
            self.deliver(product);
        }
    }

    /// Floating divide or proceed: the quotient goes to the MQ and the remainder to the
    /// accumulator. A divide check leaves a zero quotient.
    #[inline]
    pub(in crate::machine) const fn floating_divide(&mut self, word: Word) {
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

    #[inline]
    pub(in crate::machine) const fn product(&self, word: Word) -> Long {
        Long {
            negative: self.mq.is_negative() != word.is_negative(),
            characteristic: self.mq.characteristic() + word.characteristic() - 128,
            fraction: self.mq.fraction() * word.fraction(),
        }
    }

    #[inline]
    pub(in crate::machine) const fn deliver(&mut self, result: Long) {
        match result.characteristic {
            27..=255 => self.deliver_in_range(result),
            _ => self.deliver_spilling(result),
        }
    }

    #[inline(always)]
    const fn deliver_in_range(&mut self, result: Long) {
        let high = (result.characteristic as u64) << 27;
        self.trap_code = 0;
        self.negative = result.negative;
        self.magnitude = high | result.fraction >> 27;
        self.mq =
            Word::signed(result.negative, (high - (27 << 27)) | result.fraction & Word::FRACTION);
    }

    #[inline]
    const fn deliver_spilling(&mut self, result: Long) {
        std::hint::cold_path();
        self.trap_code = 0;
        self.negative = result.negative;
        self.load_ac(result.characteristic, result.fraction >> 27);
        self.load_mq(result.negative, result.characteristic - 27, result.fraction & Word::FRACTION);
    }

    /// Delivers a result whose high half is zero, with both characteristics cleared.
    #[inline]
    pub(in crate::machine) const fn deliver_zero(&mut self, negative: bool, low_half: u64) {
        self.trap_code = 0;
        self.negative = negative;
        self.set_long(low_half as u128);
    }

    /// A characteristic that is out of range runs into P and Q.
    #[inline]
    pub(in crate::machine) const fn load_ac(&mut self, characteristic: i64, fraction: u64) {
        self.magnitude = ((characteristic as u64) << 27 | fraction) & ACCUMULATOR;
        self.ac_overflow |= self.spills(characteristic, IN_AC);
    }

    #[inline]
    pub(in crate::machine) const fn load_mq(
        &mut self,
        negative: bool,
        characteristic: i64,
        fraction: u64,
    ) {
        self.mq = Word::signed(negative, (characteristic as u64) << 27 | fraction);
        self.mq_overflow |= self.spills(characteristic, IN_MQ);
    }

    /// Whether `characteristic` is out of range, which is then added to the trap code.
    #[inline]
    const fn spills(&mut self, characteristic: i64, register: u8) -> bool {
        match characteristic {
            0..=255 => return false,
            ..0 => self.trap_code |= register,
            _ => self.trap_code |= register | TOO_LARGE,
        }
        true
    }
}
