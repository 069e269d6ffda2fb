//! Drops the optional parameters that are only ever passed on.

use index_vec::{IndexVec, index_vec};

use super::effects::VarSet;
use crate::ir::{Access, Callee, Event, Program, Role, RoutineId, VarId};

/// Those that stay become ordinary parameters.
pub fn drop_unneeded(program: &mut Program) {
    let optional = |variable: VarId| program.variables[variable].role == Role::OptionalParameter;
    if !program.variables.indices().any(optional) {
        return;
    }
    let mut lenders: IndexVec<VarId, Vec<VarId>> = index_vec![Vec::new(); program.variables.len()];
    let mut pending = Vec::new();
    for routine in &program.routines {
        routine.walk(&mut |event| match event {
            Event::Access(place, Access::Lend(callee, at))
                if optional(program.routines[callee].params[at]) =>
            {
                lenders[program.routines[callee].params[at]].push(place.variable);
            }
            Event::Access(place, _) if optional(place.variable) => pending.push(place.variable),
            _ => {}
        });
    }
    let mut needed = VarSet::default();
    while let Some(variable) = pending.pop() {
        if needed.insert(variable) {
            pending.extend(&lenders[variable]);
        }
    }

    let stays = |&param: &VarId| !optional(param) || needed.contains(param);
    let staying = program.routines.iter().map(|routine| routine.params.iter().map(stays).collect());
    let staying: IndexVec<RoutineId, Vec<bool>> = staying.collect();
    for (id, routine) in program.routines.iter_mut_enumerated() {
        keep(&mut routine.params, &staying[id]);
        for invoke in routine.blocks.iter_mut().flat_map(|block| block.invokes_mut()) {
            if let Callee::Routine(callee) = invoke.call.callee {
                keep(&mut invoke.call.args, &staying[callee]);
            }
        }
    }
    for variable in
        program.variables.iter_mut().filter(|variable| variable.role == Role::OptionalParameter)
    {
        variable.role = Role::Parameter;
    }
}

fn keep<T>(items: &mut Vec<T>, staying: &[bool]) {
    let mut staying = staying.iter();
    items.retain(|_| staying.next() == Some(&true));
}
