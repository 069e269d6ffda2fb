//! Complex numbers, as compiled FORTRAN keeps them.

use super::{Float, Real, Word};
use crate::machine::flagged::{DIVIDE_CHECK, Flagged, Number, OVERFLOW, number};

/// Two single-precision words.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Complex {
    /// The real part, which comes first in storage.
    pub real: Real,
    /// The imaginary part.
    pub imaginary: Real,
}

impl Complex {
    /// The number in these words.
    #[inline(always)]
    pub fn from_words([real, imaginary]: [Word; 2]) -> Complex {
        Complex { real: real.into(), imaginary: imaginary.into() }
    }

    /// The number's words.
    #[inline(always)]
    pub fn words(self) -> [Word; 2] {
        [self.real.into(), self.imaginary.into()]
    }

    #[inline(always)]
    fn of(real: Flagged<Real>, imaginary: Flagged<Real>) -> Flagged<Complex> {
        let word = Complex { real: real.word, imaginary: imaginary.word };
        Flagged { word, flags: real.flags | imaginary.flags }
    }
}

impl Number for Complex {
    const FAULTS: bool = true;

    #[inline]
    fn sum(self, other: Complex) -> Flagged<Complex> {
        Complex::of(self.real + other.real, self.imaginary + other.imaginary)
    }

    #[inline]
    fn product(self, other: Complex) -> Flagged<Complex> {
        let (a, b, c, d) = (self.real, self.imaginary, other.real, other.imaginary);
        Complex::of(a * c - b * d, a * d + b * c)
    }

    /// Assumed: only the parts of the quotient are chopped, and only they can overflow.
    fn quotient(self, other: Complex) -> Flagged<Complex> {
        let [a, b, c, d] =
            [self.real, self.imaginary, other.real, other.imaginary].map(Float::from);
        let norm = c * c + d * d;
        let part = |dividend: Float| match (dividend / norm).to_real() {
            Some(word) => Flagged { word, flags: if norm.is_zero() { DIVIDE_CHECK } else { 0 } },
            None => Flagged { word: Real::default(), flags: OVERFLOW },
        };
        Complex::of(part(a * c + b * d), part(b * c - a * d))
    }

    #[inline(always)]
    fn negated(self) -> Complex {
        Complex { real: -self.real, imaginary: -self.imaginary }
    }
}

number!(Complex);
