//! Encodings, and the plain forms of typographic characters.

/// What Windows-1252 has at 0x80 to 0x9F, where it differs from Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// How characters are stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    /// UTF-8, or Windows-1252 in a line that is not UTF-8.
    Bytes,
    Utf16Little,
    Utf16Big,
}

impl Encoding {
    /// The encoding of text that begins with `start`.
    pub(super) fn of(start: &[u8]) -> Encoding {
        match start {
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => Encoding::Utf16Little,
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => Encoding::Utf16Big,
            _ => Encoding::Bytes,
        }
    }

    /// The bytes in a code unit.
    pub(super) fn width(self) -> usize {
        if self == Encoding::Bytes { 1 } else { 2 }
    }

    /// The code unit that `bytes` hold. Half a unit is the replacement character.
    pub(super) fn unit(self, bytes: &[u8]) -> u16 {
        match (self, bytes) {
            (Encoding::Bytes, &[byte]) => byte.into(),
            (Encoding::Utf16Little, &[low, high]) | (Encoding::Utf16Big, &[high, low]) => {
                u16::from_be_bytes([high, low])
            }
            _ => 0xfffd,
        }
    }

    pub(super) fn decode(self, bytes: &[u8]) -> String {
        if self != Encoding::Bytes {
            let units: Vec<u16> = bytes.chunks(2).map(|unit| self.unit(unit)).collect();
            return String::from_utf16_lossy(&units);
        }
        match str::from_utf8(bytes) {
            Ok(text) => text.into(),
            Err(_) => bytes.iter().map(|&byte| windows_1252(byte)).collect(),
        }
    }
}

fn windows_1252(byte: u8) -> char {
    match byte {
        0x80..=0x9f => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => byte.into(),
    }
}

/// The character that is punched for `typed`. Coding sheets slashed the letter O.
pub const fn capital(typed: char) -> char {
    if matches!(typed, 'Ø' | 'ø') { 'O' } else { typed.to_ascii_uppercase() }
}

/// `line` with blanks for its tabs, which lead to every `stop`th column.
pub fn expand_tabs(line: &str, stop: usize) -> String {
    let mut pieces = line.split('\t');
    let mut expanded = String::from(pieces.next().unwrap_or_default());
    let mut width = expanded.chars().count();
    for piece in pieces {
        let blanks = stop - width % stop;
        expanded.extend(std::iter::repeat_n(" ", blanks).chain([piece]));
        width += blanks + piece.chars().count();
    }
    expanded
}

/// Undoes a word processor's substitutions.
pub(super) fn plain(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => plain.push(' '),
            '‘' | '’' => plain.push('\''),
            '“' | '”' => plain.push('"'),
            '\u{2010}'..='\u{2015}' | '\u{2212}' => plain.push('-'),
            '…' => plain.push_str("..."),
            '\u{feff}' | '\u{200b}' | '\u{2060}' => {}
            _ => plain.push(character),
        }
    }
    plain
}
