//! The shifting orders. The machine takes a count modulo 256.

use super::registers::ACCUMULATOR;
use super::{Registers, Word};

impl<M> Registers<M> {
    /// Accumulator left shift.
    #[inline]
    pub const fn als(&mut self, count: u32) {
        self.magnitude = self.shift_left(self.magnitude as u128, 35, count) as u64 & ACCUMULATOR;
    }

    /// Accumulator right shift.
    #[inline]
    pub const fn ars(&mut self, count: u32) {
        self.magnitude = self.magnitude.unbounded_shr(count % 256);
    }

    /// Long left shift. The accumulator takes the MQ's sign.
    #[inline]
    pub const fn lls(&mut self, count: u32) {
        let shifted = self.shift_left(self.long(), 70, count);
        self.negative = self.mq.is_negative();
        self.set_long(shifted);
    }

    /// Long right shift. The MQ takes the accumulator's sign.
    #[inline]
    pub const fn lrs(&mut self, count: u32) {
        self.set_long(self.long().unbounded_shr(count % 256));
    }

    /// Logical left shift, in which the MQ's sign is one more bit.
    #[inline]
    pub const fn lgl(&mut self, count: u32) {
        let shifted = self.shift_left(self.logical(), 71, count);
        self.set_logical(shifted);
    }

    /// Logical right shift.
    #[inline]
    pub const fn lgr(&mut self, count: u32) {
        self.set_logical(self.logical().unbounded_shr(count % 256));
    }

    /// Rotate the MQ left.
    #[inline]
    pub const fn rql(&mut self, count: u32) {
        let (bits, count) = (self.mq.bits(), count % 256 % 36);
        self.mq = Word::new(bits << count | bits >> (36 - count));
    }

    /// Shifts `bits`, of which `below_p` lie below P, noting any 1 that moves into or through P.
    #[inline]
    const fn shift_left(&mut self, bits: u128, below_p: u32, count: u32) -> u128 {
        let count = count % 256;
        self.ac_overflow |= (bits % (1 << below_p)) >> below_p.saturating_sub(count) != 0;
        bits.unbounded_shl(count)
    }

    #[inline]
    const fn logical(&self) -> u128 {
        (self.magnitude as u128) << 36 | self.mq.bits() as u128
    }

    #[inline]
    const fn set_logical(&mut self, bits: u128) {
        self.magnitude = (bits >> 36) as u64 & ACCUMULATOR;
        self.mq = Word::new(bits as u64);
    }
}
