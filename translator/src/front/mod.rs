//! The front ends. Each parses and checks one language, and lowers it to the IR.
//!
//! They collect their errors and go on, and know nothing of each other or of Rust's syntax.

mod bell;
mod ema;
mod mad;
mod mathmatic;
mod overlay;
mod sap;
mod spelling;

use std::path::Path;

pub use sap::Assembled;

use crate::diagnostic::{Findings, Severity};
use crate::export::Request;
use crate::ir::Program;
use crate::options::{Dialect, Language};
use crate::source::Source;

/// Finds the file that a source asks to have inserted, given the asker's name and the file's.
pub type Finder = dyn Fn(&str, &str) -> Option<Source> + Send + Sync;

/// What a front end is given.
pub struct Input<'a> {
    /// The program's files. A front end adds those that they insert.
    pub sources: &'a mut Vec<Source>,
    pub finder: &'a Finder,
    pub dialect: Dialect,
    /// How to report a routine that is called but not given.
    pub missing: Severity,
    /// The text is inline in Rust, so its margin and its line lengths mean nothing.
    pub inline: bool,
    /// The routines that Rust is to call, in place of a main program.
    pub request: Option<&'a Request>,
    pub findings: &'a mut Findings,
}

/// What the translator needs of a language.
struct FrontEnd {
    language: Language,
    extension: &'static str,
    /// Whether a file with some other extension looks like this language.
    recognises: fn(&Source) -> bool,
    /// The result is of no use if an error was found.
    lower: fn(Input<'_>) -> Program,
}

const FRONT_ENDS: &[FrontEnd] = &[
    FrontEnd {
        language: Language::Mad,
        extension: "mad",
        recognises: mad::recognises,
        lower: mad::lower,
    },
    FrontEnd {
        language: Language::Ema,
        extension: "ema",
        recognises: ema::recognises,
        lower: ema::lower,
    },
    FrontEnd {
        language: Language::Sap,
        extension: "sap",
        recognises: sap::recognises,
        lower: sap::lower,
    },
    FrontEnd {
        language: Language::Mathmatic,
        extension: "mathmatic",
        recognises: mathmatic::recognises,
        lower: mathmatic::lower,
    },
];

/// The language of a source, by its extension or else by its content.
pub fn language_of(source: &Source) -> Option<Language> {
    let extension = Path::new(source.name()).extension().unwrap_or_default();
    let named = FRONT_ENDS.iter().find(|front| extension.eq_ignore_ascii_case(front.extension));
    let front = named.or_else(|| FRONT_ENDS.iter().find(|front| (front.recognises)(source)));
    front.map(|front| front.language)
}

/// Parses, checks and lowers a program.
pub fn lower(language: Language, input: Input<'_>) -> Option<Program> {
    FRONT_ENDS.iter().find(|front| front.language == language).map(|front| (front.lower)(input))
}
