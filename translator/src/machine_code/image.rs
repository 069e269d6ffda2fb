//! A compiled program.

use std::collections::HashMap;
use std::ops::Range;

use relict_runtime::device::tape::{self, Record, ibm};
use relict_runtime::machine::ibm7090::Word;

use crate::assembler::{self, Assembly, CORE_WORDS, Line};
use crate::diagnostic::Diagnostic;

/// The drives of channel B.
pub(super) const DRIVES: usize = 10;
/// Where a run that ends well halts. One that ends in a fault halts two words on.
pub(super) const EXIT: u16 = 0o100;
/// The simulator's own loader lies below this, and must be cleared away.
const PAST_LOADER: u16 = 0o1005;
/// The loader reads three words into the bottom of core.
const FIRST_LOADED: u16 = 3;

/// A program as code for the IBM 7090, with all that it needs to stand alone.
#[derive(Debug)]
pub struct Image {
    pub(super) assembly: Assembly,
    /// The source line of each order of the program, as the runtime numbers lines.
    pub(super) lines: HashMap<u16, u32>,
    /// The deck's own data cards.
    pub data: String,
    /// The names of the sources, in the order by which lines are numbered.
    pub sources: Vec<String>,
    /// The words of each variable, which lie where a native run with core storage has them.
    pub variables: Vec<(String, Range<usize>)>,
    /// Whether the program asks where free core begins, which a native run answers differently.
    pub takes_free_core: bool,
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

    /// The words in octal, by address.
    pub fn words(&self) -> String {
        assembler::words_by_address(&self.assembly)
    }

    /// The octal and symbolic listing, with each source card above its code.
    pub fn listing(&self) -> String {
        assembler::listing(&self.assembly)
    }

    /// A tape of one binary record, which loads itself and starts the program.
    pub(super) fn boot_tape(&self) -> Vec<u8> {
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

    /// The address of a drive's word in a table.
    pub fn drive_word(&self, table: DriveTable, drive: usize) -> usize {
        let name = [".TAPES", ".EXTNT", ".MODES", ".CHANG"][table as usize];
        let symbol = self.assembly.symbols.iter().find(|symbol| symbol.name == name);
        symbol.map_or(0, |symbol| usize::from(symbol.value).saturating_sub(drive))
    }

    /// Whether a word is what SAVE RETURN keeps: the complement of the address of a call.
    pub fn is_return_point(&self, word: u64) -> bool {
        let address = assembler::wrapped(-(word as i64));
        let is_call = |line: &Line| line.location == address && line.card.operation() == "TSX";
        word < CORE_WORDS as u64
            && self.lines.contains_key(&address)
            && self.assembly.lines.iter().any(is_call)
    }
}
