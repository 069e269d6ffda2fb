//! Runs a program on a thread of its own, while this one keeps the time and flushes its output.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{panic, thread};

use super::{Entry, Program};
use crate::device::Devices;
use crate::flow::{Result, Stop};

/// No printed line stays in a buffer for longer, so killing an endless loop loses nothing.
const TICK: Duration = Duration::from_millis(10);
const STACK: usize = 16 << 20;
/// 13 kilobytes for each of the 40,000 calls that may be in progress. Only what is used is paid for.
const RECURSIVE_STACK: usize = 512 << 20;

pub(super) fn run(
    program: Program,
    entry: Entry,
    mut devices: Devices,
    most_time: Option<Duration>,
) -> Result {
    let outlets = devices.outlets.clone();
    if !program.recursive && most_time.is_none() && !outlets.lock().has_streams() {
        return entry(&mut devices);
    }
    let started = Instant::now();
    // Nothing is sent: the channel closes when the program ends, however it does.
    let (running, ended) = mpsc::channel::<()>();
    let worker = thread::Builder::new()
        .stack_size(if program.recursive { RECURSIVE_STACK } else { STACK })
        .spawn(move || {
            let _running = running;
            entry(&mut devices)
        })
        .map_err(|error| Stop::host(format!("cannot start the program's thread: {error}")))?;
    while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        if let Some(limit) = most_time.filter(|&limit| started.elapsed() >= limit) {
            outlets.abandon();
            let seconds = limit.as_secs_f64();
            return Err(Stop::fault(format!("the time limit, {seconds} s, is reached")));
        }
        outlets.lock().catch_up();
    }
    worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}
