//! Files that a run writes, and the copies that keep their old contents safe meanwhile.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::flow::Stop;

pub(super) fn unusable(verb: &str, path: &Path, error: &io::Error) -> Stop {
    Stop::host(format!("cannot {verb} {}: {error}", path.display()))
}

/// A file that is left alone until something is written to it.
#[derive(Debug)]
pub(crate) struct OutputFile {
    path: PathBuf,
    file: Option<File>,
    backups: Backups,
}

impl OutputFile {
    pub(crate) fn new(path: &Path, backups: &Backups) -> OutputFile {
        OutputFile { path: path.into(), file: None, backups: backups.clone() }
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// Finds out before the run whether the file can be written. A missing one is made empty.
    pub(crate) fn check(self) -> Result<OutputFile, Stop> {
        let is_special = fs::metadata(&self.path).is_ok_and(|it| !it.is_file() && !it.is_dir());
        if !is_special {
            let opened = File::options().append(true).create(true).open(&self.path);
            opened.map_err(|error| unusable("write", &self.path, &error))?;
        }
        Ok(self)
    }

    /// Drops all but the first `length` bytes of what has been written.
    pub(super) fn cut(&mut self, length: u64) -> io::Result<()> {
        let file = self.open()?;
        file.set_len(length)?;
        file.seek(SeekFrom::Start(length)).map(drop)
    }

    fn open(&mut self) -> io::Result<&mut File> {
        let file = match self.file.take() {
            Some(file) => file,
            None => {
                let file =
                    File::options().write(true).create(true).truncate(false).open(&self.path)?;
                if file.metadata().is_ok_and(|old| old.is_file() && old.len() > 0) {
                    self.backups.keep(&self.path)?;
                    file.set_len(0)?;
                }
                file
            }
        };
        Ok(self.file.insert(file))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.open()?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Copies of the files that a run has overwritten. They outlast only a run that fails.
#[derive(Debug, Clone, Default)]
pub(crate) struct Backups(Arc<Mutex<Vec<Backup>>>);

#[derive(Debug)]
struct Backup {
    original: PathBuf,
    copy: PathBuf,
}

impl Backups {
    fn keep(&self, original: &Path) -> io::Result<()> {
        let (copy, mut file) = create_beside(original)?;
        let copied = File::open(original).and_then(|mut old| {
            file.set_permissions(old.metadata()?.permissions())?;
            io::copy(&mut old, &mut file)
        });
        if let Err(error) = copied {
            // The original is untouched, so half a copy is of no use.
            let _ = fs::remove_file(&copy);
            return Err(error);
        }
        let mut backups = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        backups.push(Backup { original: original.into(), copy });
        Ok(())
    }

    /// Deletes the copies.
    pub(crate) fn discard(&self) {
        for backup in self.take() {
            // A copy that stays behind does no harm.
            let _ = fs::remove_file(backup.copy);
        }
    }

    /// Leaves the copies where they are, and gives a sentence about each.
    pub(crate) fn leave(&self) -> Vec<String> {
        let note = |Backup { original, copy }| {
            format!("what {} held before this run is in {}", original.display(), copy.display())
        };
        self.take().into_iter().map(note).collect()
    }

    fn take(&self) -> Vec<Backup> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// Creates the first of `PATH.bak`, `PATH.bak2`, ... that does not exist.
fn create_beside(path: &Path) -> io::Result<(PathBuf, File)> {
    let mut suffix = ".bak".to_string();
    let mut number = 1_u64;
    loop {
        let mut name = path.as_os_str().to_owned();
        name.push(&suffix);
        match File::create_new(&name) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            created => return created.map(|file| (name.into(), file)),
        }
        suffix = format!(".bak{number}");
    }
}
