//! A module's statements as IR. An error ends the lowering of its statement only.

mod call;
mod control;
mod data;
mod expression;
mod indirect;
mod library;
mod list;
mod operator;
mod orders;
mod place;
mod sequence;
mod slip;
mod transmit;

use std::collections::HashMap;

use super::ast::{Action, Body, Module, ModuleKind, Operation, Statement};
use super::doubts::Calls;
use super::link::Linker;
use super::symbols::{LabelKey, Symbols};
use super::token::{Fallible, Reported};
use crate::diagnostic::{Findings, Severity};
use crate::ir::{
    BlockId, Builder, Const, Entry, Exit, Expr, Program, Role, Routine, RoutineId, Type, VarId,
    define_entries,
};
use crate::options::Dialect;
use crate::source::Span;

/// What does not change while a module is lowered.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// The place of the module among all.
    pub number: usize,
    pub module: &'a Module,
    pub linker: &'a Linker,
    pub dialect: Dialect,
    /// How to report what the user would have to supply.
    pub missing: Severity,
}

/// Defines the routines of a module.
pub fn lower(
    context: Context,
    symbols: &mut Symbols,
    program: &mut Program,
    calls: &mut Calls,
    findings: &mut Findings,
) {
    let bodies = &context.module.bodies;
    let main = (context.module.kind == ModuleKind::Main)
        .then(|| program.declare("main program", bodies[0].span));
    if main.is_some_and(|main| *program.main.get_or_insert(main) != main) {
        findings.error(bodies[0].span, "this is a second main program");
    }
    let mut helpers = Helpers::default();
    let mut lowered = Vec::new();
    for (body, text) in bodies.iter().enumerate() {
        let code = Builder::new(&symbols.scopes[body].name, text.span);
        let state = BodyState::default();
        let lowering = Lowering {
            context,
            symbols,
            program,
            findings,
            calls,
            helpers: &mut helpers,
            body,
            code,
            state,
        };
        lowered.push(lowering.body(text));
    }
    // A label needs a landing if any body has used it as a value.
    for (body, (mut routine, mut state)) in lowered.into_iter().enumerate() {
        let own = symbols.labels.iter().filter(|(_, label)| label.body == body);
        routine.landings =
            own.filter_map(|(key, label)| Some((label.id?, *state.labels.get(key)?))).collect();
        if body == 0 {
            state.entries.extend(main.map(|main| Entry { routine: main, block: routine.entry }));
        }
        state
            .entries
            .iter()
            .filter(|entry| Some(entry.routine) != main)
            .for_each(|entry| calls.note_entry(entry.routine, entry.block, &routine, program));
        define_entries(program, routine, &state.entries);
    }
}

/// The routines that are made for a module as it needs them.
#[derive(Default)]
struct Helpers {
    operations: HashMap<Operation, RoutineId>,
    dispatchers: HashMap<indirect::Signature, RoutineId>,
    data_reader: Option<RoutineId>,
}

/// What is known of the body so far.
#[derive(Default)]
struct BodyState {
    labels: HashMap<LabelKey, BlockId>,
    entries: Vec<Entry>,
    conditionals: Vec<control::Conditional>,
    scopes: Vec<control::Scope>,
    chain: Option<transmit::Chain>,
}

struct Lowering<'a> {
    context: Context<'a>,
    symbols: &'a mut Symbols,
    program: &'a mut Program,
    findings: &'a mut Findings,
    calls: &'a mut Calls,
    helpers: &'a mut Helpers,
    body: usize,
    code: Builder,
    state: BodyState,
}

impl Lowering<'_> {
    fn body(mut self, body: &Body) -> (Routine, BodyState) {
        self.code.routine.remarks.clone_from(&body.remarks);
        if self.is_function() {
            let scope = &self.symbols.scopes[self.body];
            (self.code.routine.params, self.code.routine.return_point) =
                (scope.params(), Some(scope.return_point));
        }
        for label in body.statements.iter().flat_map(|statement| &statement.label) {
            let block = || self.code.labelled(&label.to_string());
            self.state.labels.entry(label.key()).or_insert_with(block);
        }
        body.statements.iter().for_each(|statement| self.statement(statement));
        self.report_unclosed();
        (self.code.routine, self.state)
    }

    fn statement(&mut self, statement: &Statement) {
        self.code.span = statement.span;
        let _ = self.leave_arm(&statement.action);
        if let Some(&block) =
            statement.label.as_ref().and_then(|label| self.state.labels.get(&label.key()))
        {
            self.code.enter(block);
        }
        if !matches!(statement.action, Action::Entry(_)) {
            statement.remarks.iter().for_each(|remark| self.code.remark(remark));
        }
        let _ = self.action(&statement.action);
        self.state.chain = None;
        if let Some(label) = &statement.label {
            self.close_scopes(label);
        }
    }

    fn action(&mut self, action: &Action) -> Fallible {
        match action {
            Action::Continue | Action::Otherwise | Action::EndOfConditional => {}
            Action::Substitute(target, value) => self.substitute(target, value)?,
            Action::Execute(call) => self.execute(call)?,
            Action::Transfer(label) => self.transfer(label)?,
            Action::SimpleConditional(condition, action) => {
                self.simple_conditional(condition, action)?
            }
            Action::Whenever(condition) => self.whenever(condition)?,
            Action::OrWhenever(condition) => self.begin_arm(condition)?,
            Action::Through(end, iteration) => self.through(end, iteration)?,
            Action::ThroughValues(end, variable, values) => {
                self.through_values(end, variable, values)?
            }
            Action::Pause(number) => {
                self.call_library(&super::library::PAUSE, [Const::Str(number.clone()).into()])
            }
            Action::Comment(text) => {
                self.call_library(&super::library::COMMENT, [Const::Str(text.clone()).into()])
            }
            Action::EndOfProgram => self.code.exit(Exit::Halt),
            Action::Entry(name) => {
                self.require_function("ENTRY TO")?;
                let block = self.code.labelled(&name.text);
                self.code.enter(block);
                self.state.entries.extend(
                    self.symbols
                        .entries
                        .get(&name.text)
                        .map(|entry| Entry { routine: entry.routine, block }),
                );
            }
            Action::FunctionReturn(value) => {
                self.require_function("FUNCTION RETURN")?;
                let value = value.as_ref().map(|value| self.value(value)).transpose()?;
                self.code.exit(Exit::Return(value));
            }
            Action::ErrorReturn => self.error_return()?,
            Action::EndOfFunction => {
                self.code.exit(Exit::fault("END OF FUNCTION is reached without a FUNCTION RETURN"))
            }
            Action::Transmit { keyword, unit, format, items } => {
                self.transmit(*keyword, unit.as_ref(), format.as_ref(), items)?
            }
            Action::ReadData(keyword) => self.read_data(*keyword),
            Action::Tape(keyword, unit, at_load_point) => {
                self.move_tape(*keyword, unit, at_load_point.as_ref())?
            }
            Action::SetList(first) => self.set_list(first)?,
            Action::SaveData(items) => self.save_data(items)?,
            Action::RestoreData(items) => self.restore_data(items)?,
            Action::SaveReturn => self.save_return()?,
            Action::RestoreReturn => self.restore_return()?,
        }
        Ok(())
    }

    fn is_function(&self) -> bool {
        self.body > 0 || self.context.module.kind == ModuleKind::External
    }

    fn require_function(&mut self, statement: &str) -> Fallible {
        match self.is_function() {
            true => Ok(()),
            false if self.symbols.survey.incomplete => Err(Reported),
            false => self.error(
                self.code.span,
                format!("{statement} belongs within a function's definition"),
            ),
        }
    }

    fn error<T>(&mut self, span: Span, message: impl Into<String>) -> Fallible<T> {
        Err(self.findings.error(span, message).into())
    }

    fn mode(&self, value: &Expr) -> Type {
        self.program.type_of(value)
    }

    fn temporary(&mut self, name: &str, mode: Type) -> VarId {
        self.program.variable(&self.code.routine.name, name, mode, Role::Temporary)
    }

    /// Computes a value now, for use after something that might change it.
    fn hold(&mut self, name: &str, value: Expr) -> Expr {
        if let Expr::Const(_) = value {
            return value;
        }
        let temporary = self.temporary(name, self.mode(&value));
        self.code.assign(temporary, value);
        temporary.into()
    }

    /// Makes a routine whose statements `write` adds.
    fn helper(
        &mut self,
        name: &str,
        params: Vec<VarId>,
        result: Option<Type>,
        write: impl FnOnce(&mut Self),
    ) -> RoutineId {
        let mut code = Builder::new(name, self.code.span);
        (code.routine.params, code.routine.result) = (params, result);
        let outer = (std::mem::replace(&mut self.code, code), self.state.chain.take());
        write(self);
        self.state.chain = outer.1;
        self.program.routines.push(std::mem::replace(&mut self.code, outer.0).routine)
    }
}
