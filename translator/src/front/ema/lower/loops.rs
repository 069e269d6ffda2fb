//! Simple and general loops (1.3.3 and 1.3.4).

use super::super::ast::{Kind, Loop, Mode, SimpleLoop, Variable};
use super::super::library as lib;
use super::body::Body;
use super::paths::Point;
use super::real;
use crate::ir::{Arg, Binary, Exit, Expr, Lead, Relation, Type, Unary, VarId};

impl Body<'_, '_> {
    pub fn simple_loop(&mut self, simple: &SimpleLoop) {
        let first = self.value(&simple.first, Mode::Integer);
        self.assign(&Variable::Simple(simple.index), first);
    }

    /// The limits are worked out once. An index's are rounded, and then counted as variables are.
    pub fn general_loop(&mut self, general: &Loop) {
        let [value, step, end, cycles] = self.loop_variables(self.point);
        for (variable, limit) in [value, step, end].into_iter().zip(&general.limits) {
            let limit = match general.controlled.mode() {
                Mode::Integer => self.rounded(limit),
                _ => self.value(limit, Mode::Single),
            };
            let limit = self.floated(limit);
            self.code.assign(variable, limit);
        }
        self.code
            .assign(cycles, Expr::builtin(lib::CYCLES, [value, step, end].map(Arg::from).into()));
        self.next_cycle(self.point, general);
    }

    pub fn repeat(&mut self) {
        let start = Point {
            at: self.all.paths.contents(self.point.copy).partners[&self.point.at],
            ..self.point
        };
        match self.all.paths.kind(start) {
            Kind::SimpleLoop(simple) => self.repeat_simple(start, simple),
            Kind::Loop(general) => {
                let [value, step, _, cycles] = self.loop_variables(start);
                self.code.assign(
                    value,
                    Expr::binary(Binary::Add(Lead::Left), value.into(), step.into()),
                );
                self.code.assign(
                    cycles,
                    Expr::binary(Binary::Subtract(Lead::Left), cycles.into(), real(1)),
                );
                self.next_cycle(start, general);
            }
            _ => {}
        }
    }

    /// The loop ends on equality, and the step and the last value are taken afresh each time.
    fn repeat_simple(&mut self, start: Point, simple: &SimpleLoop) {
        let index = Expr::from(self.all.name(simple.index));
        let [step, last] = [&simple.step, &simple.last].map(|part| self.value(part, Mode::Integer));
        let (cycle, done) = (self.block(start.at + 1), self.block(self.point.at + 1));
        self.code.when(Expr::compare(Relation::Equal, index.clone(), last), done);
        let here = std::mem::replace(&mut self.point, start);
        self.assign(&Variable::Simple(simple.index), Expr::binary(simple.advance, index, step));
        self.point = here;
        self.code.exit(Exit::Goto(cycle));
    }

    /// Goes to the test that begins each cycle of the `LOOP` at `start`, and writes it if need be.
    fn next_cycle(&mut self, start: Point, general: &Loop) {
        if let Some(&head) = self.heads.get(&start.at) {
            return self.code.exit(Exit::Goto(head));
        }
        let [value, _, end, cycles] = self.loop_variables(start);
        let (head, finish) = (self.code.block(), self.code.block());
        self.heads.insert(start.at, head);
        let here = std::mem::replace(&mut self.point, start);
        let controlled = |kept: VarId| match general.controlled.mode() {
            Mode::Integer => Expr::unary(Unary::Fix, kept.into()),
            _ => kept.into(),
        };
        self.code.enter(head);
        self.code.unless(Expr::compare(Relation::Greater, cycles.into(), real(0)), finish);
        self.assign(&general.controlled, controlled(value));
        let cycle = self.block(start.at + 1);
        self.code.exit_to(Exit::Goto(cycle), finish);
        let place = self.place(&general.controlled);
        self.code.assign(place, controlled(end));
        let done = self.block(self.all.paths.contents(start.copy).partners[&start.at] + 1);
        self.code.exit(Exit::Goto(done));
        self.point = here;
    }

    /// The value, the step, the end, and the number of cycles that are left.
    fn loop_variables(&mut self, start: Point) -> [VarId; 4] {
        let scope = format!("LINE {}", self.all.paths.statement(start).span.line);
        let (program, loops) = (&mut self.all.program, &mut self.all.store.loops);
        *loops.entry(start).or_insert_with(|| {
            ["value", "step", "end", "cycles"]
                .map(|name| program.plain(&scope, name, Type::Real, None))
        })
    }
}
