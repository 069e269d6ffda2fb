//! Rewrites arguments to suit the way in which they are passed.

use std::collections::HashMap;

use super::effects::Effects;
use super::storage::{Home, Passing, Plan};
use crate::ir::{
    Arg, Call, Callee, Const, Event, Exit, Expr, Invoke, Place, Preset, Program, Role, RoutineId,
    Statement, StatementKind, VarId,
};

/// Replaces each [`Role::Literal`] that nothing changes by its constant.
pub fn fold_literals(program: &mut Program, effects: &Effects) {
    let Program { routines, variables, .. } = program;
    let constant = |place: &Place| {
        let variable = &variables[place.variable];
        let steady = variable.role == Role::Literal && !effects.written.contains(place.variable);
        steady.then(|| Expr::Const(variable.presets[0].values[0].clone()))
    };
    for block in routines.iter_mut().flat_map(|routine| &mut routine.blocks) {
        for expr in block.exprs_mut() {
            expr.rewrite(&mut |expr| {
                if let Expr::Load(place) = expr
                    && let Some(constant) = constant(place)
                {
                    *expr = constant;
                }
            });
        }
        for arg in block.invokes_mut().flat_map(Invoke::calls_mut).flat_map(|call| &mut call.args) {
            if let Some(constant) = arg.place().and_then(constant) {
                *arg = Arg::Value(constant);
            }
        }
    }
}

/// Makes an array of one element of whatever a routine takes for an array.
pub fn widen_scalars(program: &mut Program, effects: &Effects) {
    for id in program.routines.indices() {
        edit_calls(program, id, |program, call, before| {
            let Callee::Routine(callee) = call.callee else { return };
            for (arg, param) in call.args.iter_mut().zip(program.routines[callee].params.clone()) {
                if !effects.indexed.contains(param) {
                    continue;
                }
                if let Arg::Value(value) = arg {
                    *arg = Arg::Place(hold(program, id, value.clone(), before).into());
                }
                if let Some(variable) =
                    arg.place().map(|place| &mut program.variables[place.variable])
                    && variable.role != Role::Parameter
                {
                    variable.length.get_or_insert(1);
                }
            }
        });
    }
}

/// Gives values to the parameters that take values, and places in core to those that take addresses.
pub fn conform(program: &mut Program, effects: &Effects, plan: &mut Plan) {
    let mut pool: HashMap<Const, VarId> = HashMap::new();
    for id in program.routines.indices() {
        edit_calls(program, id, |program, call, before| {
            let Callee::Routine(callee) = call.callee else { return };
            for (arg, param) in call.args.iter_mut().zip(program.routines[callee].params.clone()) {
                match &*arg {
                    Arg::Place(place) if plan.home(param) == Home::Parameter(Passing::Value) => {
                        *arg = Arg::Value(Expr::Load(place.clone()));
                    }
                    Arg::Value(value) if plan.in_core(param) => {
                        let holder = match value {
                            Expr::Const(constant) if !effects.written.contains(param) => *pool
                                .entry(constant.clone())
                                .or_insert_with(|| literal(program, constant)),
                            _ => hold(program, id, value.clone(), before),
                        };
                        plan.move_to_core(holder);
                        *arg = Arg::Place(holder.into());
                    }
                    _ => {}
                }
            }
        });
    }
}

/// Computes beforehand each argument that reads what an earlier one has borrowed for writing.
pub fn hoist_clashes(program: &mut Program, id: RoutineId, plan: &Plan) {
    edit_calls(program, id, |program, call, before| {
        let mut borrowed = Vec::new();
        for position in 0..call.args.len() {
            let exclusive = is_exclusive(program, plan, call, position);
            let arg = &mut call.args[position];
            if let Some(value) = arg.expr_mut().filter(|value| reads_any(plan, value, &borrowed)) {
                let scope = program.routines[id].name.clone();
                let temporary =
                    program.variable(&scope, "argument", program.type_of(value), Role::Temporary);
                before.push(StatementKind::Assign(
                    temporary.into(),
                    std::mem::replace(value, temporary.into()),
                ));
            }
            borrowed.extend(arg.place().filter(|_| exclusive).map(|place| place.variable));
        }
    });
}

/// Whether the argument at `position` is lent as a mutable reference.
pub fn is_exclusive(program: &Program, plan: &Plan, call: &Call, position: usize) -> bool {
    match call.callee {
        Callee::Builtin(builtin) => builtin.pass(position).is_exclusive(),
        Callee::Routine(callee) => {
            let home = plan.home(program.routines[callee].params[position]);
            matches!(home, Home::Parameter(Passing::Mut | Passing::SliceMut))
        }
    }
}

fn reads_any(plan: &Plan, value: &Expr, variables: &[VarId]) -> bool {
    let mut found = false;
    value.walk(&mut |event| {
        if let Event::Access(Place { variable: read, .. }, _) = event {
            found |=
                variables.iter().any(|&v| v == *read || (plan.in_core(v) && plan.in_core(*read)));
        }
    });
    found
}

/// A new variable, which a statement in `before` sets to `value`.
fn hold(
    program: &mut Program,
    routine: RoutineId,
    value: Expr,
    before: &mut Vec<StatementKind>,
) -> VarId {
    let scope = program.routines[routine].name.clone();
    let holder = program.variable(&scope, "argument", program.type_of(&value), Role::Temporary);
    before.push(StatementKind::Assign(holder.into(), value));
    holder
}

fn literal(program: &mut Program, constant: &Const) -> VarId {
    let variable = program.variable("", &constant.literal_name(), constant.ty(), Role::Literal);
    program.variables[variable].presets.push(Preset { first: 0, values: vec![constant.clone()] });
    variable
}

/// Lets `edit` change each call that is no part of an expression, and put statements before it.
fn edit_calls(
    program: &mut Program,
    id: RoutineId,
    mut edit: impl FnMut(&mut Program, &mut Call, &mut Vec<StatementKind>),
) {
    let mut blocks = std::mem::take(&mut program.routines[id].blocks);
    for block in &mut blocks {
        let mut visit = |invoke: &mut Invoke, span, done: &mut Vec<Statement>| {
            let mut before = Vec::new();
            invoke.calls_mut().for_each(|call| edit(program, call, &mut before));
            done.extend(before.into_iter().map(|kind| Statement { kind, span }));
        };
        for mut statement in std::mem::take(&mut block.statements) {
            if let StatementKind::Invoke(invoke) = &mut statement.kind {
                visit(invoke, statement.span, &mut block.statements);
            }
            block.statements.push(statement);
        }
        if let Exit::Try { invoke, .. } = &mut block.exit {
            visit(invoke, block.span, &mut block.statements);
        }
    }
    program.routines[id].blocks = blocks;
}
