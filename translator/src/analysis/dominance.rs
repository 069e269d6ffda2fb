//! Which blocks control must pass in order to reach which others.

use index_vec::{IndexVec, index_vec};
use petgraph::algo::dominators::simple_fast;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::ir::{BlockId, Routine};

/// The dominator tree of a routine whose blocks can all be reached.
pub struct Dominance {
    /// The nearest block that dominates each one. The entry has none.
    pub parent: IndexVec<BlockId, Option<BlockId>>,
    /// When a walk of the tree enters and leaves each block.
    visits: IndexVec<BlockId, (usize, usize)>,
}

impl Dominance {
    pub fn of(routine: &Routine) -> Dominance {
        let node = |block: BlockId| NodeIndex::new(block.index());
        let mut graph = DiGraph::<(), ()>::new();
        routine.blocks.iter().for_each(|_| _ = graph.add_node(()));
        for (id, block) in routine.blocks.iter_enumerated() {
            block
                .exit
                .successors()
                .into_iter()
                .for_each(|next| _ = graph.add_edge(node(id), node(next), ()));
        }
        let dominators = simple_fast(&graph, node(routine.entry));
        let nearest =
            |block| dominators.immediate_dominator(node(block)).map(|n| BlockId::new(n.index()));
        let parent: IndexVec<BlockId, Option<BlockId>> =
            routine.blocks.indices().map(nearest).collect();

        let mut children = index_vec![Vec::new(); parent.len()];
        for (block, above) in parent.iter_enumerated() {
            above.iter().for_each(|&above: &BlockId| children[above].push(block));
        }
        let mut visits: IndexVec<BlockId, (usize, usize)> = index_vec![(0, 0); parent.len()];
        let mut path = vec![routine.entry];
        let mut time = 0;
        while let Some(&block) = path.last() {
            time += 1;
            match children[block].pop() {
                Some(child) => visits[*path.push_mut(child)].0 = time,
                None => {
                    visits[block].1 = time;
                    path.pop();
                }
            }
        }
        Dominance { parent, visits }
    }

    /// A block dominates itself.
    pub fn dominates(&self, above: BlockId, below: BlockId) -> bool {
        let (outer, inner) = (self.visits[above], self.visits[below]);
        outer.0 <= inner.0 && inner.1 <= outer.1
    }
}
