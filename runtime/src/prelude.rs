//! What the prelude of every language exports.

pub use crate::flow::{At, Calls, Checked, Function, Label, Result, Stop};
pub use crate::storage::{Address, Array, Slice, SliceMut};
