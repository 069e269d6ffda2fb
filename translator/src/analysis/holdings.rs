//! Which labels and functions each variable can hold, without regard to the order of statements.

use std::collections::{BTreeSet, HashMap};

use super::effects::Effects;
use crate::ir::{
    AreaId, Arg, Callee, Const, Exit, Expr, FunctionId, Jumps, LabelId, Node, Program, Role,
    RoutineId, StatementKind, Unary, VarId,
};

/// Drops the cases of each switch on a function that cannot get there.
pub fn narrow_calls(program: &mut Program) {
    let mut narrowed = !program.functions.is_empty();
    while std::mem::take(&mut narrowed) {
        let holdings = Holdings::of(program, &Effects::of(program));
        for id in program.routines.indices() {
            let mut blocks = std::mem::take(&mut program.routines[id].blocks);
            for block in &mut blocks {
                let Exit::Switch { on, cases, default } = &mut block.exit else { continue };
                let (holder, before) = (source(program, on), cases.len());
                cases.retain(|case| !matches!(case.0, Const::Function(f) if !holdings.may_hold(holder, Holder::Function(f))));
                narrowed |= cases.len() < before;
                if cases.is_empty() && matches!(on, Expr::Load(_)) {
                    block.exit = Exit::Goto(*default);
                }
            }
            program.routines[id].blocks = blocks;
            program.routines[id].prune();
        }
    }
}

/// Something that a label or a function can be kept in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Holder {
    Label(LabelId),
    Function(FunctionId),
    Variable(VarId),
    Area(AreaId),
    Result(RoutineId),
    /// Whatever the library is given, it may give back.
    Library,
    Condition(&'static str),
}

/// The constants that can reach each holder.
#[derive(Default)]
pub struct Holdings {
    held: HashMap<Holder, BTreeSet<Holder>>,
    copies: HashMap<Holder, Vec<Holder>>,
}

impl Holdings {
    pub fn of(program: &Program, effects: &Effects) -> Holdings {
        let mut holdings = Holdings::default();
        for (id, variable) in program.variables.iter_enumerated() {
            for value in variable.presets.iter().flat_map(|preset| &preset.values) {
                holdings.copy(constant(value), Some(holder(program, id)));
            }
        }
        for (id, routine) in program.routines.iter_enumerated() {
            routine.nodes().for_each(|node| holdings.note(program, effects, id, node));
        }
        let functions = program.functions.indices().map(Holder::Function);
        for constant in program.labels.indices().map(Holder::Label).chain(functions) {
            let mut pending = vec![constant];
            while let Some(holder) = pending.pop() {
                if holdings.held.entry(holder).or_default().insert(constant) {
                    pending.extend(holdings.copies.get(&holder).into_iter().flatten());
                }
            }
        }
        holdings
    }

    fn note(&mut self, program: &Program, effects: &Effects, routine: RoutineId, node: Node) {
        match node {
            Node::Statement(StatementKind::Assign(place, value)) => {
                self.copy(source(program, value), Some(holder(program, place.variable)));
            }
            Node::Exit(Exit::Return(Some(value))) => {
                self.copy(source(program, value), Some(Holder::Result(routine)))
            }
            _ => {}
        }
        let Some(invoke) = node.invoke() else { return };
        let result = invoke.call.callee.routine().map_or(Holder::Library, Holder::Result);
        self.copy(
            Some(result),
            invoke.result.as_ref().map(|place| holder(program, place.variable)),
        );
        for call in invoke.calls() {
            for (position, arg) in call.args.iter().enumerate() {
                let (taker, gives_back) = match call.callee {
                    Callee::Routine(callee) => {
                        let param = program.routines[callee].params[position];
                        (Holder::Variable(param), effects.written.contains(param))
                    }
                    Callee::Builtin(builtin) => match builtin.jumps {
                        Jumps::Keeps(condition) => (Holder::Condition(condition), false),
                        _ => (Holder::Library, builtin.pass(position).changes()),
                    },
                };
                self.copy(given(program, arg), Some(taker));
                if gives_back && arg.place().is_some() {
                    self.copy(Some(taker), given(program, arg));
                }
            }
        }
    }

    fn copy(&mut self, from: Option<Holder>, to: Option<Holder>) {
        if let (Some(from), Some(to)) = (from, to) {
            self.copies.entry(from).or_default().push(to);
        }
    }

    pub fn labels(&self, holder: Holder) -> impl Iterator<Item = LabelId> {
        self.held.get(&holder).into_iter().flatten().filter_map(|held| match held {
            Holder::Label(label) => Some(*label),
            _ => None,
        })
    }

    fn may_hold(&self, holder: Option<Holder>, constant: Holder) -> bool {
        holder
            .and_then(|holder| self.held.get(&holder))
            .is_some_and(|held| held.contains(&constant))
    }
}

fn holder(program: &Program, variable: VarId) -> Holder {
    match program.variables[variable].role {
        Role::Static { area, .. } => Holder::Area(area),
        _ => Holder::Variable(variable),
    }
}

fn constant(value: &Const) -> Option<Holder> {
    match value {
        Const::Label(label) => Some(Holder::Label(*label)),
        Const::Function(function) => Some(Holder::Function(*function)),
        Const::Recast(_, inner) => constant(inner),
        _ => None,
    }
}

/// Where a value is copied from. Arithmetic makes no label or function: its result leads to a fault.
pub fn source(program: &Program, value: &Expr) -> Option<Holder> {
    match value {
        Expr::Const(value) => constant(value),
        Expr::Load(place) => Some(holder(program, place.variable)),
        Expr::Unary(Unary::Reinterpret(_), inner) => source(program, inner),
        Expr::Call(_) => Some(Holder::Library),
        Expr::Unary(..) | Expr::Binary(..) => None,
    }
}

/// Where an argument is copied from.
pub fn given(program: &Program, arg: &Arg) -> Option<Holder> {
    match arg {
        Arg::Value(value) => source(program, value),
        Arg::Place(place) => Some(holder(program, place.variable)),
        Arg::Missing => None,
    }
}
