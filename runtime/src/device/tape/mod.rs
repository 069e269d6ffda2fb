//! Magnetic tapes: records and file marks, and a position among them.
//!
//! A tape is held in memory. One that was mounted from a file has each record written through to
//! that file at once, so the file is whole however the run ends.

#[cfg(any(feature = "ibm704", feature = "ibm7090"))]
pub mod ibm;
mod image;
mod mount;
mod reel;

use std::path::Path;
use std::sync::Arc;

pub use image::Image;
pub use reel::Record;

use super::{Backups, Card};
use crate::flow::{Result, Stop};
use crate::text::Line;
use mount::Mount;
use reel::Reel;

/// Where the end-of-tape marker is, in frames: 2400 feet at 800 to the inch.
const END_MARKER: usize = 23_040_000;
/// Where the tape runs off its reel.
const END_OF_REEL: usize = 32 << 20;

/// A reel on a unit.
#[derive(Debug)]
pub struct Tape {
    name: Arc<str>,
    reel: Reel,
    /// How many records and marks lie behind the head.
    position: usize,
    mount: Option<Mount>,
}

impl Tape {
    pub(super) fn scratch(unit: u32) -> Tape {
        Tape {
            name: format!("tape {unit}").into(),
            reel: Reel::default(),
            position: 0,
            mount: None,
        }
    }

    /// The file at `path` on `unit`. A file that does not exist is made by the first write.
    pub(crate) fn mount(unit: u32, path: &Path, backups: &Backups) -> Result<Tape> {
        Tape::from_file(&format!("tape {unit} ({})", path.display()), path, backups)
    }

    /// The file at `path`, outside any run.
    pub fn open(path: &Path) -> Result<Tape> {
        Tape::from_file(&path.display().to_string(), path, &Backups::default())
    }

    fn from_file(name: &str, path: &Path, backups: &Backups) -> Result<Tape> {
        let (mount, reel) = Mount::load(path, backups)?;
        Ok(Tape { name: name.into(), reel, position: 0, mount: Some(mount) })
    }

    /// What messages call this tape.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The kind of file that is mounted, or `None` for a scratch tape.
    pub fn image(&self) -> Option<Image> {
        self.mount.as_ref().map(Mount::image)
    }

    /// How many records and file marks lie between the load point and the head.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Whether the head has passed the end-of-tape marker.
    pub fn is_near_end(&self) -> bool {
        self.reel.length_before(self.position) >= END_MARKER
    }

    /// Passes over the next record or mark. `None` where nothing more is recorded.
    pub fn read(&mut self) -> Result<Option<Record<'_>>> {
        let record = self.reel.get(self.position);
        match (record, &self.mount) {
            (Some(_), _) => self.position += 1,
            (None, Some(mount)) => mount.check_end()?,
            (None, None) => {}
        }
        Ok(record)
    }

    /// The card that `text`, which has just been read as a [`Record::Line`], stands for.
    pub fn card(&self, text: String) -> Card {
        Card::new(&Line { number: self.position as u64, text }, self.name.clone())
    }

    /// Records at the head. As on a real tape, what lay beyond is gone.
    ///
    /// A text file takes only lines, an image only frames, and a scratch tape both.
    pub fn write(&mut self, record: Record<'_>) -> Result {
        if self.reel.length_before(self.position) + record.length() > END_OF_REEL {
            return Err(Stop::fault(format!("{} has run off the end of its reel", self.name)));
        }
        let before = self.position.checked_sub(1).and_then(|last| self.reel.get(last));
        if let Some(reason) = self.image().and_then(|image| image.refusal(before, record)) {
            return Err(Stop::host(format!("cannot write {}: {reason}", self.name)));
        }
        self.reel.truncate(self.position);
        self.reel.push(record);
        self.position += 1;
        self.mount.as_mut().map_or(Ok(()), |mount| mount.store_last(&self.reel))
    }

    /// Moves back over one record or mark, and gives it. `None` at the load point.
    pub fn backspace(&mut self) -> Option<Record<'_>> {
        self.position = self.position.checked_sub(1)?;
        self.reel.get(self.position)
    }

    /// Moves back to the load-point side of the last file mark, or to the load point.
    pub fn backspace_file(&mut self) {
        while self.backspace().is_some_and(|record| record != Record::Mark) {}
    }

    /// Moves to the load point.
    pub fn rewind(&mut self) {
        self.position = 0;
    }
}
