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
    #[inline(always)]
    pub const fn fad(&mut self, word: Word) {
        if !self.adds_simply(word) {
            *self = Registers { ..*self }.after_full_sum(word);
        }
    }

    /// Takes the registers by value, so that the caller may keep its own in the host's.
    #[cold]
    #[inline(never)]
    const fn after_full_sum(mut self, word: Word) -> Registers {
        self.add_in_full(word);
        self
    }

    /// Makes the usual sum, and says whether it has. The operands overlap, and the result is not
    /// zero and is far from the ends of the range.
    #[inline(always)]
    const fn adds_simply(&mut self, word: Word) -> bool {
        let (own, other) = (self.magnitude, word.magnitude());
        let alike = self.negative == word.is_negative();
        let (high, low, negative) = if own > other {
            (own, other, self.negative)
        } else {
            (other, own, word.is_negative())
        };
        let (mut characteristic, gap) = (high >> 27, (high >> 27) - (low >> 27));
        if gap >= 27 || !matches!(characteristic, 54..255) {
            return false;
        }
        let aligned = (low & Word::FRACTION) << 27 >> gap;
        let (fraction, upper) = (high & Word::FRACTION, aligned >> 27);
        let mut lower = aligned & Word::FRACTION;
        let mut sum;
        if alike {
            sum = fraction + upper;
            match sum >> 26 {
                0 => return false,
                1 => {}
                _ => {
                    (sum, lower) = (sum >> 1, (sum & 1) << 26 | lower >> 1);
                    characteristic += 1;
                }
            }
        } else if fraction > upper + (1 << 26) {
            sum = fraction - upper;
        } else if fraction > upper + 1 {
            // One less than the difference is shifted and chopped, and the one is paid back.
            let places = (fraction - upper - 1).leading_zeros() - 37;
            let shifted = ((fraction - upper) << places) - (lower << places >> 27);
            if shifted >> 27 != 0 {
                return false;
            }
            (sum, lower) = (shifted, (lower << places) & Word::FRACTION);
            characteristic -= places as u64;
        } else {
            return false;
        }
        // The MQ has the sign of the operand that was shifted, which in a tie is the accumulator.
        let low_negative = if alike || gap == 0 { self.negative } else { !negative };
        self.negative = negative;
        self.magnitude = characteristic << 27 | sum;
        self.mq = Word::signed(low_negative, (characteristic - 27) << 27 | lower);
        true
    }

    /// Floating add, for all operands.
    const fn add_in_full(&mut self, word: Word) {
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
    #[inline(always)]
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

#[cfg(test)]
mod tests {
    use proptest::prelude::Rng;
    use proptest::test_runner::{RngAlgorithm, TestRng};

    use super::*;

    /// A fraction that is mostly normalised, and often has a long run of ones or zeros.
    fn fraction(random: &mut TestRng) -> u64 {
        let (bits, places) = (random.next_u64() & Word::FRACTION, random.next_u32() % 28);
        match random.next_u32() % 8 {
            0 => bits >> places,
            1 => 1 << 26 | bits >> places,
            2 => Word::FRACTION - (bits >> places),
            3 => 1 << 26 | (bits << places) & Word::FRACTION,
            _ => 1 << 26 | bits,
        }
    }

    #[test]
    fn the_usual_sum_is_that_of_the_full_routine() {
        const PAIRS: u32 = 500_000;
        let random = &mut TestRng::deterministic_rng(RngAlgorithm::XorShift);
        let mut usual = 0;
        for _ in 0..PAIRS {
            let [first, signs, reach, gap, q_and_p] =
                [(); 5].map(|()| u64::from(random.next_u32()));
            let reach = [1, 2, 30, 30][reach as usize % 4];
            let second = (first + 256 + gap % (2 * reach + 1) - reach) % 256;
            let first = if q_and_p % 16 == 0 { first % 1024 } else { first % 256 };
            let mut full = Registers::new();
            full.set_ac((signs & 1) << 37 | first << 27 | fraction(random));
            let word = Word::signed(signs & 2 != 0, second << 27 | fraction(random));
            let (mut simple, ac) = (full.clone(), full.ac());
            if simple.adds_simply(word) {
                full.add_in_full(word);
                usual += 1;
            }
            assert_eq!(simple, full, "{ac:013o} + {word}");
        }
        assert!(usual > PAIRS / 2, "{usual}");
    }
}
