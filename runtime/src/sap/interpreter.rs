//! Obeys words of core, where translated code cannot stand for them.

use std::cmp::Ordering;

use super::operand::FIFTEEN_BITS;
use super::orders::{ADDRESS, Action, Instruction, ORDERS};
use super::{Copied, Cpu, Index, Operand, System};
use crate::flow::{LINES_PER_FILE, Result, Stop};
use crate::machine::ibm704::Word;

/// Shows as no line at all, and keeps the statement that began the interpreting from being blamed.
const NO_LINE: u32 = LINES_PER_FILE;

/// Where a trapped transfer leaves its location, and where it goes.
const TRAP_WORD: u16 = 0;
const TRAP_ENTRY: u16 = 1;

/// Where control goes after an order.
enum Next {
    /// On, past so many orders.
    Skip(u16),
    /// The order is a transfer, which the trapping mode notices even if it is not taken.
    Transfer(Option<u16>),
    Untrapped(u16),
}

impl Cpu<'_> {
    /// Interprets until control comes to one of `stops`, which are in rising order. It goes on
    /// while transfers are trapped, or while a translated instruction is altered.
    pub fn interpret(&mut self, stops: &[i64]) -> Result {
        while self.trapping
            || !self.altered.is_empty()
            || stops.binary_search(&self.location()).is_err()
        {
            self.step()?;
        }
        Ok(())
    }

    /// Goes on after a call that should have returned to `location`. If it has not, this
    /// interprets until control does come there.
    #[inline(always)]
    pub fn resume_at(&mut self, location: i64) -> Result {
        if self.is_at(location) {
            Ok(())
        } else {
            self.interpret(&[location & i64::from(FIFTEEN_BITS)])
        }
    }

    /// Obeys the word at `location`, whatever it now is, and goes on as [`interpret`](Self::interpret).
    pub fn obey(&mut self, location: i64, stops: &[i64]) -> Result {
        self.go_to(location);
        self.step()?;
        self.interpret(stops)
    }

    /// Takes over from translated code whose words have changed, and gives what ends the run.
    pub(super) fn interpret_the_rest(&mut self, next: u16) -> Stop {
        let reason = match self.altered.keys().next() {
            Some(altered) => format!("has changed the translated instruction at {altered:05o}"),
            None => "reads with a copy that was taken to write".into(),
        };
        let note = format!("note: the program {reason}, so the rest of the run is interpreted");
        let mut result = self.devices.console_line(&note);
        self.counter = next & FIFTEEN_BITS;
        loop {
            match result {
                Ok(()) => result = self.step(),
                Err(stop) => return stop,
            }
        }
    }

    fn step(&mut self) -> Result {
        let here = self.counter;
        let next = self.execute(here).map_err(|stop| blame(stop, here))?;
        self.counter = FIFTEEN_BITS
            & match next {
                Next::Skip(count) => here + 1 + count,
                Next::Untrapped(target) => target,
                Next::Transfer(target) if self.trapping => {
                    let bits = self.word(TRAP_WORD).bits() & !ADDRESS | u64::from(here);
                    self.put(TRAP_WORD, Word::new(bits));
                    target.map_or(here + 1, |_| TRAP_ENTRY)
                }
                Next::Transfer(target) => target.unwrap_or(here + 1),
            };
        Ok(())
    }

    fn execute(&mut self, here: u16) -> Result<Next> {
        self.snapshot(here.into())?;
        let word = Instruction(self.word(here).bits());
        if let Some(routine) = self.system_at(here) {
            return self
                .call_system(routine, self.index(Index(4)).wrapping_neg())
                .map(Next::Untrapped);
        }
        let tag = Index(word.tag());
        let [plain, decrement] =
            [word.address(), word.decrement()].map(|it| Operand::from(i64::from(it)));
        let indexed = plain - tag;
        let effective = self.effective(indexed);
        let order = &ORDERS[word.decode(effective).ok_or_else(|| unknown(word))?];
        let unit = usize::from(effective.wrapping_sub(Instruction(order.bits).address()));
        match order.action {
            Action::Pass => {}
            Action::Operate(operate) => operate(self, indexed),
            Action::Store(_, order) | Action::Select(order) => order(self, indexed)?,
            Action::LoadIndex(load) => load(self, plain, tag),
            Action::StoreIndex => self.noted().sxd(plain, tag)?,
            Action::Place(place) => place(self, tag),
            Action::Set(set) => set(self),
            Action::SetUnit(_, set) => set(self, unit),
            Action::Trap => self.etm(),
            Action::Divide(divide) if !divide(self, indexed) => {}
            Action::Divide(_) | Action::Halt => self.halt(here.into())?,
            Action::Skip(test) => return Ok(Next::Skip(test(self).into())),
            Action::SkipUnit(_, test) => return Ok(Next::Skip(test(self, unit).into())),
            Action::Compare(compare) => return Ok(compare(self, indexed).into()),
            Action::Copy(copy) => return copy(self, indexed).map(Next::from),
            Action::Transfer => return Ok(Next::Transfer(Some(effective))),
            Action::TrapTransfer => return Ok(Next::Untrapped(effective)),
            Action::Branch(test) => return Ok(Next::Transfer(test(self).then_some(effective))),
            Action::Count(test) => {
                return Ok(Next::Transfer(test(self, tag, decrement).then_some(word.address())));
            }
            Action::Increment => {
                self.txi(tag, decrement);
                return Ok(Next::Transfer(Some(word.address())));
            }
            Action::Call => return self.call(here, word),
        }
        Ok(Next::Skip(0))
    }

    /// The system's routines find their calling sequence whatever its tag, which the training
    /// manual once leaves out.
    fn call(&mut self, here: u16, word: Instruction) -> Result<Next> {
        self.tsx(here.into(), Index(word.tag()));
        match self.system_at(word.address()).filter(|_| !self.trapping) {
            Some(routine) => self.call_system(routine, here).map(Next::Untrapped),
            None => Ok(Next::Transfer(Some(word.address()))),
        }
    }

    /// A program that puts a word of its own at an entry has displaced the routine.
    fn system_at(&self, location: u16) -> Option<System> {
        System::at(location).filter(|_| self.word(location).bits() == 0)
    }
}

impl From<Ordering> for Next {
    fn from(ordering: Ordering) -> Next {
        Next::Skip((1 - ordering as i16) as u16)
    }
}

impl From<Copied> for Next {
    fn from(copied: Copied) -> Next {
        Next::Skip(copied as u16)
    }
}

#[cold]
fn unknown(word: Instruction) -> Stop {
    Stop::fault(format!("the word {:012o} is not an order that is known for the 704", word.0))
}

#[cold]
fn blame(mut stop: Stop, location: u16) -> Stop {
    let place = format!("at {location:05o}");
    if let Stop::Fault(failure) = &mut stop
        && !failure.message.contains(&place)
    {
        failure.message = format!("{place}, {}", failure.message);
    }
    stop.on(NO_LINE)
}
