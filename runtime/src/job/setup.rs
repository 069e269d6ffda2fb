//! Opens a job's files and connects its devices.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::{Job, Role};
use crate::device::tape::Tape;
use crate::device::{Backups, Devices, Inlet, Outlet, Outlets, OutputFile, Printer, Shared};
use crate::flow::{Result, Stop};

impl Job {
    pub(super) fn set_up(mut self) -> Result<(Devices, Backups)> {
        self.check_files_differ()?;
        let (files, backups) = (std::mem::take(&mut self.files), Backups::default());
        let mut devices = self.connect();
        let output = |path| open_outlet(path, &backups);
        for (&role, path) in &files {
            match role {
                Role::Console => devices.operator = Inlet::open(path)?,
                Role::Input(number) => _ = devices.documents.insert(number, Inlet::open(path)?),
                Role::Tape(unit) => {
                    devices.tapes.insert(unit, Tape::mount(unit, path, &backups)?);
                }
                Role::Punch => devices.outlets.lock().punch = output(path)?,
                Role::Output(number) => {
                    devices.outlets.lock().documents.insert(number, output(path)?);
                }
            }
        }
        Ok((devices, backups))
    }

    /// The devices, before any is given a file.
    pub(super) fn connect(self) -> Devices {
        let outlets = Outlets {
            printer: Printer::new(self.page, self.most_lines),
            console: self.console,
            punch: (self.spare)("the punch"),
            documents: BTreeMap::new(),
            spare: self.spare,
            one_screen: self.one_screen,
            waiting_since: None,
        };
        Devices {
            deck: Inlet::new("the data section", self.program.data.as_bytes()),
            input: self.input,
            operator: self.operator,
            documents: BTreeMap::new(),
            tapes: BTreeMap::new(),
            carriage: self.carriage,
            switches: self.switches,
            outlets: Shared::new(outlets),
            has_doubted: false,
        }
    }

    /// A file that may be written must not be a source, nor on any other device.
    fn check_files_differ(&self) -> Result {
        if self.files.is_empty() {
            return Ok(());
        }
        let read = self.program.sources.iter().chain(&self.input_name);
        let mut seen: Vec<PathBuf> = read.filter_map(|name| fs::canonicalize(name).ok()).collect();
        // The files that are only read come first.
        for (role, path) in &self.files {
            let Some(identity) = identity(path) else { continue };
            if !matches!(role, Role::Console | Role::Input(_)) && seen.contains(&identity) {
                return Err(Stop::host(format!(
                    "{} could be overwritten, as it is also a source or another device's file",
                    path.display()
                )));
            }
            seen.push(identity);
        }
        Ok(())
    }
}

/// A standard stream may be redirected to a file, which opening it again would overwrite.
fn open_outlet(path: &Path, backups: &Backups) -> Result<Outlet> {
    match path.to_str() {
        Some(name @ ("/dev/stdout" | "/dev/fd/1")) => Ok(Outlet::stream(name, io::stdout())),
        Some(name @ ("/dev/stderr" | "/dev/fd/2")) => Ok(Outlet::stream(name, io::stderr())),
        _ => OutputFile::new(path, backups).check().map(Outlet::file),
    }
}

/// The one name of an ordinary file, which need not exist yet.
fn identity(path: &Path) -> Option<PathBuf> {
    if let Ok(existing) = fs::canonicalize(path) {
        return existing.is_file().then_some(existing);
    }
    let folder = fs::canonicalize(std::path::absolute(path).ok()?.parent()?).ok()?;
    Some(folder.join(path.file_name()?))
}
