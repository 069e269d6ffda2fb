//! The simulator's process, which never outlives the command.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use relict::Typescript;
use relict_runtime::flow::{Result, Stop};

use super::unusable;

pub struct Simulator {
    child: Child,
    /// A shell that stops the simulator when its input closes, as that does if the command is killed.
    guard: Option<Child>,
    log: PathBuf,
}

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
    pub fn report(&mut self) -> Result<Option<Typescript>> {
        if self.child.try_wait().map_err(unusable)?.is_none() {
            return Ok(None);
        }
        self.guard.take().iter_mut().for_each(end);
        let typed = fs::read(&self.log).map_err(unusable)?;
        Ok(Some(Typescript::new(&typed)))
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
