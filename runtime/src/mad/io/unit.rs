//! Where the records of a formatted statement come from and go.

use std::collections::BTreeMap;

use super::card::BcdCard;
use super::write_field::Style;
use super::{Attempt, Dialect, Trouble};
use crate::device::Lease;
use crate::flow::Stop;
use crate::machine::ibm7090::Word;

/// Assumed: the manual gives no limit.
pub(super) const LONGEST_BCD_RECORD: usize = 4096;

/// What a statement reads.
#[derive(Debug, Clone, Copy)]
pub(super) enum Source {
    Cards,
    /// The next card, which stays in the reader.
    NextCard,
    Tape(u32),
}

/// What a statement writes.
#[derive(Debug, Clone, Copy)]
pub(super) enum Destination {
    Printer,
    OnLine,
    Punch,
    Tape(u32),
}

/// The devices as MAD sees them.
#[derive(Debug)]
pub(super) struct Units<'a> {
    pub(super) devices: Lease<'a>,
    pub(super) style: Style,
    /// The card that LOOK AT FORMAT has seen.
    next_card: Option<BcdCard>,
    /// For each tape, the words that a read under CTSS has left of its last record.
    pub(super) unread: BTreeMap<u32, std::vec::IntoIter<Word>>,
}

impl<'a> Units<'a> {
    pub(super) fn new(devices: Lease<'a>, dialect: Dialect) -> Units<'a> {
        let style = Style { dialect, cuts_wide_numbers: false };
        Units { devices, style, next_card: None, unread: BTreeMap::new() }
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.style.dialect
    }

    /// The columns of a card (5.2.14.1). CTSS programs read 14 words.
    fn card_width(&self) -> usize {
        match self.dialect() {
            Dialect::Illinois => 80,
            Dialect::Ctss => 84,
        }
    }

    pub(super) fn source_width(&self, source: Source) -> usize {
        match source {
            Source::Cards | Source::NextCard => self.card_width(),
            Source::Tape(_) => LONGEST_BCD_RECORD,
        }
    }

    /// The columns of a record, carriage control included (5.2.14.1).
    pub(super) fn destination_width(&self, destination: Destination) -> usize {
        match (destination, self.dialect()) {
            (Destination::Printer, Dialect::Illinois) => 133,
            (Destination::OnLine, Dialect::Illinois) => 120,
            (Destination::Printer | Destination::OnLine, Dialect::Ctss) => 132,
            (Destination::Punch, _) => self.card_width(),
            (Destination::Tape(_), _) => LONGEST_BCD_RECORD,
        }
    }

    pub(super) fn read(&mut self, source: Source) -> Attempt<BcdCard> {
        match source {
            Source::Cards => self.card(),
            Source::NextCard => self.card().inspect(|card| self.next_card = Some(card.clone())),
            Source::Tape(unit) => self.read_bcd(unit),
        }
    }

    /// Running out of cards is the usual end of a job (4.9).
    fn card(&mut self) -> Attempt<BcdCard> {
        if let Some(card) = self.next_card.take() {
            return Ok(card);
        }
        let card = self.devices.read_card()?.ok_or(Trouble::EndOfFile(Stop::End))?;
        BcdCard::new(card, self.card_width())
    }

    pub(super) fn write(&mut self, destination: Destination, record: &[u8]) -> Attempt {
        let record = String::from_utf8_lossy(record);
        Ok(match (destination, self.dialect()) {
            (Destination::Printer, _) | (Destination::OnLine, Dialect::Ctss) => {
                self.devices.print_record(&record)
            }
            (Destination::OnLine, Dialect::Illinois) => self.devices.console_line(&record),
            (Destination::Punch, _) => self.devices.punch_card(&record),
            (Destination::Tape(unit), _) => self.write_bcd(unit, &record),
        }?)
    }
}
