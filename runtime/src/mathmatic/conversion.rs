//! The Data Conversion routine: plain numbers to sets of values (manual, chapter IV, part I).

use std::collections::VecDeque;
use std::sync::Arc;

use crate::device::Card;
use crate::flow::{Result, Stop};
use crate::machine::univac2::Real;
use crate::text::Numbering;

pub(super) const SENTINEL: &str = "ZZZZZZZZZZZZ";

/// A card's place, and a column on it.
type Place = (Arc<str>, usize);

/// Converts a text, one set at a time.
#[derive(Debug, Default)]
pub(super) struct Conversion {
    /// What is left of the card last read, each word with its place.
    words: VecDeque<(String, Place)>,
    numbering: Numbering,
}

impl Conversion {
    /// The values before the next sentinel or the end of the text. `None` if nothing is left.
    pub fn next_set(
        &mut self,
        mut next_card: impl FnMut() -> Result<Option<Card>>,
    ) -> Result<Option<Vec<Real>>> {
        let mut set = Vec::new();
        while let Some((word, (card, first))) = self.next_word(&mut next_card)? {
            if word == SENTINEL {
                return Ok(Some(set));
            }
            let value = match word.strip_prefix('*') {
                // The second word of the two-word power of ten form.
                Some(power) => set.pop().zip(power_of_ten(power)).and_then(product),
                None => number(&word),
            };
            let unreadable = || {
                let last = first + word.chars().count() - 1;
                format!("{card} has `{word}` in columns {first}-{last}, which is not a number")
            };
            set.push(value.ok_or_else(|| Stop::numbered(1, unreadable()))?);
        }
        Ok((!set.is_empty()).then_some(set))
    }

    fn next_word(
        &mut self,
        next_card: &mut impl FnMut() -> Result<Option<Card>>,
    ) -> Result<Option<(String, Place)>> {
        while self.words.is_empty() {
            let Some(card) = next_card()? else { break };
            let (text, place) = (String::from_iter(card.columns()), Arc::from(card.to_string()));
            let text = self.numbering.strip(&text);
            let text = text.map_err(|doubt| Stop::numbered(1, format!("{card} {doubt}")))?;
            let mut column = 1;
            for word in text.split(|c: char| c.is_whitespace() || matches!(c, 'Δ' | '∆')) {
                let placed = || (word.into(), (Arc::clone(&place), column));
                self.words.extend((!word.is_empty()).then(placed));
                column += word.chars().count() + 1;
            }
        }
        Ok(self.words.pop_front())
    }
}

/// A number in integer, decimal or power of ten form: `8`, `-.004`, `+2.5*10^-3`, `10⁶`.
pub fn number(text: &str) -> Option<Real> {
    let (negative, size) = match text.strip_prefix('-') {
        Some(size) => (true, size),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    };
    let size = match size.split_once('*') {
        Some((digits, power)) => decimal(digits).zip(power_of_ten(power)).and_then(product),
        None => decimal(size).or_else(|| power_of_ten(size)),
    };
    size.map(|size| if negative { -size } else { size })
}

/// The character that a superscript stands for.
pub fn superscript(raised: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
        .chars()
        .zip("0123456789-+".chars())
        .find(|pair| pair.0 == raised)
        .map(|pair| pair.1)
}

/// The shortest spelling of a value that [`number`] reads, with `power` before any exponent.
pub fn spelling(value: Real, power: &str) -> Option<String> {
    let number = value.number().ok()?;
    let sign = if number.digits < 0 { "-" } else { "" };
    let digits = number.digits.abs().to_string();
    let digits = digits.trim_end_matches('0');
    let pointed = |whole: &str, fraction: &str| match fraction {
        "" => format!("{sign}{whole}"),
        _ => format!("{sign}{whole}.{fraction}"),
    };
    Some(match number.exponent {
        zeros @ -3..=0 => pointed("0", &format!("{}{digits}", "0".repeat(-zeros as usize))),
        places @ 1..=11 => {
            let padded = format!("{digits:0<width$}", width = places as usize);
            pointed(&padded[..places as usize], &padded[places as usize..])
        }
        exponent => format!("{}{power}{}", pointed(&digits[..1], &digits[1..]), exponent - 1),
    })
}

fn decimal(text: &str) -> Option<Real> {
    text.chars().all(|c| c.is_ascii_digit() || c == '.').then(|| Real::parse(text)).flatten()
}

fn power_of_ten(text: &str) -> Option<Real> {
    let exponent = text.strip_prefix("10")?;
    let exponent: String = match exponent.strip_prefix('^') {
        Some(plain) => plain.into(),
        None => exponent.chars().map(superscript).collect::<Option<_>>()?,
    };
    Real::parse(&format!("1E{exponent}"))
}

fn product((digits, power): (Real, Real)) -> Option<Real> {
    (digits * power).0.ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_is_read_and_spelt_back() {
        for (text, spelt) in [
            ("0", "0"),
            ("+72.50", "72.5"),
            ("-.004", "-0.004"),
            ("1200", "1200"),
            ("10", "10"),
            ("-91.5*10^-7", "-9.15*10^-6"),
            ("10⁻¹²", "1*10^-12"),
            ("3*10²⁰⁰⁰", "3*10^2000"),
        ] {
            assert_eq!(spelling(number(text).unwrap(), "*10^").unwrap(), spelt);
            assert_eq!(number(spelt), number(text));
        }
        for text in ["", "-", "--1", "1,5", "1E3", "2^3", "2*10", "2*10^", "2*10^1.5", "ZZZ"] {
            assert_eq!(number(text), None, "{text}");
        }
    }
}
