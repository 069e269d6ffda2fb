//! Finds what a routine needs to have kept from one call by Rust to the next.

use index_vec::{IndexVec, index_vec};

use crate::analysis::{Analysis, Home};
use crate::ir::{Access, Event, Exit, Node, Program, Routine, RoutineId, VarId};

/// Why a fresh state for each call would give another answer, or would allocate.
pub fn need(program: &Program, analysis: &Analysis, routine: RoutineId) -> Option<String> {
    let (plan, effects) = (&analysis.plan, &analysis.effects);
    let touches = &effects.routines[routine].touches;
    let mut used = program.variables.iter_enumerated().filter(|&(id, _)| touches.contains(id));
    let variable = used.find_map(|(id, variable)| {
        let name = &variable.name;
        match plan.home(id) {
            _ if plan.in_core(id) => Some(format!("keeps {name} in core")),
            Home::Field if variable.length.is_some() => Some(format!("keeps the array {name}")),
            Home::Field if effects.written.contains(id) && is_read_first(program, routine, id) => {
                Some(format!("may use the value that an earlier call left in {name}"))
            }
            _ => None,
        }
    });
    let needs = plan.needs[routine];
    let library = "uses devices, or something else that the library keeps";
    variable.or((needs.io || needs.core).then(|| library.into()))
}

/// What a call can do before it has set one variable.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Unset {
    reads: bool,
    returns: bool,
    jumps: bool,
}

fn is_read_first(program: &Program, routine: RoutineId, variable: VarId) -> bool {
    let mut found = index_vec![Unset::default(); program.routines.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (id, routine) in program.routines.iter_enumerated() {
            let unset = follow(routine, variable, &found);
            changed |= std::mem::replace(&mut found[id], unset) != unset;
        }
    }
    found[routine].reads
}

/// Follows every path from the entry until it sets the variable.
fn follow(routine: &Routine, variable: VarId, callees: &IndexVec<RoutineId, Unset>) -> Unset {
    let mut unset = Unset::default();
    let mut seen = index_vec![false; routine.blocks.len()];
    let mut pending = vec![routine.entry];
    while let Some(block) = pending.pop() {
        if std::mem::replace(&mut seen[block], true) {
            continue;
        }
        for node in routine.blocks[block].nodes() {
            let step = step(node, variable, callees);
            (unset.reads, unset.jumps) = (unset.reads | step.reads, unset.jumps | step.jumps);
            match node {
                Node::Exit(Exit::Try { next, catches, .. }) => {
                    pending.extend(step.returns.then_some(next));
                    pending.extend(catches.iter().filter(|_| step.jumps).map(|catch| catch.1));
                }
                _ if !step.returns => break,
                Node::Exit(Exit::Return(_)) => unset.returns = true,
                Node::Exit(Exit::Jump(_)) => unset.jumps = true,
                Node::Exit(exit) => pending.extend(exit.successors()),
                Node::Statement(_) => {}
            }
        }
    }
    unset
}

fn step(node: Node, variable: VarId, callees: &IndexVec<RoutineId, Unset>) -> Unset {
    let callee = node.invoke().and_then(|invoke| invoke.call.callee.routine());
    let mut step = callee.map_or(Unset { returns: true, ..Unset::default() }, |id| callees[id]);
    node.walk(&mut |event| match event {
        Event::Access(place, Access::Assign) if place.variable == variable => step.returns = false,
        Event::Access(place, _) if place.variable == variable => step.reads = true,
        _ => {}
    });
    step
}
