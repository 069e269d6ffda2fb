//! Diagnostics and notes, for a person or for an editor.

use std::io::{self, Write};

use anstream::ColorChoice;
use clap::ValueEnum;
use relict::{Diagnostic, Severity};
use serde_json::json;

use crate::{Failure, output};

/// How `check` reports.
#[derive(Debug, Clone, Copy, Default, ValueEnum)]
pub enum MessageFormat {
    /// The marked cards, on standard error
    #[default]
    Human,
    /// An object a line, on standard output
    Json,
}

/// Shows diagnostics on standard error, in colour if the terminal and the environment allow.
pub fn show(diagnostics: &[Diagnostic]) {
    let is_plain = anstream::AutoStream::choice(&io::stderr()) == ColorChoice::Never;
    for diagnostic in diagnostics {
        // If standard error fails, there is nowhere to say so.
        let _ = match is_plain {
            true => writeln!(io::stderr(), "{diagnostic}\n"),
            false => writeln!(anstream::stderr(), "{diagnostic:#}\n"),
        };
    }
}

pub fn note(text: &str) {
    let _ = io::stderr().write_all(format!("note: {text}\n").as_bytes());
}

pub fn print_json(diagnostics: &[Diagnostic]) -> Result<(), Failure> {
    let line = |diagnostic: &Diagnostic| {
        let object = json!({
            "severity": match diagnostic.severity() {
                Severity::Error => "error",
                Severity::Note => "note",
                _ => "warning",
            },
            "file": diagnostic.file(),
            "line": diagnostic.line(),
            "column": diagnostic.column(),
            "end_column": diagnostic.end_column(),
            "fault": diagnostic.fault_number(),
            "message": diagnostic.message(),
            "help": diagnostic.help(),
            "rendered": diagnostic.to_string(),
        });
        format!("{object}\n")
    };
    output::print(diagnostics.iter().map(line).collect::<String>())
}
