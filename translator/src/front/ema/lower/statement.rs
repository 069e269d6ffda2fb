//! The statements that do not change the order of control.

use relict_runtime::machine::icl1900::Int;

use super::super::ast::{
    self, Destination, ExprKind, INDEX_STORES, Kind, Mode, Name, Operand, PI, Variable,
};
use super::super::library as lib;
use super::body::Body;
use super::paths::{Point, label_base};
use crate::ir::{
    Arg, Binary, Builder, Builtin, Call, Const, Exit, Expr, Form, Lead, Place, RoutineId, Type,
    Unary, VarId,
};

fn plus(base: Expr, offset: i64) -> Expr {
    match base {
        _ if offset == 0 => base,
        Expr::Const(Const::Int(value)) if Int::checked(value + offset).is_some() => {
            Expr::int(value + offset)
        }
        _ => Expr::binary(Binary::Add(Lead::Left), base, Expr::int(offset)),
    }
}

impl Body<'_, '_> {
    pub fn statement(&mut self, kind: &Kind) {
        let copy = &self.all.paths.copies.list[self.point.copy];
        match kind {
            Kind::Ignored | Kind::Set { .. } | Kind::Variables(_) => {}
            Kind::Assign(target, value) => self.arithmetic(target, value),
            Kind::AssignPair(pair, mode, value) => {
                let value = self.value(value, *mode);
                let value = self.kept("pair", value);
                self.assign_pair(pair, *mode, value);
            }
            Kind::SetLabel(index, label) => {
                self.code.assign(
                    self.all.name(*index),
                    Expr::int(label_base(copy.segment) + i64::from(label.number)),
                );
            }
            Kind::ComputeLabel(index, number) => {
                let base = Expr::int(copy.chapter.map_or(0, label_base));
                let label = Expr::builtin(
                    lib::LABEL,
                    vec![base.into(), self.value(number, Mode::Integer).into()],
                );
                self.code.assign(self.all.name(*index), label);
            }
            Kind::FromTable { target, table, position } => self.look_up(target, *table, position),
            Kind::Random { target, x, kind } => self.random(target, x, kind),
            Kind::Library(builtin, operands, result) => {
                self.library(builtin, operands, result.as_ref())
            }
            Kind::Read(target) => {
                let number = self.result(
                    if target.mode() == Mode::Integer { lib::READ_INDEX } else { lib::READ },
                    [],
                );
                self.assign(target, number);
                if !matches!(target, Variable::Simple(Name::T_PRIME)) {
                    self.set_terminator();
                }
            }
            Kind::ReadDouble(pair) => {
                let number = self.result(lib::READ_DOUBLE, []);
                self.assign_pair(pair, Mode::Double, number);
                self.set_terminator();
            }
            Kind::Jump(destination, condition) => self.jump(*destination, condition.as_ref()),
            Kind::Call(link, destination) => self.subroutine(*link, *destination),
            Kind::Return(link) => self.return_from(*link),
            Kind::SimpleLoop(simple) => self.simple_loop(simple),
            Kind::Loop(general) => self.general_loop(general),
            Kind::Repeat => self.repeat(),
            Kind::Preserve => self.preserve(),
            Kind::Restore => self.restore(),
            Kind::PreserveIndices(first, store) => {
                for (index, place) in self.index_store(*first, store) {
                    self.code.assign(place, Expr::unary(Unary::Float, index.into()));
                }
            }
            Kind::RestoreIndices(first, store) => {
                for (index, place) in self.index_store(*first, store) {
                    self.code.assign(index, Expr::unary(Unary::Fix, Expr::Load(place)));
                }
            }
            Kind::FromRandom => {
                for (part, index) in (0..).zip(Name::RANDOM.four()) {
                    let part = self.result(lib::RANDOM_PART, [Expr::int(part).into()]);
                    self.code.assign(self.all.name(index), part);
                }
            }
            Kind::ToRandom => {
                let parts: Vec<Arg> =
                    Name::RANDOM.four().map(|index| self.all.name(index).into()).collect();
                self.call(lib::RESTART_RANDOM, parts);
            }
            Kind::Halt => self.halt(),
            Kind::End => {
                self.test_overflow();
                self.code.exit(Exit::Halt);
            }
            Kind::Table(_) => self.fault((12, "control runs into a table".into())),
            Kind::Close => {
                let name = self.all.paths.symbols.name(copy.segment);
                self.fault((12, format!("control runs past the last instruction of {name}")));
            }
        }
    }

    /// Gives a value of either mode to `target`, and prints it if the statement is queried.
    pub fn assign(&mut self, target: &Variable, value: Expr) {
        let value = match (target.mode(), self.all.program.type_of(&value)) {
            (Mode::Integer, Type::Real) => Expr::unary(Unary::Fix, value),
            (Mode::Integer, _) => value,
            _ => self.floated(value),
        };
        let place = self.place(target);
        // `X = X ?` is a way to print X, and rustc would warn of the assignment.
        if place.index.is_some() || value != Expr::Load(place.clone()) {
            self.code.assign(place.clone(), value);
        }
        self.query(Expr::Load(place));
    }

    fn query(&mut self, value: Expr) {
        if self.all.paths.statement(self.point).queried {
            self.call(lib::QUERY, [value.into()]);
        }
    }

    fn arithmetic(&mut self, target: &Variable, expr: &ast::Expr) {
        let mut value = self.value(expr, expr.mode.min(Mode::Single));
        let special = matches!(target, Variable::Simple(name) if !name.is_index());
        let operates = expr.mode == Mode::Single && matches!(expr.kind, ExprKind::Binary(..));
        if special
            && operates
            && self.overflows_late()
            && !self.all.paths.statement(self.point).uses.calls_function
        {
            let line = Expr::int(self.code.span.line.into());
            value = self.result(lib::UNCHECKED, [value.into(), line.into()]);
        }
        self.assign(target, value);
    }

    /// `value` is a temporary, so that the first assignment cannot change the second.
    fn assign_pair(&mut self, pair: &[Variable; 2], mode: Mode, value: Expr) {
        let part = |builtin| Expr::builtin(builtin, vec![value.clone().into()]);
        if mode == Mode::Complex {
            self.assign(&pair[0], part(lib::REAL_PART));
            return self.assign(&pair[1], part(lib::IMAGINARY_PART));
        }
        for (target, builtin) in pair.iter().zip([lib::SINGLE, lib::CORRECTION]) {
            let place = self.place(target);
            self.code.assign(place, part(builtin));
        }
        self.query(value);
    }

    fn library(
        &mut self,
        builtin: &'static Builtin,
        operands: &[Operand],
        result: Option<&Variable>,
    ) {
        let arguments = self.arguments(operands);
        match result {
            Some(target) if builtin.form == Form::Pure => {
                self.assign(target, Expr::builtin(builtin, arguments))
            }
            Some(target) => {
                let value = self.result(builtin, arguments);
                self.assign(target, value);
            }
            None => self.call(builtin, arguments),
        }
        if builtin == lib::READ_MATRIX {
            self.set_terminator();
        } else if builtin == lib::FAULT {
            self.code.exit(Exit::Halt);
        }
    }

    /// Reading a number changes T′ (5.2).
    fn set_terminator(&mut self) {
        if self.all.store.mentioned.contains(&Name::T_PRIME) {
            let terminator = self.result(lib::TERMINATOR, []);
            self.code.assign(self.all.name(Name::T_PRIME), terminator);
        }
    }

    fn look_up(&mut self, target: &Variable, table: Destination, position: &ast::Expr) {
        let (paths, copy) = (self.all.paths, self.point.copy);
        let table_at = |line: Point| {
            paths.contents(line.copy).table(line.at).filter(|table| table.mode == target.mode())
        };
        let take = |body: &mut Self, line: Point| {
            let Some(table) = table_at(line) else { return };
            let variable = body.all.table(paths.copies.list[line.copy].segment, &table);
            let position = plus(body.value(position, Mode::Integer), table.offset as i64);
            body.assign(target, Expr::Load(Place::element(variable, position)));
        };
        if let Destination::Index(index) = table {
            let mut lines = paths.held_by(copy, index);
            lines.retain(|_, line| table_at(*line).is_some());
            self.switch(
                index,
                lines,
                take,
                (12, format!("{index} is not set to the label of a table of this kind")),
            );
        } else if let Ok(line) = paths.named(copy, table) {
            take(self, line);
        }
    }

    fn random(&mut self, target: &Variable, x: &ast::Expr, kind: &ast::Expr) {
        let arguments =
            vec![self.value(x, Mode::Single).into(), self.value(kind, Mode::Integer).into()];
        let mut number = Expr::builtin(lib::RANDOM, arguments.clone());
        if let (Some(variable), Mode::Single, None | Some(2)) =
            (x.as_variable(), x.mode, kind.as_integer())
        {
            number = self.kept("number", number);
            let place = self.place(variable);
            self.code.assign(place, Expr::builtin(lib::RANDOM_SUCCESSOR, arguments));
        }
        self.assign(target, number);
    }

    /// Four indices, and the places of a store for them. A store is four main variables (2.2.2).
    fn index_store(&mut self, first: Name, store: &ast::Expr) -> Vec<(VarId, Place)> {
        let base = match store.as_integer().filter(|store| Int::checked(4 * store).is_some()) {
            Some(store) => Expr::int(4 * store),
            None => {
                let store = self.value(store, Mode::Integer);
                self.kept("store", Expr::binary(Binary::Multiply, Expr::int(4), store))
            }
        };
        let stores = self.all.set(self.point, INDEX_STORES);
        let places = (0..).map(|offset| Place::element(stores, plus(base.clone(), offset)));
        first.four().map(|index| self.all.name(index)).zip(places).collect()
    }

    /// What a dump holds besides the main variables: neither π nor the primed indices (2.2.4).
    fn dumped(&mut self) -> Vec<VarId> {
        let mut names = self.all.store.mentioned.clone();
        names.retain(|&name| name != Name::plain(PI) && !(name.is_index() && name.primed));
        names.into_iter().map(|name| self.all.name(name)).collect()
    }

    fn preserve(&mut self) {
        let main = [
            Arg::Place(self.all.main_variables().into()),
            Expr::int(self.all.paths.symbols.main.into()).into(),
        ];
        let others = self.dumped().into_iter().map(|variable| self.floated(variable.into()).into());
        let arguments: Vec<Arg> = main.into_iter().chain(others).collect();
        self.call(lib::PRESERVE, arguments);
        self.all.reset_pi(&mut self.code);
    }

    fn restore(&mut self) {
        let main = Arg::Place(self.all.main_variables().into());
        self.call(lib::RESTORE, [main]);
        let restorer = self.all.store.restorer.unwrap_or_else(|| self.restorer());
        self.code.call(Call::routine(restorer, Vec::new(), None));
        self.all.reset_pi(&mut self.code);
    }

    fn restorer(&mut self) -> RoutineId {
        let mut code = Builder::new("RESTORE VARIABLES", self.code.span);
        for (position, variable) in (0..).zip(self.dumped()) {
            let value = self.all.result(&mut code, lib::RESTORED, vec![Expr::int(position).into()]);
            let is_index = self.all.program.variables[variable].ty == Type::Int;
            code.assign(variable, if is_index { Expr::unary(Unary::Fix, value) } else { value });
        }
        *self.all.store.restorer.insert(self.all.program.routines.push(code.routine))
    }

    /// The console is told the last label that is written before the instruction (1.3.5).
    fn halt(&mut self) {
        let (statements, later) =
            self.all.paths.contents(self.point.copy).segment.statements.split_at(self.point.at + 1);
        let label = statements.iter().flat_map(|statement| &statement.labels).next_back();
        self.call(lib::HALT, [Expr::int(label.map_or(0, |label| label.number.into())).into()]);
        // No operator would restart a program that has nothing left to obey.
        let next = later.iter().find(|statement| !statement.kind.is_directive());
        if next.is_some_and(|next| matches!(next.kind, Kind::Close | Kind::Table(_))) {
            self.code.exit(Exit::Halt);
        }
    }
}
