//! Values without columns of their own: `FORMAT ( )`, and the output of a NAMELIST.
//!
//! The layout of the output is assumed.

use super::units::{Channel, Units};
use super::{Attempt, System, Trouble, fields};
use crate::format::Field;
use crate::fortran::system::{Datum, Kind};

/// A line is ended before it passes this column, so that it could be read back as a card.
const LAST_COLUMN: usize = 80;

/// Takes values that commas, blanks or the end of a card separate.
#[derive(Debug)]
pub(super) struct Reader {
    channel: Channel,
    values: std::vec::IntoIter<Vec<u8>>,
    place: String,
}

impl Reader {
    pub fn new(channel: Channel, units: &mut Units<'_>) -> Attempt<Reader> {
        let line = units.read_unnumbered(channel)?;
        let text = line.text.trim_ascii();
        let mut values = Vec::new();
        for between_commas in text.strip_suffix(b",").unwrap_or(text).split(|&it| it == b',') {
            let words = between_commas.trim_ascii().split(|&it| it == b' ');
            let before = values.len();
            values.extend(words.filter(|word| !word.is_empty()).map(<[u8]>::to_vec));
            // Nothing between two commas is a zero.
            values.extend((values.len() == before && !text.is_empty()).then(Vec::new));
        }
        Ok(Reader { channel, values: values.into_iter(), place: line.place })
    }

    pub fn get(&mut self, kind: Kind, units: &mut Units<'_>) -> Attempt<[u64; 2]> {
        loop {
            match self.values.next() {
                Some(text) => return value(&text, kind, units.system, &self.place),
                None => *self = Reader::new(self.channel, units)?,
            }
        }
    }
}

/// The words of one value that is not complex.
pub(super) fn value(text: &[u8], kind: Kind, system: &System, place: &str) -> Attempt<[u64; 2]> {
    let field = Field::new(b'G', text.len(), 0);
    fields::read(text, field, kind, system).ok_or_else(|| {
        let wanted = match kind {
            Kind::Integer => "an integer",
            Kind::Logical => "a logical value",
            _ => "a number",
        };
        let text = String::from_utf8_lossy(text);
        Trouble::Illegal(format!("{place} has {text:?} where {wanted} should be"))
    })
}

/// Writes values with commas between them.
#[derive(Debug)]
pub(super) struct Writer {
    channel: Channel,
    line: String,
    is_group: bool,
    /// A comma goes before the next value.
    follows_value: bool,
}

impl Writer {
    pub fn new(channel: Channel) -> Writer {
        Writer { channel, line: String::new(), is_group: false, follows_value: false }
    }

    pub fn of_group(group: &str, channel: Channel) -> Writer {
        Writer { line: format!(" ${group}"), is_group: true, ..Writer::new(channel) }
    }

    pub fn name(&mut self, name: &str, units: &mut Units<'_>) -> Attempt {
        self.separate();
        self.next_line(units)?;
        self.line = format!(" {name} =");
        Ok(())
    }

    pub fn put(&mut self, datum: Datum, units: &mut Units<'_>) -> Attempt {
        let text = shown(datum, units.system);
        self.separate();
        if self.line.len() + text.len() + 2 > LAST_COLUMN {
            self.next_line(units)?;
        }
        self.line.extend([" ", &text]);
        self.follows_value = true;
        Ok(())
    }

    pub fn end(&mut self, units: &mut Units<'_>) -> Attempt {
        self.next_line(units)?;
        if self.is_group { Ok(units.write(self.channel, b" $END")?) } else { Ok(()) }
    }

    fn separate(&mut self) {
        self.line.extend(std::mem::take(&mut self.follows_value).then_some(','));
    }

    fn next_line(&mut self, units: &mut Units<'_>) -> Attempt {
        Ok(units.write(self.channel, std::mem::take(&mut self.line).as_bytes())?)
    }
}

fn shown(datum: Datum, system: &System) -> String {
    let field = match datum.kind {
        Kind::Complex => {
            let [real, imaginary] = datum.parts().map(|part| shown(part, system));
            return format!("({real}, {imaginary})");
        }
        Kind::Real => Field::new(b'E', 16, 8),
        Kind::Double => Field::new(b'D', 26, 18),
        Kind::Integer | Kind::Logical => Field::new(b'G', 12, 0),
    };
    fields::write(datum, field, system).replace("E ", "E+").replace("D ", "D+")
}
