//! The library's routines, step by step and with its constants. Twelve-digit numbers are words.

use crate::machine::flagged::Signed;
use crate::machine::ibm704::{Real, Word};

pub(super) const ONE: Real = word(0o201400000000);
/// A step of one in a word's characteristic.
const OCTAVE: u64 = 1 << 27;

pub(super) const fn word(magnitude: u64) -> Real {
    Real::signed(false, magnitude & Word::MAGNITUDE)
}

fn with_octaves(x: Real, octaves: i64) -> Real {
    word(x.magnitude().wrapping_add_signed(octaves * OCTAVE as i64))
}

pub(super) fn sqrt(x: Real) -> Real {
    if x == Real::default() {
        return x;
    }
    let guess = word(((x.magnitude() | OCTAVE) >> 1) + 0o100000000000);
    (0..4).fold(guess, |y, _| with_octaves((x.absolute() / y + y).word, -1))
}

pub(super) fn log(x: Real) -> Real {
    if x == Real::default() {
        return x;
    }
    let s = word(0o200000000000 | (x.magnitude() % OCTAVE)) + word(0o200552023631);
    let z = (s - word(0o201552023631)) / s;
    let q = z * z;
    let series = (word(0o200462532521) * q + word(0o200754213603)) * q + word(0o202561251001);
    let octaves = Real::exactly((x.magnitude() / OCTAVE) as f64 - 128.5);
    ((series * z + octaves) * word(0o200542710277)).word
}

/// A continued fraction in fixed point.
pub(super) fn exp(x: Real) -> Real {
    const W: u128 = 1 << 35;
    const C: u128 = 0o010676467774;
    if x.to_f64().abs() > 88.028 {
        return if x.is_negative() { Real::default() } else { x };
    }
    let (characteristic, fraction) = (x.magnitude() / OCTAVE, u128::from(x.magnitude() % OCTAVE));
    let places = 162u64.saturating_sub(characteristic) as u32;
    let y = ((256 * fraction + 135) * 0o270524354513).unbounded_shr(places);
    let (octaves, g) = ((y / W) as i64, (y % W) >> 4);
    let q = g * g / W;
    let t = (0o046477071523 * W + g * g % W) / (q + 0o127325604305);
    let even = ((q * C) >> 31) + 0o237214030720 - t;
    let r = (g * W + 16 * q * C % W) / if x.is_negative() { even + g } else { even - g };
    let sum = Real::signed(x.is_negative(), 0o201000000000 + (r >> 8) as u64) + ONE;
    with_octaves(sum.word, if x.is_negative() { -octaves } else { octaves })
}

/// The exponential that comes with a floating exponent.
pub(super) fn power_exp(x: Real) -> Real {
    const LOG_2: u64 = 0o261344137676;
    if x.to_f64().abs() >= 87.3 {
        return word(if x.is_negative() { 0 } else { Word::MAGNITUDE });
    }
    let fixed = (x.to_f64().abs() * (1u64 << 35) as f64) as u64;
    let r = Real::exactly(((fixed % LOG_2) >> 8) as f64 / OCTAVE as f64);
    let q = r * r;
    let p = (word(0o203471463146) / (q + Real::exactly(42.)) + word(0o174631463146)) * q
        + Real::exactly(2.);
    let (high, low) = (with_octaves((p + r).word, (fixed / LOG_2) as i64), p - r);
    if x.is_negative() { low / high } else { high / low }.word
}

pub(super) fn atan(x: Real) -> Real {
    /// From each bound on: A, B, C, and the angle that is added.
    const RANGES: [(u64, [u64; 4]); 4] = [
        (0o176551074172, [0o177714301134, 0o201546070234, 0o202537532534, 0o177545343022]),
        (0o200447464721, [0o176617307170, 0o177625431617, 0o201461055415, 0o200545343022]),
        (0o201461055415, [0o175602761366, 0o176676654157, 0o200447464721, 0o201414052216]),
        (0o202537532534, [0o173730570600, 0o176531427747, 0o176551074172, 0o201545343022]),
    ];
    let size = x.absolute();
    let angle = match size.magnitude() {
        0o233000000000.. => word(0o201622077325),
        ..0o143000000000 => size,
        magnitude => {
            let range = RANGES.iter().rfind(|(bound, _)| *bound <= magnitude);
            let (z, added) = match range.map(|(_, row)| row.map(word)) {
                Some([a, b, c, added]) => (-b / (size + c) + a, added),
                None => (size * word(0o176517101123), Real::default()),
            };
            let q = z * z;
            let divisor = -word(0o170543147755) / (q + word(0o174642612432)) + word(0o176673545053);
            (z / (divisor + q) + added).word
        }
    };
    if x.is_negative() { -angle } else { angle }
}
