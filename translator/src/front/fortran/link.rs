//! Joins each call to its routine.
//!
//! A call of a dummy goes to a routine that switches over all the routines that are given as
//! arguments anywhere. The analyses drop those that cannot get there.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::ast::{BodyKind, LABEL_DUMMY, Mode, Name, Unit};
use super::intrinsic::{self, Intrinsic};
use super::symbols::{HOST, Symbols};
use super::typed::Typed;
use super::{Version, allocate};
use crate::diagnostic::{Findings, Severity};
use crate::front::spelling;
use crate::ir::{
    Arg, Builder, Call, Const, Exit, Expr, FunctionId, Program, Role, RoutineId, Type, VarId,
};

/// Drops a unit whose name an earlier one has.
pub fn drop_replaced(units: &mut Vec<Unit>, findings: &mut Findings) {
    let (mut names, mut has_main) = (HashSet::new(), false);
    units.retain(|unit| {
        let host = &unit.bodies[HOST];
        let Name { text, span } = &host.heading.name;
        match host.kind {
            BodyKind::Main if std::mem::replace(&mut has_main, true) => {
                findings
                    .error(*span, "a second main program begins here")
                    .help("a subprogram begins with SUBROUTINE or FUNCTION");
            }
            BodyKind::Subroutine | BodyKind::Function(_) if !names.insert(text.clone()) => {
                findings.warning(
                    *span,
                    format!("{text} has been given already, and the first is used"),
                );
                return false;
            }
            _ => {}
        }
        true
    });
}

/// What a name that is called stands for.
#[derive(Debug, Clone, Copy)]
pub enum Target {
    Routine(RoutineId),
    Intrinsic(Intrinsic),
}

pub struct Linker {
    version: Version,
    missing: Severity,
    /// By name, and for an internal subprogram by the number of its unit.
    routines: HashMap<(Option<usize>, String), RoutineId>,
    /// The routine of each heading of each body, by the numbers of unit and body.
    pub entries: HashMap<(usize, usize), Vec<RoutineId>>,
    /// What is given as an argument, by its name and its routine.
    values: IndexMap<(String, Option<RoutineId>), (FunctionId, Target)>,
    dispatchers: IndexMap<(VarId, Vec<Type>, Option<Mode>), RoutineId>,
}

impl Linker {
    pub fn new(version: Version, missing: Severity) -> Linker {
        let (routines, entries) = (HashMap::new(), HashMap::new());
        Linker {
            version,
            missing,
            routines,
            entries,
            values: IndexMap::new(),
            dispatchers: IndexMap::new(),
        }
    }

    /// Declares a routine for each heading of a unit.
    pub fn declare(
        &mut self,
        unit: usize,
        symbols: &mut Symbols,
        program: &mut Program,
        findings: &mut Findings,
    ) {
        for (number, body) in symbols.unit.bodies.iter().enumerate() {
            let mut labels = HashMap::new();
            for heading in body.headings().filter(|_| body.kind != BodyKind::BlockData) {
                let Name { text, span } = &heading.name;
                let routine = program.declare(text, *span);
                self.entries.entry((unit, number)).or_default().push(routine);
                if body.kind == BodyKind::Main {
                    program.main = Some(routine);
                    continue;
                }
                for (position, dummy) in (1..).zip(&heading.dummies) {
                    let param = if dummy.text == LABEL_DUMMY {
                        let name = format!("return {position}");
                        let new = || program.variable(text, &name, Type::Label, Role::Parameter);
                        *labels.entry(position).or_insert_with(new)
                    } else {
                        let id = symbols.meet(number, &dummy.text, dummy.span);
                        allocate::variable(symbols, id, program)
                    };
                    program.routines[routine].params.push(param);
                }
                let is_function = matches!(body.kind, BodyKind::Function(_));
                program.routines[routine].result =
                    is_function.then(|| symbols.mode_of(number, text).ty());
                let key = ((number != HOST).then_some(unit), text.clone());
                if *self.routines.entry(key).or_insert(routine) != routine {
                    findings.error(*span, format!("another routine or entry is called {text}"));
                }
            }
        }
    }

    /// An internal subprogram of the unit.
    pub fn internal(&self, unit: usize, name: &str) -> Option<RoutineId> {
        self.routines.get(&(Some(unit), name.into())).copied()
    }

    /// The program's own routine, or else the library's. FORTRAN II names a library function with
    /// an F where it is used, and without one elsewhere.
    pub fn find(&self, unit: usize, name: &str) -> Option<Target> {
        let own = |name: &str| self.routines.get(&(None, name.into())).copied();
        let stem =
            name.strip_suffix('F').filter(|stem| self.version == Version::Two && stem.len() >= 3);
        let routine = self.internal(unit, name).or_else(|| own(name)).map(Target::Routine);
        routine
            .or_else(|| intrinsic::named(name, self.version).map(Target::Intrinsic))
            .or_else(|| own(stem?).map(Target::Routine))
    }

    /// Reports a routine that is not given, and declares one that faults in its place.
    pub fn supply(
        &mut self,
        name: &Name,
        (params, result): (&[Type], Option<Mode>),
        program: &mut Program,
        findings: &mut Findings,
    ) -> RoutineId {
        let Name { text, span } = name;
        let kind = if result.is_some() { "array or function" } else { "subprogram" };
        let finding = findings.add(self.missing, *span, format!("there is no {kind} {text}"));
        let other = if self.version == Version::Two { Version::Five } else { Version::Two };
        if intrinsic::named(text, other).is_some() {
            finding.help(format!(
                "{text} is a function of {other}, and this is read as {}",
                self.version
            ));
        } else if self.routines.len() < 1000
            && let Some(near) = spelling::nearest(text, self.routines.keys().map(|key| &*key.1))
        {
            finding.help(format!("there is one called {near}"));
        } else {
            finding.help("a subprogram follows in the same file, or in another of the command's");
        }
        let reason = format!("{text} is called, but was not given");
        let routine = program.declare_missing(text, *span, params, Type::Int, reason);
        program.routines[routine].result = result.map(Mode::ty);
        self.routines.insert((None, text.clone()), routine);
        routine
    }

    /// A routine as an argument.
    pub fn value(&mut self, name: &str, target: Target, program: &mut Program) -> Const {
        let routine = if let Target::Routine(routine) = target { Some(routine) } else { None };
        let new = || (program.functions.push(name.into()), target);
        Const::Function(self.values.entry((name.into(), routine)).or_insert_with(new).0)
    }

    /// The routine that calls whatever `holder` stands for. It takes that as its first argument.
    pub fn dispatcher(
        &mut self,
        (holder, name): (VarId, &Name),
        (params, result): (&[Type], Option<Mode>),
        program: &mut Program,
    ) -> RoutineId {
        *self.dispatchers.entry((holder, params.into(), result)).or_insert_with(|| {
            let scope = format!("call {}", name.text);
            let routine = program.declare(&scope, name.span);
            let names = (1..).map(|number| format!("argument {number}"));
            let params = [(name.text.clone(), Type::Function)]
                .into_iter()
                .chain(names.zip(params.iter().copied()));
            let params =
                params.map(|(name, ty)| program.variable(&scope, &name, ty, Role::Parameter));
            program.routines[routine].params = params.collect();
            program.routines[routine].result = result.map(Mode::ty);
            routine
        })
    }

    /// Writes the dispatchers, when all that they could call is known.
    pub fn complete(&self, program: &mut Program) {
        for (&(.., result), &routine) in &self.dispatchers {
            let declared = program.routines[routine].clone();
            let (holder, params) = (declared.params[0], &declared.params[1..]);
            let mut code = Builder::new(&declared.name, declared.span);
            let mut cases = Vec::new();
            for ((name, _), &(function, target)) in &self.values {
                let case = code.block();
                code.resume(case);
                let name = Name { text: name.clone(), span: declared.span };
                if let Some(value) =
                    self.forward((&name, target), params, result, &mut code, program)
                {
                    code.exit(Exit::Return(value));
                    cases.push((Const::Function(function), case));
                }
            }
            let default = code.block();
            code.resume(code.routine.entry);
            code.exit_to(Exit::Switch { on: holder.into(), cases, default }, default);
            let name = &program.variables[holder].name;
            code.exit(Exit::fault(format!(
                "{name} does not stand for a routine that takes these arguments"
            )));
            program.routines[routine].blocks = code.routine.blocks;
        }
    }

    /// Calls a routine with a dispatcher's parameters, if it can take them, and gives its value.
    fn forward(
        &self,
        (name, target): (&Name, Target),
        params: &[VarId],
        result: Option<Mode>,
        code: &mut Builder,
        program: &mut Program,
    ) -> Option<Option<Expr>> {
        let routine = match target {
            Target::Routine(routine) => routine,
            Target::Intrinsic(intrinsic) => {
                let typed = |&it: &VarId| Some(Typed::new(it, mode_of(program.variables[it].ty)?));
                let args = params.iter().map(typed).collect::<Option<_>>()?;
                let value = intrinsic.apply(name, args, self.version).ok()?;
                return Some(Some(value.recast(result?).expr));
            }
        };
        if program.routines[routine].params.len() != params.len() {
            return None;
        }
        let args = params.iter().map(|&param| Arg::Place(param.into())).collect();
        let call = Call::routine(routine, args, result.map(Mode::ty));
        let value = call.ty.map(|ty| program.variable(&name.text, "value", ty, Role::Temporary));
        code.invoke(crate::ir::Invoke { result: value.map(Into::into), ..call.into() });
        Some(value.map(Into::into))
    }
}

pub fn mode_of(ty: Type) -> Option<Mode> {
    let modes = [Mode::Integer, Mode::Real, Mode::Double, Mode::Complex, Mode::Logical];
    modes.into_iter().find(|mode| mode.ty() == ty)
}
