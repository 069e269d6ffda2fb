//! From a word to the characters of a field.
//!
//! The digits are those measured on MIT's library, in both dialects. The Illinois layout is the
//! manual's (5.2.5 to 5.2.9).

use super::Dialect;
use super::card::characters_of;
use crate::flow::{Result, Stop};
use crate::format::Field;
use crate::machine::ibm7090::{Real, Word};
use crate::mad::constant::{OutOfRange, scale, truncated};

/// log 2 in units of 2^-35.
const LOG_2: u64 = 0o115040465025;
const ONE: u64 = 0o201400000000;
/// Decimals after this many significant ones print as zeros.
const SIGNIFICANT: usize = 9;

/// What decides the look of a number, besides its field.
#[derive(Debug, Clone, Copy)]
pub(super) struct Style {
    pub(super) dialect: Dialect,
    /// IOHSIZ.(1) is in force.
    pub(super) cuts_wide_numbers: bool,
}

/// Fills `columns`, which are as many as the field's width.
pub(super) fn write(word: Word, field: Field, style: Style, columns: &mut [u8]) -> Result {
    columns.fill(b' ');
    if columns.is_empty() || (field.modifiers.has(b'W') && word.magnitude() == 0) {
        return Ok(());
    }
    let mut text = match field.letter {
        b'C' | b'A' => {
            characters(word, field, columns);
            return Ok(());
        }
        b'K' | b'O' => word.to_string().into_bytes(),
        b'I' => signed(
            word.is_negative() && word.magnitude() != 0,
            whole(word.magnitude().into(), field),
        ),
        _ => floating(word, field, style.dialect)?,
    };
    if field.modifiers.has(b'M') {
        text.insert(0, b'$');
    }
    let may_cut = style.cuts_wide_numbers || style.dialect == Dialect::Illinois;
    if text.len() > columns.len() && !may_cut && !matches!(field.letter, b'K' | b'O') {
        let number = String::from_utf8_lossy(&text);
        return Err(Stop::fault(format!(
            "the number {} is too wide for the field {field}",
            number.trim()
        )));
    }
    justify(&text[text.len().saturating_sub(columns.len())..], field, columns);
    Ok(())
}

fn characters(word: Word, field: Field, columns: &mut [u8]) {
    // Records went to the printer on BCD tape, where the code 12 is the digit 0.
    let characters = characters_of(word).map(|it| if it == b'^' { b'0' } else { it });
    let pairs = columns.iter_mut();
    if field.modifiers.has(b'R') {
        pairs.rev().zip(characters.iter().rev()).for_each(|(column, &it)| *column = it);
    } else {
        pairs.zip(characters).for_each(|(column, it)| *column = it);
    }
}

fn justify(text: &[u8], field: Field, columns: &mut [u8]) {
    let start = if field.modifiers.has(b'L') { 0 } else { columns.len() - text.len() };
    columns[start..][..text.len()].copy_from_slice(text);
    if field.modifiers.has(b'Z') {
        let signs = text.iter().take_while(|character| b"$-".contains(character)).count();
        columns[..start + signs].fill(b'0');
        columns[..signs].copy_from_slice(&text[..signs]);
    }
}

fn signed(negative: bool, mut text: Vec<u8>) -> Vec<u8> {
    if negative {
        text.insert(0, b'-');
    }
    text
}

fn whole(number: u128, field: Field) -> Vec<u8> {
    let mut digits = number.to_string().into_bytes();
    if field.modifiers.has(b'V') {
        for place in (1..digits.len()).rev().skip(2).step_by(3) {
            digits.insert(place, b',');
        }
    }
    digits
}

/// The text of an F or E field.
fn floating(word: Word, field: Field, dialect: Dialect) -> Result<Vec<u8>> {
    let exponent = match field.letter {
        b'E' if word.magnitude() == 0 => 0,
        b'E' => decimal_exponent(word) - field.scale,
        _ => -field.scale,
    };
    let scaled = match scale(Real::from_word(word), -exponent) {
        Ok(scaled) => scaled.to_word(),
        Err(OutOfRange::Underflow) => Word::new(0),
        Err(OutOfRange::Overflow) => {
            let scale = field.scale;
            return Err(Stop::fault(format!("floating overflow in scaling for {scale}P{field}")));
        }
    };
    let mut text = match (dialect, field.letter, scaled.magnitude(), field.decimals) {
        (Dialect::Ctss, b'F', 0, 0) => b"00".to_vec(),
        (Dialect::Ctss, b'F', 0, decimals) => format!("0.{:decimals$}", "").into_bytes(),
        _ => fixed_point(scaled, field, dialect),
    };
    if field.letter == b'E' {
        let sign = if exponent < 0 { '-' } else { ' ' };
        text.extend(format!("E{sign}{:02}", exponent.abs()).bytes());
    }
    Ok(signed(scaled.is_negative(), text))
}

/// The power of ten that brings `word` between 0.1 and 1, as the library estimates it.
fn decimal_exponent(word: Word) -> i64 {
    let power_of_ten = |power: i64| truncated(10u128.pow(power as u32));
    let binary = word.characteristic() - 128;
    let estimate = ((binary.unsigned_abs() * LOG_2) >> 35) as i64;
    if binary >= 0 {
        return estimate + i64::from(word.magnitude() >= power_of_ten(estimate).to_word().bits());
    }
    let is_less = word.characteristic() <= 1
        || Real::from_word(word).times(power_of_ten(estimate + 1)).to_word().magnitude() < ONE;
    -estimate - i64::from(is_less)
}

fn fixed_point(word: Word, field: Field, dialect: Dialect) -> Vec<u8> {
    let (mut number, mut decimals) = exact_digits(word, field.decimals + 1);
    let next = decimals.pop();
    let first = decimals.iter().position(|&digit| digit != b'0').unwrap_or(decimals.len());
    if decimals.len() - first > SIGNIFICANT {
        decimals[first + SIGNIFICANT..].fill(b'0');
    } else if next >= Some(b'5') && add_one(&mut decimals) {
        number += 1;
        if number == 1 << 26 && dialect == Dialect::Ctss {
            // Measured: the library's carry goes astray.
            number = 1 << 27;
        }
    }
    if decimals.is_empty() {
        return whole(number, field);
    }
    let mut text =
        if number == 0 && dialect == Dialect::Ctss { Vec::new() } else { whole(number, field) };
    text.push(b'.');
    text.extend(decimals);
    text
}

/// The whole part of a floating word's magnitude, and its first `count` decimals.
fn exact_digits(word: Word, count: usize) -> (u128, Vec<u8>) {
    let shift = word.characteristic() - 155;
    // What is left to convert is always rest / 2^places, and rest never needs 120 bits.
    let mut rest = u128::from(word.fraction()) << shift.max(0);
    let mut places = (-shift).max(0) as u32;
    let number = take_whole(&mut rest, places);
    let decimal = |_| {
        (rest, places) = (rest * 5, places.saturating_sub(1));
        b'0' + take_whole(&mut rest, places) as u8
    };
    (number, (0..count).map(decimal).collect())
}

fn take_whole(rest: &mut u128, places: u32) -> u128 {
    let whole = rest.unbounded_shr(places);
    *rest -= whole.unbounded_shl(places);
    whole
}

/// Adds one in the last place, and says whether a carry is left.
fn add_one(digits: &mut [u8]) -> bool {
    let nines = digits.iter().rev().take_while(|&&digit| digit == b'9').count();
    let (rest, nines) = digits.split_at_mut(digits.len() - nines);
    nines.fill(b'0');
    rest.last_mut().map(|digit| *digit += 1).is_none()
}
