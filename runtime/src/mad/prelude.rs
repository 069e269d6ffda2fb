//! The names that a translated MAD program uses.

pub use crate::machine::ibm7090::{Acc, Int, Real, Registers, Word};
pub use crate::mad::{DatumName, Dialect, Io, Notation};
pub use crate::prelude::*;
#[doc(inline)]
pub use crate::{
    __mad_int as int, __mad_octal as octal, __mad_real as real, __mad_text as text,
    __mad_texts as texts,
};
pub use crate::{Devices, Program, mad};

/// The 7090's core.
pub type Core = crate::storage::Core<Word>;
