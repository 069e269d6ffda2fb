//! The `relict` command.

mod arguments;
mod cache;
mod image;
mod lift;
mod messages;
mod output;
mod project;
mod report;
mod simulator;
mod tape;
mod toolchain;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use relict::{Rejected, Source, Translation, Translator};

use arguments::{Arguments, Engine, Sources, Verb};
use messages::{MessageFormat, show};

/// The translator recurses as deeply as its limits let a source nest.
const STACK_BYTES: usize = 256 << 20;

const REJECTED: u8 = 1;
const UNUSABLE: u8 = 2;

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
        if let Failure::Rejected(rejected) = &failure {
            show(rejected.diagnostics());
            return ExitCode::from(REJECTED);
        }
        let _ = writeln!(io::stderr(), "{failure}");
        ExitCode::from(UNUSABLE)
    })
}

fn carry_out(verb: Verb) -> Result<ExitCode, Failure> {
    match verb {
        Verb::Run { sources, on: Engine::Simh, options } => {
            return simulator::run(&sources, options.words());
        }
        Verb::Run { sources, on: Engine::Native, options } => {
            let translation = translate(&sources, sources.translator().complete())?;
            return cache::run(&translation, &options.words());
        }
        Verb::Build { sources, output } => {
            let translation = translate(&sources, sources.translator().complete())?;
            output::check_executable(&output)?;
            cache::build(&translation, &output)?;
        }
        Verb::Translate { sources, output, report } => {
            let given = read(&sources)?;
            if let Some(path) = &report {
                report::write(path, &sources.translator().report(given.clone())?)?;
            }
            let translation = sources.translator().translate(given)?;
            show(translation.warnings());
            match output {
                None if report.is_some() => {}
                Some(folder) => output::write_folder(&folder, &project::files(&translation))?,
                None => output::print(translation.crate_root())?,
            }
        }
        Verb::Check { sources, message_format } => return check(&sources, message_format),
        Verb::Image { sources, options } => image::run(&sources, &options)?,
        Verb::Lift { file } => lift::run(&file)?,
        Verb::Tape(command) => tape::run(command).map_err(Failure::Unusable)?,
        Verb::Cache(command) => cache::carry_out(&command)?,
        Verb::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "relict", &mut script);
            output::print(script)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn check(sources: &Sources, format: MessageFormat) -> Result<ExitCode, Failure> {
    let checked = sources.translator().check(read(sources)?);
    let diagnostics = checked.as_deref().unwrap_or_else(Rejected::diagnostics);
    match format {
        MessageFormat::Human => show(diagnostics),
        MessageFormat::Json => messages::print_json(diagnostics)?,
    }
    Ok(if checked.is_ok() { ExitCode::SUCCESS } else { REJECTED.into() })
}

fn read(sources: &Sources) -> Result<Vec<Source>, Failure> {
    Source::read_all(&sources.files).map_err(|(path, error)| Failure::to("read", path)(error))
}

fn translate(sources: &Sources, translator: Translator) -> Result<Translation, Failure> {
    let translation = translator.translate(read(sources)?)?;
    show(translation.warnings());
    Ok(translation)
}
