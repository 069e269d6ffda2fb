//! The benchmark's programs as a person would write them in Rust, with the host's own numbers.
//!
//! The argument names a program, and standard input gives its number of rounds. Each prints the
//! figures with which its original's page ends.

mod ema;
mod fortran;
mod mad;
mod mathmatic;

use std::error::Error;
use std::{env, io};

fn main() -> Result<(), Box<dyn Error>> {
    let rounds: i64 = io::read_to_string(io::stdin())?.trim().parse()?;
    match env::args().nth(1).unwrap_or_default().as_str() {
        "ackermann_recursion" => mad::ackermann_recursion(rounds),
        "function_table" => mad::function_table(rounds),
        "matrix_product" => mad::matrix_product(rounds),
        "orbit_integration" => mad::orbit_integration(rounds),
        "prime_sieve" => mad::prime_sieve(rounds),
        "printed_table" => mad::printed_table(rounds)?,
        "spring" => ema::spring(rounds),
        "relaxation" => ema::relaxation(rounds),
        "elimination" => fortran::elimination(rounds),
        "shell_sort" => fortran::shell_sort(rounds),
        "quadrature" => mathmatic::quadrature(rounds),
        "smoothing" => mathmatic::smoothing(rounds),
        other => return Err(format!("there is no twin of {other:?}").into()),
    }
    Ok(())
}
