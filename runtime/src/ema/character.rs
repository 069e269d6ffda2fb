//! EMA's characters and their codes (2.3).
//!
//! The manual gives only the order of the letters and digits. The first 64 codes are assumed to
//! be the internal code, because a post-mortem in 4.12 shows 19 for a `#`.

use crate::machine::icl1900::Int;
use crate::machine::icl1900::code::INTERNAL;

pub(super) const PAPER_THROW: char = '\x0c';
pub(super) const ERASE: char = '\x7f';
pub(super) const STOP_CODE: char = '\x14';

/// The characters that follow the internal code.
const FURTHER: [char; 8] = ['\n', '\t', PAPER_THROW, ERASE, STOP_CODE, '≥', '≤', '→'];

/// The special set of 2.3.4.
const ABBREVIATIONS: [(&[u8; 2], char); 7] = [
    (b"SP", ' '),
    (b"NL", '\n'),
    (b"TB", '\t'),
    (b"VB", '!'),
    (b"ER", ERASE),
    (b"PT", PAPER_THROW),
    (b"ST", STOP_CODE),
];

/// The character that cards and the printer have for `character` (4.3.2).
pub(super) const fn punched(character: char) -> char {
    match character {
        'π' | 'Π' => '£',
        'φ' | 'ϕ' | 'Φ' | 'ψ' | 'Ψ' => '%',
        '≠' => '#',
        '′' => '\'',
        '|' => '!',
        '^' => '↑',
        other => crate::text::capital(other),
    }
}

/// The code of a character, if EMA has it.
pub(super) const fn code(character: char) -> Option<Int> {
    let mut code = 0;
    while let Some(own) = character_of(code) {
        if own == punched(character) {
            return Int::checked(code as i64);
        }
        code += 1;
    }
    None
}

/// The code of one character, or of an abbreviation such as `NL`.
pub const fn named_code(name: &str) -> Option<Int> {
    const fn tail(byte: u8) -> u32 {
        byte as u32 & 0x3f
    }
    let scalar = match *name.as_bytes() {
        [only] => only as u32,
        [first @ 0xc0..=0xdf, second] => tail(first) << 6 | tail(second),
        [first @ 0xe0..=0xef, second, third] => {
            (first as u32 & 15) << 12 | tail(second) << 6 | tail(third)
        }
        [first, second] => return abbreviated(first, second),
        _ => return None,
    };
    match char::from_u32(scalar) {
        Some(character) => code(character),
        None => None,
    }
}

const fn abbreviated(first: u8, second: u8) -> Option<Int> {
    let mut rest = ABBREVIATIONS.as_slice();
    while let [(name, character), later @ ..] = rest {
        if name[0] == first && name[1] == second {
            return code(*character);
        }
        rest = later;
    }
    None
}

pub(super) const fn character_of(code: usize) -> Option<char> {
    match code.checked_sub(INTERNAL.len()) {
        None => Some(INTERNAL[code]),
        Some(further) if further < FURTHER.len() => Some(FURTHER[further]),
        Some(_) => None,
    }
}

/// The code that stands for any character: that of `?` if it has none of its own.
pub(super) fn code_or_query(character: char) -> Int {
    let character = if character == '≈' { '=' } else { character };
    code(character).or(code('?')).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_codes_have_the_order_that_the_manual_promises() {
        let value = |name| i64::from(named_code(name).unwrap());
        assert_eq!((value("Z") - value("a"), value("9") - value("0")), (25, 9));
        assert!(value("SP") < value("A"));
        assert_eq!([value("≠"), value("π"), value("→")], [19, value("£"), 71]);
        assert_eq!([named_code("XY"), named_code("{"), named_code("")], [None; 3]);
    }
}
