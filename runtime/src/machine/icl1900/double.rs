//! Double-length numbers: an approximation and a correction, each a floating number (EMA manual,
//! 3.5).
//!
//! ICL's routines are not known. Here an operation is carried out to about 100 bits on pairs of
//! `f64`, by Dekker's methods, and its result is rounded into the two parts.

use std::ops::Neg;

use super::Real;
use crate::flow::{Cause, Value};

/// A double-length number. It carries its faults as a [`Real`] does.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Double {
    pub(crate) high: Real,
    pub(crate) low: Real,
}

impl Double {
    /// The sum of any two numbers.
    pub(crate) fn new(one: Real, other: Real) -> Double {
        let sum = || exact_sum(one.to_f64(), other.to_f64());
        Double::from(one).operate(other.into(), Real::plus, |_, _| sum())
    }

    pub(super) fn plus(self, other: Double) -> Double {
        self.operate(other, Real::plus, sum)
    }

    pub(super) fn minus(self, other: Double) -> Double {
        self.operate(other, Real::minus, |a, b| sum(a, (-b.0, -b.1)))
    }

    pub(super) fn times(self, other: Double) -> Double {
        self.operate(other, Real::times, product)
    }

    pub(super) fn over(self, other: Double) -> Double {
        self.operate(other, Real::over, |a, b| {
            let first = a.0 / b.0;
            exact_sum(first, sum(a, product(b, (-first, 0.0))).0 / b.0)
        })
    }

    /// The same operation on the first parts finds the faults.
    fn operate(
        self,
        other: Double,
        single: fn(Real, Real) -> Real,
        double: impl Fn(Pair, Pair) -> Pair,
    ) -> Double {
        let rough = single(self.high, other.high);
        if rough.settle().is_err() {
            return rough.into();
        }
        let (first, second) = double(self.pair(), other.pair());
        let high = Real::nearest(first);
        Double { high, low: Real::nearest(first - high.to_f64() + second) }
    }

    fn pair(self) -> Pair {
        exact_sum(self.high.to_f64(), self.low.to_f64())
    }
}

/// A rounded value and its error.
type Pair = (f64, f64);

fn exact_sum(a: f64, b: f64) -> Pair {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

fn sum(a: Pair, b: Pair) -> Pair {
    let (high, low) = (exact_sum(a.0, b.0), exact_sum(a.1, b.1));
    let (first, error) = exact_sum(high.0, high.1 + low.0);
    exact_sum(first, error + low.1)
}

fn product(a: Pair, b: Pair) -> Pair {
    let halves = |value: f64| {
        let scaled = value * 134_217_729.0;
        let high = scaled - (scaled - value);
        (high, value - high)
    };
    let (x, y, rounded) = (halves(a.0), halves(b.0), a.0 * b.0);
    let error = x.0 * y.0 - rounded + x.0 * y.1 + x.1 * y.0 + x.1 * y.1;
    exact_sum(rounded, error + (a.0 * b.1 + a.1 * b.0))
}

impl From<Real> for Double {
    fn from(high: Real) -> Double {
        Double { high, low: Real::ZERO }
    }
}

impl Neg for Double {
    type Output = Double;

    fn neg(self) -> Double {
        Double { high: -self.high, low: -self.low }
    }
}

impl Value for Double {
    type Stored = Double;

    fn settle(self) -> Result<Double, Cause> {
        self.high.settle().map(|_| self)
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use proptest::prelude::*;

    use super::super::floating::tests::exact;
    use super::*;

    fn value(double: Double) -> BigRational {
        exact(double.high.words()) + exact(double.low.words())
    }

    proptest! {
        #[test]
        fn results_are_right_to_72_bits(parts in [-1e6..1e6, -1e-6..1e-6, 1e-3..1e9, -1e-9..1e-9]) {
            let [a, b, c, d] = parts.map(Real::nearest);
            let (p, q) = (Double::new(a, b), Double::new(c, d));
            let (x, y) = (value(p), value(q));
            let bound = BigRational::from_integer(2.into()).pow(-144);
            for (got, want) in [(p + q, &x + &y), (p - q, &x - &y), (p * q, &x * &y), (p / q, &x / &y)] {
                prop_assert!((value(got) - &want).pow(2) <= want.pow(2) * &bound);
            }
        }
    }

    #[test]
    fn faults_are_those_of_single_length() {
        let (one, large) = (Double::from(Real::ONE), Double::from(Real::nearest(1e70)));
        let number = |double: Double| match double.settle() {
            Err(Cause::Numbered(number, _)) => number,
            _ => 0,
        };
        assert_eq!(number(one / Double::default() + one), 36);
        assert_eq!(number(large * large - one), 34);
    }
}
