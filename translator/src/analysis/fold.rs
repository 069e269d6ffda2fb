//! Puts a temporary that is set once and used once back where it is used.
//!
//! Front ends take calls out of expressions in order to fix their order. A call goes back if that
//! order cannot be told from Rust's, and if Rust can borrow what it needs in that place.

use std::collections::HashMap;

use super::arguments::is_exclusive;
use super::{Analysis, Home, Needs};
use crate::ir::{
    Access, Arg, Binary, Call, Callee, CoreUse, Event, Exit, Expr, Form, Invoke, Node, Place,
    Program, Role, RoutineId, Statement, StatementKind, VarId,
};
use crate::source::Span;

/// Folds the temporaries of one routine, and joins the chains that only they had broken.
pub fn fold_temporaries(program: &mut Program, id: RoutineId, analysis: &Analysis) {
    let mut mentions: HashMap<VarId, usize> = HashMap::new();
    program.routines[id].walk(&mut |event| {
        if let Event::Access(place, _) = event {
            *mentions.entry(place.variable).or_default() += 1;
        }
    });
    let mut blocks = std::mem::take(&mut program.routines[id].blocks);
    let folder = Folder { program, analysis, mentions };
    for block in &mut blocks {
        for Statement { mut kind, span } in std::mem::take(&mut block.statements) {
            folder.absorb(&mut block.statements, User::Statement(&mut kind), span);
            block.statements.push(Statement { kind, span });
        }
        folder.absorb(&mut block.statements, User::Exit(&mut block.exit), block.span);
    }
    program.routines[id].blocks = blocks;
}

enum User<'a> {
    Statement(&'a mut StatementKind),
    Exit(&'a mut Exit),
}

impl User<'_> {
    fn node(&self) -> Node<'_> {
        match self {
            User::Statement(kind) => Node::Statement(kind),
            User::Exit(exit) => Node::Exit(exit),
        }
    }

    fn invoke_mut(&mut self) -> Option<&mut Invoke> {
        match self {
            User::Statement(StatementKind::Invoke(invoke))
            | User::Exit(Exit::Try { invoke, .. }) => Some(invoke),
            _ => None,
        }
    }

    /// The expressions that are evaluated before the user does anything.
    fn operands(&mut self) -> Vec<&mut Expr> {
        match self {
            User::Statement(StatementKind::Invoke(invoke))
            | User::Exit(Exit::Try { invoke, .. }) => invoke
                .calls_mut()
                .take(1)
                .flat_map(|call| &mut call.args)
                .filter_map(Arg::expr_mut)
                .collect(),
            User::Statement(kind) => kind.exprs_mut(),
            User::Exit(exit) => exit.exprs_mut(),
        }
    }
}

struct Folder<'a> {
    program: &'a Program,
    analysis: &'a Analysis,
    mentions: HashMap<VarId, usize>,
}

impl Folder<'_> {
    /// Moves into `user` as many as it can of the statements just before it.
    fn absorb(&self, before: &mut Vec<Statement>, mut user: User, span: Span) {
        while let Some(last) =
            before.last_mut().filter(|last| last.span.runtime_line() == span.runtime_line())
        {
            match (&mut last.kind, user.invoke_mut()) {
                (StatementKind::Invoke(suspended), Some(invoke)) if resumes(suspended, invoke) => {
                    invoke.steps.splice(0..0, suspended.steps.drain(..));
                }
                (definition, _) => {
                    if !self.fold(definition, &mut user) {
                        return;
                    }
                }
            }
            before.pop();
        }
    }

    fn fold(&self, definition: &StatementKind, user: &mut User) -> bool {
        let (temporary, value) = match definition {
            StatementKind::Assign(Place { variable, index: None }, value)
                if self.foldable(*variable) =>
            {
                (*variable, value.clone())
            }
            StatementKind::Invoke(Invoke {
                steps,
                call,
                result: Some(Place { variable, index: None }),
            }) if steps.is_empty() && self.foldable(*variable) => {
                (*variable, Expr::Call(Box::new(call.clone())))
            }
            _ => return false,
        };
        if user.operands().iter().any(|operand| !self.active_calls(operand).is_empty()) {
            return false;
        }
        let active = self.active_calls(&value);
        if self.clashes_inside(&value)
            || !active.iter().all(|call| self.fits(call, temporary, user))
        {
            return false;
        }
        if active.iter().any(|call| self.needs(call).state)
            && user.operands().iter().any(|operand| self.compares_field(operand, temporary))
        {
            return false;
        }
        let borrowing = !active.is_empty() || lends(&value);
        if borrowing && user.node().invoke().is_some_and(|invoke| has_places(first_call(invoke))) {
            return false;
        }
        let reach = if active.is_empty() { Reach::Anywhere } else { Reach::Operands };
        let slot = user.operands().into_iter().find_map(|operand| find(operand, temporary, reach));
        slot.map(|slot| *slot = value).is_some()
    }

    fn foldable(&self, variable: VarId) -> bool {
        self.program.variables[variable].role == Role::Temporary
            && self.program.variables[variable].length.is_none()
            && self.analysis.plan.home(variable) == Home::Local
            && self.mentions.get(&variable) == Some(&2)
    }

    /// Whether `temporary` is found while a field of the state is borrowed, as a relation does.
    fn compares_field(&self, expr: &Expr, temporary: VarId) -> bool {
        let here = matches!(expr, Expr::Binary(Binary::Compare(_), left, right)
            if matches!(&**left, Expr::Load(field) if self.analysis.plan.in_state(field.variable))
                && right.mentions(temporary));
        here || expr.children().any(|child| self.compares_field(child, temporary))
    }

    /// The calls within `value` that may change something.
    fn active_calls<'e>(&self, value: &'e Expr) -> Vec<&'e Call> {
        let mut calls = Vec::new();
        value.walk(&mut |event| match event {
            Event::Call(call) if self.is_active(call) => calls.push(call),
            _ => {}
        });
        calls
    }

    fn is_active(&self, call: &Call) -> bool {
        let pure = matches!(call.callee, Callee::Builtin(builtin) if builtin.form == Form::Pure);
        !pure
            && (self.needs(call) != Needs::default() || self.exclusive_loans(call).next().is_some())
    }

    fn exclusive_loans(&self, call: &Call) -> impl Iterator<Item = VarId> {
        let exclusive =
            |&(at, _): &(usize, _)| is_exclusive(self.program, &self.analysis.plan, call, at);
        call.args
            .iter()
            .enumerate()
            .filter(exclusive)
            .filter_map(|(_, arg)| Some(arg.place()?.variable))
    }

    /// What a call borrows for writing, apart from single variables.
    fn needs(&self, call: &Call) -> Needs {
        let plan = &self.analysis.plan;
        let mut needs = match call.callee {
            Callee::Routine(routine) => plan.needs[routine],
            Callee::Builtin(builtin) => Needs {
                state: false,
                io: builtin.form.takes_io(),
                core: builtin.core != CoreUse::None,
            },
        };
        for variable in self.exclusive_loans(call) {
            needs.state |= plan.in_state(variable);
            needs.core |= plan.in_core(variable);
        }
        needs
    }

    /// Whether an argument of the call must be computed beforehand, which needs a statement.
    fn clashes_inside(&self, value: &Expr) -> bool {
        let Expr::Call(call) = value else { return false };
        self.exclusive_loans(call).any(|lent| {
            let mut mentions = 0;
            call.walk(&mut |event| {
                if let Event::Access(Place { variable, .. }, _) = event {
                    let plan = &self.analysis.plan;
                    mentions += usize::from(
                        *variable == lent || (plan.in_core(lent) && plan.in_core(*variable)),
                    );
                }
            });
            mentions > 1
        })
    }

    /// Whether an active call can be made in the midst of `user`.
    fn fits(&self, call: &Call, temporary: VarId, user: &User) -> bool {
        let (plan, needs) = (&self.analysis.plan, self.needs(call));
        let writes =
            call.callee.routine().map(|routine| &self.analysis.effects.routines[routine].writes);
        let changes = |variable: VarId| {
            self.exclusive_loans(call).any(|lent| lent == variable)
                || (plan.in_core(variable) && needs.core)
                || (plan.in_state(variable)
                    && writes.is_some_and(|writes| writes.contains(variable)))
        };
        let mut fits = true;
        let mut check = |event| match event {
            Event::Access(place, _) if place.variable == temporary => {}
            Event::Access(place, Access::Assign) => {
                let by_method = place.index.is_some()
                    || self.program.variables[place.variable].length.is_some();
                let local = plan.home(place.variable) == Home::Local;
                fits &= !plan.in_core(place.variable)
                    && (!by_method || (local && !changes(place.variable)));
                fits &= !place.index.as_deref().is_some_and(|index| index.mentions(temporary));
                fits &= plan.home(place.variable) != Home::Parameter(super::Passing::SliceMut);
            }
            Event::Access(place, _) => fits &= !changes(place.variable),
            Event::Const(_) | Event::Call(_) => {}
        };
        match user.node().invoke().map(first_call) {
            Some(outer) => {
                outer.walk(&mut check);
                let held = self.needs(outer);
                fits && !(held.state && needs.state
                    || held.io && needs.io
                    || held.core && needs.core)
            }
            None => {
                user.node().walk(&mut check);
                fits
            }
        }
    }
}

/// How deep into an expression a value may be moved.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Anywhere,
    /// Only where nothing is borrowed: under operators, and calls that are given values alone.
    Operands,
}

/// The use of `temporary`, if it is certain to be evaluated.
fn find(expr: &mut Expr, temporary: VarId, reach: Reach) -> Option<&mut Expr> {
    match expr {
        Expr::Load(place) if place.variable == temporary => Some(expr),
        Expr::Load(_) if reach == Reach::Operands => None,
        Expr::Call(call) if reach == Reach::Operands && has_places(call) => None,
        Expr::Binary(Binary::And | Binary::Or, left, _) => find(left, temporary, reach),
        _ => expr.children_mut().find_map(|child| find(child, temporary, reach)),
    }
}

fn lends(expr: &Expr) -> bool {
    let mut found = false;
    expr.walk(&mut |event| found |= matches!(event, Event::Access(_, Access::Lend(..))));
    found
}

fn has_places(call: &Call) -> bool {
    call.args.iter().any(|arg| arg.place().is_some())
}

fn first_call(invoke: &Invoke) -> &Call {
    invoke.steps.first().unwrap_or(&invoke.call)
}

/// Whether `next` goes on with the chain that `suspended` broke off.
fn resumes(suspended: &Invoke, next: &Invoke) -> bool {
    matches!(suspended.call.callee, Callee::Builtin(builtin) if builtin.form == Form::Suspend)
        && !next.steps.is_empty()
}
