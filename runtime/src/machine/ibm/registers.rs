//! The accumulator and the MQ, with the fixed-point and logical orders.
//!
//! ```text
//! AC  |S|Q|P|1                35|      MQ  |S|1                35|
//! ```

use std::cmp::Ordering;
use std::marker::PhantomData;

use super::Word;

/// The accumulator's bit P, just above bits 1-35.
pub(in crate::machine) const P: u64 = 1 << 35;
/// The accumulator's bit Q.
pub(in crate::machine) const Q: u64 = 1 << 36;
/// Bits Q, P and 1-35.
pub(in crate::machine) const ACCUMULATOR: u64 = Q | P | Word::MAGNITUDE;

/// The arithmetic registers and indicators, with a method for each order.
///
/// An order that reads storage takes the word, and one that stores returns it. `M` names the
/// machine, which decides the floating orders.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Registers<M> {
    pub(in crate::machine) negative: bool,
    pub(in crate::machine) magnitude: u64,
    pub(in crate::machine) mq: Word,
    pub(in crate::machine) trap_code: u8,
    /// The accumulator overflow indicator.
    pub ac_overflow: bool,
    /// The MQ overflow indicator.
    pub mq_overflow: bool,
    /// The divide check indicator.
    pub divide_check: bool,
    pub(in crate::machine) machine: PhantomData<M>,
}

impl<M> Registers<M> {
    /// Both registers +0 and every indicator off.
    pub const fn new() -> Registers<M> {
        Registers {
            negative: false,
            magnitude: 0,
            mq: Word::new(0),
            trap_code: 0,
            ac_overflow: false,
            mq_overflow: false,
            divide_check: false,
            machine: PhantomData,
        }
    }

    /// The accumulator's 38 bits: S, Q, P and 1-35.
    #[inline]
    pub const fn ac(&self) -> u64 {
        (self.negative as u64) << 37 | self.magnitude
    }

    /// Sets the accumulator's 38 bits.
    #[inline]
    pub const fn set_ac(&mut self, bits: u64) {
        self.negative = bits >> 37 & 1 != 0;
        self.magnitude = bits & ACCUMULATOR;
    }

    /// Clear and add.
    #[inline]
    pub const fn cla(&mut self, word: Word) {
        self.negative = word.is_negative();
        self.magnitude = word.magnitude();
    }

    /// Clear and subtract.
    #[inline]
    pub const fn cls(&mut self, word: Word) {
        self.cla(word.negated());
    }

    /// Clear and add logical word: the word's sign goes to P.
    #[inline]
    pub const fn cal(&mut self, word: Word) {
        self.set_ac(word.bits());
    }

    /// Load the MQ.
    #[inline]
    pub const fn ldq(&mut self, word: Word) {
        self.mq = word;
    }

    /// Store: the sign and bits 1-35.
    #[inline]
    pub const fn sto(&self) -> Word {
        Word::signed(self.negative, self.magnitude)
    }

    /// Store the MQ.
    #[inline]
    pub const fn stq(&self) -> Word {
        self.mq
    }

    /// Store logical word: bits P and 1-35.
    #[inline]
    pub const fn slw(&self) -> Word {
        Word::new(self.magnitude)
    }

    /// Exchange the accumulator and the MQ. Q and P are cleared.
    #[inline]
    pub const fn xca(&mut self) {
        let word = self.sto();
        self.cla(self.mq);
        self.mq = word;
    }

    /// Exchange the logical accumulator and the MQ. S and Q are cleared.
    #[inline]
    pub const fn xcl(&mut self) {
        let word = self.slw();
        self.cal(self.mq);
        self.mq = word;
    }

    /// And to the accumulator. S and Q are cleared.
    #[inline]
    pub const fn ana(&mut self, word: Word) {
        self.set_ac(self.slw().bits() & word.bits());
    }

    /// Or to the accumulator. S and Q stay.
    #[inline]
    pub const fn ora(&mut self, word: Word) {
        self.magnitude |= word.bits();
    }

    /// Exclusive or to the accumulator. S and Q are cleared.
    #[inline]
    pub const fn era(&mut self, word: Word) {
        self.set_ac(self.slw().bits() ^ word.bits());
    }

    /// Complement bits Q, P and 1-35.
    #[inline]
    pub const fn com(&mut self) {
        self.magnitude ^= ACCUMULATOR;
    }

    /// Change the sign.
    #[inline]
    pub const fn chs(&mut self) {
        self.negative = !self.negative;
    }

    /// Set the sign plus.
    #[inline]
    pub const fn ssp(&mut self) {
        self.negative = false;
    }

    /// Set the sign minus.
    #[inline]
    pub const fn ssm(&mut self) {
        self.negative = true;
    }

    /// Clear the magnitude. The sign stays.
    #[inline]
    pub const fn clm(&mut self) {
        self.magnitude = 0;
    }

    /// Make the accumulator +0.
    #[inline]
    pub const fn zac(&mut self) {
        self.set_ac(0);
    }

    /// Add. A sum of zero keeps the accumulator's sign.
    #[inline]
    pub const fn add(&mut self, word: Word) {
        if self.negative == word.is_negative() {
            let sum = self.magnitude + word.magnitude();
            self.ac_overflow |= (sum ^ self.magnitude) & P != 0;
            self.magnitude = sum & ACCUMULATOR;
        } else {
            self.negative ^= self.magnitude < word.magnitude();
            self.magnitude = self.magnitude.abs_diff(word.magnitude());
        }
    }

    /// Subtract.
    #[inline]
    pub const fn sub(&mut self, word: Word) {
        self.add(word.negated());
    }

    /// Add the magnitude.
    #[inline]
    pub const fn adm(&mut self, word: Word) {
        self.add(Word::new(word.magnitude()));
    }

    /// Subtract the magnitude.
    #[inline]
    pub const fn sbm(&mut self, word: Word) {
        self.sub(Word::new(word.magnitude()));
    }

    /// Add and carry logical word: 36 bits, with the carry out of P added at the low end.
    #[inline]
    pub const fn acl(&mut self, word: Word) {
        let sum = self.slw().bits() + word.bits();
        self.magnitude = self.magnitude & Q | (sum + (sum >> 36)) & Word::BITS;
    }

    /// Multiply the MQ. The product fills both registers.
    #[inline]
    pub const fn mpy(&mut self, word: Word) {
        let product = self.mq.magnitude() as u128 * word.magnitude() as u128;
        self.negative = self.mq.is_negative() != word.is_negative();
        self.set_long(product);
    }

    /// Multiply and round.
    #[inline]
    pub const fn mpr(&mut self, word: Word) {
        self.mpy(word);
        self.rnd();
    }

    /// Round: raise the accumulator's magnitude by one if the MQ's bit 1 is set.
    #[inline]
    pub const fn rnd(&mut self) {
        self.add(Word::signed(self.negative, self.mq.magnitude() >> 34));
    }

    /// Divide or proceed: the quotient goes to the MQ and the remainder to the accumulator. If the
    /// quotient would not fit, only the divide check indicator changes.
    #[inline]
    pub(in crate::machine) const fn divide(&mut self, word: Word) {
        if self.magnitude >= word.magnitude() {
            self.divide_check = true;
            return;
        }
        let (dividend, divisor) = (self.long(), word.magnitude() as u128);
        self.mq = Word::signed(self.negative != word.is_negative(), (dividend / divisor) as u64);
        self.magnitude = (dividend % divisor) as u64;
    }

    /// Transfer on zero: whether bits Q, P and 1-35 are all clear.
    #[inline]
    pub const fn tze(&self) -> bool {
        self.magnitude == 0
    }

    /// Transfer on plus.
    #[inline]
    pub const fn tpl(&self) -> bool {
        !self.negative
    }

    /// Transfer on minus.
    #[inline]
    pub const fn tmi(&self) -> bool {
        self.negative
    }

    /// Transfer on low MQ: whether the MQ is less than the accumulator, with −0 below +0.
    #[inline]
    pub fn tlq(&self) -> bool {
        self.cas(self.mq).is_gt()
    }

    /// Transfer on MQ plus.
    #[inline]
    pub const fn tqp(&self) -> bool {
        !self.mq.is_negative()
    }

    /// Low-order bit test: whether bit 35 is set, so that the next order is skipped.
    #[inline]
    pub const fn lbt(&self) -> bool {
        self.magnitude & 1 != 0
    }

    /// P bit test: whether P is set, so that the next order is skipped.
    #[inline]
    pub const fn pbt(&self) -> bool {
        self.magnitude & P != 0
    }

    /// Compare the accumulator with storage, with −0 below +0. The machine skips no order for
    /// `Greater`, one for `Equal` and two for `Less`.
    #[inline]
    pub fn cas(&self, word: Word) -> Ordering {
        let magnitudes = self.magnitude.cmp(&word.magnitude());
        let signs = word.is_negative().cmp(&self.negative);
        signs.then(if self.negative { magnitudes.reverse() } else { magnitudes })
    }

    /// Compare bits Q, P and 1-35 with all 36 bits of the word, both without a sign.
    #[inline]
    pub fn las(&self, word: Word) -> Ordering {
        self.magnitude.cmp(&word.bits())
    }

    /// The magnitudes of the accumulator and the MQ as one number.
    #[inline]
    pub(in crate::machine) const fn long(&self) -> u128 {
        (self.magnitude as u128) << 35 | self.mq.magnitude() as u128
    }

    /// Sets both magnitudes, and gives the MQ the accumulator's sign.
    #[inline]
    pub(in crate::machine) const fn set_long(&mut self, magnitude: u128) {
        self.magnitude = (magnitude >> 35) as u64 & ACCUMULATOR;
        self.mq = Word::signed(self.negative, magnitude as u64);
    }
}
