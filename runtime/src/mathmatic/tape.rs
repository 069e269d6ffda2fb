//! Tapes and constants outside a run, for the command and the translator.

pub use super::blocks::Grouping;
use super::blocks::{self, Packer};
use super::conversion::Conversion;
pub use super::conversion::{number, spelling, superscript};
use super::edit::Editing;
use crate::device::Card;
use crate::device::tape::{Record, Tape};
use crate::flow::{Result, Stop};
use crate::machine::univac2::{Real, Word};

/// The Data Conversion routine: the records that hold the numbers of some texts.
///
/// `shapes` gives the sentence and the item size for each set in turn, and its last serves for
/// the rest. An array takes its whole set. The end of a text ends a set.
pub fn convert(texts: Vec<Vec<Card>>, shapes: &[(Grouping, usize)]) -> Result<Vec<Vec<u8>>> {
    let (mut conversion, mut sets) = (Conversion::default(), Vec::new());
    for mut cards in texts.into_iter().map(Vec::into_iter) {
        while let Some(set) = conversion.next_set(|| Ok(cards.next()))? {
            sets.push(set);
        }
    }
    let (mut packer, mut full) = (Packer::default(), Vec::new());
    let repeated = shapes.iter().chain(shapes.last().into_iter().cycle());
    for ((number, set), &(grouping, count)) in (1..).zip(sets).zip(repeated) {
        let count = if grouping == Grouping::Array { set.len() } else { count }.max(1);
        if !set.len().is_multiple_of(count) {
            let values = set.len();
            return Err(Stop::fault(format!(
                "set {number} has {values} values, which do not make whole items of {count}"
            )));
        }
        for item in set.chunks(count) {
            full.extend(packer.add(item, grouping, Editing::Unedited));
        }
        full.push(packer.close(Editing::Unedited));
    }
    Ok(full.iter().map(blocks::encode).collect())
}

/// The lines that show a block, five values to each, or `None` if `record` is no UNIVAC block.
///
/// A number is shown as its two words, and anything else as the printer would show it.
pub fn lines(record: Record<'_>) -> Option<Vec<String>> {
    let unprinted = [blocks::sentinel(Editing::Edit), Real::from_words([Word::SPACES; 2])];
    let field = |value: &Real| match value.words() {
        _ if unprinted.contains(value) => " ".repeat(super::edit::FIELD),
        _ if value.number().is_ok() || *value == blocks::sentinel(Editing::Unedited) => {
            format!("{value}  ")
        }
        [first, second] => format!("{first}{second}"),
    };
    // A block is written without parity, which tells it from an IBM record of the same length.
    let is_bare = matches!(record, Record::Frames(frames) if frames.iter().all(|&it| it <= 0o77));
    let block = blocks::decode(record).filter(|_| is_bare)?;
    let lines = block.chunks(5).map(|line| line.iter().map(field).collect::<String>());
    Some(lines.map(|line| line.trim_end().to_owned()).filter(|line| !line.is_empty()).collect())
}

/// The next line of a mounted text file.
pub(super) fn next_card(tape: &mut Tape) -> Result<Option<Card>> {
    let Some(Record::Line(text)) = tape.read()? else { return Ok(None) };
    let text = text.to_owned();
    Ok(Some(tape.card(text)))
}
