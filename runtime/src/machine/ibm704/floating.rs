//! The floating-point orders in which the 704 differs from the 7090.
//!
//! Its adder is 27 bits wide. What is shifted out of the smaller operand waits in the MQ with its
//! own sign, and takes no part in the subtraction. So a sum is chopped when the signs agree, but
//! its magnitude is rounded up when they differ. A characteristic that leaves its range wraps
//! round, and only turns an indicator on.

use super::{Registers, Word};
use crate::machine::ibm::floating::Long;

/// A sum before it is normalised.
#[derive(Clone, Copy)]
struct Sum {
    /// Its sign and characteristic are the accumulator's.
    long: Long,
    /// The sign of the fraction's low half.
    low_negative: bool,
}

impl Registers {
    /// Floating add.
    #[inline]
    pub const fn fad(&mut self, word: Word) {
        let Sum { long, low_negative } = self.sum(word);
        if long.fraction >> 27 == 0 {
            self.negative = long.negative;
            self.magnitude = 0;
            self.mq = Word::signed(low_negative, long.fraction);
        } else if low_negative == long.negative {
            self.deliver(long.shifted(long.fraction.leading_zeros() - 10));
        } else {
            self.deliver_difference(long);
        }
    }

    /// Floating subtract.
    #[inline]
    pub const fn fsb(&mut self, word: Word) {
        self.fad(word.negated());
    }

    /// Unnormalised floating add.
    #[inline]
    pub const fn ufa(&mut self, word: Word) {
        let Sum { long, low_negative } = self.sum(word);
        self.deliver(long);
        self.mq = Word::signed(low_negative, self.mq.magnitude());
    }

    /// Unnormalised floating subtract.
    #[inline]
    pub const fn ufs(&mut self, word: Word) {
        self.ufa(word.negated());
    }

    /// Unnormalised floating multiply.
    #[inline]
    pub const fn ufm(&mut self, word: Word) {
        let product = self.product(word);
        if word.bits() == 0 {
            self.deliver_zero(product.negative, 0);
        } else {
            self.deliver(product);
        }
    }

    /// Floating divide or proceed: the quotient goes to the MQ and the remainder, with the
    /// dividend's sign, to the accumulator. A divide check leaves a zero quotient.
    #[inline]
    pub const fn fdp(&mut self, word: Word) {
        let negative = self.negative;
        self.floating_divide(word);
        self.negative = negative;
    }

    #[inline]
    const fn sum(&self, word: Word) -> Sum {
        // Q and P count as part of the characteristic until the operands are put in order.
        let (mut low, mut high) = (Long::of(self.sto()), Long::of(word));
        if (self.magnitude >> 27) as i64 > high.characteristic {
            (low, high) = (high, low);
        }
        let gap = high.characteristic - low.characteristic;
        // They are then lost, which can leave a negative gap. IBM promises only a wrong answer;
        // this is the one that was measured.
        let places = match gap {
            0.. => gap as u32,
            _ if gap & 31 > 27 => u32::MAX,
            _ => gap as u32 & 31,
        };
        let aligned = low.fraction.unbounded_shr(places);
        let (upper, lower) = (aligned & !Word::FRACTION, aligned & Word::FRACTION);
        // An operand that is shifted right out of the accumulator leaves +0 there.
        let negative = low.negative && gap < 27;
        let long = if negative == high.negative {
            Long { fraction: high.fraction + aligned, ..high }.carried()
        } else if upper >= high.fraction {
            Long { negative, fraction: (upper - high.fraction) | lower, ..high }
        } else {
            Long { fraction: (high.fraction - upper) | lower, ..high }
        };
        Sum { long, low_negative: low.negative }
    }

    /// Normalises a sum whose low half has the other sign. The machine borrows one from the high
    /// half, shifts the low half in with its bits inverted, and then pays the one back.
    #[inline]
    const fn deliver_difference(&mut self, sum: Long) {
        let (high, low) = (sum.fraction & !Word::FRACTION, sum.fraction & Word::FRACTION);
        let borrowed = high - low - 1;
        let places = borrowed.leading_zeros() - 10;
        let shifted = Long { fraction: borrowed, ..sum }.shifted(places);
        let fraction = ((shifted.fraction | ((1 << places) - 1)) | Word::FRACTION) + 1;
        let repaid = Long { fraction, ..shifted }.carried();
        self.negative = sum.negative;
        self.load_ac(repaid.characteristic, repaid.fraction >> 27);
        self.load_mq(!sum.negative, shifted.characteristic - 27, (low << places) & Word::FRACTION);
    }
}
