//! The 36-bit word.
//!
//! ```text
//!            S 1                                  35
//! integer   |±|             magnitude               |
//! floating  |±| characteristic |      fraction      |   fraction × 2^(characteristic − 155)
//!              1              8 9                 35
//! ```

use std::fmt;

use crate::flow::{Cause, Function, Label, Value};
use crate::storage::CoreWord;

/// The contents of one address, in no particular mode.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Word(u64);

impl Word {
    pub(crate) const BITS: u64 = 0o777777777777;
    pub(crate) const SIGN: u64 = 0o400000000000;
    pub(crate) const MAGNITUDE: u64 = 0o377777777777;
    pub(crate) const FRACTION: u64 = 0o777777777;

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

    /// The word with the given sign and the low 35 bits of `magnitude`.
    #[inline(always)]
    pub(crate) const fn signed(negative: bool, magnitude: u64) -> Word {
        Word((negative as u64) << 35 | magnitude & Word::MAGNITUDE)
    }

    /// Whether the sign is minus, as it is for minus zero.
    #[inline(always)]
    pub(crate) const fn is_negative(self) -> bool {
        self.0 & Word::SIGN != 0
    }

    #[inline(always)]
    pub(crate) const fn magnitude(self) -> u64 {
        self.0 & Word::MAGNITUDE
    }

    #[inline(always)]
    pub(crate) const fn characteristic(self) -> i64 {
        (self.magnitude() >> 27) as i64
    }

    #[inline(always)]
    pub(crate) const fn fraction(self) -> u64 {
        self.0 & Word::FRACTION
    }

    #[inline(always)]
    pub(crate) const fn negated(self) -> Word {
        Word(self.0 ^ Word::SIGN)
    }
}

impl CoreWord for Word {
    const STEP: i64 = -1;
}

impl Value for Word {
    type Stored = Word;

    #[inline(always)]
    fn settle(self) -> Result<Word, Cause> {
        Ok(self)
    }
}

/// Twelve octal digits.
impl fmt::Display for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:012o}", self.0)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Word(0o{self})")
    }
}

impl From<bool> for Word {
    #[inline(always)]
    fn from(value: bool) -> Word {
        Word(value.into())
    }
}

/// True unless the word is a zero, of either sign.
impl From<Word> for bool {
    #[inline(always)]
    fn from(word: Word) -> bool {
        word.magnitude() != 0
    }
}

macro_rules! numbered {
    ($($name:ident),*) => {$(
        impl From<$name> for Word {
            #[inline(always)]
            fn from(name: $name) -> Word {
                Word::new(name.0)
            }
        }

        impl From<Word> for $name {
            #[inline(always)]
            fn from(word: Word) -> $name {
                $name(word.0)
            }
        }
    )*};
}

numbered!(Label, Function);
