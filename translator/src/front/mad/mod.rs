//! MAD, the Michigan Algorithm Decoder, as the Illinois manual of 1962 and MIT's compiler define it.
//!
//! [`layout`] finds the statements and [`parse`] sorts them into modules. [`symbols`] gathers each
//! module's names, [`link`] joins the calls to their functions, [`allocate`] lays out storage as the
//! original did, and [`lower`] writes the IR.

mod allocate;
mod ast;
mod keyword;
mod layout;
mod library;
mod link;
mod lower;
mod parse;
mod preset;
mod survey;
mod symbols;
mod token;

use super::Input;
use crate::ir::{Const, Program};
use crate::options::Dialect;
use crate::source::Source;
use ast::{Module, ModuleKind};
use symbols::Symbols;

pub fn recognises(source: &Source) -> bool {
    layout::looks_like_mad(source)
}

pub fn lower(mut input: Input<'_>) -> Program {
    let mut program = Program::new(&library::LIBRARY);
    program.setup.push(Const::Symbol(match input.dialect {
        Dialect::Illinois => "Dialect::Illinois",
        Dialect::Ctss => "Dialect::Ctss",
    }));
    let mut modules = Vec::new();
    for file in 0..input.sources.len() as u32 {
        let (parsed, data) = parse::parse(&mut input, file);
        modules.extend(parsed);
        program.data.push_str(&data);
    }
    drop_stray_ends(&mut modules);

    let findings = &mut *input.findings;
    let mut symbols: Vec<Symbols> =
        modules.iter().map(|module| Symbols::declare(module, &mut program, findings)).collect();
    let mut linker = link::Linker::new(&modules, &symbols, &mut program, input.missing, findings);
    let mut commons = allocate::Commons::new(input.dialect);
    for (module, symbols) in modules.iter().zip(&mut symbols) {
        allocate::allocate(module, symbols, &mut commons, &mut program, findings);
        preset::preset(module, symbols, &mut linker, &mut program, findings);
    }
    for (module, symbols) in modules.iter().zip(&mut symbols) {
        let context = lower::Context {
            module,
            linker: &linker,
            dialect: input.dialect,
            missing: input.missing,
        };
        lower::lower(context, symbols, &mut program, findings);
    }
    program
}

/// An END OF PROGRAM after an external function is not a second main program.
fn drop_stray_ends(modules: &mut Vec<Module>) {
    let is_stray = |module: &Module| {
        module.kind == ModuleKind::Main
            && module.bodies.len() == 1
            && module.bodies[0].statements.len() == 1
    };
    if modules.iter().any(|module| module.kind != ModuleKind::Fragment && !is_stray(module)) {
        modules.retain(|module| !is_stray(module));
    }
}
