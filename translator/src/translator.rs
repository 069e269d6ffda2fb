//! The one entry point, which the command, the macros and build scripts all call.

mod image;

use std::fmt;
use std::sync::Arc;

use crate::analysis::{self, Analysis};
use crate::diagnostic::{Diagnostic, Findings, Rejected, Severity};
use crate::export::{self, Request};
use crate::front::{self, Finder, Input};
use crate::ir::Program;
use crate::options::{Dialect, Language, Storage};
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

/// A translated program, or some routines without a main program.
#[derive(Debug, Clone)]
pub struct Translation {
    module: String,
    warnings: Vec<Diagnostic>,
    files: Vec<String>,
    machine: &'static str,
    has_main: bool,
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
        let Accepted { sources, mut findings, mut program, mut analysis } =
            self.accept(sources.into_iter().collect())?;
        let bodies = analysis::structure(&mut program, &mut analysis);
        match rust::module(&program, &analysis, &bodies, &sources, self.request.as_ref()) {
            Ok(module) => Ok(Translation {
                module,
                warnings: findings.into_diagnostics(&sources),
                files: sources
                    .iter()
                    .filter(|source| !source.is_bundled())
                    .map(|source| source.name().into())
                    .collect(),
                machine: program.library.feature,
                has_main: program.main.is_some(),
            }),
            Err(error) => {
                findings.error(
                    Span::default(),
                    format!("a defect in Relict made it write malformed Rust: {error}"),
                );
                Err(Rejected(findings.into_diagnostics(&sources)))
            }
        }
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

impl Translation {
    /// The Rust, as the contents of a module.
    ///
    /// With a main program it has `pub const PROGRAM`; without one, its routines are public.
    pub fn module(&self) -> &str {
        &self.module
    }

    /// The Rust, as the root of a crate: a binary if there is a main program, or else a library.
    pub fn crate_root(&self) -> String {
        let files = self.files.iter().map(|file| file.rsplit(['/', '\\']).next().unwrap_or(file));
        let heading = rust::comment(&format!(
            "Translated by Relict from {}.",
            files.collect::<Vec<_>>().join(", ")
        ));
        let main = if self.has_main {
            "\nfn main() -> std::process::ExitCode {\n    PROGRAM.main()\n}\n"
        } else {
            ""
        };
        format!("{heading}\n\n#![forbid(unsafe_code)]\n\n{}{main}", self.module)
    }

    /// What is doubtful in the sources.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The names of the sources, with those that they insert.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(String::as_str)
    }

    /// Whether there is a main program.
    pub fn has_main(&self) -> bool {
        self.has_main
    }

    /// The feature of `relict-runtime` that the Rust needs.
    pub fn runtime_feature(&self) -> &'static str {
        self.machine
    }
}
