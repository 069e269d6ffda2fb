//! Routines as Rust functions, for `relict-macros`.
//!
//! A front end writes a caller for each routine that the [`Request`] asks for. `closures` then
//! joins the calls of function arguments to Rust, and after the analyses `memory` finds whether
//! the routines can do without a struct.

mod closures;
mod memory;

pub use crate::ir::Face;

use crate::analysis::{self, Analysis, Effects};
use crate::diagnostic::Findings;
use crate::ir::{Program, Routine};

/// The methods that a struct has of its own.
pub const METHODS: &[&str] = &["new", "with_devices", "finish"];

/// What is to be made of some routines.
#[derive(Debug, Clone, Default)]
pub struct Request {
    /// The struct of which they are to be methods. Without one they are free functions.
    pub holder: Option<Holder>,
    /// The functions that are wanted. If there are none, all are that need no declaration.
    pub declarations: Vec<Declaration>,
    /// The subscript that the first element of a slice has.
    pub first_subscript: usize,
}

/// A struct that holds what routines remember.
#[derive(Debug, Clone)]
pub struct Holder {
    /// A Rust identifier.
    pub name: String,
    /// The lines of its documentation.
    pub docs: Vec<String>,
}

/// One function.
#[derive(Debug, Clone)]
pub struct Declaration {
    /// A Rust identifier.
    pub name: String,
    /// The lines of its documentation.
    pub docs: Vec<String>,
    /// The entry, chapter or routine, in capitals: `SIMPS` or `ROUTINE 1`.
    pub subject: String,
    /// In a language without arguments, the variables that are given.
    pub inputs: Vec<Named>,
    /// In a language without arguments, the variables that are taken.
    pub outputs: Vec<Named>,
}

/// A variable in a declaration.
#[derive(Debug, Clone)]
pub struct Named {
    /// A Rust identifier, which spells the variable's name.
    pub name: String,
    /// How it is passed.
    pub face: Face,
    /// The Rust type of its elements.
    pub element: String,
}

/// Leaves only what the exported routines need, with the calls of their closures.
pub(crate) fn prepare(program: &mut Program, findings: &mut Findings) {
    program.main = None;
    closures::offer(program);
    empty_unreached(program);
    analysis::narrow_calls(program);
    empty_unreached(program);
    closures::connect(program, findings);
}

/// Reports the functions that are asked for without the struct that they need.
pub(crate) fn check(
    request: &Request,
    program: &Program,
    analysis: &Analysis,
    findings: &mut Findings,
) {
    for export in program.exports.iter().filter(|_| request.holder.is_none()) {
        if let Some(reason) = memory::need(program, analysis, export.routine) {
            let message = format!("{} needs a struct, as it {reason}", export.subject);
            let finding = findings.error(program.routines[export.routine].span, message);
            finding.help("write `struct Name` in place of `mod name`");
        }
    }
}

/// Such routines would add their variables to the state, and their calls to the analyses.
fn empty_unreached(program: &mut Program) {
    let roots = program.exports.iter().map(|export| export.routine);
    let reached = Effects::of(program).reached_from(roots);
    for (_, routine) in program.routines.iter_mut_enumerated().filter(|&(id, _)| !reached[id]) {
        *routine = Routine::new(&routine.name, routine.span);
    }
}
