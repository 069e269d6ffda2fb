//! The output devices, which the running program shares with the thread that watches over it.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{Outlet, Printer};
use crate::flow::{Result, Stop};

/// Input that takes this long is being typed in answer to the page.
const CONVERSATION: Duration = Duration::from_millis(100);

/// Every device that takes text.
pub(crate) struct Outlets {
    pub(crate) printer: Printer,
    pub(crate) console: Outlet,
    pub(crate) punch: Outlet,
    pub(crate) documents: BTreeMap<u32, Outlet>,
    /// Makes the outlet of a document that was not given a file.
    pub(crate) spare: fn(&str) -> Outlet,
    /// The page and the console share a screen, so neither may leave a line open for the other.
    pub(crate) one_screen: bool,
    pub(crate) waiting_since: Option<Instant>,
}

impl Outlets {
    pub(super) fn document(&mut self, number: u32) -> &mut Outlet {
        self.documents.entry(number).or_insert_with(|| (self.spare)(&format!("output {number}")))
    }

    pub(crate) fn tell_operator(&mut self, line: &str) -> Result {
        let page = if self.one_screen { self.printer.end_line() } else { Ok(()) };
        let page = page.and(self.printer.outlet.flush());
        page.and(self.console.write_line(line)).and(self.console.flush())
    }

    /// Whether anything has to be flushed while the program runs.
    pub(crate) fn has_streams(&mut self) -> bool {
        self.all().any(|outlet| outlet.is_stream())
    }

    /// Flushes every outlet. A failure outranks a closed pipe.
    pub(crate) fn flush(&mut self) -> Result {
        let stops = self.all().filter_map(|outlet| outlet.flush().err());
        stops.min_by_key(|stop| *stop == Stop::End).map_or(Ok(()), Err)
    }

    /// Brings the streams up to date while the program computes or waits.
    pub(crate) fn catch_up(&mut self) {
        // An outlet remembers its failure, and gives it to the program's next write.
        if self.waiting_since.is_some_and(|since| since.elapsed() >= CONVERSATION) {
            let _ = self.printer.end_line();
        }
        let _ = self.flush();
    }

    /// A sentence about each device whose output went nowhere.
    pub(crate) fn dropped(&self) -> Vec<String> {
        let cards = (self.punch.has_dropped_text())
            .then(|| "the program punched cards; --punch FILE keeps them".to_string());
        let documents = self.documents.iter().filter(|(_, outlet)| outlet.has_dropped_text());
        let documents = documents.map(|(number, _)| {
            format!("the program wrote output {number}; --output {number}=FILE keeps it")
        });
        cards.into_iter().chain(documents).collect()
    }

    fn all(&mut self) -> impl Iterator<Item = &mut Outlet> {
        let fixed = [&mut self.printer.outlet, &mut self.console, &mut self.punch];
        fixed.into_iter().chain(self.documents.values_mut())
    }
}

/// A handle on the [`Outlets`] of one run.
#[derive(Clone)]
pub(crate) struct Shared(Arc<(Mutex<Outlets>, AtomicBool)>);

impl Shared {
    pub(crate) fn new(outlets: Outlets) -> Shared {
        Shared(Arc::new((Mutex::new(outlets), AtomicBool::new(false))))
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, Outlets> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes the program end at its next use of any device.
    pub(crate) fn abandon(&self) {
        self.0.1.store(true, Ordering::Relaxed);
    }

    pub(super) fn check_running(&self) -> Result {
        if self.0.1.load(Ordering::Relaxed) { Err(Stop::End) } else { Ok(()) }
    }

    pub(super) fn lock_running(&self) -> Result<MutexGuard<'_, Outlets>> {
        let outlets = self.lock();
        self.check_running().map(|()| outlets)
    }

    /// Flushes the outlets, and then does a `read` that may wait for a person.
    pub(super) fn waiting_for<T>(&self, read: impl FnOnce() -> T) -> Result<T> {
        let mut outlets = self.lock_running()?;
        outlets.flush()?;
        outlets.waiting_since = Some(Instant::now());
        drop(outlets);
        let input = read();
        self.lock_running()?.waiting_since = None;
        Ok(input)
    }
}
