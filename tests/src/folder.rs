//! A temporary folder in which the command is run.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::{Outcome, relict};

/// A folder that is deleted with this value.
#[derive(Debug)]
pub struct Folder(TempDir);

impl Folder {
    /// A folder that holds some files, each a name and its contents.
    pub fn with<T: AsRef<[u8]>>(files: impl IntoIterator<Item = (&'static str, T)>) -> Folder {
        let folder = Folder(TempDir::new().expect("a temporary folder can be made"));
        files.into_iter().for_each(|(name, contents)| folder.write(name, contents));
        folder
    }

    /// The path of a file in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and the folders that it needs.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap_or(&path))
            .and_then(|()| fs::write(&path, contents))
            .expect(name);
    }

    /// The text of a file.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect(name)
    }

    /// The command, to be run here with arguments that are separated by blanks.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = relict();
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    /// Runs the command here with `input` as its standard input.
    pub fn relict(&self, arguments: &str, input: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments), input)
    }
}
