//! Turns jumps to label values into edges of the graph.
//!
//! A jump becomes a switch over the labels that its value can hold and that land in its own routine. The rest leave
//! the routine, and each call catches those that land in the caller. A jump to a parameter is
//! followed back to the argument of each call, so that one call's label adds no edge to another.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, index_vec};

use super::effects::Effects;
use super::holdings::{Holder, Holdings, given, source};
use crate::ir::{
    Block, BlockId, Call, Callee, Catch, Const, Exit, Expr, Invoke, Jumps, LabelId, Node, Program,
    Routine, RoutineId, StatementKind, VarId,
};

/// Replaces every landing by the edges that can reach it.
pub fn resolve(program: &mut Program, effects: &Effects) {
    if program.labels.is_empty() {
        return;
    }
    let holdings = Holdings::of(program, effects);
    let escapes = index_vec![Targets::default(); program.routines.len()];
    let mut flow = Flow { program, effects, holdings, escapes };
    for group in &effects.groups {
        while group.iter().filter(|&&routine| flow.find_escapes(routine)).count() > 0 {}
    }
    let routines = program.routines.indices().map(|routine| flow.with_edges(routine)).collect();
    program.routines = routines;
}

/// Where a jump can go: to these labels, or to what the caller gave at these positions.
#[derive(Debug, Clone, Default, PartialEq)]
struct Targets {
    labels: BTreeSet<LabelId>,
    params: BTreeSet<usize>,
}

struct Flow<'a> {
    program: &'a Program,
    effects: &'a Effects,
    holdings: Holdings,
    escapes: IndexVec<RoutineId, Targets>,
}

impl Flow<'_> {
    /// Finds the jumps that can leave a routine, and tells whether there are new ones.
    fn find_escapes(&mut self, id: RoutineId) -> bool {
        let routine = &self.program.routines[id];
        let mut escapes = Targets::default();
        routine.nodes().for_each(|node| self.add_node(id, node, &mut escapes));
        routine.landings.iter().for_each(|(label, _)| _ = escapes.labels.remove(label));
        let grown = escapes != self.escapes[id];
        self.escapes[id] = escapes;
        grown
    }

    fn add_node(&self, routine: RoutineId, node: Node, targets: &mut Targets) {
        if let Node::Exit(Exit::Jump(value)) = node {
            self.add_holder(routine, source(self.program, value), targets);
        }
        for call in node.invoke().into_iter().flat_map(Invoke::calls) {
            self.add_call(routine, call, targets);
        }
    }

    fn add_call(&self, routine: RoutineId, call: &Call, targets: &mut Targets) {
        match call.callee {
            Callee::Routine(callee) => {
                targets.labels.extend(&self.escapes[callee].labels);
                for &position in &self.escapes[callee].params {
                    self.add_holder(routine, given(self.program, &call.args[position]), targets);
                }
            }
            Callee::Builtin(builtin) => {
                let Jumps::On(conditions) = builtin.jumps else { return };
                let kept = conditions
                    .iter()
                    .flat_map(|&name| self.holdings.labels(Holder::Condition(name)));
                targets.labels.extend(kept);
            }
        }
    }

    fn add_holder(&self, id: RoutineId, holder: Option<Holder>, targets: &mut Targets) {
        let Some(holder) = holder else { return };
        let routine = &self.program.routines[id];
        let steady = |&param: &VarId| {
            holder == Holder::Variable(param)
                && !self.effects.written.contains(param)
                && !self.effects.routines[id].binds.contains(param)
        };
        match routine.params.iter().position(steady) {
            Some(position) => {
                targets.params.insert(position);
                let lands =
                    |label: &LabelId| routine.landings.iter().any(|landing| landing.0 == *label);
                targets.labels.extend(self.holdings.labels(holder).filter(lands));
            }
            None => targets.labels.extend(self.holdings.labels(holder)),
        }
    }

    fn with_edges(&self, id: RoutineId) -> Routine {
        let mut routine = self.program.routines[id].clone();
        let landings: BTreeMap<LabelId, BlockId> = routine.landings.drain(..).collect();
        let landing = |node: Node| -> Vec<(LabelId, BlockId)> {
            let mut targets = Targets::default();
            self.add_node(id, node, &mut targets);
            targets
                .labels
                .iter()
                .filter_map(|label| Some((*label, *landings.get(label)?)))
                .collect()
        };
        let caught = |landed: Vec<(LabelId, BlockId)>| {
            landed.into_iter().map(|(l, to)| (Catch::Label(l), to))
        };

        for block in routine.blocks.indices().filter(|_| !landings.is_empty()) {
            let landed = landing(Node::Exit(&routine.blocks[block].exit));
            match &mut routine.blocks[block].exit {
                Exit::Try { catches, .. } => catches.extend(caught(landed)),
                Exit::Jump(_) if !landed.is_empty() => switch(&mut routine, block, landed),
                _ => {}
            }
            for position in (0..routine.blocks[block].statements.len()).rev() {
                let landed =
                    landing(Node::Statement(&routine.blocks[block].statements[position].kind));
                if !landed.is_empty() {
                    split(&mut routine, block, position, caught(landed).collect());
                }
            }
        }
        routine
    }
}

/// Sends the jump that ends `block` to its landings.
fn switch(routine: &mut Routine, block: BlockId, landed: Vec<(LabelId, BlockId)>) {
    let Block { exit: Exit::Jump(on), span, .. } = routine.blocks[block].clone() else { return };
    routine.blocks[block].exit = if let Expr::Const(_) = on {
        Exit::Goto(landed[0].1)
    } else {
        let default = routine.blocks.push(Block::new(Exit::Jump(on.clone()), span));
        let cases = landed.into_iter().map(|(label, to)| (Const::Label(label), to)).collect();
        Exit::Switch { on, cases, default }
    };
}

/// Ends `block` with the call at `position`, and moves the rest to a new one.
fn split(routine: &mut Routine, block: BlockId, position: usize, catches: Vec<(Catch, BlockId)>) {
    let next = routine.blocks.next_idx();
    let first = &mut routine.blocks[block];
    let statements = first.statements.split_off(position + 1);
    let Some(statement) = first.statements.pop() else { return };
    let StatementKind::Invoke(invoke) = statement.kind else { return };
    let exit = std::mem::replace(&mut first.exit, Exit::Try { invoke, next, catches });
    let span = std::mem::replace(&mut first.span, statement.span);
    routine.blocks.push(Block { name: None, statements, exit, span });
}
