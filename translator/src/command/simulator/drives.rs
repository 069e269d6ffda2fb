//! Mounted tapes. The simulator works on copies, and what it has written is copied back.

use std::fs;
use std::path::Path;

use relict::{DriveTable, Image, Typescript};
use relict_runtime::Devices;
use relict_runtime::device::tape::ibm::{self, Mode};
use relict_runtime::device::tape::{self, Record, Tape};
use relict_runtime::flow::{Result, Stop};

use super::unusable;

/// The bits of [`DriveTable::Modes`].
const BCD: usize = 1;
const BINARY: usize = 2;
const MOUNTED: usize = 4;
const DAMAGED: usize = 8;

/// What the library reports when it reads on into the damage.
const DAMAGE_MET: &str = "A MOUNTED FILE CANNOT BE READ";

#[derive(Default)]
pub struct Drives {
    /// The unit on each drive, from drive 1.
    units: Vec<u32>,
    damage: Option<Stop>,
    /// The simulator's commands that tell the library of the tapes, and that show what it did.
    before: String,
    after: String,
}

impl Drives {
    pub fn load(image: &Image, devices: &mut Devices, folder: &Path) -> Result<Drives> {
        let units = if image.uses_tapes { devices.mounted_units() } else { Vec::new() };
        if units.len() > Image::DRIVES {
            return Err(Stop::host("the simulated machine has drives for only ten tapes"));
        }
        let mut drives = Drives { units: units.clone(), ..Drives::default() };
        for (drive, unit) in (1..).zip(units) {
            let tape = devices.tape(unit)?;
            let (bytes, modes) = drives.copy(tape);
            fs::write(folder.join(Image::drive_file(drive)), bytes).map_err(unusable)?;
            let address = |table| image.drive_word(table, drive);
            for (table, word) in [
                (DriveTable::Units, unit as usize + 1),
                (DriveTable::Extent, tape.position()),
                (DriveTable::Modes, modes),
            ] {
                drives.before += &format!("deposit {:o} {word:o}\n", address(table));
            }
            for table in [DriveTable::Extent, DriveTable::Change] {
                drives.after += &format!("examine {:o}\n", address(table));
            }
        }
        Ok(drives)
    }

    /// What the simulator is to do once the program is loaded.
    pub fn commands(&self) -> String {
        format!("{}cont\n{}", self.before, self.after)
    }

    /// Reads a tape to its end, and gives it as the simulator's file, with its modes.
    fn copy(&mut self, tape: &mut Tape) -> (Vec<u8>, usize) {
        let (mut bytes, mut modes) = (Vec::new(), MOUNTED);
        loop {
            match tape.read() {
                Ok(Some(Record::Line(text))) => {
                    let text = text.to_string();
                    Image::add_card(&tape.card(text), &mut bytes);
                    modes |= BCD;
                }
                Ok(Some(record)) => {
                    if let Record::Frames(frames) = record {
                        let own = |mode| if mode == Mode::Bcd { BCD } else { BINARY };
                        modes |= Mode::of(frames).map_or(BCD | BINARY, own);
                    }
                    tape::Image::Simh.encode(record, &mut bytes);
                }
                Ok(None) => return (bytes, modes),
                Err(stop) => {
                    self.damage.get_or_insert(stop);
                    return (bytes, modes | DAMAGED);
                }
            }
        }
    }

    pub fn unload(
        &self,
        image: &Image,
        devices: &mut Devices,
        folder: &Path,
        report: &Typescript,
    ) -> Result {
        let words = report.words();
        for (drive, &unit) in (1..).zip(&self.units) {
            let word =
                |table| words.get(&image.drive_word(table, drive)).map_or(0, |&it| it as usize);
            let Some(kept) = word(DriveTable::Change).checked_sub(1) else { continue };
            let (tape, mut copy) =
                (devices.tape(unit)?, Tape::open(&folder.join(Image::drive_file(drive)))?);
            while tape.position() > kept && tape.backspace().is_some() {}
            let is_text = tape.image() == Some(tape::Image::Text);
            for number in 0..word(DriveTable::Extent) {
                match copy.read()? {
                    _ if number < kept => {}
                    Some(Record::Frames(frames))
                        if is_text && Mode::of(frames) != Some(Mode::Binary) =>
                    {
                        tape.write(Record::Line(&ibm::text(frames)))?;
                    }
                    Some(record) => tape.write(record)?,
                    None => return Err(unusable("a tape is shorter than it should be")),
                }
            }
        }
        Ok(())
    }

    /// The trouble with a file that lies behind a fault of the machine's, if there is one.
    pub fn cause(&self, report: &str) -> Option<Stop> {
        self.damage.clone().filter(|_| report.ends_with(DAMAGE_MET))
    }
}
