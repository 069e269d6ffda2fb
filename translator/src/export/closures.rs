//! Joins the calls of a function argument to the closure that Rust gives for it.
//!
//! A call of a function value goes to a dispatcher: a routine that switches on its first parameter.
//! Every dispatcher is offered every closure, and the analyses drop those that cannot get there.
//! The rest call a stub, which reaches the closure as an inner routine reaches an outer one's
//! parameter.

use crate::analysis::Effects;
use crate::diagnostic::Findings;
use crate::ir::{
    Arg, Argument, Block, BlockId, Builder, Builtin, Call, Closure, Const, Event, Exit, Expr, Face,
    Form, Invoke, Pass, Program, Role, Routine, RoutineId, Statement, StatementKind, Stub, Type,
    VarId,
};

const CALLBACK: Type = Type::Library("relict_runtime::host::Callback");

/// How a closure is called.
#[derive(PartialEq)]
struct Signature {
    params: Vec<(Type, Face)>,
    result: Option<Type>,
}

/// Gives each dispatcher an empty case for each closure.
pub fn offer(program: &mut Program) {
    let Program { exports, routines, variables, .. } = program;
    let arguments = exports.iter().flat_map(|export| &export.arguments);
    for argument in arguments {
        let Argument::Closure(closure) = argument else { continue };
        for routine in routines.iter_mut() {
            let holder = routine.params.first().filter(|&&p| variables[p].ty == Type::Function);
            let holder = holder.map(|&holder| Expr::from(holder));
            let case = (Const::Function(closure.function), routine.blocks.next_idx());
            let switch = routine.blocks.iter_mut().find_map(|block| match &mut block.exit {
                Exit::Switch { on, cases, .. } if Some(&*on) == holder.as_ref() => Some(cases),
                _ => None,
            });
            if let Some(cases) = switch {
                cases.push(case);
                routine.blocks.push(Block::new(Exit::Return(None), routine.span));
            }
        }
    }
}

/// Fills the cases that are left.
pub fn connect(program: &mut Program, findings: &mut Findings) {
    let effects = Effects::of(program);
    let mut exports = std::mem::take(&mut program.exports);
    for export in &mut exports {
        for argument in &mut export.arguments {
            let Argument::Closure(closure) = argument else { continue };
            closure.stub = connect_one(program, &effects, closure, findings);
            let callback = closure.stub.as_ref().map(|stub| stub.callback);
            program.routines[export.routine].params.extend(callback);
        }
    }
    program.exports = exports;
}

fn connect_one(
    program: &mut Program,
    effects: &Effects,
    closure: &Closure,
    findings: &mut Findings,
) -> Option<Stub> {
    let case = |(id, routine)| Some((id, case_of(routine, closure)?));
    let cases: Vec<_> = program.routines.iter_enumerated().filter_map(case).collect();
    let dispatchers: Vec<RoutineId> = cases.iter().map(|case| case.0).collect();
    let signature_of = |dispatcher| signature(program, effects, dispatcher, &dispatchers);
    let (&first, others) = dispatchers.split_first()?;
    let (signature, name) = (signature_of(first), &closure.name);
    if let Some(&other) = others.iter().find(|&&other| signature_of(other) != signature) {
        let message = format!("no one closure can stand for {name}, as its calls differ in modes");
        findings.error(program.routines[other].span, message);
        return None;
    }
    let mut types = signature.params.iter().map(|param| param.0).chain(signature.result);
    if !types.all(Type::has_counterpart) {
        let message = format!("a closure for {name} would need a mode that Rust has no type for");
        findings.error(program.routines[first].span, message);
        return None;
    }
    let stub = stub(program, name, &signature, first);
    cases.into_iter().for_each(|(dispatcher, case)| call(program, dispatcher, case, stub.routine));
    Some(stub)
}

fn case_of(routine: &Routine, closure: &Closure) -> Option<BlockId> {
    routine.blocks.iter().find_map(|block| {
        let Exit::Switch { cases, .. } = &block.exit else { return None };
        cases.iter().find(|case| case.0 == Const::Function(closure.function)).map(|case| case.1)
    })
}

/// A dispatcher's own arguments, with their positions.
fn passed_on(program: &Program, dispatcher: RoutineId) -> Vec<(usize, VarId)> {
    let params = program.routines[dispatcher].params.iter().copied().enumerate().skip(1);
    params.filter(|&(_, param)| program.variables[param].role == Role::Parameter).collect()
}

/// An argument is an array if every call gives a whole one. A closure that gives no value may
/// change it, and any variable that every call gives.
fn signature(
    program: &Program,
    effects: &Effects,
    dispatcher: RoutineId,
    dispatchers: &[RoutineId],
) -> Signature {
    let mut calls = Vec::new();
    for routine in &program.routines {
        routine.walk(&mut |event| match event {
            Event::Call(call)
                if call.callee.routine().is_some_and(|c| dispatchers.contains(&c)) =>
            {
                calls.push(call);
            }
            _ => {}
        });
    }
    let result = program.routines[dispatcher].result;
    let params = passed_on(program, dispatcher).into_iter().map(|(position, param)| {
        let places = || calls.iter().map(|call| call.args.get(position).and_then(Arg::place));
        let array = places().all(|place| {
            place.is_some_and(|p| p.index.is_none() && effects.is_array(program, p.variable))
        });
        let variable = places().all(|place| {
            let role = place.map(|place| program.variables[place.variable].role);
            matches!(role, Some(Role::Static { .. } | Role::Parameter))
        });
        let face = match (array, variable && result.is_none()) {
            (false, false) => Face::Value,
            (false, true) => Face::Variable,
            (true, false) => Face::Array,
            (true, true) => Face::ArrayMut,
        };
        (program.variables[param].ty, face)
    });
    Signature { params: params.collect(), result }
}

fn stub(program: &mut Program, closure: &str, signature: &Signature, first: RoutineId) -> Stub {
    const fn using(passes: &'static [Pass]) -> Builtin {
        Builtin::new("closure", Form::Procedure, passes)
    }
    static VALUE: Builtin = using(&[Pass::Stored]);
    static VARIABLE: Builtin = using(&[Pass::Variable]);
    static ARRAY: Builtin = using(&[Pass::Read]);
    static ARRAY_MUT: Builtin = using(&[Pass::Write]);

    let name = format!("closure {closure}");
    let mut code = Builder::new(&name, program.routines[first].span);
    code.routine.result = signature.result;
    for (number, &(ty, face)) in (1..).zip(&signature.params) {
        let param = program.variable(&name, &format!("argument {number}"), ty, Role::Parameter);
        code.routine.params.push(param);
        let effect = match face {
            Face::Value => &VALUE,
            Face::Variable => &VARIABLE,
            Face::Array => &ARRAY,
            Face::ArrayMut => &ARRAY_MUT,
        };
        code.call(Call::builtin(effect, vec![Arg::Place(param.into())]));
    }
    // A closure may change what it has captured, so the order of its calls must be kept.
    let callback = program.variable(&name, &name, CALLBACK, Role::Parameter);
    code.call(Call::builtin(&VARIABLE, vec![Arg::Place(callback.into())]));
    let faces = signature.params.iter().map(|param| param.1).collect();
    Stub { routine: program.routines.push(code.routine), faces, callback }
}

fn call(program: &mut Program, dispatcher: RoutineId, case: BlockId, stub: RoutineId) {
    let args = passed_on(program, dispatcher).into_iter();
    let args = args.map(|(_, param)| Arg::Place(param.into())).collect();
    let Routine { result: ty, span, .. } = program.routines[dispatcher];
    let value = ty.map(|ty| program.variable("", "value", ty, Role::Temporary));
    let invoke = Invoke { result: value.map(Into::into), ..Call::routine(stub, args, ty).into() };
    let block = &mut program.routines[dispatcher].blocks[case];
    block.statements.push(Statement { kind: StatementKind::Invoke(invoke), span });
    block.exit = Exit::Return(value.map(Into::into));
}
