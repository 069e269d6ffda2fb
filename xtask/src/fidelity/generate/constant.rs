//! Constants at the edges of the word.

use super::{Mode, Writer};

const SIGN: u64 = 1 << 35;
const FRACTION_BITS: u32 = 27;
/// The characteristic of the numbers from a half up to 1.
const BIAS: u64 = 128;

/// Those about 2^27, where conversion fails, and about 2^35.
#[rustfmt::skip]
const INTEGERS: &[&str] = &[
    "0", "-0", "1", "-1", "35", "36", "255", "256", "32767", "131072", "185364", "134217727",
    "134217728", "-134217729", "17179869184", "34359738367", "-34359738367", "34359738366", "101",
];
#[rustfmt::skip]
const REALS: &[&str] = &[
    "0.", "-0.", "1.", "-1.", ".5", "2.", "10.", ".1", "3.", ".99999999", "1.00000002", "9.9999995",
    "1.5707963", "3.1415927", "134217727.", "134217728.", "1E-8", "1E10", "-7.25", "1.25",
];
const EXTREMES: &[&str] = &["1.7E38", "-1.7E38", "1.5E-39", "3E-39", "1E-30", "1.3E19", "88.028"];

impl Writer {
    /// It may have a minus sign.
    pub(super) fn constant(&mut self, mode: Mode) -> String {
        let extreme = self.random.u8(..100) < self.likes.extremes;
        match (mode, self.random.u8(..8)) {
            (Mode::Integer, 0..4) => self.random.i32(-4..12).to_string(),
            (Mode::Integer, 4 | 5) => self.pick(INTEGERS).into(),
            (Mode::Integer, _) => {
                let length = self.random.u32(1..36);
                format!("{:o}K", self.sign() | self.pattern(length))
            }
            (Mode::Real, 0..3) => self.pick(if extreme { EXTREMES } else { REALS }).into(),
            (Mode::Real, 3 | 4) => {
                format!("{}.{}", self.random.i32(-30..99), self.random.u32(..999))
            }
            (Mode::Real, _) => {
                // Sums go differently as the gap between two exponents passes the fraction's length.
                let characteristic =
                    self.random.u64(if extreme { 0..256 } else { BIAS - 32..BIAS + 24 });
                let length =
                    if self.one_in(8) { self.random.u32(..FRACTION_BITS) } else { FRACTION_BITS };
                format!(
                    "{:o}KM0",
                    self.sign() | characteristic << FRACTION_BITS | self.pattern(length)
                )
            }
        }
    }

    fn sign(&mut self) -> u64 {
        self.pick(&[0, 0, SIGN])
    }

    /// A number of exactly `length` bits, often with long runs of ones or zeros.
    fn pattern(&mut self, length: u32) -> u64 {
        let (all, one) = ((1 << length) - 1, 1 << self.random.u32(..=length) >> 1);
        let any = self.random.u64(..);
        let bits = self.pick(&[0, 1, all, all - one, one, any, any, any << (length / 2)]);
        bits & all | 1 << length >> 1
    }
}
