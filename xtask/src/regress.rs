//! `cargo xtask regress`.

use std::process::ExitCode;

use relict_tests::samples::{self, Sample};

#[derive(Debug, clap::Args)]
pub struct Options {
    /// Take what a sample prints for its expected page
    #[arg(long)]
    bless: bool,
    /// Only the samples whose paths contain this
    filter: Option<String>,
}

pub fn run(options: &Options) -> ExitCode {
    let mut chosen = samples::all();
    chosen.retain(|sample| sample.name().contains(options.filter.as_deref().unwrap_or("")));
    let passed = chosen.iter().filter(|sample| passes(sample, options)).count();
    println!("{passed} passed, {} failed", chosen.len() - passed);
    if passed == chosen.len() && passed > 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn passes(sample: &Sample, options: &Options) -> bool {
    let (name, outcome) = (sample.name(), sample.run(&[]));
    let Some(problem) = sample.judge(&outcome) else {
        println!("ok       {name}");
        return true;
    };
    if !options.bless || outcome.status != Some(0) {
        println!("FAILED   {name}\n{problem}");
        return false;
    }
    let written = std::fs::write(sample.source.with_extension("out"), &outcome.page);
    match &written {
        Ok(()) => println!("blessed  {name}\n{problem}"),
        Err(error) => println!("FAILED   {name}: cannot write its page: {error}"),
    }
    written.is_ok()
}
