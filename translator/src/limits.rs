//! Limits on a source, all well above what a real program needs. `docs/command.md` lists them.

use relict_runtime::flow::LINES_PER_FILE;

use crate::diagnostic::Findings;
use crate::source::{Source, Span};

/// The words of core that a program may use when it never sees an address.
pub const CORE_WORDS: u64 = 1 << 24;

/// The elements of one array.
pub const ARRAY_LENGTH: u64 = 1 << 24;

/// The depth of an expression, counting each operator, call and pair of parentheses.
pub const EXPRESSION_DEPTH: usize = 400;

/// The depth to which loops and conditionals nest.
pub const NESTING: usize = 100;

/// The bytes of one source.
pub const SOURCE_BYTES: usize = 64 << 20;

/// The number of files of one program, with those that it inserts.
pub const FILES: usize = 4000;

/// Reports too many files, or a file with too many lines.
pub fn check_sources(sources: &[Source], findings: &mut Findings) {
    if sources.len() > FILES {
        findings.error(Span::default(), format!("a program may have at most {FILES} files"));
    }
    for (file, source) in (0..).zip(sources) {
        if source.lines().nth(LINES_PER_FILE as usize - 1).is_some() {
            let message = format!("a source must have fewer than {LINES_PER_FILE} lines");
            findings.error(Span { file, ..Span::default() }, message);
        }
    }
}
