//! Keeps a routine's tree shallow enough for rustc, whose stack ends at some hundreds of levels.
//!
//! Each jump that overlaps others costs a level. If a routine has too many, all its joins go
//! through one switch, which leaves nothing to nest.

use index_vec::index_vec;

use super::outline::outline;
use super::reducible::dispatch;
use crate::ir::{Block, BlockId, Exit, Program, Routine, RoutineId};

/// The levels of loops and labelled blocks, beyond any real program.
const DEEPEST: usize = 200;

/// The routine must be reducible, and stays so.
pub fn make_shallow(program: &mut Program, id: RoutineId) {
    let routine = &mut program.routines[id];
    if routine.blocks.len() < DEEPEST || depth(routine) <= DEEPEST {
        return;
    }
    routine.entry = routine.blocks.push(Block::new(Exit::Goto(routine.entry), routine.span));
    let mut predecessors = routine.predecessors();
    let joins: Vec<BlockId> =
        routine.blocks.indices().filter(|&block| predecessors[block].len() > 1).collect();
    dispatch(program, id, &joins, &mut predecessors, |_, _| false);
    super::tidy::tidy(&mut program.routines[id]);
}

/// At most how many loops and labelled blocks are open at once.
fn depth(routine: &Routine) -> usize {
    let positions = outline(routine);
    let mut order: Vec<BlockId> = routine.blocks.indices().collect();
    order.sort_by_key(|&block| positions[block].rank);
    let (mut depths, mut deepest) = (index_vec![0; order.len()], 0);
    for block in order {
        let (position, mut depth) = (&positions[block], depths[block]);
        // The block that follows last is the outermost.
        let groups = [(position.after_loop.as_ref(), 1), (Some(&position.followers), 0)];
        for (followers, repeats) in groups.into_iter().filter_map(|it| Some((it.0?, it.1))) {
            for &follower in followers.iter().rev() {
                depths[follower] = depth;
                depth += 1;
            }
            depth += repeats;
        }
        for next in routine.blocks[block].exit.successors() {
            if !positions[next].follows && positions[next].rank > position.rank {
                depths[next] = depth;
            }
        }
        deepest = deepest.max(depth);
    }
    deepest
}
