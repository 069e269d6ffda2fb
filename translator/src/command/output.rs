//! Writes what the command makes, and never over anything that a user has written.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::Failure;
use crate::project::File;

/// Lists the digest of each file that was written to a folder, so that a change to one shows.
const RECORD: &str = ".relict-files";

/// How executables begin: ELF, Mach-O and Windows.
const SIGNATURES: [&[u8]; 3] = [b"\x7fELF", b"\xcf\xfa\xed\xfe", b"MZ\x90"];

/// The SHA-256 of some parts, in hexadecimal.
pub fn digest<T: AsRef<[u8]>>(parts: impl IntoIterator<Item = T>) -> String {
    let mut hash = Sha256::new();
    for part in parts {
        hash.update((part.as_ref().len() as u64).to_le_bytes());
        hash.update(part);
    }
    format!("{:x}", hash.finalize())
}

pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    match io::stdout().write_all(text.as_ref()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::to("write to", Path::new("standard output"))(error))
        }
        _ => Ok(()),
    }
}

/// Writes files to a folder. Those that are there already must be as this command left them.
pub fn write_folder<T: AsRef<[u8]>>(folder: &Path, files: &[(String, T)]) -> Result<(), Failure> {
    let entry = |path: &str, contents: &[u8]| format!("{}  {path}\n", digest([contents]));
    let record = fs::read_to_string(folder.join(RECORD)).unwrap_or_default();
    let recorded: HashSet<&str> = record.split_inclusive('\n').collect();
    for (name, contents) in files {
        let path = folder.join(name);
        match fs::read(&path) {
            Ok(old) if old != contents.as_ref() && !recorded.contains(&*entry(name, &old)) => {
                let message = format!(
                    "{} has changes that would be lost; move it, or choose another folder",
                    path.display()
                );
                return Err(Failure::Unusable(message));
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                return Err(Failure::to("replace", &path)(error));
            }
            _ => {}
        }
    }
    // What an earlier call wrote and this one does not, such as the root of a library, would mislead.
    for (line, name) in
        recorded.iter().filter_map(|line| Some((line, line.trim_end().split_once("  ")?.1)))
    {
        let inside = Path::new(name)
            .components()
            .all(|part| matches!(part, std::path::Component::Normal(_)));
        if inside
            && fs::read(folder.join(name)).is_ok_and(|old| entry(name, &old) == *line)
            && files.iter().all(|file| file.0 != name)
        {
            let _ = fs::remove_file(folder.join(name));
        }
    }
    write_files(folder, files)?;
    let record: File = (
        RECORD.into(),
        files.iter().map(|(name, contents)| entry(name, contents.as_ref())).collect(),
    );
    write_files(folder, &[record])
}

/// Writes files to a folder, whatever is there.
pub fn write_files<T: AsRef<[u8]>>(folder: &Path, files: &[(String, T)]) -> Result<(), Failure> {
    for (name, contents) in files {
        let path = folder.join(name);
        let parent = path.parent().unwrap_or(folder);
        let file = fs::create_dir_all(parent).and_then(|()| fs::File::create(&path));
        // Half a file, on a full disk, would later be taken for one that the user has changed.
        let fill = |mut file: fs::File| {
            file.write_all(contents.as_ref()).inspect_err(|_| drop(fs::remove_file(&path)))
        };
        file.and_then(fill).map_err(Failure::to("write", &path))?;
    }
    Ok(())
}

/// Refuses to put an executable where there is anything but an executable or an empty file.
pub fn check_executable(path: &Path) -> Result<(), Failure> {
    let Ok(metadata) = fs::metadata(path) else { return Ok(()) };
    let mut start = Vec::new();
    if metadata.is_file() {
        fs::File::open(path)
            .and_then(|file| file.take(4).read_to_end(&mut start))
            .map_err(Failure::to("replace", path))?;
        if start.is_empty() || SIGNATURES.iter().any(|signature| start.starts_with(signature)) {
            return Ok(());
        }
    }
    Err(Failure::Unusable(format!(
        "{} exists and is not an executable, so it is not replaced",
        path.display()
    )))
}

/// Replaces `to` in one step, which works even while it is running.
pub fn copy_executable(from: &Path, to: &Path) -> Result<(), Failure> {
    let copy = || {
        let folder =
            to.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let temporary = tempfile::NamedTempFile::new_in(folder)?.into_temp_path();
        fs::copy(from, &temporary)?;
        Ok(temporary.persist(to)?)
    };
    copy().map_err(Failure::to("write", to))
}
