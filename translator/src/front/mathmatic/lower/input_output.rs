//! The input-output sentences.

use relict_runtime::mathmatic::Editing;
use relict_runtime::mathmatic::tape::Grouping;

use super::super::ast::{Items, Kind, Name, Reference, Then, Transfer};
use super::super::library;
use super::Lowering;
use crate::ir::{Arg, BlockId, Call, Const, Exit, Expr, Invoke, Place, VarId};

/// Where the values of an item are kept.
pub enum Values {
    Each(Vec<Place>),
    /// So many, from this element of an array on.
    Stretch(Arg, u32, Grouping),
}

impl Lowering<'_> {
    /// Every READ-ARRAY is done before the first sentence.
    pub(super) fn read_arrays(&mut self) {
        for (position, sentence) in self.problem.sentences.iter().enumerate() {
            if let Kind::Read(
                Transfer { items: items @ Items::Array(.., Grouping::Array), .. },
                _,
            ) = &sentence.kind
            {
                self.code.span = sentence.span;
                let values = self.values(items);
                self.read_values(self.servos[&position], values);
            }
        }
    }

    pub(super) fn read(&mut self, position: usize, items: &Items, end: Option<(Reference, Then)>) {
        if matches!(items, Items::Array(.., Grouping::Array)) {
            return;
        }
        let servo = self.servos[&position];
        if let Some((target, then)) = end {
            let found = self.sentinel(servo, items.count());
            self.leave_set(found, servo, then, self.block(target));
        }
        let values = self.values(items);
        self.read_values(servo, values);
    }

    pub(super) fn sentinel(&mut self, servo: i64, count: u32) -> VarId {
        self.result(&library::SENTINEL, vec![number(servo), number(count)])
    }

    /// Goes to `target` if the sentinel was `found`.
    pub(super) fn leave_set(&mut self, found: VarId, servo: i64, then: Then, target: BlockId) {
        let more = self.code.block();
        self.code.unless(found.into(), more);
        self.rewind(servo, then);
        self.code.exit_to(Exit::Goto(target), more);
    }

    pub(super) fn read_values(&mut self, servo: i64, values: Values) {
        match values {
            Values::Each(places) => {
                let begin = vec![number(servo), number(places.len() as u32)];
                let mut steps = vec![Call::builtin(&library::READ, begin)];
                let take = |place| Call::builtin(&library::TAKE, vec![Arg::Place(place)]);
                steps.extend(places.into_iter().map(take));
                self.code
                    .invoke(Invoke { steps, ..Call::builtin(&library::DONE, Vec::new()).into() });
            }
            Values::Stretch(first, count, grouping) => {
                let builtin = match grouping {
                    Grouping::Item => &library::READ_ITEM,
                    Grouping::Array => &library::READ_ARRAY,
                };
                self.call(builtin, vec![number(servo), number(count), first]);
            }
        }
    }

    pub(super) fn write(&mut self, position: usize, items: &Items, editing: Editing) {
        let values = self.values(items);
        self.write_values(self.servos[&position], editing, values);
    }

    pub(super) fn write_values(&mut self, servo: i64, editing: Editing, values: Values) {
        let mut args = vec![number(servo), library::editing(editing).into()];
        let builtin = match values {
            Values::Each(places) => {
                args.extend(places.into_iter().map(|place| Expr::Load(place).into()));
                &library::WRITE
            }
            Values::Stretch(first, count, grouping) => {
                args.extend([number(count), first]);
                match grouping {
                    Grouping::Item => &library::WRITE_ITEM,
                    Grouping::Array => &library::WRITE_ARRAY,
                }
            }
        };
        self.call(builtin, args);
    }

    pub(super) fn close_input(&mut self, servo: i64, then: Then) {
        match then {
            Then::Stay => self.call(&library::CLOSE_INPUT, vec![number(servo)]),
            Then::Rewind => self.rewind(servo, then),
        }
    }

    pub(super) fn close_sentence(&mut self, output: Reference, then: Then) {
        if let Kind::Write(_, editing) = self.problem.sentences[self.position(output)].kind {
            self.close_output(self.servo_of(output), editing, then);
        }
    }

    pub(super) fn close_output(&mut self, servo: i64, editing: Editing, then: Then) {
        self.call(&library::CLOSE_OUTPUT, vec![number(servo), library::editing(editing).into()]);
        self.rewind(servo, then);
    }

    pub(super) fn type_in(&mut self, name: &str, place: Place) {
        let value = self.result(&library::TYPE_IN, vec![Const::Str(name.into()).into()]);
        self.code.assign(place, value);
    }

    pub(super) fn servo_of(&self, sentence: Reference) -> i64 {
        self.servos[&self.position(sentence)]
    }

    pub(super) fn rewind(&mut self, servo: i64, then: Then) {
        if then == Then::Rewind {
            self.call(&library::REWIND, vec![number(servo)]);
        }
    }

    fn values(&mut self, items: &Items) -> Values {
        match items {
            Items::List(names) => {
                Values::Each(names.iter().map(|name: &Name| self.simple(name).into()).collect())
            }
            Items::Array(name, _, grouping) => {
                let array = self.array(name).map_or_else(|stand_in| stand_in, |(array, _)| array);
                let first = Arg::Place(Place::element(array, Expr::int(1)));
                Values::Stretch(first, items.count(), *grouping)
            }
        }
    }
}

pub fn number(value: impl Into<i64>) -> Arg {
    Expr::int(value.into()).into()
}
