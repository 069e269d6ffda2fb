//! Single-precision floating words.

use super::float::Form;
use super::{Float, Word};
use crate::machine::carried::{self, out_of_line};
use crate::machine::flagged::{Flagged, Number, Signed, number};
use crate::machine::single::{FloatingUnit, Order, Single};

const FORM: Form = Form { fraction_bits: 27, bias: 128 };

/// Marks a floating word as the 1108's.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Univac1108;

/// A single-precision floating word of the 1108.
pub type Real = Single<Univac1108>;

impl Float {
    /// The number chopped to one word, or `None` if it is too large.
    #[inline]
    pub(crate) const fn to_real(self) -> Option<Real> {
        match self.packed(FORM) {
            Some((negative, magnitude)) => Some(Real::signed(negative, magnitude as u64)),
            None => None,
        }
    }
}

impl From<Real> for Float {
    #[inline]
    fn from(real: Real) -> Float {
        Float::unpacked(real.is_negative(), real.magnitude().into(), FORM)
    }
}

impl FloatingUnit for Univac1108 {
    const LEAST: f64 = carried::LEAST;
    const ROUNDS_DIFFERENCES: bool = false;
    const FAULTS: bool = true;

    #[inline(always)]
    fn obey(order: Order, left: Real, right: Real) -> Flagged<Real> {
        plainly(order, left, right)
    }
}

out_of_line! {
    fn plainly(order: Order, left: Real, right: Real) -> Flagged<Real> {
        Float::obey(order, (left.into(), right.into()), Float::to_real)
    }
}

number!(Real);

impl From<Word> for Real {
    #[inline(always)]
    fn from(word: Word) -> Real {
        Real::signed(word.is_negative(), word.magnitude())
    }
}

impl From<Real> for Word {
    #[inline(always)]
    fn from(real: Real) -> Word {
        Word::new(real.magnitude()).complemented_if(real.is_negative())
    }
}
