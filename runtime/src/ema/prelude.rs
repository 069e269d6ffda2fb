//! The names that a translated EMA program uses.

pub use crate::ema::{self, Complex, Io};
pub use crate::machine::icl1900::{Double, Int, Real, Word};
pub use crate::prelude::*;
#[doc(inline)]
pub use crate::{__ema_int as int, __ema_octal as octal, __ema_real as real, __ema_text as text};
pub use crate::{Devices, Program};

/// The 1900's core, two words to an address.
pub type Core = crate::storage::Core<Word>;
