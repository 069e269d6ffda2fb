//! The UNIVAC II: its word, character code, C-10 orders and two-word floating decimal.
//!
//! ```text
//! Word   s d d d d d d d d d d d     twelve characters; as a number, a sign (0 or -) and 11 digits
//! Order  o o a a a a                 two to a word: the operation and an address
//! Real   0 3 6 1 0 0 0 0 0 0 0 0     sign and digits, with the point before the first: .361
//!        0 0 0 0 0 0 0 0 0 0 0 2     the power of ten
//! ```
//!
//! Nothing here was measured on a machine. The number format is the MATH-MATIC manual's (chapter
//! IV). The code and the orders are those of the UNIVAC I, and all rounding is assumed.

mod adder;
pub(crate) mod code;
pub(crate) mod floating;
pub(crate) mod order;
mod real;
mod word;

#[doc(hidden)]
pub use order::Operation;
pub use order::Shift;
pub use real::Real;
pub use word::Word;
