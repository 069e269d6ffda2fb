//! The names that a translated MATH-MATIC program uses.

pub use crate::machine::univac2::{Real, Shift, Word};
pub use crate::mathmatic::{self, Editing, Io};
pub use crate::prelude::*;
#[doc(inline)]
pub use crate::{__mathmatic_int as int, __mathmatic_real as real};
pub use crate::{Devices, Program};

/// A count that the translator keeps. The language itself has no integers.
pub type Int = i64;

/// The UNIVAC II's memory, seen in pairs of words.
pub type Core = crate::storage::Core<Real>;
