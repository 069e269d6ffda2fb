//! Where the text of one output device goes.

use std::io::{self, Write};

use super::OutputFile;
use crate::flow::{Result, Stop};

/// How much a stream's text may lag before it is written out.
const BUFFER: usize = 32 << 10;
/// How much text is kept for the caller.
const MOST_KEPT: usize = 256 << 20;

/// Text that is kept in memory, passed on to a stream, or dropped.
pub(crate) struct Outlet {
    name: String,
    text: String,
    destination: Destination,
    /// What ended the stream. Every later write gives it again.
    stopped: Option<Stop>,
    used: bool,
}

enum Destination {
    Memory,
    Stream(Box<dyn Write + Send>),
    Nowhere,
}

impl Outlet {
    pub(crate) fn memory(name: &str) -> Outlet {
        Outlet::new(name, Destination::Memory)
    }

    pub(crate) fn stream(name: &str, writer: impl Write + Send + 'static) -> Outlet {
        Outlet::new(name, Destination::Stream(Box::new(writer)))
    }

    pub(crate) fn file(file: OutputFile) -> Outlet {
        Outlet::stream(&file.path().display().to_string(), file)
    }

    pub(crate) fn nowhere(name: &str) -> Outlet {
        Outlet::new(name, Destination::Nowhere)
    }

    fn new(name: &str, destination: Destination) -> Outlet {
        Outlet { name: name.into(), text: String::new(), destination, stopped: None, used: false }
    }

    pub(super) fn is_stream(&self) -> bool {
        matches!(self.destination, Destination::Stream(_))
    }

    /// Whether text was written that nobody will see.
    pub(super) fn has_dropped_text(&self) -> bool {
        self.used && matches!(self.destination, Destination::Nowhere)
    }

    pub(super) fn write(&mut self, text: &str) -> Result {
        self.check()?;
        self.used = true;
        match self.destination {
            Destination::Nowhere => {}
            Destination::Memory if self.text.len() + text.len() > MOST_KEPT => {
                return Err(Stop::fault(format!("{} has grown to 256 megabytes", self.name)));
            }
            Destination::Memory | Destination::Stream(_) => self.text.push_str(text),
        }
        if self.text.len() >= BUFFER { self.flush() } else { Ok(()) }
    }

    /// Writes `line` without its trailing blanks, and a line feed.
    pub(super) fn write_line(&mut self, line: &str) -> Result {
        self.write(line.trim_end_matches(' '))?;
        self.write("\n")
    }

    /// A closed pipe gives [`Stop::End`], as its reader has seen enough.
    pub(super) fn flush(&mut self) -> Result {
        if let Destination::Stream(writer) = &mut self.destination
            && !self.text.is_empty()
        {
            let written = writer.write_all(self.text.as_bytes()).and_then(|()| writer.flush());
            self.text.clear();
            self.stopped = written.err().map(|error| match error.kind() {
                io::ErrorKind::BrokenPipe => Stop::End,
                _ => Stop::host(format!("cannot write {}: {error}", self.name)),
            });
        }
        self.check()
    }

    /// The text that was kept in memory.
    pub(crate) fn take(&mut self) -> String {
        std::mem::take(&mut self.text)
    }

    fn check(&self) -> Result {
        self.stopped.clone().map_or(Ok(()), Err)
    }
}
