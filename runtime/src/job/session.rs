//! Devices that stay connected from one call of a routine to the next.

use super::{Fault, Job, Output, Program, outcome};
use crate::device::{Backups, Devices, Shared};

/// What is needed to close the devices, which the language's library owns meanwhile.
#[doc(hidden)]
pub struct Session {
    outlets: Shared,
    backups: Backups,
    sources: &'static [&'static str],
}

impl Session {
    /// The job whose devices are to be chosen. `data` is the deck's own.
    pub fn job(sources: &'static [&'static str], data: &'static str) -> Job {
        Program::new(sources, |_| Ok(())).with_data(data).job()
    }

    /// Connects the devices of a job that has no files.
    pub fn connect(job: Job) -> (Session, Devices) {
        let sources = job.program.sources;
        Session::of(job.connect(), Backups::default(), sources)
    }

    /// Connects the devices of any job.
    pub fn open(job: Job) -> Result<(Session, Devices), Fault> {
        let sources = job.program.sources;
        let (devices, backups) = job.set_up().map_err(|stop| Fault::of_call(stop, sources))?;
        Ok(Session::of(devices, backups, sources))
    }

    /// Brings the streams up to date. One that fails says so at the next write, or on closing.
    pub fn flush(&self) {
        self.outlets.lock().catch_up();
    }

    /// Gives what was written. The devices must have been dropped.
    pub fn close(self) -> Result<Output, Fault> {
        outcome::conclude(Ok(()), &mut self.outlets.lock(), &self.backups, self.sources)
    }

    fn of(
        devices: Devices,
        backups: Backups,
        sources: &'static [&'static str],
    ) -> (Session, Devices) {
        (Session { outlets: devices.outlets.clone(), backups, sources }, devices)
    }
}
