//! The word of twelve characters.

use std::cmp::Ordering;
use std::fmt::{self, Write};

use super::Shift;
use super::code::{self, MINUS, SPACE, ZERO};
use crate::flow::{Cause, Value};

/// Twelve characters. Words are ordered as the order T orders them: algebraically, and by the
/// character code where they are not numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Word(pub(crate) [u8; 12]);

impl Word {
    pub(crate) const ZERO: Word = Word([ZERO; 12]);
    pub(crate) const SPACES: Word = Word([SPACE; 12]);

    /// The word that begins with `text` and is filled with spaces, if the machine has its
    /// characters and there are at most twelve.
    pub fn parse(text: &str) -> Option<Word> {
        let mut word = Word::SPACES;
        for (position, character) in text.chars().enumerate() {
            *word.0.get_mut(position)? = code::encode(character)?;
        }
        Some(word)
    }

    /// The word of a sign and the last eleven digits of `number`.
    pub(crate) fn from_number(number: i64) -> Word {
        let mut word = Word::ZERO;
        let mut rest = number.unsigned_abs();
        for code in word.0[1..].iter_mut().rev() {
            *code = ZERO + (rest % 10) as u8;
            rest /= 10;
        }
        word.0[0] = if number < 0 { MINUS } else { ZERO };
        word
    }

    /// The value of a sign and eleven digits, as a whole number.
    pub(crate) fn number(self) -> Option<i64> {
        let size = digits(&self.0[1..])?;
        match self.0[0] {
            ZERO => Some(size),
            MINUS => Some(-size),
            _ => None,
        }
    }

    pub(crate) fn is_negative(self) -> bool {
        self.0[0] == MINUS
    }

    /// With `sign` in the sign position, unless some other character than a sign stands there.
    pub(crate) fn signed(mut self, sign: u8) -> Word {
        if matches!(self.0[0], ZERO | MINUS) {
            self.0[0] = sign;
        }
        self
    }

    pub(crate) fn negated(self) -> Word {
        self.signed(if self.is_negative() { ZERO } else { MINUS })
    }

    /// The order E: takes the characters of `source` wherever `mask` has an even code, such as 1.
    pub(crate) fn extract(self, source: Word, mask: Word) -> Word {
        Word(std::array::from_fn(|at| if mask.0[at] & 1 == 0 { source.0[at] } else { self.0[at] }))
    }

    /// Moves the characters, and brings in zeros.
    pub(crate) fn shifted(mut self, shift: Shift, places: usize) -> Word {
        let moved = match shift {
            Shift::Left | Shift::Right => &mut self.0[..],
            Shift::DigitsLeft | Shift::DigitsRight => &mut self.0[1..],
        };
        let places = places.min(moved.len());
        if matches!(shift, Shift::Left | Shift::DigitsLeft) {
            moved[..places].fill(ZERO);
            moved.rotate_left(places);
        } else {
            moved.rotate_right(places);
            moved[..places].fill(ZERO);
        }
        self
    }

    /// The 72 bits, with the first character highest.
    pub(super) fn bits(self) -> u128 {
        self.0.iter().fold(0, |bits, &code| bits << 6 | u128::from(code))
    }

    pub(super) fn from_bits(bits: u128) -> Word {
        Word(std::array::from_fn(|at| (bits >> (66 - 6 * at)) as u8 & 0o77))
    }
}

/// The number that `codes` spell, if all are digits.
pub(super) fn digits(codes: &[u8]) -> Option<i64> {
    codes.iter().try_fold(0, |number, &code| Some(number * 10 + i64::from(code::digit(code)?)))
}

impl Default for Word {
    fn default() -> Word {
        Word::ZERO
    }
}

impl Ord for Word {
    fn cmp(&self, other: &Word) -> Ordering {
        match (self.is_negative(), other.is_negative()) {
            (false, false) => self.0.cmp(&other.0),
            (true, true) => other.0.cmp(&self.0),
            (mine, theirs) => theirs.cmp(&mine),
        }
    }
}

impl PartialOrd for Word {
    fn partial_cmp(&self, other: &Word) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Value for Word {
    type Stored = Word;

    #[inline(always)]
    fn settle(self) -> Result<Word, Cause> {
        Ok(self)
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|&code| f.write_char(code::character(code)))
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{self}\"")
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub fn word(text: &str) -> Word {
        Word::parse(text).unwrap()
    }

    #[test]
    fn text_is_filled_with_spaces_and_must_fit() {
        assert_eq!(word("END OWN").to_string(), "END OWN     ");
        assert_eq!([Word::parse("THIRTEEN LONG"), Word::parse("<")], [None, None]);
        assert_eq!(Word::from_bits(word("Σ-0Z=␦").bits()), word("Σ-0Z=␦"));
    }

    #[test]
    fn shifts_bring_in_zeros() {
        let shifted = |shift| word("-12345678912").shifted(shift, 2).to_string();
        assert_eq!(
            [Shift::Left, Shift::Right, Shift::DigitsLeft, Shift::DigitsRight].map(shifted),
            ["234567891200", "00-123456789", "-34567891200", "-00123456789"]
        );
    }

    #[test]
    fn extraction_copies_under_ones() {
        let mask = word("111110000001");
        assert_eq!(word("ABCDEFGHIJKL").extract(word("-12345678912"), mask), word("-1234FGHIJK2"));
    }

    #[test]
    fn words_compare_algebraically() {
        let rising = ["-00000000009", "-00000000001", "000000000000", "000000000002", "B00000"];
        assert!(rising.map(word).is_sorted_by(|low, high| low < high));
    }
}
