//! Fieldata, the six-bit character code.
//!
//! Three codes have no ASCII character. `^` stands in for the delta, `"` for the lozenge and `_`
//! for the unequal sign.

const CHARACTERS: &[u8; 64] = b"@[]#^ ABCDEFGHIJKLMNOPQRSTUVWXYZ)-+<=>&$*(%:?!,\\0123456789';/.\"_";

/// The code of `character`, if it has one. Small letters have none.
pub const fn encode(character: char) -> Option<u8> {
    let mut code = 0;
    while code < CHARACTERS.len() {
        if CHARACTERS[code] as char == character {
            return Some(code as u8);
        }
        code += 1;
    }
    None
}

/// The character for the low six bits of `code`.
pub const fn decode(code: u8) -> char {
    CHARACTERS[code as usize % CHARACTERS.len()] as char
}
