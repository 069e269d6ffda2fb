//! `relict translate --report`.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use relict::REPORT_OPENING;

use crate::Failure;

/// Writes the page, unless that would replace anything but an earlier report.
pub fn write(path: &Path, page: &str) -> Result<(), Failure> {
    let mut start = Vec::new();
    if path.is_file() {
        File::open(path)
            .and_then(|file| file.take(REPORT_OPENING.len() as u64).read_to_end(&mut start))
            .map_err(Failure::to("replace", path))?;
    }
    if !start.is_empty() && start != REPORT_OPENING.as_bytes() {
        let message =
            format!("{} exists and is not a report, so it is not replaced", path.display());
        return Err(Failure::Unusable(message));
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder)
        .and_then(|()| fs::write(path, page))
        .map_err(Failure::to("write", path))
}
