//! The callers that stand for Rust: one for each entry of an external function.

use std::collections::HashMap;

use super::ast::{Module, ModuleKind, mode_name};
use super::symbols::{Entry, Symbols};
use crate::diagnostic::Findings;
use crate::export::Request;
use crate::front::spelling;
use crate::ir::{
    Access, Arg, Argument, Builder, Call, Callee, Closure, Const, Datum, Event, Export, Program,
    Role, Type, VarId,
};
use crate::source::{Source, Span};

/// An entry, and the module that has it.
#[derive(Clone, Copy)]
struct Subject<'a> {
    name: &'a str,
    entry: Entry,
    symbols: &'a Symbols,
}

/// The number of subscripts with which each dimension vector is used.
type Ranks = HashMap<VarId, usize>;

pub fn export(
    request: &Request,
    (modules, symbols): (&[Module], &[Symbols]),
    sources: &[Source],
    program: &mut Program,
    findings: &mut Findings,
) {
    let mut subjects: Vec<Subject> = Vec::new();
    let external = modules.iter().zip(symbols).filter(|(m, _)| m.kind == ModuleKind::External);
    for (_, symbols) in external {
        for (name, &entry) in symbols.entries.iter().filter(|(_, entry)| entry.body == 0) {
            if subjects.iter().all(|subject| subject.name != name) {
                subjects.push(Subject { name, entry, symbols });
            }
        }
    }
    let ranks = ranks(program);
    for (position, declaration) in request.declarations.iter().enumerate() {
        let name = &declaration.subject;
        if let Some(&subject) = subjects.iter().find(|subject| subject.name == name) {
            let export = caller(subject, &ranks, program, findings);
            program.exports.push(Export { declaration: Some(position), ..export });
            continue;
        }
        let finding =
            findings.error(Span::default(), format!("no external function has the entry {name}."));
        if let Some(near) = spelling::nearest(name, subjects.iter().map(|subject| subject.name)) {
            finding.help(format!("was {near}. meant?"));
        }
    }
    if request.declarations.is_empty() {
        subjects.retain(|subject| !sources[subject.entry.span.file as usize].is_bundled());
        if subjects.is_empty() {
            findings.error(Span::default(), "there is no EXTERNAL FUNCTION for Rust to call");
        }
        for subject in subjects {
            let export = caller(subject, &ranks, program, findings);
            program.exports.push(export);
        }
    }
}

fn caller(
    subject: Subject,
    ranks: &Ranks,
    program: &mut Program,
    findings: &mut Findings,
) -> Export {
    let Subject { name, entry, symbols } = subject;
    let scope = &symbols.scopes[entry.body];
    let mut code = Builder::new(&format!("{name} for rust"), entry.span);
    let (mut arguments, mut exits) = (Vec::new(), Vec::new());
    let mut given: HashMap<VarId, Arg> = HashMap::new();
    let mut exit = |program: &mut Program, name: &str| {
        Arg::from(Const::Label(*exits.push_mut(program.labels.push(name.into()))))
    };
    given.insert(scope.error_label, exit(program, "ERROR RETURN"));
    for (name, dummy) in &scope.dummies {
        let mut param = |program: &mut Program, theirs: VarId, role| {
            let (name, ty) = (program.variables[theirs].name.clone(), program.variables[theirs].ty);
            let own = program.variable(&code.routine.name, &name, ty, role);
            given.insert(theirs, Arg::Place(own.into()));
            *code.routine.params.push_mut(own)
        };
        match program.variables[dummy.value].ty {
            Type::Label => _ = given.insert(dummy.value, exit(program, name)),
            Type::Function => {
                let function = program.functions.push(format!("{name} closure"));
                given.insert(dummy.value, Const::Function(function).into());
                let name = name.clone();
                arguments.push(Argument::Closure(Closure { name, function, stub: None }));
            }
            ty if ty.has_counterpart() => {
                let variable = param(program, dummy.value, Role::Parameter);
                let matrix = ranks
                    .get(&dummy.dimensions)
                    .map(|&rank| (param(program, dummy.dimensions, Role::OptionalParameter), rank));
                let name = name.clone();
                arguments.push(Argument::Datum(Datum { name, variable, face: None, matrix }));
            }
            ty => refuse(subject, &format!("its argument {name}"), ty, findings),
        }
    }

    let callee = &program.routines[entry.routine];
    let args = callee.params.iter().map(|param| given.remove(param).unwrap_or(Arg::Missing));
    let ty = callee.result.map(|ty| if ty == Type::Word { symbols.result_mode(name) } else { ty });
    let call = Call::routine(entry.routine, args.collect(), ty);
    let result = ty.map(|ty| program.variable(name, "result", ty, Role::Parameter));
    match result.zip(ty) {
        Some((_, ty)) if !ty.has_counterpart() => refuse(subject, "its value", ty, findings),
        Some((result, ty)) => {
            let value = program.variable(name, "value", ty, Role::Temporary);
            code.call_into(value, call);
            code.assign(result, value);
        }
        None => code.call(call),
    }
    code.routine.params.extend(result);
    Export {
        subject: format!("{name}."),
        declaration: None,
        routine: program.routines.push(code.routine),
        arguments,
        results: Vec::from_iter(result),
        exits,
    }
}

fn refuse(subject: Subject, part: &str, ty: Type, findings: &mut Findings) {
    let message = format!("Rust cannot call {}., as {part} is of {}", subject.name, mode_name(ty));
    let finding = findings.error(subject.entry.span, message);
    finding.help("list the entries that are wanted after the source, each as `fn name;`");
}

fn ranks(program: &Program) -> Ranks {
    let (mut ranks, mut loans) = (Ranks::new(), Vec::new());
    for routine in &program.routines {
        routine.walk(&mut |event| match event {
            Event::Call(Call { callee: Callee::Builtin(builtin), args, .. })
                if builtin.result == Some(super::library::LINEAR) =>
            {
                let dimensions = args.first().and_then(Arg::place);
                ranks.extend(dimensions.map(|place| (place.variable, args.len() - 1)));
            }
            Event::Access(place, Access::Lend(callee, position)) => {
                loans.push((place.variable, program.routines[callee].params[position]));
            }
            _ => {}
        });
    }
    let inherited = |ranks: &Ranks| {
        let mut unknown = loans.iter().filter(|(lender, _)| !ranks.contains_key(lender));
        unknown.find_map(|(lender, param)| Some((*lender, *ranks.get(param)?)))
    };
    while let Some((lender, rank)) = inherited(&ranks) {
        ranks.insert(lender, rank);
    }
    ranks
}
