//! Finds the function that each name means: the module's own, another module's, or the library's.

use std::collections::{HashMap, HashSet};

use indexmap::{IndexMap, IndexSet};

use super::ast::{Module, Name};
use super::library;
use super::survey::FunctionUse;
use super::symbols::Symbols;
use crate::diagnostic::{Findings, Severity};
use crate::front::spelling;
use crate::ir::{Const, FunctionId, Program, RoutineId, Type};
use crate::options::Dialect;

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
    missing: HashMap<String, Function>,
    dialect: Dialect,
}

/// Reports the functions that are given twice. A module with no other entries is left out, as a
/// loader would leave it, so that what only it calls is not needed.
pub fn drop_replaced(modules: &mut Vec<Module>, findings: &mut Findings) {
    let mut given = HashSet::new();
    modules.retain(|module| {
        let is_new = |name: &&Name| !given.contains(&name.text);
        let (new, repeated): (Vec<_>, Vec<_>) = module.exports().partition(is_new);
        for Name { text, span } in &repeated {
            findings.warning(
                *span,
                format!("{text}. was given earlier, and other modules call that one"),
            );
        }
        given.extend(new.iter().map(|name| name.text.clone()));
        repeated.is_empty() || !new.is_empty()
    });
}

impl Linker {
    pub fn new(modules: &[Module], symbols: &[Symbols], dialect: Dialect) -> Linker {
        let mut linker = Linker { dialect, ..Linker::default() };
        for (module, symbols) in modules.iter().zip(symbols) {
            for name in module.exports() {
                if let Some(function) = own(symbols, &name.text) {
                    linker.external.entry(name.text.clone()).or_insert(function);
                }
            }
        }
        linker
    }

    /// Reports the functions that are not given, and numbers those that are used as values.
    pub fn complete(
        &mut self,
        symbols: &[Symbols],
        program: &mut Program,
        missing: Severity,
        findings: &mut Findings,
    ) {
        self.declare_missing(symbols, program, missing, findings);
        for symbols in symbols {
            for (name, _) in symbols.survey.functions.iter().filter(|(_, used)| used.as_value) {
                if let Some(function) = self.resolve(symbols, name) {
                    self.values
                        .entry(function)
                        .or_insert_with(|| program.functions.push(name.clone()));
                }
            }
        }
    }

    /// A user's own definition wins over the library's.
    pub fn resolve(&self, symbols: &Symbols, name: &str) -> Option<Function> {
        let fits = || symbols.survey.functions.get(name).is_none_or(|used| used.misfit.is_none());
        own(symbols, name)
            .or_else(|| self.external.get(name).copied())
            .or_else(|| self.in_library(name).filter(|_| fits()).map(Function::Library))
            .or_else(|| self.missing.get(name).copied())
    }

    /// Under CTSS the routines behind the statements had other names, and programs reuse these.
    fn in_library(&self, name: &str) -> Option<usize> {
        library::find(name).filter(|&number| {
            self.dialect == Dialect::Illinois
                || !matches!(library::FUNCTIONS[number].1, library::Function::Statement(_))
        })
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
        for (name, (FunctionUse { span, addresses, misfit, .. }, symbols)) in unknown {
            let misfit = misfit.filter(|_| self.in_library(name).is_some());
            let message = match misfit {
                Some(wanted) => format!(
                    "the function {name}. is not among the sources, and the library's takes {wanted}"
                ),
                None => {
                    format!("the function {name}. is neither among the sources nor in the library")
                }
            };
            let known = symbols.entries.keys().chain(self.external.keys());
            let known = known
                .map(String::as_str)
                .chain(library::FUNCTIONS.iter().map(|function| function.0));
            if !symbols.survey.incomplete {
                let finding = findings.add(severity, span, message.clone());
                if symbols.mode(name) == Type::Function {
                    finding.help(format!("a function name variable is called as {name}(0).(...)"));
                } else if let Some(near) =
                    spelling::nearest(name, known).filter(|_| misfit.is_none())
                {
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
            self.missing.insert(name.into(), Function::Missing { routine, addresses });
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
