//! Records on the simulator's tapes.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::PathBuf;

use relict_runtime::device::tape::ibm;

/// The bytes of the length that stands before and after a record.
const LENGTH: usize = 4;

/// Reads a tape of BCD records while the simulator writes it.
pub struct Follower {
    path: PathBuf,
    /// The end of the last whole record.
    position: u64,
}

impl Follower {
    pub fn new(path: PathBuf) -> Follower {
        Follower { path, position: 0 }
    }

    /// The lines that have arrived since the last call.
    pub fn news(&mut self) -> impl Iterator<Item = String> {
        let mut bytes = Vec::new();
        if let Ok(mut file) = File::open(&self.path) {
            let _ = file.seek(SeekFrom::Start(self.position)).and(file.read_to_end(&mut bytes));
        }
        let (mut lines, mut rest) = (Vec::new(), &bytes[..]);
        while let Some((length, after)) = rest.split_first_chunk::<LENGTH>()
            && let length = u32::from_le_bytes(*length) as usize
            && let Some((record, after)) = after.split_at_checked(length + LENGTH)
        {
            lines.push(ibm::text(&record[..length]));
            rest = after;
        }
        self.position += (bytes.len() - rest.len()) as u64;
        lines.into_iter()
    }
}
