//! The orders for index registers, lights and switches, and the instruction counter.

use super::operand::{DECREMENT_SHIFT, FIFTEEN_BITS};
use super::{Cpu, Index, Operand};

impl Cpu<'_> {
    /// Loads an index register from the address of a word.
    #[inline(always)]
    pub fn lxa(&mut self, address: impl Into<Operand>, index: Index) {
        self.set_index(index, self.fetch(address).bits() as u16);
    }

    /// Loads an index register from the decrement of a word.
    #[inline(always)]
    pub fn lxd(&mut self, address: impl Into<Operand>, index: Index) {
        self.set_index(index, (self.fetch(address).bits() >> DECREMENT_SHIFT) as u16);
    }

    /// Places the accumulator's address in an index register.
    #[inline(always)]
    pub fn pax(&mut self, index: Index) {
        self.set_index(index, self.registers.ac() as u16);
    }

    /// Places the accumulator's decrement in an index register.
    #[inline(always)]
    pub fn pdx(&mut self, index: Index) {
        self.set_index(index, (self.registers.ac() >> DECREMENT_SHIFT) as u16);
    }

    /// Clears the accumulator and places an index register in its decrement.
    #[inline(always)]
    pub fn pxd(&mut self, index: Index) {
        let decrement = self.index_as_decrement(index);
        self.registers.set_ac(decrement);
    }

    /// Sets an index register as a TSX at `location` does, to minus that location.
    #[inline(always)]
    pub fn tsx(&mut self, location: i64, index: Index) {
        self.set_index(index, (location as u16).wrapping_neg());
    }

    /// Adds to an index register.
    #[inline(always)]
    pub fn txi(&mut self, index: Index, decrement: impl Into<Operand>) {
        self.set_index(index, self.index(index) + self.effective(decrement));
    }

    /// Whether an index register was above `decrement`, in which case it is lowered by it.
    #[inline(always)]
    pub fn tix(&mut self, index: Index, decrement: impl Into<Operand>) -> bool {
        let (value, decrement) = (self.index(index), self.effective(decrement));
        if value > decrement {
            self.set_index(index, value - decrement);
        }
        value > decrement
    }

    /// As [`tix`](Self::tix), with the opposite answer.
    #[inline(always)]
    pub fn tnx(&mut self, index: Index, decrement: impl Into<Operand>) -> bool {
        !self.tix(index, decrement)
    }

    /// Whether an index register is above `decrement`.
    #[inline(always)]
    pub fn txh(&mut self, index: Index, decrement: impl Into<Operand>) -> bool {
        self.index(index) > self.effective(decrement)
    }

    /// Whether an index register is at most `decrement`.
    #[inline(always)]
    pub fn txl(&mut self, index: Index, decrement: impl Into<Operand>) -> bool {
        !self.txh(index, decrement)
    }

    /// Turns the sense lights off.
    #[inline(always)]
    pub fn slf(&mut self) {
        self.lights = [false; 4];
    }

    /// Turns on one of the sense lights 1 to 4.
    #[inline(always)]
    pub fn sln(&mut self, light: usize) {
        self.lights[light.wrapping_sub(1) % 4] = true;
    }

    /// Whether a sense light was on. It is now off.
    #[inline(always)]
    pub fn slt(&mut self, light: usize) -> bool {
        std::mem::take(&mut self.lights[light.wrapping_sub(1) % 4])
    }

    /// Whether a sense switch is down.
    #[inline]
    pub fn swt(&mut self, switch: usize) -> bool {
        self.devices.switch_is_down(switch as u32)
    }

    /// Enters the transfer-trapping mode, which only the interpreter heeds.
    pub fn etm(&mut self) {
        self.trapping = true;
    }

    /// Leaves the transfer-trapping mode.
    #[inline(always)]
    pub fn ltm(&mut self) {
        self.trapping = false;
    }

    /// Says where control goes. A routine does so before it returns.
    #[inline(always)]
    pub fn go_to(&mut self, location: impl Into<Operand>) {
        self.counter = self.effective(location);
    }

    /// Where control goes.
    #[inline(always)]
    pub fn location(&self) -> i64 {
        self.counter.into()
    }

    /// Whether control goes to `location`.
    #[inline(always)]
    pub fn is_at(&self, location: i64) -> bool {
        self.counter == location as u16 & FIFTEEN_BITS
    }

    /// Reading several registers for a store leaves their inclusive or in each.
    #[inline(always)]
    pub(super) fn index_as_decrement(&mut self, index: Index) -> u64 {
        let value = self.index(index);
        self.set_index(index, value);
        u64::from(value) << DECREMENT_SHIFT
    }
}
