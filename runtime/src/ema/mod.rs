//! The library of Extended Mercury Autocode. Section numbers are those of ICL's EMA manual.
//!
//! A translated program imports [`prelude`], calls functions as `ema::sqrt` and so on, and does
//! all that has an effect through its [`Io`].

mod character;
mod complex;
mod decimal;
mod functions;
mod integer;
mod io;
#[doc(hidden)]
pub mod literal;
pub mod prelude;
mod random;
mod store;

#[doc(hidden)]
pub use character::named_code;
pub use complex::{
    Complex, complex, complex_exp, complex_log, complex_sqrt, imaginary_part, real_part,
};
#[doc(hidden)]
pub use decimal::constant;
pub use functions::*;
pub use integer::*;
pub use io::{Io, Number};
pub use random::{random, random_successor};
pub use store::{max, min, pack, poly, unpack};

use crate::flow::{Cause, Checked};

/// Runs a computation that can fault.
#[inline(always)]
fn checked<T>(compute: impl FnOnce() -> Result<T, Cause>) -> Checked<T> {
    Checked(compute())
}
