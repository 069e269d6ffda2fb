//! MAD, the Michigan Algorithm Decoder, as the Illinois manual of 1962 and MIT's compiler define it.
//!
//! [`layout`] finds the statements and [`parse`] sorts them into modules. [`symbols`] gathers each
//! module's names, [`link`] joins the calls to their functions, [`allocate`] lays out storage as the
//! original did, and [`lower`] writes the IR. [`bundled`] adds the library's own MAD, and [`doubts`]
//! looks for slips.

mod allocate;
mod ast;
mod bundled;
mod doubts;
mod export;
mod keyword;
mod layout;
mod library;
mod link;
mod looser;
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
    let mut modules = read(&mut input, &mut program.data);
    drop_stray_ends(&mut modules);
    link::drop_replaced(&mut modules, input.findings);
    bundled::supply(&mut input, &mut modules);

    let findings = &mut *input.findings;
    let mut symbols: Vec<Symbols> =
        modules.iter().map(|module| Symbols::declare(module, &mut program, findings)).collect();
    let mut linker = link::Linker::new(&modules, &symbols, input.dialect);
    linker.complete(&symbols, &mut program, input.missing, findings);
    let mut commons = allocate::Commons::new(input.dialect);
    for (module, symbols) in modules.iter().zip(&mut symbols) {
        allocate::allocate(module, symbols, &mut commons, &mut program, findings);
        preset::preset(module, symbols, &mut linker, &mut program, findings);
    }
    let mut calls = doubts::Calls::default();
    for (number, (module, symbols)) in modules.iter().zip(&mut symbols).enumerate() {
        let context = lower::Context {
            number,
            module,
            linker: &linker,
            dialect: input.dialect,
            missing: input.missing,
        };
        lower::lower(context, symbols, &mut program, &mut calls, findings);
    }
    let evidence = doubts::Evidence {
        modules: &modules,
        symbols: &symbols,
        linker: &linker,
        program: &program,
        calls: &calls,
    };
    doubts::report(evidence, findings);
    if let Some(request) = input.request.filter(|_| !findings.has_errors()) {
        export::export(request, (&modules, &symbols), input.sources, &mut program, findings);
    }
    program
}

/// The modules of the given files. A file that another inserts is not a module as well.
fn read(input: &mut Input, data: &mut String) -> Vec<Module> {
    input.sources.iter_mut().for_each(layout::fit_tabs);
    let given = 0..input.sources.len() as u32;
    let mut files: Vec<_> = given.map(|file| (file, parse::parse(input, file))).collect();
    let inserted: Vec<u32> = files.iter().flat_map(|(_, file)| &file.inserted).copied().collect();
    files.retain(|(file, _)| !inserted.contains(file));
    data.extend(files.iter().map(|(_, file)| &*file.data));
    files.into_iter().flat_map(|(_, file)| file.modules).collect()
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
