//! The built-in functions that are alike in every mode of both machines.

use crate::flow::{Checked, Value};
use crate::machine::flagged::Signed;

/// Gives each routine a public form that takes any values of the right modes, and passes on their
/// faults.
macro_rules! functions {
    ($($(#[$doc:meta])* $name:ident$(<$mode:ident: $bound:path>)?($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name$(<$mode: $bound>)?($($argument: impl Value<Stored = $type>),*) -> Checked<$result> {
            Checked((|| -> Result<$result, $crate::flow::Cause> {
                $(let $argument = $argument.settle()?;)*
                $body
            })())
        }
    )*};
}

pub(super) use functions;

functions! {
    /// The magnitude of `x`.
    abs<T: Signed>(x: T) -> T = Ok(x.absolute());
    /// The magnitude of `x` with the sign of `y`.
    sign<T: Signed>(x: T, y: T) -> T = Ok(if y.is_negative() { x.absolute().negated() } else { x.absolute() });
    /// The amount by which `x` exceeds `y`, or zero.
    dim<T: Signed>(x: T, y: T) -> T = if x > y { x.difference(y).settle() } else { Ok(T::default()) };
}

/// The greatest of `values`.
#[inline(always)]
pub fn max<T: Signed>(values: &[T]) -> Checked<T> {
    let greater = |best, next| if next > best { next } else { best };
    Checked(Ok(values.iter().copied().reduce(greater).unwrap_or_default()))
}

/// The least of `values`.
#[inline(always)]
pub fn min<T: Signed>(values: &[T]) -> Checked<T> {
    let lesser = |best, next| if next < best { next } else { best };
    Checked(Ok(values.iter().copied().reduce(lesser).unwrap_or_default()))
}

/// `base` to the power `count`, by squaring, with the lowest bit of the count first.
#[inline]
pub(super) fn raised<T: Copy, E>(
    (mut base, mut count): (T, u64),
    one: T,
    times: impl Fn(T, T) -> Result<T, E>,
) -> Result<T, E> {
    let mut result = one;
    while count != 0 {
        if count % 2 == 1 {
            result = times(base, result)?;
        }
        count /= 2;
        if count != 0 {
            base = times(base, base)?;
        }
    }
    Ok(result)
}
