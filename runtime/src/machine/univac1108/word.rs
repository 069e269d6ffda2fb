//! The 36-bit word.

use std::fmt;

use crate::flow::{Cause, Function, Label, Value};
use crate::storage::CoreWord;

/// The contents of one address, in no particular mode.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Word(u64);

impl Word {
    pub(crate) const BITS: u64 = (1 << 36) - 1;
    pub(crate) const MAGNITUDE: u64 = Word::BITS >> 1;

    /// The word made of the low 36 of `bits`.
    #[inline(always)]
    pub const fn new(bits: u64) -> Word {
        Word(bits & Word::BITS)
    }

    /// All 36 bits, the sign highest.
    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// The word, or its complement if `negative`.
    #[inline(always)]
    pub(crate) const fn complemented_if(self, negative: bool) -> Word {
        Word::new(self.0 ^ (negative as u64).wrapping_neg())
    }

    #[inline(always)]
    pub(crate) const fn is_negative(self) -> bool {
        self.0 > Word::MAGNITUDE
    }

    #[inline(always)]
    pub(crate) const fn magnitude(self) -> u64 {
        self.complemented_if(self.is_negative()).0
    }
}

impl CoreWord for Word {
    const STEP: i64 = 1;
}

impl Value for Word {
    type Stored = Self;

    #[inline(always)]
    fn settle(self) -> Result<Self, Cause> {
        Ok(self)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Word(0o{:012o})", self.0)
    }
}

/// Assumed: true is 1, and only the lowest bit is tested.
impl From<bool> for Word {
    #[inline(always)]
    fn from(truth: bool) -> Word {
        Word(u64::from(truth))
    }
}

impl From<Word> for bool {
    #[inline(always)]
    fn from(word: Word) -> bool {
        word.0 & 1 != 0
    }
}

impl From<Function> for Word {
    fn from(function: Function) -> Word {
        Word::new(function.0)
    }
}

impl From<Word> for Function {
    fn from(word: Word) -> Function {
        Function(word.0)
    }
}

impl From<Label> for Word {
    fn from(label: Label) -> Word {
        Word::new(label.0)
    }
}

impl From<Word> for Label {
    fn from(word: Word) -> Label {
        Label(word.0)
    }
}
