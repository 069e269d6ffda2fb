//! MATH-MATIC, with its sections in ARITH-MATIC and in UNIVAC C-10 code.
//!
//! [`layout`] cuts the text into sentences and the words after STOP, and [`parse`] makes a
//! [`Problem`](ast::Problem) of them. [`rules`] checks what needs the whole problem, [`symbols`]
//! gives each variable its storage, and [`lower`] writes the IR.
//!
//! Chapters and fault numbers are those of Remington Rand's manual for the UNIVAC II. A number is
//! that of a "PRT-OUT" of the original compiler's first phase; its later phases numbered none.

mod ast;
mod layout;
mod library;
mod lower;
mod parse;
mod rules;
mod symbols;
mod token;

#[cfg(test)]
mod tests;

use relict_runtime::text::capital;

use super::Input;
use crate::ir::Program;
use crate::source::Source;

/// Whether the text begins with a sentence number, and has a STOP.
pub fn recognises(source: &Source) -> bool {
    let text: String = source.text().trim_start().chars().map(capital).collect();
    let number = text.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    number.is_some_and(|(number, _)| ast::Label::parse(number).is_some()) && text.contains("STOP")
}

pub fn lower(input: Input<'_>) -> Program {
    let Input { sources, findings, .. } = input;
    let mut program = Program::new(&library::LIBRARY);
    sources.iter_mut().for_each(Source::hide_margins);
    let deck = layout::deck(sources, findings);
    let problem = parse::problem(&deck, findings);
    // What a rejected sentence would have defined is unknown, so further errors would mislead.
    if !findings.has_errors() {
        rules::check(&problem, findings);
    }
    if !findings.has_errors() {
        lower::problem(&problem, &mut program, findings);
    }
    program.data = deck.data;
    program
}
