//! The UNIVAC 1108: 36-bit words in ones' complement, and the Fieldata code.
//!
//! ```text
//! integer  |±|                   35 bits                    |
//! single   |±| characteristic, 8 |      fraction, 27        |   × 2^(characteristic − 128)
//! double   |±| characteristic, 11 |  fraction, 24  |  and 36 |   × 2^(characteristic − 1024)
//! ```
//!
//! A negative number is the complement of the whole positive pattern. The formats are documented.
//! No machine was at hand, so the arithmetic is assumed: the exact result has its magnitude
//! chopped, an underflow gives zero, and a zero result is plus unless both terms of a sum are minus.

mod complex;
mod double;
pub mod fieldata;
mod float;
mod int;
mod real;
mod word;

pub use complex::Complex;
pub use double::Double;
pub(crate) use float::Float;
pub use int::Int;
pub use real::{Real, Univac1108};
pub use word::Word;
