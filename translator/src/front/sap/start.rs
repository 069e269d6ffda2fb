//! The main routine, which loads core and then calls whichever routine control has come to.

use std::collections::BTreeSet;

use relict_runtime::machine::ibm704::{Word, bcd};

use super::builtins::{
    DUMP_AT, DUMP_AT_END, FIXED_POINT, GO_TO, INTERPRET, LOAD, LOAD_TEXT, RELY_ON, WRITE_BLOCK,
};
use super::controls::{Dump, Style};
use super::lower::Lowering;
use super::memory::{Cell, after};
use crate::assembler::Kind;
use crate::ir::{Builder, Call, Const, Exit, Expr, RoutineId};

const SIGN: u64 = 1 << 35;

/// The most words that one statement loads.
const LONGEST_RUN: usize = 240;

impl Lowering<'_> {
    pub fn define_start(&mut self, start: u16) {
        let load = self.define_load();
        self.code = Builder::new("job", self.flow.memory.span(start));
        self.code.call(Call::routine(load, Vec::new(), None));
        let location = self.location(start);
        self.call(&GO_TO, [location]);
        let again = self.code.block();
        self.code.enter(again);
        self.code.remark("A routine comes back here only by a transfer that no caller expected.");
        let entries: BTreeSet<u16> = self.ids.keys().copied().collect();
        let stops: Vec<Expr> =
            entries.iter().map(|&entry| self.plain_location(entry).into()).collect();
        self.call(&INTERPRET, stops);
        self.dispatch(&entries, |this, entry| {
            this.code.call(Call::routine(this.ids[&entry], Vec::new(), None));
            this.code.exit(Exit::Goto(again));
        });
        self.code.exit(Exit::Goto(again));
        self.program.main.into_iter().for_each(|main| self.finish(main));
    }

    fn define_load(&mut self) -> RoutineId {
        self.code = Builder::new("load core", Default::default());
        self.code.routine.remarks.push(
            "The instructions are loaded too, since a program can read and change them.".into(),
        );
        let memory = self.flow.memory;
        let cells: Vec<(&u16, &Cell)> = memory.cells.iter().collect();
        let together = |one: &(&u16, &Cell), next: &(&u16, &Cell)| {
            let in_code = self.is_in_code(*one.0) && self.is_in_code(*next.0);
            one.0 + 1 == *next.0
                && (in_code || (one.1.span == next.1.span && kind(one.1) == kind(next.1)))
        };
        let runs: Vec<_> =
            cells.chunk_by(together).flat_map(|run| run.chunks(LONGEST_RUN)).collect();
        for run in runs {
            self.load(*run[0].0, &run.iter().map(|cell| cell.1).collect::<Vec<_>>());
        }
        self.code.remark("The bits of those words for which the routines above stand.");
        let relied: Vec<(u16, u64)> = self.relied.iter().map(|(&at, &bits)| (at, bits)).collect();
        for run in relied.chunk_by(|one, next| (one.0 + 1, one.1) == *next) {
            let [first, last] = [run[0].0, run[run.len() - 1].0].map(|at| self.location(at));
            self.call(&RELY_ON, [first, last, Const::Octal(run[0].1).into()]);
        }
        self.job.controls.dumps.iter().for_each(|dump| self.ask_for(dump));
        for &(span, tape, block) in &self.job.controls.blocks {
            self.code.span = span;
            let [first, last] = block.map(|at| self.location(at));
            self.call(&WRITE_BLOCK, [Expr::int(tape.into()), first, last]);
        }
        let id = self.program.declare("load core", self.code.span);
        self.finish(id);
        id
    }

    /// Whether a word is an instruction, or a nameless one of a calling sequence.
    fn is_in_code(&self, location: u16) -> bool {
        let memory = self.flow.memory;
        let prefixed =
            matches!(memory.cells.get(&location).and_then(kind), Some(Kind::Prefixed(_)));
        let follows_code = (1..=3).any(|back| memory.is_code(after(location, -back)));
        memory.is_code(location)
            || (prefixed && follows_code && !memory.labels.contains_key(&location))
    }

    /// Loads a run of instructions, or the words of one card.
    fn load(&mut self, first: u16, cells: &[&Cell]) {
        let (location, is_code) = (self.location(first), self.is_in_code(first));
        let words = cells.iter().map(|cell| cell.word.0);
        let line = cells[0].line.filter(|_| !is_code);
        cells[0].remarks.iter().filter(|_| !is_code).for_each(|remark| self.code.remark(remark));
        let text = line.map(|line| format!("{} {}", line.card.operation(), line.card.variable()));
        if kind(cells[0]) == Some(Kind::Text) {
            let text = words.flat_map(|word| bcd::unpack(Word::new(word))).collect();
            return self.call(&LOAD_TEXT, [location, Const::Str(text).into()]);
        }
        let integers = kind(cells[0]) == Some(Kind::Decimal)
            && text.as_ref().is_some_and(|text| !text["DEC".len()..].contains(['.', 'E', 'B']));
        if let Some((line, text)) =
            line.zip(text).filter(|_| !integers && kind(cells[0]) != Some(Kind::Octal))
        {
            self.code.remark(format!("{text} {}", line.comment()).trim());
        }
        let constant = |word: u64| match word {
            _ if !integers || word == SIGN => Const::Octal(word),
            ..SIGN => Const::Int(word as i64),
            _ => Const::Int(-((word - SIGN) as i64)),
        };
        self.call(&LOAD, [location].into_iter().chain(words.map(constant).map(Expr::from)));
    }

    fn ask_for(&mut self, dump: &Dump) {
        self.code.span = dump.span;
        let style = match dump.style {
            Style::Named(name) => Const::Symbol(name).into(),
            Style::Fixed(point) => {
                Expr::builtin(&FIXED_POINT, vec![Expr::int(point.into()).into()])
            }
        };
        let [first, last] = dump.block.map(|at| self.location(at));
        let location = dump.location.map(|at| self.location(at));
        let method = if location.is_some() { &DUMP_AT } else { &DUMP_AT_END };
        self.call(
            method,
            location.into_iter().chain([Const::Symbol(dump.when).into(), style, first, last]),
        );
    }
}

fn kind(cell: &Cell) -> Option<Kind> {
    cell.line.map(|line| line.kind)
}
