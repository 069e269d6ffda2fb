//! The one entry point, which the command, the macros and build scripts all call.

mod image;
mod translation;

use std::fmt;
use std::sync::Arc;

pub use translation::Translation;

use crate::analysis::{self, Analysis};
use crate::diagnostic::{Diagnostic, Findings, Rejected, Severity};
use crate::export::{self, Request};
use crate::front::{self, Finder, Input};
use crate::ir::Program;
use crate::options::{Dialect, Language, Storage};
use crate::report::{self, Report};
use crate::rust::{Printed, Remarks};
use crate::source::{Source, Span};
use crate::{limits, rust};

/// The options of a translation. It does no input or output, and always gives the same result.
///
/// ```
/// use relict::{Source, Translator};
///
/// let source = Source::new("hello.mad", "           PRINT COMMENT $ HELLO$\n           END OF PROGRAM");
/// let translation = Translator::new().translate([source])?;
/// assert!(translation.module().contains(r#"io.comment(" HELLO")"#));
/// # Ok::<(), relict::Rejected>(())
/// ```
#[derive(Clone, Default)]
pub struct Translator {
    language: Option<Language>,
    dialect: Dialect,
    storage: Storage,
    finder: Option<Arc<Finder>>,
    complete: bool,
    inline: bool,
    request: Option<Request>,
}

/// A program that no stage has rejected.
struct Accepted {
    sources: Vec<Source>,
    findings: Findings,
    program: Program,
    analysis: Analysis,
}

impl Translator {
    /// The default options: the language is told by the first source.
    pub fn new() -> Translator {
        Translator::default()
    }

    /// Sets the language, whatever the sources' names.
    #[must_use]
    pub fn language(self, language: Language) -> Translator {
        Translator { language: Some(language), ..self }
    }

    /// Sets the dialect of MAD.
    #[must_use]
    pub fn dialect(self, dialect: Dialect) -> Translator {
        Translator { dialect, ..self }
    }

    /// Sets how variables are kept.
    #[must_use]
    pub fn storage(self, storage: Storage) -> Translator {
        Translator { storage, ..self }
    }

    /// Sets how to find a file that a source inserts, given the source's name and the file's.
    #[must_use]
    pub fn inserting(
        self,
        find: impl Fn(&str, &str) -> Option<Source> + Send + Sync + 'static,
    ) -> Translator {
        Translator { finder: Some(Arc::new(find)), ..self }
    }

    /// Rejects sources that lack a main program, or a routine that they call.
    #[must_use]
    pub fn complete(self) -> Translator {
        Translator { complete: true, ..self }
    }

    /// The sources stand within Rust, so their margins and line lengths mean nothing.
    #[doc(hidden)]
    #[must_use]
    pub fn inline(self) -> Translator {
        Translator { inline: true, ..self }
    }

    /// Makes Rust functions of the routines, in a module `face`, and leaves out a main program.
    #[doc(hidden)]
    #[must_use]
    pub fn exporting(self, request: Request) -> Translator {
        Translator { request: Some(request), ..self }
    }

    /// The language in which a source would be read, if that can be told.
    pub fn language_of(&self, source: &Source) -> Option<Language> {
        self.language.or_else(|| front::language_of(source))
    }

    /// Gives the warnings about sources that can be translated.
    pub fn check(
        &self,
        sources: impl IntoIterator<Item = Source>,
    ) -> Result<Vec<Diagnostic>, Rejected> {
        let Accepted { sources, findings, .. } = self.accept(sources.into_iter().collect())?;
        Ok(findings.into_diagnostics(&sources))
    }

    /// Translates the files of one program.
    pub fn translate(
        &self,
        sources: impl IntoIterator<Item = Source>,
    ) -> Result<Translation, Rejected> {
        let mut accepted = self.accept(sources.into_iter().collect())?;
        let printed = self.write(&mut accepted, Remarks::default());
        accepted.into_translation(printed).map(|(translation, _)| translation)
    }

    /// A page of HTML that shows the sources beside their Rust, with the warnings, and the
    /// assumptions that the program relies on. It needs no other file.
    pub fn report(&self, sources: impl IntoIterator<Item = Source>) -> Result<String, Rejected> {
        let mut accepted = self.accept(sources.into_iter().collect())?;
        let assumptions = &report::relied_on(&accepted.program, &accepted.analysis.plan);
        let printed = self.write(&mut accepted, Remarks::with_origins());
        let sources = &accepted.sources.clone();
        let (translation, origins) = accepted.into_translation(printed)?;
        let (rust, warnings) = (translation.module(), translation.warnings());
        Ok(Report { sources, rust, origins: &origins, warnings, assumptions }.to_string())
    }

    fn write(&self, accepted: &mut Accepted, remarks: Remarks) -> Result<Printed, syn::Error> {
        let Accepted { sources, program, analysis, .. } = accepted;
        let bodies = analysis::structure(program, analysis);
        rust::module(program, analysis, &bodies, sources, self.request.as_ref(), remarks)
    }

    /// Rewrites a FORTRAN II source as FORTRAN V. The notes say what was changed, and the warnings
    /// what may now behave otherwise.
    #[doc(hidden)]
    pub fn lift(source: Source) -> Result<(String, Vec<Diagnostic>), Rejected> {
        let (mut sources, mut findings) = (vec![source], Findings::default());
        limits::check_sources(&sources, &mut findings);
        let text = if findings.has_errors() {
            String::new()
        } else {
            front::lift(&mut sources, &mut findings)
        };
        let diagnostics = findings.into_diagnostics(&sources).into_iter();
        let (errors, changes): (Vec<_>, _) =
            diagnostics.partition(|it| it.severity() == Severity::Error);
        if errors.is_empty() { Ok((text, changes)) } else { Err(Rejected(errors)) }
    }

    fn accept(&self, mut sources: Vec<Source>) -> Result<Accepted, Rejected> {
        let mut findings = Findings::default();
        if let Some(mut program) = self.lower(&mut sources, &mut findings) {
            let analysis = analysis::analyse(&mut program, self.storage, &mut findings);
            if let Some(request) = &self.request {
                export::check(request, &program, &analysis, &mut findings);
            }
            if !findings.has_errors() {
                return Ok(Accepted { sources, findings, program, analysis });
            }
        }
        Err(Rejected(findings.into_diagnostics(&sources)))
    }

    fn lower(&self, sources: &mut Vec<Source>, findings: &mut Findings) -> Option<Program> {
        limits::check_sources(sources, findings);
        if findings.has_errors() {
            return None;
        }
        let language = self.common_language(sources, findings)?;
        if findings.has_errors() {
            return None;
        }
        let input = Input {
            sources,
            finder: self.finder.as_deref().unwrap_or(&|_, _| None),
            dialect: self.dialect,
            missing: if self.complete { Severity::Error } else { Severity::Warning },
            inline: self.inline,
            request: self.request.as_ref(),
            findings,
        };
        let mut program = front::lower(language, input)?;
        limits::check_storage(&program, findings);
        if self.request.is_some() && !findings.has_errors() {
            export::prepare(&mut program, findings);
        } else if self.complete && program.main.is_none() && !findings.has_errors() {
            findings.error(Span::default(), "there is no main program to run");
        }
        (!findings.has_errors()).then_some(program)
    }

    fn common_language(&self, sources: &[Source], findings: &mut Findings) -> Option<Language> {
        let Some(language) = sources.iter().find_map(|source| self.language_of(source)) else {
            let finding = findings.error(
                Span::default(),
                "neither its name nor its text tells the source's language",
            );
            finding.help("name the language with --lang");
            return None;
        };
        Some(self.language.unwrap_or_else(|| front::agreed(language, sources, findings)))
    }
}

impl Accepted {
    /// Also gives the source of each line of the Rust, if that was asked for.
    fn into_translation(
        self,
        printed: Result<Printed, syn::Error>,
    ) -> Result<(Translation, Vec<Option<Span>>), Rejected> {
        let Accepted { sources, mut findings, program, .. } = self;
        let Printed { text: module, origins } = match printed {
            Ok(printed) => printed,
            Err(error) => {
                let message = format!("a defect in Relict made it write malformed Rust: {error}");
                findings.error(Span::default(), message);
                return Err(Rejected(findings.into_diagnostics(&sources)));
            }
        };
        let given = sources.iter().filter(|source| !source.is_bundled());
        let translation = Translation {
            module,
            warnings: findings.into_diagnostics(&sources),
            files: given.map(|source| source.name().into()).collect(),
            machine: program.library.feature,
            has_main: program.main.is_some(),
        };
        Ok((translation, origins))
    }
}

impl fmt::Debug for Translator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("Translator");
        shown
            .field("language", &self.language)
            .field("dialect", &self.dialect)
            .field("storage", &self.storage);
        shown.finish_non_exhaustive()
    }
}
