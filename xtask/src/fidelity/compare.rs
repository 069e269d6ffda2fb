//! What a run leaves, and the first difference between two runs.

use std::collections::BTreeMap;
use std::fmt;

use relict::{Image, Storage};

use super::case::Case;
use super::machine;
use super::native::Rustc;

/// The devices whose lines are compared.
const DEVICES: [&str; 3] = ["the page", "the console", "the punch"];

/// What a run leaves.
#[derive(Debug)]
pub struct Run {
    /// The lines of each of the [`DEVICES`], with column 1 and without trailing blanks.
    pub written: [Vec<String>; 3],
    /// The source line and the text of the fault that has ended it.
    pub fault: Option<(u32, String)>,
    /// The words by address, where the storage is core. One that is missing is +0.
    pub core: BTreeMap<usize, u64>,
}

/// How much two runs that agree have shown.
#[derive(Debug, PartialEq, Eq)]
pub struct Agreement {
    pub in_fault: bool,
    pub lines: usize,
    pub words: usize,
}

#[derive(Debug, Clone)]
pub struct Difference {
    pub kind: Kind,
    pub text: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The source is rejected, or the machine does not come to an end.
    Machine,
    /// The Rust cannot be made, or does not come to an end.
    Native,
    Lines,
    Ending,
    Storage,
}

/// Runs each case both ways.
pub fn all(cases: &[Case], rustc: &Rustc) -> Vec<Result<Agreement, Difference>> {
    let simulated: Vec<_> = cases.iter().map(machine::run).collect();
    let ended = cases.iter().zip(&simulated).filter(|(_, run)| run.is_ok()).map(|(case, _)| case);
    let mut native = rustc.run(&ended.collect::<Vec<_>>()).into_iter();
    let verdict = |(case, simulated): (&Case, Result<(Image, Run), String>)| {
        let (image, machine) =
            simulated.map_err(|text| Difference { kind: Kind::Machine, text })?;
        let native = native.next().expect("each case has a run");
        let native = native.map_err(|text| Difference { kind: Kind::Native, text })?;
        Ok(Agreement {
            lines: lines(&native, &machine)?,
            in_fault: ending(&native, &machine)?,
            words: storage(case, &image, &native, &machine)?,
        })
    };
    cases.iter().zip(simulated).map(verdict).collect()
}

fn lines(native: &Run, machine: &Run) -> Result<usize, Difference> {
    for (device, (one, other)) in DEVICES.iter().zip(native.written.iter().zip(&machine.written)) {
        if let Some(at) = (0..one.len().max(other.len())).find(|&at| one.get(at) != other.get(at)) {
            let shown = |run: &Run, lines: &[String]| {
                lines.get(at).map_or_else(|| run.ending(), |line| format!("{line:?}"))
            };
            let place = format!("line {} of {device}", at + 1);
            return Err(differ(Kind::Lines, &place, &shown(native, one), &shown(machine, other)));
        }
    }
    Ok(native.written.iter().map(Vec::len).sum())
}

/// The two libraries word their faults differently, so only the lines are compared.
fn ending(native: &Run, machine: &Run) -> Result<bool, Difference> {
    let line = |run: &Run| run.fault.as_ref().map(|fault| fault.0);
    if line(native) != line(machine) {
        return Err(differ(Kind::Ending, "the end", &native.ending(), &machine.ending()));
    }
    Ok(native.fault.is_some())
}

fn storage(case: &Case, image: &Image, native: &Run, machine: &Run) -> Result<usize, Difference> {
    // Free core begins after the code, which takes no room natively, so pointers to it differ.
    if case.storage != Storage::Core || image.takes_free_core {
        return Ok(0);
    }
    let saves_returns = case.text.replace(' ', "").contains("SAVERETURN");
    let mut compared = 0;
    for (&address, &word) in &machine.core {
        let own = native.core.get(&address).copied().unwrap_or(0);
        if own == word {
            compared += 1;
        } else if !(saves_returns && image.is_return_point(word)) {
            let mut owners = image.variables.iter().filter(|it| it.1.contains(&address));
            let place = owners.next().map_or(String::new(), |(name, words)| {
                format!("element {} of {name}", words.end - 1 - address)
            });
            let [own, word] = [own, word].map(|word| format!("{word:012o}"));
            return Err(differ(Kind::Storage, &place, &own, &word));
        }
    }
    Ok(compared)
}

fn differ(kind: Kind, place: &str, native: &str, machine: &str) -> Difference {
    Difference { kind, text: format!("{place}\n    native:  {native}\n    machine: {machine}") }
}

impl Run {
    fn ending(&self) -> String {
        let fault = self.fault.as_ref();
        fault.map_or("ends well".into(), |(line, text)| format!("a fault of line {line}: {text}"))
    }
}

impl Difference {
    /// Whether it may have the same cause as another.
    pub fn is_like(&self, other: &Difference) -> bool {
        let words = |it: &Difference| {
            it.text.lines().next().unwrap_or("").replace(|it: char| it.is_ascii_digit(), "")
        };
        let is_failure = matches!(self.kind, Kind::Machine | Kind::Native);
        self.kind == other.kind && (!is_failure || words(self) == words(other))
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
