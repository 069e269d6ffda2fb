//! Where control goes. Every method here ends the block that is being written.
//!
//! Within a routine a transfer is an edge. Anywhere else it sets the machine's location, and calls
//! or returns. Whoever gets control back tests that location against those that it expects.

use std::collections::BTreeSet;

use super::{Lowering, Scope, builtin_call};
use crate::front::sap::builtins::{ENDJOB, GO_TO, INTERPRET, IS_AT, LOCATION, OBEY, RESUME_AT};
use crate::front::sap::flow::{Node, Reason, Target, is_indexable};
use crate::front::sap::memory::order_of;
use crate::front::sap::names::Field;
use crate::ir::{Call, Exit, Expr};

impl Lowering<'_> {
    /// Goes to a known location.
    pub(super) fn go(&mut self, scope: &Scope, place: u16) {
        let dumped = self.job.controls.dumps.iter().any(|dump| dump.location == Some(place));
        if matches!(self.flow.node(place), Node::EndJob) && !dumped {
            self.stop(&ENDJOB, Vec::new());
        } else if let Some(&block) = scope.blocks.get(&place) {
            self.code.exit(Exit::Goto(block));
        } else if scope.routine.callees.contains(&place) {
            self.enter_routine(scope, place, &[]);
        } else {
            let location = self.location(place);
            self.call(&GO_TO, [location]);
            self.code.exit(Exit::Return(None));
        }
    }

    /// Makes the transfer of the word at `here`.
    pub(super) fn transfer(&mut self, scope: &Scope, here: u16, target: Option<&Target>) {
        let Some(target) = target else { return };
        let is_call = !self.flow.callees(here).is_empty();
        let points = if is_call { self.flow.return_points(here) } else { Vec::new() };
        let arrive =
            |this: &mut Self, place| match is_call && scope.routine.callees.contains(&place) {
                true => this.enter_routine(scope, place, &points),
                false => this.go(scope, place),
            };
        if let Target::Fixed(place) = *target {
            return arrive(self, place);
        }
        let address = match order_of(self.flow.memory.word(here)).is_some_and(is_indexable) {
            true => self.indexed_address(here),
            false => self.field(here, Field::Address),
        };
        self.call(&GO_TO, [address]);
        let mut places = BTreeSet::from_iter(target.places().iter().copied());
        match target {
            Target::Return(_) => places.extend(self.recursive_returns(scope)),
            Target::Computed(_) => {
                places.extend(points.iter().copied().chain(self.loops_round(scope, here)));
                self.interpret(scope, &places);
            }
            _ => {}
        }
        self.dispatch(&places, arrive);
        self.code.exit(Exit::Return(None));
    }

    /// Has the interpreter obey the word at `here`.
    pub(super) fn obey(&mut self, scope: &Scope, here: u16, reason: Reason, places: Vec<u16>) {
        let mut places = BTreeSet::from_iter(places);
        if reason == Reason::Trapping || places.is_empty() {
            places.extend(self.loops_round(scope, here));
        }
        let args: Vec<Expr> =
            [self.location(here)].into_iter().chain(self.stops(scope, &places)).collect();
        self.call(&OBEY, args);
        self.dispatch(&places, |this, place| this.go(scope, place));
        self.code.exit(Exit::Return(None));
    }

    /// Writes `then`, which must end its block, for when `condition` holds.
    pub fn when(&mut self, condition: Expr, then: impl FnOnce(&mut Self)) {
        let otherwise = self.code.block();
        self.code.unless(condition, otherwise);
        then(self);
        self.code.enter(otherwise);
    }

    /// Writes `arrive` for each of `places` that the machine's location can be, and goes on with
    /// what is to be done if it is none of them.
    pub fn dispatch(&mut self, places: &BTreeSet<u16>, arrive: impl Fn(&mut Self, u16)) {
        if places.len() <= 1 {
            for &place in places {
                let location = self.location(place);
                let is_there = self.ask(builtin_call(&IS_AT, [location]));
                self.when(is_there, |this| arrive(this, place));
            }
            return;
        }
        let on = self.ask(builtin_call(&LOCATION, []));
        let blocks: Vec<_> = places.iter().map(|&place| (place, self.code.block())).collect();
        let cases =
            blocks.iter().map(|&(place, block)| (self.plain_location(place), block)).collect();
        let default = self.code.block();
        self.code.exit(Exit::Switch { on, cases, default });
        for (place, block) in blocks {
            self.code.enter(block);
            arrive(self, place);
        }
        self.code.enter(default);
    }

    /// Calls a routine, which should come back to one of `points` or to another of our words.
    fn enter_routine(&mut self, scope: &Scope, entry: u16, points: &[u16]) {
        self.code.call(Call::routine(self.ids[&entry], Vec::new(), None));
        let callee = &self.routines[&entry];
        let caught = callee.escapes.intersection(&scope.routine.body);
        let mut places: BTreeSet<u16> = caught.chain(points).copied().collect();
        if points.is_empty() {
            places.extend(self.recursive_returns(scope));
        }
        // The outermost routine has nobody to pass control to, so it waits for it.
        let waits = scope.routine.is_outermost && !points.is_empty();
        let stops = &places | &callee.escapes;
        if let (true, &[only]) = (waits && stops.len() == 1, points) {
            let location = self.location(only);
            self.call(&RESUME_AT, [location]);
            return self.go(scope, only);
        }
        if waits || callee.strays {
            self.interpret(scope, &stops);
        }
        self.dispatch(&places, |this, place| this.go(scope, place));
        self.code.exit(Exit::Return(None));
    }

    fn interpret(&mut self, scope: &Scope, places: &BTreeSet<u16>) {
        let stops = self.stops(scope, places);
        self.call(&INTERPRET, stops);
    }

    /// Where the interpreter hands back: at `places`, and where this routine's callers wait.
    fn stops(&mut self, scope: &Scope, places: &BTreeSet<u16>) -> Vec<Expr> {
        let stops = &(places | &scope.routine.return_points) | &scope.routine.outermost_points;
        stops.into_iter().map(|stop| self.plain_location(stop).into()).collect()
    }

    fn loops_round(&self, scope: &Scope, here: u16) -> Vec<u16> {
        self.flow.enclosing_loops(here).filter(|head| scope.blocks.contains_key(head)).collect()
    }

    /// A routine that calls itself jumps to its entry, and so has some of its own return points.
    fn recursive_returns(&self, scope: &Scope) -> Vec<u16> {
        let calls = scope.blocks.keys().filter(|&&call| {
            self.flow.memory.word(call).address() == scope.entry
                && !self.flow.callees(call).is_empty()
        });
        calls
            .flat_map(|&call| self.flow.return_points(call))
            .filter(|point| scope.blocks.contains_key(point))
            .collect()
    }
}
