//! What one word does.

use relict_runtime::sap::System;
use relict_runtime::sap::orders::{ADDRESS, Action, DECREMENT, Instruction, Order};

use super::{Lowering, Scope, builtin_call};
use crate::front::sap::builtins::{
    self, ENDJOB, GUARDED, HALT, OUTPUT, SNAPSHOT, WRITING, XINPUT, XPRINT,
};
use crate::front::sap::flow::{Node, Target, is_indexable, ways_on};
use crate::front::sap::memory::{after, order_of};
use crate::front::sap::names::Field;
use crate::ir::{Builtin, Call, Const, Exit, Expr, Invoke};

impl Lowering<'_> {
    /// Writes the word at `here`, with the exit of its block.
    pub(super) fn word(&mut self, scope: &Scope, here: u16) {
        let node = self.flow.node(here);
        let dumped = self.job.controls.dumps.iter().any(|dump| dump.location == Some(here));
        if dumped && !matches!(node, Node::Interpreted(..)) {
            let location = self.location(here);
            self.call(&SNAPSHOT, [location]);
        }
        match node {
            Node::Order(order, target) => self.order(scope, here, order, target),
            Node::SystemCall(routine) => self.system_call(scope, here, routine),
            Node::EndJob => self.stop(&ENDJOB, Vec::new()),
            Node::Interpreted(reason, places) => self.obey(scope, here, reason, places),
        }
    }

    fn order(&mut self, scope: &Scope, here: u16, order: &Order, target: Option<Target>) {
        let word = self.flow.memory.word(here);
        let args = self.arguments(here, order);
        let call = builtin_call(builtins::method(order), args.clone());
        let next = after(here, 1);
        match order.action {
            Action::Pass | Action::Transfer | Action::TrapTransfer | Action::Trap => {}
            Action::Count(_) | Action::Increment if word.tag() == 0 => {}
            Action::Halt => return self.halt(here),
            Action::Store(..) | Action::StoreIndex if self.may_alter_code(here, order) => {
                let invoke = self.guarded(here, builtins::guarded_method(order), args);
                self.code.invoke(invoke);
            }
            Action::Skip(_) | Action::SkipUnit(..) => {
                let skips = self.ask(call);
                self.when(skips, |this| this.go(scope, after(here, 2)));
            }
            Action::Divide(_) => {
                let fails = self.ask(call);
                self.when(fails, |this| this.halt(here));
            }
            Action::Compare(_) => {
                let answer = self.ask(call);
                return self.three_ways(
                    scope,
                    here,
                    answer,
                    ["Ordering::Greater", "Ordering::Equal"],
                );
            }
            Action::Copy(_) if self.flow.is_writing(here) => {
                let steps = vec![builtin_call(&WRITING, [self.location(here)])];
                self.code.invoke(Invoke { steps, ..Call { ty: None, ..call }.into() });
            }
            Action::Copy(_) => {
                let invoke = self.guarded(here, builtins::guarded_method(order), args);
                let answer = self.ask(invoke);
                return self.three_ways(scope, here, answer, ["Copied::Word", "Copied::EndOfFile"]);
            }
            Action::Branch(_) | Action::Count(_) => match &target {
                Some(Target::Fixed(place)) if *place == next => self.code.call(call),
                _ => {
                    let transfers = self.ask(call);
                    self.when(transfers, |this| this.transfer(scope, here, target.as_ref()));
                }
            },
            _ => self.code.call(call),
        }
        match ways_on(word, order) {
            0 => self.transfer(scope, here, target.as_ref()),
            _ => self.go(scope, next),
        }
    }

    fn arguments(&mut self, here: u16, order: &Order) -> Vec<Expr> {
        let address = self.flow.memory.word(here).address();
        match order.action {
            Action::Select(_) if order.name != "lda" => vec![self.unit(here)],
            Action::Select(_)
            | Action::Operate(_)
            | Action::Store(..)
            | Action::Compare(_)
            | Action::Divide(_)
            | Action::Copy(_) => {
                vec![self.indexed_address(here)]
            }
            Action::LoadIndex(_) | Action::StoreIndex => {
                vec![self.field(here, Field::Address), self.tag(here)]
            }
            Action::Place(_) => vec![self.tag(here)],
            Action::SetUnit(..) | Action::SkipUnit(..) => {
                vec![Expr::int((address - Instruction(order.bits).address()).into())]
            }
            Action::Count(_) | Action::Increment => {
                vec![self.tag(here), self.field(here, Field::Decrement)]
            }
            Action::Call => vec![self.location(here), self.tag(here)],
            _ => Vec::new(),
        }
    }

    /// Whether a store could change a bit that the translation relies on.
    fn may_alter_code(&self, here: u16, order: &Order) -> bool {
        let word = self.flow.memory.word(here);
        let bits = if let Action::Store(bits, _) = order.action { bits } else { DECREMENT };
        (word.tag() != 0 && is_indexable(order))
            || self.flow.varying(here) & ADDRESS != 0
            || self.relied.get(&word.address()).is_some_and(|relied| relied & bits != 0)
    }

    fn guarded(&mut self, here: u16, method: &'static Builtin, args: Vec<Expr>) -> Invoke {
        let guard = builtin_call(&GUARDED, [self.location(here)]);
        Invoke { steps: vec![guard], ..builtin_call(method, args).into() }
    }

    /// The last way is for the answer that has no name here.
    fn three_ways(&mut self, scope: &Scope, here: u16, on: Expr, answers: [&'static str; 2]) {
        let [first, second, default] = [(); 3].map(|()| self.code.block());
        let cases = answers.map(Const::Symbol).into_iter().zip([first, second]).collect();
        self.code.exit(Exit::Switch { on, cases, default });
        for (block, skipped) in [first, second, default].into_iter().zip(0..) {
            self.code.enter(block);
            self.go(scope, after(here, 1 + skipped));
        }
    }

    fn system_call(&mut self, scope: &Scope, here: u16, routine: System) {
        if let Some(tsx) = order_of(self.flow.memory.word(here)) {
            let args = self.arguments(here, tsx);
            self.call(builtins::method(tsx), args);
        }
        let words = (1..=routine.parameters()).map(|offset| after(here, offset));
        let fields = words.flat_map(|word| [(word, Field::Address), (word, Field::Decrement)]);
        let args: Vec<Expr> = fields.map(|(word, field)| self.field(word, field)).collect();
        match routine {
            System::Output => self.call(&OUTPUT, args),
            System::Xprint => self.call(&XPRINT, args),
            System::Xinput => {
                let invoke = self.guarded(here, &XINPUT, args);
                self.code.invoke(invoke);
            }
            System::Endjob => return self.stop(&ENDJOB, args),
        }
        self.go(scope, after(here, 1 + routine.parameters()));
    }

    fn halt(&mut self, here: u16) {
        let location = self.location(here);
        self.stop(&HALT, vec![location]);
    }

    pub(super) fn stop(&mut self, method: &'static Builtin, args: Vec<Expr>) {
        self.call(method, args);
        self.code.exit(Exit::Halt);
    }
}
