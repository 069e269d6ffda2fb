//! `cargo xtask fidelity`: MAD programs run both as Rust and as machine code on SIMH's IBM 7090.
//!
//! A [`Case`] is a sample, or comes from a seed by [`generate`]. [`native`] and [`machine`] each
//! give a [`Run`](compare::Run) of it, [`compare`] finds the first difference between the two, and
//! [`shrink`] makes a program that differs small.

mod case;
mod compare;
mod generate;
mod machine;
mod native;
mod shrink;
#[cfg(test)]
mod tests;

use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Mutex;
use std::{fmt, fs, thread};

use relict_tests::samples::{self, Sample};

use case::Case;
use compare::{Agreement, Difference};
use native::Rustc;

/// The cases that share one call of rustc.
const BATCH: usize = 40;
/// The runs between two reports of progress.
const PROGRESS: usize = 500;
/// The translator recurses as deeply as a source nests.
const STACK_BYTES: usize = 64 << 20;

#[derive(Debug, clap::Args)]
pub struct Options {
    /// How many programs to generate
    #[arg(long, default_value_t = 20)]
    programs: u64,
    /// The seed of the first; the others have the seeds that follow
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Compile the Rust with the optimisation of `relict run`, which takes longer
    #[arg(long)]
    optimise: bool,
    /// How many of the programs that differ to shrink
    #[arg(long, default_value_t = 1, value_name = "N")]
    shrink: usize,
    /// How many threads to use
    #[arg(long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// Compare only these programs. Each may have a .data and an .options file, as a sample does
    files: Vec<PathBuf>,
}

/// What the comparisons have shown so far.
#[derive(Default)]
struct Tally {
    agreed: usize,
    /// Of the runs that agreed.
    faults: usize,
    lines: usize,
    words: usize,
    differing: Vec<(Case, Difference)>,
}

pub fn run(options: &Options) -> ExitCode {
    if !relict_tests::has_simulator("cargo xtask fidelity") {
        return ExitCode::FAILURE;
    }
    let rustc = Rustc::new(options.optimise);
    let given = options.files.iter().map(|source| Sample { source: source.clone() });
    let (mut samples, mut seeds) = (given.collect::<Vec<_>>(), 0..0);
    if samples.is_empty() {
        samples = samples::all();
        samples.extend(once_differing());
        samples.retain(|sample| sample.source.extension() == Some("mad".as_ref()));
        seeds = options.seed..options.seed.saturating_add(options.programs);
    }
    let own: Vec<Case> = match samples.iter().map(Case::of_sample).collect::<Result<Vec<_>, _>>() {
        Ok(cases) => cases.concat(),
        Err(message) => {
            eprintln!("error: {message}");
            return ExitCode::FAILURE;
        }
    };
    let jobs = options.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let generated = seeds.clone().flat_map(generate::cases);
    let tally = compare_all(own.into_iter().chain(generated), &rustc, jobs);

    for (case, difference) in tally.differing.iter().take(options.shrink) {
        let (small, difference) = shrink::shrink(case, difference, &rustc);
        let path = small.keep(&format!("{}-shrunk", case.name));
        println!("\n{}: {difference}\n{}{}", path.display(), small.text, small.data);
    }
    println!("{} given and {} generated programs: {tally}", samples.len(), seeds.count());
    if tally.differing.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn once_differing() -> Vec<Sample> {
    let folder = fs::read_dir(relict_tests::root().join("tests/fidelity"));
    let entries = folder.expect("it is in the repository").flatten();
    entries.map(|entry| Sample { source: entry.path() }).collect()
}

fn compare_all(cases: impl Iterator<Item = Case> + Send, rustc: &Rustc, jobs: usize) -> Tally {
    let (cases, tally) = (Mutex::new(cases), Mutex::new(Tally::default()));
    let work = || {
        loop {
            let batch: Vec<Case> =
                cases.lock().expect("it is sound").by_ref().take(BATCH).collect();
            if batch.is_empty() {
                return;
            }
            let verdicts = compare::all(&batch, rustc);
            let mut tally = tally.lock().expect("it is sound");
            batch.into_iter().zip(verdicts).for_each(|(case, verdict)| tally.add(case, verdict));
        }
    };
    thread::scope(|scope| {
        for _ in 0..jobs {
            let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            worker.expect("a thread can be started");
        }
    });
    tally.into_inner().expect("it is sound")
}

impl Tally {
    fn add(&mut self, case: Case, verdict: Result<Agreement, Difference>) {
        match verdict {
            Ok(agreement) => {
                self.agreed += 1;
                self.faults += usize::from(agreement.in_fault);
                self.lines += agreement.lines;
                self.words += agreement.words;
            }
            Err(difference) => {
                println!("DIFFERS  {}: {difference}", case.keep(&case.name).display());
                self.differing.push((case, difference));
            }
        }
        if (self.agreed + self.differing.len()).is_multiple_of(PROGRESS) {
            eprintln!("so far {self}");
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Tally { agreed, faults, lines, words, differing } = self;
        write!(
            f,
            "{} runs differ, and {agreed} agree in {lines} lines and {words} words of core; \
             {faults} of these end in a fault",
            differing.len()
        )
    }
}
