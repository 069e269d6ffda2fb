//! The `relict` command.

mod arguments;
mod cache;
mod image;
mod output;
mod project;
mod simulator;
mod tape;
mod toolchain;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use relict::{Diagnostic, Rejected, Source, Translation, Translator};

use arguments::{Arguments, Engine, Sources, Verb};
use cache::Cache;

/// The translator recurses as deeply as its limits let a source nest.
const STACK_BYTES: usize = 256 << 20;

/// Why the command did not do what it was asked.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Rejected(#[from] Rejected),
    /// A wrong call, or a file or tool that cannot be used.
    #[error("error: {0}")]
    Unusable(String),
}

impl Failure {
    /// For `map_err`: what could not be done with a file.
    fn to(action: &str, path: &Path) -> impl FnOnce(io::Error) -> Failure {
        move |error| Failure::Unusable(format!("cannot {action} {}: {error}", path.display()))
    }
}

fn main() -> ExitCode {
    let verb = Arguments::parse().verb;
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| carry_out(verb));
    let outcome = match worker {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => Err(Failure::Unusable(format!("cannot start a thread: {error}"))),
    };
    outcome.unwrap_or_else(|failure| {
        let _ = writeln!(io::stderr(), "{failure}");
        ExitCode::from(match failure {
            Failure::Rejected(_) => 1,
            Failure::Unusable(_) => 2,
        })
    })
}

fn carry_out(verb: Verb) -> Result<ExitCode, Failure> {
    match verb {
        Verb::Run { sources, on: Engine::Simh, options } => {
            return simulator::run(&sources, options.words());
        }
        Verb::Run { sources, on: Engine::Native, options } => {
            let translation = translate(&sources, sources.translator().complete())?;
            return Cache::open()?.run(&translation, options.words());
        }
        Verb::Build { sources, output } => {
            let translation = translate(&sources, sources.translator().complete())?;
            output::check_executable(&output)?;
            output::copy_executable(&Cache::open()?.executable(&translation)?, &output)?;
        }
        Verb::Translate { sources, output } => {
            let translation = translate(&sources, sources.translator())?;
            match output {
                Some(folder) => output::write_folder(&folder, &project::files(&translation))?,
                None => output::print(translation.crate_root())?,
            }
        }
        Verb::Check { sources } => warn(&sources.translator().check(read(&sources)?)?),
        Verb::Image { sources, options } => image::run(&sources, &options)?,
        Verb::Tape(command) => tape::run(command).map_err(Failure::Unusable)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn read(sources: &Sources) -> Result<Vec<Source>, Failure> {
    sources.files.iter().map(|path| Source::read(path).map_err(Failure::to("read", path))).collect()
}

fn translate(sources: &Sources, translator: Translator) -> Result<Translation, Failure> {
    let translation = translator.translate(read(sources)?)?;
    warn(translation.warnings());
    Ok(translation)
}

fn warn(warnings: &[Diagnostic]) {
    for warning in warnings {
        let _ = writeln!(io::stderr(), "{warning}\n");
    }
}
