//! Finds the sources, and calls the translator.

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro2::Span;
use relict::export::Request;
use relict::{Diagnostic, Severity, Source, Translator};
use syn::{Error, LitStr, Result};

use crate::input::{Job, Text, Warnings};

/// What a translation leaves for the expansion.
pub struct Translated {
    pub module: String,
    /// The absolute path of each file that was read.
    pub files: Vec<String>,
    pub warnings: Vec<(Span, String)>,
}

/// The sources of a job, each with the literal that gave it.
struct Given<'a> {
    sources: Vec<(Source, &'a LitStr)>,
    /// The line of the Rust file on which a snippet begins.
    first_line: u32,
}

pub fn translate(job: &Job, request: Option<Request>) -> Result<Translated> {
    let translator = Translator::new().language(job.language).dialect(job.dialect);
    let translator = translator.storage(job.storage).complete().inserting_from_disk();
    let (given, mut translator) = match &job.text {
        Text::Snippet(literal) => (Given::snippet(literal), translator.inline()),
        Text::Files(paths) => (Given::files(paths)?, translator),
    };
    if let Some(request) = request {
        translator = translator.exporting(request);
    }
    let sources: Vec<Source> = given.sources.iter().map(|(source, _)| source.clone()).collect();
    // The compiler's own tokens cannot be used on another thread.
    proc_macro2::fallback::force();
    let outcome =
        panic::catch_unwind(AssertUnwindSafe(|| translator.translate_on_large_stack(&sources)));
    proc_macro2::fallback::unforce();
    let outcome = outcome.unwrap_or_else(|panic| panic::resume_unwind(panic));
    let translation = outcome.map_err(|rejected| {
        given.errors(rejected.diagnostics().iter().filter(|d| d.severity() == Severity::Error))
    })?;
    if job.warnings == Warnings::Deny && !translation.warnings().is_empty() {
        return Err(given.errors(translation.warnings().iter()));
    }
    let warnings = translation.warnings().iter().filter(|_| job.warnings == Warnings::Warn);
    let read = translation.files().skip(usize::from(matches!(job.text, Text::Snippet(_))));
    Ok(Translated {
        module: translation.module().into(),
        files: read
            .filter_map(|file| Some(fs::canonicalize(file).ok()?.to_str()?.into()))
            .collect(),
        warnings: warnings.map(|warning| given.message(warning)).collect(),
    })
}

impl<'a> Given<'a> {
    /// A snippet takes the name and the line numbers of the Rust file around it.
    fn snippet(literal: &'a LitStr) -> Given<'a> {
        let span = literal.span().unwrap();
        let text = "\n".repeat(span.line().saturating_sub(1)) + &literal.value();
        Given {
            sources: vec![(Source::new(span.file(), text), literal)],
            first_line: span.line() as u32,
        }
    }

    fn files(paths: &'a [LitStr]) -> Result<Given<'a>> {
        let sources = paths.iter().map(|path| Ok((read(path)?, path)));
        Ok(Given { sources: sources.collect::<Result<_>>()?, first_line: 1 })
    }

    fn errors<'d>(&self, diagnostics: impl Iterator<Item = &'d Diagnostic>) -> Error {
        let errors =
            diagnostics.map(|d| self.message(d)).map(|(span, text)| Error::new(span, text));
        let all = errors.reduce(|mut all, error| {
            all.combine(error);
            all
        });
        all.unwrap_or_else(|| Error::new(Span::call_site(), "the source is rejected"))
    }

    /// The literal to point at, and what the command would show but for its first word.
    fn message(&self, diagnostic: &Diagnostic) -> (Span, String) {
        let own = self.sources.iter().position(|(source, _)| source.name() == diagnostic.file());
        let span = self.sources[own.unwrap_or(0)].1.span();
        if own.is_some() && diagnostic.line() < self.first_line {
            let help = diagnostic.help().map(|help| format!("; {help}")).unwrap_or_default();
            return (span, format!("{}{help}", diagnostic.message()));
        }
        let shown = diagnostic.to_string();
        (span, shown.split_once(": ").map_or(&*shown, |(_, rest)| rest).into())
    }
}

/// Looks beside the Rust file, as `include_str!` does, and then in the package's folder.
fn read(literal: &LitStr) -> Result<Source> {
    let beside = literal.span().unwrap().local_file().and_then(|file| Some(file.parent()?.into()));
    let folders = beside.into_iter().chain(env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from));
    let paths: Vec<PathBuf> =
        folders.map(|folder| shortened(&folder.join(literal.value()))).collect();
    let failure = |message| Error::new(literal.span(), message);
    let Some(path) = paths.iter().find(|path| path.exists()) else {
        let tried: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
        return Err(failure(format!("there is no file {}", tried.join(" or "))));
    };
    Source::read(path).map_err(|error| failure(format!("{}: {error}", path.display())))
}

/// The path from where the compiler runs, which is how it names files itself.
fn shortened(path: &Path) -> PathBuf {
    env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok()).unwrap_or(path).into()
}
