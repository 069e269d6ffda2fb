//! The peripherals of one run: card reader, printer, punch, console, documents and tapes.
//!
//! Devices carry text and tape frames. Words and character codes belong to the language libraries.

mod card;
mod doubt;
mod file;
mod inlet;
mod lease;
mod outlet;
mod outlets;
mod printer;
pub mod tape;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

pub use card::Card;
pub use doubt::FieldsRead;
pub use lease::Lease;
pub use printer::Carriage;

pub(crate) use file::{Backups, OutputFile};
pub(crate) use inlet::Inlet;
pub(crate) use outlet::Outlet;
pub(crate) use outlets::{Outlets, Shared};
pub(crate) use printer::Printer;

use crate::flow::{Result, Stop};
use crate::text::Line;
use tape::Tape;

/// With the length of a reel, this bounds the memory that scratch tapes take.
const MOST_TAPES: usize = 32;
/// The document that the card reader and the printer stand for, unless a file is given for it.
const MAIN_DOCUMENT: u32 = 1;

/// The peripherals that a [`Program`](crate::Program) runs with. A [`Job`](crate::Job) sets them up.
pub struct Devices {
    /// The deck's own data, which the card reader takes first.
    pub(crate) deck: Inlet,
    pub(crate) input: Inlet,
    pub(crate) operator: Inlet,
    pub(crate) documents: BTreeMap<u32, Inlet>,
    pub(crate) tapes: BTreeMap<u32, Tape>,
    pub(crate) carriage: Option<Carriage>,
    pub(crate) switches: Vec<u32>,
    pub(crate) outlets: Shared,
    pub(crate) has_doubted: bool,
}

impl std::fmt::Debug for Devices {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Devices").finish_non_exhaustive()
    }
}

/// What the language libraries call.
#[doc(hidden)]
impl Devices {
    /// The next line in the card reader, with its case and tabs. `None` at the end of the data.
    pub fn read_line(&mut self) -> Result<Option<Line>> {
        Ok(self.next_in_reader()?.map(|(line, _)| line))
    }

    /// The next line in the card reader, as a card.
    pub fn read_card(&mut self) -> Result<Option<Card>> {
        Ok(self.next_in_reader()?.map(|(line, inlet)| Card::new(&line, inlet.name())))
    }

    fn next_in_reader(&mut self) -> Result<Option<(Line, &Inlet)>> {
        if let Some(line) = self.deck.read(&self.outlets)? {
            return Ok(Some((line, &self.deck)));
        }
        Ok(self.input.read(&self.outlets)?.map(|line| (line, &self.input)))
    }

    /// Whether [`read_document`](Self::read_document) has anything to read as `number`.
    pub fn has_document(&self, number: u32) -> bool {
        number == MAIN_DOCUMENT || self.documents.contains_key(&number)
    }

    /// The next line of an input document. Document 1 is the card reader unless it was given.
    pub fn read_document(&mut self, number: u32) -> Result<Option<Line>> {
        match self.documents.get_mut(&number) {
            Some(document) => document.read(&self.outlets),
            None if number == MAIN_DOCUMENT => self.read_line(),
            None => Err(Stop::host(format!(
                "the program reads input {number}; give it with --input {number}=FILE"
            ))),
        }
    }

    /// The next line that the operator types. `None` when there are no more, or no operator.
    pub fn read_console(&mut self) -> Result<Option<Line>> {
        self.operator.read(&self.outlets)
    }

    /// Whether the console's sense switch `number` is down.
    pub fn switch_is_down(&self, number: u32) -> bool {
        self.switches.contains(&number)
    }

    /// Chooses what [`print_record`](Self::print_record) does, unless the user has chosen.
    pub fn default_carriage(&mut self, carriage: Carriage) {
        self.carriage.get_or_insert(carriage);
    }

    /// Prints a line whose first character may be carriage control.
    pub fn print_record(&mut self, record: &str) -> Result {
        let printer = &mut self.outlets.lock_running()?.printer;
        match self.carriage {
            Some(Carriage::Raw) => printer.line(record),
            Some(Carriage::Page) | None => printer.controlled_line(record),
        }
    }

    /// Prints a line that has no carriage control.
    pub fn print_line(&mut self, line: &str) -> Result {
        self.outlets.lock_running()?.printer.line(line)
    }

    /// Prints `text` as it stands. It brings its own line feeds.
    pub fn print_text(&mut self, text: &str) -> Result {
        self.outlets.lock_running()?.printer.text(text)
    }

    /// Adds `text` to an output document. Document 1 is the page unless a file was given for it.
    pub fn write_document(&mut self, number: u32, text: &str) -> Result {
        let mut outlets = self.outlets.lock_running()?;
        if number == MAIN_DOCUMENT && !outlets.documents.contains_key(&number) {
            return outlets.printer.text(text);
        }
        outlets.document(number).write(text)
    }

    /// Punches one card.
    pub fn punch_card(&mut self, card: &str) -> Result {
        self.outlets.lock_running()?.punch.write_line(card)
    }

    /// Types a line on the operator's console.
    pub fn console_line(&mut self, line: &str) -> Result {
        self.outlets.lock_running()?.tell_operator(line)
    }

    /// Tells the operator of a doubt about the data, if it is the run's first.
    pub fn warn_once(&mut self, doubt: &str) -> Result {
        match std::mem::replace(&mut self.has_doubted, true) {
            true => Ok(()),
            false => self.console_line(&format!("warning: {doubt}")),
        }
    }

    /// Gives [`Stop::End`] once a limit has ended the run.
    pub fn check_running(&self) -> Result {
        self.outlets.check_running()
    }

    /// The units that have a tape.
    pub fn mounted_units(&self) -> Vec<u32> {
        self.tapes.keys().copied().collect()
    }

    /// The tape on `unit`: a blank scratch tape if none was mounted.
    pub fn tape(&mut self, unit: u32) -> Result<&mut Tape> {
        self.outlets.check_running()?;
        let in_use = self.tapes.len();
        match self.tapes.entry(unit) {
            Entry::Occupied(entry) => Ok(entry.into_mut()),
            Entry::Vacant(entry) if in_use < MOST_TAPES => Ok(entry.insert(Tape::scratch(unit))),
            Entry::Vacant(_) => {
                Err(Stop::fault(format!("tape {unit} cannot be used: {in_use} are in use already")))
            }
        }
    }
}
