//! Relict.
