//! Obeys a COMPUTER section that rewrites itself, and so cannot be translated.
//!
//! Such a section lies in one stretch of memory with the values that it can address.

use std::mem;

use super::Io;
use super::blocks::BLOCK;
use crate::flow::{Result, Stop, Subscript};
use crate::machine::univac2::order::Order;
use crate::machine::univac2::{Operation, Real, Word};
use crate::storage::{SliceMut, VectorMut};

/// The address of the first word of that memory. Lower ones held MATH-MATIC's own routines.
pub const FIRST_ADDRESS: i64 = 2000;
/// The address of `00CN`. The other exits follow it.
pub const FIRST_EXIT: i64 = 9900;

/// Puts `words` into `memory` from `address` on.
pub fn load(
    memory: impl VectorMut<Item = Real>,
    address: impl Subscript,
    words: &[&str],
) -> Result {
    let mut memory = Memory(memory);
    let mut addressed = (address.index()?..).zip(words);
    addressed.try_for_each(|(address, text)| memory.store(address, super::word(text).0?))
}

impl Io<'_> {
    /// Obeys the orders in `memory` from the address `first` until control leaves them. Gives
    /// the one of `exits` that was taken, or -1 if control came to the address `end`.
    pub fn obey(
        &mut self,
        memory: impl VectorMut<Item = Real>,
        first: impl Subscript,
        end: impl Subscript,
        exits: &[i64],
    ) -> Result<i64> {
        let (first, end) = (first.index()?, end.index()?);
        let mut computer = Computer::new(Memory(memory), first);
        loop {
            let address = computer.next;
            if address == end {
                return Ok(-1);
            } else if exits.contains(&(address - FIRST_EXIT)) {
                return Ok(address - FIRST_EXIT);
            }
            computer.step(self).map_err(|stop| placed(stop, address, first..end))?;
        }
    }
}

fn placed(mut stop: Stop, address: i64, section: std::ops::Range<i64>) -> Stop {
    if let Stop::Fault(failure) = &mut stop {
        failure.message += &match section.contains(&address) {
            true => format!(", in word M{:03} of the section", address - section.start + 1),
            false => format!(", at address {address:04}"),
        };
    }
    stop
}

struct Memory<V>(V);

impl<V: VectorMut<Item = Real>> Memory<V> {
    fn load(&self, address: i64) -> Result<Word> {
        Ok(self.pair(address)?[(address % 2) as usize])
    }

    fn store(&mut self, address: i64, word: Word) -> Result {
        let mut pair = self.pair(address)?;
        pair[(address % 2) as usize] = word;
        Ok(self.0.store((address - FIRST_ADDRESS) / 2, Real::from_words(pair))?)
    }

    fn pair(&self, address: i64) -> Result<[Word; 2]> {
        let value = (address >= FIRST_ADDRESS).then(|| self.0.load((address - FIRST_ADDRESS) / 2));
        let outside = || format!("the address {address:04} lies outside the program's storage");
        value.and_then(Result::ok).map(Real::words).ok_or_else(|| Stop::fault(outside()))
    }

    fn load_block(&self, address: i64) -> Result<Vec<Real>> {
        let value = |at| Ok(Real::from_words([self.load(at)?, self.load(at + 1)?]));
        (address..).step_by(2).take(BLOCK).map(value).collect()
    }

    fn store_all(&mut self, address: i64, words: impl IntoIterator<Item = Word>) -> Result {
        (address..).zip(words).try_for_each(|(address, word)| self.store(address, word))
    }
}

struct Computer<V> {
    memory: Memory<V>,
    /// The control counter.
    next: i64,
    a: Word,
    x: Word,
    l: Word,
    f: Word,
    v: [Word; 2],
    y: [Word; 10],
}

impl<V: VectorMut<Item = Real>> Computer<V> {
    fn new(memory: Memory<V>, next: i64) -> Computer<V> {
        let [a, x, l, f] = [Word::ZERO; 4];
        Computer { memory, next, a, x, l, f, v: [Word::ZERO; 2], y: [Word::ZERO; 10] }
    }

    /// Obeys both orders of a word. A jump in either takes the address of the right one.
    fn step(&mut self, io: &mut Io<'_>) -> Result {
        let word = self.memory.load(self.next)?;
        let improper = || Stop::fault(format!("{word} is obeyed, but is not two known orders"));
        self.next += 1;
        let mut jumps = false;
        let orders = word.orders();
        for Order { operation, address } in orders {
            match operation.ok_or_else(improper)? {
                Operation::Skip => {}
                Operation::Jump => jumps = true,
                Operation::JumpIfEqual => jumps |= self.a == self.l,
                Operation::JumpIfGreater => jumps |= self.a > self.l,
                other => self.perform(other, address.ok_or_else(improper)?, io)?,
            }
        }
        if jumps {
            self.next = orders[1].address.ok_or_else(improper)?;
        }
        Ok(())
    }

    fn perform(&mut self, operation: Operation, m: i64, io: &mut Io<'_>) -> Result {
        use Operation::*;
        let memory = &mut self.memory;
        match operation {
            Bring => [self.a, self.x] = [memory.load(m)?; 2],
            LoadL => [self.l, self.x] = [memory.load(m)?; 2],
            LoadF => self.f = memory.load(m)?,
            Hold => memory.store(m, self.a)?,
            Clear => memory.store(m, mem::take(&mut self.a))?,
            StoreX => memory.store(m, self.x)?,
            StoreF => memory.store(m, self.f)?,
            Keep => self.l = mem::take(&mut self.a),
            Extract => self.a = self.a.extract(memory.load(m)?, self.f),
            Add => (self.a, self.x) = (self.a.plus(memory.load(m)?)?, memory.load(m)?),
            Subtract => {
                (self.a, self.x) = (self.a.minus(memory.load(m)?)?, memory.load(m)?.negated());
            }
            AddX => self.a = self.a.plus(self.x)?,
            Multiply | MultiplyNegative => {
                let word = memory.load(m)?;
                self.x = if operation == Multiply { word } else { word.negated() };
                self.a = self.l.rounded_product(self.x)?;
            }
            MultiplyLong => [self.a, self.x] = self.l.product(memory.load(m)?)?,
            Divide => [self.a, self.x] = memory.load(m)?.quotient(self.l)?,
            PlantReturn => memory.store(m, Operation::return_to(self.next))?,
            LoadWords(count) => {
                let register = if count == 2 { &mut self.v[..] } else { &mut self.y[..] };
                for (address, word) in (m..).zip(register) {
                    *word = memory.load(address)?;
                }
            }
            StoreWords(2) => memory.store_all(m, self.v)?,
            StoreWords(_) => memory.store_all(m, self.y)?,
            Shift(shift, places) => self.a = self.a.shifted(shift, places),
            _ => self.transfer(operation, m, io)?,
        }
        Ok(())
    }

    fn transfer(&mut self, operation: Operation, m: i64, io: &mut Io<'_>) -> Result {
        use Operation::*;
        if matches!(operation, Unload | UnloadAndReadForward(_) | UnloadAndReadBackward(_)) {
            let mut block = [Real::default(); BLOCK];
            io.unload(SliceMut::new("I", &mut block))?;
            self.memory.store_all(m, block.into_iter().flat_map(Real::words))?;
        }
        match operation {
            ReadForward(servo) | UnloadAndReadForward(servo) => io.read_forward(servo),
            ReadBackward(servo) | UnloadAndReadBackward(servo) => io.read_backward(servo),
            Write(servo) => {
                io.write_block(servo, SliceMut::new("O", &mut self.memory.load_block(m)?))
            }
            Rewind(servo) => io.rewind(servo),
            TypeIn => self.memory.store(m, io.type_word()?),
            TypeOut => io.print_word(self.memory.load(m)?),
            Stop => io.stop().and(Err(crate::flow::Stop::End)),
            _ => Ok(()),
        }
    }
}
