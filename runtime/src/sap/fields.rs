//! The fields of the Bell system's formats.
//!
//! The training manual shows N, F and H. The layouts, and E, O and A, are assumed after FORTRAN.
//! Printed digits are those of the word's exact value, and input is converted as DEC is.

use crate::format::{Field, Syntax};
use crate::machine::ibm704::decimal::Decimal;
use crate::machine::ibm704::{Word, bcd};

pub(super) const SYNTAX: Syntax = Syntax { fields: b"NFEOA", modifiers: b"", is_fortran: false };

/// The n of the format `(nH)`, which prints the block itself, n characters to a line.
pub(super) fn characters_only(format: &str) -> Option<usize> {
    let format = format.replace(' ', "");
    format.strip_prefix('(')?.strip_suffix("H)")?.parse().ok().filter(|&width| width > 0)
}

/// The text of a field, without the blanks before it.
pub(super) fn write(word: Word, field: Field) -> String {
    let sign = if word.is_negative() { "-" } else { "" };
    let Field { decimals, scale, .. } = field;
    match field.letter {
        b'N' => format!("{sign}{}", word.magnitude()),
        b'O' => word.to_string()[12 - field.width.min(12)..].into(),
        b'A' => bcd::unpack(word).iter().take(field.width).collect(),
        b'F' => {
            let point = if decimals == 0 { "." } else { "" };
            let scaled: f64 = format!("{}e{scale}", magnitude(word)).parse().unwrap_or_default();
            format!("{sign}{scaled:.decimals$}{point}")
        }
        _ => format!("{sign}{}", with_exponent(magnitude(word), decimals, scale)),
    }
}

/// `scale` digits stand before the point.
fn with_exponent(value: f64, decimals: usize, scale: i64) -> String {
    let significant = (decimals as i64 + scale).max(1) as usize;
    let text = format!("{value:.*e}", significant - 1).replace('.', "");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let exponent = if value == 0. { 0 } else { exponent.parse().unwrap_or(0) + 1 - scale };
    let digits = format!("{digits:0>0$}", decimals + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    format!("{whole}.{fraction}E{}{:02}", if exponent < 0 { '-' } else { ' ' }, exponent.abs())
}

/// A floating word's magnitude, which the host holds exactly.
pub(super) fn magnitude(word: Word) -> f64 {
    word.fraction() as f64 * power_of_two(word.characteristic() - 155)
}

pub(super) fn power_of_two(power: i64) -> f64 {
    f64::from_bits(((1023 + power) as u64) << 52)
}

/// The word in `text`, or `None` if it does not suit the field. Blanks in a number do not count.
pub(super) fn read(text: &str, field: Field) -> Option<Word> {
    let number = text.replace(' ', "");
    match field.letter {
        b'A' => bcd::word_of(text, 0),
        b'O' if number.is_empty() => Some(Word::new(0)),
        b'O' => {
            let (sign, digits) =
                number.strip_prefix('-').map_or((0, &*number), |rest| (Word::SIGN, rest));
            let bits = u64::from_str_radix(digits, 8).ok().filter(|&bits| bits <= Word::BITS)?;
            Some(Word::new(sign | bits))
        }
        b'N' => Decimal::parse(&number).filter(|_| !number.contains('.'))?.integer(),
        _ => floating(&number, field),
    }
}

fn floating(text: &str, field: Field) -> Option<Word> {
    let mark = text.char_indices().find(|&(at, it)| it == 'E' || (at > 0 && "+-".contains(it)));
    let (digits, exponent) = text.split_at(mark.map_or(text.len(), |(at, _)| at));
    let mut number = Decimal::parse(digits)?;
    number.exponent += match exponent {
        "" => -field.scale,
        _ => exponent.strip_prefix('E').unwrap_or(exponent).parse::<i16>().ok()?.into(),
    };
    number.exponent -= if digits.contains('.') { 0 } else { field.decimals as i64 };
    number.floating()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn through(text: &str, letter: u8, decimals: usize) -> Option<String> {
        let field = Field::new(letter, 12, decimals);
        read(text, field).map(|word| write(word, field))
    }

    #[test]
    fn a_number_is_printed_as_it_was_read() {
        for (text, letter, decimals, printed) in [
            ("  -12 ", b'N', 0, "-12"),
            ("", b'N', 0, "0"),
            ("1250", b'F', 3, "1.250"),
            ("-2.5E1", b'F', 0, "-25."),
            ("+.10000000E+01", b'E', 4, "0.1000E 01"),
            ("9.99996-3", b'E', 4, "0.1000E-01"),
            ("0", b'E', 2, "0.00E 00"),
            ("-17", b'O', 0, "400000000017"),
        ] {
            assert_eq!(through(text, letter, decimals).as_deref(), Some(printed));
        }
    }

    #[test]
    fn what_is_no_number_is_refused() {
        for (text, letter) in
            [("1.", b'N'), ("34359738368", b'N'), ("1E39", b'E'), ("1..", b'F'), ("8", b'O')]
        {
            assert_eq!(through(text, letter, 0), None, "{text}");
        }
    }
}
