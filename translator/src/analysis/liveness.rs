//! Which variables hold a value that may still be used.

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use smallvec::SmallVec;

use crate::ir::{Access, BlockId, Event, Exit, Node, Place, Routine, VarId};

/// The order of its members does not depend on the hash, so a quick one will do.
type Numbered = IndexSet<VarId, foldhash::fast::FixedState>;

/// What an access means to the question that is asked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Touch {
    Use,
    /// The old value is gone, unused.
    Kill,
    /// The variable is of no interest.
    Ignore,
}

/// The live variables of one routine. `rule` says what each access of a node does.
pub struct Liveness<'a, R> {
    routine: &'a Routine,
    rule: R,
    variables: Numbered,
    on_entry: IndexVec<BlockId, FixedBitSet>,
    /// How many of the first variables the caller goes on to use.
    returned: usize,
}

/// The variables that are live at one point.
pub struct Live<'a> {
    variables: &'a Numbered,
    set: &'a FixedBitSet,
}

impl Live<'_> {
    pub fn contains(&self, variable: VarId) -> bool {
        self.variables.get_index_of(&variable).is_some_and(|index| self.set.contains(index))
    }

    pub fn iter(&self) -> impl Iterator<Item = VarId> {
        self.set.ones().map(|index| self.variables[index])
    }
}

impl<'a, R: Fn(Node, &Place, Access) -> Touch> Liveness<'a, R> {
    /// The variables of `returned` are live wherever control goes back to a caller.
    pub fn new(routine: &'a Routine, returned: &[VarId], rule: R) -> Self {
        let mut variables: Numbered = returned.iter().copied().collect();
        let returned = variables.len();
        // Most temporaries never outlive their block, and so get the numbers that no set stores.
        let mut others = Vec::new();
        for block in &routine.blocks {
            let mut killed = Numbered::default();
            for node in block.nodes() {
                let (uses, kills) = touches(&rule, node);
                variables.extend(uses.into_iter().filter(|variable| !killed.contains(variable)));
                killed.extend(kills);
            }
            others.extend(killed);
        }
        let on_entry =
            index_vec![FixedBitSet::with_capacity(variables.len()); routine.blocks.len()];
        variables.extend(others);
        let mut liveness = Liveness { routine, rule, variables, on_entry, returned };
        liveness.solve();
        liveness
    }

    /// What is live when the routine is entered.
    pub fn at_start(&self) -> Live<'_> {
        self.before(self.routine.entry)
    }

    /// What is live when a block is entered.
    pub fn before(&self, block: BlockId) -> Live<'_> {
        Live { variables: &self.variables, set: &self.on_entry[block] }
    }

    /// Visits each node, with its position in its block and what is live after it.
    pub fn each_node(&self, mut visit: impl FnMut(BlockId, usize, Node<'a>, Live)) {
        for id in self.routine.blocks.indices() {
            self.through(id, |position, node, set| {
                visit(id, position, node, Live { variables: &self.variables, set });
            });
        }
    }

    fn solve(&mut self) {
        let predecessors = self.routine.predecessors();
        let mut stale = index_vec![true; self.routine.blocks.len()];
        let order = self.routine.postorder();
        while order.iter().any(|&id| stale[id]) {
            for &id in &order {
                if !std::mem::take(&mut stale[id]) {
                    continue;
                }
                let live = self.through(id, |_, _, _| {});
                if !live.is_subset(&self.on_entry[id]) {
                    live.ones().for_each(|index| self.on_entry[id].insert(index));
                    predecessors[id].iter().for_each(|&before| stale[before] = true);
                }
            }
        }
    }

    /// Goes backward through a block, and gives what is live before it.
    fn through(
        &self,
        id: BlockId,
        mut visit: impl FnMut(usize, Node<'a>, &FixedBitSet),
    ) -> FixedBitSet {
        let block = &self.routine.blocks[id];
        let mut live = FixedBitSet::with_capacity(self.variables.len());
        block.exit.successors().into_iter().for_each(|next| live.union_with(&self.on_entry[next]));
        if matches!(block.exit, Exit::Return(_) | Exit::Jump(_)) {
            live.insert_range(..self.returned);
        }
        for (position, node) in (0..=block.statements.len()).rev().zip(block.nodes().rev()) {
            visit(position, node, &live);
            let (uses, kills) = touches(&self.rule, node);
            let index = |variable| self.variables.get_index_of(variable);
            kills.iter().filter_map(index).for_each(|index| live.remove(index));
            uses.iter().filter_map(index).for_each(|index| live.insert(index));
        }
        live
    }
}

type Few = SmallVec<[VarId; 8]>;

/// The variables that a node uses, and those that it then kills.
fn touches(rule: &impl Fn(Node, &Place, Access) -> Touch, node: Node) -> (Few, Few) {
    let (mut uses, mut kills) = (Few::new(), Few::new());
    node.walk(&mut |event| {
        if let Event::Access(place, access) = event {
            match rule(node, place, access) {
                Touch::Use => uses.push(place.variable),
                Touch::Kill => kills.push(place.variable),
                Touch::Ignore => {}
            }
        }
    });
    (uses, kills)
}
