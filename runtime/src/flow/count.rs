//! The values that a counted loop gives its variable.

/// An integer that can be the variable of a `for` loop.
///
/// It is stepped and compared by the machine's own arithmetic, so that it passes through minus
/// zero, or wraps round, just as it did there.
pub trait Counter: Copy {
    /// 1 and −1.
    #[doc(hidden)]
    const UNITS: [Self; 2];

    /// The next value. `natural` tells that neither the first value nor the step was negative.
    #[doc(hidden)]
    fn stepped(self, step: Self, natural: bool) -> Self;

    #[doc(hidden)]
    fn has_plus_sign(self) -> bool;

    /// From `self` in steps of 1, as long as the value is not above `last`.
    #[inline(always)]
    fn up_to<L>(self, last: L) -> Count<Self, L, true> {
        Count::new(self, last, Self::UNITS[0])
    }

    /// From `self` in steps of −1, as long as the value is not below `last`.
    #[inline(always)]
    fn down_to<L>(self, last: L) -> Count<Self, L, false> {
        Count::new(self, last, Self::UNITS[1])
    }
}

/// The iterator of [`Counter::up_to`] and [`Counter::down_to`].
#[derive(Debug, Clone)]
#[must_use]
pub struct Count<T, L, const UP: bool> {
    next: T,
    last: L,
    step: T,
    /// The optimiser usually knows this, and then that no value is negative.
    natural: bool,
    /// The next value is given without a test.
    owed: bool,
}

impl<T: Counter, L, const UP: bool> Count<T, L, UP> {
    #[inline(always)]
    fn new(first: T, last: L, step: T) -> Self {
        let natural = first.has_plus_sign() && step.has_plus_sign();
        Count { next: first, last, step, natural, owed: false }
    }

    /// Adds `step` each time instead.
    #[inline(always)]
    pub fn by(self, step: T) -> Self {
        Count { owed: self.owed, ..Count::new(self.next, self.last, step) }
    }

    /// Gives the first value even if it is past the last, as FORTRAN's DO did.
    #[inline(always)]
    pub fn at_least_once(self) -> Self {
        Count { owed: true, ..self }
    }
}

impl<T: Counter + PartialOrd<L>, L, const UP: bool> Iterator for Count<T, L, UP> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        let value = self.next;
        let within = if UP { value <= self.last } else { value >= self.last };
        if !(within || self.owed) {
            return None;
        }
        (self.next, self.owed) = (value.stepped(self.step, self.natural), false);
        Some(value)
    }
}

#[cfg(all(test, feature = "ibm7090"))]
mod tests {
    use super::*;
    use crate::machine::ibm7090::Int;

    fn shown(values: impl Iterator<Item = Int>) -> String {
        values.take(4).map(|value| value.to_string()).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_count_goes_as_the_machine_adds() {
        let (int, greatest) = (Int::wrapping, Int::wrapping((1 << 35) - 1));
        assert_eq!(shown(int(-1).up_to(1_i64)), "-1 -0 1");
        assert_eq!(shown(int(1).down_to(int(-1))), "1 0 -1");
        assert_eq!(shown(int(1).up_to(int(5) + 1_i64).by(int(2))), "1 3 5");
        assert_eq!(shown(greatest.up_to(greatest)), "34359738367 0 1 2");
        assert_eq!(shown(int(3).up_to(2_i64)), "");
        assert_eq!(shown(int(3).up_to(2_i64).at_least_once()), "3");
    }
}
