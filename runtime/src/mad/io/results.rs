//! PRINT RESULTS (5.1.2), in the layout measured on MIT's system.

use super::mode::Kind;
use super::unit::Units;
use super::{Dialect, write_field};
use crate::flow::Result;
use crate::format::Field;
use crate::machine::ibm7090::{Word, bcd};

const ITEMS_PER_LINE: usize = 4;
const VALUES_PER_LINE: usize = 8;
const ITEM_WIDTH: usize = 14;
const BLOCK_WIDTH: usize = 16;
/// From 0.01 up to 10000, a single value needs no exponent.
const PLAIN: std::ops::Range<u64> = 0o172507534121..0o216470400000;
/// The name of an expression or a dummy.
pub(super) const NAMELESS: &str = "...";

/// How PRINT RESULTS shows its values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    /// Each as its mode suggests.
    Decimal,
    /// PRINT OCTAL RESULTS.
    Octal,
    /// PRINT BCD RESULTS.
    Bcd,
}

/// A statement in progress.
#[derive(Debug)]
pub(super) struct Results {
    notation: Notation,
    line: String,
    /// The items or values in `line`.
    count: usize,
}

impl Results {
    pub(super) fn new(notation: Notation) -> Results {
        Results { notation, line: String::new(), count: 0 }
    }

    pub(super) fn item(
        &mut self,
        name: &str,
        word: Word,
        kind: Kind,
        units: &mut Units<'_>,
    ) -> Result {
        // Measured: without a name, the library has no mode either.
        let is_guessed = name == NAMELESS && units.dialect() == Dialect::Ctss;
        let value =
            self.value(word, if is_guessed { Kind::Unknown } else { kind }, ITEM_WIDTH, units)?;
        let separator = if self.count == 0 { "" } else { "," };
        self.line += &format!("{separator} {name:>15} ={value}");
        self.count += 1;
        if self.count == ITEMS_PER_LINE { self.end(units) } else { Ok(()) }
    }

    /// Prints the single items that are waiting.
    pub(super) fn end(&mut self, units: &mut Units<'_>) -> Result {
        if self.count > 0 {
            blank_lines(2, units)?;
        }
        self.end_line(units)
    }

    /// Prints a block, with a blank line after each `row` values of a matrix.
    pub(super) fn block(
        &mut self,
        heading: &str,
        words: &[Word],
        kind: Kind,
        row: Option<usize>,
        units: &mut Units<'_>,
    ) -> Result {
        self.end(units)?;
        blank_lines(3, units)?;
        units.devices.print_record(&format!("{:19}{heading}", ""))?;
        for row in words.chunks(row.unwrap_or(usize::MAX)) {
            blank_lines(1, units)?;
            for line in row.chunks(VALUES_PER_LINE) {
                let values = line.iter().map(|&word| self.value(word, kind, BLOCK_WIDTH, units));
                let line: String = values.collect::<Result<_>>()?;
                units.devices.print_record(&line)?;
            }
        }
        Ok(())
    }

    fn end_line(&mut self, units: &mut Units<'_>) -> Result {
        match std::mem::take(&mut self.count) {
            0 => Ok(()),
            _ => units.devices.print_record(&std::mem::take(&mut self.line)),
        }
    }

    fn value(&self, word: Word, kind: Kind, width: usize, units: &Units<'_>) -> Result<String> {
        let is_plain = word.magnitude() == 0 || PLAIN.contains(&word.magnitude());
        let (field, suffix) = match (self.notation, kind) {
            (Notation::Bcd, _) => (Field::new(b'C', bcd::PER_WORD, 0), ""),
            (Notation::Octal, _) | (_, Kind::Name) => (Field::new(b'K', width, 0), ""),
            (_, Kind::Boolean) => (Field::new(b'I', width - 1, 0), "B"),
            (_, Kind::Integer) => (Field::new(b'I', width, 0), ""),
            (_, Kind::Unknown) if word.characteristic() == 0 => (Field::new(b'I', width, 0), ""),
            _ if is_plain && width == ITEM_WIDTH => (Field::new(b'F', width, 6), ""),
            _ => (Field { scale: 1, ..Field::new(b'E', width, 6) }, ""),
        };
        let mut columns = vec![b' '; field.width];
        write_field::write(word, field, units.style, &mut columns)?;
        Ok(format!("{:>width$}", String::from_utf8_lossy(&columns) + suffix))
    }
}

fn blank_lines(count: usize, units: &mut Units<'_>) -> Result {
    (0..count).try_for_each(|_| units.devices.print_record(""))
}

/// The shape of a matrix.
#[derive(Debug, Clone, Copy)]
pub(super) struct Matrix {
    pub(super) base: i64,
    pub(super) columns: usize,
}

/// What the element with the linear subscript `index` is called.
pub(super) fn element_name(array: &str, index: i64, matrix: Option<Matrix>) -> String {
    match matrix {
        _ if array == NAMELESS => array.into(),
        Some(Matrix { base, columns }) if index >= base => {
            let (offset, columns) = (index.abs_diff(base), columns as u64);
            format!("{array}({},{})", offset / columns + 1, offset % columns + 1)
        }
        _ => format!("{array}({index})"),
    }
}
