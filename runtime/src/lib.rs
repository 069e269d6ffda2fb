//! What a program translated by Relict links against.
//!
//! There are three layers, each using only those before it: [`machine`] (words, arithmetic and
//! character codes), devices (cards, printer, tapes, console) and the language libraries.
//! [`flow`] and [`storage`] hold what the code of every language shares.
//!
//! The crate keeps no process-wide state, never exits the process, and gives the same bits on
//! every host.

#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod device;
#[cfg(feature = "icl1900")]
pub mod ema;
pub mod flow;
#[cfg(any(feature = "ibm704", feature = "ibm7090", feature = "univac1108"))]
#[cfg_attr(not(feature = "ibm7090"), allow(dead_code, reason = "MAD alone uses all of it"))]
mod format;
#[cfg(any(feature = "fortran2", feature = "univac1108"))]
mod fortran;
#[doc(hidden)]
pub mod host;
mod job;
pub mod machine;
#[cfg(feature = "ibm7090")]
pub mod mad;
#[cfg(feature = "univac2")]
pub mod mathmatic;
#[allow(unused_imports, reason = "only a machine's feature brings a user")]
mod prelude;
#[cfg(feature = "ibm704")]
pub mod sap;
pub mod storage;
#[doc(hidden)]
pub mod text;

#[doc(inline)]
pub use device::{Carriage, Devices};
#[cfg(feature = "fortran2")]
pub use fortran::fortran2;
#[cfg(feature = "univac1108")]
pub use fortran::fortran5;
pub use job::{Fault, Job, Output, Program};

/// The path and text of each source file of this crate.
#[cfg(feature = "source")]
#[doc(hidden)]
pub const SOURCE: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/source.rs"));
