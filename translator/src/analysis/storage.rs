//! Decides where each variable lives, and how each argument is passed.
//!
//! In the IR every variable is a word of core and every argument is its address. A parameter
//! starts here as the plainest thing that its use allows. Each call is then searched for a way in
//! which that could be told from an address: a variable lent twice, read in another mode, or also
//! reached by its own name. Such a parameter becomes an address, and what is passed to it moves to
//! core, which may show in other calls; so the search goes on until nothing moves.

use std::collections::HashMap;

use index_vec::{IndexVec, index_vec};

use super::effects::{Effects, VarSet};
use super::retention::Retention;
use crate::ir::{
    AreaId, Call, Callee, Const, Event, Program, Role, RoutineId, Type, VarId, Variable,
};
use crate::options::Storage;

/// A constant table may have this many more elements than are preset.
const PADDING: usize = 16;

/// Where a variable lives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Home {
    /// In each routine that uses it: no value passes between calls.
    Local,
    /// In the program's state.
    Field,
    /// Nowhere: it is preset and never changed.
    Constant,
    Core,
    Parameter(Passing),
}

/// What a routine receives for a parameter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    Value,
    Mut,
    Slice,
    SliceMut,
    Address,
    /// An address, which is kept in the program's state until the next call.
    Bound,
}

/// What a routine takes before its own arguments.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Needs {
    pub state: bool,
    pub io: bool,
    pub core: bool,
}

/// The decisions for a whole program.
#[derive(Debug)]
pub struct Plan {
    homes: IndexVec<VarId, Home>,
    pub needs: IndexVec<RoutineId, Needs>,
    /// The routines that count the calls in progress.
    pub guarded: IndexVec<RoutineId, bool>,
}

impl Plan {
    /// Temporaries that were made after the plan are local.
    pub fn home(&self, variable: VarId) -> Home {
        self.homes.get(variable).copied().unwrap_or(Home::Local)
    }

    /// Whether the variable is reached through an address.
    pub fn in_core(&self, variable: VarId) -> bool {
        matches!(
            self.home(variable),
            Home::Core | Home::Parameter(Passing::Address | Passing::Bound)
        )
    }

    /// Whether the variable, or its address, is part of the program's state.
    pub fn in_state(&self, variable: VarId) -> bool {
        matches!(self.home(variable), Home::Field | Home::Parameter(Passing::Bound))
    }

    /// Moves a variable to core, and tells whether it was elsewhere.
    pub(super) fn move_to_core(&mut self, variable: VarId) -> bool {
        if self.in_core(variable) {
            return false;
        }
        self.homes.resize(self.homes.len().max(variable.index() + 1), Home::Local);
        self.homes[variable] = match self.homes[variable] {
            Home::Parameter(_) => Home::Parameter(Passing::Address),
            _ => Home::Core,
        };
        true
    }
}

/// Makes the plan.
pub fn plan(program: &Program, effects: &Effects, storage: Storage) -> Plan {
    let guarded = program.routines.iter_enumerated().map(|(id, routine)| {
        let summary = &effects.routines[id];
        summary.recursive
            || routine.return_point.is_some_and(|point| summary.touches.contains(point))
    });
    let plan = Plan {
        homes: IndexVec::new(),
        needs: index_vec![Needs::default(); program.routines.len()],
        guarded: guarded.collect(),
    };
    let mut planner = Planner {
        program,
        effects,
        retention: Retention::of(program, effects),
        plan,
        core: VarSet::default(),
        overlays: HashMap::new(),
    };
    planner.begin(storage);
    let mut calls = Vec::new();
    for routine in effects.groups.iter().flatten().map(|&id| &program.routines[id]) {
        routine.walk(&mut |event| match event {
            Event::Call(call) if call.callee.routine().is_some() => calls.push(call),
            _ => {}
        });
    }
    loop {
        while calls.iter().filter(|call| planner.examine(call, Planner::could_tell)).count() > 0 {}
        planner.find_needs();
        // This comes last, as what moves to core for other reasons may leave a routine no state.
        if calls.iter().filter(|call| planner.examine(call, Planner::borrows_state_twice)).count()
            == 0
        {
            return planner.plan;
        }
    }
}

struct Planner<'a> {
    program: &'a Program,
    effects: &'a Effects,
    retention: Retention,
    plan: Plan,
    /// The static variables in core.
    core: VarSet,
    overlays: HashMap<AreaId, VarSet>,
}

/// One argument of one call.
#[derive(Clone, Copy)]
struct Loan<'a> {
    call: &'a Call,
    callee: RoutineId,
    variable: VarId,
    param: VarId,
}

impl Planner<'_> {
    fn begin(&mut self, storage: Storage) {
        let (program, effects) = (self.program, self.effects);
        let mut outside_main = VarSet::default();
        for (id, routine) in
            program.routines.iter_enumerated().filter(|&(id, _)| Some(id) != program.main)
        {
            routine.walk(&mut |event| {
                if let Event::Access(place, _) = event {
                    outside_main.insert(place.variable);
                }
            });
            if let Some(point) = routine.return_point.filter(|_| self.plan.guarded[id]) {
                self.retention.kept.insert(point);
            }
        }
        let points: Vec<VarId> =
            program.routines.iter().filter_map(|routine| routine.return_point).collect();
        for (id, variable) in program.variables.iter_enumerated() {
            let (written, indexed) = (effects.written.contains(id), effects.indexed.contains(id));
            let kept = self.retention.kept.contains(id);
            let home = match variable.role {
                Role::Parameter => Home::Parameter(match (indexed, written) {
                    _ if self.retention.bound.contains(id) => Passing::Bound,
                    (false, false) => Passing::Value,
                    (false, true) => Passing::Mut,
                    (true, false) => Passing::Slice,
                    (true, true) => Passing::SliceMut,
                }),
                _ if !written && is_constant(variable) => Home::Constant,
                _ if variable.length.is_some() && outside_main.contains(id) => Home::Field,
                _ if kept && (written || !variable.presets.is_empty() || points.contains(&id)) => {
                    Home::Field
                }
                _ => Home::Local,
            };
            self.plan.homes.push(home);
            let overlaid = match variable.role {
                Role::Static { area, .. } if program.areas[area].overlaid => {
                    self.overlays.entry(area).or_default().insert(id)
                }
                _ => false,
            };
            let original = matches!(variable.role, Role::Static { .. } | Role::Parameter)
                && !matches!(variable.ty, Type::Library(_));
            if overlaid || effects.addressed.contains(id) || (storage == Storage::Core && original)
            {
                self.move_to_core(id);
            }
        }
    }

    fn move_to_core(&mut self, variable: VarId) -> bool {
        let moved = self.plan.move_to_core(variable);
        if self.plan.home(variable) == Home::Core {
            self.core.insert(variable);
        }
        moved
    }

    /// Makes addresses of the arguments for which `needs_address` holds. Tells if anything moved.
    fn examine(&mut self, call: &Call, needs_address: fn(&Self, Loan) -> bool) -> bool {
        let Callee::Routine(callee) = call.callee else { return false };
        let mut moved = false;
        for (variable, param) in self.loans(call).collect::<Vec<_>>() {
            if self.plan.in_core(param)
                || needs_address(self, Loan { call, callee, variable, param })
            {
                moved |= self.move_to_core(param) | self.move_to_core(variable);
            }
        }
        moved
    }

    fn loans<'s>(&'s self, call: &'s Call) -> impl Iterator<Item = (VarId, VarId)> {
        self.program.bindings(call).filter_map(|(arg, param)| Some((arg.place()?.variable, param)))
    }

    fn by_value(&self, param: VarId) -> bool {
        self.plan.home(param) == Home::Parameter(Passing::Value)
    }

    fn could_tell(&self, loan: Loan) -> bool {
        if self.by_value(loan.param) {
            let words = |variable: VarId| self.program.variables[variable].ty.words();
            words(loan.param) > words(loan.variable) || self.copy_goes_stale(loan)
        } else {
            self.borrow_is_shared(loan)
        }
    }

    /// Whether the variable can change while the routine still uses its copy.
    fn copy_goes_stale(&self, Loan { call, variable, param, .. }: Loan) -> bool {
        let Some(exposure) = self.retention.exposures.get(&param) else { return false };
        let effects = self.effects;
        let by_name = match self.program.variables[variable].role {
            Role::Parameter => self.plan.in_core(variable) && exposure.meets(effects, &self.core),
            Role::Static { area, .. } if self.overlays.contains_key(&area) => {
                exposure.meets(effects, &self.overlays[&area])
            }
            _ => exposure.includes(effects, variable),
        };
        let by_address = self.plan.in_core(variable)
            && (exposure.wild || exposure.meets(effects, &self.retention.bound));
        let by_argument = |(other, through)| {
            self.may_alias(variable, other) && exposure.includes(effects, through)
        };
        by_name || by_address || self.loans(call).any(by_argument)
    }

    /// Whether a reference to the variable would not be the only way to it.
    fn borrow_is_shared(&self, Loan { call, callee, variable, param }: Loan) -> bool {
        let (variables, written) = (&self.program.variables, &self.effects.written);
        let summary = &self.effects.routines[callee];
        let named = if written.contains(param) { &summary.touches } else { &summary.writes };
        let lent_again = |(other, through): (VarId, VarId)| {
            (other == variable && through != param && !self.by_value(through))
                && (written.contains(param) || written.contains(through))
        };
        self.plan.in_core(variable)
            || variables[variable].ty != variables[param].ty
            || (variables[variable].role != Role::Parameter && named.contains(variable))
            || self.loans(call).any(lent_again)
    }

    fn borrows_state_twice(&self, Loan { callee, variable, param, .. }: Loan) -> bool {
        !self.by_value(param)
            && self.plan.home(variable) == Home::Field
            && self.plan.needs[callee].state
    }

    fn may_alias(&self, one: VarId, other: VarId) -> bool {
        let area = |variable: VarId| match self.program.variables[variable].role {
            Role::Static { area, .. } => Some(area),
            _ => None,
        };
        let apart = matches!((area(one), area(other)), (Some(a), Some(b)) if a != b);
        one == other || (self.plan.in_core(one) && self.plan.in_core(other) && !apart)
    }

    fn find_needs(&mut self) {
        let (program, effects) = (self.program, self.effects);
        for group in &effects.groups {
            let mut needs = Needs::default();
            for &id in group {
                let (routine, summary) = (&program.routines[id], &effects.routines[id]);
                let plan = &self.plan;
                needs.io |= summary.io;
                needs.core |= summary.wild;
                needs.state |=
                    plan.guarded[id] || routine.params.iter().any(|&param| plan.in_state(param));
                routine.walk(&mut |event| match event {
                    Event::Access(place, _) => {
                        needs.state |= plan.in_state(place.variable);
                        needs.core |= plan.in_core(place.variable);
                    }
                    Event::Call(call) => {
                        needs.core |= program.bindings(call).any(|(_, p)| plan.in_core(p))
                    }
                    Event::Const(_) => {}
                });
                for &callee in summary.callees.iter().filter(|callee| !group.contains(callee)) {
                    needs.state |= plan.needs[callee].state;
                    needs.core |= plan.needs[callee].core;
                }
            }
            group.iter().for_each(|&id| self.plan.needs[id] = needs);
        }
    }
}

/// Whether all of a variable's value can be written down as a constant.
fn is_constant(variable: &Variable) -> bool {
    let values = || variable.presets.iter().flat_map(|preset| &preset.values);
    let count = values().count();
    count > 0
        && variable.length.unwrap_or(1) as usize <= count + PADDING
        && values().all(|value| !matches!(value, Const::Recast(..) | Const::Zero(_)))
        && variable.ty.has_constants()
}
