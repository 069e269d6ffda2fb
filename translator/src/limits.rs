//! Limits on a source, all well above what a real program needs. `docs/command.md` lists them.

use relict_runtime::flow::LINES_PER_FILE;

use crate::diagnostic::Findings;
use crate::ir::{Program, Role};
use crate::source::{Source, Span};

/// The words of core that a program may use when it never sees an address.
pub const CORE_WORDS: u64 = 1 << 24;

/// The elements of one array.
pub const ARRAY_LENGTH: u64 = 1 << 24;

/// The depth of an expression, counting each operator, call and pair of parentheses.
pub const EXPRESSION_DEPTH: usize = 400;

/// The depth to which loops and conditionals nest.
pub const NESTING: usize = 100;

/// The bytes of a program's sources, together.
pub const SOURCE_BYTES: usize = 16 << 20;

/// The characters of one line.
const LINE_LENGTH: usize = 100_000;

/// The words of all a program's variables.
const STORAGE_WORDS: u64 = 1 << 26;

/// The errors that are shown, and likewise the warnings.
pub const DIAGNOSTICS: usize = 200;

/// The number of files of one program, with those that it inserts.
pub const FILES: usize = 4000;

/// Reports sources that are too many or too large, or hold no text.
pub fn check_sources(sources: &[Source], findings: &mut Findings) {
    if sources.len() > FILES {
        findings.error(Span::default(), format!("a program may have at most {FILES} files"));
    }
    if sources.iter().map(|source| source.text().len()).sum::<usize>() > SOURCE_BYTES {
        findings.error(Span::default(), too_much_source());
        return;
    }
    if sources.iter().all(|source| source.text().trim().is_empty()) {
        findings.error(Span::default(), "the source is empty");
    }
    for (file, source) in (0..).zip(sources) {
        let flawed = source.lines().find_map(|(line, text)| Some((line, flaw(line, text)?)));
        if let Some((line, (column, message))) = flawed {
            findings.error(Span { file, line, column: column as u32 + 1, width: 1 }, message);
        }
    }
}

pub fn too_much_source() -> String {
    format!("a program may have at most {} MB of source", SOURCE_BYTES >> 20)
}

/// Reports variables that would not fit in memory together.
pub fn check_storage(program: &Program, findings: &mut Findings) {
    let words: u64 = program.areas.iter().map(|area| u64::from(area.size)).sum();
    let arrays = program.variables.iter().filter(|it| matches!(it.role, Role::Static { .. }));
    if words > STORAGE_WORDS
        && let Some(longest) = arrays.max_by_key(|array| array.length)
    {
        let message = format!("the variables take {words} words, and {STORAGE_WORDS} is the most");
        findings.error(Span::default(), message).help(format!("{} is the longest", longest.name));
    }
}

/// What is wrong with a line, and in which column from 0.
fn flaw(number: u32, line: &str) -> Option<(usize, String)> {
    if let Some(at) = line.find('\0') {
        let message = "this is not a text file; save the listing as plain text";
        return Some((line[..at].chars().count(), message.into()));
    }
    if line.len() > LINE_LENGTH && line.chars().count() > LINE_LENGTH {
        return Some((0, format!("a line may have at most {LINE_LENGTH} characters")));
    }
    (number >= LINES_PER_FILE)
        .then(|| (0, format!("a source must have fewer than {LINES_PER_FILE} lines")))
}
