//! Exact conversion between decimal digits and the machine's numbers.

use crate::machine::icl1900::{Double, Floating, Real};

/// The number that is nearest to a constant such as `-1.5E-3`, or `None` if the text is not one
/// or is too large.
pub const fn constant(text: &str) -> Option<Real> {
    let (mut number, mut rest) = (Written::new(), text.as_bytes());
    while let [byte, later @ ..] = rest {
        if !number.accept(*byte as char) {
            return None;
        }
        rest = later;
    }
    let words = number.binary().0;
    if number.is_complete() && !words.overflowed() { Some(Real::from_words(words)) } else { None }
}

/// A number as far as it has been read.
#[derive(Debug, Clone, Copy)]
pub(super) struct Written {
    stage: Stage,
    negative: bool,
    /// The leading digits, if there have been any, and the power of ten that goes with them.
    digits: Option<u128>,
    power: i32,
    exponent_sign: i32,
    exponent: Option<i32>,
}

#[derive(Debug, Clone, Copy)]
enum Stage {
    Start,
    Whole,
    Fraction,
    ExponentStart,
    Exponent,
}

/// Limbs of 32 bits: 16 after the binary point, and enough before it for 32 digits times 10^77.
const LIMBS: usize = 28;

impl Written {
    pub const fn new() -> Written {
        let (digits, exponent) = (None, None);
        Written {
            stage: Stage::Start,
            negative: false,
            digits,
            power: 0,
            exponent_sign: 1,
            exponent,
        }
    }

    /// Takes the next character, unless it cannot come here. `E` begins an exponent.
    pub const fn accept(&mut self, character: char) -> bool {
        self.stage = match (self.stage, character) {
            (Stage::Start, '+' | '-') => {
                self.negative = character == '-';
                Stage::Whole
            }
            (Stage::Start | Stage::Whole, '0'..='9') => {
                self.push(character);
                Stage::Whole
            }
            (Stage::Start | Stage::Whole, '.') => Stage::Fraction,
            (Stage::Fraction, '0'..='9') => {
                self.push(character);
                self.power = self.power.saturating_sub(1);
                Stage::Fraction
            }
            (Stage::Start | Stage::Whole, 'E' | 'e') if self.digits.is_none() => {
                self.digits = Some(1);
                Stage::ExponentStart
            }
            (Stage::Whole | Stage::Fraction, 'E' | 'e') if self.digits.is_some() => {
                Stage::ExponentStart
            }
            (Stage::ExponentStart, '+' | '-') => {
                self.exponent_sign = if character == '-' { -1 } else { 1 };
                Stage::Exponent
            }
            (Stage::ExponentStart | Stage::Exponent, '0'..='9') => {
                let tens =
                    if let Some(so_far) = self.exponent { so_far.saturating_mul(10) } else { 0 };
                self.exponent = Some(tens.saturating_add(character as i32 - '0' as i32));
                Stage::Exponent
            }
            _ => return false,
        };
        true
    }

    const fn push(&mut self, digit: char) {
        match self.digits {
            Some(digits) if digits >= 10_u128.pow(31) => self.power = self.power.saturating_add(1),
            Some(digits) => self.digits = Some(digits * 10 + (digit as u128 - '0' as u128)),
            None => self.digits = Some(digit as u128 - '0' as u128),
        }
    }

    /// Whether the last character was the one that begins an exponent.
    pub fn awaits_exponent(&self) -> bool {
        matches!(self.stage, Stage::ExponentStart)
    }

    pub const fn is_complete(&self) -> bool {
        match self.stage {
            Stage::ExponentStart | Stage::Exponent => self.exponent.is_some(),
            _ => self.digits.is_some(),
        }
    }

    /// The value, whose first part is also the nearest single-length number.
    pub fn value(&self) -> Double {
        let (high, low) = self.binary();
        Double { high: Real::from_words(high), low: Real::from_words(low) }
    }

    const fn binary(&self) -> (Floating, Floating) {
        let exponent = if let Some(size) = self.exponent { size * self.exponent_sign } else { 0 };
        let (mantissa, scale) = match (self.digits, self.power.saturating_add(exponent)) {
            (None | Some(0), _) | (_, ..-112) => return (Floating::ZERO, Floating::ZERO),
            (_, 78..) => return (Floating::OVERFLOWED, Floating::ZERO),
            (Some(digits), power) => scaled(digits, power),
        };
        let mantissa = if self.negative { -mantissa } else { mantissa };
        let high = Floating::nearest(mantissa, scale);
        if high.0 == 0 || high.overflowed() {
            return (high, Floating::ZERO);
        }
        let (taken, its_scale) = high.parts();
        (high, Floating::nearest(mantissa - (taken << (its_scale - scale)), scale))
    }
}

/// `digits` × 10^`power` as about 100 bits and a power of two. The last bit is set if any were
/// lost, so that nothing is taken for a tie.
const fn scaled(digits: u128, mut power: i32) -> (i128, i32) {
    // The limbs run from the least significant, and the first 16 lie after the binary point.
    let (mut limbs, mut lost) = ([0_u64; LIMBS], false);
    let mut at = 0;
    while at < 4 {
        limbs[16 + at] = (digits >> (32 * at)) as u32 as u64;
        at += 1;
    }
    while power != 0 {
        let places = if power.abs() < 9 { power.abs() } else { 9 };
        let (factor, mut carry) = (10_u64.pow(places as u32), 0);
        let mut step = 0;
        while step < limbs.len() {
            if power > 0 {
                let product = limbs[step] * factor + carry;
                (limbs[step], carry) = (product & 0xffff_ffff, product >> 32);
            } else {
                let at = limbs.len() - 1 - step;
                let dividend = carry << 32 | limbs[at];
                (limbs[at], carry) = (dividend / factor, dividend % factor);
            }
            step += 1;
        }
        lost |= carry != 0;
        power -= places * power.signum();
    }
    let (mut mantissa, mut scale, mut at) = (0_u128, 0, limbs.len());
    while at > 0 {
        at -= 1;
        if mantissa >> 94 == 0 {
            (mantissa, scale) = (mantissa << 32 | limbs[at] as u128, 32 * (at as i32 - 16));
        } else {
            lost |= limbs[at] != 0;
        }
    }
    ((mantissa | lost as u128) as i128, scale)
}

/// The magnitude of a number as decimal digits: 0.d₁d₂… × 10^`point`. Zero has no digits.
#[derive(Debug, Clone)]
pub(super) struct Digits {
    digits: Vec<u8>,
    pub point: i64,
}

impl Digits {
    pub fn of(number: Double) -> Digits {
        const PLACES: i32 = 88;
        const BASE: u64 = 1_000_000_000;
        let ((high, scale), (low, less)) =
            (number.high.words().parts(), number.low.words().parts());
        let mantissa = (high << PLACES) + (low << PLACES >> (scale - less).clamp(0, 127));
        if mantissa == 0 {
            return Digits { digits: Vec::new(), point: 0 };
        }
        let zeros = mantissa.trailing_zeros();
        let (mut size, scale) = (mantissa.unsigned_abs() >> zeros, scale - PLACES + zeros as i32);

        let mut limbs = Vec::new();
        while size != 0 {
            limbs.push((size % u128::from(BASE)) as u64);
            size /= u128::from(BASE);
        }
        // Halving is multiplying by five and moving the point.
        let (factor, mut left) = (if scale < 0 { 5_u64 } else { 2 }, scale.unsigned_abs());
        while left != 0 {
            let (times, mut carry) = (left.min(12), 0);
            for limb in &mut limbs {
                let product = *limb * factor.pow(times) + carry;
                (*limb, carry) = (product % BASE, product / BASE);
            }
            limbs.extend((carry != 0).then_some(carry));
            left -= times;
        }
        let nine = |limb: &u64| -> [u8; 9] {
            std::array::from_fn(|place| (limb / 10_u64.pow(8 - place as u32) % 10) as u8)
        };
        let digits: Vec<u8> = limbs.iter().rev().flat_map(nine).skip_while(|&d| d == 0).collect();
        Digits { point: digits.len() as i64 + i64::from(scale.min(0)), digits }
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    /// Keeps the first `count` places. A half goes up.
    pub fn round(&mut self, count: i64) {
        let up = self.at(count) >= '5';
        self.digits.truncate(usize::try_from(count).unwrap_or(0));
        if up {
            while self.digits.pop_if(|digit| *digit == 9).is_some() {}
            match self.digits.last_mut() {
                Some(digit) => *digit += 1,
                None => *self = Digits { digits: vec![1], point: self.point + 1 },
            }
        }
    }

    /// The digit in a place, counted from the first significant one.
    pub fn at(&self, place: i64) -> char {
        let digit = usize::try_from(place).ok().and_then(|place| self.digits.get(place));
        char::from(b'0' + digit.unwrap_or(&0))
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use proptest::prelude::*;

    use super::*;
    use crate::machine::icl1900::tests::{exact, operands, rounded};

    fn scientific(digits: &str, power: i32) -> BigRational {
        digits.parse::<BigRational>().unwrap() * BigRational::from_integer(10.into()).pow(power)
    }

    proptest! {
        #[test]
        fn a_constant_is_the_nearest_number(digits in "-?[0-9]{1,30}", power in -115..80) {
            let got = constant(&format!("{digits}E{power}")).map(|real| exact(real.words()));
            prop_assert_eq!(got, rounded(&scientific(&digits, power)));
        }

        #[test]
        fn the_digits_are_exact((number, _) in operands()) {
            prop_assume!(!number.overflowed());
            let digits = Digits::of(Real::from_words(number).into());
            let text: String = (0..300).map(|place| digits.at(place)).collect();
            prop_assert_eq!(scientific(&text, digits.point as i32 - 300).pow(2), exact(number).pow(2));
        }
    }

    #[test]
    fn only_whole_numbers_are_constants() {
        let values =
            ["5.", ".5", "E2", "-E-99", "1E-99999999999"].map(|t| constant(t).map(f64::from));
        assert_eq!(values, [5.0, 0.5, 100.0, 0.0, 0.0].map(Some));
        assert_eq!(["", ".", "-", "1E", ".E1", "1.2.", "6E76"].map(constant), [None; 7]);
    }
}
