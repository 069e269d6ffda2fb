//! IBM's seven-track records: six bits and a parity bit to a frame.
//!
//! BCD records have even parity and binary records odd. Images without parity bits are read too.

use crate::machine::ibm::{Word, bcd};

const DATA: u8 = 0o77;
const PARITY: u8 = 0o100;
/// With even parity a frame of zeros would be blank tape, so the digit 0 has this code.
const TAPE_ZERO: u8 = 0o12;

/// How a record was written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// As characters.
    Bcd,
    /// As words.
    Binary,
}

impl Mode {
    /// The mode that the parity bits of `frames` show, if there are any and they agree.
    pub fn of(frames: &[u8]) -> Option<Mode> {
        let written_in =
            |mode: &Mode| frames.iter().all(|&frame| frame == mode.frame(frame & DATA));
        let has_parity = frames.iter().any(|frame| frame & PARITY != 0);
        [Mode::Bcd, Mode::Binary].into_iter().find(written_in).filter(|_| has_parity)
    }

    fn frame(self, data: u8) -> u8 {
        let is_odd = data.count_ones() % 2 == 1;
        if is_odd == (self == Mode::Binary) { data } else { data | PARITY }
    }
}

/// The BCD record of the characters `codes`, filled out with blanks to whole words.
pub fn bcd_frames(codes: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let frame = |code| Mode::Bcd.frame(if code == 0 { TAPE_ZERO } else { swap_zones(code) });
    let mut frames: Vec<u8> = codes.into_iter().map(frame).collect();
    frames.resize(frames.len().max(1).next_multiple_of(bcd::PER_WORD), frame(bcd::BLANK));
    frames
}

/// The characters of a BCD record, without trailing blanks.
pub fn text(frames: &[u8]) -> String {
    let code = |data| if data == TAPE_ZERO { 0 } else { swap_zones(data) };
    let mut text: String = frames.iter().map(|frame| bcd::decode(code(frame & DATA))).collect();
    text.truncate(text.trim_end().len());
    text
}

/// The binary record of `words`.
pub fn binary_frames(words: &[Word]) -> Vec<u8> {
    words.iter().flat_map(|&word| bcd::split(word)).map(|data| Mode::Binary.frame(data)).collect()
}

/// The words of a binary record. An unfinished word is filled out with zeros.
pub fn words(frames: &[u8]) -> impl Iterator<Item = Word> {
    frames
        .chunks(bcd::PER_WORD)
        .map(|word| bcd::join(std::array::from_fn(|place| word.get(place).copied().unwrap_or(0))))
}

/// Zones 1 and 3 change places between core and BCD tape.
fn swap_zones(code: u8) -> u8 {
    if code & 0o20 == 0 { code } else { code ^ 0o40 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_take_their_tape_codes() {
        let frames = bcd_frames("0AJS3".chars().filter_map(bcd::encode));
        assert_eq!(frames, [0o012, 0o161, 0o041, 0o022, 0o003, 0o120]);
        assert_eq!((Mode::of(&frames), text(&frames).as_str()), (Some(Mode::Bcd), "0AJS3"));
    }

    #[test]
    fn words_have_odd_parity() {
        let frames = binary_frames(&[Word::new(0o400000000377)]);
        assert_eq!(frames, [0o040, 0o100, 0o100, 0o100, 0o103, 0o177]);
        assert_eq!(Mode::of(&frames), Some(Mode::Binary));
        assert!(words(&frames).eq([Word::new(0o400000000377)]));
        assert_eq!(Mode::of(&[0; 6]), None);
    }
}
