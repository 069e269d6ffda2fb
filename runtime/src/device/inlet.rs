//! Where lines of data come from.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::Shared;
use super::file::unusable;
use crate::flow::{Result, Stop};
use crate::text::{Line, Lines};

/// A named stream of lines.
pub(crate) struct Inlet {
    name: Arc<str>,
    lines: Lines<Box<dyn Read + Send>>,
}

impl Inlet {
    pub(crate) fn new(name: &str, input: impl Read + Send + 'static) -> Inlet {
        Inlet { name: name.into(), lines: Lines::new(Box::new(input)) }
    }

    pub(crate) fn open(path: &Path) -> Result<Inlet> {
        let file = File::open(path).map_err(|error| unusable("read", path, &error))?;
        Ok(Inlet::new(&path.display().to_string(), file))
    }

    /// The user's terminal, which is opened only if it is read.
    pub(crate) fn terminal() -> Inlet {
        Inlet::new("the terminal", Terminal(None))
    }

    pub(super) fn name(&self) -> Arc<str> {
        self.name.clone()
    }

    /// The next line. If it has to be waited for, what has been printed goes out first.
    pub(super) fn read(&mut self, outlets: &Shared) -> Result<Option<Line>> {
        outlets.check_running()?;
        let line = match self.lines.is_ready() {
            true => self.lines.next(),
            false => outlets.waiting_for(|| self.lines.next())?,
        };
        line.transpose().map_err(|error| Stop::host(format!("cannot read {}: {error}", self.name)))
    }
}

/// Empty if the process has no terminal.
struct Terminal(Option<File>);

impl Read for Terminal {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_none() {
            self.0 = File::open(if cfg!(windows) { "CONIN$" } else { "/dev/tty" }).ok();
        }
        self.0.as_mut().map_or(Ok(0), |file| file.read(buffer))
    }
}
