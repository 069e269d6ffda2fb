//! The names that a translated SAP program uses.

pub use std::cmp::Ordering;

pub use crate::prelude::*;
pub use crate::sap::{self, Copied, Cpu, Index, Monitor, Style, When};
#[doc(inline)]
pub use crate::{__sap_number as int, __sap_number as octal};
pub use crate::{Devices, Program};

/// The machine, as the routines of a translated program receive it.
pub type Io<'a> = Cpu<'a>;

/// An address, a count or the bits of a word.
pub type Int = i64;

/// A number, which needs no conversion here.
#[doc(hidden)]
#[macro_export]
macro_rules! __sap_number {
    ($number:literal) => {
        $number
    };
}

macro_rules! tags {
    ($($name:ident $tag:literal),*) => {$(
        #[doc = concat!("The tag ", $tag, ".")]
        pub const $name: Index = Index($tag);
    )*};
}

tags!(IR0 0, IR1 1, IR2 2, IR3 3, IR4 4, IR5 5, IR6 6, IR7 7);

/// With a tape's number added, that tape in the BCD mode.
pub const BCD_TAPE: Int = 0o200;
/// With a tape's number added, that tape in the binary mode.
pub const BINARY_TAPE: Int = 0o220;
/// With a drum's number added, that drum.
pub const LOGICAL_DRUM: Int = 0o300;
/// The card reader.
pub const CARD_READER: Int = 0o321;
/// What IOD selects.
pub const IO_DELAY: Int = 0o333;
/// The card punch.
pub const CARD_PUNCH: Int = 0o341;
/// The on-line printer.
pub const PRINTER: Int = 0o361;
