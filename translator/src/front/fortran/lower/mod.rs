//! Writes the IR of one unit.

mod call;
mod control;
mod define;
mod expression;
mod loops;
mod operator;
mod order;
mod place;
mod transmit;

use std::collections::HashMap;

use indexmap::IndexMap;

use super::ast::{self, BodyKind, Heading, Kind, Mark, Mode, Statement};
use super::link::Linker;
use super::slip::{Fallible, reported, slip_with_help};
use super::survey::{Survey, Usage};
use super::symbols::{Class, HOST, Symbols};
use super::typed::Typed;
use super::{Version, allocate, intrinsic, library};
use crate::diagnostic::Findings;
use crate::ir::{
    BlockId, Builder, Call, Callee, Const, Exit, Expr, LabelId, Program, Role, Routine, RoutineId,
    Type, VarId,
};
use crate::source::Span;

pub use order::{Chain, reordered};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub version: Version,
    /// The unit's place in the program.
    pub number: usize,
    pub usage: &'a Usage,
}

pub fn lower<'a>(
    context: Context<'a>,
    symbols: &mut Symbols<'a>,
    linker: &mut Linker,
    program: &mut Program,
    findings: &mut Findings,
) {
    let unit = symbols.unit;
    let surveys: Vec<Survey> = (unit.bodies.iter().enumerate())
        .map(|(number, body)| {
            let is_array =
                |name: &str| symbols.get(number, name).is_some_and(|it| !it.bounds.is_empty());
            Survey::of(body, is_array, findings)
        })
        .collect();
    let mut lowering = Lowering {
        context,
        surveys: &surveys,
        symbols,
        linker,
        program,
        findings,
        code: Builder::new("", Span::default()),
        state: State::default(),
        shared: Shared::default(),
    };
    lowering.pool_constants();
    lowering.formulas();
    // The host comes last, as its internal subprograms can jump to its labels.
    (0..unit.bodies.len()).rev().for_each(|body| lowering.body(body));
    lowering.finish();
}

struct Lowering<'l, 'a> {
    context: Context<'a>,
    surveys: &'l [Survey<'a>],
    symbols: &'l mut Symbols<'a>,
    linker: &'l mut Linker,
    program: &'l mut Program,
    findings: &'l mut Findings,
    code: Builder,
    state: State,
    shared: Shared,
}

/// What belongs to the routine that is being written.
#[derive(Default)]
struct State {
    body: usize,
    /// The place of the present statement in the body.
    position: usize,
    blocks: HashMap<u32, BlockId>,
    /// The DO ranges that are open, the innermost last.
    loops: Vec<(ast::Label, loops::Loop)>,
    /// The dummies of a statement function.
    formals: Vec<(String, Typed)>,
    /// The present expression is on a Boolean card.
    is_boolean: bool,
    /// It is a subscript, a limit or a unit.
    is_index: bool,
    depth: usize,
    /// The operands that DEFINEs have added to the present statement.
    expanded: usize,
    /// The steps of an input or output statement that have not been written yet.
    steps: Vec<Call>,
}

/// What the routines of a unit have in common.
#[derive(Default)]
struct Shared {
    /// The constants that a subprogram is given, and so could change.
    literals: HashMap<Const, VarId>,
    parameters: HashMap<String, VarId>,
    formulas: HashMap<usize, RoutineId>,
    /// The labels that are used as values, by body and number.
    labels: IndexMap<(usize, u32), LabelId>,
    /// The formats that a READ can change, by body and label.
    formats: HashMap<(usize, u32), VarId>,
    /// For an adjustable dimension that is changed, the value that it had on entry.
    dimensions: IndexMap<usize, VarId>,
    /// Where each variable is first used, or `None` if something may set it.
    unset: IndexMap<usize, Option<Span>>,
    has_real_exponent: bool,
}

impl<'a> Lowering<'_, 'a> {
    fn version(&self) -> Version {
        self.context.version
    }

    fn temporary(&mut self, name: &str, ty: Type) -> VarId {
        self.program.variable(&self.code.routine.name, name, ty, Role::Temporary)
    }

    /// An expression that is cheap to repeat, and has the value that `value` has now.
    fn held(&mut self, name: &str, value: Expr) -> Expr {
        if matches!(&value, Expr::Const(_))
            || matches!(&value, Expr::Load(place) if place.index.is_none())
        {
            return value;
        }
        self.copied(name, value)
    }

    fn copied(&mut self, name: &str, value: Expr) -> Expr {
        let copy = self.temporary(name, self.program.type_of(&value));
        self.code.assign(copy, value);
        copy.into()
    }

    fn begin(&mut self, body: usize, name: &str, span: Span) {
        self.code = Builder::new(name, span);
        self.state = State { body, ..State::default() };
    }

    /// Makes a routine of each statement function.
    fn formulas(&mut self) {
        let mut formulas: Vec<(usize, &Statement)> = (self.symbols.all.iter().enumerate())
            .filter_map(
                |(id, it)| if let Class::Formula(own) = it.class { Some((id, own)) } else { None },
            )
            .collect();
        formulas.sort_by_key(|&(id, statement)| (self.symbols[id].body, statement.span));
        for (id, statement) in formulas {
            let (body, name) = (self.symbols[id].body, self.symbols[id].name.clone());
            let Kind::Assign(defined, value) = &statement.kind else { continue };
            self.begin(body, &name, statement.span);
            for dummy in
                defined.reference().into_iter().flat_map(|it| it.1).filter_map(ast::Expr::name)
            {
                let mode = self.symbols.mode_of(body, dummy);
                let param = self.program.variable(&name, dummy, mode.ty(), Role::Parameter);
                self.code.routine.params.push(param);
                self.state.formals.push((dummy.into(), Typed::new(param, mode)));
            }
            let mode = self.symbols.function_mode(body, &name);
            let value = self.obey_mark(statement).and_then(|()| self.stored(value, mode));
            self.code.exit(Exit::Return(reported(value, self.findings)));
            let remarks = trimmed(&statement.remarks).into();
            let routine = Routine { result: Some(mode.ty()), remarks, ..self.code.routine.clone() };
            self.shared.formulas.insert(id, self.program.routines.push(routine));
        }
    }

    fn body(&mut self, number: usize) {
        let body = &self.symbols.unit.bodies[number];
        self.begin(number, &body.heading.name.text, body.heading.name.span);
        self.keep_dimensions(&body.heading);
        let mut starts = vec![self.code.routine.entry];
        let (mut remarks, mut headings) = (Vec::new(), vec![Vec::new()]);
        for (position, statement) in body.statements.iter().enumerate() {
            (self.state.position, self.code.span) = (position, statement.span);
            let is_formula = self.is_formula(statement);
            match &statement.kind {
                _ if is_formula => {}
                Kind::Entry(heading) => {
                    starts.push(self.entry(heading));
                    headings.push(trimmed(&statement.remarks).into());
                }
                _ if position == 0 => headings[0] = trimmed(&statement.remarks).into(),
                _ => remarks.extend(trimmed(&statement.remarks)),
            }
            if let Some(label) =
                statement.label.filter(|_| !matches!(statement.kind, Kind::Format { .. }))
            {
                let block = self.block(label.number);
                self.code.enter(block);
            }
            if statement.kind.is_executable() && !is_formula {
                remarks.drain(..).for_each(|remark| self.code.remark(remark));
            }
            if !is_formula {
                (self.state.depth, self.state.expanded) = (0, 0);
                let done = self.obey_mark(statement).and_then(|()| self.statement(&statement.kind));
                reported(done, self.findings);
            }
            self.close_loops(statement);
        }
        let landings = self.shared.labels.iter().filter(|((body, _), _)| *body == number);
        let landings: Vec<_> = landings.map(|(&(_, label), &id)| (id, label)).collect();
        self.code.routine.landings =
            landings.into_iter().map(|(id, it)| (id, self.block(it))).collect();
        let routines = self.linker.entries.get(&(self.context.number, number)).cloned();
        let entries = routines.into_iter().flatten().zip(body.headings()).zip(starts).zip(headings);
        let entries: Vec<_> = entries.collect();
        let code = std::mem::replace(&mut self.code.routine, Routine::new("", Span::default()));
        let copies = std::iter::repeat_n(code, entries.len());
        for ((((id, heading), entry), remarks), code) in entries.into_iter().zip(copies) {
            self.define(id, heading, Routine { entry, remarks, ..code });
        }
    }

    fn is_formula(&self, statement: &Statement) -> bool {
        let Kind::Assign(target, _) = &statement.kind else { return false };
        let symbol =
            target.reference().and_then(|(name, _)| self.symbols.get(self.state.body, name));
        symbol.is_some_and(
            |it| matches!(it.class, Class::Formula(own) if std::ptr::eq(own, statement)),
        )
    }

    /// Gives the block where a call begins. Control from the statement before passes round it.
    fn entry(&mut self, heading: &Heading) -> BlockId {
        let (start, next) = (self.code.block(), self.code.block());
        self.code.exit_to(Exit::Goto(next), start);
        self.keep_dimensions(heading);
        self.code.enter(next);
        start
    }

    /// Each entry becomes a routine with its own copy of the statements that it can reach.
    fn define(&mut self, id: RoutineId, heading: &Heading, mut own: Routine) {
        let (body, name) = (self.state.body, &heading.name);
        let kind = self.symbols.unit.bodies[body].kind;
        own.prune();
        if let BodyKind::Function(_) = kind {
            let result = self.symbols.meet(body, &name.text, name.span);
            let result = self.result(result);
            if self.shared.unset.get(&result).is_none_or(Option::is_some) {
                self.findings.warning(name.span, format!("nothing gives {} its value", name.text));
            }
            let value = allocate::variable(self.symbols, result, self.program);
            for block in own.blocks.iter_mut().filter(|block| block.exit == Exit::Return(None)) {
                block.exit = Exit::Return(Some(value.into()));
            }
        }
        // A routine had one place for its return point, so a call of itself could not return.
        let point = self.program.variable(&name.text, "return point", Type::Int, Role::Temporary);
        let routine = &mut self.program.routines[id];
        (routine.blocks, routine.entry, routine.landings) = (own.blocks, own.entry, own.landings);
        (routine.remarks, routine.return_point) = (own.remarks, Some(point));
    }

    fn obey_mark(&mut self, statement: &Statement) -> Fallible {
        self.state.is_boolean = statement.mark == Mark::Boolean;
        let kind = match statement.mark {
            Mark::Double => Mode::Double,
            Mark::Complex => Mode::Complex,
            _ => return Ok(()),
        };
        slip_with_help(
            Span { column: 1, width: 1, ..statement.span },
            format!("the 704's FORTRAN II has no {kind} cards"),
            "relict lift rewrites them in FORTRAN V",
        )
    }

    fn finish(&mut self) {
        for (&id, &first_use) in &self.shared.unset {
            let symbol = &self.symbols[id];
            let has_value = symbol.variable.map(|it| &self.program.variables[it]).is_none_or(|it| {
                !it.presets.is_empty()
                    || !matches!(it.role, Role::Static { area, .. } if !self.program.areas[area].overlaid)
            });
            if let Some(span) = first_use.filter(|_| !has_value) {
                self.findings
                    .warning(span, format!("{} is used, but nothing sets it", symbol.name));
            }
        }
        // The routine for real exponents took the place of a main program's EXPF.
        if self.shared.has_real_exponent && self.symbols.unit.bodies[HOST].kind == BodyKind::Main {
            for &routine in self.shared.formulas.values().chain(&self.program.main) {
                let blocks = self.program.routines[routine].blocks.iter_mut();
                for expr in blocks.flat_map(|block| block.exprs_mut()) {
                    expr.rewrite(&mut |expr| match expr {
                        Expr::Call(call) if call.callee == Callee::Builtin(intrinsic::EXP) => {
                            call.callee = Callee::Builtin(&library::POWER_EXP);
                        }
                        _ => {}
                    });
                }
            }
        }
    }
}

/// Comments without the empty ones before and after them.
fn trimmed(remarks: &[String]) -> &[String] {
    let first = remarks.iter().position(|remark| !remark.is_empty()).unwrap_or(remarks.len());
    &remarks
        [first..remarks.iter().rposition(|remark| !remark.is_empty()).map_or(first, |it| it + 1)]
}
