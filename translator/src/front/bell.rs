//! The control cards of the Bell monitor (IBM 704 training manual, chapters VI, XI and XIII).
//!
//! ```text
//! JOB, SAP or FOR, the program, LOD, corrections and dump cards, TRA, the data
//! ```

use relict_runtime::text::capital;

use crate::source::Source;

/// A line of a source, with its number.
pub type Line<'a> = (u32, &'a str);

/// A file's lines, sorted by whom they are for.
#[derive(Debug, Default)]
pub struct Job<'a> {
    /// There is a JOB card, or a card that calls the translator.
    pub monitored: bool,
    /// What the translator reads.
    pub program: Vec<Line<'a>>,
    /// From the first LOD card to the TRA card, both included.
    pub controls: Vec<Line<'a>>,
    /// What follows the TRA card.
    pub data: Vec<Line<'a>>,
}

impl<'a> Job<'a> {
    /// Sorts the lines of a job for `translator`, which is `SAP` or `FOR`. A bare program is all
    /// `program`.
    pub fn split(source: &'a Source, translator: &str) -> Job<'a> {
        let mut job = Job::default();
        let mut lines = source.lines().peekable();
        while let Some(line) = lines.next_if(|line| !is_control(line.1, "LOD")) {
            match is_control(line.1, "JOB") || is_control(line.1, translator) {
                true => job.monitored = true,
                false => job.program.push(line),
            }
        }
        for line in lines.by_ref() {
            job.controls.push(line);
            if is_control(line.1, "TRA") {
                break;
            }
        }
        job.data.extend(lines);
        job
    }

    /// The data cards, a line each.
    pub fn data_text(&self) -> String {
        self.data.iter().flat_map(|line| [line.1, "\n"]).collect()
    }
}

/// Whether `line` has `operation` in columns 8 to 10, and nothing before it.
pub fn is_control(line: &str, operation: &str) -> bool {
    let rest = line.strip_prefix("       ").or_else(|| line.strip_prefix('\t'));
    let word = rest.and_then(|rest| rest.split([' ', '\t']).next());
    let is_assignment = || line.split_whitespace().nth(1).is_some_and(|it| it.starts_with('='));
    word.is_some_and(|word| word.chars().map(capital).eq(operation.chars())) && !is_assignment()
}
