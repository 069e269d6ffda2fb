//! The return points of routines that can be entered again before they return.

use super::{Result, Stop};

/// More calls than any of the machines had words to remember.
const DEEPEST: i64 = 40_000;

/// Counts the calls in progress.
///
/// The old machines kept one return point for each routine, which a recursive routine had to save
/// and restore for itself. Rust's stack does the returning here, and the depth of a call stands
/// for its return point, so that a routine which loses its own is caught.
#[derive(Debug, Default)]
pub struct Calls {
    depth: i64,
}

impl Calls {
    /// Begins a call and gives its return point.
    #[inline]
    pub fn enter(&mut self) -> Result<i64> {
        if self.depth == DEEPEST {
            return Err(Stop::fault(format!(
                "{DEEPEST} calls are in progress, so the recursion seems to have no end"
            )));
        }
        self.depth += 1;
        Ok(self.depth)
    }

    /// Ends the innermost call, that of `routine`, which holds `point` as its return point.
    #[inline]
    pub fn leave<T>(&mut self, routine: &str, point: i64, result: Result<T>) -> Result<T> {
        self.depth -= 1;
        if result.is_ok() && point != self.depth + 1 {
            return Err(lost(routine));
        }
        result
    }
}

#[cold]
fn lost(routine: &str) -> Stop {
    Stop::fault(format!(
        "{routine} would not return to its caller: its return point was overwritten by an inner \
         call, and not saved and restored"
    ))
}
