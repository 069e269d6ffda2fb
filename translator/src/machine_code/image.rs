//! A compiled program, and the files with which SIMH's `i7094` runs it.

use std::collections::HashMap;

use relict_runtime::device::tape::{self, Record, ibm};
use relict_runtime::machine::ibm7090::Word;

use crate::assembler::{self, Assembly};
use crate::diagnostic::Diagnostic;

/// The drives of channel B.
pub(super) const DRIVES: usize = 10;
/// Where a run that ends well halts. One that ends in a fault halts two words on.
pub(super) const EXIT: u16 = 0o100;
/// The simulator's own loader lies below this, and must be cleared away.
const PAST_LOADER: u16 = 0o1005;
/// The loader reads three words into the bottom of core.
const FIRST_LOADED: u16 = 3;

/// The tapes of channel A, from unit 1 on.
const TAPES: [&str; 6] =
    ["program.tap", "input.tap", "output.tap", "console.tap", "punch.tap", "fault.tap"];

/// A program as code for the IBM 7090, with all that it needs to stand alone.
#[derive(Debug)]
pub struct Image {
    pub(super) assembly: Assembly,
    /// The source line of each order of the program, as the runtime numbers lines.
    pub(super) lines: HashMap<u16, u32>,
    /// The deck's own data cards.
    pub data: String,
    /// The names of the sources, in the order by which lines are numbered.
    pub files: Vec<String>,
    /// Whether the program can read a card.
    pub reads_cards: bool,
    /// Whether the program names tapes.
    pub uses_tapes: bool,
    /// What is doubtful in the sources.
    pub warnings: Vec<Diagnostic>,
}

/// What the library keeps about each drive of channel B. `drives.mad` describes the words.
#[derive(Debug, Clone, Copy)]
pub enum DriveTable {
    /// The number of its tape, plus 1.
    Units,
    /// The records and marks on it.
    Extent,
    /// What kinds of record it has.
    Modes,
    /// The first record that was written, counted from 1.
    Change,
}

impl Image {
    /// The drives for the tapes that a program names.
    pub const DRIVES: usize = DRIVES;
    /// The instruction counter after a run that ends well.
    pub const DONE: u16 = EXIT + 1;
    /// The same after a fault, which `fault.tap` describes.
    pub const FAILED: u16 = EXIT + 3;

    /// The words in octal, by address.
    pub fn words(&self) -> String {
        assembler::words_by_address(&self.assembly)
    }

    /// The octal and symbolic listing, with each source card above its code.
    pub fn listing(&self) -> String {
        assembler::listing(&self.assembly)
    }

    /// A tape of one binary record, which loads itself and starts the program.
    pub fn boot_tape(&self) -> Vec<u8> {
        let loaded = self.assembly.loaded();
        let last = loaded.keys().next_back().map_or(0, |&last| last).max(PAST_LOADER);
        let count = u64::from(last + 1 - FIRST_LOADED);
        let start = u64::from(self.assembly.start.unwrap_or(EXIT));
        // IOCD 3,,count; TCOA 1; TRA start.
        let loader =
            [count << 18 | u64::from(FIRST_LOADED), 0o0060 << 24 | 1, 0o0020 << 24 | start];
        let core = (FIRST_LOADED..=last).map(|at| loaded.get(&at).map_or(0, |word| word.0));
        let words: Vec<Word> = loader.into_iter().chain(core).map(Word::new).collect();
        let mut file = Vec::new();
        tape::Image::Simh.encode(Record::Frames(&ibm::binary_frames(&words)), &mut file);
        file
    }

    /// The simulator's commands, with some more `before` and `after` the run.
    pub fn script(&self, before: &str, after: &str) -> String {
        // The simulator does not empty a file that it writes on.
        let mut script = format!("! rm -f {}\nset cpu 7090\n", TAPES[2..].join(" "));
        for (unit, file) in (1..).zip(TAPES) {
            script += &format!("attach mta{unit} {file}\n");
        }
        if self.uses_tapes {
            script += "set chanb enabled\n";
            for drive in 1..=DRIVES {
                script += &format!("attach mtb{drive} {}\n", Image::drive_file(drive));
            }
        }
        format!("{script}{before}boot mta1\n{after}quit\n")
    }

    /// The file on a drive of channel B, counted from 1.
    pub fn drive_file(drive: usize) -> String {
        format!("tape{drive}.tap")
    }

    /// The address of a drive's word in a table.
    pub fn drive_word(&self, table: DriveTable, drive: usize) -> usize {
        let name = [".TAPES", ".EXTNT", ".MODES", ".CHANG"][table as usize];
        let symbol = self.assembly.symbols.iter().find(|symbol| symbol.name == name);
        symbol.map_or(0, |symbol| usize::from(symbol.value).saturating_sub(drive))
    }

    /// The source line of the order at `address`, as the runtime numbers lines, or 0.
    pub fn line_at(&self, address: u16) -> u32 {
        self.lines.get(&address).copied().unwrap_or(0)
    }
}
