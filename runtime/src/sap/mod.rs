//! What a translated SAP program runs on: an IBM 704 under the Bell monitor.
//!
//! [`Cpu`] has a method for each order. Translated code calls them in Rust's own loops and
//! branches, and the interpreter calls the same methods through the table in [`orders`].
//!
//! Core always holds the whole program, since a program may read or change its own instructions.
//! Translated code takes the parts of an instruction that the program changes from core, and
//! [relies](Cpu::rely_on) on the rest. A store that might touch such a part is
//! [guarded](Cpu::guarded), so that Rust is never obeyed in place of a word that has changed.

mod arithmetic;
mod channel;
mod control;
mod dump;
mod fields;
mod interpreter;
mod monitor;
mod operand;
#[doc(hidden)]
pub mod orders;
pub mod prelude;
mod stores;
mod unit_record;

use std::collections::BTreeMap;

pub use channel::Copied;
pub use dump::{Style, When, fixed_point};
pub use monitor::Monitor;
#[doc(hidden)]
pub use monitor::System;
pub use operand::{Index, Operand, address_in, decrement_in};
pub use stores::Guarded;

use crate::Devices;
use crate::machine::ibm704::{Registers, Word, bcd};

/// The number of words in core.
const CORE_WORDS: usize = 1 << 15;

/// One value for each word of core.
type PerWord<T> = Box<[T; CORE_WORDS]>;

/// The 704: its registers, its core and the units that are attached to it.
pub struct Cpu<'a> {
    registers: Registers,
    index: [u16; 3],
    /// Where the interpreter is, or where translated code last said that control goes.
    counter: u16,
    lights: [bool; 4],
    trapping: bool,
    core: PerWord<Word>,
    /// The bits of each word that translated code takes to be as they were loaded.
    relied: PerWord<u64>,
    /// Those of them that are now otherwise.
    altered: BTreeMap<u16, u64>,
    channel: channel::Channel,
    monitor: Monitor,
    dumps: dump::Dumps,
    devices: &'a mut Devices,
}

crate::job::runs_main!(Cpu);

impl<'a> Cpu<'a> {
    /// A machine whose core and registers are all zero.
    pub fn new(devices: &'a mut Devices, monitor: Monitor) -> Cpu<'a> {
        Cpu {
            registers: Registers::new(),
            index: [0; 3],
            counter: 0,
            lights: [false; 4],
            trapping: false,
            core: Box::new([Word::new(0); CORE_WORDS]),
            relied: Box::new([0; CORE_WORDS]),
            altered: BTreeMap::new(),
            channel: channel::Channel::default(),
            monitor,
            dumps: dump::Dumps::default(),
            devices,
        }
    }

    /// Loads words from `first` on. Each is a signed integer, or the 36 bits of any word.
    pub fn load(&mut self, first: i64, words: &[i64]) {
        for (location, &word) in (first..).zip(words) {
            *self.word_mut(location as u16) = match word {
                ..0 => Word::signed(true, word.unsigned_abs()),
                _ => Word::new(word as u64),
            };
        }
    }

    /// Loads `text` from `first` on, six characters to a word.
    pub fn load_text(&mut self, first: i64, text: &str) {
        for (location, index) in (first..).zip(0..bcd::word_count(text)) {
            *self.word_mut(location as u16) = bcd::word_of(text, index).unwrap_or_default();
        }
    }

    /// Notes that translated code stands for the bits `mask` of the words `first` to `last`.
    pub fn rely_on(&mut self, first: i64, last: i64, mask: i64) {
        (first..=last).for_each(|location| self.relied[slot(location as u16)] = mask as u64);
    }

    #[inline(always)]
    fn word(&self, location: u16) -> Word {
        self.core[slot(location)]
    }

    #[inline(always)]
    fn word_mut(&mut self, location: u16) -> &mut Word {
        &mut self.core[slot(location)]
    }
}

impl std::fmt::Debug for Cpu<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.panel())
    }
}

/// Addresses wrap round at the top of core.
#[inline(always)]
fn slot(location: u16) -> usize {
    usize::from(location) % CORE_WORDS
}
