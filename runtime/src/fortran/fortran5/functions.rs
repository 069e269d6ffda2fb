//! The intrinsic and library functions. Each serves every mode that the language has it in.

use super::elementary::{Elementary, Floating, Inexact, Outcome, nearest};
use crate::flow::{Cause, Checked, Subscript, Value};
use crate::fortran::intrinsic::{functions, raised};
use crate::machine::carried::chop;
use crate::machine::univac1108::{Complex, Double, Float, Int, Real, Word};

const TOO_LARGE: Cause = Cause::Fault("a number is too large to be made an integer");
const NO_DIVISOR: Cause = Cause::Fault("a number is divided by zero");

functions! {
    /// SQRT. A negative argument is a fault.
    sqrt<T: Inexact>(x: T) -> T = x.apply(Elementary::Sqrt);
    /// EXP.
    exp<T: Inexact>(x: T) -> T = x.apply(Elementary::Exp);
    /// ALOG. Zero or less is a fault.
    log<T: Inexact>(x: T) -> T = x.apply(Elementary::Log);
    /// SIN.
    sin<T: Inexact>(x: T) -> T = x.apply(Elementary::Sin);
    /// COS.
    cos<T: Inexact>(x: T) -> T = x.apply(Elementary::Cos);
    /// SINH.
    sinh<T: Inexact>(x: T) -> T = x.apply(Elementary::Sinh);
    /// COSH.
    cosh<T: Inexact>(x: T) -> T = x.apply(Elementary::Cosh);
    /// ALOG10.
    log10<T: Floating>(x: T) -> T = x.apply(Elementary::Log10);
    /// TAN.
    tan<T: Floating>(x: T) -> T = x.apply(Elementary::Tan);
    /// COTAN.
    cotan<T: Floating>(x: T) -> T = T::one().quotient(x.apply(Elementary::Tan)?).settle();
    /// ATAN.
    atan<T: Floating>(x: T) -> T = x.apply(Elementary::Atan);
    /// ASIN.
    asin<T: Floating>(x: T) -> T = x.apply(Elementary::Asin);
    /// ACOS.
    acos<T: Floating>(x: T) -> T = x.apply(Elementary::Acos);
    /// TANH.
    tanh<T: Floating>(x: T) -> T = x.apply(Elementary::Tanh);
    /// CBRT: the cube root.
    cbrt<T: Floating>(x: T) -> T = x.apply(Elementary::Cbrt);
    /// ATAN2: the angle of the point (`x`, `y`).
    atan2<T: Floating>(y: T, x: T) -> T = y.angle(x);
    /// AINT: `x` cut toward zero.
    aint<T: Floating>(x: T) -> T = whole(x);
    /// AMOD: `x` − AINT(`x`/`y`) × `y`.
    amod<T: Floating>(x: T, y: T) -> T =
        x.difference(whole(x.quotient(y).settle()?)?.product(y).settle()?).settle();
    /// MOD: the remainder, which has the sign of `i`.
    modulo(i: Int, j: Int) -> Int = i.value().checked_rem(j.value()).map(Int::new).ok_or(NO_DIVISOR);
    /// FLOAT. Beyond 27 bits the integer is chopped.
    float(i: Int) -> Real = Ok(Real::exactly(chop(i.value() as f64)));
    /// IFIX or INT: `x` cut toward zero.
    ifix(x: Real) -> Int = integer(Some(x.to_f64() as i64));
    /// IDINT: `x` cut toward zero.
    idint(x: Double) -> Int = integer(Float::from(x).to_whole());
    /// DFLOAT.
    dfloat(i: Int) -> Double = Ok(Float::whole(i.value()).to_double().unwrap_or_default());
    /// DBLE.
    dble(x: Real) -> Double = Ok(x.widened());
    /// SNGL, which chops.
    sngl(x: Double) -> Real = Real::chopped(x);
    /// CMPLX.
    cmplx(real: Real, imaginary: Real) -> Complex = Ok(Complex { real, imaginary });
    /// REAL: the real part.
    real(z: Complex) -> Real = Ok(z.real);
    /// AIMAG: the imaginary part.
    aimag(z: Complex) -> Real = Ok(z.imaginary);
    /// CONJG.
    conjg(z: Complex) -> Complex = Ok(Complex { imaginary: -z.imaginary, ..z });
    /// CABS.
    cabs(z: Complex) -> Real = nearest(libm::hypot(z.real.to_f64(), z.imaginary.to_f64()));
    /// `x**y`. A negative base is a fault.
    power<T: Inexact>(x: T, y: T) -> T = x.power(y);
    /// AND.
    and(i: Int, j: Int) -> Int = Ok(typeless(bits(i) & bits(j)));
    /// OR.
    or(i: Int, j: Int) -> Int = Ok(typeless(bits(i) | bits(j)));
    /// XOR.
    xor(i: Int, j: Int) -> Int = Ok(typeless(bits(i) ^ bits(j)));
    /// COMPL.
    compl(i: Int) -> Int = Ok(typeless(!bits(i)));
    /// Two words of text as one value.
    joined(high: Int, low: Int) -> Double = Ok(Double::from_words([high.into(), low.into()]));
    /// Whether a DO index has passed its `limit`, going by a `step` of either sign.
    passed(index: Int, limit: Int, step: Int) -> bool = Ok(if step < 0 { index < limit } else { index > limit });
}

/// `x**n`, by squaring.
#[inline(always)]
pub fn powi<T: Inexact>(x: impl Value<Stored = T>, n: impl Subscript) -> Checked<T> {
    Checked(x.settle().and_then(|x| match n.index()? {
        2 => x.product(x).settle(),
        n => {
            let times = |left: T, right| left.product(right).settle();
            let base = if n < 0 { T::one().quotient(x).settle()? } else { x };
            raised((base, n.unsigned_abs()), T::one(), times)
        }
    }))
}

/// `i**n`. A negative exponent divides, and so gives zero unless `i` is 1 or −1.
#[inline(always)]
pub fn ipow(i: impl Value<Stored = Int>, n: impl Subscript) -> Checked<Int> {
    Checked(i.settle().and_then(|i| {
        let n = n.index()?;
        let base = if n < 0 { (1 / i).settle()? } else { i };
        raised((base, n.unsigned_abs()), Int::new(1), |left, right| (left * right).settle())
    }))
}

/// FLD: `length` bits of `word`, from bit `first` on. Bit 0 is the leftmost.
#[inline(always)]
pub fn fld(
    first: impl Subscript,
    length: impl Subscript,
    word: impl Value<Stored = Int>,
) -> Checked<Int> {
    let taken = |(shift, mask): (u32, u64)| Ok(typeless(bits(word.settle()?) >> shift & mask));
    Checked(field(first, length).and_then(taken))
}

/// `word`, with the low bits of `value` in the field that [`fld`] would take.
#[inline(always)]
pub fn with_fld(
    first: impl Subscript,
    length: impl Subscript,
    word: impl Value<Stored = Int>,
    value: impl Value<Stored = Int>,
) -> Checked<Int> {
    Checked(field(first, length).and_then(|(shift, mask)| {
        let kept = bits(word.settle()?) & !(mask << shift);
        Ok(typeless(kept | (bits(value.settle()?) & mask) << shift))
    }))
}

/// The places to the right of a field, and its mask.
#[inline(always)]
fn field(first: impl Subscript, length: impl Subscript) -> Outcome<(u32, u64)> {
    match (first.index()?, length.index()?) {
        (first @ 0..36, length @ 1..=36) if first + length <= 36 => {
            Ok(((36 - first - length) as u32, (1 << length) - 1))
        }
        _ => Err(Cause::Fault("the field of a FLD does not lie within bits 0 to 35")),
    }
}

#[inline(always)]
fn bits(i: Int) -> u64 {
    Word::from(i).bits()
}

#[inline(always)]
fn typeless(bits: u64) -> Int {
    Word::new(bits).into()
}

#[inline(always)]
fn integer(value: Option<i64>) -> Outcome<Int> {
    value.filter(|value| value.unsigned_abs() <= Word::MAGNITUDE).map(Int::new).ok_or(TOO_LARGE)
}

#[inline]
fn whole<T: Floating>(x: T) -> Outcome<T> {
    T::chopped(Float::from(x.widened()).truncated().to_double().unwrap_or_default())
}
