//! The programs of `samples/`.
//!
//! `NAME.out` is what the source `NAME.EXT` beside it prints. `NAME.data` is its standard input,
//! and `NAME.options` holds more arguments for the command, if it needs them.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Outcome, relict, root};

const EXTENSIONS: [&str; 6] = ["mad", "ema", "mathmatic", "sap", "f2", "f5"];

/// One sample.
#[derive(Debug, Clone)]
pub struct Sample {
    /// The path of its source.
    pub source: PathBuf,
}

/// All the samples, in the order of their paths.
pub fn all() -> Vec<Sample> {
    let entries = |folder: PathBuf| {
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
    };
    let is_source = |path: &PathBuf| {
        EXTENSIONS.iter().any(|&extension| path.extension() == Some(extension.as_ref()))
    };
    let mut sources: Vec<PathBuf> =
        entries(root().join("samples")).flat_map(entries).filter(is_source).collect();
    sources.sort();
    sources.into_iter().map(|source| Sample { source }).collect()
}

impl Sample {
    /// Its path from the root of the repository.
    pub fn name(&self) -> String {
        self.source.strip_prefix(root()).unwrap_or(&self.source).display().to_string()
    }

    /// The text of its source.
    pub fn text(&self) -> String {
        fs::read_to_string(&self.source).expect("a sample is UTF-8")
    }

    /// The text of the file with another extension, or nothing if there is none.
    pub fn companion(&self, extension: &str) -> String {
        fs::read_to_string(self.source.with_extension(extension)).unwrap_or_default()
    }

    /// Runs it in its own folder, with some more arguments.
    pub fn run(&self, arguments: &[&str]) -> Outcome {
        let mut command = relict();
        command
            .arg("run")
            .args(self.source.file_name())
            .args(self.companion("options").split_whitespace());
        command.args(arguments).current_dir(self.source.parent().unwrap_or(Path::new(".")));
        Outcome::of(&mut command, self.companion("data"))
    }

    /// What is wrong with the outcome of a run: the errors, or how the page differs.
    pub fn judge(&self, outcome: &Outcome) -> Option<String> {
        let expected = self.companion("out");
        if outcome.status != Some(0) {
            return Some(format!("the run failed:\n{}", outcome.errors));
        }
        let difference = similar::TextDiff::from_lines(&expected, &outcome.page);
        (expected != outcome.page)
            .then(|| difference.unified_diff().header("expected", "printed").to_string())
    }
}
