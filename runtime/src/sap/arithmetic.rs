//! The orders that work on the accumulator and the MQ. [`Registers`] does the arithmetic.

use std::cmp::Ordering;

use super::{Cpu, Operand};
use crate::machine::ibm704::{Registers, Word};

macro_rules! delegate {
    (words: $($word:ident)*; counts: $($count:ident)*; plain: $($plain:ident)*; tests: $($test:ident)*) => {
        impl Cpu<'_> {
            $(
                #[doc = concat!("Obeys `", stringify!($word), "` with the word at `address`.")]
                #[inline(always)]
                pub fn $word(&mut self, address: impl Into<Operand>) {
                    self.registers.$word(self.fetch(address));
                }
            )*
            $(
                #[doc = concat!("Obeys the shift `", stringify!($count), "`.")]
                #[inline(always)]
                pub fn $count(&mut self, count: impl Into<Operand>) {
                    self.registers.$count(self.effective(count).into());
                }
            )*
            $(
                #[doc = concat!("Obeys `", stringify!($plain), "`.")]
                #[inline(always)]
                pub fn $plain(&mut self) {
                    self.registers.$plain();
                }
            )*
            $(
                #[doc = concat!("Whether `", stringify!($test), "` transfers or skips.")]
                #[inline(always)]
                pub fn $test(&mut self) -> bool {
                    self.registers.$test()
                }
            )*
        }
    };
}

delegate! {
    words: cla cls cal ldq add sub adm sbm acl mpy mpr dvp ana ora fad fsb ufa ufs fmp ufm fdp;
    counts: als ars lls lrs lgl rql;
    plain: clm chs ssp ssm com rnd;
    tests: tze tpl tmi tqp tlq lbt pbt
}

impl Cpu<'_> {
    /// Compares the accumulator with the word at `address`.
    #[inline(always)]
    pub fn cas(&mut self, address: impl Into<Operand>) -> Ordering {
        self.registers.cas(self.fetch(address))
    }

    /// Divides, and says whether the machine must halt instead.
    #[inline(always)]
    pub fn dvh(&mut self, address: impl Into<Operand>) -> bool {
        self.division_fails(Registers::dvp, self.fetch(address))
    }

    /// Divides floating words, and says whether the machine must halt instead.
    #[inline(always)]
    pub fn fdh(&mut self, address: impl Into<Operand>) -> bool {
        self.division_fails(Registers::fdp, self.fetch(address))
    }

    /// Whether the accumulator is not zero.
    #[inline(always)]
    pub fn tnz(&mut self) -> bool {
        !self.tze()
    }

    /// Whether the accumulator's overflow indicator was on. It is now off.
    #[inline(always)]
    pub fn tov(&mut self) -> bool {
        std::mem::take(&mut self.registers.ac_overflow)
    }

    /// Whether the accumulator's overflow indicator was off. It is now.
    #[inline(always)]
    pub fn tno(&mut self) -> bool {
        !self.tov()
    }

    /// Whether the MQ's overflow indicator was on. It is now off.
    #[inline(always)]
    pub fn tqo(&mut self) -> bool {
        std::mem::take(&mut self.registers.mq_overflow)
    }

    /// Whether the divide check indicator was off, so that the next order is skipped. It is now.
    #[inline(always)]
    pub fn dct(&mut self) -> bool {
        !std::mem::take(&mut self.registers.divide_check)
    }

    #[inline(always)]
    pub(super) fn fetch(&self, address: impl Into<Operand>) -> Word {
        self.word(self.effective(address))
    }

    #[inline(always)]
    fn division_fails(&mut self, divide: fn(&mut Registers, Word), divisor: Word) -> bool {
        let earlier = std::mem::take(&mut self.registers.divide_check);
        divide(&mut self.registers, divisor);
        let fails = self.registers.divide_check;
        self.registers.divide_check |= earlier;
        fails
    }
}
