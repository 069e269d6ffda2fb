//! How a number is laid out (1.4.2 and 3.5).

use crate::ema::decimal::Digits;
use crate::machine::icl1900::{Double, Int, Real};

/// What can be printed: an index, a variable or a double-length pair.
pub trait Number: Copy {
    /// The places before and after the point when no style is given (4.9.4).
    #[doc(hidden)]
    const STYLE: (i64, i64);
    /// How many digits come between two spaces.
    #[doc(hidden)]
    const GROUP: i64 = i64::MAX;

    #[doc(hidden)]
    fn widened(self) -> Double;
}

impl Number for Int {
    const STYLE: (i64, i64) = (1, 0);

    fn widened(self) -> Double {
        self.float().into()
    }
}

impl Number for Real {
    const STYLE: (i64, i64) = (0, 10);

    fn widened(self) -> Double {
        (self + Real::ZERO).into()
    }
}

impl Number for Double {
    const STYLE: (i64, i64) = (0, 21);
    const GROUP: i64 = 5;

    fn widened(self) -> Double {
        self
    }
}

/// `number` with `whole` places before the point and `decimals` after it, and two spaces. No
/// whole places mean the floating style.
pub(super) fn styled<N: Number>(number: N, (whole, decimals): (i64, i64)) -> String {
    let number = number.widened();
    let mut digits = Digits::of(number);
    digits.round(if whole == 0 { 1 + decimals } else { digits.point + decimals });
    let point = if whole == 0 { 1 } else { digits.point };

    let mut text = String::from(if number.high < Real::ZERO { "-" } else { " " });
    for before in (1..=point.max(1)).rev() {
        text.push(digits.at(point - before));
        text.extend((before > 1 && (before - 1) % N::GROUP == 0).then_some(' '));
    }
    let width = 1 + whole + (whole - 1).max(0) / N::GROUP;
    text.insert_str(0, &" ".repeat((width as usize).saturating_sub(text.len())));
    text.extend((whole == 0 || decimals > 0).then_some('.'));
    for after in 0..decimals {
        text.extend((after > 0 && after % N::GROUP == 0).then_some(' '));
        text.push(digits.at(point + after));
    }
    if whole == 0 {
        text += &format!("&{:4}", if digits.is_zero() { 0 } else { digits.point - 1 });
    }
    text + "  "
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ema::prelude::real;

    #[test]
    fn single_length_styles() {
        let cases = [
            (real!(-0.0362), (2, 3), " -0.036  "),
            (real!(9.99972), (1, 3), " 10.000  "),
            (real!(0.5), (1, 0), " 1  "),
            (real!(0.004), (1, 1), " 0.0  "),
            (real!(0.06), (3, 1), "   0.1  "),
            (real!(-999.96), (0, 3), "-1.000&   3  "),
            (real!(0), (0, 0), " 0.&   0  "),
            (real!(1E-70), (0, 1), " 1.0& -70  "),
        ];
        for (number, style, text) in cases {
            assert_eq!(styled(number, style), text);
        }
    }

    #[test]
    fn double_length_digits_come_in_fives() {
        let number = Double::new(real!(123456), real!(0.1234567));
        assert_eq!(styled(number, (6, 7)), " 1 23456.12345 67  ");
        assert_eq!(styled(-number, (11, 0)), "      -1 23456  ");
    }
}
