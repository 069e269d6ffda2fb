//! Turns a body with several entries into routines that have one each.

use index_vec::index_vec;

use super::{
    Arg, Block, BlockId, Builder, Call, Const, Exit, Program, Role, Routine, RoutineId, Type,
};

/// Code that entries have in common is copied into each if it has at most this many statements.
const COPIED_STATEMENTS: usize = 4;

/// A way into a body: the routine declared for it, and where it begins.
#[derive(Debug, Clone, Copy)]
pub struct Entry {
    pub routine: RoutineId,
    pub block: BlockId,
}

/// Defines the routines of `entries` from `body`, whose own entry is ignored.
///
/// Entries with code of their own become independent routines. Otherwise the body stays one
/// routine, which they call with their number.
pub fn define_entries(program: &mut Program, mut body: Routine, entries: &[Entry]) {
    if entries.len() == 1 || separable(&body, entries) {
        for (number, entry) in entries.iter().enumerate() {
            let declared = &mut program.routines[entry.routine];
            let (name, span) = (declared.name.clone(), declared.span);
            let last = number + 1 == entries.len();
            let copy = if last {
                std::mem::replace(&mut body, Routine::new("", span))
            } else {
                body.clone()
            };
            let mut routine = Routine { name, span, entry: entry.block, ..copy };
            routine.remarks.truncate(if number == 0 { usize::MAX } else { 0 });
            routine.remarks.append(&mut declared.remarks);
            routine.prune();
            routine.result = result_type(program, &routine, routine.entry);
            program.routines[entry.routine] = routine;
        }
        return;
    }

    let params = body.params.clone();
    let results: Vec<_> = entries.iter().map(|e| result_type(program, &body, e.block)).collect();
    let selector = program.variable(&body.name, "entry", Type::Int, Role::Parameter);
    let mut cases: Vec<_> = (1..).map(Const::Int).zip(entries.iter().map(|e| e.block)).collect();
    let Some((_, default)) = cases.pop() else { return };
    let switch = Exit::Switch { on: selector.into(), cases, default };
    body.entry = body.blocks.push(Block::new(switch, body.span));
    body.params.insert(0, selector);
    body.name = format!("{} body", body.name);
    body.prune();
    body.result = result_type(program, &body, body.entry);
    let shared = program.routines.push(body);

    for ((number, entry), result) in (1..).zip(entries).zip(results) {
        let declared = &program.routines[entry.routine];
        let mut code = Builder::new(&declared.name, declared.span);
        code.routine.remarks.clone_from(&declared.remarks);
        let forwarded = params.iter().map(|&param| Arg::Place(param.into()));
        let args = [Const::Int(number).into()].into_iter().chain(forwarded).collect();
        let call = Call::routine(shared, args, result);
        if let Some(ty) = result {
            let value = program.variable(&code.routine.name, "value", ty, Role::Temporary);
            code.call_into(value, call);
            code.exit(Exit::Return(Some(value.into())));
        } else {
            code.call(call);
        }
        program.routines[entry.routine] =
            Routine { params: params.clone(), result, ..code.routine };
    }
}

/// A jump to a label value could reach any landing, so a body that has one stays whole.
fn separable(body: &Routine, entries: &[Entry]) -> bool {
    let mut users = index_vec![0_usize; body.blocks.len()];
    for entry in entries {
        for (block, reached) in body.reachable([entry.block]).into_iter_enumerated() {
            users[block] += usize::from(reached);
        }
    }
    let shared = body.blocks.iter_enumerated().filter(|&(block, _)| users[block] > 1);
    let size = |block: &Block| block.statements.len() + block.exit.successors().len() / 2;
    body.landings.is_empty() && shared.map(|(_, b)| size(b)).sum::<usize>() <= COPIED_STATEMENTS
}

/// The type of the values that `routine` returns from `entry`: plain words if they differ.
fn result_type(program: &Program, routine: &Routine, entry: BlockId) -> Option<Type> {
    let reached = routine.reachable(routine.landings.iter().map(|l| l.1).chain([entry]));
    let blocks = routine.blocks.iter_enumerated().filter(|&(id, _)| reached[id]);
    let returned = blocks.filter_map(|(_, block)| match &block.exit {
        Exit::Return(Some(value)) => Some(program.type_of(value)),
        _ => None,
    });
    returned.reduce(|one, other| if one == other { one } else { Type::Word })
}
