//! Decimal numbers as floating words: the compiler's constants, and the steps that the input and
//! output routines share with it. The rules were measured on MIT's system.

use crate::machine::ibm7090::{Real, Registers, Word};

/// The greatest power of ten that a word holds.
pub(crate) const GREATEST_POWER: i64 = 38;

/// The compiler refuses any greater scale, even for a number that would fit.
const GREATEST_SCALE: i64 = 44;

/// The word that the compiler makes of a floating constant such as `-1.5E-3`, or `None` if the
/// text is not one or is out of range. It is often not the nearest word.
///
/// ```
/// use relict_runtime::mad::constant;
///
/// assert_eq!(constant("15E2").map(|real| real.to_f64()), Some(1500.));
/// assert_eq!(constant("1.8E38"), None);
/// ```
pub const fn constant(text: &str) -> Option<Real> {
    let (negative, mut rest) = sign(text.as_bytes());
    let (mut digits, mut count, mut before_point) = (Digits::new(), 0, None);
    while let [character, after @ ..] = rest {
        match character {
            b'0'..=b'9' => {
                digits.push(*character - b'0');
                count += 1;
            }
            b'.' if before_point.is_none() => before_point = Some(count),
            _ => break,
        }
        rest = after;
    }
    let decimals = match before_point {
        Some(whole) => count - whole,
        None => 0,
    };
    let (1.., Some(exponent)) = (count, exponent(rest)) else { return None };
    let power = exponent + digits.dropped - decimals;
    if power.abs() > GREATEST_SCALE {
        return None;
    }
    match scale(rounded(digits.value as u128), power) {
        Ok(value) => Some(if negative { value.negated() } else { value }),
        Err(_) => None,
    }
}

/// Whether the text begins with a minus, and what follows its sign.
const fn sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

/// The value of an exponent part, which may be empty.
const fn exponent(text: &[u8]) -> Option<i64> {
    let (negative, mut rest) = match text {
        [] => return Some(0),
        [b'E' | b'e', rest @ ..] => sign(rest),
        _ => return None,
    };
    let mut value: i32 = 0;
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        value = value.saturating_mul(10).saturating_add((*digit - b'0') as i32);
        if after.is_empty() {
            return Some(if negative { -value } else { value } as i64);
        }
        rest = after;
    }
    None
}

/// The digits of a number, gathered as the compiler and READ DATA do.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Digits {
    /// The leading digits, as many as fit in a word.
    pub(crate) value: u64,
    /// How many came after those.
    pub(crate) dropped: i64,
}

impl Digits {
    pub(crate) const fn new() -> Digits {
        Digits { value: 0, dropped: 0 }
    }

    pub(crate) const fn push(&mut self, digit: u8) {
        let longer = self.value * 10 + digit as u64;
        if self.dropped == 0 && longer <= Word::MAGNITUDE {
            self.value = longer;
        } else {
            self.dropped += 1;
        }
    }
}

/// `number`, which must be below 2^127, cut to 27 bits.
pub(crate) const fn truncated(number: u128) -> Real {
    if number == 0 {
        return Real::from_word(Word::new(0));
    }
    let length = 128 - number.leading_zeros() as u64;
    let fraction = (number << number.leading_zeros() >> 101) as u64;
    Real::from_word(Word::new((128 + length) << 27 | fraction))
}

/// `number`, which must be at most 10^38, rounded to 27 bits. A half goes up.
pub(crate) const fn rounded(number: u128) -> Real {
    truncated(number + (1u128 << 100).unbounded_shr(number.leading_zeros()))
}

/// 10^`power` rounded to a word, for a power from 0 to [`GREATEST_POWER`].
pub(crate) const fn power_of_ten(power: i64) -> Real {
    rounded(10u128.pow(power as u32))
}

/// Why a number cannot be scaled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum OutOfRange {
    Overflow,
    Underflow,
}

/// What becomes of a product's low half. A quotient is always truncated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Product {
    Truncated,
    Rounded,
}

/// `value` × 10^`power`, truncated, in steps of at most [`GREATEST_POWER`], the longest first.
pub(crate) const fn scale(value: Real, power: i64) -> Result<Real, OutOfRange> {
    scale_with(value, power, Product::Truncated)
}

/// As [`scale`], with a choice of what becomes of each product.
pub(crate) const fn scale_with(
    mut value: Real,
    mut power: i64,
    product: Product,
) -> Result<Real, OutOfRange> {
    while power != 0 && value.to_word().magnitude() != 0 {
        let step = if power.abs() > GREATEST_POWER { GREATEST_POWER } else { power.abs() };
        let (mut registers, factor) = (Registers::new(), power_of_ten(step).to_word());
        if power < 0 {
            registers.cla(value.to_word());
            registers.fdp(factor);
            if registers.mq_overflow {
                return Err(OutOfRange::Underflow);
            }
            registers.xca();
        } else {
            registers.ldq(value.to_word());
            registers.fmp(factor);
            if matches!(product, Product::Rounded) {
                registers.frn();
            }
            if registers.ac_overflow {
                return Err(OutOfRange::Overflow);
            }
        }
        value = Real::from_word(registers.sto());
        power -= step * power.signum();
    }
    Ok(value)
}
