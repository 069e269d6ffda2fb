//! The three ways in which a file holds a tape.

use std::fmt;
use std::path::Path;

use super::reel::{Record, Reel};
use crate::text;

const SIMH_END_OF_MEDIUM: u32 = 0xffff_ffff;
const SIMH_ERASE_GAP: u32 = 0xffff_fffe;
const SIMH_BAD_RECORD: u32 = 0x8000_0000;
const P7B_START: u8 = 0x80;
const PARITY: u8 = 0o100;
const P7B_MARK: u8 = 0o17;

/// A kind of tape file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Image {
    /// Each record lies between two copies of its length. A length of 0 is a file mark.
    Simh,
    /// Seven bits a frame, with the eighth set on a record's first. A lone 17 octal is a file mark.
    P7b,
    /// A line a record, and one file mark at the end.
    Text,
}

/// Where an image stops making sense, and why.
#[derive(Debug, Clone, Copy)]
pub(super) struct Damage {
    pub(super) offset: usize,
    pub(super) reason: &'static str,
}

impl Image {
    /// The kind that a new file called `path` gets.
    pub fn for_name(path: &Path) -> Image {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("p7b" | "bcd") => Image::P7b,
            Some("txt" | "text" | "cards" | "data") => Image::Text,
            _ => Image::Simh,
        }
    }

    /// The kind of the file at `path`, which holds `bytes`, with its records up to any damage.
    pub(super) fn read(path: &Path, bytes: &[u8]) -> (Image, Reel, Option<Damage>) {
        let named = Image::for_name(path);
        let mut reel = Reel::default();
        if bytes.is_empty() && named != Image::Text {
            return (named, reel, None);
        }
        let mut offsets = Vec::new();
        let damage = read_simh(bytes, &mut reel, &mut offsets).err();
        if reel.len() > 0 || (damage.is_none() && !bytes.is_empty()) {
            let damage = cut_at_parity_error(&mut reel, &offsets).or(damage);
            return (Image::Simh, reel, damage);
        }
        if bytes.first().is_some_and(|first| first & P7B_START != 0)
            && (named == Image::P7b
                || mostly_have_one_parity(p7b_records(bytes).filter(|it| it.len() > 1)))
        {
            read_p7b(bytes, &mut reel, &mut offsets);
            let damage = cut_at_parity_error(&mut reel, &offsets);
            return (Image::P7b, reel, damage);
        }
        match read_text(bytes) {
            Some(reel) => (Image::Text, reel, None),
            None => (Image::Simh, reel, damage),
        }
    }

    /// Why this kind of file cannot hold `record` after `before`, if it cannot.
    pub fn refusal(self, before: Option<Record<'_>>, record: Record<'_>) -> Option<&'static str> {
        Some(match (self, record) {
            (Image::Text, Record::Frames(_)) => {
                "a text file cannot hold a binary record; mount a .tap file"
            }
            (Image::Text, Record::Line(_)) if before == Some(Record::Mark) => {
                "a text file cannot hold records after a file mark; mount a .tap file"
            }
            (Image::Simh | Image::P7b, Record::Line(_)) => "a tape image cannot hold plain text",
            (_, Record::Frames([])) => "a tape image cannot hold an empty record",
            (Image::P7b, Record::Frames(frames))
                if frames == [P7B_MARK] || frames.iter().any(|frame| frame & P7B_START != 0) =>
            {
                "a P7B image cannot hold this record; mount a .tap file"
            }
            _ => return None,
        })
    }

    /// Appends `record`, which must have no [`refusal`](Self::refusal), to the bytes of a file.
    pub fn encode(self, record: Record<'_>, file: &mut Vec<u8>) {
        let bytes = record.bytes();
        match (self, record) {
            (Image::Simh, Record::Mark) => file.extend([0; 4]),
            (Image::Simh, _) => {
                let length = (bytes.len() as u32).to_le_bytes();
                file.extend(
                    length.iter().chain(bytes).chain(&[0][..bytes.len() % 2]).chain(&length),
                );
            }
            (Image::P7b, _) => {
                let (first, rest) = bytes.split_first().unwrap_or((&P7B_MARK, &[]));
                file.push(first | P7B_START);
                file.extend(rest);
            }
            (Image::Text, Record::Mark) => {}
            (Image::Text, _) => file.extend(bytes.iter().chain(b"\n")),
        }
    }
}

impl fmt::Display for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Image::Simh => "SIMH tape image",
            Image::P7b => "P7B tape image",
            Image::Text => "text file",
        })
    }
}

/// Notes in `offsets` where each record and mark begins.
fn read_simh(bytes: &[u8], reel: &mut Reel, offsets: &mut Vec<usize>) -> Result<(), Damage> {
    let word = |at: usize| bytes.get(at..)?.first_chunk().copied().map(u32::from_le_bytes);
    let mut offset = 0;
    while offset < bytes.len() {
        let damage = move |reason| Damage { offset, reason };
        let header = word(offset).ok_or(damage("the file ends within a record's length"))?;
        offsets.resize(reel.len(), 0);
        offsets.push(offset);
        offset += 4;
        match header {
            SIMH_END_OF_MEDIUM => break,
            SIMH_ERASE_GAP => {}
            0 => reel.push(Record::Mark),
            _ => {
                let length = (header & !SIMH_BAD_RECORD) as usize;
                let end = offset + length;
                // Some simulators leave out the byte that makes an odd length even.
                let trailers = [end + length % 2, end];
                let trailer = trailers.into_iter().find(|&at| word(at) == Some(header));
                let trailer = trailer.ok_or(damage(match word(end) {
                    Some(_) => "the lengths before and after a record differ",
                    None => "a record runs past the end of the file",
                }))?;
                if header & SIMH_BAD_RECORD != 0 {
                    return Err(damage("a record is marked as unreadable"));
                }
                reel.push(Record::Frames(&bytes[offset..end]));
                offset = trailer + 4;
            }
        }
    }
    Ok(())
}

fn p7b_records(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.chunk_by(|_, next| next & P7B_START == 0)
}

fn has_one_parity(record: &[u8]) -> bool {
    let parity = |frame: u8| (frame & !P7B_START).count_ones() % 2;
    record.windows(2).all(|pair| parity(pair[0]) == parity(pair[1]))
}

fn mostly_have_one_parity<'a>(records: impl Iterator<Item = &'a [u8]>) -> bool {
    records.map(|record| if has_one_parity(record) { 1_i64 } else { -1 }).sum::<i64>() > 0
}

/// On a tape whose records have parity bits, ends the reel before the first with a wrong one.
fn cut_at_parity_error(reel: &mut Reel, offsets: &[usize]) -> Option<Damage> {
    let records = || (0..).map_while(|index| reel.get(index)).map(Record::bytes);
    let has_bits = |frames: &&[u8]| frames.len() >= 6 && frames.iter().any(|it| it & PARITY != 0);
    if !mostly_have_one_parity(records().filter(has_bits)) {
        return None;
    }
    let index = records().position(|frames| has_bits(&frames) && !has_one_parity(frames))?;
    reel.truncate(index);
    Some(Damage { offset: offsets[index], reason: "a record has a parity error" })
}

fn read_p7b(bytes: &[u8], reel: &mut Reel, offsets: &mut Vec<usize>) {
    offsets.clear();
    let mut offset = 0;
    for record in p7b_records(bytes) {
        let frames: Vec<u8> = record.iter().map(|frame| frame & !P7B_START).collect();
        reel.push(if frames == [P7B_MARK] { Record::Mark } else { Record::Frames(&frames) });
        offsets.push(offset);
        offset += record.len();
    }
}

/// `None` if `bytes` are not text.
fn read_text(bytes: &[u8]) -> Option<Reel> {
    let mut reel = Reel::default();
    for line in text::Lines::new(bytes) {
        let text = line.ok()?.text;
        if text.chars().any(|character| character < ' ' && !character.is_ascii_whitespace()) {
            return None;
        }
        reel.push(Record::Line(&text));
    }
    reel.push(Record::Mark);
    Some(reel)
}
