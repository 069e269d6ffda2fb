//! Finds the function that each name means: the module's own, another module's, or the library's.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};

use super::ast::{Module, ModuleKind};
use super::library;
use super::survey::FunctionUse;
use super::symbols::Symbols;
use crate::diagnostic::{Findings, Severity};
use crate::front::spelling;
use crate::ir::{Const, FunctionId, Program, RoutineId, Type};

/// What a call calls.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Function {
    Defined {
        routine: RoutineId,
        dummies: usize,
    },
    /// By its place in [`library::FUNCTIONS`].
    Library(usize),
    /// It was not given, and takes this many addresses.
    Missing {
        routine: RoutineId,
        addresses: usize,
    },
}

#[derive(Debug, Default)]
pub struct Linker {
    /// The functions that are used as values.
    pub values: IndexMap<Function, FunctionId>,
    /// The subscription routines. Their numbers count from 1.
    pub subscriptions: IndexSet<Function>,
    external: HashMap<String, Function>,
}

impl Linker {
    /// Reports the functions that are given twice, or not at all.
    pub fn new(
        modules: &[Module],
        symbols: &[Symbols],
        program: &mut Program,
        missing: Severity,
        findings: &mut Findings,
    ) -> Linker {
        let mut linker = Linker::default();
        for (_, symbols) in
            modules.iter().zip(symbols).filter(|(module, _)| module.kind == ModuleKind::External)
        {
            for (name, entry) in symbols.entries.iter().filter(|(_, entry)| entry.body == 0) {
                if linker.external.contains_key(name) {
                    findings.warning(
                        entry.span,
                        format!("{name}. was given earlier, and other modules call that one"),
                    );
                } else {
                    linker
                        .external
                        .extend(own(symbols, name).map(|function| (name.clone(), function)));
                }
            }
        }
        linker.declare_missing(symbols, program, missing, findings);
        for symbols in symbols {
            for (name, _) in symbols.survey.functions.iter().filter(|(_, used)| used.as_value) {
                if let Some(function) = linker.resolve(symbols, name) {
                    linker
                        .values
                        .entry(function)
                        .or_insert_with(|| program.functions.push(name.clone()));
                }
            }
        }
        linker
    }

    /// A user's own definition wins over the library's.
    pub fn resolve(&self, symbols: &Symbols, name: &str) -> Option<Function> {
        let in_library = || {
            library::FUNCTIONS.iter().position(|function| function.0 == name).map(Function::Library)
        };
        own(symbols, name).or_else(|| self.external.get(name).copied()).or_else(in_library)
    }

    /// A function's name as a constant.
    pub fn value(&self, symbols: &Symbols, name: &str) -> Option<Const> {
        self.values.get(&self.resolve(symbols, name)?).copied().map(Const::Function)
    }

    /// The number of a subscription routine.
    pub fn subscription(&mut self, symbols: &Symbols, name: &str) -> i64 {
        self.resolve(symbols, name)
            .map_or(0, |function| self.subscriptions.insert_full(function).0 as i64 + 1)
    }

    fn declare_missing(
        &mut self,
        symbols: &[Symbols],
        program: &mut Program,
        severity: Severity,
        findings: &mut Findings,
    ) {
        let mut unknown: IndexMap<&str, (FunctionUse, &Symbols)> = IndexMap::new();
        for symbols in symbols {
            for (name, used) in symbols
                .survey
                .functions
                .iter()
                .filter(|(name, _)| self.resolve(symbols, name).is_none())
            {
                let (first, _) = unknown.entry(name).or_insert((used.clone(), symbols));
                first.addresses = first.addresses.max(used.addresses);
            }
        }
        for (name, (FunctionUse { span, addresses, .. }, symbols)) in unknown {
            let message =
                format!("the function {name}. is neither among the sources nor in the library");
            let known = symbols.entries.keys().chain(
                self.external
                    .keys()
                    .filter(|&n| matches!(self.external[n], Function::Defined { .. })),
            );
            let known = known
                .map(String::as_str)
                .chain(library::FUNCTIONS.iter().map(|function| function.0));
            if !symbols.survey.incomplete {
                let finding = findings.add(severity, span, message.clone());
                if symbols.mode(name) == Type::Function {
                    finding.help(format!("a function name variable is called as {name}(0).(...)"));
                } else if let Some(near) = spelling::nearest(name, known) {
                    finding.help(format!("was {near}. meant?"));
                }
            }
            let routine = program.declare_missing(
                &format!("{name}."),
                span,
                &vec![Type::Word; addresses],
                Type::Word,
                message,
            );
            self.external.insert(name.into(), Function::Missing { routine, addresses });
        }
    }
}

fn own(symbols: &Symbols, name: &str) -> Option<Function> {
    let entry = symbols.entries.get(name)?;
    Some(Function::Defined {
        routine: entry.routine,
        dummies: symbols.scopes[entry.body].dummies.len(),
    })
}
