//! The floating-point orders on the 48 bits themselves: plain, slow, and the reference for
//! [`Real`](super::Real).
//!
//! Every result is the exact one, rounded by adding half a unit to its two's complement fraction
//! and chopping. So a tie goes toward plus infinity.

const FRACTION_BITS: i32 = 37;
const BIAS: i32 = 256;
const FLAG: u64 = 0o4000_0000;

/// Places kept below the last place of an operand. A result is first cut downward to these, which
/// cannot change how it rounds.
const GUARD: i32 = 80;

/// The two words of a floating number, the first in bits 47 to 24.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Floating(pub u64);

impl Floating {
    pub const ZERO: Floating = Floating(0);

    /// The greatest number, with the flag.
    pub const OVERFLOWED: Floating = Floating(0o3777_7777_7777_7777);

    /// The number nearest to `mantissa` × 2^`scale`. One too small for the machine is zero.
    pub const fn nearest(mantissa: i128, scale: i32) -> Floating {
        if mantissa == 0 {
            return Floating::ZERO;
        }
        let excess = length(mantissa) - FRACTION_BITS;
        let rounded =
            if excess > 0 { ((mantissa >> (excess - 1)) + 1) >> 1 } else { mantissa << -excess };
        // Rounding can lead to 1 or to −½, neither of which is a normal fraction.
        let (fraction, carry) = match length(rounded) - FRACTION_BITS {
            1 => (rounded >> 1, 1),
            -1 => (rounded << 1, -1),
            _ => (rounded, 0),
        };
        match scale + excess + carry + FRACTION_BITS + BIAS {
            ..0 => Floating::ZERO,
            512.. => Floating::OVERFLOWED,
            exponent => {
                let fraction = fraction as u64;
                let first = fraction >> 14 & 0o7777_7777;
                Floating(first << 24 | (fraction & 0o37777) << 9 | exponent as u64)
            }
        }
    }

    /// The value as a whole number and the power of two that multiplies it. The flag is ignored.
    pub const fn parts(self) -> (i128, i32) {
        let first = (self.0 << 16) as i64 >> 40;
        let fraction = first << 14 | (self.0 >> 9 & 0o37777) as i64;
        (fraction as i128, (self.0 & 0o777) as i32 - BIAS - FRACTION_BITS)
    }

    pub const fn overflowed(self) -> bool {
        self.0 & FLAG != 0
    }

    /// Whether arithmetic could have given it without overflow.
    pub const fn is_normal(self) -> bool {
        self.0 == 0 || !self.overflowed() && self.parts().0 != 0 && self.spare_places() == 0
    }

    pub fn plus(self, other: Floating) -> Floating {
        self.combine(other, sum)
    }

    pub fn minus(self, other: Floating) -> Floating {
        self.combine(other, |left, (right, scale)| sum(left, (-right, scale)))
    }

    pub fn times(self, other: Floating) -> Floating {
        self.combine(other, |(left, l), (right, r)| (left * right, l + r))
    }

    /// The quotient, unless the divisor is zero.
    pub fn over(self, other: Floating) -> Option<Floating> {
        (other.parts().0 != 0).then(|| {
            self.combine(other, |(left, l), (right, r)| {
                (((left * right.signum()) << GUARD).div_euclid(right.abs()), l - r - GUARD)
            })
        })
    }

    /// An operand's flag is handed on to the result.
    fn combine(self, other: Floating, operation: fn(Parts, Parts) -> Parts) -> Floating {
        if self.overflowed() || other.overflowed() {
            return Floating::OVERFLOWED;
        }
        let (mantissa, scale) = operation(self.normal_parts(), other.normal_parts());
        Floating::nearest(mantissa, scale)
    }

    fn normal_parts(self) -> Parts {
        let ((mantissa, scale), places) = (self.parts(), self.spare_places());
        (mantissa << places, scale - places)
    }

    /// How far the fraction must move left to be normal.
    const fn spare_places(self) -> i32 {
        FRACTION_BITS - length(self.parts().0)
    }
}

type Parts = (i128, i32);

fn sum(one: Parts, other: Parts) -> Parts {
    match (one, other) {
        ((0, _), only) | (only, (0, _)) => only,
        _ if one.1 < other.1 => sum(other, one),
        ((large, scale), (small, less)) => {
            ((large << GUARD) + (small << GUARD >> (scale - less).min(127)), scale - GUARD)
        }
    }
}

/// The number of bits after the sign that two's complement needs for `mantissa`.
const fn length(mantissa: i128) -> i32 {
    128 - (mantissa ^ mantissa >> 127).leading_zeros() as i32
}

#[cfg(test)]
pub(crate) mod tests {
    use num_rational::BigRational;
    use proptest::prelude::*;

    use super::*;

    fn whole(value: i128) -> BigRational {
        BigRational::from_integer(value.into())
    }

    pub fn exact(number: Floating) -> BigRational {
        let (mantissa, scale) = number.parts();
        whole(mantissa) * whole(2).pow(scale)
    }

    /// What rounding should give, found without any shifting of bits. `None` is an overflow.
    pub fn rounded(value: &BigRational) -> Option<BigRational> {
        let (zero, half) = (whole(0), whole(2).recip());
        if *value == zero {
            return Some(zero);
        }
        let exponent = |value: &BigRational| {
            let guess = value.numer().bits() as i32 - value.denom().bits() as i32;
            let normal = |&exponent: &i32| {
                let f = value / whole(2).pow(exponent);
                (half <= f && f < whole(1)) || (whole(-1) <= f && f < -&half)
            };
            (guess - 2..guess + 3).find(normal).unwrap()
        };
        let unit = whole(2).pow(exponent(value) - 37);
        let result = (value / &unit + &half).floor() * unit;
        match exponent(&result) {
            ..-256 => Some(zero),
            256.. => None,
            _ => Some(result),
        }
    }

    /// Two numbers, often close in size and with the long runs of bits that make ties.
    pub fn operands() -> impl Strategy<Value = (Floating, Floating)> {
        let mantissa = || {
            let runs =
                (0..38, 0..38, -2..3_i128).prop_map(|(a, b, c)| (1_i128 << a) + (1_i128 << b) + c);
            let short = (1..1_i128 << 37, 0..37).prop_map(|(bits, cut)| bits >> cut);
            let size = prop_oneof![1 << 36..1_i128 << 37, runs, short];
            (size, any::<bool>()).prop_map(|(size, minus)| if minus { -size } else { size })
        };
        let scale = prop_oneof![-60..0, -296..-280, 210..219, -170..-160, 85..95];
        (mantissa(), mantissa(), scale, prop_oneof![-3..4, -45..45, -300..300]).prop_map(
            |(a, b, scale, gap)| (Floating::nearest(a, scale), Floating::nearest(b, scale + gap)),
        )
    }

    #[test]
    fn the_words_are_laid_out_as_pictured() {
        assert_eq!(Floating::nearest(1, 0).0, 0o2000_0000_0000_0401);
        assert_eq!(Floating::nearest(-1, 0).0, 0o4000_0000_0000_0400);
        assert_eq!(Floating::nearest(-3, -2).0, 0o5000_0000_0000_0400);
        assert_eq!(Floating::nearest((1 << 37) - 1, 218).0, 0o3777_7777_3777_7777);
        assert!(Floating::nearest(1, 255).overflowed());
        assert!(Floating::nearest(-1, 255).is_normal());
        assert_eq!(Floating::nearest(1, -257).0, 0o2000_0000_0000_0000);
        assert_eq!(Floating::nearest(-1, -257), Floating::ZERO);
    }

    #[test]
    fn an_unnormalised_operand_counts_for_its_value() {
        let three = Floating(3 << 9 | (256 + 37));
        assert!(!three.is_normal());
        assert_eq!(three.plus(Floating::nearest(1, -35)), Floating::nearest((3 << 35) + 1, -35));
        assert_eq!(Floating::nearest(6, 0).over(three), Some(Floating::nearest(2, 0)));
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(1500))]

        #[test]
        fn results_are_the_exact_ones_rounded((a, b) in operands()) {
            prop_assume!(!a.overflowed() && !b.overflowed());
            let (x, y) = (exact(a), exact(b));
            let got = |result: Floating| result.is_normal().then(|| exact(result));
            prop_assert_eq!(got(a.plus(b)), rounded(&(&x + &y)));
            prop_assert_eq!(got(a.minus(b)), rounded(&(&x - &y)));
            prop_assert_eq!(got(a.times(b)), rounded(&(&x * &y)));
            let quotient = (y != whole(0)).then(|| rounded(&(&x / &y)));
            prop_assert_eq!(a.over(b).map(got), quotient);
        }
    }
}
