//! RANNO. and SETU., as measured on MIT's system.

use super::math::normalised;
use crate::machine::ibm7090::{Int, Real};

/// The library's random numbers. The same seed always gives the same ones.
#[derive(Debug, Clone)]
pub struct Random {
    state: Int,
}

impl Default for Random {
    fn default() -> Random {
        Random { state: Int::wrapping(1) }
    }
}

impl Random {
    /// SETU.: starts again from `seed`. The numbers take its sign, and a zero gives only zeros.
    pub fn seed(&mut self, seed: Int) {
        self.state = seed;
    }

    /// RANNO.: the next number, of magnitude less than 1.
    #[inline]
    pub fn next_real(&mut self) -> Real {
        self.state *= (1 << 18) + 3;
        normalised(128, (self.state.magnitude() >> 8) as i64).with_sign(self.state.is_negative())
    }
}
