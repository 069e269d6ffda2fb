//! What each routine can do, together with all that it calls, and what is done to each variable.

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};
use petgraph::graph::{DiGraph, NodeIndex};

use crate::ir::{
    Access, Arg, Call, Callee, Catch, CoreUse, Event, Exit, Pass, Place, Program, Role, RoutineId,
    VarId,
};

/// A set of variables. Those made later than the set are not in it.
#[derive(Debug, Clone, Default)]
pub struct VarSet(FixedBitSet);

impl VarSet {
    pub fn contains(&self, variable: VarId) -> bool {
        self.0.contains(variable.index())
    }

    /// Whether the variable is new to the set.
    pub fn insert(&mut self, variable: VarId) -> bool {
        let new = !self.contains(variable);
        self.0.grow_and_insert(variable.index());
        new
    }

    pub fn meets(&self, other: &VarSet) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    pub fn add_all(&mut self, other: &VarSet) {
        self.0.union_with(&other.0);
    }
}

/// The effects of a whole program.
#[derive(Debug)]
pub struct Effects {
    pub routines: IndexVec<RoutineId, Summary>,
    /// The routines in groups that call each other, callees before their callers.
    pub groups: Vec<Vec<RoutineId>>,
    /// The variables that may be changed, also by a routine that they are lent to.
    pub written: VarSet,
    /// The variables that may be subscripted, also by a routine that they are lent to.
    pub indexed: VarSet,
    /// The variables whose addresses a library routine is given.
    pub addressed: VarSet,
}

/// What a call of one routine can do.
#[derive(Debug, Clone, Default)]
pub struct Summary {
    /// The variables that it uses in any way.
    pub touches: VarSet,
    pub writes: VarSet,
    /// The parameters that the calls within it bind anew.
    pub binds: VarSet,
    pub io: bool,
    /// It can change any word of core, by way of the library.
    pub wild: bool,
    /// It sees machine addresses.
    pub raw: bool,
    pub recursive: bool,
    /// It mentions a parameter itself, its own or another's.
    pub uses_params: bool,
    /// The routines that it calls itself.
    pub callees: Vec<RoutineId>,
}

impl Effects {
    pub fn of(program: &Program) -> Effects {
        let mut effects = Effects {
            routines: index_vec![Summary::default(); program.routines.len()],
            groups: Vec::new(),
            written: VarSet::default(),
            indexed: VarSet::default(),
            addressed: VarSet::default(),
        };
        effects.find_uses(program);
        program.routines.indices().for_each(|id| effects.summarise(program, id));
        effects.close_over_calls();
        effects
    }

    /// Which routines a call of one of `roots` can lead to.
    pub fn reached_from(
        &self,
        roots: impl IntoIterator<Item = RoutineId>,
    ) -> IndexVec<RoutineId, bool> {
        let mut reached = index_vec![false; self.routines.len()];
        let mut pending = Vec::from_iter(roots);
        while let Some(routine) = pending.pop() {
            if !std::mem::replace(&mut reached[routine], true) {
                pending.extend(&self.routines[routine].callees);
            }
        }
        reached
    }

    /// Whether a variable has elements, or stands for one that is given subscripts.
    pub fn is_array(&self, program: &Program, id: VarId) -> bool {
        let variable = &program.variables[id];
        variable.length.is_some() || variable.role == Role::Parameter && self.indexed.contains(id)
    }

    /// Whether this access can change the place.
    pub fn changes(&self, program: &Program, access: Access) -> bool {
        match access {
            Access::Read => false,
            Access::Assign => true,
            Access::Builtin(pass) => pass.changes(),
            Access::Lend(routine, position) => {
                self.written.contains(program.routines[routine].params[position])
            }
        }
    }

    fn find_uses(&mut self, program: &Program) {
        let mut lenders: IndexVec<VarId, Vec<VarId>> =
            index_vec![Vec::new(); program.variables.len()];
        for routine in &program.routines {
            routine.walk(&mut |event| {
                let Event::Access(place, access) = event else { return };
                let variable = place.variable;
                match access {
                    Access::Lend(callee, at) => {
                        lenders[program.routines[callee].params[at]].push(variable)
                    }
                    _ if self.changes(program, access) => _ = self.written.insert(variable),
                    _ => {}
                }
                if access == Access::Builtin(Pass::Address) {
                    self.addressed.insert(variable);
                }
                if place.index.is_some()
                    || matches!(access, Access::Builtin(Pass::Read | Pass::Write))
                {
                    self.indexed.insert(variable);
                }
            });
            if routine.missing {
                routine.params.iter().for_each(|&param| _ = self.addressed.insert(param));
            }
        }
        for set in [&mut self.written, &mut self.indexed] {
            let mut pending: Vec<VarId> = set.0.ones().map(VarId::new).collect();
            while let Some(param) = pending.pop() {
                pending.extend(lenders[param].iter().filter(|&&lender| set.insert(lender)));
            }
        }
    }

    fn summarise(&mut self, program: &Program, id: RoutineId) {
        let routine = &program.routines[id];
        let mut summary =
            Summary { io: routine.missing, wild: routine.missing, ..Summary::default() };
        routine.walk(&mut |event| match event {
            Event::Access(place, access) => {
                summary.touches.insert(place.variable);
                summary.uses_params |= program.variables[place.variable].role == Role::Parameter;
                if self.changes(program, access) {
                    summary.writes.insert(place.variable);
                }
            }
            Event::Call(Call { callee: Callee::Builtin(builtin), .. }) => {
                summary.io |= builtin.form.takes_io();
                summary.wild |= builtin.core != CoreUse::None;
                summary.raw |= builtin.core == CoreUse::Raw;
            }
            Event::Call(call @ Call { callee: Callee::Routine(callee), .. }) => {
                summary.callees.push(*callee);
                rebound(program, call).for_each(|param| _ = summary.binds.insert(param));
            }
            Event::Const(_) => {}
        });
        summary.io |= routine.blocks.iter().any(|block| {
            matches!(&block.exit, Exit::Try { catches, .. } if catches.iter().any(|c| c.0 == Catch::Fault))
        });
        summary.callees.sort_unstable();
        summary.callees.dedup();
        self.routines[id] = summary;
    }

    fn close_over_calls(&mut self) {
        let mut graph = DiGraph::<(), ()>::new();
        self.routines.iter().for_each(|_| _ = graph.add_node(()));
        for (caller, summary) in self.routines.iter().enumerate() {
            for callee in &summary.callees {
                graph.add_edge(NodeIndex::new(caller), NodeIndex::new(callee.index()), ());
            }
        }
        for group in petgraph::algo::kosaraju_scc(&graph) {
            let group: Vec<RoutineId> =
                group.iter().map(|node| RoutineId::new(node.index())).collect();
            let recursive = group.len() > 1 || self.routines[group[0]].callees.contains(&group[0]);
            let mut all = Summary { recursive, ..Summary::default() };
            let reached = group.iter().flat_map(|&member| &self.routines[member].callees);
            reached.chain(&group).for_each(|&routine| all.include(&self.routines[routine]));
            for &member in &group {
                let Summary { callees, uses_params, .. } =
                    std::mem::take(&mut self.routines[member]);
                self.routines[member] = Summary { callees, uses_params, ..all.clone() };
            }
            self.groups.push(group);
        }
    }
}

impl Summary {
    fn include(&mut self, other: &Summary) {
        self.touches.add_all(&other.touches);
        self.writes.add_all(&other.writes);
        self.binds.add_all(&other.binds);
        self.io |= other.io;
        self.wild |= other.wild;
        self.raw |= other.raw;
    }
}

/// The parameters that a call binds to something other than what they stood for.
pub fn rebound<'a>(program: &'a Program, call: &'a Call) -> impl Iterator<Item = VarId> + 'a {
    let same = |arg: &Arg, param| matches!(arg, Arg::Place(Place { variable, index: None }) if *variable == param);
    program.bindings(call).filter(move |&(arg, param)| !same(arg, param)).map(|(_, param)| param)
}
