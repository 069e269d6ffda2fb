//! The six-bit character code, as it stands in core.
//!
//! The 48 characters of the FORTRAN set have their IBM codes. The other 16 codes had no agreed
//! graphic; each has an ASCII stand-in here, so that every word can be written and read back.

use super::Word;

/// The code of a blank.
pub const BLANK: u8 = 0o60;

/// The number of characters in a word.
pub const PER_WORD: usize = 6;

const CHARACTERS: &[u8; 64] = b"0123456789^=':>{+ABCDEFGHI?.)[<}-JKLMNOPQR!$*];_ /STUVWXYZ|,(~\\\"";

const CODES: [Option<u8>; 128] = {
    let mut codes = [None; 128];
    let mut code = 0;
    while code < CHARACTERS.len() {
        codes[CHARACTERS[code] as usize] = Some(code as u8);
        code += 1;
    }
    codes
};

/// The code of `character`, if it has one. Small letters have none.
#[inline]
pub const fn encode(character: char) -> Option<u8> {
    if character.is_ascii() { CODES[character as usize] } else { None }
}

/// The character for the low six bits of `code`.
#[inline]
pub const fn decode(code: u8) -> char {
    CHARACTERS[(code & 0o77) as usize] as char
}

/// The word that holds six codes, the first one highest.
#[inline]
pub const fn join(codes: [u8; PER_WORD]) -> Word {
    let mut bits = 0;
    let mut place = 0;
    while place < PER_WORD {
        bits = bits << 6 | (codes[place] & 0o77) as u64;
        place += 1;
    }
    Word::new(bits)
}

/// The six codes of `word`, the highest first.
#[inline]
pub fn split(word: Word) -> [u8; PER_WORD] {
    [30, 24, 18, 12, 6, 0].map(|shift| (word.bits() >> shift) as u8 & 0o77)
}

/// The number of words that `text` fills.
pub const fn word_count(text: &str) -> usize {
    text.len().div_ceil(PER_WORD)
}

/// Word `index` of `text`, which counts as padded with blanks, or `None` if one of that word's
/// characters has no code.
pub const fn word_of(text: &str, index: usize) -> Option<Word> {
    let mut codes = [BLANK; PER_WORD];
    let mut place = 0;
    while place < PER_WORD && index * PER_WORD + place < text.len() {
        match encode(text.as_bytes()[index * PER_WORD + place] as char) {
            Some(code) => codes[place] = code,
            None => return None,
        }
        place += 1;
    }
    Some(join(codes))
}

/// `text` padded with blanks, or `None` if it is too long or a character has no code.
pub const fn pack(text: &str) -> Option<Word> {
    if text.len() > PER_WORD { None } else { word_of(text, 0) }
}

/// The six characters of `word`.
pub fn unpack(word: Word) -> [char; PER_WORD] {
    split(word).map(decode)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_has_its_own_character() {
        assert!((0..64).all(|code| encode(decode(code)) == Some(code)));
    }

    #[test]
    fn packs_text() {
        assert_eq!(pack("AJS9"), Some(Word::new(0o214162116060)));
        assert_eq!(pack("=+.)-$"), Some(Word::new(0o132033344053)));
        assert_eq!(pack("*/,('0"), Some(Word::new(0o546173741400)));
        assert_eq!(word_of("ABCDEFZ", 1).map(unpack), Some(['Z', ' ', ' ', ' ', ' ', ' ']));
        assert_eq!([pack("ABCDEFG"), pack("a"), pack("É")], [None; 3]);
    }
}
