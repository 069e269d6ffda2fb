//! Turns jumps to label values into edges of the graph.
//!
//! A jump becomes a switch over the labels that its value can hold and that land in its own
//! routine. The rest leave the routine, and each call catches those that land in the caller. A jump
//! to a parameter is followed back to the argument of each call, so that one call's label adds no
//! edge to another. The same is done for the labels that the library keeps for its conditions.

use std::collections::{BTreeMap, BTreeSet};

use index_vec::{IndexVec, index_vec};

use super::conditions::Kept;
use super::effects::Effects;
use super::holdings::{Holder, Holdings, given, source};
use super::tables::Tables;
use super::tidy::tidy;
use crate::ir::{
    Block, BlockId, Call, Callee, Catch, Const, Exit, Expr, Invoke, Jumps, LabelId, Node, Program,
    Routine, RoutineId, StatementKind, VarId,
};
use crate::options::Storage;

/// Replaces every landing by the edges that can reach it.
pub fn resolve(program: &mut Program, storage: Storage) {
    if program.labels.is_empty() {
        return;
    }
    let effects = &Effects::of(program);
    let tables = Tables::of(program, effects, storage);
    tables.fold_jumps(program);
    let holdings = Holdings::of(program, effects);
    let traces = index_vec![Trace::default(); program.routines.len()];
    let mut flow = Flow { program, effects, holdings, traces };
    for group in &effects.groups {
        let recursive = effects.routines[group[0]].recursive;
        while group.iter().filter(|&&routine| flow.follow(routine)).count() > 0 && recursive {}
    }
    for (trace, routine) in flow.traces.into_iter().zip(&mut program.routines) {
        add_edges(routine, trace.landed, &tables);
        tidy(routine);
    }
}

/// Where a jump can go: to these labels, to what the caller gave at these positions, or to what
/// was kept for these conditions when the routine was called.
#[derive(Debug, Clone, Default, PartialEq)]
struct Targets {
    labels: BTreeSet<LabelId>,
    params: BTreeSet<usize>,
    conditions: BTreeSet<&'static str>,
}

/// What a call of a routine shows of its jumps.
#[derive(Debug, Clone, Default, PartialEq)]
struct Outcome {
    escapes: Targets,
    /// What is kept when it returns, unless it is not known to.
    returning: Option<Kept>,
    /// All that is ever kept while it runs.
    meanwhile: Kept,
}

#[derive(Debug, Clone, Default)]
struct Trace {
    outcome: Outcome,
    /// Where the jumps of the node at each position land within the routine.
    landed: Landed,
}

type Landed = BTreeMap<(BlockId, usize), BTreeSet<(LabelId, BlockId)>>;

struct Flow<'a> {
    program: &'a Program,
    effects: &'a Effects,
    holdings: Holdings,
    traces: IndexVec<RoutineId, Trace>,
}

impl Flow<'_> {
    /// Follows control through a routine, and tells whether its callers have more to learn.
    fn follow(&mut self, id: RoutineId) -> bool {
        let routine = &self.program.routines[id];
        let landings: BTreeMap<LabelId, BlockId> = routine.landings.iter().copied().collect();
        let mut trace = Trace { outcome: self.traces[id].outcome.clone(), landed: Landed::new() };
        let mut on_entry: IndexVec<BlockId, Option<Kept>> = index_vec![None; routine.blocks.len()];
        on_entry[routine.entry] = Some(Kept::default());
        let mut pending = BTreeSet::from([routine.entry]);
        while let Some(block) = pending.pop_first() {
            let mut kept = on_entry[block].clone().unwrap_or_default();
            let mut reach = |to: BlockId, kept: &Kept| {
                pending.extend(Kept::merge_into(&mut on_entry[to], kept).then_some(to));
            };
            let mut meanwhile = kept.clone();
            for (position, node) in routine.blocks[block].nodes().enumerate() {
                let mut targets = Targets::default();
                meanwhile = self.step(id, node, &mut kept, &mut targets);
                for label in std::mem::take(&mut targets.labels) {
                    let Some(&to) = landings.get(&label) else {
                        targets.labels.insert(label);
                        continue;
                    };
                    trace.landed.entry((block, position)).or_default().insert((label, to));
                    reach(to, &meanwhile);
                }
                trace.outcome.escapes.add(targets);
                trace.outcome.meanwhile.merge(&meanwhile);
            }
            match &routine.blocks[block].exit {
                Exit::Return(_) => _ = Kept::merge_into(&mut trace.outcome.returning, &kept),
                Exit::Try { next, catches, .. } => {
                    reach(*next, &kept);
                    catches.iter().for_each(|&(_, to)| reach(to, &meanwhile));
                }
                exit => exit.successors().into_iter().for_each(|to| reach(to, &kept)),
            }
        }
        let grown = trace.outcome != self.traces[id].outcome;
        self.traces[id] = trace;
        grown
    }

    /// Takes `kept` past a node and adds its jumps. Gives what may be kept when one is made.
    fn step(&self, id: RoutineId, node: Node, kept: &mut Kept, targets: &mut Targets) -> Kept {
        if let Node::Exit(Exit::Jump(value)) = node {
            self.add_holder(id, source(self.program, value), targets);
        }
        let mut meanwhile = kept.clone();
        for call in node.invoke().into_iter().flat_map(Invoke::calls) {
            if let Some(callee) = call.callee.routine() {
                meanwhile.merge(&kept.then(&self.traces[callee].outcome.meanwhile));
            }
            self.call(id, call, kept, targets);
            meanwhile.merge(kept);
        }
        meanwhile
    }

    fn call(&self, id: RoutineId, call: &Call, kept: &mut Kept, targets: &mut Targets) {
        match call.callee {
            Callee::Routine(callee) => {
                let Outcome { escapes, returning, .. } = &self.traces[callee].outcome;
                targets.labels.extend(&escapes.labels);
                for &position in &escapes.params {
                    self.add_holder(id, given(self.program, &call.args[position]), targets);
                }
                escapes.conditions.iter().for_each(|name| self.add_kept(id, name, kept, targets));
                if let Some(returning) = returning {
                    *kept = kept.then(returning);
                }
            }
            Callee::Builtin(builtin) => match builtin.jumps {
                Jumps::None => {}
                Jumps::On(names) => names.iter().for_each(|n| self.add_kept(id, n, kept, targets)),
                Jumps::Keeps(name) => {
                    let holders = call.args.iter().filter_map(|arg| given(self.program, arg));
                    kept.replace(name, holders.flat_map(|holder| self.holdings.labels(holder)));
                }
            },
        }
    }

    fn add_kept(&self, id: RoutineId, name: &'static str, kept: &Kept, targets: &mut Targets) {
        targets.labels.extend(kept.labels(name));
        if kept.may_be_inherited(name) && self.program.main != Some(id) {
            targets.conditions.insert(name);
            targets.labels.extend(self.landing(id, Holder::Condition(name)));
        }
    }

    fn add_holder(&self, id: RoutineId, holder: Option<Holder>, targets: &mut Targets) {
        let Some(holder) = holder else { return };
        let steady = |&param: &VarId| {
            holder == Holder::Variable(param)
                && !self.effects.written.contains(param)
                && !self.effects.routines[id].binds.contains(param)
        };
        match self.program.routines[id].params.iter().position(steady) {
            Some(position) => {
                targets.params.insert(position);
                targets.labels.extend(self.landing(id, holder));
            }
            None => targets.labels.extend(self.holdings.labels(holder)),
        }
    }

    /// The routine's own labels that a caller can have left in `holder`.
    fn landing(&self, id: RoutineId, holder: Holder) -> impl Iterator<Item = LabelId> {
        let landings = &self.program.routines[id].landings;
        self.holdings.labels(holder).filter(|label| landings.iter().any(|own| own.0 == *label))
    }
}

impl Targets {
    fn add(&mut self, more: Targets) {
        self.labels.extend(more.labels);
        self.params.extend(more.params);
        self.conditions.extend(more.conditions);
    }
}

/// The last nodes come first, as splitting a block moves what follows.
fn add_edges(routine: &mut Routine, landed: Landed, tables: &Tables) {
    routine.landings.clear();
    for ((block, position), landed) in landed.into_iter().rev() {
        let caught = landed.iter().map(|&(label, to)| (Catch::Label(label), to));
        let own = &mut routine.blocks[block];
        match &mut own.exit {
            _ if position < own.statements.len() => {
                split(routine, block, position, caught.collect())
            }
            Exit::Try { catches, .. } => catches.extend(caught),
            _ => switch(routine, block, &landed.into_iter().collect(), tables),
        }
    }
}

/// Sends the jump that ends `block` to its landings.
fn switch(
    routine: &mut Routine,
    block: BlockId,
    landed: &BTreeMap<LabelId, BlockId>,
    tables: &Tables,
) {
    let Block { exit: Exit::Jump(label), span, .. } = routine.blocks[block].clone() else { return };
    if let (Expr::Const(_), Some(&landing)) = (&label, landed.values().next()) {
        routine.blocks[block].exit = Exit::Goto(landing);
        return;
    }
    let (on, cases) = match tables.chosen(&label) {
        Some((subscript, table)) => {
            let case = |(&index, label)| Some((Const::Int(index), *landed.get(label)?));
            (subscript.clone(), table.iter().filter_map(case).collect())
        }
        None => (label.clone(), landed.iter().map(|(&l, &to)| (Const::Label(l), to)).collect()),
    };
    let default = routine.blocks.push(Block::new(Exit::Jump(label), span));
    routine.blocks[block].exit = Exit::Switch { on, cases, default };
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
