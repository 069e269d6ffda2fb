//! Finds the loops that only count, so that they can be written as `for`.
//!
//! The variable must be a local that is set just before the loop, stepped at the end of each cycle,
//! changed nowhere else in it, and not used afterwards. Its test comes either before each cycle or
//! after the step, and nothing in the loop may change the limit or the step.

use std::collections::{HashMap, HashSet};

use index_vec::IndexVec;

use super::dominance::Dominance;
use super::effects::VarSet;
use super::liveness::{Liveness, Touch};
use super::{Analysis, Home};
use crate::ir::{
    Access, Binary, Block, BlockId, Callee, Const, CoreUse, Count, Event, Exit, Expr, Lead, Node,
    Place, Program, Relation, Role, Routine, RoutineId, Statement, StatementKind, Type, VarId,
    Variable,
};

/// Gives each such loop an [`Exit::Count`] for its head.
pub fn find_counts(program: &mut Program, id: RoutineId, analysis: &Analysis) {
    let routine = &program.routines[id];
    if !program.library.counts || routine.blocks.len() == 1 {
        return;
    }
    let (predecessors, dominance) = (routine.predecessors(), Dominance::of(routine));
    let finder = Finder { program, routine, analysis, predecessors, dominance };
    let mut loops: Vec<Counted> = routine.blocks.indices().filter_map(|h| finder.at(h)).collect();

    let counters: HashSet<VarId> = loops.iter().map(|found| found.count.variable).collect();
    let liveness = Liveness::new(routine, &[], |_: Node, place: &Place, access| match access {
        _ if !counters.contains(&place.variable) => Touch::Ignore,
        Access::Assign => Touch::Kill,
        _ => Touch::Use,
    });
    loops.retain(|found| {
        let exits = found.blocks.iter().flat_map(|&block| routine.blocks[block].exit.successors());
        let mut exits = exits.filter(|to| !found.blocks.contains(to));
        exits.all(|to| !liveness.before(to).contains(found.count.variable))
    });

    let headed: HashMap<BlockId, usize> =
        loops.iter().enumerate().map(|(index, found)| (found.header, index)).collect();
    for index in 0..loops.len() {
        let variable = loops[index].count.variable;
        let own = Variable { role: Role::Temporary, ..program.variables[variable].clone() };
        let counter = program.variables.push(own);
        loops[index].count.counter = counter;
        for block in std::mem::take(&mut loops[index].blocks) {
            program.routines[id].blocks[block].replace_reads(variable, counter);
            if let Some(&inner) = headed.get(&block).filter(|&&inner| inner != index) {
                let ranges = loops[inner].count.ranges_mut();
                ranges.into_iter().for_each(|range| range.replace_reads(variable, counter));
            }
        }
    }

    // A jump to the step becomes `continue`. Other empty blocks stay: one may head an outer loop.
    let routine = &mut program.routines[id];
    let mut repeats: HashMap<BlockId, BlockId> =
        loops.into_iter().map(|found| (found.latch, found.recast(&mut routine.blocks))).collect();
    repeats.retain(|&latch, _| routine.blocks[latch].statements.is_empty());
    routine.retarget(|block| repeats.get(&block).copied().unwrap_or(block));
    routine.prune();
}

struct Counted {
    count: Count,
    /// The blocks from which the loop is entered and repeated.
    before: BlockId,
    latch: BlockId,
    header: BlockId,
    blocks: HashSet<BlockId>,
}

struct Finder<'a> {
    program: &'a Program,
    routine: &'a Routine,
    analysis: &'a Analysis,
    predecessors: IndexVec<BlockId, Vec<BlockId>>,
    dominance: Dominance,
}

impl Finder<'_> {
    fn at(&self, header: BlockId) -> Option<Counted> {
        let [one, other] = self.predecessors[header][..] else { return None };
        let (before, latch) = match [one, other].map(|from| self.dominance.dominates(header, from))
        {
            [false, true] => (one, other),
            [true, false] => (other, one),
            _ => return None,
        };
        let all = &self.routine.blocks;
        let (variable, first) = last_assignment(&all[before])?;
        let (stepped, sum) = last_assignment(&all[latch])?;
        let simple = self.analysis.plan.home(variable) == Home::Local
            && self.program.variables[variable].ty == Type::Int
            && self.program.variables[variable].length.is_none();
        if stepped != variable || !simple || all[before].exit != Exit::Goto(header) {
            return None;
        }
        let step = step(variable, sum)?;
        let blocks = self.blocks(header, latch);

        let at_least_once = all[latch].exit != Exit::Goto(header);
        let test = &all[if at_least_once { latch } else { header }];
        let Exit::Branch { condition, then, otherwise } = &test.exit else { return None };
        let (condition, body, done) = match [then, otherwise].map(|to| blocks.contains(to)) {
            [true, false] => (condition.clone(), *then, *otherwise),
            [false, true] => (condition.clone().negated(), *otherwise, *then),
            _ => return None,
        };
        let (upward, last) = self.limit(variable, condition)?;
        let tests_first = test.statements.iter().all(Statement::is_remark);
        let ranges = [first, &last, &step];
        let steady = (at_least_once || tests_first)
            && self.is_safe(&last)
            && self.is_safe(&step)
            && !last.mentions(variable)
            && !step.mentions(variable)
            && self.leaves_alone(&blocks, variable, ranges);
        let count = Count {
            variable,
            counter: variable,
            first: first.clone(),
            first_span: last_statement(&all[before])?.span,
            last,
            step,
            upward,
            at_least_once,
            body,
            done,
        };
        steady.then_some(Counted { count, before, latch, header, blocks })
    }

    fn blocks(&self, header: BlockId, latch: BlockId) -> HashSet<BlockId> {
        let (mut blocks, mut pending) = (HashSet::from([header]), vec![latch]);
        while let Some(block) = pending.pop() {
            if blocks.insert(block) {
                pending.extend(&self.predecessors[block]);
            }
        }
        blocks
    }

    /// The direction and the last value, given what must hold for the loop to go on.
    fn limit(&self, variable: VarId, condition: Expr) -> Option<(bool, Expr)> {
        let Expr::Binary(Binary::Compare(relation), left, limit) = condition else { return None };
        let (upward, back) = match relation {
            _ if *left != variable.into() => return None,
            Relation::LessOrEqual => return Some((true, *limit)),
            Relation::GreaterOrEqual => return Some((false, *limit)),
            Relation::Less => (true, -1),
            Relation::Greater => (false, 1),
            _ => return None,
        };
        // Only an accumulator has room for one more than any word.
        let op = if upward { Binary::Subtract(Lead::Left) } else { Binary::Add(Lead::Left) };
        let last = match *limit {
            _ if !self.program.library.accumulator => return None,
            Expr::Const(Const::Int(value)) if i32::try_from(value).is_ok() => {
                Expr::int(value + back)
            }
            limit @ Expr::Load(_) => Expr::binary(op, limit, Expr::int(1)),
            _ => return None,
        };
        Some((upward, last))
    }

    fn is_safe(&self, value: &Expr) -> bool {
        let mut whole_array = false;
        value.walk(&mut |event| {
            whole_array |= matches!(event, Event::Access(place, _)
                if self.analysis.effects.is_array(self.program, place.variable));
        });
        !whole_array && !self.program.may_fault(value)
    }

    /// Whether the loop changes its variable only once, and nothing that `ranges` read.
    fn leaves_alone(&self, blocks: &HashSet<BlockId>, counter: VarId, ranges: [&Expr; 3]) -> bool {
        let Analysis { effects, plan, .. } = self.analysis;
        let mut read = Vec::new();
        for range in ranges {
            range.walk(&mut |event| match event {
                Event::Access(place, _) if place.variable != counter => read.push(place.variable),
                _ => {}
            });
        }
        let reads_core = read.iter().any(|&variable| plan.in_core(variable));
        let clashes = |writes: &VarSet| read.iter().any(|&variable| writes.contains(variable));
        let (mut steps, mut disturbed) = (0, false);
        for node in blocks.iter().flat_map(|&block| self.routine.blocks[block].nodes()) {
            node.walk(&mut |event| match event {
                Event::Access(place, access) if effects.changes(self.program, access) => {
                    steps += usize::from(place.variable == counter);
                    disturbed |= read.contains(&place.variable)
                        || reads_core && plan.in_core(place.variable);
                }
                Event::Call(call) => match call.callee {
                    Callee::Routine(callee) => {
                        let summary = &effects.routines[callee];
                        disturbed |= clashes(&summary.writes)
                            || clashes(&summary.binds)
                            || reads_core && plan.needs[callee].core;
                    }
                    Callee::Builtin(builtin) => {
                        disturbed |= reads_core && builtin.core != CoreUse::None
                    }
                },
                _ => {}
            });
        }
        steps == 1 && !disturbed
    }
}

impl Counted {
    /// Replaces the first assignment, the step and the test by one exit, and gives its block.
    fn recast(self, blocks: &mut IndexVec<BlockId, Block>) -> BlockId {
        for block in [self.before, self.latch] {
            let statements = &mut blocks[block].statements;
            statements.iter().rposition(|s| !s.is_remark()).map(|last| statements.remove(last));
        }
        let (tests_last, span) = (self.count.at_least_once, self.count.first_span);
        let exit = Exit::Count(Box::new(self.count));
        let head = if tests_last { blocks.push(Block::new(Exit::Halt, span)) } else { self.header };
        blocks[self.latch].exit = Exit::Goto(head);
        blocks[self.before].exit = Exit::Goto(head);
        blocks[head].exit = exit;
        head
    }
}

/// What is added to `variable` by `sum`.
fn step(variable: VarId, sum: &Expr) -> Option<Expr> {
    match sum {
        Expr::Binary(op, left, step) if **left == variable.into() => match (op, &**step) {
            (Binary::Add(Lead::Left), step) => Some(step.clone()),
            (Binary::Subtract(Lead::Left), Expr::Const(Const::Int(step @ 1..))) => {
                Some(Expr::int(-step))
            }
            _ => None,
        },
        _ => None,
    }
}

fn last_statement(block: &Block) -> Option<&Statement> {
    block.statements.iter().rfind(|statement| !statement.is_remark())
}

fn last_assignment(block: &Block) -> Option<(VarId, &Expr)> {
    match &last_statement(block)?.kind {
        StatementKind::Assign(Place { variable, index: None }, value) => Some((*variable, value)),
        _ => None,
    }
}
