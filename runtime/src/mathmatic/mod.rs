//! The MATH-MATIC library.
//!
//! A translated program imports [`prelude`], and calls the rest as `mathmatic::sin` and so on.
//! Chapters and error numbers are those of Remington Rand's manual for the UNIVAC II.

mod blocks;
mod console;
mod control;
mod conversion;
mod edit;
mod io;
#[doc(hidden)]
pub mod literal;
mod math;
mod obey;
mod orders;
pub mod prelude;
mod prepared;
mod servo;
#[doc(hidden)]
pub mod tape;

pub use control::{element, element3, within};
pub use edit::Editing;
pub use io::Io;
pub use math::*;
pub use obey::load;
#[doc(hidden)]
pub use obey::{FIRST_ADDRESS, FIRST_EXIT};
pub use orders::*;
