//! From the characters of a field to a word.
//!
//! The rules are those measured on MIT's library, but where the Illinois manual differs.

use super::Dialect;
use super::card::word_of;
use crate::format::Field;
use crate::machine::ibm7090::{Real, Word, bcd};
use crate::mad::constant::{GREATEST_POWER, Product, rounded, scale_with, truncated};

/// Later digits only count as places.
const KEPT_DIGITS: u32 = 20;

/// What is wrong with a field.
#[derive(Debug, Clone, Copy)]
pub(super) enum Flaw {
    /// The character at this place in the field.
    Illegal(usize),
    OutOfRange,
}

impl Flaw {
    /// What `field`, which begins in column `first`, should have held.
    pub(super) fn expected(self, field: Field, first: usize) -> String {
        let kind = match field.letter {
            b'I' => "an integer",
            b'K' | b'O' => "an octal number",
            _ => "a number",
        };
        match self {
            Flaw::Illegal(place) => format!("{kind}; column {} is illegal", first + place),
            Flaw::OutOfRange => format!("{kind} within the machine's range"),
        }
    }
}

/// The word in `text`, which may lack the field's trailing blanks.
pub(super) fn read(text: &[u8], field: Field, dialect: Dialect) -> Result<Word, Flaw> {
    match field.letter {
        b'C' | b'A' => Ok(characters(text, field)),
        b'K' | b'O' => octal(text, dialect),
        b'I' => integer(text, dialect),
        _ => Number::scan(text)?.floating(field),
    }
}

fn characters(text: &[u8], field: Field) -> Word {
    let mut word = [if field.modifiers.has(b'Z') { b'0' } else { b' ' }; bcd::PER_WORD];
    let count = field.width.min(bcd::PER_WORD);
    let (place, column) = if field.modifiers.has(b'R') {
        (bcd::PER_WORD - count, field.width - count)
    } else {
        (0, 0)
    };
    for offset in 0..count {
        word[place + offset] = text.get(column + offset).copied().unwrap_or(b' ');
    }
    word_of(&word)
}

fn octal(text: &[u8], dialect: Dialect) -> Result<Word, Flaw> {
    let (mut bits, mut sign) = (0, 0);
    for (place, character) in text.iter().enumerate() {
        match character {
            b'0'..=b'7' => bits = bits << 3 | u64::from(character - b'0'),
            b' ' | b'+' => {}
            // 5.2.8.2
            b'-' if dialect == Dialect::Illinois && bits == 0 => sign = Word::SIGN,
            _ => return Err(Flaw::Illegal(place)),
        }
    }
    Ok(Word::new(bits | sign))
}

fn integer(text: &[u8], dialect: Dialect) -> Result<Word, Flaw> {
    let number = Number::scan(text)?;
    let point = text.iter().position(|&character| character == b'.');
    // MIT's library accepts an exponent, and ignores it.
    let exponent = number.exponent_place.filter(|_| dialect == Dialect::Illinois);
    if let Some(place) = point.or(exponent) {
        return Err(Flaw::Illegal(place));
    }
    if number.digits > Word::MAGNITUDE.into() {
        return Err(Flaw::OutOfRange);
    }
    Ok(number.with_sign(number.digits as u64))
}

/// The parts of an I, F or E field.
#[derive(Default)]
struct Number {
    negative: bool,
    has_digit: bool,
    digits: u128,
    dropped: i64,
    /// How many digits follow the point, if there is one.
    decimals: Option<i64>,
    exponent_place: Option<usize>,
    exponent: i64,
    negative_exponent: bool,
}

impl Number {
    fn scan(text: &[u8]) -> Result<Number, Flaw> {
        let mut number = Number::default();
        for (place, &character) in text.iter().enumerate() {
            match character {
                b' ' => {}
                b'0'..=b'9' => number.digit(character - b'0'),
                b'+' | b'-' if number.digits == 0 => number.negative ^= character == b'-',
                b'+' | b'-' => {
                    number.exponent_place.get_or_insert(place);
                    number.negative_exponent ^= character == b'-';
                }
                b'E' if number.exponent_place.is_none() => number.exponent_place = Some(place),
                b'.' if number.decimals.is_none() => number.decimals = Some(0),
                _ => return Err(Flaw::Illegal(place)),
            }
        }
        Ok(number)
    }

    fn digit(&mut self, digit: u8) {
        if self.exponent_place.is_some() {
            self.exponent = (self.exponent * 10 + i64::from(digit)).min(i32::MAX.into());
            return;
        }
        self.has_digit = true;
        self.decimals = self.decimals.map(|count| count + 1);
        if self.digits < 10u128.pow(KEPT_DIGITS - 1) {
            self.digits = self.digits * 10 + u128::from(digit);
        } else {
            self.dropped += 1;
        }
    }

    /// A field without a digit is minus zero.
    fn with_sign(&self, magnitude: u64) -> Word {
        Word::signed(self.negative || !self.has_digit, magnitude)
    }

    fn floating(&self, field: Field) -> Result<Word, Flaw> {
        if self.digits == 0 {
            return Ok(self.with_sign(0));
        }
        let fits = self.digits <= Word::MAGNITUDE.into();
        let value = if fits { truncated(self.digits) } else { rounded(self.digits) };
        let places = self.dropped - self.decimals.unwrap_or(field.decimals as i64);
        let exponent = if self.negative_exponent { -self.exponent } else { self.exponent };
        let power = places + if self.exponent_place.is_some() { exponent } else { -field.scale };
        let in_two_steps = power.abs() > GREATEST_POWER
            && (-GREATEST_POWER..0).contains(&exponent)
            && (-15..0).contains(&places);
        let value = match in_two_steps {
            true => scale_input(value, places).and_then(|value| scale_input(value, exponent)),
            false => scale_input(value, power),
        };
        Ok(self.with_sign(value.ok_or(Flaw::OutOfRange)?.to_word().magnitude()))
    }
}

/// `value` × 10^`power` as the input routines form it, or `None` if that is out of range.
pub(super) fn scale_input(value: Real, power: i64) -> Option<Real> {
    (power.abs() <= GREATEST_POWER).then(|| scale_with(value, power, Product::Rounded).ok())?
}
