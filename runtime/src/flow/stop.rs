//! Why control leaves a routine other than by returning.

use super::{Cause, Label, Value};

/// Line `n` of a program's file `k`, counted from 0, is known as `k * LINES_PER_FILE + n`.
pub const LINES_PER_FILE: u32 = 1_000_000;

/// What a translated routine returns.
pub type Result<T = (), E = Stop> = std::result::Result<T, E>;

/// Why control leaves a routine other than by returning.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Stop {
    /// The run is over, and nothing is wrong.
    End,
    /// A jump, made on the given source line, to a label of a calling routine.
    Jump(Label, u32),
    /// The run cannot go on.
    Fault(Box<Failure>),
}

/// The particulars of a [`Stop::Fault`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The source line, or 0 until a statement's [`At::at`] supplies it.
    pub line: u32,
    /// The number that the language's manual gives this fault.
    pub number: Option<u32>,
    /// What happened, as a sentence without a capital or a final stop.
    pub message: String,
    /// A file or stream of the host is to blame, and not the program.
    pub host: bool,
}

impl Stop {
    /// A fault of the program.
    #[cold]
    pub fn fault(message: impl Into<String>) -> Stop {
        Stop::failure(None, message.into(), false)
    }

    /// A fault of the program that has a number in the language's manual.
    #[cold]
    pub fn numbered(number: u32, message: impl Into<String>) -> Stop {
        Stop::failure(Some(number), message.into(), false)
    }

    /// A file or stream of the host cannot be used.
    #[cold]
    pub fn host(message: impl Into<String>) -> Stop {
        Stop::failure(None, message.into(), true)
    }

    /// Names the source line, unless one is named already.
    #[cold]
    #[must_use]
    pub fn on(mut self, line: u32) -> Stop {
        match &mut self {
            Stop::Jump(_, at @ 0) => *at = line,
            Stop::Fault(failure) if failure.line == 0 => failure.line = line,
            _ => {}
        }
        self
    }

    fn failure(number: Option<u32>, message: String, host: bool) -> Stop {
        Stop::Fault(Box::new(Failure { line: 0, number, message, host }))
    }
}

/// Leaves a routine with a fault of source line `line`.
#[cold]
pub fn fault_at<T>(line: u32, message: &str) -> Result<T> {
    Err(Stop::fault(message).on(line))
}

/// As [`fault_at`], for a fault that has a number in the language's manual.
#[cold]
pub fn numbered_fault_at<T>(line: u32, number: u32, message: &str) -> Result<T> {
    Err(Stop::numbered(number, message).on(line))
}

impl From<Cause> for Failure {
    fn from(cause: Cause) -> Failure {
        let (number, message) = match cause {
            Cause::Subscript { array: "", .. } => {
                (None, "an array is used that the call did not give".into())
            }
            Cause::Subscript { array, index: super::BEFORE_FIRST } => {
                (None, format!("a subscript selects element 0 of {array}, but arrays begin at 1"))
            }
            // A name that has its dimensions is FORTRAN's, whose subscripts begin at 1.
            Cause::Subscript { array, index } if array.contains(" (") => (
                None,
                format!(
                    "element {} lies outside the storage of {array}; if the program relies on \
                     what lay beside it in core, translate it with --storage core",
                    index.saturating_add(1)
                ),
            ),
            Cause::Subscript { array, index } => (
                None,
                format!(
                    "{array}({index}) lies outside the storage of {array}; if the program relies \
                     on what lay beside it in core, translate it with --storage core"
                ),
            ),
            Cause::Fault(message) => (None, message.into()),
            Cause::Numbered(number, message) => (Some(number), message.into()),
        };
        Failure { line: 0, number, message, host: false }
    }
}

impl From<Cause> for Stop {
    #[cold]
    fn from(cause: Cause) -> Stop {
        Stop::Fault(Box::new(cause.into()))
    }
}

/// The step that ends a statement.
pub trait At {
    /// What is left when nothing went wrong.
    type Output;

    /// Gives the result, or the fault that arose on the way as one of source line `line`.
    fn at(self, line: u32) -> Result<Self::Output>;
}

impl<V: Value> At for V {
    type Output = V::Stored;

    #[inline(always)]
    fn at(self, line: u32) -> Result<V::Stored> {
        match self.settle() {
            Ok(value) => Ok(value),
            Err(cause) => Err(Stop::Fault(failure_on(cause, line))),
        }
    }
}

/// Returns the box alone, so that the caller's optimiser can see that the result is an error.
#[cold]
#[inline(never)]
fn failure_on(cause: Cause, line: u32) -> Box<Failure> {
    let mut failure = Box::new(Failure::from(cause));
    failure.line = line;
    failure
}

impl<T> At for Result<T> {
    type Output = T;

    #[inline]
    fn at(self, line: u32) -> Result<T> {
        self.map_err(|stop| stop.on(line))
    }
}
