//! Decimal conversion, with the original's errors in the last place.

use crate::format::Field;
use crate::fortran::numeral::Numeral;
use crate::fortran::system::{Datum, Kind};
use crate::machine::ibm704::{Int, Real, Word};

/// No number that is in range needs a greater power of ten.
const GREATEST_POWER: u64 = 54;

/// A magnitude of 27 bits on its way through a conversion: `fraction` × 2^`scale`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Scaled {
    scale: i64,
    fraction: u64,
}

impl Scaled {
    /// `number` × 2^`scale`, chopped. It must not be zero.
    const fn new(number: u128, scale: i64) -> Scaled {
        let zeros = number.leading_zeros();
        Scaled { fraction: (number << zeros >> 101) as u64, scale: scale + 101 - zeros as i64 }
    }

    /// The library's table of powers of ten, some of which are one unit off.
    const fn power_of_ten(power: u64) -> Scaled {
        let chopped = Scaled::new(5u128.pow(power as u32), power as i64);
        let fraction = match power {
            12 | 14..=16 | 21..=24 | 26 => chopped.fraction + 1,
            18 => chopped.fraction - 1,
            _ => chopped.fraction,
        };
        Scaled { fraction, ..chopped }
    }

    /// One multiplication or division by 10^`power`.
    const fn times_ten_to(self, power: i64) -> Scaled {
        let size = power.unsigned_abs();
        let factor =
            Scaled::power_of_ten(if size < GREATEST_POWER { size } else { GREATEST_POWER });
        let (own, other) = (self.fraction as u128, factor.fraction as u128);
        if power < 0 {
            Scaled::new((own << 64) / other, self.scale - 64 - factor.scale)
        } else {
            Scaled::new(own * other, self.scale + factor.scale)
        }
    }

    const fn characteristic(self) -> i64 {
        self.scale + 155
    }
}

/// The word that the compiler makes of a constant, or `None` if it is none or is too large.
pub const fn constant(text: &str) -> Option<Real> {
    match Numeral::scan(text.as_bytes(), Word::MAGNITUDE as u128) {
        Some(numeral) => floating(numeral.negative, numeral.digits, numeral.power(0, 0)),
        None => None,
    }
}

/// The digits are rounded to 27 bits before they are scaled.
const fn floating(negative: bool, digits: u128, power: i64) -> Option<Real> {
    if digits == 0 {
        return Some(Real::signed(negative, 0));
    }
    let half = (1u128 << 100).unbounded_shr(digits.leading_zeros());
    let scaled = Scaled::new(digits + half, 0).times_ten_to(power);
    match scaled.characteristic() {
        ..0 => Some(Real::signed(negative, 0)),
        within @ 0..256 => Some(Real::signed(negative, (within as u64) << 27 | scaled.fraction)),
        _ => None,
    }
}

/// A blank field is minus zero, and so is `.0`.
pub(super) fn read(text: &[u8], field: Field, _: Kind) -> Option<[u64; 2]> {
    let numeral = Numeral::scan(text, Word::MAGNITUDE.into())?;
    let negative = numeral.negative || (!numeral.is_led && numeral.digits == 0);
    let word = match field.letter {
        b'I' => {
            Word::from(numeral.is_whole().then(|| Int::signed(negative, numeral.digits as u64))?)
        }
        letter => {
            let scale = if letter == b'F' { field.scale } else { 0 };
            floating(negative, numeral.digits, numeral.power(field.decimals % 10, scale))?.into()
        }
    };
    Some([word.bits(), 0])
}

/// A field that is too narrow loses its left end.
pub(super) fn write(datum: Datum, field: Field) -> String {
    let (word, decimals) = (Word::new(datum.words[0]), field.decimals % 10);
    let sign = if word.is_negative() { "-" } else { "" };
    if field.letter == b'I' {
        return format!("{sign}{}", Int::from(word).count());
    }
    if word.fraction() == 0 {
        let blanks = decimals + if field.letter == b'E' { "E 00".len() } else { 0 };
        return format!("{sign}0.{:blanks$}", "");
    }
    let number = Scaled::new(word.fraction().into(), word.characteristic() - 155);
    if field.letter == b'F' {
        return format!("{sign}{}", fixed(number.times_ten_to(field.scale), decimals));
    }
    let exponent = exponent(number, field.scale);
    let is_minus = exponent < 0 || (exponent == 0 && number.characteristic() < 128);
    let digits = fixed(number.times_ten_to(-exponent), decimals);
    format!("{sign}{digits}E{}{:02}", if is_minus { '-' } else { ' ' }, exponent.abs())
}

fn exponent(number: Scaled, scale: i64) -> i64 {
    let octaves = number.characteristic() - 128;
    let guess = octaves.abs() * 301_029_957 / 1_000_000_000;
    let power = |power| Scaled::new(1, 0).times_ten_to(power);
    let exponent = if octaves >= 0 {
        guess + i64::from(number >= power(guess))
    } else {
        -guess - i64::from(number.times_ten_to(guess + scale + 1) < power(scale))
    };
    exponent - scale
}

/// The number is chopped to 27 binary places, and a half that is chopped to 35 is added.
///
/// From 2^27 on the original printed rubbish, and this prints the number.
fn fixed(number: Scaled, decimals: usize) -> String {
    const PLACES: u32 = 35;
    if number.scale > 0 {
        let whole = libm::scalbn(number.fraction as f64, number.scale as i32);
        return format!("{whole:.0}.{:0<decimals$}", "");
    }
    let chopped = (u128::from(number.fraction) << 27).unbounded_shr(-number.scale as u32) << 8;
    let unit = 10u128.pow(decimals as u32);
    let digits = ((chopped + (1 << (PLACES - 1)) / unit) * unit) >> PLACES;
    let text = format!("{digits:00$}", decimals + 1);
    let (whole, fraction) = text.split_at(text.len() - decimals);
    format!("{whole}.{fraction}")
}
