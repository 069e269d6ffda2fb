//! A punched card as the 704 reads it: 24 words, the left and right halves of each row from row 9
//! up to row 12. The printer takes a line in the same form.

use super::{Word, bcd};

/// The columns that the machine sees.
pub const COLUMNS: usize = 72;

/// The words of one card.
pub const WORDS: usize = 24;

/// The rows of a card, as the halves that a copy loop transfers.
pub type Image = [Word; WORDS];

/// The holes of one column: row 9 is bit 0, row 0 is bit 9 and row 12 is bit 11.
pub type Holes = u16;

const fn row(digit: u8) -> Holes {
    1 << (9 - digit)
}

/// The holes that stand for a character code.
const fn holes_of(code: u8) -> Holes {
    let zone = [0, 1 << 11, 1 << 10, row(0)][(code >> 4) as usize];
    match code & 0o17 {
        _ if code == bcd::BLANK => 0,
        _ if code == 0 => row(0),
        0 => zone,
        10 if code == 0o32 || code == 0o52 => zone | row(0),
        digit @ 1..=9 => zone | row(digit),
        digit => zone | row(8) | row(digit - 8),
    }
}

/// The holes in column `column` of `image`, counted from 0.
pub fn column(image: &Image, column: usize) -> Holes {
    let hole = |row: usize| image[2 * row + column / 36].bits() >> (35 - column % 36) & 1;
    (0..12).map(|row| (hole(row) as Holes) << row).sum()
}

/// The card that holds the first 72 of `codes`.
pub fn punched(codes: &[u8]) -> Image {
    std::array::from_fn(|half| {
        let columns = codes.iter().skip(half % 2 * 36).take(36).zip((0..36).rev());
        let hole = |(&code, bit)| u64::from(holes_of(code) >> (half / 2) & 1) << bit;
        Word::new(columns.map(hole).sum())
    })
}

/// The characters on a card, or `None` if some column's holes make no character.
pub fn text(image: &Image) -> Option<String> {
    let character = |holes| (0..64).find(|&code| holes_of(code) == holes).map(bcd::decode);
    (0..COLUMNS).map(|place| character(column(image, place))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_comes_back_from_its_holes() {
        let codes: Vec<u8> = (0..64).collect();
        let expected: String = codes.iter().map(|&code| bcd::decode(code)).collect();
        assert_eq!(text(&punched(&codes)).unwrap().trim_end(), expected);
    }

    #[test]
    fn a_letter_has_a_zone_and_a_digit() {
        let image = punched(&[0o21]);
        let punched_halves: Vec<_> = (0..WORDS).filter(|&half| image[half].bits() != 0).collect();
        assert_eq!((punched_halves, image[16].bits()), (vec![16, 22], 1 << 35));
    }
}
