//! What must outlast a call: the values of static scalars, and the bindings of parameters.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::effects::{Effects, VarSet, rebound};
use super::liveness::{Liveness, Touch};
use crate::ir::{
    Access, Callee, CoreUse, Event, Exit, Node, Place, Program, Role, RoutineId, VarId,
};

/// The findings for a whole program.
#[derive(Debug, Default)]
pub struct Retention {
    /// The scalars whose value passes from one call to another.
    pub kept: VarSet,
    /// The parameters that are used when their routine has been called again, or has returned.
    pub bound: VarSet,
    pub exposures: HashMap<VarId, Exposure>,
    /// The parameters, by routine and position, that are always set before they are read.
    outputs: HashSet<(RoutineId, usize)>,
}

/// What may be changed between a routine's entry and its last use of one parameter.
#[derive(Debug, Default)]
pub struct Exposure {
    variables: BTreeSet<VarId>,
    callees: BTreeSet<RoutineId>,
    /// Any word of core.
    pub wild: bool,
}

impl Exposure {
    pub fn includes(&self, effects: &Effects, variable: VarId) -> bool {
        self.variables.contains(&variable)
            || self.callees.iter().any(|&callee| effects.routines[callee].writes.contains(variable))
    }

    pub fn meets(&self, effects: &Effects, set: &VarSet) -> bool {
        self.variables.iter().any(|&variable| set.contains(variable))
            || self.callees.iter().any(|&callee| effects.routines[callee].writes.meets(set))
    }
}

impl Retention {
    pub fn of(program: &Program, effects: &Effects) -> Retention {
        let mut retention = Retention::default();
        for &routine in effects.groups.iter().flatten() {
            retention.follow_values(program, effects, routine);
            retention.follow_bindings(program, effects, routine);
        }
        retention
    }

    fn follow_values(&mut self, program: &Program, effects: &Effects, id: RoutineId) {
        let routine = &program.routines[id];
        let rule = |node: Node, place: &Place, access| match access {
            _ if program.variables[place.variable].length.is_some() => Touch::Ignore,
            _ if place.index.is_some() => Touch::Use,
            Access::Assign => Touch::Kill,
            Access::Lend(callee, position)
                if self.outputs.contains(&(callee, position))
                    && !matches!(node, Node::Exit(Exit::Try { .. })) =>
            {
                Touch::Kill
            }
            _ => Touch::Use,
        };
        let liveness = Liveness::new(routine, &routine.params, rule);
        if program.main != Some(id) {
            liveness.at_start().iter().for_each(|variable| _ = self.kept.insert(variable));
        }
        liveness.each_node(|_, _, node, live| {
            let Some(invoke) = node.invoke() else { return };
            let Callee::Routine(callee) = invoke.call.callee else { return };
            let result = invoke.result.as_ref().map(|place| place.variable);
            let writes = &effects.routines[callee].writes;
            for variable in live.iter().filter(|&v| writes.contains(v) && Some(v) != result) {
                self.kept.insert(variable);
            }
        });
        let output =
            |param| !liveness.at_start().contains(param) && !effects.indexed.contains(param);
        let positions = routine.params.iter().enumerate().filter(|&(_, &param)| output(param));
        let outputs: Vec<_> = positions.map(|(position, _)| (id, position)).collect();
        if !routine.missing {
            self.outputs.extend(outputs);
        }
    }

    fn follow_bindings(&mut self, program: &Program, effects: &Effects, id: RoutineId) {
        let routine = &program.routines[id];
        let is_param = |variable: VarId| program.variables[variable].role == Role::Parameter;
        if !effects.routines[id].uses_params {
            return;
        }
        let rule = |_: Node, place: &Place, _| {
            if is_param(place.variable) { Touch::Use } else { Touch::Ignore }
        };
        let liveness = Liveness::new(routine, &[], rule);
        for foreign in liveness.at_start().iter().filter(|param| !routine.params.contains(param)) {
            self.bound.insert(foreign);
        }
        liveness.each_node(|_, _, node, live| {
            let (mut changed, mut lent, mut wild) = (Vec::new(), Vec::new(), false);
            let chained = node.invoke().is_some_and(|invoke| !invoke.steps.is_empty());
            node.walk(&mut |event| match event {
                Event::Access(place, access) => {
                    if effects.changes(program, access) {
                        changed.push(place.variable);
                    }
                    if is_param(place.variable) && (chained || matches!(access, Access::Lend(..))) {
                        lent.push(place.variable);
                    }
                }
                Event::Call(call) => match call.callee {
                    Callee::Builtin(builtin) => wild |= builtin.core != CoreUse::None,
                    Callee::Routine(callee) => {
                        let summary = &effects.routines[callee];
                        wild |= summary.wild;
                        let anew = |p: VarId| {
                            summary.binds.contains(p) || rebound(program, call).any(|q| q == p)
                        };
                        live.iter().filter(|&p| anew(p)).for_each(|p| _ = self.bound.insert(p));
                    }
                },
                Event::Const(_) => {}
            });
            let callee = node.invoke().and_then(|invoke| invoke.call.callee.routine());
            for param in live.iter().chain(lent) {
                let exposure = self.exposures.entry(param).or_default();
                exposure.variables.extend(&changed);
                exposure.callees.extend(callee);
                exposure.wild |= wild;
            }
        });
    }
}
