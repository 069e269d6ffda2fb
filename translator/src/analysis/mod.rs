//! Finds where something plainer than the old machines' storage and jumps behaves the same.
//!
//! The steps, in order:
//!
//! 1. [`tidy`] and [`holdings`] drop what cannot be reached, [`optional`] drops the parameters
//!    that nothing needs, and [`lift`] passes borrowed ones along.
//! 2. [`effects`] sums up what each routine can do, with all that it calls.
//! 3. [`labels`] turns jumps to label values into edges.
//! 4. [`storage`] gives each variable a [`Home`], and [`layout`] gives addresses to those in core.
//! 5. [`fold`] puts temporaries back into expressions, as far as Rust's borrowing allows.
//! 6. [`reducible`] gives every loop one entry, [`counting`] finds those that only count, and
//!    [`structure`] turns the graph into a tree.
//!
//! None of them knows a language, or Rust's syntax.

mod arguments;
mod conditions;
mod counting;
mod dominance;
mod effects;
mod fold;
mod holdings;
mod labels;
mod layout;
mod lift;
mod liveness;
mod locals;
mod optional;
mod outline;
mod reducible;
mod retention;
mod shallow;
mod simplify;
mod storage;
mod structure;
mod tables;
mod tidy;
mod tree;

use index_vec::IndexVec;

pub use arguments::is_exclusive;
pub use effects::Effects;
pub use holdings::narrow_calls;
pub use layout::{Layout, View};
pub use locals::Locals;
pub use simplify::simplify;
pub use storage::{Home, Needs, Passing, Plan};
pub use tree::{Flow, Target, resemble};

use crate::diagnostic::Findings;
use crate::ir::{Program, RoutineId};
use crate::options::Storage;

/// All that a back end needs to know beside the program.
#[derive(Debug)]
pub struct Analysis {
    pub effects: Effects,
    pub plan: Plan,
    pub layout: Layout,
}

/// A routine's statements as a tree, and what its local variables need.
#[derive(Debug)]
pub struct Body {
    pub flow: Vec<Flow>,
    pub locals: Locals,
}

/// Settles jumps and storage. This is as far as a source can still be rejected.
pub fn analyse(program: &mut Program, storage: Storage, findings: &mut Findings) -> Analysis {
    tidy::drop_idle_steps(program);
    program.routines.iter_mut().for_each(tidy::tidy);
    holdings::narrow_calls(program);
    optional::drop_unneeded(program);
    lift::lift_parameters(program);
    let effects = Effects::of(program);
    arguments::fold_literals(program, &effects);
    arguments::widen_scalars(program, &effects);
    labels::resolve(program, storage);

    let effects = Effects::of(program);
    let mut plan = storage::plan(program, &effects, storage);
    arguments::conform(program, &effects, &mut plan);
    let layout = Layout::of(program, &effects, &plan, storage, findings);
    Analysis { effects, plan, layout }
}

/// Turns every routine into a tree.
pub fn structure(program: &mut Program, analysis: &mut Analysis) -> IndexVec<RoutineId, Body> {
    let bodies = program.routines.indices().map(|id| {
        fold::fold_temporaries(program, id, analysis);
        arguments::hoist_clashes(program, id, &analysis.plan);
        tidy::join_conditions(program, id);
        reducible::make_reducible(program, id);
        shallow::make_shallow(program, id);
        counting::find_counts(program, id, analysis);
        tidy::test_single_cases(program, id);
        let locals = Locals::of(program, id, &analysis.plan);
        Body { flow: structure::structure(&mut program.routines[id]), locals }
    });
    bodies.collect()
}
