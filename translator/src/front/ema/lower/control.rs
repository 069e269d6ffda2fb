//! Jumps, calls and returns.

use std::collections::BTreeMap;

use super::super::ast::{ChapterName, Condition, Destination, Link, Mode, Name};
use super::super::library as lib;
use super::body::Body;
use super::paths::Point;
use super::plan::Arrival;
use crate::ir::{Arg, BlockId, Builtin, Call, Const, Exit, Expr, Role, Type};

/// The library's routines that record a return point and take it back.
pub fn recorders(link: Link) -> (&'static Builtin, &'static Builtin) {
    match link {
        Link::Jumpdown => (lib::JUMPDOWN_FROM, lib::RETURN_POINT),
        Link::Down => (lib::DOWN_FROM, lib::UP_POINT),
        Link::Step => (lib::AUX_SEQ_FROM, lib::AUX_SEQ_POINT),
    }
}

impl Body<'_, '_> {
    pub fn jump(&mut self, destination: Destination, condition: Option<&Condition>) {
        let Some(Condition(left, relation, right)) = condition else {
            self.leave("ACROSS", destination);
            return self.reaching(destination, Body::go_to);
        };
        let mode = left.mode.max(right.mode).min(Mode::Single);
        let condition = Expr::compare(*relation, self.value(left, mode), self.value(right, mode));
        if let Ok(target) = self.all.paths.named(self.point.copy, destination) {
            let target = self.block(target.at);
            return self.code.when(condition, target);
        }
        let onward = self.code.block();
        self.code.unless(condition, onward);
        self.reaching(destination, Body::go_to);
        self.code.enter(onward);
    }

    pub fn subroutine(&mut self, link: Link, destination: Destination) {
        self.leave(if link == Link::Down { "DOWN" } else { "JUMPDOWN" }, destination);
        if link == Link::Step {
            return self.int_step(destination);
        }
        if self.all.plan.recorded.contains(&self.point) {
            self.record(link, destination);
        } else if self.all.plan.counted.contains(&link) {
            let (down, up) = if link == Link::Down {
                (lib::DOWN, lib::UP)
            } else {
                (lib::JUMPDOWN, lib::UP_LEVEL)
            };
            self.call(down, []);
            self.call_routine(link, destination);
            self.call(up, []);
        } else {
            self.call_routine(link, destination);
        }
    }

    /// Obeys the auxiliary sequence before each stage of the step (3.1).
    fn int_step(&mut self, destination: Destination) {
        let [n, x, h] = ['N', 'X', 'H'].map(|letter| self.all.name(Name::plain(letter)));
        self.call(lib::INT_STEP, [n, x, h].map(Arg::from));
        let stage = self.code.block();
        match destination {
            // The sequence is free to change the index that named it.
            Destination::Index(index) => {
                let (index, kept) = (
                    self.all.name(index),
                    self.all.program.plain(&self.code.routine.name, "sequence", Type::Int, None),
                );
                self.code.assign(kept, index);
                self.code.enter(stage);
                self.held_in = Some(kept);
            }
            _ => self.code.enter(stage),
        }
        if self.all.plan.recorded.contains(&self.point) {
            self.record(Link::Step, destination);
        } else {
            self.call_routine(Link::Step, destination);
        }
        let sets =
            ['F', 'G', 'H', 'Y'].map(|letter| Arg::Place(self.all.set(self.point, letter).into()));
        let reached = self.result(lib::RUNGE_KUTTA, sets);
        self.code.assign(x, reached);
        let again = self.result(lib::IS_STEPPING, []);
        self.code.when(again, stage);
    }

    fn call_routine(&mut self, link: Link, destination: Destination) {
        self.reaching(destination, |body, target| {
            body.code.call(Call::routine(body.all.called[&(link, target)], Vec::new(), None));
        });
    }

    /// Records the return point and jumps. What is written next is obeyed on the return.
    fn record(&mut self, link: Link, destination: Destination) {
        let point = self.all.label(Arrival::After(self.point));
        self.call(recorders(link).0, [point.into()]);
        self.reaching(destination, Body::go_to);
        let resumption = self.arrival(Arrival::After(self.point));
        self.code.enter(resumption);
    }

    pub fn return_from(&mut self, link: Link) {
        if link == Link::Down || !self.all.paths.contents(self.point.copy).segment.name.is_chapter()
        {
            self.test_overflow();
        }
        match link {
            Link::Jumpdown => self.trace("RETURN".into()),
            Link::Down => {
                self.trace("UP".into());
                self.all.reset_pi(&mut self.code);
            }
            Link::Step => {}
        }
        if self.is_called {
            return self.code.exit(Exit::Return(None));
        }
        let (block, point) = *self.returns.entry(link).or_insert_with(|| {
            (
                self.code.block(),
                self.all.program.variable(
                    &self.code.routine.name,
                    "point",
                    Type::Label,
                    Role::Temporary,
                ),
            )
        });
        self.code.call_into(point, Call::builtin(recorders(link).1, Vec::new()));
        self.code.exit(Exit::Goto(block));
    }

    /// Sends each return point to its place in this routine, or else to the loop.
    pub fn finish_returns(&mut self) {
        let (paths, plan, copy) = (self.all.paths, self.all.plan, self.point.copy);
        for (link, (block, point)) in std::mem::take(&mut self.returns) {
            let calls = plan.recorded.iter().filter(|&&call| paths.kind(call).is_call(link));
            let (own, others): (Vec<Point>, Vec<Point>) = calls.partition(|call| call.copy == copy);
            let cases = own
                .into_iter()
                .map(|call| {
                    (self.all.label(Arrival::After(call)), self.arrival(Arrival::After(call)))
                })
                .collect();
            let default = self.code.block();
            self.code.enter(block);
            self.code.exit_to(switch(point.into(), cases, default), default);
            if plan.has_loop && !(others.is_empty() && plan.roots.is_empty()) {
                self.code.exit(Exit::Return(Some(point.into())));
            } else {
                self.fault(abandoned());
            }
        }
    }

    /// What happens as control passes to another chapter or routine.
    fn leave(&mut self, word: &str, destination: Destination) {
        let name = match destination {
            Destination::Label(_) | Destination::Index(_) => return,
            Destination::Routine(number, None) => format!("R{number}"),
            Destination::Routine(number, Some(label)) => format!("R{number}/{}", label.number),
            Destination::Chapter(ChapterName { number, programme }, label) => {
                self.all.reset_pi(&mut self.code);
                let programme = programme.map(|programme| format!("-{programme}"));
                format!("{}/{number}{}", label.number, programme.unwrap_or_default())
            }
        };
        self.test_overflow();
        self.trace(format!("{word} {name}"));
    }

    fn go_to(&mut self, target: Point) {
        let exit = match target.copy == self.point.copy {
            true => Exit::Goto(self.block(target.at)),
            false => Exit::Return(Some(self.all.label(Arrival::At(target)).into())),
        };
        self.code.exit(exit);
    }

    /// Does `action` for the instruction to which `destination` leads.
    fn reaching(&mut self, destination: Destination, mut action: impl FnMut(&mut Self, Point)) {
        match (destination, self.all.paths.named(self.point.copy, destination)) {
            (_, Ok(target)) => action(self, target),
            (Destination::Index(index), Err(fault)) => {
                self.switch(
                    index,
                    self.all.paths.switched_to(self.point.copy, index),
                    action,
                    fault,
                );
            }
            (_, Err(fault)) => self.fault(fault),
        }
    }

    /// Does `action` for the one of `labels` that `index` holds.
    pub fn switch(
        &mut self,
        index: Name,
        labels: BTreeMap<i64, Point>,
        mut action: impl FnMut(&mut Self, Point),
        otherwise: (u32, String),
    ) {
        let cases: Vec<_> =
            labels.keys().map(|&value| (Const::Int(value), self.code.block())).collect();
        let (default, onward) = (self.code.block(), self.code.block());
        let on = self.held_in.take().unwrap_or_else(|| self.all.name(index)).into();
        self.code.exit_to(switch(on, cases.clone(), default), default);
        self.fault(otherwise);
        for ((_, block), target) in cases.into_iter().zip(labels.into_values()) {
            self.code.enter(block);
            action(self, target);
            self.code.exit(Exit::Goto(onward));
        }
        self.code.enter(onward);
    }
}

fn switch(on: Expr, cases: Vec<(Const, BlockId)>, default: BlockId) -> Exit {
    if cases.is_empty() { Exit::Goto(default) } else { Exit::Switch { on, cases, default } }
}

pub fn abandoned() -> (u32, String) {
    (12, "the program returns to a JUMPDOWN or DOWN that a fault has ended".into())
}
