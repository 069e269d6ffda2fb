//! MAD as it survives: MIT's additions, the layouts of listings, SLIP, and the slips of copying.

mod doubts;
mod forms;
mod layouts;
mod slip;

use relict::{Diagnostic, Dialect, Source, Translator};

fn translator() -> Translator {
    Translator::new().dialect(Dialect::Ctss)
}

/// The diagnostics of some files, each as its line, its message and any help.
fn said(files: &[&str]) -> Vec<String> {
    let sources =
        (0..).zip(files).map(|(number, text)| Source::new(format!("{number}.mad"), *text));
    let diagnostics = translator().check(sources);
    let diagnostics = diagnostics.unwrap_or_else(|rejected| rejected.diagnostics().into());
    let line = |it: &Diagnostic| match it.help() {
        Some(help) => format!("{}: {} ({help})", it.line(), it.message()),
        None => format!("{}: {}", it.line(), it.message()),
    };
    diagnostics.iter().map(line).collect()
}

/// Cards from statements that are parted by semicolons. A label is followed by a colon.
fn cards(statements: &str) -> String {
    let card = |text: &str| {
        let (label, statement) = text.split_once(':').unwrap_or(("", text));
        format!("{:11}{}\n", label.trim(), statement.trim())
    };
    statements.split(';').map(card).collect()
}
