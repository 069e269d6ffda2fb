//! The words of DEC, OCT and BCD cards.

use relict_runtime::machine::ibm704::decimal::Decimal;
use relict_runtime::machine::ibm704::{Word, bcd};

use super::Card;
use crate::diagnostic::Findings;

const SIGN: u64 = 1 << 35;
const MOST_TEXT_WORDS: u32 = 10;

pub fn decimal_words(card: &Card, findings: &mut Findings) -> Vec<u64> {
    let word = |(text, span): (String, _)| match decimal(&text) {
        Ok(word) => word.bits(),
        Err(complaint) => {
            findings.error(span, format!("{text} {complaint}"));
            0
        }
    };
    card.subfields().into_iter().map(word).collect()
}

/// B makes a number fixed-point. Otherwise a point or E makes it floating.
fn decimal(text: &str) -> Result<Word, &'static str> {
    const MALFORMED: &str = "is not a decimal number";
    let digits = text.split(['B', 'E']).next().unwrap_or(text);
    let mut number = Decimal::parse(digits).ok_or(MALFORMED)?;
    let part = |letter: char| match text.split(letter).collect::<Vec<_>>()[..] {
        [_] => Ok(None),
        [_, after] => match after.split(['B', 'E']).next().unwrap_or(after) {
            "" => Ok(Some(0)),
            count => count.parse::<i16>().map(|count| Some(i64::from(count))).or(Err(MALFORMED)),
        },
        _ => Err(MALFORMED),
    };
    let exponent = part('E')?;
    number.exponent += exponent.unwrap_or(0);
    match part('B')? {
        Some(point) => number.fixed(point).ok_or("does not fit a word with that binary point"),
        None if exponent.is_some() || digits.contains('.') => {
            number.floating().ok_or("is outside the range of a floating word")
        }
        None => number.integer().ok_or("is more than a word holds, which is 34359738367"),
    }
}

pub fn octal_words(card: &Card, findings: &mut Findings) -> Vec<u64> {
    let word = |(text, span): (String, _)| {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(&text);
        // Any bit that passes through the sign's place stays there.
        let shift = |word: u64, digit: char| {
            Some(word & SIGN | (word << 3 | u64::from(digit.to_digit(8)?)) & (2 * SIGN - 1))
        };
        let sign = if text.starts_with('-') { SIGN } else { 0 };
        if digits.trim_start_matches('0').len() > 12 {
            findings.warning(span, format!("{text} has more than the 12 digits of a word"));
        }
        digits.chars().try_fold(sign, shift).unwrap_or_else(|| {
            findings.error(span, format!("{text} is not an octal number"));
            0
        })
    };
    card.subfields().into_iter().map(word).collect()
}

/// Column 12 counts the words. Anything there but a digit stands for ten.
pub fn text_words(card: &Card, findings: &mut Findings) -> Vec<u64> {
    let rest = card.rest();
    let mut characters = rest.chars().chain(std::iter::repeat(' ')).enumerate();
    let count = characters.next().and_then(|count| count.1.to_digit(10)).unwrap_or(MOST_TEXT_WORDS);
    let mut code = || {
        let (offset, character) = characters.next().unwrap_or_default();
        bcd::encode(character).unwrap_or_else(|| {
            findings.lacking(card.character_span(offset), "IBM 704", character);
            bcd::BLANK
        })
    };
    (0..count).map(|_| bcd::join(std::array::from_fn(|_| code())).bits()).collect()
}
