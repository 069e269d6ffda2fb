//! A program as an executable.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use super::options::{self, Request};
use super::{Entry, Job, Program};
use crate::device::{Inlet, Outlet};

const UNUSABLE: u8 = 2;
const FAULT: u8 = 3;
/// On a system that has this name, it leads to the file that is redirected.
const STANDARD_INPUT: &str = "/dev/stdin";

pub(super) fn main(program: Program, entry: Entry, arguments: Vec<OsString>) -> ExitCode {
    let job = Job {
        operator: Inlet::terminal(),
        spare: Outlet::nowhere,
        input_name: Some(STANDARD_INPUT),
        one_screen: io::stdout().is_terminal(),
        ..program.job().input_from(io::stdin()).page_to(io::stdout()).console_to(Console)
    };
    let (status, message) = match options::parse(job, arguments.into_iter()) {
        Ok(Request::Help) => {
            let _ = write!(io::stdout(), "{}\n\n{}", program.sources.join(", "), options::HELP);
            return ExitCode::SUCCESS;
        }
        Ok(Request::Run(job)) => match job.run_entry(entry) {
            Ok(_) => return ExitCode::SUCCESS,
            Err(fault) => (if fault.is_of_host() { UNUSABLE } else { FAULT }, fault.to_string()),
        },
        Err(message) => (UNUSABLE, format!("error: {message}; --help lists the options")),
    };
    let _ = writeln!(Console, "{message}");
    status.into()
}

/// Standard error. The page does not depend on anybody reading it, so it never fails.
struct Console;

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let _ = io::stderr().write_all(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
