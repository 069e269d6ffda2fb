//! Writes the routines as IR: a block for each word, and in it a call of the order's method.
//!
//! [`orders`] deals with what a word does, and [`transfers`] with where control then goes.

mod orders;
mod transfers;

use std::collections::{BTreeMap, HashMap};

use relict_runtime::sap::orders::WHOLE;

use super::flow::{Flow, Node, Reason};
use super::job::Job;
use super::memory::after;
use super::names::Field;
use super::routines::{Routine, Routines};
use crate::assembler::Kind;
use crate::diagnostic::Findings;
use crate::ir::{
    BlockId, Builder, Builtin, Call, Exit, Expr, Invoke, Program, Role, RoutineId, Type, VarId,
};

/// The mnemonics for equipment whose behaviour is not established here.
const NOT_PROVIDED: [&str; 3] = ["CFF", "WTV", "WTS"];

/// A program under construction.
pub struct Lowering<'a> {
    pub program: Program,
    pub job: &'a Job,
    pub flow: &'a Flow<'a>,
    pub routines: &'a Routines,
    pub ids: BTreeMap<u16, RoutineId>,
    /// The bits of each word that the translation takes to be as they were loaded.
    pub relied: BTreeMap<u16, u64>,
    pub constants: HashMap<(String, u16), VarId>,
    /// The routine that is being written.
    pub code: Builder,
}

/// The routine that is being written, as it is in the machine.
struct Scope<'a> {
    entry: u16,
    routine: &'a Routine,
    blocks: BTreeMap<u16, BlockId>,
}

impl<'a> Lowering<'a> {
    pub fn new(
        mut program: Program,
        job: &'a Job,
        flow: &'a Flow,
        routines: &'a Routines,
    ) -> Lowering<'a> {
        let code = Builder::new("job", Default::default());
        program.main = Some(program.declare("job", code.span));
        let (ids, constants, relied) =
            (BTreeMap::new(), HashMap::new(), relied_bits(flow, routines));
        let mut lowering = Lowering { program, job, flow, routines, ids, relied, constants, code };
        lowering.declare_symbols();
        for &entry in routines.keys() {
            let name = lowering.spelt(entry);
            lowering.ids.insert(entry, lowering.program.declare(&name, flow.memory.span(entry)));
        }
        lowering
    }

    /// Tells which words are left to the interpreter, and which cannot be obeyed at all.
    pub fn report(&self, findings: &mut Findings) {
        for &location in self.routines.values().flat_map(|routine| &routine.body) {
            let memory = self.flow.memory;
            let card =
                memory.cells.get(&location).and_then(|cell| cell.line).map(|line| &line.card);
            let label = memory.labels.get(&location).map(|label| label.span);
            let span =
                card.map(|card| card.span).or(label).unwrap_or_else(|| memory.span(location));
            let (name, operation) =
                (self.spelt(location), card.map(|card| card.operation()).unwrap_or_default());
            match self.flow.node(location) {
                Node::Interpreted(Reason::Rewritten, _) => {
                    findings.warning(span, format!("the operation of {name} changes as the program runs, so this word is interpreted"));
                }
                Node::Interpreted(Reason::Trapping, _) => {
                    findings.warning(span, "the program is interpreted from this ETM until it leaves the trapping mode");
                }
                _ if NOT_PROVIDED.contains(&&*operation) => {
                    findings.error(
                        span,
                        format!("the order {operation} is for equipment that is not provided"),
                    );
                }
                // HTR with a decrement is a constant, which only a wrong guess leads to.
                Node::Interpreted(Reason::Foreign, _)
                    if memory.is_code(location) && operation != "HTR" =>
                {
                    let word = memory.word(location).0;
                    findings.error(span, format!("this {operation} makes the word {word:012o}, which is not an order that is known for the 704"));
                }
                _ => {}
            }
        }
    }

    pub fn define_routines(&mut self) {
        for (&entry, routine) in self.routines {
            let memory = self.flow.memory;
            self.code = Builder::new(&self.spelt(entry), memory.span(entry));
            let block = |&location: &u16| match memory.labels.get(&location) {
                Some(label) => (location, self.code.labelled(&label.name)),
                None => (location, self.code.block()),
            };
            let scope = Scope { entry, routine, blocks: routine.body.iter().map(block).collect() };
            self.code.exit(Exit::Goto(scope.blocks[&entry]));
            for (&location, &block) in &scope.blocks {
                self.code.span = memory.span(location);
                self.code.enter(block);
                self.remarks(&scope, location);
                self.word(&scope, location);
            }
            self.finish(self.ids[&entry]);
        }
    }

    /// Makes the routine that has been written the definition of `id`.
    pub fn finish(&mut self, id: RoutineId) {
        let code = std::mem::replace(&mut self.code, Builder::new("", Default::default()));
        self.program.routines[id] = code.routine;
    }

    pub fn call(&mut self, builtin: &'static Builtin, args: impl IntoIterator<Item = Expr>) {
        self.code.call(builtin_call(builtin, args));
    }

    /// Makes a call, and gives its result.
    fn ask(&mut self, invoke: impl Into<Invoke>) -> Expr {
        let invoke = invoke.into();
        let ty = invoke.call.ty.unwrap_or(Type::Bool);
        let answer = self.program.variable("", "answer", ty, Role::Temporary);
        self.code.invoke(Invoke { result: Some(answer.into()), ..invoke });
        answer.into()
    }

    /// The REM cards before a word, its label and its comment.
    fn remarks(&mut self, scope: &Scope, location: u16) {
        let Some(cell) = self.flow.memory.cells.get(&location) else { return };
        match location == scope.entry {
            true => self.code.routine.remarks.clone_from(&cell.remarks),
            false => cell.remarks.iter().for_each(|remark| self.code.remark(remark)),
        }
        let Some(line) = cell.line.filter(|line| matches!(line.kind, Kind::Instruction(_))) else {
            return;
        };
        let label = if location == scope.entry || line.card.operation() == "TRA" {
            String::new()
        } else {
            line.card.symbol()
        };
        match (&*label, &*line.comment()) {
            ("", "") => {}
            ("", only) | (only, "") => self.code.remark(only),
            (label, comment) => self.code.remark(format!("{label}: {comment}")),
        }
    }
}

pub fn builtin_call(builtin: &'static Builtin, args: impl IntoIterator<Item = Expr>) -> Call {
    Call::builtin(builtin, args.into_iter().map(Into::into).collect())
}

fn relied_bits(flow: &Flow, routines: &Routines) -> BTreeMap<u16, u64> {
    let mut relied = BTreeMap::<u16, u64>::new();
    let mut rely = |location: u16, bits: u64| {
        *relied.entry(location).or_default() |= bits & !flow.varying(location)
    };
    for &location in routines.values().flat_map(|routine| &routine.body) {
        match flow.node(location) {
            Node::Interpreted(..) => continue,
            Node::SystemCall(routine) => {
                let fields = Field::Address.bits() | Field::Decrement.bits();
                (1..=routine.parameters()).for_each(|offset| rely(after(location, offset), fields));
                rely(routine.location(), WHOLE);
            }
            Node::Order(..) | Node::EndJob => {}
        }
        rely(location, WHOLE);
    }
    relied.retain(|_, bits| *bits != 0);
    relied
}
