//! What a routine's local variables need, so that rustc finds nothing unset and nothing unused.

use std::collections::{HashMap, HashSet};

use fixedbitset::FixedBitSet;
use index_vec::index_vec;
use indexmap::IndexSet;

use super::liveness::{Liveness, Touch};
use super::storage::{Home, Passing, Plan};
use crate::ir::{
    Access, Block, Event, Exit, Node, Place, Program, Role, Routine, RoutineId, StatementKind,
    VarId,
};

/// The facts about one routine's local variables.
#[derive(Debug, Default)]
pub struct Locals {
    /// All of them but the counters of `for` loops, in the order of the blocks.
    pub all: IndexSet<VarId>,
    /// Those that may be read before they are set, and arrays.
    pub preset: HashSet<VarId>,
    /// Those that are read at all.
    pub read: HashSet<VarId>,
    /// Those that are changed in place, or lent to be changed.
    pub borrowed: HashSet<VarId>,
    /// The number of statements that set each.
    pub assignments: HashMap<VarId, usize>,
    /// Those that may be set when they have been set before.
    pub reassigned: HashSet<VarId>,
}

impl Locals {
    /// A value that is stored and never used is given a variable of its own, which nothing reads.
    pub fn of(program: &mut Program, id: RoutineId, plan: &Plan) -> Locals {
        let mut locals = Locals::default();
        let mut unused = Vec::new();
        let counters = counters(&program.routines[id]);
        let rule = |_: Node, place: &Place, access| match access {
            _ if plan.home(place.variable) != Home::Local => Touch::Ignore,
            _ if counters.contains(&place.variable) => Touch::Ignore,
            Access::Assign if program.variables[place.variable].length.is_none() => Touch::Kill,
            _ => Touch::Use,
        };
        let liveness = Liveness::new(&program.routines[id], &[], rule);
        locals.preset.extend(liveness.at_start().iter());
        liveness.each_node(|block, position, node, live| {
            let dead = |place: &Place| {
                rule(node, place, Access::Assign) == Touch::Kill && !live.contains(place.variable)
            };
            if node.target().is_some_and(dead) {
                unused.push((block, position));
            }
        });

        for (block, position) in unused {
            let block = &mut program.routines[id].blocks[block];
            match (
                block.statements.get_mut(position).map(|statement| &mut statement.kind),
                &mut block.exit,
            ) {
                (Some(StatementKind::Assign(place, _)), _) => {
                    let twin = crate::ir::Variable {
                        role: Role::Temporary,
                        ..program.variables[place.variable].clone()
                    };
                    place.variable = program.variables.push(twin);
                }
                (Some(StatementKind::Invoke(invoke)), _) | (None, Exit::Try { invoke, .. }) => {
                    invoke.result = None
                }
                _ => {}
            }
        }
        locals.count(program, &program.routines[id], plan);
        locals.all.retain(|variable| !counters.contains(variable));
        locals.find_reassigned(&program.routines[id]);
        locals
    }

    fn count(&mut self, program: &Program, routine: &Routine, plan: &Plan) {
        routine.walk(&mut |event| {
            let Event::Access(Place { variable, .. }, access) = event else { return };
            if plan.home(*variable) != Home::Local {
                return;
            }
            self.all.insert(*variable);
            let exclusive = match access {
                Access::Assign if program.variables[*variable].length.is_none() => {
                    *self.assignments.entry(*variable).or_default() += 1;
                    return;
                }
                Access::Assign => true,
                Access::Builtin(pass) => pass.is_exclusive(),
                Access::Lend(callee, position) => matches!(
                    plan.home(program.routines[callee].params[position]),
                    Home::Parameter(Passing::Mut | Passing::SliceMut)
                ),
                Access::Read => false,
            };
            self.read.insert(*variable);
            self.borrowed.extend(exclusive.then_some(variable));
        });
    }

    fn find_reassigned(&mut self, routine: &Routine) {
        // What is set once and read within one block is declared there, and needs no answer.
        let asked: IndexSet<VarId> =
            self.all.iter().copied().filter(|v| self.read.contains(v)).collect();
        let asked = spanning(routine, asked);
        let mut set_before =
            index_vec![FixedBitSet::with_capacity(asked.len()); routine.blocks.len()];
        let order = routine.postorder();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &id in order.iter().rev() {
                let mut set = set_before[id].clone();
                let mut if_caught = set.clone();
                for node in routine.blocks[id].nodes() {
                    if let Node::Exit(_) = node {
                        if_caught.clone_from(&set);
                    }
                    let Some(Place { variable, .. }) = node.target() else { continue };
                    if asked.get_index_of(variable).is_some_and(|index| set.put(index)) {
                        self.reassigned.insert(*variable);
                    }
                }
                // A call sets its result only on the first way out.
                for (way, next) in routine.blocks[id].exit.successors().into_iter().enumerate() {
                    let set = if way == 0 { &set } else { &if_caught };
                    changed |= !set.is_subset(&set_before[next]);
                    set_before[next].union_with(set);
                }
            }
        }
    }
}

fn counters(routine: &Routine) -> HashSet<VarId> {
    let counter = |block: &Block| match &block.exit {
        Exit::Count(count) => Some(count.counter),
        _ => None,
    };
    routine.blocks.iter().filter_map(counter).collect()
}

/// Those of `variables` that more than one block mentions.
fn spanning(routine: &Routine, mut variables: IndexSet<VarId>) -> IndexSet<VarId> {
    let (mut first_seen, mut spanning) = (HashMap::new(), HashSet::new());
    for (id, block) in routine.blocks.iter_enumerated() {
        block.nodes().for_each(|node| {
            node.walk(&mut |event| match event {
                Event::Access(place, _)
                    if *first_seen.entry(place.variable).or_insert(id) != id =>
                {
                    spanning.insert(place.variable);
                }
                _ => {}
            });
        });
    }
    variables.retain(|variable| spanning.contains(variable));
    variables
}
