//! The fields that are alike on both machines: A, O and L.

use super::System;
use crate::format::Field;
use crate::fortran::system::{Datum, Kind, PER_WORD};

const OCTAL_DIGITS: usize = 12;

/// The text of a field, in ASCII and no wider than the field.
pub(super) fn write(datum: Datum, field: Field, system: &System) -> String {
    let words = datum.used().iter();
    let text = match (field.letter, datum.kind) {
        (b'A', _) => {
            let characters = words.flat_map(|&word| system.characters(word));
            characters.take(field.width).map(char::from).collect()
        }
        (b'O', _) => words.map(|word| format!("{word:012o}")).collect(),
        (b'L', _) | (b'G', Kind::Logical) => if datum.words[0] & 1 == 1 { "T" } else { "F" }.into(),
        _ => (system.write_number)(datum, field),
    };
    text[text.len().saturating_sub(field.width)..].into()
}

/// The words for the columns `text`, or `None` if they do not suit the field.
pub(super) fn read(text: &[u8], field: Field, kind: Kind, system: &System) -> Option<[u64; 2]> {
    match (field.letter, kind) {
        // A LOGICAL keeps only its truth.
        (b'A', Kind::Logical) => None,
        (b'A', _) => packed(&text[text.len().saturating_sub(PER_WORD * kind.words())..], system),
        (b'O', _) => octal(text, kind, system),
        (b'L', _) | (b'G', Kind::Logical) => {
            match text.iter().find(|character| !matches!(character, b' ' | b'.')) {
                Some(b'T') => Some([1, 0]),
                Some(b'F') | None => Some([0, 0]),
                _ => None,
            }
        }
        _ => (system.read_number)(text, field, kind),
    }
}

/// Two words of characters, padded with blanks.
pub(super) fn packed(text: &[u8], system: &System) -> Option<[u64; 2]> {
    Some([system.word_of(text, 0)?, system.word_of(text, 1)?])
}

fn octal(text: &[u8], kind: Kind, system: &System) -> Option<[u64; 2]> {
    let (minus, digits) = match text.trim_ascii_start() {
        // The word for minus zero has just the bits that a minus sign inverts.
        [b'-', digits @ ..] => {
            ((system.read_number)(b"-0", Field::new(b'I', 2, 0), Kind::Integer)?[0], digits)
        }
        [b'+', digits @ ..] | digits => (0, digits),
    };
    let bits = digits.iter().try_fold(0, |bits: u128, &character| match character {
        b' ' => Some(bits << 3),
        b'0'..=b'7' => Some(bits << 3 | u128::from(character - b'0')),
        _ => None,
    })?;
    let word = |shift: usize| (bits >> shift) as u64 & ((1 << (3 * OCTAL_DIGITS)) - 1) ^ minus;
    Some(if kind.words() == 2 { [word(3 * OCTAL_DIGITS), word(0)] } else { [word(0), 0] })
}
