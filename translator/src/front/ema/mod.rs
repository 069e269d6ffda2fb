//! Extended Mercury Autocode. Section numbers are those of ICL's EMA manual.
//!
//! `layout` makes lines of the source, `parse` makes statements of them and groups those into
//! chapters and routines, `symbols` finds their labels, loops, tables and sets of variables, and
//! `lower`, which finds no more errors, writes the IR.

mod ast;
mod layout;
mod library;
mod lower;
mod parse;
mod symbols;
#[cfg(test)]
mod tests;
mod token;

use super::Input;
use crate::ir::Program;
use crate::source::Source;

/// Whether some line closes a chapter or routine that an earlier one has begun.
pub fn recognises(source: &Source) -> bool {
    let source = source.without_margins();
    let mut lines = source.lines().map(|(_, line)| token::squeezed(layout::without_comment(line)));
    let numbered =
        |line: &str, word| line.strip_prefix(word).is_some_and(|n| n.parse::<u32>().is_ok());
    lines.any(|line| numbered(&line, "CHAPTER") || numbered(&line, "ROUTINE"))
        && lines.any(|line| line == "CLOSE" || line.starts_with("**"))
}

pub fn lower(input: Input<'_>) -> Program {
    let Input { sources, missing, inline, request, findings, .. } = input;
    let form = if inline { layout::Form::Inline } else { layout::Form::File };
    sources.iter_mut().for_each(|source| layout::hide_margins(source, form));
    let job = ast::Job { for_rust: request.is_some(), ..parse::job(sources, form, findings) };
    let symbols = symbols::Symbols::new(&job, missing, findings);
    if findings.has_errors() {
        return Program::new(&library::LIBRARY);
    }
    lower::program(&symbols, request, findings)
}
