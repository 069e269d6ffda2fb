//! Addresses, as translated code writes them: `TABLE + 10 - IR1`.

use std::ops::Sub;

use super::Cpu;

/// The 15 bits of an address, a decrement or an index register.
pub(super) const FIFTEEN_BITS: u16 = 0o77777;

/// How far the decrement lies from the low end of a word.
pub(super) const DECREMENT_SHIFT: u32 = 18;

/// A tag: the index registers that an order names. Several are read as their inclusive or, and
/// none as zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Index(pub(super) u8);

/// An address or a count, which is worked out modulo 32768 when its order is obeyed.
#[derive(Debug, Clone, Copy)]
pub struct Operand {
    base: u16,
    /// The base is the location of a word, and the value lies so many bits from its low end.
    planted: Option<u32>,
    index: Index,
}

/// What the program has planted in the address of the word at `location`.
#[inline(always)]
pub fn address_in(location: i64) -> Operand {
    Operand { planted: Some(0), ..location.into() }
}

/// What the program has planted in the decrement of the word at `location`.
#[inline(always)]
pub fn decrement_in(location: i64) -> Operand {
    Operand { planted: Some(DECREMENT_SHIFT), ..location.into() }
}

impl From<i64> for Operand {
    #[inline(always)]
    fn from(base: i64) -> Operand {
        Operand { base: base as u16, planted: None, index: Index(0) }
    }
}

impl Sub<Index> for Operand {
    type Output = Operand;

    #[inline(always)]
    fn sub(self, index: Index) -> Operand {
        Operand { index, ..self }
    }
}

impl Sub<Index> for i64 {
    type Output = Operand;

    #[inline(always)]
    fn sub(self, index: Index) -> Operand {
        Operand::from(self) - index
    }
}

impl Cpu<'_> {
    /// The effective address.
    #[inline(always)]
    pub(super) fn effective(&self, operand: impl Into<Operand>) -> u16 {
        let Operand { base, planted, index } = operand.into();
        let base = match planted {
            Some(shift) => (self.word(base).bits() >> shift) as u16,
            None => base,
        };
        base.wrapping_sub(self.index(index)) & FIFTEEN_BITS
    }

    #[inline(always)]
    pub(super) fn index(&self, Index(tag): Index) -> u16 {
        let named =
            |register: usize| if tag >> register & 1 != 0 { self.index[register] } else { 0 };
        named(0) | named(1) | named(2)
    }

    #[inline(always)]
    pub(super) fn set_index(&mut self, Index(tag): Index, value: u16) {
        for register in 0..3 {
            if tag >> register & 1 != 0 {
                self.index[register] = value & FIFTEEN_BITS;
            }
        }
    }
}
