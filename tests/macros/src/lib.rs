//! Routines for the tests to call, in a crate that is strict about lints and careless with names.

#![deny(warnings, clippy::pedantic, clippy::nursery, missing_debug_implementations)]
#![deny(rust_2018_idioms, unused_qualifications, unused_results, unreachable_pub)]
#![forbid(unsafe_code, dead_code, unused_variables, missing_docs)]

#[expect(unused_macros, reason = "a translation must not take it for its own")]
macro_rules! real {
    () => {};
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/macros.md")]
struct Manual;

pub mod ema;
pub mod mad;

/// Prints the square of the number on a card.
pub const SQUARE: relict_runtime::Program = relict_macros::mad!(
    r"
           INTEGER N
           READ FORMAT IN, N
           PRINT FORMAT OUT, N*N
           VECTOR VALUES IN = $I5*$
           VECTOR VALUES OUT = $1H ,I8*$
           END OF PROGRAM
"
);
