//! Floating words with a sign, an 8-bit characteristic and a 27-bit fraction, carried in an `f64`.
//!
//! A normalised word or a true zero is the `f64` of the same value. Any other word is a quiet NaN
//! with the word's sign and, as payload, its magnitude.

const SIGN: u64 = 1 << 63;
pub(super) const NAN: u64 = 0x7FF8 << 48;
/// The 26 bits of an `f64` that lie below a word's fraction.
pub(super) const SPARE: u64 = (1 << 26) - 1;
/// What turns a characteristic into the exponent field of an `f64`.
const BIAS: u64 = 894;
/// The least normalised word, 2^-129.
pub(super) const LEAST: f64 = f64::from_bits(BIAS << 52);
/// The least number that is too large, 2^127.
pub(super) const LIMIT: f64 = f64::from_bits((BIAS + 256) << 52);
/// A step of one in the exponent of an `f64` whose sign has been shifted out.
pub(super) const OCTAVE: u64 = 1 << 53;

/// What carries the word with this sign and these 35 bits.
#[inline(always)]
pub(super) const fn carry(negative: bool, magnitude: u64) -> f64 {
    let bits = if magnitude & 1 << 26 != 0 {
        ((magnitude >> 27) + BIAS) << 52 | (magnitude & SPARE) << 26
    } else if magnitude == 0 {
        0
    } else {
        NAN | magnitude
    };
    f64::from_bits((negative as u64) << 63 | bits)
}

/// The 35 bits of the word that is carried.
#[inline(always)]
pub(super) const fn magnitude(carried: f64) -> u64 {
    let bits = carried.to_bits() & !SIGN;
    let characteristic = (bits >> 52).wrapping_sub(BIAS);
    if characteristic < 256 {
        characteristic << 27 | 1 << 26 | bits >> 26 & SPARE
    } else {
        bits & ((1 << 35) - 1)
    }
}

/// The value of the word that is carried, exactly.
#[inline]
pub(super) const fn value(carried: f64) -> f64 {
    if !carried.is_nan() {
        return carried;
    }
    let magnitude = magnitude(carried);
    let unit = f64::from_bits(((magnitude >> 27) + BIAS - 26) << 52);
    ((magnitude & ((1 << 27) - 1)) as f64 * unit).copysign(carried)
}

/// The word nearest to `value`, or `None` if that is too large or not a number.
#[inline]
pub(super) fn nearest(value: f64) -> Option<f64> {
    if !value.is_finite() {
        return None;
    }
    let bits = value.abs().to_bits();
    let nearest = f64::from_bits((bits + SPARE / 2 + (bits >> 26 & 1)) & !SPARE);
    let magnitude = if value.abs() <= LEAST / 2. { 0. } else { nearest.max(LEAST) };
    (magnitude < LIMIT).then_some(magnitude.copysign(value))
}

/// Whether the exponents differ by 26 or less, so that the host's sum can be chopped.
#[inline(always)]
pub(super) fn are_close(left: f64, right: f64) -> bool {
    let gap = left.to_bits().wrapping_sub(right.to_bits()) << 1;
    gap.wrapping_add(26 * OCTAVE) < 52 * OCTAVE
}

/// The bits of twice a result, for testing it.
///
/// Moves to the integer registers are scarce, so one serves all the tests. If the result's own bits
/// were moved, the optimiser would chop it there too, and the next operation would wait for that.
#[derive(Clone, Copy)]
pub(super) struct Doubled(u64);

impl Doubled {
    #[inline(always)]
    pub(super) fn of(result: f64) -> Doubled {
        Doubled((result + result).to_bits())
    }

    /// Whether the result's magnitude is from `least`, a power of two, to below [`LIMIT`].
    #[inline(always)]
    pub(super) fn is_from(self, least: f64) -> bool {
        let [low, high] = [least, LIMIT].map(|bound| (bound.to_bits() << 1) + OCTAVE);
        (self.0 << 1).wrapping_sub(low) < high - low
    }

    /// Whether the host may have rounded the product of `left` and `right` up to 27 bits.
    ///
    /// A product has at most one bit too many for the host, so rounding can reach the high 27 only
    /// through a low half that is all ones. Those bits come from the fractions' low bits alone.
    #[inline(always)]
    pub(super) fn may_be_rounded_up(self, left: f64, right: f64) -> bool {
        if self.0 & SPARE != 0 {
            return false;
        }
        std::hint::cold_path();
        ((left.to_bits() >> 26) as u32).wrapping_mul((right.to_bits() >> 20) as u32) == !0 << 6
    }
}

#[inline(always)]
pub(crate) fn chop(result: f64) -> f64 {
    f64::from_bits(result.to_bits() & !SPARE)
}

/// Defines functions for rare cases. The usual x86-64 convention lets a call destroy every floating
/// register, so even one that is never made keeps a loop's variables in memory. Windows' does not.
macro_rules! out_of_line {
    ($(fn $name:ident $arguments:tt -> $result:ty $body:block)*) => {$(
        #[cfg(target_arch = "x86_64")]
        #[cold]
        #[inline(never)]
        extern "win64" fn $name $arguments -> $result $body

        #[cfg(not(target_arch = "x86_64"))]
        #[cold]
        #[inline(never)]
        fn $name $arguments -> $result $body
    )*};
}

pub(super) use out_of_line;
