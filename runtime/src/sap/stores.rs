//! The orders that change core, and the guard that keeps translated code true to it.

use super::orders::{ADDRESS, DECREMENT, PREFIX, WHOLE};
use super::{Copied, Cpu, Index, Operand, slot};
use crate::flow::{Result, Stop};
use crate::machine::ibm704::Word;

/// The machine, about to make a store that could change an instruction which has been translated.
/// If it does, the interpreter takes over the rest of the run.
#[derive(Debug)]
pub struct Guarded<'g, 'a> {
    cpu: &'g mut Cpu<'a>,
    /// The location of the next order. The interpreter, which needs no guard, has none.
    next: Option<u16>,
    /// The translation has no way on for a copy that skips.
    writing: bool,
}

/// Defines each order for translated code that is known to be safe, and for [`Guarded`].
macro_rules! stores {
    ($(#[$doc:meta] $name:ident($cpu:ident, $old:pat $(, $index:ident)?) $mask:expr => $bits:expr;)*) => {
        impl Cpu<'_> {$(
            #[$doc]
            #[inline(always)]
            pub fn $name(&mut self, address: impl Into<Operand> $(, $index: Index)?) {
                let (location, word) = stored::$name(self, address $(, $index)?);
                *self.word_mut(location) = word;
            }
        )*}

        impl Guarded<'_, '_> {$(
            #[$doc]
            #[inline(always)]
            pub fn $name(self, address: impl Into<Operand> $(, $index: Index)?) -> Result {
                let (location, word) = stored::$name(self.cpu, address $(, $index)?);
                self.store(location, word)
            }
        )*}

        /// Where each order stores, and what.
        mod stored {
            use super::*;
            $(
                #[inline(always)]
                pub fn $name($cpu: &mut Cpu, address: impl Into<Operand> $(, $index: Index)?) -> (u16, Word) {
                    let location = $cpu.effective(address);
                    let before = $cpu.word(location).bits();
                    let $old = before;
                    let bits: u64 = $bits;
                    (location, Word::new(before & !$mask | bits & $mask))
                }
            )*
        }
    };
}

stores! {
    /// Stores the accumulator's sign and bits 1-35.
    sto(cpu, _) WHOLE => cpu.registers.sto().bits();
    /// Stores the accumulator's bits P and 1-35.
    slw(cpu, _) WHOLE => cpu.registers.ac();
    /// Stores the MQ.
    stq(cpu, _) WHOLE => cpu.registers.stq().bits();
    /// Stores +0.
    stz(cpu, _) WHOLE => 0;
    /// Stores the left half of the MQ.
    slq(cpu, _) PREFIX | DECREMENT => cpu.registers.stq().bits();
    /// Stores the accumulator's bits P, 1 and 2 as the prefix.
    stp(cpu, _) PREFIX => cpu.registers.ac();
    /// Stores the accumulator's decrement.
    std(cpu, _) DECREMENT => cpu.registers.ac();
    /// Stores the accumulator's address.
    sta(cpu, _) ADDRESS => cpu.registers.ac();
    /// Ands the accumulator's bits P and 1-35 into a word.
    ans(cpu, old) WHOLE => old & cpu.registers.ac();
    /// Ors the accumulator's bits P and 1-35 into a word.
    ors(cpu, old) WHOLE => old | cpu.registers.ac();
    /// Stores an index register as the decrement.
    sxd(cpu, _, index) DECREMENT => cpu.index_as_decrement(index);
}

impl<'a> Cpu<'a> {
    /// Guards the store of the order at `location`.
    #[inline(always)]
    pub fn guarded(&mut self, location: i64) -> Guarded<'_, 'a> {
        Guarded { cpu: self, next: Some((location as u16).wrapping_add(1)), writing: false }
    }

    /// Guards the copy at `location`, which is taken to be writing, and so never to skip.
    #[inline(always)]
    pub fn writing(&mut self, location: i64) -> Guarded<'_, 'a> {
        Guarded { writing: true, ..self.guarded(location) }
    }

    /// For the interpreter, whose stores are only noted.
    #[inline(always)]
    pub(super) fn noted(&mut self) -> Guarded<'_, 'a> {
        Guarded { cpu: self, next: None, writing: false }
    }

    /// Stores a word, and notes what that does to translated code.
    #[inline]
    pub(super) fn put(&mut self, location: u16, word: Word) {
        let changed = self.relied_change(location, word);
        *self.word_mut(location) = word;
        if changed != 0 {
            let location = slot(location) as u16;
            match self.altered.remove(&location).unwrap_or(0) ^ changed {
                0 => {}
                bits => _ = self.altered.insert(location, bits),
            }
        }
    }

    #[inline(always)]
    fn relied_change(&self, location: u16, word: Word) -> u64 {
        (self.word(location).bits() ^ word.bits()) & self.relied[slot(location)]
    }

    #[cold]
    #[inline(never)]
    fn alter(&mut self, location: u16, word: Word, next: u16) -> Stop {
        self.put(location, word);
        self.interpret_the_rest(next)
    }
}

impl Guarded<'_, '_> {
    /// Copies a word between core and the selected unit.
    pub fn cpy(self, address: impl Into<Operand>) -> Result<Copied> {
        let copied = self.cpu.copy(self.cpu.effective(address))?;
        self.copied(copied)
    }

    /// As [`cpy`](Self::cpy), and adds the word to the accumulator as ACL does.
    pub fn cad(self, address: impl Into<Operand>) -> Result<Copied> {
        let copied = self.cpu.copy(self.cpu.effective(address))?;
        if copied == Copied::Word {
            self.cpu.registers.acl(self.cpu.registers.stq());
        }
        self.copied(copied)
    }

    /// The Bell system's XINPUT: reads the words `first` to `last` under the format at `format`,
    /// from cards if `tape` is 0.
    pub fn xinput(
        self,
        format: impl Into<Operand>,
        tape: impl Into<Operand>,
        first: impl Into<Operand>,
        last: impl Into<Operand>,
    ) -> Result {
        self.cpu.read_block(format.into(), tape.into(), first.into(), last.into())?;
        self.check(2)
    }

    #[inline(always)]
    fn store(self, location: u16, word: Word) -> Result {
        match self.next {
            None => self.cpu.put(location, word),
            Some(next) if self.cpu.relied_change(location, word) != 0 => {
                return Err(self.cpu.alter(location, word, next));
            }
            Some(_) => *self.cpu.word_mut(location) = word,
        }
        Ok(())
    }

    fn copied(self, copied: Copied) -> Result<Copied> {
        match self.next.filter(|_| self.writing && copied != Copied::Word) {
            Some(next) => Err(self.cpu.interpret_the_rest(next.wrapping_add(copied as u16))),
            None => self.check(0).map(|()| copied),
        }
    }

    /// Ends a transfer into core, whose order is followed by `parameters` words.
    fn check(self, parameters: u16) -> Result {
        match self.next.filter(|_| !self.cpu.altered.is_empty()) {
            Some(next) => Err(self.cpu.interpret_the_rest(next.wrapping_add(parameters))),
            None => Ok(()),
        }
    }
}
