//! Decimal conversion. Input gives the nearest number, and output rounds the exact value.
//!
//! The printed forms are those of FORTRAN 66 (7.2.3.6). A field that is too narrow is asterisks.

use crate::format::Field;
use crate::fortran::numeral::Numeral;
use crate::fortran::system::{Datum, Item, Kind};
use crate::machine::univac1108::{Double, Float, Int, Real, Word};

/// The digits that are gathered: twice as many as a double holds.
const DIGITS: u128 = 10u128.pow(36);

/// A real constant, or `None` if it is none or is too large.
pub const fn real(text: &str) -> Option<Real> {
    match Numeral::scan(text.as_bytes(), DIGITS) {
        Some(numeral) => value(numeral, numeral.power(0, 0)).rounded(27).to_real(),
        None => None,
    }
}

/// A double-precision constant, or `None` if it is none or is too large.
pub const fn double(text: &str) -> Option<Double> {
    match Numeral::scan(text.as_bytes(), DIGITS) {
        Some(numeral) => value(numeral, numeral.power(0, 0)).rounded(60).to_double(),
        None => None,
    }
}

/// Trailing zeros, such as a field's blanks, are taken off so that they cost no accuracy.
const fn value(Numeral { negative, mut digits, .. }: Numeral, mut power: i64) -> Float {
    while digits != 0 && digits % 10 == 0 {
        (digits, power) = (digits / 10, power + 1);
    }
    Float::new(negative, digits, 0).scaled(power)
}

fn is_integer(field: Field, kind: Kind) -> bool {
    field.letter == b'I' || (field.letter == b'G' && kind == Kind::Integer)
}

pub(super) fn read(text: &[u8], field: Field, kind: Kind) -> Option<[u64; 2]> {
    let numeral = Numeral::scan(text, DIGITS)?;
    if is_integer(field, kind) {
        let fits = numeral.is_whole() && numeral.digits <= Word::MAGNITUDE.into();
        let word = Word::new(numeral.digits as u64).complemented_if(numeral.negative);
        return fits.then_some([word.bits(), 0]);
    }
    let value = value(numeral, numeral.power(field.decimals, field.scale));
    match kind {
        Kind::Double => value.rounded(60).to_double().map(Item::bits),
        _ => value.rounded(27).to_real().map(Item::bits),
    }
}

pub(super) fn write(datum: Datum, field: Field) -> String {
    let text = if is_integer(field, datum.kind) {
        Int::from_bits(datum.words).to_string()
    } else {
        let number = Decimal::of(match datum.kind {
            Kind::Double => Double::from_bits(datum.words).into(),
            _ => Real::from_bits(datum.words).into(),
        });
        match field.letter {
            b'F' => number.times_ten_to(field.scale).fixed(field.decimals),
            b'G' => number.general(field),
            _ => number.exponential(field),
        }
    };
    match text.split_once("0.") {
        _ if text.len() <= field.width => text,
        Some((sign @ ("" | "-"), rest)) if text.len() == field.width + 1 && !rest.is_empty() => {
            format!("{sign}.{rest}")
        }
        _ => "*".repeat(field.width),
    }
}

/// ±0.`digits` × 10^`point`. The first digit is not a zero, and zero has none.
#[derive(Clone)]
struct Decimal {
    negative: bool,
    digits: Vec<u8>,
    point: i64,
}

impl Decimal {
    fn of(float: Float) -> Decimal {
        if float.is_zero() {
            return Decimal { negative: false, digits: Vec::new(), point: 0 };
        }
        let zeros = float.fraction.trailing_zeros();
        let twos = i64::from(float.exponent) - 64 + i64::from(zeros);
        // The lowest digit comes first while they are multiplied. A half is five tenths.
        let (mut digits, mut left) = (Vec::new(), twos.unsigned_abs());
        multiply(&mut digits, 1, float.fraction >> zeros);
        while left > 0 {
            let step = left.min(24);
            multiply(&mut digits, if twos < 0 { 5u64 } else { 2 }.pow(step as u32), 0);
            left -= step;
        }
        digits.reverse();
        Decimal { negative: float.negative, point: digits.len() as i64 + twos.min(0), digits }
    }

    fn times_ten_to(self, power: i64) -> Decimal {
        Decimal { point: if self.digits.is_empty() { 0 } else { self.point + power }, ..self }
    }

    /// The number with only `count` significant digits. A half goes up.
    fn rounded(mut self, count: i64) -> Decimal {
        let Ok(count) = usize::try_from(count) else {
            return Decimal { digits: Vec::new(), point: 0, ..self };
        };
        let goes_up = self.digits.get(count).is_some_and(|&digit| digit >= 5);
        self.digits.truncate(count);
        if goes_up {
            while self.digits.pop_if(|digit| *digit == 9).is_some() {}
            match self.digits.last_mut() {
                Some(last) => *last += 1,
                None => (self.digits, self.point) = (vec![1], self.point + 1),
            }
        }
        self
    }

    fn fixed(self, decimals: usize) -> String {
        let count = self.point + decimals as i64;
        let Decimal { negative, digits, point } = self.rounded(count);
        let digit = |place: i64| {
            let digit = usize::try_from(place).ok().and_then(|place| digits.get(place));
            char::from(b'0' + digit.unwrap_or(&0))
        };
        let whole: String = ((point - 1).min(0)..point).map(digit).collect();
        let fraction: String = (point..point + decimals as i64).map(digit).collect();
        format!("{}{whole}.{fraction}", if negative { "-" } else { "" })
    }

    /// Under `nP`, n digits stand before the point.
    fn exponential(self, Field { letter, decimals, scale, .. }: Field) -> String {
        let significant = decimals as i64 + scale.min(1);
        let number = self.rounded(significant.max(1));
        let exponent = if number.digits.is_empty() { 0 } else { number.point - scale };
        let shown = if scale > 0 { (significant - scale).max(0) as usize } else { decimals };
        let digits = number.times_ten_to(-exponent).fixed(shown);
        let letter = if letter == b'D' { 'D' } else { 'E' };
        match exponent {
            0..=99 => format!("{digits}{letter} {exponent:02}"),
            -99..0 => format!("{digits}{letter}{exponent:03}"),
            _ => format!("{digits}{exponent:+}"),
        }
    }

    /// From 0.1 up to 10^d, d digits and four blanks.
    fn general(self, field: Field) -> String {
        let rounded = self.clone().rounded(field.decimals as i64);
        match usize::try_from(rounded.point).ok().and_then(|it| field.decimals.checked_sub(it)) {
            Some(decimals) => rounded.fixed(decimals) + "    ",
            None => self.exponential(field),
        }
    }
}

/// Multiplies digits, the lowest first, by `factor`, and adds `carry`.
fn multiply(digits: &mut Vec<u8>, factor: u64, mut carry: u64) {
    for digit in digits.iter_mut() {
        carry += u64::from(*digit) * factor;
        (*digit, carry) = ((carry % 10) as u8, carry / 10);
    }
    while carry != 0 {
        digits.push((carry % 10) as u8);
        carry /= 10;
    }
}
