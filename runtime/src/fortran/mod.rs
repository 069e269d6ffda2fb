//! The libraries of FORTRAN II on the IBM 704 and FORTRAN V on the UNIVAC 1108.
//!
//! They share their input and output statements, which learn what is a dialect's own from its
//! [`System`].

#![cfg_attr(
    not(all(feature = "fortran2", feature = "univac1108")),
    allow(unused, reason = "each dialect uses a part of what they share")
)]

#[cfg(feature = "fortran2")]
pub mod fortran2;
#[cfg(feature = "univac1108")]
pub mod fortran5;
mod intrinsic;
mod io;
mod literal;
mod numeral;
mod subscript;
mod system;

use system::System;

/// What both preludes export.
mod prelude {
    pub use super::io::Io;
    pub use crate::machine::flagged::Flagged;
    pub use crate::prelude::*;
    #[doc(inline)]
    pub use crate::{
        __fortran_int as int, __fortran_octal as octal, __fortran_real as real,
        __fortran_text as text, __fortran_texts as texts,
    };
    pub use crate::{Devices, Program};
}
