//! Decides where each block of a reducible graph stands in the tree.
//!
//! A block with one way in is written where that way leaves its predecessor. A block with several
//! *follows* the nearest block that dominates it, and is reached by running off the end or by
//! `break` (Ramsey, "Beyond Relooper", 2022). A block that leaves a loop follows the loop.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};

use super::dominance::Dominance;
use crate::ir::{BlockId, Exit, Routine, Statement};

/// A way out of a loop with no more statements than this may stay inside it.
const SHORT_EXIT: usize = 5;

/// The place of one block.
#[derive(Debug, Clone, Default)]
pub struct Position {
    /// Every edge but those that repeat a loop goes to a higher rank. Ties go by the source.
    pub rank: usize,
    /// The size of all that it dominates.
    pub weight: usize,
    /// It follows some block, rather than standing in its predecessor.
    pub follows: bool,
    /// The blocks that follow it; within its loop, if it heads one.
    pub followers: Vec<BlockId>,
    /// If it heads a loop, the blocks that follow the loop.
    pub after_loop: Option<Vec<BlockId>>,
}

/// The position of every block.
pub fn outline(routine: &Routine) -> IndexVec<BlockId, Position> {
    let dominance = Dominance::of(routine);
    let mut ways_in = index_vec![0_usize; routine.blocks.len()];
    for from in routine.blocks.indices() {
        forward_edges(routine, &dominance, from).for_each(|to| ways_in[to] += 1);
    }
    let order = ranked(routine, &dominance, ways_in.clone());
    let loops = Loops::of(routine, &dominance, &order);

    let mut positions = index_vec![Position::default(); order.len()];
    for (rank, &block) in order.iter().enumerate().rev() {
        let position = &mut positions[block];
        position.rank = rank;
        position.weight += routine.blocks[block].statements.len() + 1;
        position.after_loop = (loops.innermost[block] == Some(block)).then(Vec::new);
        let weight = position.weight;
        dominance.parent[block].iter().for_each(|&above| positions[above].weight += weight);
    }

    let mut short_exits = Vec::new();
    for &block in &order {
        let Some(above) = dominance.parent[block] else { continue };
        let joins = ways_in[block] > 1;
        match loops.outermost_left(above, block) {
            Some(header) => {
                let statements = &routine.blocks[above].statements;
                let tests_first = above == header && statements.iter().all(Statement::is_remark);
                if joins || tests_first || positions[block].weight > SHORT_EXIT {
                    follow_loop(&mut positions, header, block);
                } else {
                    short_exits.push((header, block));
                }
            }
            None if joins => {
                positions[block].follows = true;
                positions[above].followers.push(block);
            }
            None => {}
        }
    }
    for (header, block) in short_exits {
        let leaves = routine.blocks[block].exit.successors().is_empty()
            && routine.blocks[block].statements.is_empty();
        if !leaves && positions[header].after_loop.as_ref().is_some_and(Vec::is_empty) {
            follow_loop(&mut positions, header, block);
        }
    }
    positions
}

fn follow_loop(positions: &mut IndexVec<BlockId, Position>, header: BlockId, block: BlockId) {
    positions[block].follows = true;
    positions[header].after_loop.get_or_insert_default().push(block);
}

/// The cases of a switch that share a target share an arm too, and count as one edge.
fn forward_edges(
    routine: &Routine,
    dominance: &Dominance,
    from: BlockId,
) -> impl Iterator<Item = BlockId> {
    let exit = &routine.blocks[from].exit;
    let mut targets = exit.successors();
    if let Exit::Switch { .. } = exit {
        targets.sort_unstable();
        targets.dedup();
    }
    targets.into_iter().filter(move |&to| !dominance.dominates(to, from))
}

fn ranked(
    routine: &Routine,
    dominance: &Dominance,
    mut waiting: IndexVec<BlockId, usize>,
) -> Vec<BlockId> {
    let key = |block: BlockId| Reverse((routine.blocks[block].start().runtime_line(), block));
    let mut ready = BinaryHeap::from([key(routine.entry)]);
    let mut order = Vec::new();
    while let Some(Reverse((_, block))) = ready.pop() {
        order.push(block);
        for next in forward_edges(routine, dominance, block) {
            waiting[next] -= 1;
            if waiting[next] == 0 {
                ready.push(key(next));
            }
        }
    }
    order
}

/// The loops, each known by its first block.
struct Loops {
    innermost: IndexVec<BlockId, Option<BlockId>>,
    /// For a loop, the one around it.
    outer: IndexVec<BlockId, Option<BlockId>>,
}

impl Loops {
    fn of(routine: &Routine, dominance: &Dominance, order: &[BlockId]) -> Loops {
        let predecessors = routine.predecessors();
        let none = index_vec![None; order.len()];
        let mut loops = Loops { innermost: none.clone(), outer: none };
        for &header in order.iter().rev() {
            let repeats =
                predecessors[header].iter().filter(|&&from| dominance.dominates(header, from));
            let mut pending: Vec<BlockId> = repeats.copied().collect();
            if !pending.is_empty() {
                loops.innermost[header] = Some(header);
            }
            while let Some(block) = pending.pop() {
                match loops.around(block).last() {
                    Some(known) if known == header => {}
                    Some(inner) => {
                        loops.outer[inner] = Some(header);
                        pending.extend(&predecessors[inner]);
                    }
                    None => {
                        loops.innermost[block] = Some(header);
                        pending.extend(&predecessors[block]);
                    }
                }
            }
        }
        loops
    }

    /// The loops that hold a block, from the inside out.
    fn around(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(self.innermost[block], |&header| self.outer[header])
    }

    fn outermost_left(&self, from: BlockId, to: BlockId) -> Option<BlockId> {
        self.around(from).take_while(|&header| self.around(to).all(|other| other != header)).last()
    }
}
