//! Gives a routine, as its own, the parameters of an enclosing one that it uses.
//!
//! Binding a parameter to itself changes nothing, and saves keeping its address between calls.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, index_vec};

use crate::ir::{Arg, Callee, Event, Program, Role, RoutineId, VarId};

/// Lifts every parameter whose users are only called by routines that have it.
pub fn lift_parameters(program: &mut Program) {
    let mut callers: IndexVec<RoutineId, Vec<RoutineId>> =
        index_vec![Vec::new(); program.routines.len()];
    let mut borrowers: BTreeMap<VarId, Vec<RoutineId>> = BTreeMap::new();
    for (id, routine) in program.routines.iter_enumerated() {
        routine.walk(&mut |event| match event {
            Event::Call(call) => {
                call.callee.routine().into_iter().for_each(|c| callers[c].push(id))
            }
            Event::Access(place, _)
                if program.variables[place.variable].role == Role::Parameter
                    && !routine.params.contains(&place.variable) =>
            {
                borrowers.entry(place.variable).or_default().push(id);
            }
            _ => {}
        });
    }

    let mut added: IndexVec<RoutineId, Vec<VarId>> = index_vec![Vec::new(); program.routines.len()];
    for (param, mut pending) in borrowers {
        let mut lacking = BTreeSet::new();
        while let Some(routine) = pending.pop() {
            if !program.routines[routine].params.contains(&param) && lacking.insert(routine) {
                pending.extend(&callers[routine]);
            }
        }
        if !program.main.is_some_and(|main| lacking.contains(&main)) {
            lacking.into_iter().for_each(|routine| added[routine].push(param));
        }
    }

    for (id, routine) in program.routines.iter_mut_enumerated() {
        routine.params.extend(&added[id]);
        for invoke in routine.blocks.iter_mut().flat_map(|block| block.invokes_mut()) {
            if let Callee::Routine(callee) = invoke.call.callee {
                invoke
                    .call
                    .args
                    .extend(added[callee].iter().map(|&param| Arg::Place(param.into())));
            }
        }
    }
}
