//! The MAD library.
//!
//! A translated program imports [`prelude`], and calls the rest as `mad::sqrt` and so on.

mod constant;
mod io;
#[doc(hidden)]
pub mod literal;
mod math;
pub mod prelude;
mod random;
mod slip;
mod subscript;

pub use constant::constant;
#[doc(hidden)]
pub use io::Mode;
pub use io::{DatumName, Dialect, Io, Notation};
pub use math::*;
pub use random::Random;
pub use slip::*;
pub use subscript::{NO_DIMENSIONS, as_integer, element, element_n, symmetric, transposed};
