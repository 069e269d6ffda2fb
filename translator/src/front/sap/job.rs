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
    pub fn read(sources: &mut [Source], findings: &mut Findings) -> Job {
        sources.iter_mut().for_each(fit_columns);
        let (mut job, mut cards) = (Job::default(), Vec::new());
        for (file, source) in (0..).zip(sources) {
            let parts = bell::Job::split(source, "SAP");
            let card = |&(line, text): &bell::Line| Card::new(text, file, line);
            let first = cards.len();
            cards.extend(without_blank_lines(&parts.program, file, findings).map(card));
            let controls: Vec<Card> = parts.controls.iter().map(card).collect();
            controls.iter().for_each(|card| job.controls.read(card, findings));
            let read = cards[first..].iter().take_while(|card| card.operation() != "FIN");
            for (span, character) in read.chain(&controls).filter_map(Card::first_lacking) {
                findings.lacking(span, "IBM 704", character);
            }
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

/// Reads tabs, and hides indentation, so as to put the most operations in their columns.
pub fn fit_columns(source: &mut Source) {
    const CARDS_TRIED: usize = 100;
    let is_in_place = |text: &str| {
        let card = Card::new(text, 0, 0);
        card.is_aligned() && card.operation().bytes().filter(u8::is_ascii_uppercase).count() == 3
    };
    source.fit_tabs(is_in_place);
    let in_place = |&margin: &usize| {
        let lines = source.lines().filter(|line| !line.1.trim().is_empty()).take(CARDS_TRIED);
        lines.filter(|line| is_in_place(&line.1[margin..])).count()
    };
    // At most seven blanks belong to the cards themselves.
    let most = source.indentation();
    let best = (most.saturating_sub(7)..=most).rev().max_by_key(in_place);
    source.hide_margin(best.unwrap_or(0));
}

/// A typist's blank line is far more likely than a blank card, which made a word. Only a line
/// that has all the columns of a card is taken for one.
fn without_blank_lines<'a>(
    lines: &'a [bell::Line<'a>],
    file: u32,
    findings: &mut Findings,
) -> impl Iterator<Item = &'a bell::Line<'a>> + use<'a> {
    const COLUMNS: usize = 72;
    let is_written = |line: &&bell::Line| !line.1.trim().is_empty() || line.1.len() >= COLUMNS;
    let mut inner = lines.iter().skip_while(|line| !is_written(line));
    if let Some(&(line, _)) = inner.find(|line| !is_written(line))
        && inner.any(|line| is_written(&line))
    {
        let span = Span { file, line, column: 1, width: 1 };
        let finding = findings.warning(span, "this and any other blank lines are skipped");
        finding.help("a blank card made a word of zeros; write PZE if that is meant");
    }
    lines.iter().filter(is_written)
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
