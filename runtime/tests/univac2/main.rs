//! The MATH-MATIC library: its functions, and its tapes.

#![cfg(feature = "univac2")]

mod functions;
mod tapes;

use relict_runtime::machine::univac2::Real;

fn real(digits: &str) -> Real {
    Real::parse(digits).expect("the tests spell numbers rightly")
}
