//! What the functions of `relict-macros` need in order to pass Rust's values to a routine.

mod callback;
mod lend;
mod room;
mod values;

pub use callback::{Callback, Lent, length, read, write};
pub use lend::{change, dimensions, lend, lend_mut, shape, staged};
pub use room::{Room, fetch, fit, put};
pub use values::{Counterpart, word};

pub use crate::job::Session;

use crate::Fault;
use crate::flow::{self, Stop};

/// The outcome of a call as its caller sees it. `exits` names the labels that the call was given.
#[inline]
pub fn conclude<T>(
    outcome: flow::Result<T>,
    sources: &'static [&'static str],
    exits: &'static [(u64, &'static str)],
) -> Result<T, Fault> {
    outcome.map_err(|stop| fault(stop, sources, exits))
}

#[cold]
fn fault(stop: Stop, sources: &'static [&'static str], exits: &[(u64, &'static str)]) -> Fault {
    let exit = |label| exits.iter().find(|exit| exit.0 == label).map(|exit| exit.1);
    match stop {
        Stop::End => {
            Fault::of_call(Stop::fault("the routine ends the run, and so has no result"), sources)
        }
        Stop::Jump(label, line) if let Some(exit) = exit(label.0) => {
            let stop = Stop::fault(format!("the routine leaves by {exit}")).on(line);
            Fault::of_call(stop, sources).leaving_by(exit)
        }
        stop => Fault::of_call(stop, sources),
    }
}
