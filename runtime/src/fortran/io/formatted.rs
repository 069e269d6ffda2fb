//! A list and a format, gone through side by side.

use std::ops::Range;

use super::units::{Channel, Direction, Line, Units};
use super::{Attempt, Trouble, fault, fields};
use crate::device::FieldsRead;
use crate::format::{Field, Format, Step, Walk};
use crate::fortran::system::{Datum, Kind};

/// Assumed: far more than a printer or a card had, and than a tape record needs.
const LONGEST_RECORD: usize = 32_768;

/// A statement in progress, with the record that it is making or taking apart.
#[derive(Debug)]
pub(super) struct Formatted {
    walk: Walk,
    direction: Direction,
    channel: Channel,
    line: Line,
    /// The next column, counted from 0.
    column: usize,
    has_read_text: bool,
    fields: FieldsRead,
}

impl Formatted {
    pub fn new(
        format: Format,
        direction: Direction,
        channel: Channel,
        units: &mut Units<'_>,
    ) -> Attempt<Formatted> {
        let mut walk = Walk::new(format);
        walk.keeps_scale = true;
        let line = if direction == Direction::In { units.read(channel)? } else { Line::default() };
        Ok(Formatted {
            walk,
            direction,
            channel,
            line,
            column: 0,
            has_read_text: false,
            fields: FieldsRead::default(),
        })
    }

    pub fn put(&mut self, datum: Datum, units: &mut Units<'_>) -> Attempt {
        let (field, columns) = self.next_field(units)?;
        let text = fields::write(datum, field, units.system);
        let (blanks, filled) = self.line.text[columns].split_at_mut(field.width - text.len());
        blanks.fill(b' ');
        filled.copy_from_slice(text.as_bytes());
        Ok(())
    }

    pub fn get(&mut self, kind: Kind, units: &mut Units<'_>) -> Attempt<[u64; 2]> {
        let (field, columns) = self.next_field(units)?;
        self.fields.add(field.letter, columns.clone());
        let text = &self.line.text[columns.clone()];
        let is_short = text.ends_with(b" ") && text.iter().any(|it| matches!(it, b'1'..=b'9'));
        if let (b'I', true, Some(card)) = (field.letter, is_short, &self.line.card) {
            let (first, last) = (columns.start + 1, columns.end);
            units.devices.warn_once(&format!(
                "{card} has blanks after the integer in columns {first}-{last}, which count as zeros"
            ))?;
        }
        fields::read(text, field, kind, units.system).ok_or_else(|| {
            Trouble::Illegal(format!(
                "{} has {:?} in columns {}-{}, which the field {field} cannot read",
                self.line.place,
                String::from_utf8_lossy(text),
                columns.start + 1,
                columns.end,
            ))
        })
    }

    pub fn end(&mut self, units: &mut Units<'_>) -> Attempt {
        self.obey_layout(units)?;
        if self.direction == Direction::Out {
            self.end_record(units)
        } else {
            self.leave_card(units)
        }
    }

    /// The format's text, if H fields have read into it.
    pub fn changed_text(&self) -> Option<&[u8]> {
        self.has_read_text.then_some(&self.walk.format.text)
    }

    /// Obeys the format up to the field of the next item, and gives that with its columns.
    fn next_field(&mut self, units: &mut Units<'_>) -> Attempt<(Field, Range<usize>)> {
        loop {
            match self.obey_layout(units)? {
                Some(field) => return Ok((field, self.take(field.width)?)),
                None => self.walk.restart().map_err(fault)?,
            }
            self.end_record(units)?;
        }
    }

    /// Obeys the format up to a field, or to its end.
    fn obey_layout(&mut self, units: &mut Units<'_>) -> Attempt<Option<Field>> {
        loop {
            match self.walk.step().map_err(fault)? {
                Step::Field(field) => return Ok(Some(field)),
                Step::End => return Ok(None),
                Step::Text(place) => self.text(place)?,
                Step::Skip(count) => _ = self.take(count)?,
                Step::Column(column) => self.column = column.saturating_sub(1),
                Step::NextRecord => self.next_record(units)?,
            }
        }
    }

    fn text(&mut self, place: Range<usize>) -> Attempt {
        let columns = self.take(place.len())?;
        let (record, format) = (&mut self.line.text[columns], &mut self.walk.format.text[place]);
        match self.direction {
            Direction::In => format.copy_from_slice(record),
            Direction::Out => record.copy_from_slice(format),
        }
        self.has_read_text |= self.direction == Direction::In;
        Ok(())
    }

    /// What the end of the format or of the list does.
    fn end_record(&mut self, units: &mut Units<'_>) -> Attempt {
        let is_dropped = self.direction == Direction::Out
            && self.line.text.is_empty()
            && !units.system.writes_empty_records;
        if is_dropped { Ok(()) } else { self.next_record(units) }
    }

    fn next_record(&mut self, units: &mut Units<'_>) -> Attempt {
        self.column = 0;
        match self.direction {
            Direction::In => {
                self.leave_card(units)?;
                self.line = units.read(self.channel)?;
            }
            Direction::Out => {
                units.write(self.channel, &self.line.text)?;
                self.line.text.clear();
            }
        }
        Ok(())
    }

    fn leave_card(&mut self, units: &mut Units<'_>) -> Attempt {
        Ok(self.fields.leave(self.line.card.as_ref(), units.devices)?)
    }

    /// The next columns. A record counts as padded with blanks.
    fn take(&mut self, count: usize) -> Attempt<Range<usize>> {
        let end = self.column + count;
        if end > LONGEST_RECORD {
            let complaint = format!("makes a record of more than {LONGEST_RECORD} characters");
            return Err(fault(self.walk.format.complain(&complaint)));
        }
        self.line.text.resize(self.line.text.len().max(end), b' ');
        Ok(std::mem::replace(&mut self.column, end)..end)
    }
}
