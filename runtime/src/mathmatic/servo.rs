//! A Uniservo, and what is on it.
//!
//! A mounted tape image holds blocks, and a mounted text file holds plain numbers or printed
//! lines. With nothing mounted, edited output goes to the page and unedited output to a scratch
//! tape; and a servo that has not been written takes sets from the card reader as it needs them.

use std::mem;

use super::blocks::{self, BLOCK, Block, Grouping, Packer, Unpacker};
use super::conversion::{self, Conversion, SENTINEL};
use super::edit::Editing;
use super::prepared::{Prepared, Sets};
use crate::Devices;
use crate::device::tape::{Image, Record, Tape};
use crate::flow::{Result, Stop};
use crate::machine::univac2::Real;

/// What a servo remembers between sentences.
#[derive(Debug, Default)]
pub(super) struct State {
    prepared: Prepared,
    /// Of a mounted text file.
    conversion: Conversion,
    unpacker: Unpacker,
    packer: Packer,
    /// Only counts the blocks of what goes to the page.
    page: Packer,
    /// The kind of the output that has no sentinel yet.
    open: Option<Editing>,
    /// The blocks of that output.
    blocks: u64,
    recorded: bool,
}

impl State {
    pub fn open(&self) -> Option<Editing> {
        self.open
    }
}

/// The card reader's data.
#[derive(Debug, Default)]
pub(super) struct Reader {
    conversion: Conversion,
    /// The first servo to have taken a set.
    taker: Option<u32>,
}

/// A servo at work.
pub(super) struct Servo<'a> {
    pub unit: u32,
    pub state: &'a mut State,
    pub devices: &'a mut Devices,
    pub reader: &'a mut Reader,
}

/// Input.
impl Servo<'_> {
    /// Whether a sentinel stands where the next `count` values would. If so it is passed.
    pub fn pass_sentinel(&mut self, count: usize, grouping: Grouping) -> Result<bool> {
        if self.state.open.is_some() && self.state.recorded {
            return Err(self.fault("is read before CLOSE-OUTPUT AND REWIND has ended its output"));
        } else if self.has_blocks()? {
            let size = grouping.size(count, Editing::Unedited);
            return self.state.unpacker.pass_sentinel(self.devices.tape(self.unit)?, size);
        }
        let found = self.text(|prepared, sets| prepared.pass_sentinel(count, sets))?;
        match (self.tape()?.image(), self.reader.taker) {
            (None, Some(taker)) if self.state.prepared.is_blank() => Err(self.fault(&format!(
                "has no data, as servo {taker} took the last set of the input; mount a file with \
                 --tape {}=FILE, or add a set after a word of twelve Z's",
                self.unit
            ))),
            _ => Ok(found),
        }
    }

    pub fn read(&mut self, count: usize, grouping: Grouping) -> Result<Vec<Real>> {
        if self.pass_sentinel(count, grouping)? {
            let message = "has no more data, and the sentence has no IF SENTINEL";
            return Err(Stop::numbered(1, format!("servo {} {message}", self.unit)));
        }
        if self.has_blocks()? {
            let tape = self.devices.tape(self.unit)?;
            let mut item = self.state.unpacker.take(tape)?;
            item.truncate(count);
            if grouping == Grouping::Array {
                self.state.unpacker.end_array(tape)?;
            }
            return Ok(item);
        }
        let item = self.text(|prepared, sets| prepared.take(count, sets))?;
        if item.len() < count {
            return Err(self.fault(&format!("has only {} of the {count} values", item.len())));
        } else if grouping == Grouping::Array {
            self.state.prepared.end_array();
        }
        Ok(item)
    }

    /// The next block as it stands. Of text, that is thirty values or a set's last and sentinels.
    pub fn read_block(&mut self) -> Result<Block> {
        self.state.unpacker = Unpacker::default();
        if self.has_blocks()? {
            return blocks::read(self.tape()?);
        }
        let values = self.text(|prepared, sets| prepared.take(BLOCK, sets))?;
        if values.len() < BLOCK {
            self.state.prepared.end_array();
        }
        let sentinel = blocks::sentinel(Editing::Unedited);
        Ok(std::array::from_fn(|at| values.get(at).copied().unwrap_or(sentinel)))
    }

    pub fn read_block_backward(&mut self) -> Result<Block> {
        if !self.has_blocks()? {
            return Err(self.fault("holds text, which cannot be read backward; mount a tape image"));
        } else if self.tape()?.backspace().is_none() {
            return Err(self.fault("is read backward from the beginning of its tape"));
        }
        let block = self.read_block()?;
        self.tape()?.backspace();
        Ok(block)
    }

    pub fn close_input(&mut self) {
        self.state.prepared.drop_block();
        self.state.unpacker = Unpacker::default();
    }

    pub fn rewind(&mut self) -> Result {
        self.state.open = None;
        if let Some(last) = self.state.packer.flush() {
            self.record(&[last], Editing::Unedited)?;
        }
        self.state.unpacker = Unpacker::default();
        self.state.prepared.begin(0);
        if self.tape()?.image() == Some(Image::Text) {
            (self.state.prepared, self.state.conversion) = Default::default();
        }
        self.tape().map(Tape::rewind)
    }

    fn has_blocks(&mut self) -> Result<bool> {
        let image = self.tape()?.image();
        Ok(image.map_or(self.state.recorded, |image| image != Image::Text))
    }

    fn text<T>(&mut self, work: impl FnOnce(&mut Prepared, Sets<'_>) -> Result<T>) -> Result<T> {
        let State { prepared, conversion, .. } = self.state;
        let tape = self.devices.tape(self.unit)?;
        if tape.image().is_some() {
            return work(prepared, &mut || conversion.next_set(|| super::tape::next_card(tape)));
        }
        work(prepared, &mut || {
            let set = self.reader.conversion.next_set(|| self.devices.read_card())?;
            self.reader.taker = self.reader.taker.or(set.as_ref().map(|_| self.unit));
            Ok(set)
        })
    }
}

/// Output.
impl Servo<'_> {
    /// Writes one item, whose values have had their `editing`.
    pub fn write(&mut self, values: &[Real], grouping: Grouping, editing: Editing) -> Result {
        self.state.open = Some(editing);
        for line in values.chunks(editing.per_line()) {
            self.line(editing, || match editing {
                Editing::Unedited => line.iter().map(|&value| plain(value) + " ").collect(),
                _ => line.iter().flat_map(|value| value.words()).map(|w| w.to_string()).collect(),
            })?;
        }
        let full = self.packer(editing)?.add(values, grouping, editing);
        self.record(&full, editing)
    }

    /// Writes a block for machine code, which sees to its own sentinels.
    pub fn write_block(&mut self, block: &Block) -> Result {
        let open = self.state.open;
        self.write(block, Grouping::Array, Editing::Unedited)?;
        self.state.open = open;
        Ok(())
    }

    /// Ends the output with a sentinel, and tells the operator its length.
    pub fn close_output(&mut self, editing: Editing) -> Result {
        self.state.open = None;
        if editing == Editing::Unedited {
            self.line(editing, || SENTINEL.into())?;
        }
        let last = self.packer(editing)?.close(editing);
        self.record(&[last], editing)?;
        let blocks = mem::take(&mut self.state.blocks);
        self.devices.console_line(&format!("{blocks:012} BLOCKS OF OUTPUT SERVO {}", self.unit))
    }

    /// Writes a line, if this servo's output is kept as text.
    fn line(&mut self, editing: Editing, text: impl FnOnce() -> String) -> Result {
        match self.tape()?.image() {
            Some(Image::Text) => self.tape()?.write(Record::Line(text().trim_end())),
            None if editing != Editing::Unedited => self.devices.print_line(&text()),
            _ => Ok(()),
        }
    }

    /// Counts blocks, and writes them if this servo's output is kept as blocks.
    fn record(&mut self, full: &[Block], editing: Editing) -> Result {
        self.state.blocks += full.len() as u64;
        self.state.unpacker = Unpacker::default();
        let tape = self.devices.tape(self.unit)?;
        let image = tape.image();
        self.state.recorded |= image.is_some() || editing == Editing::Unedited;
        if image.map_or(editing == Editing::Unedited, |image| image != Image::Text) {
            full.iter().try_for_each(|block| tape.write(Record::Frames(&blocks::encode(block))))?;
        }
        Ok(())
    }

    fn packer(&mut self, editing: Editing) -> Result<&mut Packer> {
        let is_printed = editing != Editing::Unedited && self.tape()?.image().is_none();
        Ok(if is_printed { &mut self.state.page } else { &mut self.state.packer })
    }

    fn tape(&mut self) -> Result<&mut Tape> {
        self.devices.tape(self.unit)
    }

    fn fault(&self, predicate: &str) -> Stop {
        Stop::fault(format!("servo {} {predicate}", self.unit))
    }
}

/// A value as the Data Conversion routine reads it.
fn plain(value: Real) -> String {
    conversion::spelling(value, "*10^").unwrap_or_else(|| value.words()[0].to_string())
}
