//! MAD's input and output, called as a translated program calls it.

#![cfg(feature = "ibm7090")]
#![allow(clippy::unwrap_used, reason = "a test's helpers may panic too")]

mod data;
mod fields;
mod formats;
mod lists;
mod tapes;

use std::cell::RefCell;

use relict_runtime::machine::ibm7090::bcd;
use relict_runtime::mad::prelude::*;
use relict_runtime::{Carriage, Fault, Job, Output};

type Statements = Box<dyn FnOnce(&mut Io<'_>) -> Result>;

thread_local! {
    /// A program's entry cannot capture, and without limits it runs on the caller's thread.
    static NEXT: RefCell<Option<(Dialect, Statements)>> = const { RefCell::new(None) };
}

/// A job that does `statements`, and prints column 1 as it stands.
fn job(dialect: Dialect, statements: impl FnOnce(&mut Io<'_>) -> Result + 'static) -> Job {
    NEXT.set(Some((dialect, Box::new(statements))));
    let program = Program::new(&["test.mad"], |devices| {
        let (dialect, statements) = NEXT.take().unwrap();
        statements(&mut Io::new(devices, dialect))
    });
    program.job().carriage(Carriage::Raw)
}

/// The page, and then the message of any fault.
fn shown(result: Result<Output, Fault>) -> String {
    match result {
        Ok(output) => output.page().into(),
        Err(fault) => format!("{}{}", fault.output().page(), fault.message()),
    }
}

fn run(
    dialect: Dialect,
    cards: &str,
    statements: impl FnOnce(&mut Io<'_>) -> Result + 'static,
) -> String {
    shown(job(dialect, statements).input(cards).run())
}

/// `text` stored as VECTOR VALUES stores it.
fn stored(text: &str) -> Array<Word> {
    let words: Vec<Word> =
        (0..bcd::word_count(text)).map(|index| bcd::word_of(text, index).unwrap()).collect();
    Array::new("FORMAT", words.len()).preset(0, &words)
}

/// `length` integers, counting from 0.
fn counting(length: i64) -> Array<Int> {
    let values: Vec<Int> = (0..length).filter_map(Int::checked).collect();
    Array::new("V", values.len()).preset(0, &values)
}
