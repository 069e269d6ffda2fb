//! Warnings about what is legal MAD, but is more likely a slip in copying a listing.
//!
//! Each is held back where a correct program might well do the same.

mod arguments;
mod names;
mod reach;
mod uses;

pub use arguments::{Argument, Calls, Site};
pub use uses::sign_of;

use super::ast::{Module, ModuleKind};
use super::link::Linker;
use super::symbols::Symbols;
use crate::diagnostic::Findings;
use crate::ir::Program;

/// What is known of a program once it is lowered.
#[derive(Clone, Copy)]
pub struct Evidence<'a> {
    pub modules: &'a [Module],
    pub symbols: &'a [Symbols],
    pub linker: &'a Linker,
    pub program: &'a Program,
    pub calls: &'a Calls,
}

/// Looks at the modules whose text is the user's own, and all there.
pub fn report(evidence: Evidence, findings: &mut Findings) {
    for (number, (module, symbols)) in evidence.modules.iter().zip(evidence.symbols).enumerate() {
        if module.bundled || module.kind == ModuleKind::Fragment || symbols.survey.incomplete {
            continue;
        }
        names::report(number, evidence, findings);
        module.bodies.iter().for_each(|body| reach::report(body, findings));
        for site in evidence.calls.sites.iter().filter(|site| site.module == number) {
            arguments::report(site, evidence, findings);
        }
    }
}
