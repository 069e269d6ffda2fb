//! One value on a card of READ DATA. The conversion of numbers was measured on MIT's system.

use crate::machine::ibm7090::{Real, Word};
use crate::mad::constant::{Digits, rounded};
use crate::mad::io::mode::Kind;
use crate::mad::io::read_field::scale_input;

const NOT_A_VALUE: &str = "that is not a value";
const OUT_OF_RANGE: &str = "that is outside the machine's range";
/// From here on a floating word cannot be made an integer.
const FIXING_LIMIT: f64 = (1 << 27) as f64;

#[derive(Debug, Clone, Copy)]
pub(super) enum Datum {
    /// It is converted to the variable's mode.
    Number(Number),
    /// Octal digits or characters, which are stored as they are.
    Word(Word),
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Number {
    negative: bool,
    digits: Digits,
    /// It has a point or an exponent.
    is_floating: bool,
    /// The exponent, less the digits after the point.
    power: i64,
}

impl Datum {
    /// Parses the constant `text`, which has no blanks (2.1).
    pub(super) fn parse(text: &str) -> Result<Datum, &'static str> {
        if let Some((constant, "0" | "1" | "2" | "3" | "4")) = text.split_once('M') {
            return Datum::parse(constant)?.word(Kind::Unknown).map(Datum::Word);
        }
        if let Some((digits, scale)) = text.split_once('K') {
            return octal(digits, scale).map(Datum::Word);
        }
        let text = if matches!(text, "0B" | "1B") { &text[..1] } else { text };
        Number::parse(text).map(Datum::Number).ok_or(NOT_A_VALUE)
    }

    /// The word for a variable of the given kind.
    pub(super) fn word(self, kind: Kind) -> Result<Word, &'static str> {
        let number = match self {
            Datum::Word(word) => return Ok(word),
            Datum::Number(number) => number,
        };
        let magnitude = match kind {
            Kind::Floating => number.floating(),
            Kind::Unknown if number.is_floating => number.floating(),
            _ => number.integer(),
        };
        match magnitude.ok_or(OUT_OF_RANGE)? {
            2.. if kind == Kind::Boolean => Err("a Boolean value is 0B or 1B"),
            magnitude => Ok(Word::signed(number.negative, magnitude)),
        }
    }
}

impl Number {
    fn parse(text: &str) -> Option<Number> {
        let (mantissa, exponent) = text.split_once('E').unwrap_or((text, "0"));
        let mut number = Number { is_floating: text.contains(['E', '.']), ..Number::default() };
        let mut after_point = false;
        for character in mantissa.bytes() {
            match character {
                b'0'..=b'9' => {
                    number.digits.push(character - b'0');
                    number.power -= i64::from(after_point);
                }
                b'.' if !after_point => after_point = true,
                b'-' => number.negative = true,
                b'+' => {}
                _ => return None,
            }
        }
        let size: u32 = exponent.replace(['+', '-'], "").parse().ok()?;
        number.power += if exponent.contains('-') { -i64::from(size) } else { size.into() };
        mantissa.contains(|character: char| character.is_ascii_digit()).then_some(number)
    }

    fn scaled(self) -> Option<Real> {
        scale_input(rounded(self.digits.value.into()), self.power + self.digits.dropped)
    }

    fn floating(self) -> Option<u64> {
        self.scaled().map(|real| real.to_word().magnitude())
    }

    fn integer(self) -> Option<u64> {
        if !self.is_floating {
            return (self.digits.dropped == 0).then_some(self.digits.value);
        }
        Some(self.scaled()?.to_f64())
            .filter(|&value| value < FIXING_LIMIT)
            .map(|value| value as u64)
    }
}

/// Octal `digits`, moved left by `scale` more.
fn octal(digits: &str, scale: &str) -> Result<Word, &'static str> {
    let sign = if digits.starts_with('-') { Word::SIGN } else { 0 };
    let digits = digits.strip_prefix('-').unwrap_or(digits);
    let value = u64::from_str_radix(digits, 8).map_err(|_| NOT_A_VALUE)?;
    let scale: u32 = if scale.is_empty() { 0 } else { scale.parse().map_err(|_| NOT_A_VALUE)? };
    let bits = 8u64.checked_pow(scale).and_then(|factor| value.checked_mul(factor));
    bits.filter(|&bits| bits <= Word::BITS).map(|bits| Word::new(bits | sign)).ok_or(OUT_OF_RANGE)
}
