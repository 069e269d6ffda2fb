//! Small changes to a routine's graph that leave its meaning alone.

use index_vec::{IndexVec, index_vec};

use crate::ir::{
    Binary, Block, BlockId, Const, Exit, Expr, Lead, Place, Program, Relation, Routine, RoutineId,
    StatementKind,
};

/// Settles constant branches, skips empty blocks and joins those that follow each other.
pub fn tidy(routine: &mut Routine) {
    for block in &mut routine.blocks {
        block.statements.retain(|statement| !sets_itself(&statement.kind));
        if let Exit::Branch { condition: Expr::Const(Const::Bool(holds)), then, otherwise } =
            block.exit
        {
            block.exit = Exit::Goto(if holds { then } else { otherwise });
        }
        if let Exit::Switch { on: Expr::Load(Place { index: None, .. }), cases, default } =
            &block.exit
            && cases.iter().all(|(_, target)| target == default)
        {
            block.exit = Exit::Goto(*default);
        }
    }
    let destinations = destinations(routine);
    for (id, &destination) in destinations.iter_enumerated() {
        if id != destination && routine.blocks[destination].name.is_none() {
            routine.blocks[destination].name = routine.blocks[id].name.take();
        }
    }
    routine.retarget(|block| destinations[block]);
    routine.prune();
    join_blocks(routine);
    routine.prune();
}

fn sets_itself(statement: &StatementKind) -> bool {
    matches!(statement, StatementKind::Assign(to, Expr::Load(from)) if to == from && to.index.is_none())
}

/// Drops `k = k + 0`, the step of a loop that counts nothing. An accumulator keeps even a zero's sign.
pub fn drop_idle_steps(program: &mut Program) {
    let is_idle = |statement: &StatementKind| match statement {
        StatementKind::Assign(to, Expr::Binary(Binary::Add(Lead::Left), left, step)) => {
            to.index.is_none() && **left == to.variable.into() && **step == Expr::int(0)
        }
        _ => false,
    };
    let routines = program.routines.iter_mut().filter(|_| program.library.accumulator);
    for block in routines.flat_map(|routine| &mut routine.blocks) {
        block.statements.retain(|statement| !is_idle(&statement.kind));
    }
}

/// For each block, the first one from there on that does something.
fn destinations(routine: &Routine) -> IndexVec<BlockId, BlockId> {
    let mut found: IndexVec<BlockId, Option<BlockId>> = index_vec![None; routine.blocks.len()];
    for start in routine.blocks.indices() {
        let mut path = Vec::new();
        let mut at = start;
        // A block stands for itself while it is on the path, which ends a ring of empty blocks.
        let end = loop {
            if let Some(end) = found[at] {
                break end;
            }
            found[at] = Some(at);
            path.push(at);
            match &routine.blocks[at] {
                Block { exit: Exit::Goto(next), statements, .. } if statements.is_empty() => {
                    at = *next
                }
                _ => break at,
            }
        };
        path.into_iter().for_each(|block| found[block] = Some(end));
    }
    found.into_iter().flatten().collect()
}

/// The number of ways into each block.
fn arrivals(routine: &Routine) -> IndexVec<BlockId, usize> {
    let mut arrivals = index_vec![0; routine.blocks.len()];
    let edges = routine.blocks.iter().flat_map(|block| block.exit.successors());
    let landings = routine.landings.iter().map(|&(_, block)| block);
    edges.chain(landings).chain([routine.entry]).for_each(|block| arrivals[block] += 1);
    arrivals
}

fn join_blocks(routine: &mut Routine) {
    let arrivals = arrivals(routine);
    for id in routine.blocks.indices() {
        while let Exit::Goto(next) = routine.blocks[id].exit
            && next != id
            && arrivals[next] == 1
        {
            let emptied = Block::new(Exit::Halt, routine.span);
            let next = std::mem::replace(&mut routine.blocks[next], emptied);
            let block = &mut routine.blocks[id];
            block.statements.extend(next.statements);
            (block.exit, block.span) = (next.exit, next.span);
        }
    }
}

/// Makes a branch of a switch that tells one value from all others.
pub fn test_single_cases(program: &mut Program, id: RoutineId) {
    for block in &mut program.routines[id].blocks {
        let Exit::Switch { on, cases, default } = &block.exit else { continue };
        // A comparison would see an accumulator's extra bits, or those beside a 704's integer.
        let exact = match cases[..] {
            [(Const::Int(_), _)] => program.library.accumulator && matches!(on, Expr::Load(_)),
            [(Const::Label(_) | Const::Function(_), _)] => true,
            _ => false,
        };
        if exact && cases[0].1 != *default {
            let condition = Expr::compare(Relation::Equal, on.clone(), cases[0].0.clone().into());
            block.exit = Exit::Branch { condition, then: cases[0].1, otherwise: *default };
        }
    }
}

/// Makes `&&` or `||` of two branches of one source line that share a target.
pub fn join_conditions(program: &mut Program, id: RoutineId) {
    let routine = &mut program.routines[id];
    let mut arrivals = arrivals(routine);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for block in routine.blocks.indices() {
            while let Some((exit, absorbed, shared)) = joined(routine, block, &arrivals) {
                routine.blocks[block].exit = exit;
                routine.blocks[absorbed].exit = Exit::Halt;
                arrivals[shared] -= 1;
                changed = true;
            }
        }
    }
    tidy(routine);
}

/// The joined exit, the block that it takes in, and the target that the two shared.
fn joined(
    routine: &Routine,
    id: BlockId,
    arrivals: &IndexVec<BlockId, usize>,
) -> Option<(Exit, BlockId, BlockId)> {
    let block = &routine.blocks[id];
    let Exit::Branch { condition: first, then: yes, otherwise: no } = &block.exit else {
        return None;
    };
    [(*yes, *no), (*no, *yes)].into_iter().find_map(|(next, shared)| {
        let inner = &routine.blocks[next];
        let Exit::Branch { condition: second, then, otherwise } = &inner.exit else { return None };
        let private = arrivals[next] == 1 && next != id && inner.statements.is_empty();
        if !private || inner.span.runtime_line() != block.span.runtime_line() {
            return None;
        }
        let toward = |target| if target == *yes { first.clone() } else { first.clone().negated() };
        let condition = match shared {
            _ if shared == *otherwise => Expr::binary(Binary::And, toward(next), second.clone()),
            _ if shared == *then => Expr::binary(Binary::Or, toward(shared), second.clone()),
            _ => return None,
        };
        Some((Exit::Branch { condition, then: *then, otherwise: *otherwise }, next, shared))
    })
}
