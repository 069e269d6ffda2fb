//! Pseudo-random numbers (3.3).
//!
//! The manual says only "the residue class method". Assumed: multiplication by 5^15 modulo 2^37,
//! so that each odd residue is exactly a fraction of the machine.

use super::checked;
use super::functions::host;
use crate::flow::{Cause, Checked, Subscript, Value};
use crate::machine::icl1900::Real;

const MODULUS: u64 = 1 << 37;

/// A member of a sequence.
#[derive(Debug, Clone, Copy)]
pub(super) struct Residue(pub u64);

impl Residue {
    pub fn next(self) -> Residue {
        Residue((self.0 | 1).wrapping_mul(5_u64.pow(15)) % MODULUS)
    }

    pub fn fraction(self) -> Real {
        Real::nearest(self.0 as f64 / MODULUS as f64)
    }

    /// The members that follow the one whose fraction is `x`.
    fn after(x: f64) -> Result<impl Iterator<Item = Residue>, Cause> {
        if x <= 0.0 || x >= 1.0 {
            return Err(Cause::Numbered(
                45,
                "RANDOM is to continue from a number that it did not give",
            ));
        }
        let first = Residue((x * MODULUS as f64) as u64).next();
        Ok(std::iter::successors(Some(first), |member| Some(member.next())))
    }
}

/// `φRANDOM(x, kind)`: 0 starts a sequence, 1 gives the member after `x`, and 2 gives the sum of
/// the twelve after `x`, less 6.
pub fn random(x: impl Value<Stored = Real>, kind: impl Subscript) -> Checked<Real> {
    checked(|| match (host(x)?, kind.index()?) {
        (seed, 0) if libm::fmod(seed, 2.0) == 1.0 => Ok(Residue(seed as u64).next().fraction()),
        (_, 0) => Err(Cause::Numbered(45, "RANDOM must be started with an odd positive integer")),
        (x, 1) => Ok(Residue::after(x)?.next().map_or(Real::ZERO, Residue::fraction)),
        (x, 2) => {
            let sum: f64 =
                Residue::after(x)?.take(12).map(|member| member.fraction().to_f64()).sum();
            Ok(Real::nearest(sum - 6.0))
        }
        _ => Err(Cause::Numbered(45, "the second argument of RANDOM is not 0, 1 or 2")),
    })
}

/// What `φRANDOM(x, kind)` leaves in the variable `x`. Only kind 2 changes it.
pub fn random_successor(x: impl Value<Stored = Real>, kind: impl Subscript) -> Checked<Real> {
    checked(|| match kind.index()? {
        2 => Ok(Residue::after(host(x)?)?.nth(11).map_or(Real::ZERO, Residue::fraction)),
        _ => x.settle(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ema::prelude::real;

    #[test]
    fn a_normal_deviate_uses_up_twelve_members() {
        let start = random(real!(13), 0_i64).settle().unwrap();
        let (mut member, mut sum) = (start, -6.0);
        for _ in 0..12 {
            member = random(member, 1_i64).settle().unwrap();
            sum += member.to_f64();
        }
        assert_eq!(random(start, 2_i64).settle().ok(), Real::from_f64(sum));
        assert_eq!(random_successor(start, 2_i64).settle(), Ok(member));
    }

    #[test]
    fn wrong_operands_are_faults() {
        for (x, kind) in
            [(real!(2), 0_i64), (real!(-1), 0), (real!(1.5), 0), (real!(1), 1), (real!(1), 3)]
        {
            assert!(matches!(random(x, kind).settle(), Err(Cause::Numbered(45, _))));
        }
    }
}
