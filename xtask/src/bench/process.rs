//! The time and memory that a process takes.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use wait4::Wait4;

use super::{Bench, Result};

/// The least that a process took in several runs.
#[derive(Debug, Clone)]
pub struct Cost {
    /// Seconds of the processor, with those of its children.
    pub busy: f64,
    /// Seconds of the clock.
    pub elapsed: f64,
    /// The greatest resident size.
    pub megabytes: f64,
    /// The file that holds its standard output, until another process is run.
    pub page: PathBuf,
}

impl Bench {
    /// Runs a command as often as was asked.
    pub fn time(&self, command: &mut Command, input: &str) -> Result<Cost> {
        self.least(self.runs, |_| self.once(command, input))
    }

    pub fn least(&self, runs: u32, mut run: impl FnMut(u32) -> Result<Cost>) -> Result<Cost> {
        let mut least = run(0)?;
        for number in 1..runs {
            let cost = run(number)?;
            least.busy = least.busy.min(cost.busy);
            least.elapsed = least.elapsed.min(cost.elapsed);
        }
        Ok(least)
    }

    /// The streams are files, because a child's peak memory is never less than its parent's.
    pub fn once(&self, command: &mut Command, input: &str) -> Result<Cost> {
        let [cards, page, errors] = ["cards", "page", "errors"].map(|name| self.folder.join(name));
        fs::write(&cards, input)?;
        command.stdin(File::open(cards)?);
        command.stdout(File::create(&page)?).stderr(File::create(&errors)?);
        let start = Instant::now();
        let used = command.spawn()?.wait4()?;
        let elapsed = start.elapsed().as_secs_f64();
        if !used.status.success() {
            return Err(format!("{command:?} failed:\n{}", fs::read_to_string(errors)?).into());
        }
        let busy = (used.rusage.utime + used.rusage.stime).as_secs_f64();
        Ok(Cost { busy, elapsed, megabytes: used.rusage.maxrss as f64 / 1e6, page })
    }
}

/// Whether a program can be started.
pub fn is_installed(program: &str) -> bool {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let name = format!("{program}{}", std::env::consts::EXE_SUFFIX);
    std::env::split_paths(&folders).any(|folder| folder.join(&name).is_file())
}
