//! The ICL 1900: a two's complement word of 24 bits, and floating numbers of two words.
//!
//! ```text
//!            B0   B1                                      B23
//! integer    sign | 23 bits
//! word 1     sign | the high 23 bits of the fraction
//! word 2     flag | the low 14 bits of it | exponent + 256
//! ```
//!
//! A floating number is f × 2^exponent, where the fraction f is in two's complement and is 0, or
//! ½ ≤ f < 1, or −1 ≤ f < −½. The flag marks a result that overflowed.
//!
//! No result of the real machine was at hand. `docs/icl1900.md` lists what is assumed.

pub(crate) mod code;
mod double;
mod floating;
mod int;
mod operators;
mod real;

pub use double::Double;
pub use int::{Int, Total};
pub use real::{Real, Word};

pub(crate) use floating::Floating;
#[cfg(test)]
pub(crate) use floating::tests;
pub(crate) use operators::arithmetic;

use crate::flow::Cause;

// The numbers are those of the EMA manual, 4.8.5.
pub(crate) const OVERFLOW: Cause = Cause::Numbered(34, "a number is too large for the machine");
const DIVISION_BY_ZERO: Cause = Cause::Numbered(36, "a number is divided by zero");
