//! A translated program as a value.

use std::process::ExitCode;

use super::{Fault, Job, Output, command};
use crate::device::Devices;
use crate::flow;

/// A translated program. Runs share nothing, so it can run many times and on many threads at once.
#[derive(Debug, Clone, Copy)]
pub struct Program {
    pub(super) sources: &'static [&'static str],
    pub(super) entry: fn(&mut Devices) -> flow::Result,
    pub(super) data: &'static str,
    pub(super) recursive: bool,
}

impl Program {
    /// The program that starts at `entry`. Faults name its source files by `sources`.
    pub const fn new(
        sources: &'static [&'static str],
        entry: fn(&mut Devices) -> flow::Result,
    ) -> Program {
        Program { sources, entry, data: "", recursive: false }
    }

    /// Gives the deck's own data cards, which are read before any others.
    #[must_use]
    pub const fn with_data(self, data: &'static str) -> Program {
        Program { data, ..self }
    }

    /// Runs the program on a thread whose stack has room for the deepest recursion allowed.
    #[must_use]
    pub const fn recursive(self) -> Program {
        Program { recursive: true, ..self }
    }

    /// Runs the program with `input` as its data cards, a line each.
    ///
    /// # Errors
    ///
    /// The run-time fault that ended the program.
    pub fn run(self, input: &str) -> Result<Output, Fault> {
        self.job().input(input).run()
    }

    /// Begins a run with other devices or with limits.
    pub fn job(self) -> Job {
        Job::new(self)
    }

    /// Runs the program on the process's arguments and standard streams.
    ///
    /// The status is 0 when it ends well, 2 for a wrong call or an unusable file, and 3 for a fault.
    #[must_use]
    pub fn main(self) -> ExitCode {
        command::main(self, Box::new(self.entry), std::env::args_os().skip(1).collect())
    }

    /// As [`main`](Self::main), but with other arguments, and with `entry` in the program's place.
    #[doc(hidden)]
    pub fn main_instead(
        self,
        arguments: Vec<std::ffi::OsString>,
        entry: impl FnOnce(&mut Devices) -> flow::Result + Send + 'static,
    ) -> ExitCode {
        command::main(self, Box::new(entry), arguments)
    }
}

/// Gives a language's `Io` the method by which a program begins.
#[allow(unused_macros, reason = "only a machine's feature brings a user")]
macro_rules! runs_main {
    ($io:ident) => {
        impl $io<'_> {
            /// Runs a main program.
            // Being dropped here, its parts need no code in each program, which rustc would spend
            // a tenth of a second on.
            #[inline(never)]
            pub fn run(
                mut self,
                main: fn(&mut $io) -> $crate::flow::Result,
            ) -> $crate::flow::Result {
                main(&mut self)
            }
        }
    };
}

#[allow(unused_imports, reason = "only a machine's feature brings a user")]
pub(crate) use runs_main;
