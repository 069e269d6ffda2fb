//! The project's own tasks.

mod bench;
mod fidelity;
mod regress;

use std::process::ExitCode;

use clap::Parser;

/// The project's own tasks.
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every sample, and show how its page differs from the expected one
    Regress(regress::Options),
    /// Time programs beside the simulator and their twins in plain Rust, and time the command
    Bench(bench::Options),
    /// Run the MAD samples and generated programs natively and on SIMH, and compare every bit
    Fidelity(fidelity::Options),
}

fn main() -> ExitCode {
    match Task::parse() {
        Task::Regress(options) => regress::run(&options),
        Task::Bench(options) => bench::run(&options),
        Task::Fidelity(options) => fidelity::run(&options),
    }
}
