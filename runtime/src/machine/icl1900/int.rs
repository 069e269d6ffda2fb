//! Integers of one word.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Neg;

use super::{OVERFLOW, Real};
use crate::flow::{Cause, Checked, Value};

const LIMIT: i64 = 1 << 23;

/// An integer from −8,388,608 to 8,388,607.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Int(i32);

/// The result of integer arithmetic, which remembers whether any step of it overflowed.
#[derive(Debug, Clone, Copy)]
pub struct Total {
    value: i64,
    overflow: bool,
}

impl Int {
    /// `value` as a word, or `None` if it does not fit.
    #[inline(always)]
    pub const fn checked(value: i64) -> Option<Int> {
        if fits(value) { Some(Int(value as i32)) } else { None }
    }

    /// The same value as a floating number.
    #[inline(always)]
    pub const fn float(self) -> Real {
        Real::whole(self.0 as i64)
    }

    /// The low 24 bits of `value`.
    #[inline(always)]
    pub(crate) const fn wrapping(value: i64) -> Int {
        Int((value as i32) << 8 >> 8)
    }

    /// The greatest integer that is not above `value`.
    #[inline(always)]
    pub(crate) fn floor(value: f64) -> Result<Int, Cause> {
        let chopped = i64::from(value as i32);
        Int::checked(chopped - i64::from(value < chopped as f64)).ok_or(OVERFLOW)
    }
}

#[inline(always)]
const fn fits(value: i64) -> bool {
    (value.wrapping_add(LIMIT) as u64) < 2 * LIMIT as u64
}

impl Total {
    /// As [`Int::float`].
    #[inline(always)]
    pub fn float(self) -> Real {
        if self.overflow { Real::OVERFLOWED } else { Real::whole(self.value) }
    }

    #[inline(always)]
    pub(super) fn plus(self, other: Total) -> Total {
        self.with(other, self.value.wrapping_add(other.value))
    }

    #[inline(always)]
    pub(super) fn minus(self, other: Total) -> Total {
        self.with(other, self.value.wrapping_sub(other.value))
    }

    #[inline(always)]
    pub(super) fn times(self, other: Total) -> Total {
        self.with(other, self.value.wrapping_mul(other.value))
    }

    #[inline(always)]
    fn with(self, other: Total, value: i64) -> Total {
        Total { value, overflow: self.overflow | other.overflow | !fits(value) }
    }
}

impl Checked<Int> {
    /// As [`Int::float`].
    #[inline(always)]
    pub fn float(self) -> Checked<Real> {
        self.map(Int::float)
    }
}

impl Checked<Total> {
    /// As [`Int::float`].
    #[inline(always)]
    pub fn float(self) -> Checked<Real> {
        self.map(Total::float)
    }
}

impl Value for Int {
    type Stored = Int;

    #[inline(always)]
    fn settle(self) -> Result<Int, Cause> {
        Ok(self)
    }
}

impl Value for Total {
    type Stored = Int;

    #[inline(always)]
    fn settle(self) -> Result<Int, Cause> {
        if self.overflow {
            return Err(Cause::Numbered(34, "an integer is too large for an index"));
        }
        Ok(Int(self.value as i32))
    }
}

impl Neg for Total {
    type Output = Total;

    #[inline(always)]
    fn neg(self) -> Total {
        Total::from(0).minus(self)
    }
}

impl Neg for Int {
    type Output = Total;

    #[inline(always)]
    fn neg(self) -> Total {
        -Total::from(self)
    }
}

impl From<Int> for i64 {
    #[inline(always)]
    fn from(int: Int) -> i64 {
        int.0.into()
    }
}

impl From<Int> for Total {
    #[inline(always)]
    fn from(int: Int) -> Total {
        Total { value: int.into(), overflow: false }
    }
}

impl From<i64> for Total {
    #[inline(always)]
    fn from(value: i64) -> Total {
        Total { value, overflow: !fits(value) }
    }
}

impl PartialEq<i64> for Int {
    #[inline(always)]
    fn eq(&self, other: &i64) -> bool {
        i64::from(*self) == *other
    }
}

impl PartialEq<Int> for i64 {
    #[inline(always)]
    fn eq(&self, other: &Int) -> bool {
        other == self
    }
}

impl PartialOrd<i64> for Int {
    #[inline(always)]
    fn partial_cmp(&self, other: &i64) -> Option<Ordering> {
        Some(i64::from(*self).cmp(other))
    }
}

impl PartialOrd<Int> for i64 {
    #[inline(always)]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(&i64::from(*other)))
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_overflow_on_the_way_is_not_forgotten() {
        let largest = Int::wrapping(8_388_607);
        assert_eq!((-largest - 1_i64).settle(), Ok(Int::wrapping(-8_388_608)));
        assert!((largest + 1_i64 - largest).settle().is_err());
        assert!((-(-largest - 1_i64)).settle().is_err());
        assert!((largest * largest * Int::default()).float().settle().is_err());
        assert_eq!((Int::checked(LIMIT), Int::wrapping(LIMIT)), (None, Int(-8_388_608)));
    }
}
