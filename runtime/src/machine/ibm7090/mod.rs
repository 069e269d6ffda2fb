//! The IBM 7090: its word, character code and arithmetic.
//!
//! [`Registers`] carries out the machine's orders one at a time on [`Word`]s, and is the
//! reference. [`Int`] and [`Real`] are the same words in forms that the host computes with
//! quickly. Their operators give an [`Acc`], a result that has not been stored yet.

mod acc;
mod fast;
mod floating;
mod int;
mod operators;
mod real;

pub use acc::Acc;
pub use int::Int;
pub use real::Real;

pub use super::ibm::{Word, bcd};

/// The 7090's arithmetic registers and indicators, with a method for each order.
pub type Registers = super::ibm::Registers<Ibm7090>;

/// Marks [`Registers`] as the 7090's.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Ibm7090;

impl Registers {
    /// Divide or proceed: the quotient goes to the MQ and the remainder to the accumulator. If the
    /// quotient would not fit, only the divide check indicator changes.
    #[inline]
    pub const fn dvp(&mut self, word: Word) {
        self.divide(word);
    }
}
