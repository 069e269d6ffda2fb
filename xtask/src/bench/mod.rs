//! `cargo xtask bench`: the figures of `docs/performance.md`, each beside its goal.

mod command;
mod figures;
mod kernels;
mod long_sources;
mod process;

use std::error::Error;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use relict_tests::build_executable;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

#[derive(Debug, clap::Args)]
pub struct Options {
    /// How many times each thing is run. The least time counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Only the programs whose paths contain this; `command` is the command's own times
    filter: Option<String>,
}

/// What every measurement needs.
struct Bench {
    relict: PathBuf,
    twins: PathBuf,
    /// Holds the cache, the executables and their pages.
    folder: PathBuf,
    runs: u32,
}

impl Bench {
    fn relict(&self) -> Command {
        let mut command = Command::new(&self.relict);
        command.env("RELICT_CACHE", self.folder.join("cache")).env_remove("RELICT_RUSTFLAGS");
        command
    }
}

/// Fails if programs disagree or cannot be run. A goal that is missed is only marked.
pub fn run(options: &Options) -> ExitCode {
    match measure(options) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn measure(options: &Options) -> Result {
    let relict = build_executable("relict", "release");
    let (twins, folder) =
        (build_executable("relict-twins", "release"), relict.with_file_name("bench"));
    std::fs::create_dir_all(&folder)?;
    let bench = Bench { relict, twins, folder, runs: options.runs };
    let filter = options.filter.as_deref().unwrap_or("");
    let any = kernels::measure(&bench, filter)?;
    match "command".contains(filter) {
        true => command::measure(&bench),
        false if any => Ok(()),
        false => Err(format!("no benchmark's path contains {filter:?}").into()),
    }
}

/// What a figure should be.
#[derive(Debug, Clone, Copy)]
enum Goal {
    AtMost(f64),
    AtLeast(f64),
}

impl Goal {
    const HEADING: &str = "\n| Measure | Figure | Goal | |\n|---|--:|--:|---|";

    /// Prints a row of a table.
    fn judge(self, measure: &str, figure: f64) {
        let (goal, met) = match self {
            Goal::AtMost(limit) => (format!("≤ {limit}"), figure <= limit),
            Goal::AtLeast(limit) => (format!("≥ {limit}"), figure >= limit),
        };
        let places = if figure < 100. { 1 } else { 0 };
        println!(
            "| {measure} | {figure:.places$} | {goal} | {} |",
            if met { "" } else { "missed" }
        );
    }
}
