//! The mathematical routines of MIT's MAD library.
//!
//! Each follows the original's steps, with its constants, and so has its errors in the last place.
//! The steps were checked against results measured on the original (see `docs/ibm7090.md`).
//!
//! Most of the work is in fixed point. There a word counts as its signed magnitude, and `/` cuts
//! toward zero as the machine's shifts and divisions do.

mod arcs;
mod circular;
mod exponential;
mod powers;
mod root;
mod small;

use crate::flow::{Cause, Checked, Value};
use crate::machine::ibm7090::{Int, Real, Word};
pub use small::{max0, max1, min0, min1, xmax0, xmax1, xmin0, xmin1};

/// Gives each routine a public form that takes any values of the right modes, and passes on their
/// faults. Only that thin form is compiled into a program.
macro_rules! routines {
    ($($(#[$doc:meta])* $module:ident::$name:ident($($argument:ident: $mode:ty),*) -> $result:ty;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name($($argument: impl Value<Stored = $mode>),*) -> Checked<$result> {
            $(let $argument = match $argument.settle() {
                Ok(word) => word,
                Err(cause) => return Checked(Err(cause)),
            };)*
            Checked($module::$name($($argument),*))
        }
    )*};
}

routines! {
    /// SQRT.: the square root. A negative argument is a fault.
    root::sqrt(x: Real) -> Real;
    /// SIN.: the sine of `x` radians. From 2^36 on the result means nothing.
    circular::sin(x: Real) -> Real;
    /// COS.: the cosine, as the sine of `x` + π/2.
    circular::cos(x: Real) -> Real;
    /// TAN.: the tangent. A pole is a fault, and so is a magnitude of 2^35 or more.
    circular::tan(x: Real) -> Real;
    /// COT.: the cotangent. Zero is a fault, and so is whatever is one for [`tan`].
    circular::cot(x: Real) -> Real;
    /// ATAN.: the arctangent, from −π/2 to π/2.
    arcs::atan(x: Real) -> Real;
    /// ASIN.: the arcsine. A magnitude above 1 is a fault.
    arcs::asin(x: Real) -> Real;
    /// ACOS.: the arccosine. A magnitude above 1 is a fault.
    arcs::acos(x: Real) -> Real;
    /// EXP.: e to the power `x`. An argument above 88.028 is a fault.
    exponential::exp(x: Real) -> Real;
    /// LOG. or ELOG.: the natural logarithm. Zero or less is a fault.
    exponential::log(x: Real) -> Real;
    /// TANH.: the hyperbolic tangent.
    exponential::tanh(x: Real) -> Real;
    /// INT.: `x` cut toward zero.
    small::int(x: Real) -> Real;
    /// XINT.: `x` cut toward zero, as an integer modulo 2^17.
    small::xint(x: Real) -> Int;
    /// `x` cut toward zero, for an integer variable in the Illinois dialect. 2^35 or more is a fault.
    small::integer_part(x: Real) -> Int;
    /// MOD.: the remainder of `x` by `y`, or `x` if `y` is zero.
    small::modulo(x: Real, y: Real) -> Real;
    /// XMOD.: the remainder of `i` by `j`, or zero if `j` is zero. It has the sign of `i`.
    small::xmod(i: Int, j: Int) -> Int;
    /// DIM.: the amount by which `x` exceeds `y`, or zero.
    small::dim(x: Real, y: Real) -> Real;
    /// XDIM.: the amount by which `i` exceeds `j`, or zero.
    small::xdim(i: Int, j: Int) -> Int;
    /// `.P.` of two integers. A negative exponent gives 0, and only the low 35 bits are kept.
    powers::power_ii(base: Int, exponent: Int) -> Int;
    /// `.P.` with a floating base and an integer exponent.
    powers::power_fi(base: Real, exponent: Int) -> Real;
    /// `.P.` of two floating numbers. A negative base needs a whole exponent.
    powers::power_ff(base: Real, exponent: Real) -> Real;
}

type Outcome<T = Real> = Result<T, Cause>;

const ZERO: Real = real(0);
const ONE: Real = real(0o201400000000);
const HALF_PI: Real = real(0o201622077325);

/// A step of one in a floating word's characteristic.
const CHARACTERISTIC: i64 = 1 << 27;

/// The floating word with this signed magnitude.
#[inline(always)]
const fn real(word: i64) -> Real {
    Real::from_word(Word::signed(word < 0, word.unsigned_abs()))
}

/// A floating word's signed magnitude.
#[inline(always)]
fn number(x: Real) -> i64 {
    Int::from_word(x.to_word()).into()
}

/// A floating word's characteristic and fraction.
#[inline(always)]
fn parts(x: Real) -> (i64, i64) {
    (x.to_word().characteristic(), x.to_word().fraction() as i64)
}

/// The positive word with `fraction` added under `characteristic`, not normalised.
#[inline(always)]
fn packed(characteristic: i64, fraction: i64) -> Real {
    real(characteristic * CHARACTERISTIC + fraction)
}

/// The normalised word for a signed `fraction`, below 2^27, under `characteristic`.
#[inline(always)]
pub(super) fn normalised(characteristic: i64, fraction: i64) -> Real {
    Real::exactly(fraction as f64 * packed(characteristic - 26, 1 << 26).to_f64())
}

/// The two halves, of 35 bits each, of `n`².
#[inline(always)]
fn square(n: i64) -> (i64, i64) {
    let long = i128::from(n) * i128::from(n);
    ((long >> 35) as i64, (long as u64 & Word::MAGNITUDE) as i64)
}

/// The quotient and remainder of `high`·2^35 + `low` by `divisor`, none of which is negative.
#[inline(always)]
fn divide(high: i64, low: i64, divisor: i64) -> (i64, i64) {
    // The host's estimate is within one of the quotient, and much quicker than a long division.
    let estimate = ((high as f64 * (1u64 << 35) as f64 + low as f64) / divisor as f64) as i64;
    let remainder = (high << 35).wrapping_add(low).wrapping_sub(estimate.wrapping_mul(divisor));
    if (0..divisor).contains(&remainder) {
        return (estimate, remainder);
    }
    std::hint::cold_path();
    (estimate + remainder.signum(), remainder - remainder.signum() * divisor)
}
