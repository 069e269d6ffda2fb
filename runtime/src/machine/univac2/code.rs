//! The six-bit character code: two zone bits, then four. A digit is its value plus three.
//!
//! The table comes from a simulator of the UNIVAC I. The rarer symbols have no second source.

pub(crate) const IGNORE: u8 = 0o00;
pub(crate) const SPACE: u8 = 0o01;
pub(crate) const MINUS: u8 = 0o02;
pub(crate) const ZERO: u8 = 0o03;
pub(crate) const RETURN: u8 = 0o20;
pub(crate) const TAB: u8 = 0o40;
/// Σ, which stops a printer.
pub(crate) const PRINTER_STOP: u8 = 0o60;

#[rustfmt::skip]
const CHARACTERS: [char; 64] = [
    '␡', ' ', '-', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '\'', '&', '(',
    '␍', ',', '.', ';', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', '#', '¢', '@',
    '␉', '"', '!', ')', 'J', 'K', 'L', 'M', 'N', 'O', 'P', 'Q', 'R', '$', '*', '?',
    'Σ', 'β', ':', '+', '/', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', '%', '=', '␦',
];

/// The character of a code. Those that only move the carriage are shown as control pictures.
pub(crate) const fn character(code: u8) -> char {
    CHARACTERS[(code & 0o77) as usize]
}

/// The code of a character, if it has one.
pub(crate) const fn encode(wanted: char) -> Option<u8> {
    let mut code = 0;
    while code < 64 {
        if character(code) == wanted {
            return Some(code);
        }
        code += 1;
    }
    None
}

/// The value of a code that is a digit.
pub(crate) const fn digit(code: u8) -> Option<u8> {
    if code >= ZERO && code < ZERO + 10 { Some(code - ZERO) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_has_a_character_of_its_own() {
        assert!((0..64).all(|code| encode(character(code)) == Some(code)));
        assert_eq!(['0', '9', 'A', 'Z', '<'].map(encode), [3, 12, 0o24, 0o74, 0].map(nonzero));
    }

    fn nonzero(code: u8) -> Option<u8> {
        (code != 0).then_some(code)
    }
}
