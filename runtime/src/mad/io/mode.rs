//! The modes of MAD, as the Rust types that stand for them.

use crate::flow::{Function, Label};
use crate::machine::ibm7090::{Int, Real, Word};

/// A type that a MAD variable can have.
pub trait Mode: Copy + Into<Word> + From<Word> {
    /// How READ DATA and PRINT RESULTS treat it.
    const KIND: Kind;
}

/// What a word is taken to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Floating,
    Integer,
    Boolean,
    /// A statement label or a function's name.
    Name,
    Unknown,
}

macro_rules! modes {
    ($($type:ty: $kind:ident),*) => {$(
        impl Mode for $type {
            const KIND: Kind = Kind::$kind;
        }
    )*};
}

modes!(Real: Floating, Int: Integer, bool: Boolean, Label: Name, Function: Name, Word: Unknown);
