//! COMPILER sections.

use relict_runtime::machine::univac2::Operation;
use relict_runtime::mathmatic::tape::Grouping;

use super::super::ast::{Action, Address, Base, Limit, Run, Step, Target, Then};
use super::super::library;
use super::Lowering;
use super::control::within;
use super::input_output::{Values, number};
use crate::ir::{Binary, BlockId, Const, Exit, Expr, Lead, Place, Relation, Type, Unary, VarId};

/// The words in a block.
const BLOCK: u32 = 60;

impl Lowering<'_> {
    pub(super) fn compiler(&mut self, name: &str, steps: &[Step]) {
        let blocks = (0..steps.len()).map(|at| self.code.labelled(&format!("M{at:03}"))).collect();
        let mut section = Section { lowering: self, name, steps, blocks };
        for (position, step) in steps.iter().enumerate() {
            section.lowering.code.span = step.span;
            section.lowering.code.enter(section.blocks[position]);
            section.control(position, step);
        }
    }

    /// An operation that does not affect control.
    fn action(&mut self, action: &Action) {
        match *action {
            Action::Assign(address, ref value) => {
                let (place, value) = (self.cell(address), self.expr(value));
                self.code.assign(place, value);
            }
            Action::Move(from, first) => {
                for (from, to) in from.addresses().zip(Run { first, ..from }.addresses()) {
                    let (value, place) = (self.load(from), self.cell(to));
                    self.code.assign(place, value);
                }
            }
            Action::PrintOut(ref addresses) => {
                let values = addresses.iter().map(|&address| self.load(address).into()).collect();
                self.call(&library::PRINT_OUT, values);
            }
            Action::TypeIn(ref addresses) => {
                for &address in addresses {
                    let place = self.cell(address);
                    self.type_in(&self.program.variables[place.variable].name.clone(), place);
                }
            }
            Action::Stop => self.stop(),
            Action::Fetch([subscript, array, to]) => {
                let (element, place) = (self.element(array, subscript), self.cell(to));
                self.code.assign(place, Expr::Load(element));
            }
            Action::Store([subscript, array, from]) => {
                let (element, value) = (self.element(array, subscript), self.load(from));
                self.code.assign(element, value);
            }
            Action::Read(servo, run) => {
                let values = self.run(run, Grouping::Item);
                self.read_values(servo, values);
            }
            Action::Write(servo, run, editing, grouping) => {
                let values = self.run(run, grouping);
                self.write_values(servo, editing, values);
            }
            Action::CloseInput(servo, then) => self.close_input(servo, then),
            Action::CloseOutput(servo, editing) => self.close_output(servo, editing, Then::Rewind),
            Action::Blocks(operation, count, first) => {
                for block in 0..count {
                    let address = first.map(|first| first.plus(block * BLOCK));
                    self.tape_order(operation, address);
                    if address.is_some() && !matches!(operation, Operation::Write(_)) {
                        self.tape_order(Operation::Unload, address);
                    }
                }
            }
            _ => {}
        }
    }

    /// An order that moves a tape, or a block to or from `address`.
    pub(super) fn tape_order(&mut self, operation: Operation, address: Option<Address>) {
        use Operation::*;
        let block = address.filter(|_| !matches!(operation, ReadForward(_) | ReadBackward(_)));
        let block = Vec::from_iter(block.map(|first| self.stretch(first, BLOCK / 2)));
        if matches!(operation, Unload | UnloadAndReadForward(_) | UnloadAndReadBackward(_)) {
            self.call(&library::UNLOAD, block.clone());
        }
        match operation {
            ReadForward(servo) | UnloadAndReadForward(servo) => {
                self.call(&library::READ_FORWARD, vec![number(servo)]);
            }
            ReadBackward(servo) | UnloadAndReadBackward(servo) => {
                self.call(&library::READ_BACKWARD, vec![number(servo)]);
            }
            Write(servo) => self.call(&library::WRITE_BLOCK, [vec![number(servo)], block].concat()),
            Rewind(servo) => self.rewind(servo, Then::Rewind),
            _ => {}
        }
    }

    fn load(&mut self, address: Address) -> Expr {
        Expr::Load(self.cell(address))
    }

    fn run(&mut self, run: Run, grouping: Grouping) -> Values {
        match run.first.base {
            Base::Directory => Values::Each(run.addresses().map(|at| self.cell(at)).collect()),
            _ => Values::Stretch(self.stretch(run.first, run.count), run.count, grouping),
        }
    }

    /// The element, counted from 1, of the array that begins at `first`.
    fn element(&mut self, first: Address, subscript: Address) -> Place {
        let array = self.symbols.area(first).unwrap_or_else(|why| self.rejected(first.span, why));
        let position = match first.word / 2 {
            0 => self.load(subscript),
            before => {
                let before = Const::Real(before.to_string()).into();
                Expr::binary(Binary::Add(Lead::Left), self.load(subscript), before)
            }
        };
        Place::element(array, Expr::unary(Unary::Fix, position))
    }
}

struct Section<'a, 'b> {
    lowering: &'a mut Lowering<'b>,
    name: &'a str,
    steps: &'a [Step],
    blocks: Vec<BlockId>,
}

impl Section<'_, '_> {
    fn control(&mut self, position: usize, step: &Step) {
        match step.action {
            Action::Count(addresses, limit) => self.count(step, addresses, limit),
            Action::Test(ref condition) => {
                let condition = self.lowering.condition(condition);
                self.branch(condition, step, 1);
            }
            Action::Jump => self.jump(step, 1),
            Action::Call => self.call(position, step),
            Action::Return => self.give_back(position),
            Action::Read(servo, run) if self.tests_sentinel(servo) => {
                let (found, end) = (self.sentinel_found(servo), self.lowering.code.block());
                let seen = self.lowering.sentinel(servo, run.count);
                self.lowering.code.assign(found, seen);
                self.lowering.code.when(seen.into(), end);
                self.lowering.action(&step.action);
                self.lowering.code.enter(end);
            }
            Action::IfSentinel(servo, then) => {
                let (found, target) = (self.sentinel_found(servo), self.exit(step, 2));
                self.lowering.leave_set(found, servo, then, target);
            }
            ref other => self.lowering.action(other),
        }
    }

    fn count(&mut self, step: &Step, addresses: [Address; 3], kind: Limit) {
        let [counter, increment, limit] = addresses.map(|address| self.lowering.load(address));
        let place = self.lowering.cell(addresses[0]);
        self.lowering.add_to(place, increment.clone());
        let is = |relation| Expr::compare(relation, counter.clone(), limit.clone());
        let condition = match kind {
            Limit::Below => is(Relation::Less),
            Limit::UpTo => is(Relation::LessOrEqual),
            Limit::NotPassed => within(counter.clone(), increment, limit.clone()),
            Limit::Above => is(Relation::Greater),
        };
        self.branch(condition, step, 1);
        if kind == Limit::Above {
            self.branch(is(Relation::Less), step, 2);
        }
    }

    /// JTC sets the R00 that its exit 02 names.
    fn call(&mut self, position: usize, step: &Step) {
        let is_return =
            |&at: &usize| self.steps.get(at).is_some_and(|it| matches!(it.action, Action::Return));
        match operation(step, 2).filter(is_return) {
            Some(end) => {
                let planted = self.planted(end);
                self.lowering.code.assign(planted, Expr::int(position as i64 + 1));
            }
            None => {
                self.lowering.findings.error(step.span, "the 02CN of a JTC must name an R00");
            }
        }
        self.jump(step, 1);
    }

    fn give_back(&mut self, position: usize) {
        let planted = self.planted(position);
        for (caller, step) in (1..).zip(self.steps) {
            if matches!(step.action, Action::Call) && operation(step, 2) == Some(position) {
                let (back, next) = (self.exit(step, 3), self.lowering.code.block());
                let code = &mut self.lowering.code;
                code.unless(
                    Expr::compare(Relation::Equal, planted.into(), Expr::int(caller)),
                    next,
                );
                code.assign(planted, Const::Int(0));
                code.exit_to(Exit::Goto(back), next);
            }
        }
    }

    fn planted(&mut self, position: usize) -> VarId {
        self.lowering.helper(self.name, &format!("RETURN AT M{position:03}"), Type::Int)
    }

    fn tests_sentinel(&self, servo: i64) -> bool {
        let bodies = self.lowering.problem.sections.iter().map(|section| &section.body);
        let mut steps = bodies.flat_map(|body| match body {
            super::Body::Compiler(steps) => &steps[..],
            super::Body::Computer(_) => &[],
        });
        steps.any(|step| matches!(step.action, Action::IfSentinel(tested, _) if tested == servo))
    }

    /// What a GMI leaves for a QZ0.
    fn sentinel_found(&mut self, servo: i64) -> VarId {
        self.lowering.helper("", &format!("SENTINEL ON {servo}"), Type::Bool)
    }

    fn branch(&mut self, condition: Expr, step: &Step, number: u32) {
        let target = self.exit(step, number);
        self.lowering.code.when(condition, target);
    }

    fn jump(&mut self, step: &Step, number: u32) {
        let target = self.exit(step, number);
        self.lowering.code.exit(Exit::Goto(target));
    }

    fn exit(&mut self, step: &Step, number: u32) -> BlockId {
        let (span, message) = match step.exits.iter().find(|exit| exit.number == number) {
            None => (step.span, format!("a word {number:02}CN must follow this operation")),
            Some(exit) => match (exit.sentence(), operation(step, number)) {
                (Some(sentence), _) => return self.lowering.block(sentence),
                (_, Some(at)) if at < self.blocks.len() => return self.blocks[at],
                _ => (exit.span, format!("{} ends at M{:03}", self.name, self.blocks.len() - 1)),
            },
        };
        self.lowering.findings.error(span, message);
        self.blocks[0]
    }
}

/// The operation that an exit names.
fn operation(step: &Step, number: u32) -> Option<usize> {
    match step.exits.iter().find(|exit| exit.number == number)?.target {
        Target::Operation(position) => Some(position),
        Target::Sentence(_) => None,
    }
}
