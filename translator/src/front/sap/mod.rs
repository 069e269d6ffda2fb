//! SAP, the assembly language of the IBM 704, as a job for the Bell monitor.
//!
//! The steps, in order:
//!
//! 1. [`job`] sorts the cards, and has them assembled into [`memory`].
//! 2. [`changes`] finds which parts of which words the program stores into.
//! 3. [`flow`] finds where control can go from each word.
//! 4. [`routines`] shares the words out among routines.
//! 5. [`lower`] writes those as IR, and [`start`] the code that loads core and calls them.
//!
//! Steps 2 to 4 only guess, and a wrong guess costs only time. A store that could change what was
//! translated is guarded, and a routine that returns says where control goes, so that the
//! runtime's interpreter can take over from either.

mod builtins;
mod changes;
mod controls;
mod flow;
mod image;
mod job;
mod library;
mod lower;
mod memory;
mod names;
mod routines;
mod start;

pub use image::Assembled;

use super::{Input, bell};
use crate::assembler::{Card, Kind, Operations};
use crate::diagnostic::Findings;
use crate::ir::{Const, Library, Program};
use crate::source::Source;
use flow::Flow;
use job::Job;
use memory::Memory;

const LIBRARY: Library = Library {
    module: "sap",
    feature: "ibm704",
    accumulator: true,
    counts: false,
    core: (0, 0o77777),
    descending: false,
};

/// A SAP card, or else an END card and mostly operations that the 704 has.
pub fn recognises(source: &Source) -> bool {
    let (operations, source) = (Operations::ibm704(), &mut source.clone());
    job::fit_columns(source);
    let cards: Vec<Card> = source.lines().map(|(line, text)| Card::new(text, 0, line)).collect();
    let is_order = |card: &&Card| {
        card.is_aligned() && matches!(operations.get(&card.operation()), Some(Kind::Instruction(_)))
    };
    source.lines().any(|line| bell::is_control(line.1, "SAP"))
        || (cards.iter().any(|card| card.is_aligned() && card.operation() == "END")
            && cards.iter().filter(is_order).count() * 3 > cards.len())
}

pub fn lower(input: Input<'_>) -> Program {
    let mut program = Program::new(&LIBRARY);
    let job = Job::read(input.sources, input.findings);
    let memory = Memory::of(&job);
    let Some(start) = start_of(&job, &memory, input.findings) else { return program };
    let flow = Flow::of(&memory);
    let routines = routines::partition(&flow, start);

    program.io_name = "cpu";
    program.setup =
        vec![Const::Symbol(if job.monitored { "Monitor::Bell" } else { "Monitor::None" })];
    program.data.clone_from(&job.data);
    let mut lowering = lower::Lowering::new(program, &job, &flow, &routines);
    lowering.report(input.findings);
    lowering.define_routines();
    lowering.define_start(start);
    lowering.program
}

/// Where the job begins, if it can be run.
fn start_of(job: &Job, memory: &Memory, findings: &mut Findings) -> Option<u16> {
    let mut lines = job.assemblies.iter().flat_map(|assembly| &assembly.lines);
    if let Some(line) =
        lines.clone().find(|line| line.kind == Kind::Transfer && line.card.operation() == "TCD")
    {
        findings.error(
            line.card.span,
            "a program that TCD loads in parts can be assembled, but not run",
        );
    }
    if findings.has_errors() {
        return None;
    }
    let given = job.assemblies.iter().rev().find_map(|assembly| assembly.start);
    job.controls.start.or(given).or_else(|| {
        let end = lines.clone().next_back()?.card.span;
        let first = lines.find(|line| !line.words.is_empty() && memory.is_code(line.location));
        match first {
            Some(_) => {
                findings.warning(end, "END names no start, so the first instruction is taken")
            }
            None => findings.error(end, "the program has no instruction"),
        };
        first.map(|line| line.location)
    })
}
