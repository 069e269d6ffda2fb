//! The MAD library.
