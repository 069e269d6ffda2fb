//! The file behind a mounted tape.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use super::image::{Damage, Image};
use super::reel::Reel;
use crate::device::file::unusable;
use crate::device::{Backups, OutputFile};
use crate::flow::{Result, Stop};

/// Twice what a reel holds.
const LARGEST_FILE: u64 = 64 << 20;

#[derive(Debug)]
pub(super) struct Mount {
    file: OutputFile,
    image: Image,
    /// What a read beyond the last good record gives, until the tape is written.
    beyond: Option<Stop>,
    /// Where in the file each record ends, of those that this run has stored.
    ends: Vec<u64>,
}

impl Mount {
    pub(super) fn load(path: &Path, backups: &Backups) -> Result<(Mount, Reel)> {
        let (image, reel, beyond) = match contents(path) {
            Ok(bytes) => {
                let (image, reel, damage) = Image::read(path, &bytes);
                let damage = damage.map(|damage| damaged(path, damage));
                match damage {
                    Some(stop) if reel.len() == 0 => return Err(stop),
                    _ => (image, reel, damage),
                }
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                (Image::for_name(path), Reel::default(), Some(unusable("read", path, &error)))
            }
            Err(error) => return Err(unusable("read", path, &error)),
        };
        Ok((Mount { file: OutputFile::new(path, backups), image, beyond, ends: Vec::new() }, reel))
    }

    pub(super) fn image(&self) -> Image {
        self.image
    }

    /// Fails if the records end because the file is damaged or missing.
    pub(super) fn check_end(&self) -> Result {
        self.beyond.clone().map_or(Ok(()), Err)
    }

    /// Makes the file hold `reel`, whose last record is new. The first call writes them all.
    pub(super) fn store_last(&mut self, reel: &Reel) -> Result {
        self.beyond = None;
        self.store(reel).map_err(|error| unusable("write", self.file.path(), &error))
    }

    fn store(&mut self, reel: &Reel) -> io::Result<()> {
        let kept = self.ends.len().min(reel.len() - 1);
        let appending = kept > 0 && kept == self.ends.len();
        self.ends.truncate(kept);
        let start = self.ends.last().copied().unwrap_or(0);
        if !appending {
            self.file.cut(start)?;
        }
        let mut bytes = Vec::new();
        for record in (kept..).map_while(|index| reel.get(index)) {
            self.image.encode(record, &mut bytes);
            self.ends.push(start + bytes.len() as u64);
        }
        // On a full disk, half a record is worse than none.
        self.file.write_all(&bytes).inspect_err(|_| drop(self.file.cut(start)))
    }
}

fn contents(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(LARGEST_FILE + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > LARGEST_FILE {
        return Err(io::Error::other("a tape file may have at most 64 megabytes"));
    }
    Ok(bytes)
}

fn damaged(path: &Path, Damage { offset, reason }: Damage) -> Stop {
    Stop::host(format!("the tape image {} is damaged at offset {offset}: {reason}", path.display()))
}
