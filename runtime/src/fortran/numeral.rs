//! A decimal number as it is written, in a constant or on a card.

/// More than any exponent that could be in range.
const HUGE_EXPONENT: i64 = 9999;

/// The parts of a number. Leading blanks are skipped, and later ones are zeros.
#[derive(Debug, Clone, Copy)]
pub(super) struct Numeral {
    pub negative: bool,
    /// It begins with a sign or a digit.
    pub is_led: bool,
    /// The leading digits, as many as stay within the limit.
    pub digits: u128,
    /// How many came after those.
    pub dropped: i64,
    /// How many digits follow the point, if there is one.
    pub decimals: Option<i64>,
    pub exponent: Option<i64>,
}

impl Numeral {
    /// The number in `text`, if that is one. Its `digits` are at most `limit`.
    pub const fn scan(text: &[u8], limit: u128) -> Option<Numeral> {
        let text = text.trim_ascii_start();
        let is_led = matches!(text, [b'+' | b'-' | b'0'..=b'9', ..]);
        let (negative, mut rest) = sign(text);
        let (mut digits, mut dropped, mut decimals) = (0, 0, None);
        while let [character, after @ ..] = rest {
            match (digit(*character), &mut decimals) {
                (Some(digit), decimals) => {
                    if dropped == 0 && digits * 10 + digit as u128 <= limit {
                        digits = digits * 10 + digit as u128;
                    } else {
                        dropped += 1;
                    }
                    if let Some(count) = decimals {
                        *count += 1;
                    }
                }
                (None, None) if *character == b'.' => decimals = Some(0),
                _ => break,
            }
            rest = after;
        }
        let exponent = match rest {
            [] => None,
            [b'E' | b'D', rest @ ..] | rest @ [b'+' | b'-', ..] => match exponent(rest) {
                None => return None,
                found => found,
            },
            _ => return None,
        };
        Some(Numeral { negative, is_led, digits, dropped, decimals, exponent })
    }

    /// The power of ten by which `digits` is to be scaled, in a field with these `decimals` and
    /// this `scale` factor.
    pub const fn power(&self, decimals: usize, scale: i64) -> i64 {
        let decimals = if let Some(punched) = self.decimals { punched } else { decimals as i64 };
        let exponent = if let Some(punched) = self.exponent { punched } else { -scale };
        exponent + self.dropped - decimals
    }

    /// Whether it has neither point nor exponent, and is within the limit.
    pub const fn is_whole(&self) -> bool {
        self.decimals.is_none() && self.exponent.is_none() && self.dropped == 0
    }
}

const fn sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] | rest => (false, rest),
    }
}

const fn digit(character: u8) -> Option<u8> {
    match character {
        b' ' => Some(0),
        b'0'..=b'9' => Some(character - b'0'),
        _ => None,
    }
}

const fn exponent(text: &[u8]) -> Option<i64> {
    let (negative, mut rest) = sign(text.trim_ascii_start());
    let mut value = 0;
    while let [character, after @ ..] = rest {
        let Some(digit) = digit(*character) else { return None };
        value = if value < HUGE_EXPONENT { value * 10 + digit as i64 } else { value };
        rest = after;
    }
    Some(if negative { -value } else { value })
}
