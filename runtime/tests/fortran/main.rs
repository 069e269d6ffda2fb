//! The numbers of the two FORTRANs: each fast path against a plain routine, and the functions
//! against known values.

#![cfg(all(feature = "fortran2", feature = "univac1108"))]

mod ibm704;
mod univac1108;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn config() -> Config {
    Config {
        cases: 20_000,
        rng_seed: RngSeed::Fixed(1108),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Numbers of `width` bits, many of them with long runs of ones or zeros.
fn bits(width: u32) -> impl Strategy<Value = u64> {
    let all = (1u64 << width) - 1;
    (0..5usize, 0..=all, 0..=width).prop_map(move |(class, bits, places)| {
        [bits >> places, all - (bits >> places), bits << places & all, bits % 3, bits][class]
    })
}

/// A floating number, as its word has it.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Parts {
    negative: bool,
    characteristic: i64,
    fraction: u64,
}

/// Two numbers with fractions of `width` bits and characteristics below `limit`, near or far apart.
/// Some are zero, and some are not normalised.
fn pairs(width: u32, limit: i64) -> impl Strategy<Value = [Parts; 2]> {
    let places = i64::from(width);
    let first = prop_oneof![
        0..limit,
        0..40i64,
        limit - 6..limit,
        limit / 2 - 9..limit / 2 + 9,
        limit / 4 - 3..limit / 4 + 3
    ];
    let gap = prop_oneof![-2..3i64, -70..70i64, places - 3..places + 6, -limit..limit];
    let rest = || (any::<bool>(), 0..14, bits(width - 1));
    (first, gap, rest(), rest()).prop_map(move |(first, gap, one, other)| {
        [(first, one), (first - gap, other)].map(|(characteristic, (negative, class, low))| {
            match class {
                0 => Parts { negative, characteristic: 0, fraction: 0 },
                _ => Parts {
                    negative,
                    characteristic: characteristic.clamp(0, limit - 1),
                    fraction: low | u64::from(class > 1) << (width - 1),
                },
            }
        })
    })
}
