//! The IBM 704.
//!
//! Its word, character code and fixed-point orders are those that the 7090 kept. Its floating adder
//! is its own. [`Registers`] carries out the arithmetic orders one at a time on [`Word`]s.

#[doc(hidden)]
pub mod card;
#[doc(hidden)]
pub mod decimal;
mod floating;
#[cfg(feature = "fortran2")]
mod numbers;

pub use super::ibm::{Word, bcd};
#[cfg(feature = "fortran2")]
pub use numbers::{Int, Real};

/// The 704's arithmetic registers and indicators, with a method for each order.
pub type Registers = super::ibm::Registers<Ibm704>;

/// Marks [`Registers`] as the 704's.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Ibm704;

impl Registers {
    /// Divide or proceed: the quotient goes to the MQ and the remainder to the accumulator. If the
    /// quotient would not fit, the MQ gets only its sign, and the divide check indicator comes on.
    #[inline]
    pub const fn dvp(&mut self, word: Word) {
        self.mq = Word::signed(self.negative != word.is_negative(), self.mq.magnitude());
        self.divide(word);
    }
}
