//! What the translator has to say about a source.

use std::collections::HashSet;
use std::fmt;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::limits::DIAGNOSTICS;
use crate::source::{Source, Span};

/// Whether a diagnostic stops the translation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The source is rejected.
    Error,
    /// The source is translated, but probably does not say what was meant.
    Warning,
    /// Nothing is wrong, but the translator has made a choice.
    Note,
}

/// An error or a warning. It is displayed with its position and the marked card, and by `{:#}`
/// in a terminal's colours.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    finding: Finding,
    file: String,
    card: String,
}

impl Diagnostic {
    pub(crate) fn new(mut finding: Finding, sources: &[Source]) -> Diagnostic {
        let source = sources.get(finding.span.file as usize);
        finding.span.column = source.map_or(1, |source| source.column_of(finding.span));
        let file = source.map_or("", Source::name).to_owned();
        let card = source.map_or("", |source| source.line(finding.span.line)).to_owned();
        Diagnostic { finding, file, card }
    }

    pub(crate) fn span(&self) -> Span {
        self.finding.span
    }

    /// Whether it is an error.
    pub fn severity(&self) -> Severity {
        self.finding.severity
    }

    /// What is wrong, in the program's own names.
    pub fn message(&self) -> &str {
        &self.finding.message
    }

    /// What might put it right.
    pub fn help(&self) -> Option<&str> {
        self.finding.help.as_deref()
    }

    /// The name of the source.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, from 1.
    pub fn line(&self) -> u32 {
        self.finding.span.line.max(1)
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> u32 {
        self.finding.span.column.max(1)
    }

    /// The column after the last character that is marked.
    pub fn end_column(&self) -> u32 {
        self.column() + self.finding.span.width.max(1)
    }

    /// The number that the language's manual gives this fault.
    pub fn fault_number(&self) -> Option<u32> {
        self.finding.number
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Finding { severity, number, message, help, .. } = &self.finding;
        let level = match severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let title = match number {
            Some(number) => format!("fault {number}: {message}"),
            None => message.clone(),
        };
        // The blank gives a mark past the end of the line something to stand under.
        let card = format!("{} ", self.card.trim_end());
        let offset = |column: u32| {
            let character = card.char_indices().nth(column as usize - 1);
            character.map_or(card.len(), |(at, _)| at)
        };
        let start = offset(self.column()).min(card.len() - 1);
        let end = offset(self.end_column());
        let snippet = Snippet::source(&card)
            .path(&self.file)
            .line_start(self.line() as usize)
            .annotation(AnnotationKind::Primary.span(start..end));
        let mut group = level.primary_title(title).element(snippet);
        if let Some(help) = help {
            group = group.element(Level::HELP.message(help));
        }
        let renderer = if f.alternate() { Renderer::styled() } else { Renderer::plain() };
        f.write_str(&renderer.render(&[group]))
    }
}

/// A source was rejected. Holds all its errors and warnings, in the order of the source.
#[derive(Clone, PartialEq, Eq)]
pub struct Rejected(pub(crate) Vec<Diagnostic>);

impl Rejected {
    /// The errors and warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Rejected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown: Vec<String> = self.0.iter().map(Diagnostic::to_string).collect();
        f.write_str(&shown.join("\n\n"))
    }
}

/// The same as `Display`, so that a build script which returns the error shows the marked cards.
impl fmt::Debug for Rejected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Rejected {}

/// A diagnostic before its card is looked up.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Finding {
    severity: Severity,
    span: Span,
    number: Option<u32>,
    message: String,
    help: Option<String>,
    is_cause: bool,
}

impl Finding {
    /// Adds the number that the manual gives the fault.
    pub fn numbered(&mut self, number: u32) -> &mut Finding {
        self.number = Some(number);
        self
    }

    /// Adds a suggestion.
    pub fn help(&mut self, help: impl Into<String>) -> &mut Finding {
        self.help = Some(help.into());
        self
    }
}

/// Collects the findings of every stage. A message is a sentence without capital or final stop.
#[derive(Debug, Default)]
pub(crate) struct Findings(Vec<Finding>);

impl Findings {
    pub fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Finding {
        self.add(Severity::Error, span, message.into())
    }

    pub fn warning(&mut self, span: Span, message: impl Into<String>) -> &mut Finding {
        self.add(Severity::Warning, span, message.into())
    }

    /// Reports a character that `machine` lacks. Other errors on its line only follow from it, and
    /// are dropped.
    pub fn lacking(&mut self, span: Span, machine: &str, character: char) {
        let message = format!("the {machine} has no character `{}`", character.escape_debug());
        self.error(span, message).is_cause = true;
    }

    pub fn add(&mut self, severity: Severity, span: Span, message: String) -> &mut Finding {
        self.0.push_mut(Finding {
            severity,
            span,
            number: None,
            message,
            help: None,
            is_cause: false,
        })
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|finding| finding.severity == Severity::Error)
    }

    /// The findings in the order of the source, each once.
    pub fn into_diagnostics(mut self, sources: &[Source]) -> Vec<Diagnostic> {
        let line = |finding: &Finding| (finding.span.file, finding.span.line);
        let explained: HashSet<_> = self.0.iter().filter(|it| it.is_cause).map(line).collect();
        self.0.retain(|finding| finding.is_cause || !explained.contains(&line(finding)));
        self.0.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
        self.0.dedup();
        for severity in [Severity::Error, Severity::Warning] {
            self.cut_short(severity);
        }
        self.0.into_iter().map(|finding| Diagnostic::new(finding, sources)).collect()
    }

    /// Puts one finding for all of a kind that pass the limit.
    fn cut_short(&mut self, severity: Severity) {
        let of_kind = |finding: &Finding| finding.severity == severity;
        let all = self.0.iter().filter(|finding| of_kind(finding)).count();
        let mut seen = 0;
        self.0.retain_mut(|finding| {
            seen += usize::from(of_kind(finding));
            if of_kind(finding) && seen == DIAGNOSTICS + 1 && all > seen {
                let message = format!("{} more, from here on, are not shown", all - DIAGNOSTICS);
                *finding = Finding { number: None, message, help: None, ..*finding };
            }
            !of_kind(finding) || seen <= DIAGNOSTICS + 1
        });
    }
}
