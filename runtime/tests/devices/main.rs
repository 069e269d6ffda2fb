//! The devices and the job runner, through programs written against them directly.

#![allow(clippy::unwrap_used, reason = "a test's helpers may panic too")]

mod files;
mod jobs;
mod tapes;

use relict_runtime::flow::Result;
use relict_runtime::{Devices, Program};

const fn program(entry: fn(&mut Devices) -> Result) -> Program {
    Program::new(&["first.src", "second.src"], entry)
}
