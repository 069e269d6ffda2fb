//! The machine-language primitives of SLIP, Weizenbaum's list processor, and the calls that it
//! makes of CTSS. Their behaviour was read from the originals' source (see `docs/slip.md`).
//!
//! A cell is two words. The second holds a datum, and the first these fields:
//!
//! ```text
//!  S  1-2  3           17  18-20  21          35
//! | |     |     LNKL     |  ID   |     LNKR     |
//! ```

mod cell;
mod characters;

pub use cell::{cont, id, lnkl, lnkr, madov, mrkneg, mrkpos, setdir, setind, strind};
pub use characters::{
    defbc, delbc, derbc, hash, kgetbl, kgetin, kputbl, lanorm, shinbl, sqin, sqout,
};

use crate::flow::{Cause, Checked, Value};
use crate::machine::ibm7090::{Int, Word};

/// The bits of an address.
const ADDRESS: u64 = 0o77777;

/// Any word. The primitives take no notice of modes.
trait Operand: Value<Stored = Int> {
    #[inline(always)]
    fn bits(self) -> Result<u64, Cause> {
        self.settle().map(|value| value.to_word().bits())
    }
}

impl<V: Value<Stored = Int>> Operand for V {}

#[inline(always)]
fn word(bits: u64) -> Int {
    Word::new(bits & 0o7777_7777_7777).into()
}

#[inline(always)]
fn checked(bits: impl FnOnce() -> Result<u64, Cause>) -> Checked<Int> {
    Checked(bits().map(word))
}
