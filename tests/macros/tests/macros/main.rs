//! The macros and the build script. The tests are one executable, so that it is linked once.

#![allow(clippy::unwrap_used, reason = "a test's helper may fail as a test does")]

mod ema_functions;
mod mad_functions;
mod programs;
mod samples;

#[test]
fn mistakes_are_compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/rejected/*.rs");
}
