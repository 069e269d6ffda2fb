//! What a translation gives.

use crate::diagnostic::Diagnostic;
use crate::{rust, source};

/// A translated program, or some routines without a main program.
#[derive(Debug, Clone)]
pub struct Translation {
    pub(super) module: String,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) files: Vec<String>,
    pub(super) machine: &'static str,
    pub(super) has_main: bool,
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
        let named: Vec<_> = self.files().take(3).map(source::file_name).collect();
        let others = self.files.len() - named.len();
        let others = if others == 0 { String::new() } else { format!(" and {others} more") };
        let heading =
            rust::comment(&format!("Translated by Relict from {}{others}.", named.join(", ")));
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
