//! The simulator's process, which never outlives the command.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use relict_runtime::flow::{Result, Stop};

use super::unusable;

pub struct Simulator {
    child: Child,
    /// A shell that stops the simulator when its input closes, as that does if the command is killed.
    guard: Option<Child>,
    log: PathBuf,
}

/// What the simulator has typed.
pub struct Report(String);

impl Simulator {
    /// Obeys `run.ini` in `folder`.
    pub fn start(folder: &Path) -> Result<Simulator> {
        let log = folder.join("log");
        let mut command = Command::new("i7094");
        command.arg("run.ini").current_dir(folder).stdin(Stdio::null()).stderr(Stdio::null());
        let child = command.stdout(File::create(&log).map_err(unusable)?).spawn();
        let child = child.map_err(|error| {
            Stop::host(match error.kind() {
                ErrorKind::NotFound => "the simulator i7094 is not installed; it is part of SIMH, \
                                        which `apt install simh` or `brew install simh` provides"
                    .into(),
                _ => format!("cannot start the simulator i7094: {error}"),
            })
        })?;
        let mut guard = Command::new("sh");
        guard.args(["-c", "read line; kill -9 $0", &child.id().to_string()]);
        let guard = guard.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
        Ok(Simulator { child, guard: guard.ok(), log })
    }

    /// What it has typed, if it has ended.
    pub fn report(&mut self) -> Result<Option<Report>> {
        if self.child.try_wait().map_err(unusable)?.is_none() {
            return Ok(None);
        }
        self.guard.take().iter_mut().for_each(end);
        let typed = fs::read(&self.log).map_err(unusable)?;
        Ok(Some(Report(String::from_utf8_lossy(&typed).into())))
    }
}

impl Drop for Simulator {
    fn drop(&mut self) {
        self.guard.iter_mut().chain([&mut self.child]).for_each(end);
    }
}

fn end(child: &mut Child) {
    let _ = child.kill().and_then(|()| child.wait());
}

impl Report {
    /// The line that says why the machine stopped.
    pub fn stop(&self) -> &str {
        let stop = self.0.lines().find(|line| line.contains("PC: "));
        stop.map_or("the simulator does not say why it stopped", str::trim)
    }

    /// The instruction counter, if the machine has halted.
    pub fn halt(&self) -> Option<u16> {
        let counter = self.stop().strip_prefix("HALT instruction, PC: ")?;
        u16::from_str_radix(counter.split(' ').next()?, 8).ok()
    }

    /// The word that an `examine` command has shown at `address`, or 0.
    pub fn word(&self, address: usize) -> usize {
        let shown = |line: &str| {
            let (place, word) = line.split_once(':')?;
            let octal = |digits: &str| usize::from_str_radix(digits.trim(), 8).ok();
            octal(word).filter(|_| octal(place) == Some(address))
        };
        self.0.lines().find_map(shown).unwrap_or(0)
    }
}
