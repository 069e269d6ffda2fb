//! The IBM 7090: its word, character code and arithmetic.
//!
//! [`Registers`] carries out the machine's orders one at a time on [`Word`]s, and is the
//! reference. [`Int`] and [`Real`] are the same words in forms that the host computes with
//! quickly. Their operators give an [`Acc`], a result that has not been stored yet.

mod acc;
pub mod bcd;
mod fast;
mod floating;
mod int;
mod operators;
mod real;
mod registers;
mod shifts;
mod word;

pub use acc::Acc;
pub use int::Int;
pub use real::Real;
pub use registers::Registers;
pub use word::Word;
