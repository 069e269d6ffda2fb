//! The few steps that suit a back end for the old machine itself, which keeps the IR's meaning.

use super::{Effects, arguments, holdings, optional, tidy};
use crate::ir::Program;

/// Drops what cannot be reached or is never needed, and gives the effects of what is left.
pub fn simplify(program: &mut Program) -> Effects {
    program.routines.iter_mut().for_each(tidy::tidy);
    holdings::narrow_calls(program);
    optional::drop_unneeded(program);
    let effects = Effects::of(program);
    arguments::fold_literals(program, &effects);
    effects
}
