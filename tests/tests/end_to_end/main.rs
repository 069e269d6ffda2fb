//! Tests through the command. They are one executable, so that it is linked once.

#![allow(clippy::unwrap_used, reason = "a test's helper may fail as a test does")]

mod batch;
mod cache;
mod command;
mod ema;
mod fortran;
mod images;
mod library;
mod limits;
mod loops;
mod mad;
mod mad_snapshots;
mod mad_sources;
mod mathmatic;
mod messages;
mod mutants;
mod ordinary_files;
mod readability;
mod report;
mod samples;
mod sap;
mod tangles;
