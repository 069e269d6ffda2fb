//! What a run leaves: its output, and perhaps a fault.

use std::collections::BTreeMap;
use std::fmt;

use crate::device::{Backups, Outlets};
use crate::flow::{self, Failure, LINES_PER_FILE, Stop};

/// What a run wrote, apart from what went to a file or a writer.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Output {
    page: String,
    console: String,
    punched: String,
    documents: BTreeMap<u32, String>,
}

impl Output {
    /// What was printed.
    pub fn page(&self) -> &str {
        &self.page
    }

    /// The messages to the operator.
    pub fn console(&self) -> &str {
        &self.console
    }

    /// The punched cards, a line each.
    pub fn punched(&self) -> &str {
        &self.punched
    }

    /// The output document `number`. Document 1 is the [`page`](Self::page), and is empty here.
    pub fn document(&self, number: u32) -> &str {
        self.documents.get(&number).map_or("", String::as_str)
    }
}

/// Why a run failed. It displays as `FILE:LINE: run-time fault: message`.
#[derive(Clone, PartialEq, Eq)]
pub struct Fault(Box<Particulars>);

#[derive(Clone, PartialEq, Eq)]
struct Particulars {
    failure: Failure,
    sources: &'static [&'static str],
    output: Output,
    exit: Option<&'static str>,
}

impl Fault {
    pub(super) fn new(stop: Stop, sources: &'static [&'static str], output: Output) -> Fault {
        let line = match stop {
            Stop::Fault(failure) => {
                let failure = *failure;
                return Fault(Box::new(Particulars { failure, sources, output, exit: None }));
            }
            Stop::Jump(_, line) => line,
            Stop::End => 0,
        };
        let message = "the jump is to a value that is not a label of any routine in progress";
        Fault::new(Stop::fault(message).on(line), sources, output)
    }

    /// The fault of a routine that Rust has called.
    pub(crate) fn of_call(stop: Stop, sources: &'static [&'static str]) -> Fault {
        Fault::new(stop, sources, Output::default())
    }

    pub(crate) fn leaving_by(mut self, exit: &'static str) -> Fault {
        self.0.exit = Some(exit);
        self
    }

    /// How a routine that Rust called chose to leave, if it did: by `"ERROR RETURN"`, or by the
    /// name of an argument that is a statement label.
    pub fn exit(&self) -> Option<&'static str> {
        self.0.exit
    }

    /// The source line, if a statement is to blame.
    pub fn line(&self) -> Option<u32> {
        Some(self.0.failure.line % LINES_PER_FILE).filter(|&line| line != 0)
    }

    /// The source file that holds [`line`](Self::line).
    pub fn file(&self) -> Option<&'static str> {
        self.line()?;
        self.0.sources.get((self.0.failure.line / LINES_PER_FILE) as usize).copied()
    }

    /// The number that the language's manual gives this fault.
    pub fn number(&self) -> Option<u32> {
        self.0.failure.number
    }

    /// What happened.
    pub fn message(&self) -> &str {
        &self.0.failure.message
    }

    /// What was written before the fault.
    pub fn output(&self) -> &Output {
        &self.0.output
    }

    /// Whether a file or stream is to blame, and not the program.
    pub(super) fn is_of_host(&self) -> bool {
        self.0.failure.host
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => write!(formatter, "{file}:{line}: ")?,
            (None, Some(line)) => write!(formatter, "line {line}: ")?,
            (_, None) => {}
        }
        match self.number() {
            Some(number) => write!(formatter, "run-time fault {number}: {}", self.message()),
            None if self.is_of_host() => write!(formatter, "error: {}", self.message()),
            None => write!(formatter, "run-time fault: {}", self.message()),
        }
    }
}

/// The same as `Display`, as `unwrap` and `main` show this, and the page may be long.
impl fmt::Debug for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Fault {}

/// Closes the devices of a run that ended with `result`.
pub(super) fn conclude(
    result: flow::Result,
    outlets: &mut Outlets,
    backups: &Backups,
    sources: &'static [&'static str],
) -> Result<Output, Fault> {
    let ended = outlets.printer.end_line();
    let closed = outlets.flush().and(ended);
    let cut_short = closed.is_err();
    let stop = [result, closed].into_iter().filter_map(Result::err).find(|stop| *stop != Stop::End);
    if stop.is_none() && !cut_short {
        backups.discard();
    }
    let dropped = if cut_short { Vec::new() } else { outlets.dropped() };
    for note in dropped.into_iter().chain(backups.leave()) {
        // There is nobody left to tell that the console has failed.
        let _ = outlets.tell_operator(&format!("note: {note}"));
    }
    let output = Output {
        page: outlets.printer.outlet.take(),
        console: outlets.console.take(),
        punched: outlets.punch.take(),
        documents: outlets.documents.iter_mut().map(|(&n, outlet)| (n, outlet.take())).collect(),
    };
    match stop {
        Some(stop) => Err(Fault::new(stop, sources, output)),
        None => Ok(output),
    }
}
