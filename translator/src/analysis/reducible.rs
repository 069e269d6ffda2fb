//! Gives every loop a single entry.
//!
//! A cycle that can be entered at several blocks has no form in Rust. It gets a new first block,
//! which switches on a variable that names where to go. Only the jumps to those entries go through
//! the switch, so the rest of the cycle, and all of the routine outside it, keep their shape.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, index_vec};
use petgraph::graph::DiGraph;

use super::dominance::Dominance;
use crate::ir::{
    Block, BlockId, Const, Exit, Program, Role, Routine, RoutineId, Statement, StatementKind, Type,
};

/// Adds the switches that a routine needs. Most need none.
pub fn make_reducible(program: &mut Program, id: RoutineId) {
    let routine = &mut program.routines[id];
    if is_reducible(routine) {
        return;
    }
    // An entry that nothing leads to is part of no cycle.
    routine.entry = routine.blocks.push(Block::new(Exit::Goto(routine.entry), routine.span));
    let dominance = Dominance::of(routine);
    let original = routine.blocks.len();
    let mut predecessors = routine.predecessors();
    let mut regions = vec![routine.blocks.indices().collect::<BTreeSet<_>>()];
    while let Some(region) = regions.pop() {
        for mut cycle in cycles(&program.routines[id], &region) {
            let entered =
                |block: &&BlockId| predecessors[**block].iter().any(|from| !cycle.contains(from));
            let entries: Vec<BlockId> = cycle.iter().filter(entered).copied().collect();
            if let [header] = entries[..] {
                cycle.remove(&header);
            } else {
                // A jump back from within an entry's own loop needs no switch.
                let inner =
                    |from: BlockId, to| from.index() < original && dominance.dominates(to, from);
                dispatch(program, id, &entries, &mut predecessors, inner);
            }
            regions.push(cycle);
        }
    }
    super::tidy::tidy(&mut program.routines[id]);
}

/// Whether every edge that closes a cycle goes to a block that dominates its source.
fn is_reducible(routine: &Routine) -> bool {
    let dominance = Dominance::of(routine);
    let mut finished = index_vec![0; routine.blocks.len()];
    routine.postorder().into_iter().enumerate().for_each(|(time, block)| finished[block] = time);
    routine.blocks.iter_enumerated().all(|(from, block)| {
        let fine = |to: BlockId| finished[to] < finished[from] || dominance.dominates(to, from);
        block.exit.successors().into_iter().all(fine)
    })
}

/// The largest sets of blocks within `region` that can all reach each other.
fn cycles(routine: &Routine, region: &BTreeSet<BlockId>) -> Vec<BTreeSet<BlockId>> {
    let mut graph = DiGraph::<BlockId, ()>::new();
    let nodes: BTreeMap<_, _> =
        region.iter().map(|&block| (block, graph.add_node(block))).collect();
    for (&block, &from) in &nodes {
        for to in routine.blocks[block].exit.successors().iter().filter_map(|next| nodes.get(next))
        {
            graph.add_edge(from, *to, ());
        }
    }
    let components =
        petgraph::algo::kosaraju_scc(&graph).into_iter().filter(|nodes| nodes.len() > 1);
    components.map(|nodes| nodes.into_iter().map(|node| graph[node]).collect()).collect()
}

/// Sends the jumps to `entries` through a new switch, but for those that `stays` names.
pub(super) fn dispatch(
    program: &mut Program,
    id: RoutineId,
    entries: &[BlockId],
    predecessors: &mut IndexVec<BlockId, Vec<BlockId>>,
    stays: impl Fn(BlockId, BlockId) -> bool,
) {
    let scope = program.routines[id].name.clone();
    let next = program.variable(&scope, "next", Type::Label, Role::Temporary);
    let blocks = &mut program.routines[id].blocks;
    let span = entries.iter().map(|&entry| blocks[entry].start()).min().unwrap_or_default();
    let switch =
        blocks.push(Block { name: Some("dispatch".into()), ..Block::new(Exit::Halt, span) });
    predecessors.push(Vec::new());

    let mut cases = Vec::new();
    for &entry in entries {
        let name = blocks[entry]
            .name
            .clone()
            .unwrap_or_else(|| format!("line {}", blocks[entry].start().line));
        let label = Const::Label(program.labels.push(name));
        let (kept, mut moved): (Vec<_>, Vec<_>) =
            predecessors[entry].iter().partition(|&&from| stays(from, entry));
        predecessors[entry] = kept.into_iter().chain([switch]).collect();
        moved.dedup();
        for from in moved {
            let span = blocks[from].span;
            let mut relay = Block::new(Exit::Goto(switch), span);
            relay.statements.push(Statement {
                kind: StatementKind::Assign(next.into(), label.clone().into()),
                span,
            });
            let relay = blocks.push(relay);
            predecessors.push(vec![from]);
            predecessors[switch].push(relay);
            blocks[from]
                .exit
                .successors_mut()
                .into_iter()
                .filter(|to| **to == entry)
                .for_each(|to| *to = relay);
        }
        cases.push((label, entry));
    }
    if let Some((_, default)) = cases.pop() {
        blocks[switch].exit = Exit::Switch { on: next.into(), cases, default };
    }
}
