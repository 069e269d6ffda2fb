//! The IBM 7090 and MAD's mathematical library, against measurements and against each other.

#![cfg(feature = "ibm7090")]

mod fast_path;
mod functions;
mod notation;
mod orders;

use relict_runtime::machine::ibm7090::Word;

fn octal(digits: &str) -> u64 {
    u64::from_str_radix(digits, 8).expect("the table holds octal numbers")
}

fn word(digits: &str) -> Word {
    Word::new(octal(digits))
}

/// Gives the columns of each row to `judge`, which returns what it found and what the row expects.
fn check_table<T: PartialEq + std::fmt::Debug>(
    table: &str,
    judge: impl Fn(&[&str]) -> Option<(T, T)>,
) -> usize {
    let results: Vec<_> = table
        .lines()
        .skip(1)
        .filter_map(|row| Some((row, judge(&row.split('\t').collect::<Vec<_>>())?)))
        .collect();
    let wrong: Vec<_> = results
        .iter()
        .filter(|(_, (found, expected))| found != expected)
        .map(|(row, (found, _))| format!("{row}: found {found:?}"))
        .collect();
    assert!(wrong.is_empty(), "{} rows differ:\n{}", wrong.len(), wrong.join("\n"));
    results.len()
}
