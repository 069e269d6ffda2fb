//! The MAD library.

mod constant;

pub use constant::constant;
