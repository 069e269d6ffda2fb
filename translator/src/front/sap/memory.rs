//! Core as the job loads it.

use std::collections::BTreeMap;

use relict_runtime::sap::System;
use relict_runtime::sap::orders::{Instruction, ORDERS, Order};

use super::job::Job;
use crate::assembler::{Kind, Line, Symbol, wrapped};
use crate::source::Span;

/// A word that is loaded.
#[derive(Debug)]
pub struct Cell<'a> {
    pub word: Instruction,
    pub span: Span,
    /// The card that made it, unless a correction has replaced it.
    pub line: Option<&'a Line>,
    /// The REM cards before it.
    pub remarks: Vec<String>,
    /// It was written as an instruction.
    is_code: bool,
}

#[derive(Debug, Default)]
pub struct Memory<'a> {
    pub cells: BTreeMap<u16, Cell<'a>>,
    /// The last label of each location.
    pub labels: BTreeMap<u16, &'a Symbol>,
}

impl<'a> Memory<'a> {
    pub fn of(job: &'a Job) -> Memory<'a> {
        let (mut memory, mut remarks) = (Memory::default(), Vec::new());
        for assembly in &job.assemblies {
            for line in &assembly.lines {
                remarks.extend((line.kind == Kind::Remark).then(|| line.card.remark()));
                let (span, is_code) = (line.card.span, matches!(line.kind, Kind::Instruction(_)));
                for (location, word) in line.placed() {
                    let (word, remarks) = (Instruction(word), std::mem::take(&mut remarks));
                    memory
                        .cells
                        .insert(location, Cell { word, span, line: Some(line), remarks, is_code });
                }
            }
            let labels = assembly.symbols.iter().filter(|symbol| symbol.is_label);
            memory.labels.extend(labels.map(|symbol| (symbol.value, symbol)));
        }
        for (card, first, words) in &job.controls.corrections {
            for (location, &word) in (i64::from(*first)..).map(wrapped).zip(words) {
                let (remarks, is_code) = match memory.cells.remove(&location) {
                    Some(cell) => (cell.remarks, cell.is_code),
                    None => (Vec::new(), card.operation() == "OCT"),
                };
                let cell =
                    Cell { word: Instruction(word), span: card.span, line: None, remarks, is_code };
                memory.cells.insert(location, cell);
            }
        }
        memory
    }

    pub fn word(&self, location: u16) -> Instruction {
        self.cells.get(&location).map_or(Instruction(0), |cell| cell.word)
    }

    pub fn is_code(&self, location: u16) -> bool {
        self.cells.get(&location).is_some_and(|cell| cell.is_code)
    }

    /// The words that were written as instructions, and are orders of the 704.
    pub fn code(&self) -> impl Iterator<Item = (u16, Instruction, &'static Order)> {
        let code = self.cells.iter().filter(|(_, cell)| cell.is_code);
        code.filter_map(|(&location, cell)| Some((location, cell.word, order_of(cell.word)?)))
    }

    /// The routine of the Bell system that begins at `location`.
    pub fn system(&self, location: u16) -> Option<System> {
        System::at(location).filter(|_| self.word(location).0 == 0)
    }

    /// The card of a word, or of the nearest before it.
    pub fn span(&self, location: u16) -> Span {
        self.cells.range(..=location).next_back().map(|(_, cell)| cell.span).unwrap_or_default()
    }
}

/// The order that a word is, if no index register changes its address.
pub fn order_of(word: Instruction) -> Option<&'static Order> {
    word.decode(word.address()).map(|place| &ORDERS[place])
}

/// The location `offset` words on.
pub fn after(location: u16, offset: impl Into<i64>) -> u16 {
    wrapped(i64::from(location) + offset.into())
}
