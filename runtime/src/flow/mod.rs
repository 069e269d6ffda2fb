//! How faults and jumps travel through a translated program.
//!
//! Operators are pure. What goes wrong inside an expression travels in its value, as a
//! [`Checked`] or in the machine number itself. One step a statement, [`At::at`], turns the value
//! into a storable word or into a [`Stop`] that names the source line.

mod calls;
mod checked;
mod count;
mod names;
mod stop;

pub use calls::Calls;
pub(crate) use checked::BEFORE_FIRST;
pub use checked::{Cause, Checked, Subscript, Value};
pub use count::{Count, Counter};
pub use names::{Function, Label};
pub use stop::{At, Failure, LINES_PER_FILE, Result, Stop, fault_at, numbered_fault_at};

#[allow(unused_imports, reason = "only a machine's feature brings a user")]
pub(crate) use checked::checked_operator;
