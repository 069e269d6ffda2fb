//! The front ends. Each parses and checks one language, and lowers it to the IR.
//!
//! They collect their errors and go on, and know nothing of each other or of Rust's syntax.

mod bell;
mod ema;
mod fortran;
mod mad;
mod mathmatic;
mod overlay;
mod sap;
mod spelling;

use std::path::Path;

pub use fortran::lift;
pub use sap::Assembled;

use crate::diagnostic::{Findings, Severity};
use crate::export::Request;
use crate::ir::Program;
use crate::options::{Dialect, Language};
use crate::source::{Source, Span};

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
    FrontEnd {
        language: Language::Fortran2,
        extension: "f2",
        recognises: |source| fortran::recognises(source) && fortran::is_old(source),
        lower: |input| fortran::lower(fortran::Version::Two, input),
    },
    FrontEnd {
        language: Language::Fortran5,
        extension: "f5",
        recognises: fortran::recognises,
        lower: |input| fortran::lower(fortran::Version::Five, input),
    },
];

/// The language of a source, by its extension or else by its content.
pub fn language_of(source: &Source) -> Option<Language> {
    let mut fronts =
        FRONT_ENDS.iter().filter(|it| is_fortran(it.language) || !fortran::is_named(source));
    by_extension(source).or_else(|| Some(fronts.find(|front| (front.recognises)(source))?.language))
}

/// The language of a program, one of whose sources is in `language`. Reports those that are not.
///
/// A routine may suit both FORTRANs, so all the sources are asked which it is.
pub fn agreed(mut language: Language, sources: &[Source], findings: &mut Findings) -> Language {
    if is_fortran(language) {
        language =
            sources.iter().filter_map(by_extension).find(|&it| is_fortran(it)).unwrap_or_else(
                || {
                    let (version, span, reason) = fortran::choose(sources);
                    let (language, other) = match version {
                        fortran::Version::Two => (Language::Fortran2, "fortran5"),
                        fortran::Version::Five => (Language::Fortran5, "fortran2"),
                    };
                    let message = format!("the program is read as {version}, since {reason}");
                    findings
                        .add(Severity::Note, span, message)
                        .help(format!("--lang {other} chooses the other"));
                    language
                },
            );
    }
    for (file, source) in (0..).zip(sources) {
        let differs = match by_extension(source) {
            Some(own) => own != language,
            None if fortran::is_named(source) => !is_fortran(language),
            None => language_of(source)
                .is_some_and(|own| own != language && !(is_fortran(own) && is_fortran(language))),
        };
        if differs {
            findings.error(
                Span { file, ..Span::default() },
                "the files of one program must be in one language",
            );
        }
    }
    language
}

fn by_extension(source: &Source) -> Option<Language> {
    let extension = Path::new(source.name()).extension().unwrap_or_default();
    FRONT_ENDS
        .iter()
        .find(|front| extension.eq_ignore_ascii_case(front.extension))
        .map(|front| front.language)
}

fn is_fortran(language: Language) -> bool {
    matches!(language, Language::Fortran2 | Language::Fortran5)
}

/// Parses, checks and lowers a program.
pub fn lower(language: Language, input: Input<'_>) -> Option<Program> {
    FRONT_ENDS.iter().find(|front| front.language == language).map(|front| (front.lower)(input))
}
