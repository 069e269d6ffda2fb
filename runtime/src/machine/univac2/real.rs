//! Two-word floating decimal (MATH-MATIC manual, chapter IV, part IV).

use std::cmp::Ordering;
use std::fmt;

use super::Word;
use super::code::ZERO;
use super::floating::{LARGEST_EXPONENT, Number, ONE};
use crate::flow::{BEFORE_FIRST, Cause, Checked, Value};
use crate::storage::CoreWord;

/// Marks a [`Real`] that is not a number in normal form.
const VERBATIM: u32 = 1 << 16;
const ALPHABETIC: Cause = Cause::Numbered(1, "alphabetic words are used as a number");

/// A number of eleven decimal digits, with a power of ten of up to eleven digits.
///
/// Every result is rounded to the nearest such number, and halves away from zero. Machine code
/// and tapes can put any two words here; they are kept as they are, and arithmetic on letters is
/// a fault.
#[derive(Clone, Copy, Default)]
pub struct Real {
    /// Those of the [`Number`], or the low 64 bits of the first word.
    digits: i64,
    /// That of the [`Number`], or the low 64 bits of the second word.
    exponent: i64,
    /// Zero, or [`VERBATIM`] with the high eight bits of each word.
    rest: u32,
}

impl Real {
    /// The number that `text` spells, as in `-12.5` or `.3E-7`, unless it is out of range.
    pub const fn parse(text: &str) -> Option<Real> {
        match Number::parse(text.as_bytes()) {
            Some(number) => Some(Real::new(number)),
            None => None,
        }
    }

    /// The value that two words hold.
    pub fn from_words(words: [Word; 2]) -> Real {
        match Number::from_words(words) {
            Ok(number) if Real::new(number).words() == words => Real::new(number),
            _ => {
                let [first, second] = words.map(Word::bits);
                let rest = VERBATIM | ((first >> 64) as u32) << 8 | (second >> 64) as u32;
                Real { digits: first as i64, exponent: second as i64, rest }
            }
        }
    }

    /// The word of digits and the word of the exponent.
    pub fn words(self) -> [Word; 2] {
        if self.rest == 0 {
            return [self.digits, self.exponent].map(Word::from_number);
        }
        [(self.rest >> 8, self.digits), (self.rest, self.exponent)].map(|(high, low)| {
            Word::from_bits(u128::from(high as u8) << 64 | u128::from(low.cast_unsigned()))
        })
    }

    /// The value without its sign.
    #[inline]
    #[must_use]
    pub fn abs(self) -> Real {
        self.with_sign(i64::abs, |word| word.signed(ZERO))
    }

    /// The value as the position of an element: a whole number. 0 gives one that no array has.
    #[inline]
    pub fn fix(self) -> Checked<i64> {
        Checked(self.subscript().map(Real::position))
    }

    #[inline]
    pub(crate) fn subscript(self) -> Result<i64, Cause> {
        const FRACTION: Cause =
            Cause::Fault("a subscript is not a whole number of at most eleven digits");
        self.number()?.whole().ok_or(FRACTION)
    }

    /// An array is kept with an unused element 0, which its own bounds would let through.
    #[inline]
    pub(crate) fn position(linear: i64) -> i64 {
        if linear == 0 { BEFORE_FIRST } else { linear }
    }

    #[inline(always)]
    pub(crate) const fn new(Number { digits, exponent }: Number) -> Real {
        Real { digits, exponent, rest: 0 }
    }

    /// The value in normal form.
    #[inline(always)]
    pub(crate) fn number(self) -> Result<Number, Cause> {
        match self.rest {
            0 => Ok(Number { digits: self.digits, exponent: self.exponent }),
            _ => self.normalised(),
        }
    }

    #[cold]
    fn normalised(self) -> Result<Number, Cause> {
        Number::from_words(self.words())
    }

    #[inline(always)]
    fn with_sign(self, of_digits: fn(i64) -> i64, of_word: fn(Word) -> Word) -> Real {
        if self.rest == 0 {
            return Real { digits: of_digits(self.digits), ..self };
        }
        let [digits, exponent] = self.words();
        Real::from_words([of_word(digits), exponent])
    }
}

impl Number {
    fn from_words([digits, exponent]: [Word; 2]) -> Result<Number, Cause> {
        let (digits, exponent) = digits.number().zip(exponent.number()).ok_or(ALPHABETIC)?;
        Number::rounded(digits, exponent - 11)
    }

    /// Reads `-?d*.?d*(E[+-]?d+)?`. Blanks are skipped, as `stringify!` may add them.
    const fn parse(mut text: &[u8]) -> Option<Number> {
        let (mut sign, mut digits, mut scale) = (1, 0, 0);
        let (mut point, mut any) = (false, false);
        while let [character, rest @ ..] = text {
            match character {
                b' ' => {}
                b'-' if sign == 1 && !any && !point => sign = -1,
                b'.' if !point => point = true,
                b'0'..=b'9' => {
                    if digits < ONE {
                        digits = digits * 10 + (*character - b'0') as i64;
                    } else {
                        scale += 1;
                    }
                    scale -= point as i64;
                    any = true;
                }
                _ => break,
            }
            text = rest;
        }
        let (true, Some(power)) = (any, parse_power(text)) else { return None };
        match Number::rounded(sign * digits, scale + power) {
            Ok(number) => Some(number),
            Err(_) => None,
        }
    }
}

const fn parse_power(text: &[u8]) -> Option<i64> {
    let (sign, mut text) = match text {
        [] => return Some(0),
        [b'E', b'-', rest @ ..] => (-1, rest),
        [b'E', b'+', rest @ ..] | [b'E', rest @ ..] => (1, rest),
        _ => return None,
    };
    let mut power = 0;
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        power = power * 10 + (*digit - b'0') as i64;
        if rest.is_empty() {
            return Some(sign * power);
        } else if power > LARGEST_EXPONENT {
            break;
        }
        text = rest;
    }
    None
}

impl Checked<Real> {
    /// See [`Real::abs`].
    #[inline]
    pub fn abs(self) -> Checked<Real> {
        self.map(Real::abs)
    }

    /// See [`Real::fix`].
    #[inline]
    pub fn fix(self) -> Checked<i64> {
        Checked(self.0.and_then(|real| real.fix().0))
    }
}

impl Value for Real {
    type Stored = Real;

    #[inline(always)]
    fn settle(self) -> Result<Real, Cause> {
        Ok(self)
    }
}

/// Core is seen in pairs of words, since that is what every variable takes.
impl CoreWord for Real {
    const STEP: i64 = 1;
}

impl std::ops::Neg for Real {
    type Output = Real;

    #[inline]
    fn neg(self) -> Real {
        self.with_sign(|digits| -digits, Word::negated)
    }
}

macro_rules! operators {
    ($($operator:ident::$method:ident by $work:ident),*) => {$(
        fn $work(left: Real, right: Real) -> Result<Real, Cause> {
            left.number()?.$work(right.number()?).map(Real::new)
        }

        operators!($operator::$method by $work: Real, Real);
        operators!($operator::$method by $work: Real, Checked<Real>);
        operators!($operator::$method by $work: Checked<Real>, Real);
        operators!($operator::$method by $work: Checked<Real>, Checked<Real>);
    )*};
    ($operator:ident::$method:ident by $work:ident: $left:ty, $right:ty) => {
        impl std::ops::$operator<$right> for $left {
            type Output = Checked<Real>;

            #[inline]
            fn $method(self, right: $right) -> Checked<Real> {
                Checked(self.settle().and_then(|left| $work(left, right.settle()?)))
            }
        }
    };
}

operators!(Add::add by plus, Sub::sub by minus, Mul::mul by times, Div::div by over);

/// Numbers are ordered by value. Words that are no number follow them, in the order of words.
impl Ord for Real {
    #[inline]
    fn cmp(&self, other: &Real) -> Ordering {
        match (self.number(), other.number()) {
            (Ok(left), Ok(right)) => left.cmp(&right),
            (Err(_), Err(_)) => self.words().cmp(&other.words()),
            (left, right) => left.is_err().cmp(&right.is_err()),
        }
    }
}

impl PartialOrd for Real {
    #[inline]
    fn partial_cmp(&self, other: &Real) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    #[inline]
    fn eq(&self, other: &Real) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}

/// The two words, as the console prints them.
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [digits, exponent] = self.words();
        write!(f, "{digits} {exponent}")
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::super::word::tests::word;
    use super::*;

    fn real(text: &str) -> Real {
        Real::parse(text).unwrap()
    }

    #[test]
    fn numbers_have_the_manuals_form() {
        for (text, words) in [
            ("52.5", "052500000000 000000000002"),
            (".000625", "062500000000 -00000000003"),
            ("-0.0", "000000000000 000000000000"),
            ("-1.5E10", "-15000000000 000000000011"),
            ("0.999999999995", "010000000000 000000000001"),
            ("123456789014999E-20", "012345678901 -00000000005"),
            ("9E99999999998", "090000000000 099999999999"),
        ] {
            assert_eq!(real(text).to_string(), words);
        }
        for text in ["", ".", "-", "1.2.3", "1E", "1E+", "1-", "--1", "1E99999999999", "Z"] {
            assert_eq!(Real::parse(text), None, "{text}");
        }
    }

    #[test]
    fn a_tenth_added_ten_times_is_one() {
        let sum = (0..10).fold(Checked(Ok(real("0"))), |sum, _| sum + real(".1"));
        assert_eq!(sum.0, Ok(real("1")));
    }

    #[test]
    fn any_words_are_kept_and_only_numbers_are_added() {
        let heading = [word("ΣUM OF SQUAR"), word("ES=")];
        assert_eq!(Real::from_words(heading).words(), heading);
        assert_eq!((Real::from_words(heading) + real("1")).0, Err(ALPHABETIC));
        assert!(Real::from_words(heading) > real("1E999"));

        let unnormalised = [word("000000000025"), word("000000000010")];
        assert_eq!(Real::from_words(unnormalised).words(), unnormalised);
        assert_eq!((-Real::from_words(unnormalised) * real("2")).0, Ok(real("-5")));
    }

    #[test]
    fn numbers_are_ordered_by_value() {
        let rising = ["-1E20", "-2", "-1.5", "-1E-20", "0", "1E-20", ".9", "1", "10"];
        assert!(rising.map(real).is_sorted_by(|low, high| low < high));
    }

    #[test]
    fn only_whole_numbers_are_subscripts() {
        let fixed = ["0", "-12", "99999999999", "1E11", "2.5", ".1"].map(|x| real(x).fix().0.ok());
        assert_eq!(fixed, [Some(BEFORE_FIRST), Some(-12), Some(99_999_999_999), None, None, None]);
    }
}
