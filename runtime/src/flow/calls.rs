//! The return points of routines that can be entered again before they return.

use super::{Result, Stop};

/// More calls than any of the machines had words to remember.
const DEEPEST: i64 = 40_000;

/// Half of the stack that Rust gives a thread.
const HOST_STACK: usize = 1 << 20;

/// Counts the calls in progress.
///
/// The old machines kept one return point for each routine, which a recursive routine had to save
/// and restore for itself. Rust's stack does the returning here, and the depth of a call stands
/// for its return point, so that a routine which loses its own is caught.
#[derive(Debug, Default)]
pub struct Calls {
    depth: i64,
    /// The address below which the stack must not grow, or 0.
    floor: usize,
}

impl Calls {
    /// For a call from Rust, whose thread may not have room for the deepest recursion.
    #[doc(hidden)]
    #[inline]
    pub fn from_host() -> Calls {
        Calls { depth: 0, floor: stack_position().saturating_sub(HOST_STACK) }
    }

    /// Begins a call and gives its return point.
    #[inline(always)]
    pub fn enter(&mut self) -> Result<i64> {
        if self.depth == DEEPEST || stack_position() < self.floor {
            return Err(too_deep(self.depth));
        }
        self.depth += 1;
        Ok(self.depth)
    }

    /// Ends the innermost call, that of `routine`, which holds `point` as its return point.
    #[inline(always)]
    pub fn leave<T>(&mut self, routine: &str, point: i64, result: Result<T>) -> Result<T> {
        self.depth -= 1;
        if result.is_ok() && point != self.depth + 1 {
            return Err(lost(routine));
        }
        result
    }
}

#[inline(always)]
fn stack_position() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

#[cold]
fn too_deep(depth: i64) -> Stop {
    let reason = match depth {
        DEEPEST => "so the recursion seems to have no end",
        _ => "and they fill the megabyte of stack that a call from Rust may use",
    };
    Stop::fault(format!("{depth} calls are in progress, {reason}"))
}

#[cold]
fn lost(routine: &str) -> Stop {
    Stop::fault(format!(
        "{routine} would not return to its caller: its return point was overwritten by an inner \
         call, and not saved and restored"
    ))
}
