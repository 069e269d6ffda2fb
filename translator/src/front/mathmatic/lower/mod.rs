//! A checked problem to the IR: a main routine, and one for each range that EXECUTE can call.

mod arithmatic;
mod computer;
mod control;
mod expr;
mod input_output;
mod orders;
mod ranges;
mod rewriting;
mod servos;

use std::collections::{BTreeMap, HashMap};
use std::ops::RangeInclusive;

use super::ast::{Body, Kind, Problem, Reference, SectionCall, Sentence};
use super::library;
use super::symbols::Symbols;
use crate::diagnostic::Findings;
use crate::ir::{
    Arg, BlockId, Builder, Builtin, Call, Exit, Program, Role, Routine, RoutineId, Type, VarId,
};
use ranges::{Extent, Ranges};

pub fn problem(problem: &Problem, program: &mut Program, findings: &mut Findings) {
    let Some(first) = problem.sentences.first() else { return };
    let is_rewriting = |&at: &usize| match &problem.sections[at].body {
        Body::Computer(code) => rewriting::Survey::of(code).rewrites,
        Body::Compiler(_) => false,
    };
    let rewriting: Vec<usize> = (0..problem.sections.len()).filter(is_rewriting).collect();
    let main = program.declare("PROBLEM", first.span);
    program.main = Some(main);
    let mut lowering = Lowering {
        problem,
        symbols: Symbols::new(problem, &rewriting, program, findings),
        servos: servos::assign(problem, findings),
        ranges: Ranges::of(problem),
        routines: BTreeMap::new(),
        helpers: HashMap::new(),
        tables: HashMap::new(),
        returns: HashMap::new(),
        code: Builder::new("PROBLEM", first.span),
        blocks: HashMap::new(),
        program,
        findings,
    };
    for extent in lowering.ranges.closed.clone() {
        let [first, last] = [extent.first, extent.last].map(|at| &problem.sentences[at]);
        let name = match extent.first == extent.last {
            true => format!("SENTENCE {}", first.label),
            false => format!("SENTENCES {} THRU {}", first.label, last.label),
        };
        lowering.routines.insert(extent, lowering.program.declare(&name, first.span));
    }
    lowering.program.routines[main] = lowering.main();
    for (extent, routine) in lowering.routines.clone() {
        lowering.program.routines[routine] = lowering.subroutine(extent, routine);
    }
}

struct Lowering<'a> {
    problem: &'a Problem,
    program: &'a mut Program,
    findings: &'a mut Findings,
    symbols: Symbols,
    /// By the position of an input or output sentence.
    servos: HashMap<usize, i64>,
    ranges: Ranges,
    routines: BTreeMap<Extent, RoutineId>,
    /// The translator's own variables, by scope and name. A sentence may be lowered twice.
    helpers: HashMap<(String, String), VarId>,
    /// The values of each list VARY's variables.
    tables: HashMap<(usize, usize), VarId>,
    /// Where control goes on after each EXECUTE whose range is not closed.
    returns: HashMap<usize, BlockId>,
    /// The routine being written, and its block for each sentence.
    code: Builder,
    blocks: HashMap<usize, BlockId>,
}

impl Lowering<'_> {
    fn main(&mut self) -> Routine {
        self.load_sections();
        self.read_arrays();
        let last = self.problem.sentences.len() - 1;
        self.sentences(0..=last);
        self.exit_ranges(last, None);
        self.finish(Exit::Halt)
    }

    fn subroutine(&mut self, extent: Extent, routine: RoutineId) -> Routine {
        let declared = &self.program.routines[routine];
        self.code = Builder::new(&declared.name, declared.span);
        self.sentences(extent.first..=extent.last);
        self.exit_ranges(extent.last, Some(extent));
        self.finish(Exit::Return(None))
    }

    fn finish(&mut self, exit: Exit) -> Routine {
        self.code.exit(exit);
        self.code.routine.prune();
        self.code.routine.clone()
    }

    /// Lowers the sentences, with the ends of the ranges that close before the last.
    fn sentences(&mut self, positions: RangeInclusive<usize>) {
        let sentences = &self.problem.sentences;
        let name = |at: usize| format!("SENTENCE {}", sentences[at].label);
        self.blocks = positions.clone().map(|at| (at, self.code.labelled(&name(at)))).collect();
        for position in positions.clone() {
            self.code.span = sentences[position].span;
            self.code.enter(self.blocks[&position]);
            self.sentence(position, &sentences[position]);
            if position != *positions.end() {
                self.exit_ranges(position, None);
            }
        }
    }

    fn sentence(&mut self, position: usize, sentence: &Sentence) {
        match &sentence.kind {
            Kind::Equation(variable, value) => {
                let (place, value) = (self.variable(variable), self.expr(value));
                self.code.assign(place, value);
            }
            Kind::Contain(_) | Kind::Ignore => {}
            Kind::Execute(range) => self.execute(position, *range),
            Kind::If(clauses) => {
                for (condition, target) in clauses {
                    let condition = self.condition(condition);
                    self.code.when(condition, self.block(*target));
                }
            }
            Kind::Jump(target) => self.code.exit(Exit::Goto(self.block(*target))),
            Kind::PrintOut(values) => {
                let values = values.iter().map(|value| self.expr(value).into()).collect();
                self.call(&library::PRINT_OUT, values);
            }
            Kind::TypeIn(names) => {
                for name in names {
                    let variable = self.simple(name);
                    self.type_in(&name.text, variable.into());
                }
            }
            Kind::Vary(values, _) => self.begin_vary(position, values),
            Kind::Stop => self.stop(),
            Kind::Read(transfer, sentinel) => self.read(position, &transfer.items, *sentinel),
            Kind::Write(transfer, editing) => self.write(position, &transfer.items, *editing),
            Kind::CloseInput(input, then) => self.close_input(self.servo_of(*input), *then),
            Kind::CloseOutput(output, then) => self.close_sentence(*output, *then),
            Kind::Section(call) => self.section(call),
        }
    }

    fn section(&mut self, call: &SectionCall) {
        let Some(position) = self.problem.section(call) else { return };
        self.code.remark(&call.text);
        match &self.problem.sections[position].body {
            Body::Compiler(steps) => self.compiler(&call.header.text, steps),
            Body::Computer(code) => self.computer(position, code),
        }
    }

    fn stop(&mut self) {
        self.call(&library::STOP, Vec::new());
        self.code.exit(Exit::Halt);
    }

    /// Every reference has been checked.
    fn position(&self, reference: Reference) -> usize {
        self.problem.find(reference.label).unwrap_or_default()
    }

    /// A routine holds every sentence that it can jump to.
    fn block(&self, reference: Reference) -> BlockId {
        self.blocks[&self.position(reference)]
    }

    fn call(&mut self, builtin: &'static Builtin, args: Vec<Arg>) {
        self.code.call(Call::builtin(builtin, args));
    }

    /// Makes a call, and gives the temporary that holds its result.
    fn result(&mut self, builtin: &'static Builtin, args: Vec<Arg>) -> VarId {
        let result = self.temporary(builtin.name, builtin.result.unwrap_or(Type::Word));
        self.code.call_into(result, Call::builtin(builtin, args));
        result
    }

    fn temporary(&mut self, name: &str, ty: Type) -> VarId {
        self.program.variable(&self.code.routine.name, name, ty, Role::Temporary)
    }

    /// A variable that is no part of the program's storage, and so never lies in core.
    fn helper(&mut self, scope: &str, name: &str, ty: Type) -> VarId {
        let entry = self.helpers.entry((scope.into(), name.into()));
        *entry.or_insert_with(|| self.program.variable(scope, name, ty, Role::Temporary))
    }
}
