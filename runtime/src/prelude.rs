//! What the prelude of every language exports.

pub use crate::flow::{
    At, Calls, Checked, Counter, Function, Label, Result, Stop, fault_at, numbered_fault_at,
};
pub use crate::storage::{Address, Array, Slice, SliceMut};

/// A value that is computed while the program is compiled.
///
/// A bare `const` block would make rustc take `-block` for a value of the block's own type.
#[doc(hidden)]
#[macro_export]
macro_rules! __constant {
    ($value:expr) => {
        (const { $value },).0
    };
}
