//! Translates programs in historical languages into Rust that computes what the original machine did.
//!
//! The result is a module that needs only the `relict-runtime` crate. In a build script:
//!
//! ```no_run
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! relict::Translator::new().build_module(["src/orbit.mad"], "orbit.rs")?;
//! # Ok(())
//! # }
//! ```
//!
//! The crate then has `mod orbit { include!(concat!(env!("OUT_DIR"), "/orbit.rs")); }`, and runs
//! the program with `orbit::PROGRAM.run(cards)`.

mod analysis;
mod assembler;
mod diagnostic;
#[doc(hidden)]
pub mod export;
mod files;
mod front;
mod ir;
mod limits;
mod machine_code;
mod options;
mod report;
mod rust;
mod source;
mod translator;

pub use diagnostic::{Diagnostic, Rejected, Severity};
pub use files::BuildError;
#[doc(hidden)]
pub use front::Assembled;
#[doc(hidden)]
pub use machine_code::{DriveTable, Image, Typescript};
pub use options::{Dialect, Language, Storage};
#[doc(hidden)]
pub use report::OPENING as REPORT_OPENING;
pub use source::Source;
pub use translator::{Translation, Translator};
