//! Decimal numbers as UA SAP converts them, with the machine's own floating orders. The result is
//! chopped, and with a large exponent or many digits it can be one off in the last place.

use super::{Registers, Word};

/// The powers of ten by which a number can be scaled.
const POWERS: std::ops::RangeInclusive<i64> = -48..=38;

/// A power of ten is held with its characteristic this much too low, so that 10^48 fits.
const BIAS: u64 = 35;

/// A whole number of up to 35 bits, times a power of ten.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Decimal {
    /// Whether it has a minus sign.
    pub negative: bool,
    /// The leading digits, as many as fit in a word.
    pub digits: u64,
    /// The power of ten.
    pub exponent: i64,
}

impl Decimal {
    /// Reads digits with at most one point among them, after an optional sign.
    pub fn parse(text: &str) -> Option<Decimal> {
        let mut number = Decimal { negative: text.starts_with('-'), ..Decimal::default() };
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        for character in whole.chars().chain(fraction.chars()) {
            match number.digits * 10 + u64::from(character.to_digit(10)?) {
                longer if longer <= Word::MAGNITUDE => number.digits = longer,
                _ => number.exponent += 1,
            }
        }
        number.exponent -= fraction.len() as i64;
        Some(number)
    }

    /// The integer, if no digit was dropped and there is no scale.
    pub fn integer(self) -> Option<Word> {
        (self.exponent == 0).then(|| Word::signed(self.negative, self.digits))
    }

    /// The floating word, if it is in range.
    pub fn floating(self) -> Option<Word> {
        self.scaled().map(|registers| registers.sto())
    }

    /// The fixed-point word whose binary point follows bit `point`, if the number fits.
    pub fn fixed(self, point: i64) -> Option<Word> {
        if self.digits == 0 {
            return self.floating();
        }
        let registers = self.scaled()?;
        let (high, low) = (registers.sto(), registers.stq());
        let shift = u32::try_from(128 + point - high.characteristic()).ok()?;
        let fraction = high.fraction() << 8 | low.fraction() >> 19;
        Some(Word::signed(low.is_negative(), fraction.unbounded_shr(shift)))
    }

    /// The number to 54 bits, in the accumulator and the MQ.
    fn scaled(self) -> Option<Registers> {
        let mut registers = Registers::new();
        registers.cla(Word::signed(self.negative, 170 << 27 | self.digits >> 15));
        registers.fad(Word::new(170 << 27));
        registers.fad(Word::signed(self.negative, 155 << 27 | self.digits & 0o77777));
        if self.digits == 0 {
            registers.cla(Word::signed(self.negative, 0));
        } else if !POWERS.contains(&self.exponent) {
            return None;
        } else if self.exponent > 0 {
            multiply(&mut registers, power_of_ten(self.exponent))?;
        } else if self.exponent < 0 {
            divide(&mut registers, power_of_ten(-self.exponent))?;
        }
        Some(registers)
    }
}

fn multiply(registers: &mut Registers, power: Word) -> Option<()> {
    let (high, low) = (registers.sto(), registers.stq());
    registers.ldq(power);
    registers.fmp(high);
    let product = [registers.stq(), registers.sto()];
    registers.ldq(power);
    registers.fmp(low);
    product.into_iter().for_each(|part| registers.fad(part));
    registers.acl(Word::new(BIAS << 27));
    (!registers.pbt()).then_some(())
}

fn divide(registers: &mut Registers, power: Word) -> Option<()> {
    let low = registers.stq();
    registers.fdp(power);
    let quotient = registers.stq();
    registers.fad(low);
    registers.fdp(power);
    registers.cla(registers.stq());
    registers.fad(quotient);
    registers.acl(Word::new((256 - BIAS) << 27));
    (registers.pbt() && !registers.mq_overflow).then_some(())
}

/// 10^`power`, rounded to 27 bits and biased.
fn power_of_ten(power: i64) -> Word {
    let fives = 5u128.pow(power as u32);
    let rounded = ((fives << fives.leading_zeros() >> 100) + 1) >> 1;
    let characteristic = 128 + u64::from(fives.ilog2()) + 1 + power as u64 - BIAS;
    Word::new(characteristic << 27 | rounded as u64)
}
