//! Reads the files of a job, and assembles them.

use relict_runtime::sap::System;

use super::controls::Controls;
use super::library;
use crate::assembler::{Assembler, Assembly, Card, Operations};
use crate::diagnostic::Findings;
use crate::front::bell;
use crate::source::{Source, Span};

/// All that the cards say.
#[derive(Debug, Default)]
pub struct Job {
    /// In the order in which they are loaded.
    pub assemblies: Vec<Assembly>,
    pub controls: Controls,
    pub monitored: bool,
    pub data: String,
}

impl Job {
    /// The files are read as one deck, so routines may be kept in files of their own.
    pub fn read(sources: &[Source], findings: &mut Findings) -> Job {
        let (mut job, mut cards) = (Job::default(), Vec::new());
        for (file, source) in (0..).zip(sources) {
            let parts = bell::Job::split(source, "SAP");
            let card = |&(line, text): &bell::Line| Card::new(text, file, line);
            // Editors leave blank lines round a file, which would each make a word.
            let written = |line: &bell::Line| !line.1.trim().is_empty();
            let first = parts.program.iter().position(written).unwrap_or(0);
            let end = parts.program.iter().rposition(written).map_or(0, |last| last + 1);
            cards.extend(parts.program[first..end].iter().map(card));
            parts.controls.iter().for_each(|line| job.controls.read(&card(line), findings));
            if let Some(next) = parts.data.iter().find(|line| bell::is_control(line.1, "JOB")) {
                findings.error(
                    card(next).span,
                    "a second job begins here; give each a file of its own",
                );
            }
            job.monitored |= parts.monitored;
            job.data += &parts.data_text();
        }
        include_later_files(&mut cards);
        job.assemblies = assemble(cards, findings);
        if job.assemblies.is_empty() {
            findings.error(Span::default(), "there is no program to assemble");
        }
        job
    }
}

/// Moves the last END card behind any files that follow its own.
fn include_later_files(cards: &mut [Card]) {
    let Some(end) = cards.iter().rposition(|card| card.operation() == "END") else { return };
    if cards.get(end + 1).is_some_and(|next| next.span.file != cards[end].span.file) {
        cards[end..].rotate_left(1);
    }
}

/// Assembles for the 704, with the Bell system's symbols and library.
pub fn assemble(cards: Vec<Card>, findings: &mut Findings) -> Vec<Assembly> {
    let predefined = &System::ALL.map(|(routine, name)| (name, routine.location()));
    let operations = &Operations::ibm704();
    Assembler { operations, predefined, library: library::routine }.assemble(cards, findings)
}
