//! FORTRAN II on the IBM 704, and FORTRAN V on the UNIVAC 1108.
//!
//! [`layout`] finds the statements and [`parse`] sorts them into units. [`symbols`] gathers each
//! unit's names, [`allocate`] lays out their storage, [`link`] joins the calls to their routines,
//! and [`lower`] writes the IR. [`version`] tells the two languages apart, and [`lift()`] rewrites
//! the older as the newer.

mod allocate;
mod ast;
mod intrinsic;
mod layout;
mod library;
mod lift;
mod link;
mod lower;
mod parse;
mod preset;
mod slip;
mod survey;
mod symbols;
mod token;
mod typed;
mod version;
mod walk;

pub use lift::lift;
pub use version::{Version, choose, is_named, is_old, recognises};

use super::Input;
use crate::diagnostic::{Findings, Severity};
use crate::ir::{Const, Program};
use crate::source::Source;
use ast::Unit;
use layout::Deck;
use symbols::Symbols;

pub fn lower(version: Version, input: Input<'_>) -> Program {
    input.sources.iter_mut().for_each(layout::fit);
    translate(version, input.sources, input.missing, input.findings)
}

fn translate(
    version: Version,
    sources: &[Source],
    missing: Severity,
    findings: &mut Findings,
) -> Program {
    let (library, system) = library::of(version);
    let mut program = Program::new(library);
    program.setup.push(Const::Symbol(system));
    let (mut units, data) = read(sources, version, findings);
    program.data = data;
    link::drop_replaced(&mut units, findings);
    // What follows from a statement that could not be read would only hide it.
    if findings.has_errors() {
        return program;
    }

    let mut symbols: Vec<Symbols> =
        units.iter().map(|unit| Symbols::declare(unit, version, findings)).collect();
    let mut linker = link::Linker::new(version, missing);
    let mut commons = allocate::Commons::default();
    for (number, symbols) in symbols.iter_mut().enumerate() {
        allocate::allocate(symbols, &mut commons, &mut program, findings);
        linker.declare(number, symbols, &mut program, findings);
    }
    if findings.has_errors() {
        return program;
    }
    let usage = survey::Usage::of(&units, version);
    for (number, symbols) in symbols.iter_mut().enumerate() {
        preset::preset(symbols, &mut program, findings);
        let context = lower::Context { version, number, usage: &usage };
        lower::lower(context, symbols, &mut linker, &mut program, findings);
    }
    linker.complete(&mut program);
    program
}

/// The units of all the files, and the data in their decks.
fn read(sources: &[Source], version: Version, findings: &mut Findings) -> (Vec<Unit>, String) {
    let decks: Vec<Deck> =
        (0..).zip(sources).map(|(file, source)| Deck::read(source, file, findings)).collect();
    let (mut procedures, mut units) = (parse::Procedures::new(), Vec::new());
    for (file, deck) in (0..).zip(&decks) {
        for (name, lines) in &deck.procedures {
            let cards = layout::cards(lines, file, version, findings);
            procedures.insert(name.clone(), cards);
        }
    }
    for (file, deck) in (0..).zip(&decks) {
        for lines in &deck.elements {
            let cards = layout::cards(lines, file, version, findings);
            units.extend(parse::units(&cards, &procedures, version, findings));
        }
    }
    let data = decks.iter().flat_map(|deck| &deck.data);
    (units, data.flat_map(|line| [line.1, "\n"]).collect())
}
